"""The signs that a value can have at the allowed points. Each method gives a set that holds them
all, so the methods' sets are intersected, and a further method can only sharpen the answer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import pairwise, product
from math import prod

from casbridge.backends.errors import Undecided
from casbridge.backends.generic.functions import real
from casbridge.backends.generic.functions.base_point import disc_of
from casbridge.backends.interface import Backend
from casbridge.backends.plain.ball import precisions
from casbridge.backends.values import (
    IMAGINARY_UNIT,
    AlgebraicNumber,
    Polynomial,
    Scalar,
    algebraic,
    divide,
    domain_of,
    signs,
    simplest,
)
from casbridge.backends.values.algebraic import enclosure, sign
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.functions import (
    Atom,
    atoms_in,
    from_atoms,
    in_atoms,
    unknowns_in,
    variables_in,
)
from casbridge.backends.values.polynomial import as_polynomial, fraction_parts, terms_in
from casbridge.backends.values.scalar import is_number
from casbridge.backends.values.substitution import renamed, substitute
from casbridge.backends.values.symbols import (
    ANY_SIGN,
    NEGATIVE,
    NONNEGATIVE,
    NONZERO,
    PI_NAMES,
    POSITIVE,
    RELATIONS,
    Condition,
    Signs,
    declared,
    facts_of,
    is_complex,
    signs_declared,
    without_conditions,
)

_ZERO = frozenset({0})
_MOST_KEPT = 4096
# Past these sizes only the terms are looked at.
_MOST_TERMS, _HIGHEST_DEGREE = 400, 40
_MOST_CONDITIONS_ADDED = 2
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


def can_all_be_positive(backend: Backend, values: Sequence[Scalar]) -> bool:
    """A job. It finds the conflicts among functions of one symbol or atom."""
    conditions = [*Assumptions(values).conditions, *(Condition(x, ">") for x in values)]
    names = {name: name for x in values for name in variables_in(in_atoms(x))}
    lines = (Polynomial.variable(name) for name in names if signs.is_real_variable(name))
    return all(_on_the_line(backend, x, list(_polynomial_conditions(x, conditions))) for x in lines)


def between(ascending: Sequence[AlgebraicNumber]) -> list[Fraction]:
    """A short rational number in each open interval that these real numbers cut the line into."""
    for bits in precisions(16):
        intervals = [enclosure(x, bits).real_interval for x in ascending] or [(Fraction(0),) * 2]
        if all(a[1] < b[0] for a, b in pairwise(intervals)):
            break
    inner = (_shortest(a[1], b[0]) for a, b in pairwise(intervals))
    return [Fraction(intervals[0][0] // 1 - 1), *inner, Fraction(intervals[-1][1] // 1 + 1)]


def _shortest(low: Fraction, high: Fraction) -> Fraction:
    unit = 1
    while (point := Fraction(low * unit // 1 + 1, unit)) >= high:
        unit *= 2
    return point


def _of_real(backend: Backend, x: Scalar, record: Assumptions) -> Signs:
    if is_number(x):
        return frozenset({sign(x)})
    if not unknowns_in(x):
        return _of_constant(backend, x)
    top, bottom = fraction_parts(in_atoms(x))
    found = _times([_by_terms(top), _by_terms(bottom) & NONZERO])
    if len(found) == 1:
        return found
    if any(map(is_complex, record.names.values())):
        with suppress(Undecided):
            found &= _in_real_symbols(x, record)
        return found
    if not all(map(signs.is_real_variable, variables_in(in_atoms(x)))):
        return found
    above, below = (_by_factors(backend, p, record.conditions) for p in (top, bottom))
    found &= _times([above, below & NONZERO])
    if found >= NONZERO and len(top.terms) + len(bottom.terms) <= _MOST_TERMS:
        with suppress(Undecided):
            found &= real.signs_in_regions(backend, x, record) | _ZERO
    return found


def _of_constant(backend: Backend, x: Scalar) -> Signs:
    if (disc := disc_of(x)) is not None and disc.real_sign:
        return frozenset({disc.real_sign})
    with suppress(Undecided):
        return frozenset({real.constant_sign(backend, x)})
    return ANY_SIGN


def _in_real_symbols(x: Scalar, record: Assumptions) -> Signs:
    """A complex symbol is two real ones."""
    plain = {text: without_conditions(name) for text, name in record.names.items()}
    values: dict[str, Scalar] = {text: Polynomial.variable(name) for text, name in plain.items()}
    for text in filter(lambda text: is_complex(plain[text]), plain):
        facts = facts_of(plain[text])
        if "imaginary" in facts:
            y = Polynomial.variable(declared(f"im {text}", facts & {"nonzero"}))
            values[text] = y * IMAGINARY_UNIT
        else:
            re, im = (Polynomial.variable(f"{part} {text}") for part in ("re", "im"))
            values[text] = re + im * IMAGINARY_UNIT
    parts, x = Assumptions(), substitute(x, values)
    for c in record.conditions:
        if c.relation != "!=" and record.names.keys() >= {*unknowns_in(c.value)}:
            parts.require(Condition(substitute(c.value, values), c.relation))
    parts.include(variables_in(in_atoms(x)))
    return signs.possible_signs(renamed(x, parts.names)) or ANY_SIGN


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


def _by_factors(backend: Backend, p: Polynomial, conditions: Sequence[Condition]) -> Signs:
    """Of a polynomial in real variables."""
    if not all(map(signs.is_real, p.terms.values())):
        return ANY_SIGN
    found = _by_terms(p)
    if len(found) == 1 or len(p.terms) > _MOST_TERMS or p.degree > _HIGHEST_DEGREE:
        return found
    known = list(_polynomial_conditions(p, conditions))

    def whole(f: Polynomial) -> Signs:
        if not unknowns_in(f):
            return signs.possible_signs(from_atoms(f)) or ANY_SIGN
        return _by_conditions(f, known, _MOST_CONDITIONS_ADDED) & _on_the_line(backend, f, known)

    if len(found := found & whole(p)) == 1 or p.degree < 2 or not _is_rational(p):
        return found
    factors = [(f.value(), k) for f, k in backend.ring(domain_of([p])).element(p).factor()]
    unit = simplest(divide(p, prod(f**k for f, k in factors)))
    return found & _times([frozenset({sign(unit)}), *(_to_the(whole(f), k) for f, k in factors)])


Known = list[tuple[Polynomial, Signs]]


def _polynomial_conditions(
    p: Polynomial, conditions: Sequence[Condition]
) -> Iterator[tuple[Polynomial, Signs]]:
    """With the bounds of cosines and sines, and of integers of one sign."""
    for condition in conditions:
        top, bottom = fraction_parts(in_atoms(condition.value))
        g = as_polynomial(top * bottom)
        is_real = all(map(signs.is_real_variable, variables_in(g)))
        if is_real and all(map(signs.is_real, g.terms.values())):
            yield g, RELATIONS[condition.relation]
    for name in variables_in(p):
        if "integer" in facts_of(name) and signs_declared(name) in (POSITIVE, NEGATIVE):
            yield Polynomial.variable(name) * min(signs_declared(name)) - 1, NONNEGATIVE
        if getattr(name, "kind", "") in ("cos", "sin"):
            yield from ((Polynomial.variable(name) * side + 1, NONNEGATIVE) for side in (1, -1))


def _by_conditions(f: Polynomial, known: Known, depth: int) -> Signs:
    """As a multiple of a condition, which takes away one term, plus the rest."""
    found = _by_terms(f)
    for k, (g, allowed) in enumerate(known if depth else ()):
        names = tuple({*f.variables, *g.variables})
        mine, theirs = terms_in(f, names), terms_in(g, names)
        for ratio in {simplest(divide(mine[e], theirs[e])) for e in mine if e in theirs and any(e)}:
            if len(found) > 1 and signs.is_real(ratio):
                rest = _by_conditions(as_polynomial(f - g * ratio), known[k + 1 :], depth - 1)
                found &= _plus([_times([allowed, frozenset({sign(ratio)})]), rest])
    return found


def _on_the_line(backend: Backend, f: Polynomial, known: Known) -> Signs:
    """Exact in one variable, since signs are constant between roots."""
    if len(names := variables_in(f)) != 1:
        return ANY_SIGN
    (name,) = names
    bounds = [(g, allowed) for g, allowed in known if variables_in(g) == names]
    bounds.append((Polynomial.variable(name), _of_variable(name) or ANY_SIGN))
    every = as_polynomial(prod((g for g, _ in bounds), start=f)).coefficients(name)
    K = backend.field(domain_of(every))
    found = (algebraic(x) for g, _ in K.poly(every).factor() for x in K.roots(g))
    roots = sorted(x for x in found if x.is_real)

    def sign_at(g: Polynomial, x: Scalar) -> int:
        return sign(g(*[x] * len(g.variables)))

    points: list[Scalar] = [*between(roots), *roots]
    return frozenset(
        sign_at(f, x) for x in points if all(sign_at(g, x) in allowed for g, allowed in bounds)
    )


def _is_rational(p: Polynomial) -> bool:
    return all(isinstance(c, int | Fraction) for c in p.terms.values())
