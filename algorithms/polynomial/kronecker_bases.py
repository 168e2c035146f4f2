"""The bases in which a pencil A - xB takes Kronecker's form.

Call v' a successor of v if A·v = B·v'. The columns of each block are a chain of successors: a
right block runs from the kernel of B to that of A, an infinite block from the kernel of B to a
vector without a successor, a left block from any other vector to such a one, and a finite block
closes on itself.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from casbridge.algorithms.polynomial.krylov import Krylov
from casbridge.algorithms.polynomial.staircase import Deflation, deflate
from casbridge.algorithms.similarity.frobenius import companion, frobenius_form
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.running.progress import stage
from casbridge.backends.values import Matrix, Scalar


class Bases(NamedTuple):
    """Invertible, with A·columns = rows·form[0] and B·columns = rows·form[1]."""

    rows: Mat
    columns: Mat


def kronecker_form(
    right: Sequence[int],
    left: Sequence[int],
    factors: Sequence[Sequence[Scalar]],
    infinite: Sequence[int],
) -> tuple[Matrix, Matrix]:
    """The direct sum of ([0 I], [I 0]) for each right index, their transposes for each left one,
    (companion, I) for each invariant factor, and (I, nilpotent) for each infinite size."""

    def ones(rows: int, columns: int, offset: int = 0) -> Matrix:
        return Matrix(
            ([int(j == i + offset) for j in range(columns)] for i in range(rows)), columns
        )

    blocks = [
        *((ones(k, k + 1, 1), ones(k, k + 1)) for k in right),
        *((ones(k + 1, k, -1), ones(k + 1, k)) for k in left),
        *((companion(f), Matrix.identity(len(f) - 1)) for f in factors),
        *((ones(k, k), ones(k, k, 1)) for k in infinite),
    ]
    return Matrix.direct_sum(A for A, _ in blocks), Matrix.direct_sum(B for _, B in blocks)


def kronecker_bases(backend: Backend, A: Mat, B: Mat, *, cyclic: bool = True) -> Bases:
    """Unless ``cyclic``, the finite part is split off but not reduced."""
    field, (m, n) = A.field, A.shape
    with stage("the transforms to Kronecker's form"):
        endless = deflate(A, B)
        left, infinite = _ending_chains(A, B, endless.spaces)
        successor = _successors(endless.A, endless.B)
        right = right_chains(endless)
        finite = endless.basis @ _finite_part(backend, successor, right, cyclic)
        right = [endless.basis @ chain for chain in right]
        before = [B @ _without_last(chain) for chain in right]
        after = [field.hstack([B @ chain, A @ _last(chain)]) for chain in left]
        after += [B @ finite, *(A @ chain for chain in infinite)]
        unreached = completion(field.hstack([A, B]))
        rows = field.hstack([*before, unreached, *after])
        columns = field.hstack([*right, *left, finite, *infinite])
    if (rows.shape, columns.shape) != ((m, m), (n, n)):
        raise ArithmeticError("the chains of the pencil are no basis")
    return Bases(rows, columns)


def equivalence(backend: Backend, first: Sequence[Mat], second: Sequence[Mat]) -> tuple[Mat, Mat]:
    """(P, Q) with P·first[k]·Q = second[k], for two pencils known to be strictly equivalent."""
    source, target = (kronecker_bases(backend, *pencil) for pencil in (first, second))
    return (
        source.rows.T.solve(target.rows.T).T,
        target.columns.T.solve(source.columns.T).T,
    )


def right_chains(endless: Deflation) -> list[Mat]:
    """For each right index, ascending, the coefficients of a null vector of that degree, as
    columns from the constant one up, in the coordinates of the deflated pencil."""
    field = endless.A.field
    if endless.B.shape[0] == endless.B.shape[1]:
        return []
    sequences = Krylov(_successors(endless.A, endless.B), endless.B.echelon_kernel()[0])
    numerator = sequences.numerator()
    return [
        field.hstack([X.select(None, [j]) for X in numerator[:length]])
        for length, j in sorted((length, j) for j, length in enumerate(sequences.indices))
    ]


def complement(known: Mat, candidates: Mat) -> Mat:
    """The candidate columns that are independent of the known ones and of each other."""
    width = known.shape[1]
    pivots = known.field.hstack([known, candidates]).pivots()
    return candidates.select(None, [j - width for j in pivots if j >= width])


def completion(columns: Mat) -> Mat:
    """Unit vectors that span a complement of the columns."""
    n = columns.shape[0]
    return columns.field.identity(n).select(None, sorted({*range(n)} - {*columns.T.pivots()}))


def _ending_chains(A: Mat, B: Mat, spaces: Sequence[Mat]) -> tuple[list[Mat], list[Mat]]:
    """The columns of the left blocks, ascending, and of the infinite blocks, descending.

    ``spaces[k]`` holds the vectors that have k successors in a row. As with the Jordan chains of a
    nilpotent matrix, the longest chains start first, and each layer is filled up with new heads.
    """
    field, n = A.field, A.shape[1]
    layers: list[Mat] = []
    heads: list[tuple[int, bool]] = []  # the layer in which each chain starts; is it infinite?
    layer = field.zeros(n, 0)
    for deeper, space in zip(spaces[:0:-1], spaces[-2::-1]):
        image = B @ space
        layer = space @ _successors(A @ layer, image)
        for candidates, is_infinite in ((space @ image.kernel(), True), (space, False)):
            new = complement(field.hstack([deeper, layer]), candidates).primitive_columns()
            layer = field.hstack([layer, new])
            heads += [(len(layers), is_infinite)] * new.shape[1]
        layers.append(layer)
    left: list[Mat] = []
    infinite: list[Mat] = []
    for j, (start, is_infinite) in enumerate(heads):
        chain = field.hstack([layer.select(None, [j]) for layer in layers[start:]])
        (infinite if is_infinite else left).append(chain)
    return left[::-1], infinite


def _finite_part(backend: Backend, successor: Mat, right: Sequence[Mat], cyclic: bool) -> Mat:
    """Columns, beside the right chains, on which the successor is the Frobenius form modulo ker B.

    Any complement has successors that reach into the chains. Adding chain vectors to it moves that
    part one place along each chain, until it lies in the last vector, which B annihilates.
    """
    field, n = successor.field, successor.shape[0]
    chains = field.hstack([field.zeros(n, 0), *right])
    if (width := chains.shape[1]) == n:
        return field.zeros(n, 0)
    rest = completion(chains)
    coordinates = field.hstack([chains, rest]).solve(successor @ rest)
    reach, operator = coordinates.select(range(width)), coordinates.select(range(width, n))
    places = [k for chain in right for k in range(chain.shape[1])]
    along = field.matrix(
        [[int(k and j == i - 1) for j in range(width)] for i, k in enumerate(places)]
    )
    correction = field.zeros(*reach.shape)
    for _ in range(max(places, default=0)):
        correction = along @ (correction @ operator - reach)
    basis = rest + chains @ correction
    if not cyclic:
        return basis
    return basis @ field.matrix(frobenius_form(backend, operator.value()).transform)


def _successors(images: Mat, B: Mat) -> Mat:
    found = B.solve_any(images)
    if found is None:
        raise ArithmeticError("a vector of the deflated pencil has no successor")
    return found


def _last(chain: Mat) -> Mat:
    return chain.select(None, [chain.shape[1] - 1])


def _without_last(chain: Mat) -> Mat:
    return chain.select(None, range(chain.shape[1] - 1))
