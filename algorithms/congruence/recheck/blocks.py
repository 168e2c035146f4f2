"""Whether given blocks are the canonical form of a matrix."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from casbridge.algorithms.congruence.canonical import CongruenceBlock, canonical_blocks
from casbridge.algorithms.congruence.kinds import in_engine
from casbridge.algorithms.congruence.recheck import regular_part
from casbridge.algorithms.congruence.regularize import is_regularization, regularize
from casbridge.algorithms.congruence.summands import summands
from casbridge.algorithms.similarity.eigenvalues import roots
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.plain.ball import Ball, precisions
from casbridge.backends.values import IMAGINARY_UNIT, AlgebraicNumber, Matrix, Scalar
from casbridge.backends.values.algebraic import (
    algebraic,
    compare,
    enclosure,
    minimal_coefficients,
    root_of,
    substituted,
)
from casbridge.backends.values.roots import locate

_ONE = Ball(1, 0, 0, 0)
_TYPES = ("Delta", "Gamma", "H", "J")


def is_canonical_form(
    backend: Backend, matrix: Matrix, blocks: Sequence[CongruenceBlock], star: bool
) -> bool:
    if not all(_is_allowed(block, star) for block in blocks) or not _are_in_order(blocks):
        return False
    if len(parts := summands(matrix)) == 1 and parts[0][1] == 1:
        return _fits(backend, matrix, blocks, star)
    found: list[CongruenceBlock] = []
    for part, copies in parts:
        hint = canonical_blocks(backend, part, star)
        if not (all(_is_allowed(x, star) for x in hint) and _fits(backend, part, hint, star)):
            return False
        found += hint * copies
    return Counter(found) == Counter(blocks)


def split(backend: Backend, matrix: Matrix, star: bool) -> tuple[Matrix, tuple[int, ...]]:
    """The regular part and the sizes of the nilpotent blocks, proven by their transform."""
    found = regularize(backend, matrix, star)
    if not is_regularization(matrix, found):
        raise ArithmeticError("the singular part does not satisfy its equation")
    return found.regular, found.sizes


def _fits(backend: Backend, matrix: Matrix, blocks: Sequence[CongruenceBlock], star: bool) -> bool:
    if sum(block.size for block in blocks) != matrix.shape[0]:
        return False
    if Matrix.direct_sum(block.matrix for block in blocks) == matrix:
        return True
    regular, sizes = split(backend, matrix, star)
    if tuple(block.size for block in blocks if block.type == "J") != sizes:
        return False
    (A,) = in_engine(backend, regular, star=star, with_i=star)
    return (_fits_star if star else _fits_transpose)(A, [x for x in blocks if x.type != "J"])


def _fits_transpose(A: Mat, blocks: Sequence[CongruenceBlock]) -> bool:
    """The cosquare has one block for Γ_k, and for H_2k(μ) one at μ and one at 1/μ."""
    rest = Counter(
        (algebraic(mu), size)
        for factor, sizes in regular_part.jordan_blocks(A.solve(A.T))
        for mu in roots(factor)
        for size in sizes.elements()
    )
    for _, size, mu in blocks:
        if mu is None:
            rest[algebraic(1 if size % 2 else -1), size] -= 1
        else:
            rest[mu, size // 2] -= 2 if mu in (1, -1) else 1
    # Of μ and 1/μ only one is allowed, so the orders leave room for just the partners.
    return min(rest.values(), default=0) >= 0


def _fits_star(A: Mat, blocks: Sequence[CongruenceBlock]) -> bool:
    """With 2ωA = H + iS, the eigenvalue t of H⁻¹S is μ = (1 + it)·ω̄ / ((1 - it)·ω) of the
    cosquare. The block λΔ has μ = λ², and the sign of Re ωλ."""
    omega = regular_part.turn_for([A])
    spectrum = regular_part.eigenvalues(*regular_part.parts(A, omega))
    poly, i = A.field.poly, IMAGINARY_UNIT
    top, bottom = poly([i * omega.conjugate(), -i * omega]), poly([omega.conjugate(), omega])
    for kind, size, x in blocks:
        assert x is not None
        exponent = 2 if kind == "Delta" else 1

        def gap(t: Scalar, bits: int, x: Scalar = x, exponent: int = exponent) -> Ball:
            mu = enclosure(x, bits).times(enclosure(x, bits) if exponent == 2 else _ONE)
            a, b = (
                enclosure(f.coefficient(1), bits).times(mu).plus(enclosure(f.coefficient(0), bits))
                for f in (top, bottom)
            )
            return a.minus(b.times(enclosure(t, bits)))

        nearest = list(spectrum)
        for bits in precisions():
            nearest = [found for found in nearest if gap(found.value, bits).contains_zero]
            if len(nearest) < 2:
                break
        if not nearest:
            return False
        _, factor, left = nearest[0]
        terms = (
            (top**k * bottom ** (factor.degree - k)).scaled(c)
            for k, c in enumerate(factor.coefficients())
        )
        exact = sum(terms, poly([])).compose(A.field.x**exponent)
        if substituted(x, exact.coefficients()):
            return False
        if kind == "Delta":
            side = _side(lambda bits, x=x: enclosure(x, bits).times(enclosure(omega, bits)))  # type: ignore[misc]
            left[size, side if nearest[0].value.is_real else 2] -= 1
        else:
            left[size // 2, 0] -= 1
    return all(count >= 0 for found in spectrum for count in found.blocks.values())


def _is_allowed(block: CongruenceBlock, star: bool) -> bool:
    kind, size, x = block
    if size < 1 or kind not in _TYPES or kind == ("Gamma" if star else "Delta"):
        return False
    if x is None or kind in ("Gamma", "J"):
        return x is None if kind == "Gamma" else x == 0 and kind == "J"
    outside = _modulus_against_one(x)
    if kind == "Delta":
        return not outside
    if size % 2 or star or outside:
        return size % 2 == 0 and outside > 0
    return x == (-1) ** (size // 2) if x.is_real else not _is_below(x)


def _modulus_against_one(x: AlgebraicNumber) -> int:
    """The sign of |x| - 1. If 1/x̄ is a root of x's minimal polynomial, discs say which."""
    if not x or x.is_real:
        return (abs(x) > 1) - (abs(x) < 1)

    def reflected(bits: int) -> Ball:
        discs = (_ONE.at(n).over(enclosure(x, n).conjugate()) for n in precisions(bits))
        return next(filter(None, discs))

    def excess(bits: int) -> Ball:
        return enclosure(x, bits).times(enclosure(x, bits).conjugate()).minus(_ONE)

    if not excess(64).real_sign:
        p = minimal_coefficients(x)
        if p == p[::-1] and locate(p, reflected) == root_of(x):
            return 0
    return _side(excess)


def _are_in_order(blocks: Iterable[CongruenceBlock]) -> bool:
    for a, b in pairwise(blocks):
        if a.type != b.type or a.parameter == b.parameter:
            ascends = (_TYPES.index(a.type), -a.size) <= (_TYPES.index(b.type), -b.size)
        else:
            assert a.parameter is not None and b.parameter is not None
            order = _compare_angles if a.type == "Delta" else compare
            ascends = order(a.parameter, b.parameter) < 0
        if not ascends:
            return False
    return True


def _compare_angles(x: AlgebraicNumber, y: AlgebraicNumber) -> int:
    """For distinct points of the circle. Within an open half, Im(x·ȳ) has the sign of x - y."""
    a, b = ({1: 0, -1: 2}[int(z)] if z.is_real else -1 if _is_below(z) else 1 for z in (x, y))
    turn = Ball(0, -1, 0, 0)
    return a - b or _side(
        lambda bits: enclosure(x, bits).times(enclosure(y, bits).conjugate()).times(turn)
    )


def _is_below(x: AlgebraicNumber) -> bool:
    return _side(lambda bits: enclosure(x, bits).times(Ball(0, 1, 0, 0))) > 0


def _side(enclose: Callable[[int], Ball]) -> int:
    """The sign of a real part that is not zero."""
    return next(filter(None, (enclose(bits).real_sign for bits in precisions())))
