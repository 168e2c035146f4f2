"""An exact map between two Hermitian pencils that is nearly a congruence.

For the pencils xH - HN, every S with N_A·S = S·N_B has S*AS = BM = M*B. Take vectors V that
generate the Jordan blocks of size k at the roots of p, and put a(x) = q(x)·(x - N)⁻¹·V for
q = pᵏ. These blocks carry the form h(x) = V*·H·a(x), which at a real root t is Hermitian and has
their signs as its inertia. For any polynomial matrix U,

    S = Σ_j (the coefficient of x^j in a_A)·U(N_A)·(N_B^j·V_B)*·H_B

is such a map on them, and the eigenvalues of its M are those of U(t̄)*·h_A(t)·U(t)·h_B(t). So U
is chosen numerically at each root to make that product I, which matches the signs, and is then
interpolated and rounded. Rounding moves the eigenvalues a little and keeps the equations exact.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from operator import add
from random import Random
from typing import NamedTuple

from casbridge.algorithms.congruence.fraction_free import cleared
from casbridge.algorithms.congruence.gaussian import gaussian_matrix, is_gaussian
from casbridge.algorithms.congruence.rotation import Rotation
from casbridge.algorithms.congruence.witness.floating import FloatMat
from casbridge.algorithms.congruence.witness.near_scalar import is_nearly_scalar
from casbridge.algorithms.similarity.blocks import Sizes
from casbridge.backends.interface import Backend, Mat, Poly
from casbridge.backends.values import Matrix, Scalar, divide
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.scalar import primitive, rational

_ATTEMPTS = 10


class _Side(NamedTuple):
    """H and N of one pencil, and a basis of the kernel of q(N) that is I in the rows ``free``."""

    H: Mat
    N: Mat
    kernel: Mat
    free: list[int]


class _Layer(NamedTuple):
    """So many ``blocks`` of one ``size`` at each root of the real polynomial ``p``."""

    p: Poly
    size: int
    blocks: int
    source: _Side
    target: _Side


def near_congruence(backend: Backend, A: Mat, B: Mat) -> tuple[Matrix, Matrix]:
    """A certificate whose M has all its eigenvalues near one positive number, for nonsingular
    congruent matrices over a field with i."""
    first, second = Rotation([A, B]).pencils
    n, field = A.shape[0], A.field
    # Scaled to have no denominators, the operators leave none in their Krylov vectors.
    both, scale = cleared(field.vstack([first.operator, second.operator]))
    operators = both.select(range(n)), both.select(range(n, 2 * n))
    # Conjugate factors have the same sizes, so these products are real.
    factors: dict[Sizes, Poly] = {}
    for factor, sizes in first.structure:
        factors[sizes] = factors[sizes] * factor if sizes in factors else factor
    layers = []
    for sizes, p in factors.items():
        for size in set(sizes):
            whole = len(factors) == 1 and size == sizes[0]
            q = field.poly(_stretched(p**size, scale))
            source, target = (
                _Side(H, N, *(field.zeros(0, n) if whole else N.substituted_in(q)).echelon_kernel())
                for H, N in zip((first.B, second.B), operators)
            )
            layers.append(_Layer(p, size, sizes.count(size), source, target))
    inverse, denominator = cleared(second.B.inverse())
    length = FloatMat.of(both.value(), 8).magnitude + FloatMat.number(scale, 8).magnitude
    for attempt in range(_ATTEMPTS):
        keep = (6 + n << attempt) + (length * attempt if attempt > 1 else 0)
        with suppress(ZeroDivisionError):  # the random vectors were no generators
            maps = [_map(backend, layer, scale, keep, attempt) for layer in layers]
            least = min(exponent for _, exponent in maps)
            S = reduce(add, (X.scaled(1 << exponent - least) for X, exponent in maps)).primitive()
            M = (inverse @ (S.H @ (first.B @ S))).scaled(divide(1, denominator)).value()
            if is_nearly_scalar(M, most_excess=2 * keep):
                return S.value(), M
    raise ArithmeticError("no certificate confirms that the signs of the blocks agree")


def _map(
    backend: Backend, layer: _Layer, scale: Scalar, keep: int, attempt: int
) -> tuple[Mat, int]:
    """S on one layer, as a matrix and a power of 2; ``keep`` bits of U survive at every root."""
    p, size, blocks, source, target = layer
    field, random = source.H.field, Random(attempt)
    V, W = (_generators(side, blocks, random, 4 << 2 * attempt) for side in (source, target))
    radical, q = _stretched(p, scale), _stretched(p**size, scale)
    bits = 2 * keep + 64 + size * (8 * p.degree + FloatMat.of(_row(p), 8).magnitude)

    def rounded(parts: Sequence[Mat]) -> list[FloatMat]:
        return [FloatMat.of(part.value(), bits) for part in parts]

    a = _quotients(source.N, q, V)
    lagrange = a if size == 1 else _quotients(source.N, radical, V)
    left, right = V.H @ source.H, W.H @ target.H
    h_A = rounded([left @ X for X in a])
    h_B = rounded([right @ X for X in _quotients(target.N, q, W)])
    vectors = rounded([X.select(source.free) for X in lagrange])
    slope = [FloatMat.number(k * c, bits) for k, c in enumerate(radical)][1:]
    terms = []
    for root, is_real in _upper_roots(backend, p, bits):
        t = root * FloatMat.number(scale, bits)
        for point, U in zip((t, t.H), _matched(_at(h_A, t), _at(h_B, t), is_real)):
            terms.append(_at(vectors, point) @ U * _at(slope, point).inverse())
    total = reduce(add, terms)
    total = total.cut(keep + total.magnitude - min(term.magnitude for term in terms))
    V = source.kernel @ field.matrix(gaussian_matrix(total.re, total.im, 1))
    rows = target.N.krylov(W, len(q) - 1).H @ target.H
    return field.hstack(_quotients(source.N, q, V)) @ rows, total.exponent


def _generators(side: _Side, blocks: int, random: Random, bound: int) -> Mat:
    weights = [[random.randint(-bound, bound) for _ in range(blocks)] for _ in side.free]
    for k, row in enumerate(weights[:blocks]):
        row[k] = row[k] or 1
    return (side.kernel @ side.H.field.matrix(weights)).primitive_columns()


def _stretched(f: Poly, scale: Scalar) -> list[Scalar]:
    """The coefficients of the monic polynomial whose roots are those of f, times the scale."""
    return [c * scale ** (f.degree - k) for k, c in enumerate(f.coefficients())]


def _row(f: Poly) -> Matrix:
    return Matrix([f.coefficients()])


def _quotients(N: Mat, q: Sequence[Scalar], V: Mat) -> list[Mat]:
    """The coefficients of (q(x) - q(N))·(x - N)⁻¹·V, constant term first, for a monic q."""
    blocks = [V]
    for c in reversed(q[1:-1]):
        blocks.append(N @ blocks[-1] + V.scaled(c))
    return blocks[::-1]


def _at(coefficients: Sequence[FloatMat], t: FloatMat) -> FloatMat:
    return reduce(lambda value, c: value * t + c, reversed(coefficients))


def _upper_roots(backend: Backend, p: Poly, bits: int) -> list[tuple[FloatMat, bool]]:
    """Nearly the roots in the closed upper half-plane, each with whether it is real."""
    if p.degree == 1:
        return [(FloatMat.number(-p.coefficient(0), bits), True)]
    if not is_gaussian(p.field.domain):
        p = backend.rationals.poly([enclosure(c, 2 * bits).centre[0] for c in p.coefficients()])
    discs = backend.isolate_roots(primitive(map(rational, p.radical().coefficients())), bits)
    return [
        (FloatMat([[disc.re]], [[disc.im * side]], -disc.bits, bits), not side)
        for disc in discs
        if (side := disc.imaginary_sign) >= 0
    ]


def _matched(h_A: FloatMat, h_B: FloatMat, is_real: bool) -> list[FloatMat]:
    """U(t) and, unless t is real, U(t̄), with U(t̄)*·h_A·U(t)·h_B = I."""
    if is_real:
        return [reduce(add, (u @ v.H for u, v in zip(_orthonormal(h_A), _orthonormal(h_B))))]
    U = (h_B @ h_A).inverse()
    return [U.doubled(-(U.magnitude // 2)), U.identity().doubled(U.magnitude // 2)]


def _orthonormal(h: FloatMat) -> list[FloatMat]:
    """Gram and Schmidt for a Hermitian form: vectors with v*hv = ±1, the positive ones first."""
    rest, found = h.identity(), []
    while True:
        gram = rest.H @ h @ rest
        k = max(range(len(gram.re)), key=lambda k: abs(gram.re[k][k]))
        v = rest.columns([k])
        norm = v.H @ h @ v
        found.append((norm.re[0][0] < 0, v * norm.inverse_root()))
        if not (others := [j for j in range(len(gram.re)) if j != k]):
            return [v for _, v in sorted(found, key=lambda pair: pair[0])]
        rest = rest.columns(others) - v @ (v.H @ h @ rest.columns(others)) * norm.inverse()
