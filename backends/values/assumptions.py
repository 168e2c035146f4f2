"""The one record of what is assumed of the symbols in some values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from casbridge.backends.values.algebraic import algebraic, sign
from casbridge.backends.values.functions import (
    Atom,
    in_atoms,
    unknowns_in,
    variables_in,
    with_inner_names,
)
from casbridge.backends.values.polynomial import Polynomial
from casbridge.backends.values.scalar import Scalar, is_number
from casbridge.backends.values.symbols import (
    CONJUGATED,
    FACTS,
    PI_NAMES,
    RELATIONS,
    SIGN_FACTS,
    Condition,
    declared,
    facts_of,
    is_complex,
    meaning,
    merged,
    signs_declared,
)

_FACT_OF = {signs: fact for fact, signs in SIGN_FACTS.items()}
_RELATION_OF = {signs: relation for relation, signs in RELATIONS.items()}


class Assumptions:
    """``names`` has each symbol of the values, with all that any of them assumes of it. The
    allowed points are those at which each symbol has its facts, and the ``conditions`` hold.
    ``str`` is text for ``assume=``.

    >>> import casbridge
    >>> A = casbridge.matrix("[p n*z]", assume="0 < p < 1, z is complex, n is integer")
    >>> print(Assumptions(A.tolist()[0]))
    n is integer, p is positive, z is complex, p - 1 < 0
    """

    def __init__(self, values: Iterable[Scalar] = ()) -> None:
        self.names: dict[str, str] = {}
        self.is_uniform = True  # whether each symbol means the same wherever it occurs
        self._under_conj: set[str] = set()
        for x in values:
            self.include(() if is_number(x) else variables_in(in_atoms(x)))

    def include(self, names: Iterable[str]) -> None:
        """Symbols, or calls of them."""
        for name in with_inner_names(names):
            if isinstance(name, Atom):
                if name.kind == "conj":
                    self._under_conj.update(with_inner_names([name]))
            elif (known := self.names.setdefault(str(name), name)) is not name:
                self.is_uniform &= meaning(known) == meaning(name)
                self.names[name] = merged(known, name)

    def declare(
        self, name: str, facts: Iterable[str], conditions: Iterable[Condition] = ()
    ) -> None:
        self.include([declared(name, facts, conditions)])

    def require(self, condition: Condition) -> None:
        """A bound on one symbol is, or gives, a fact about its sign."""
        value, relation = condition.value, condition.relation
        direct = [name for name in variables_in(in_atoms(value)) if not isinstance(name, Atom)]
        ordered = [name for name in direct if relation != "!=" and not is_complex(name)]
        if isinstance(value, Polynomial) and value.degree == len(variables_in(value)) == 1:
            (name,) = variables_in(value)
            constant, slope = value.coefficients(name)
            if name in direct and algebraic(slope).is_real and algebraic(constant).is_real:
                signs = frozenset(s * sign(slope) for s in RELATIONS[relation])
                if not constant:
                    return self.declare(name, [_FACT_OF[signs]])
                if ordered and (side := -sign(constant) * sign(slope)) in signs:
                    self.declare(name, [_FACT_OF[frozenset({side})]])
        for name in Assumptions([value]).names.values():
            if name not in PI_NAMES:
                self.declare(name, ["real"] * (name in ordered), [condition])

    def spread(self) -> None:
        """Each symbol takes on all that is assumed of those that conditions tie it to, so that
        with a > b and b > 0, a is known to be positive in a value without b."""
        groups = {text: {text} for text in self.names}
        for condition in self.conditions:
            tied = set().union(*(groups.get(n, ()) for n in _symbols_of(condition)))
            groups |= dict.fromkeys(tied, tied)
        every = [(c, _symbols_of(c)) for c in self.inequalities()]
        for text, group in groups.items():
            if len(group) > 1:
                self.declare(text, (), [c for c, names in every if names & group])

    @property
    def conditions(self) -> list[Condition]:
        """Those that are more than facts."""
        found = (c for name in self.names.values() for c in getattr(name, "conditions", ()))
        return [c for _, c in sorted({c.text: c for c in found}.items())]

    def inequalities(self) -> Iterator[Condition]:
        """All that is assumed of signs: the facts too, as conditions."""
        for name in self.names.values():
            if relation := _RELATION_OF.get(signs_declared(name)):
                yield Condition(Polynomial.variable(name), relation)
        yield from self.conditions

    @property
    def key(self) -> tuple[object, ...]:
        """For a cache, since values that differ only in their assumptions are equal."""
        return tuple((text, meaning(name)) for text, name in sorted(self.names.items()))

    def __str__(self) -> str:
        facts = (
            f"{text} is {words}"
            for text, name in sorted(self.names.items())
            if (words := self._words(name))
        )
        # A condition that ties a symbol to one that the values have lost could not be read back.
        kept = (c for c in self.conditions if _symbols_of(c) <= self.names.keys())
        return ", ".join([*facts, *(c.text for c in kept if str(c.value) not in self.names)])

    def _words(self, name: str) -> str:
        facts = facts_of(name)
        signs = signs_declared(name)
        words = ["nonnegative", "nonpositive"] if signs == {0} else [_FACT_OF.get(signs, "")]
        kinds = (fact for fact in FACTS if fact in facts and fact not in SIGN_FACTS)
        kind = next(kinds, "complex" if CONJUGATED in facts else "")
        if not kind and name in self._under_conj and name not in PI_NAMES:
            kind = "real"  # or else it would be read back as complex
        is_implied = kind == "real" and not signs >= {-1, 1}
        return " ".join(filter(None, [*words, "" if is_implied else kind]))


def _symbols_of(condition: Condition) -> set[str]:
    return set(unknowns_in(condition.value))
