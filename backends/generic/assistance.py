"""The work on values that needs an engine, as jobs. ``running/borrowing.py`` binds them."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from itertools import chain, combinations, count
from math import comb, prod

from casbridge.backends.generic import long_formulas
from casbridge.backends.generic.closure import suits_engines
from casbridge.backends.generic.number_field import NumberFieldOverQ
from casbridge.backends.interface import Backend
from casbridge.backends.plain.ball import Ball, evaluate, precisions
from casbridge.backends.plain.rationals import cleared
from casbridge.backends.values import (
    Domain,
    Matrix,
    Polynomial,
    Scalar,
    divide,
    domain_of,
    residues,
    simplest,
)
from casbridge.backends.values.algebraic import (
    AlgebraicNumber,
    NumberField,
    algebraic,
    enclosure,
    field_of,
)
from casbridge.backends.values.conjugates import coefficients_in, families, top_field
from casbridge.backends.values.matrix import is_rational, rows_of
from casbridge.backends.values.scalar import horner, is_number, primitive
from casbridge.backends.values.towers import (
    PowerBasis,
    applied,
    flat_coordinates,
    from_flat_coordinates,
    power_basis,
    principal_root,
)
from casbridge.backends.values.triangular import Extension, Monomials

_Family = dict[int, NumberField]  # conjugate columns, each with the field of its root


def isolate(backend: Backend, polynomial: tuple[int, ...], bits: int) -> list[Ball]:
    if len(polynomial) == 2:
        return [Ball.around(Fraction(-polynomial[0], polynomial[1]), bits)]
    return backend.isolate_roots(polynomial, bits)


def tower_product(
    backend: Backend, field: Extension, x: Monomials, y: Monomials
) -> Monomials | None:
    return backend.tower_product(field, x, y)


def function_disc(backend: Backend, name: str, x: Ball, order: int) -> Ball | None:
    return backend.function_disc(name, x, order)


def factors(
    backend: Backend, field: NumberField, coefficients: Sequence[Scalar]
) -> list[list[Scalar]]:
    K = backend.rationals if field.base is None else backend.native_field(Domain(field))
    return [factor.coefficients() for factor, _ in K.poly(coefficients).factor()]


def radical(backend: Backend, coefficients: Sequence[Scalar]) -> list[Scalar]:
    return backend.field(domain_of(coefficients)).poly(coefficients).radical().coefficients()


def symbolic_roots_in_order(backend: Backend, monic: Sequence[Scalar]) -> list[Scalar]:
    K = backend.field(domain_of(monic))
    factors = sorted((f for f, _ in K.poly(monic).factor()), key=lambda f: str(f.value()))
    return [root for factor in factors for root in K.roots(factor)]


def cancelled(
    backend: Backend, top: Polynomial, bottom: Polynomial
) -> tuple[Polynomial, Polynomial]:
    ring = backend.ring(domain_of([top, bottom]))
    p, q = ring.element(top), ring.element(bottom)
    common = p.gcd(q)
    return (p // common).value(), (q // common).value()


def factored(backend: Backend, p: Polynomial) -> list[tuple[Polynomial, int]]:
    if len(p.variables) == 1:
        coefficients = p.coefficients()
        found = backend.field(domain_of(coefficients)).poly(coefficients).factor()
        pairs = [(Polynomial.univariate(f.coefficients(), *p.variables), k) for f, k in found]
    else:
        pairs = [(f.value(), k) for f, k in backend.ring(domain_of([p])).element(p).factor()]
    return sorted(pairs, key=lambda pair: (pair[0].degree, str(pair[0])))


def matrix_operation(backend: Backend, name: str, matrix: Matrix) -> object:
    """Conjugate columns are P·V for a Vandermonde matrix V, whose determinant and inverse are
    known. So only P is worked on, over a smaller field."""
    if not all(map(is_number, chain(*matrix))) and (domain := domain_of(matrix)).has_functions:
        by_columns = long_formulas.symbolic_families(matrix.T)
        if not by_columns and long_formulas.symbolic_families(matrix):
            answer = matrix_operation(backend, name, matrix.T)
            return answer.T if isinstance(answer, Matrix) else answer
        if by_columns and suits_engines(domain):
            return long_formulas.operation(backend, name, matrix, by_columns)
    rest, found = _without_conjugates(matrix)
    if not found and not is_rational(matrix) and families(rows_of(matrix)):
        answer = matrix_operation(backend, name, matrix.T)
        return answer.T if isinstance(answer, Matrix) else answer
    P = backend.field(domain_of(rest)).matrix(rest)
    if name == "rank":
        return P.rank()
    if name == "det":
        factors = (_vandermonde_determinant(backend, list(family.values())) for family in found)
        return simplest(prod(factors, start=P.det()))
    inverse = P.inverse().value()
    return _vandermonde_inverse(found, matrix.shape[0]) @ inverse if found else inverse


def _without_conjugates(matrix: Matrix) -> tuple[Matrix, list[_Family]]:
    """P, which has the coefficients of each family's polynomial in that family's columns."""
    columns: list[Sequence[Scalar]] = [] if is_rational(matrix) else list(matrix.T)
    found = [{k: top_field(columns[k]) for k in family} for family in families(columns)]
    for family in found:
        first = next(iter(family))
        parts = list(zip(*(coefficients_in(x, family[first]) for x in columns[first])))
        for k, part in zip(family, parts):
            columns[k] = part
    return Matrix(columns, matrix.shape[0]).T if found else matrix, found


def _vandermonde_inverse(found: Sequence[_Family], order: int) -> Matrix:
    """The row of α has the coefficients of p(x)/((x - α)·p'(α))."""
    rows = Matrix.identity(order).tolist()
    for family in found:
        for k, field in family.items():
            cofactor = residues.deflated(field.modulus, field.generator)
            scale = divide(1, horner(cofactor, field.generator))
            for j, c in zip(family, cofactor):
                rows[k][j] = c * scale
    return Matrix(rows)


def _vandermonde_determinant(backend: Backend, roots: Sequence[NumberField]) -> Scalar:
    """The product of the roots' differences: one of the square roots of the discriminant."""
    p = backend.field(domain_of(roots[0].modulus)).poly(roots[0].modulus)
    root = principal_root(p.resultant(p.derivative()) * (-1) ** comb(p.degree, 2), 2)
    for bits in precisions():
        gaps = (b.ball(bits).minus(a.ball(bits)) for a, b in combinations(roots, 2))
        disc = reduce(Ball.times, gaps)
        if len(near := [x for x in (root, -root) if enclosure(x, bits).meets(disc)]) == 1:
            break
    return near[0]


def primitive_element(backend: Backend, field: NumberField) -> PowerBasis:
    assert field.base is not None
    below = power_basis(field.base).generator if field.base.degree > 1 else 0
    for multiplier in count(1):  # all but finitely many give a primitive element
        t = field.generator * field.denominator + below * multiplier
        powers: list[Scalar] = [1]
        for _ in range(field.degree):
            powers.append(powers[-1] * t)
        rows = [flat_coordinates(x, field) for x in powers]
        to_flat = backend.rationals.matrix(rows[:-1]).T
        if to_flat.rank() == field.degree:
            break
    from_flat = to_flat.inverse().tolist()
    modulus = primitive([*(-c for c in applied(from_flat, rows[-1])), 1])
    return PowerBasis(field, modulus, algebraic(t), from_flat, to_flat.tolist())


def minimal_polynomial(backend: Backend, x: AlgebraicNumber) -> tuple[int, ...]:
    """The factor that vanishes at x of the characteristic polynomial of multiplication by x."""
    field, Q = field_of(x), backend.rationals
    if field.depth == 1:
        integers, denominator = cleared(flat_coordinates(x, field))
        product, modulus, rows = Q.poly(integers), Q.poly(field.modulus), []
        for _ in range(modulus.degree):
            rows.append(product.padded(modulus.degree))
            product = product * Q.x % modulus
    else:
        rows, denominator = _multiples(x), 1
    radical = Q.matrix(rows).charpoly().radical()
    candidates = [
        primitive(c * denominator**k for k, c in enumerate(f.coefficients()))
        for f in ([radical] if field.is_proven else [f for f, _ in radical.factor()])
    ]
    for bits in precisions():
        if len(candidates) <= 1:
            break
        ball = enclosure(x, bits)
        candidates = [f for f in candidates if evaluate(f, ball).contains_zero]
    return candidates[0]


def rational_multiple(
    backend: Backend, field: NumberField, irreducible: Sequence[Scalar]
) -> tuple[int, ...]:
    """The norm to Q is a power of it."""
    norm = NumberFieldOverQ(backend, Domain(field)).poly(irreducible).norm()
    return primitive(norm.radical().coefficients())


def inverse(backend: Backend, x: AlgebraicNumber) -> Scalar | None:
    field, Q = field_of(x), backend.rationals
    try:
        if field.depth == 1:
            inverted = Q.poly(flat_coordinates(x, field)).inverse_mod(Q.poly(field.modulus))
            return field.element(inverted.coefficients())
        one = Q.matrix([flat_coordinates(1, field)]).T
        return from_flat_coordinates(Q.matrix(_multiples(x)).T.solve(one).T.tolist()[0], field)
    except ZeroDivisionError:
        return None


def _multiples(x: AlgebraicNumber) -> list[list[Scalar]]:
    """The coordinates of x times each product of the generators of its tower."""
    multiples: list[Scalar] = [x]
    for level in field_of(x).levels:
        step = len(multiples)
        while len(multiples) < level.degree:
            multiples.append(multiples[-step] * level.generator)
    return [list(flat_coordinates(y, field_of(x))) for y in multiples]
