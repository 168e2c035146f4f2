"""A set of atoms, written in generators that are independent but for a triangular set.

The tower of real functions relates the exponentials, logarithms and angles. Roots go on top of
that, each with a polynomial that is proven irreducible by Trager's norms. Everything here is a
rational function in which atoms are variables.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from itertools import count
from math import lcm, prod

from casbridge.backends.errors import Undecided
from casbridge.backends.generic.functions.base_point import is_apart_from_zero
from casbridge.backends.generic.functions.real import Translation, is_parity
from casbridge.backends.interface import Backend, MPoly
from casbridge.backends.values import (
    NumberField,
    Polynomial,
    Scalar,
    divide,
    domain_of,
    residues,
    simplest,
)
from casbridge.backends.values.expression import kind_of, name_of, number_of, parts_of
from casbridge.backends.values.functions import (
    PI,
    PI_NAMES,
    Atom,
    atom,
    atoms_in,
    from_atoms,
    in_atoms,
    is_call,
    variables_in,
    with_inner_names,
)
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.scalar import LONG_TERMS, horner, power, term_count
from casbridge.backends.values.services import services
from casbridge.backends.values.substitution import with_variables
from casbridge.backends.values.symbols import facts_of

Coefficients = list[Scalar]
_MOST_RATIONALIZED_TERMS = 24  # each conjugate squares their number, unless in one variable
_ROOTS = ("radical", "surd", "abs", "parity")
_UNPROVEN = ("erf", "LambertW", "besselj", "bessely", "besseli", "besselk")  # see ``special``
_X = "<x>"  # no symbol's name


class Relations:
    """``moduli`` holds the monic polynomial over the ``numbers`` of each algebraic generator, from
    the bottom up.

    If ``is_proven``, the other generators are algebraically independent. Unless ``is_complete``,
    identities that depend on a sign are left out. The polynomial of a numbered root is factored
    only if ``exact``: until then Cauchy's moduli serve.

    A root whose polynomial has several factors, and which is not known to keep to one, takes the
    factor with the next number in ``branches``. If there is none, its polynomial stays whole, and
    ``open_branches`` counts the factors of the first such root. ``presumed`` lists the atoms that
    the ``translation`` has taken to be real without a proof.
    """

    def __init__(
        self,
        backend: Backend,
        names: Iterable[str],
        numbers: NumberField,
        exact: bool,
        translation: Translation,
        branches: Iterable[int] = (),
    ) -> None:
        self._numbers = [level.generator for level in numbers.levels]
        self._translation, self._branches = translation, list(branches)
        self.images: dict[str, Scalar] = {}
        self.moduli: dict[str, Coefficients] = {}
        self.is_proven = self.is_complete = True
        self.open_branches = 0
        self._whole: set[str] = set()  # the roots whose polynomials stay whole
        self._numbered: dict[str, tuple[Coefficients, int]] = {}
        ordered = list(
            dict.fromkeys(with_inner_names(sorted(names, key=lambda n: ("(-" in n, len(n), n))))
        )
        atoms = [name for name in ordered if isinstance(name, Atom) and is_call(name)]
        self.opaque = list(filter(translation.is_opaque, atoms))
        strict = translation._replace(presuming=False)
        self.presumed = [a for a in atoms if a not in self.opaque and strict.is_opaque(a)]
        functions = [a for a in atoms if _function_of(a) not in (*_ROOTS, "root", "symbol")]
        self._relate(backend, [a for a in functions if a not in self.opaque], ordered)
        for a in sorted(atoms, key=_depends_on_a_numbered_root):
            if a.kind == "conj" and a not in self.opaque:
                self.images[a] = self.written(a.arguments[0])
            elif a.kind == "radical":
                self._adjoin_radical(backend, a, [b for b in atoms if _share_a_radicand(a, b)])
            elif a.kind == "root":
                self._adjoin_root(backend, a, exact)
            elif _function_of(a) in _ROOTS:
                self._adjoin_power(backend, a, *_power_of(a))
        # The tower has taken them for symbols, which only the conjugate of a symbol is.
        inside = {*with_inner_names(functions)}
        self.is_proven &= all(a not in inside or _function_of(a) == "symbol" for a in self.opaque)

    @property
    def has_numbered_roots(self) -> bool:
        return bool(self._numbered)

    def written(self, x: Scalar) -> Scalar:
        """In the generators, and reduced."""
        raw = in_atoms(x)
        if self.images.keys() & set(variables_in(raw)):
            raw = with_variables(raw, lambda name: self.images.get(name, Polynomial.variable(name)))
        return self.reduced(raw)

    def reduced(self, raw: Scalar, free: Collection[str] = ()) -> Scalar:
        """In lowest terms, with no generator but the ``free`` ones to the degree of its modulus."""
        if self.moduli and term_count(raw) > LONG_TERMS:
            moduli = {name: m for name, m in reversed(self.moduli.items()) if name not in free}
            if (found := services.reduced(raw, moduli)) is not None:
                return found
        for name, modulus in reversed(self.moduli.items()):
            parts = [p.coefficients(name) for p in fraction_parts(raw)]
            if max(map(len, parts)) >= len(modulus) and name not in free:
                generator = Polynomial.variable(name)
                raw = divide(*(horner(residues.reduce(p, modulus), generator) for p in parts))
        return simplest(raw)

    def rationalized(self, raw: Scalar) -> Scalar:
        """With no square root or sine in the denominator, so that all common factors cancel."""
        quadratic = [x for x, m in self.moduli.items() if len(m) == 3 and x not in self._numbered][
            ::-1
        ]
        for name, modulus in reversed(self.moduli.items()) if self.is_complete else ():
            top, bottom = fraction_parts(raw)
            is_dense = len({*variables_in(bottom)} - self.moduli.keys()) <= 1
            if len(bottom.terms) > _MOST_RATIONALIZED_TERMS and not is_dense:
                break
            if name in quadratic and name in variables_in(bottom):
                if is_dense and term_count(raw) > LONG_TERMS // 2:
                    found = services.reduced(raw, dict(reversed(self.moduli.items())), quadratic)
                    if found is not None:
                        return found
                constant, slope = bottom.coefficients(name)
                conjugate = constant - slope * (Polynomial.variable(name) + modulus[1])
                raw = self.reduced(divide(top * conjugate, bottom * conjugate))
        return raw

    def factors(self, backend: Backend, monic: Coefficients) -> list[Coefficients]:
        """The irreducible factors of a squarefree polynomial."""
        if len(monic) == 2:
            return [monic]
        x = Polynomial.variable(_X)
        moduli = {name: m for name, m in self.moduli.items() if name not in self._whole}
        equations = [horner(m, Polynomial.variable(name)) for name, m in moduli.items()]
        polynomials = [fraction_parts(simplest(f))[0] for f in (horner(monic, x), *equations)]
        ring = backend.ring(domain_of(polynomials, self._numbers))
        place = ring.domain.symbols.index
        f, *relations = map(ring.element, polynomials)

        def coefficients(g: MPoly) -> Coefficients:
            return [simplest(c.value()) for c in g.coefficients(place(_X))]

        def split(g: MPoly) -> list[Coefficients]:
            for shift in count(1) if moduli and g.degree(place(_X)) > 1 else ():
                offset = sum(shift**k * Polynomial.variable(n) for k, n in enumerate(moduli, 1))
                norm = g.substitute(place(_X), ring.element(x - offset))
                for name, relation in zip(reversed(moduli), reversed(relations)):
                    norm = norm.resultant(relation, place(name))
                parts = [(h, k) for h, k in norm.factor() if h.degree(place(_X)) > 0]
                if len(parts) > 1 and all(k == 1 for _, k in parts):
                    back = (h.substitute(place(_X), ring.element(x + offset)) for h, _ in parts)
                    return [self._gcd(coefficients(h), coefficients(g)) for h in back]
                if [k for _, k in parts] == [1]:
                    break
            return [self._monic(coefficients(g))]

        return [h for g, _ in f.factor() if g.degree(place(_X)) > 0 for h in split(g)]

    def _monic(self, f: Coefficients) -> Coefficients:
        f = [self.reduced(c, self._whole) for c in f]
        while f and not f[-1]:
            f.pop()
        return [self.rationalized(self.reduced(divide(c, f[-1]), self._whole)) for c in f]

    def _gcd(self, f: Coefficients, g: Coefficients) -> Coefficients:
        while g := self._monic(g):
            f, g = g, residues.divided(f, g)[1]
        return f

    def _relate(self, backend: Backend, atoms: Sequence[Atom], names: Sequence[str]) -> None:
        if not atoms:
            return
        wanted = [self._translation.formula(Polynomial.variable(a)) for a in atoms]
        region, *others = self._translation.regions(backend, wanted)
        if others:  # as for log(a*b), which is log(a) + log(b) or log(-a) + log(-b)
            self.is_proven = self.is_complete = False
            return
        algebra = region.signs.algebra
        values: list[Scalar] = []
        for g in list(algebra.generators):
            if g.kind == "number":
                values.append(number_of(g.expression))
                continue
            name: str = PI if g.kind == "pi" else name_of(g.expression)
            if kind_of(g.expression) == "special":
                name = atom(
                    name,
                    [
                        from_atoms(region.tower.value(part).at(values))
                        for part in parts_of(g.expression)
                    ],
                )
            elif g.argument is not None:
                argument = [from_atoms(g.argument.at(values))]
                name = (
                    atom("radical", argument, g.degree)
                    if g.kind == "root"
                    else atom(g.kind, argument)
                )
            values.append(Polynomial.variable(name))
            if g.tail is not None:
                tail = g.tail.value()(*values, *[0] * (algebra.ring.size - len(values)))
                self.moduli[name] = [-tail, *[0] * (g.degree - 1), 1]
        for a, formula in zip(atoms, wanted):
            if (image := region.values[formula].at(values)) != Polynomial.variable(a):
                self.images[a] = image
        is_discrete = any("rational" in facts_of(name) for name in with_inner_names(atoms))
        if is_discrete and any(g.doubtful for g in algebra.generators):
            self.is_complete = False  # the base point is not allowed, and may lack an identity
        # One such constant is transcendental (Lindemann); of two, too little is known.
        constants = [g for g in algebra.generators if g.constant and g.tail is None]
        has_pi = bool(set(PI_NAMES) & set(names)) and all(g.kind != "pi" for g in constants)
        self.is_proven = len(constants) + has_pi <= 1 and not any(
            g.doubtful or g.maybe_reducible or name_of(g.expression) in _UNPROVEN
            for g in algebra.generators
        )

    def _adjoin_radical(self, backend: Backend, a: Atom, family: Sequence[Atom]) -> None:
        finest = atom("radical", a.arguments, lcm(*(b.number for b in family)))
        self._adjoin_power(backend, finest, a.arguments[0], finest.number)
        if a != finest and a not in self.moduli:
            self.images[a] = power(
                self.written(Polynomial.variable(finest)), finest.number // a.number
            )

    def _adjoin_power(self, backend: Backend, a: Atom, radicand: Scalar, degree: int) -> None:
        if a in self.moduli or a in self.images:
            return
        radicand = self.written(radicand)
        modulus: Coefficients = [-radicand, *[0] * (degree - 1), 1]
        own = self.written(a.arguments[0]) if a.kind == "conj" else None
        if own is not None and degree == 2 and not self.reduced(own * own - radicand):
            found = [[-own, 1], [own, 1]]
        elif own is not None and prod(len(m) - 1 for m in self.moduli.values()) * degree > 4:
            return self._leave_whole(a, modulus)  # its factors would take a norm of high degree
        else:
            found = self.factors(backend, modulus if radicand else modulus[-2:])
        if len(found) > 1:  # a branch is to be chosen, as for sqrt(a*b) beside sqrt(a)
            values = [horner(f, Polynomial.variable(a)) for f in found]
            with suppress(Undecided):
                found = [f for f, x in zip(found, values) if self._translation.vanishes(backend, x)]
        if len(found) > 1 and self._branches:
            found = [found[self._branches.pop(0)]]
            self.is_complete &= len(found[0]) == 2  # the base point may lie on another factor
        elif len(found) > 1:
            self.open_branches = self.open_branches or len(found)
            return self._leave_whole(a, modulus)
        if a.kind == "conj" and any(_function_of(b) != "symbol" for b in atoms_in(radicand)):
            self.is_proven = False  # these may be related to the others
        self._adjoin(a, found)

    def _leave_whole(self, a: Atom, modulus: Coefficients) -> None:
        self.moduli[a], self.is_proven, self.is_complete = modulus, False, False
        self._whole.add(a)

    def _adjoin_root(self, backend: Backend, a: Atom, exact: bool) -> None:
        modulus = whole = list(map(self.written, a.arguments))
        for name, (other, number) in self._numbered.items():
            if other == whole:
                sibling = self.written(Polynomial.variable(name))
                if number == a.number:
                    self.images[a] = sibling
                    return
                modulus = list(map(self.reduced, residues.deflated(modulus, sibling)))
        self._numbered[a] = whole, a.number
        candidates = self.factors(backend, modulus) if exact else [modulus]
        if len(candidates) > 1:
            root = Polynomial.variable(a)
            candidates = [f for f in candidates if not is_apart_from_zero(horner(f, root))]
        self._adjoin(a, candidates)

    def _adjoin(self, a: Atom, candidates: Sequence[Coefficients]) -> None:
        if len(candidates) != 1:
            raise Undecided(f"cannot tell which branch {a} is")
        if len(candidates[0]) == 2:
            self.images[a] = -candidates[0][0]
        else:
            self.moduli[a] = candidates[0]


def _function_of(a: Atom) -> str:
    """Its kind; for a conjugate, that of what is conjugated, or "symbol"."""
    if a.kind != "conj":
        return "parity" if is_parity(a) else a.kind
    return getattr(variables_in(in_atoms(a.arguments[0]))[0], "kind", "symbol")


def _power_of(a: Atom) -> tuple[Scalar, int]:
    """(x, n) with aⁿ = x, for a surd, an absolute value, a parity or the conjugate of a root."""
    if is_parity(a):
        return 1, 2
    x = a.arguments[0]
    if a.kind == "conj":
        (root,) = atoms_in(in_atoms(x))
        return root.arguments[0].conjugate(), root.number
    return (x * x.conjugate(), 2) if a.kind == "abs" else (x, a.number)


def _share_a_radicand(a: Atom, b: Atom) -> bool:
    return a.kind == b.kind and str(a.arguments[0]) == str(b.arguments[0])


def _depends_on_a_numbered_root(a: Atom) -> bool:
    return any(isinstance(name, Atom) and name.kind == "root" for name in with_inner_names([a]))
