"""The signs that a value can have at the allowed points. A look at its terms settles most; the
search for a point with each sign is exact, within its limits. Neither leaves a sign out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from contextvars import ContextVar
from fractions import Fraction
from functools import reduce
from itertools import pairwise, product

from casbridge.backends.errors import Undecided
from casbridge.backends.generic.functions import real
from casbridge.backends.generic.functions.base_point import disc_of
from casbridge.backends.generic.semialgebraic.search import signs_taken
from casbridge.backends.interface import Backend
from casbridge.backends.plain.ball import precisions
from casbridge.backends.plain.current import setting
from casbridge.backends.plain.real_roots import shortest_between
from casbridge.backends.values import (
    AlgebraicNumber,
    Polynomial,
    Scalar,
    signs,
)
from casbridge.backends.values.algebraic import enclosure, sign
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.functions import (
    Atom,
    atoms_in,
    in_atoms,
    unknowns_in,
    variables_in,
)
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.scalar import is_number
from casbridge.backends.values.substitution import renamed
from casbridge.backends.values.symbols import (
    ANY_SIGN,
    NONNEGATIVE,
    NONZERO,
    PI_NAMES,
    POSITIVE,
    Signs,
    facts_of,
    signs_declared,
)

_ZERO = frozenset({0})
_MOST_KEPT = 4096
# Past these sizes only the terms are looked at.
_MOST_TERMS, _HIGHEST_DEGREE = 400, 40
_SOUGHT: ContextVar[tuple[str, ...]] = ContextVar("casbridge_signs_sought", default=())
_known: dict[object, Signs | None] = {}


def possible_signs(backend: Backend, x: Scalar) -> Signs | None:
    """A job, for a value in lowest terms that is no number."""
    record = Assumptions([x])
    key = in_atoms(x), record.key
    if key not in _known:
        x = x if record.is_uniform else renamed(x, record.names)
        found = _of_real(backend, x, record) if signs.is_proven_real(x) else None
        if len(_known) > _MOST_KEPT:
            _known.clear()
        _known[key] = found
        return found
    return _known[key]


def between(ascending: Sequence[AlgebraicNumber]) -> list[Fraction]:
    """A short rational number in each open interval that these real numbers cut the line into."""
    for bits in precisions(16):
        intervals = [enclosure(x, bits).real_interval for x in ascending] or [(Fraction(0),) * 2]
        if all(a[1] < b[0] for a, b in pairwise(intervals)):
            break
    inner = (shortest_between(a[1], b[0]) for a, b in pairwise(intervals))
    return [Fraction(intervals[0][0] // 1 - 1), *inner, Fraction(intervals[-1][1] // 1 + 1)]


def _of_real(backend: Backend, x: Scalar, record: Assumptions) -> Signs:
    if is_number(x):
        return frozenset({sign(x)})
    if not unknowns_in(x):
        return _of_constant(backend, x)
    top, bottom = fraction_parts(in_atoms(x))
    found = _times([_by_terms(top), _by_terms(bottom) & NONZERO])
    if len(found) == 1:
        return found
    is_short = len(top.terms) + len(bottom.terms) <= _MOST_TERMS
    # What is assumed may hold the very root whose radicand this is.
    if (
        is_short
        and max(top.degree, bottom.degree) <= _HIGHEST_DEGREE
        and (text := str(x)) not in _SOUGHT.get()
    ):
        with setting(_SOUGHT, (*_SOUGHT.get(), text)):
            found = signs_taken(backend, x, found)
    names = variables_in(in_atoms(x))
    # Identities among exponentials, logarithms and special functions are beyond polynomials.
    if (
        is_short
        and found >= NONZERO
        and atoms_in(in_atoms(x))
        and all(map(signs.is_real_variable, names))
    ):
        with suppress(Undecided):
            found &= real.signs_in_regions(backend, x, record) | _ZERO
    return found


def _of_constant(backend: Backend, x: Scalar) -> Signs:
    if (disc := disc_of(x)) is not None and disc.real_sign:
        return frozenset({disc.real_sign})
    with suppress(Undecided):
        return frozenset({real.constant_sign(backend, x)})
    return ANY_SIGN


def _times(factors: Iterable[Signs]) -> Signs:
    return reduce(lambda a, b: frozenset(s * t for s, t in product(a, b)), factors, POSITIVE)


def _plus(terms: Iterable[Signs]) -> Signs:
    def pair(a: Signs, b: Signs) -> Signs:
        sums = (ANY_SIGN if s * t < 0 else {s or t} for s, t in product(a, b))
        return frozenset().union(*sums)

    return reduce(pair, terms, _ZERO)


def _to_the(base: Signs, exponent: int) -> Signs:
    return frozenset(s**exponent for s in base)


def _of_variable(name: str) -> Signs | None:
    if not signs.is_real_variable(name):
        return None
    if name in PI_NAMES:
        return POSITIVE
    if not isinstance(name, Atom):
        return signs_declared(name)
    if name.kind in ("exp", "besselk"):
        return POSITIVE
    if not unknowns_in(own := Polynomial.variable(name)):
        disc = disc_of(own)
        return frozenset({disc.real_sign}) if disc and disc.real_sign else ANY_SIGN
    x = name.arguments[0]
    if name.kind == "abs":
        is_nonzero = x == Polynomial.variable(str(x)) and "nonzero" in facts_of(unknowns_in(x)[0])
        return POSITIVE if is_nonzero else _to_the(signs.possible_signs(x) or ANY_SIGN, 2)
    if name.kind in ("log", "radical", "surd", "atan", "asin", "erf", "LambertW"):
        return signs.possible_signs(x - 1 if name.kind == "log" else x)
    return ANY_SIGN


def _by_terms(p: Polynomial) -> Signs:
    """From the signs of the variables; a variable times its conjugate is not negative."""
    own = {name: _of_variable(name) for name in variables_in(p)}
    partners = {str(a.arguments[0]): a for a in atoms_in(p) if a.kind == "conj"}

    def term(powers: dict[str, int], c: Scalar) -> Signs:
        factors = [signs.possible_signs(c)]
        for name in filter(powers.get, powers):
            if name in partners and powers[name] == powers[partners[name]]:
                powers[partners[name]] = powers[name] = 0
                factors.append(POSITIVE if "nonzero" in facts_of(name) else NONNEGATIVE)
        factors += [own[v] and _to_the(own[v] or ANY_SIGN, e) for v, e in powers.items() if e]
        return frozenset() if None in factors else _times(filter(None, factors))

    found = [term(dict(zip(p.variables, exponents)), c) for exponents, c in p.terms.items()]
    return _plus(found) if all(found) else ANY_SIGN
