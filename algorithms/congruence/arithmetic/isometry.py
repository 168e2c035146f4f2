"""Whether two positive definite lattices are isometric, by an exhaustive search.

A reduced basis b₁, b₂, … of one is mapped vector by vector. The image of b_k has a known norm and
known products with the earlier images, so it is a point of a coset of their orthogonal complement.
That complement prunes the search twice. It must look like the complement of b₁, …, b_(k-1). And a
reflection in one of its vectors fixes the earlier images, so of the candidates that such
reflections exchange only the lexicographically last is tried.

A form that is not symmetric is searched in the same way. Its symmetric part gives the norms, and
its products count in both orders.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import islice, product
from typing import NamedTuple

from casbridge.algorithms.congruence.arithmetic.lattices import (
    content,
    dot,
    gram_of,
    image,
    reduced,
)
from casbridge.algorithms.congruence.arithmetic.short_vectors import points, short_vectors
from casbridge.algorithms.similarity.diagonal import diagonal_blocks
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.plain.integer_matrices import Table, identity, leading_column, transposed
from casbridge.backends.running.progress import stage
from casbridge.backends.values import Matrix

# More short vectors than this are not counted.
_MOST_VECTORS = 2500
# After so many steps for each dimension, an engine's own search takes over if there is one.
_PATIENCE = 8


class _Sublattice(NamedTuple):
    basis: Table
    gram: Table


class _OutOfPatience(Exception):
    pass


def isometry(backend: Backend, first: Table, second: Table) -> Mat | str:
    """A unimodular P with Pᵀ·first·P = second, or why there is none. The determinants agree."""
    Z, Q = backend.integers, backend.rationals
    U, V, shared = common_summand(backend, first, second)
    if shared < len(U):
        A, B = gram_of(Z, U[shared:], first), gram_of(Z, V[shared:], second)
        images = _images(backend, A, B)
        if isinstance(images, str):
            return images + (
                f", once a common summand of rank {shared} is cancelled" * (shared > 0)
            )
        U = U[:shared] + Z.multiply(images, U[shared:])
    return Q.matrix(V).solve(Q.matrix(U)).T


def symmetrized(gram: Table) -> Table:
    return [[x + y for x, y in zip(*rows)] for rows in zip(gram, zip(*gram))]


def _metric(gram: Table) -> Table:
    return gram if gram == transposed(gram) else symmetrized(gram)


def common_summand(backend: Backend, first: Table, second: Table) -> tuple[Table, Table, int]:
    """Reduced bases, and a rank r: their first r vectors span equal orthogonal summands.

    These cancel, since a definite lattice is a sum of indecomposable ones in only one way
    (Eichler). That spares the search all permutations of equal summands.
    """
    Z = backend.integers
    ours, theirs = _summands(backend, first), _summands(backend, second)
    U: Table = []
    V: Table = []
    for a, b in product(ours, theirs) if len(ours) + len(theirs) > 2 else ():
        if a in ours and b in theirs and len(a.gram) == len(b.gram):
            alike = Z.determinant(a.gram) == Z.determinant(b.gram)
            if alike and not isinstance(images := _images(backend, a.gram, b.gram), str):
                U, V = U + Z.multiply(images, a.basis), V + b.basis
                ours.remove(a)
                theirs.remove(b)

    def rest(parts: list[_Sublattice]) -> Table:
        vectors = [(row[k], v) for p in parts for k, (v, row) in enumerate(zip(*p))]
        return [v for _, v in (sorted(vectors) if len(parts) > 1 else vectors)]

    return U + rest(ours), V + rest(theirs), len(U)


def _summands(backend: Backend, gram: Table) -> list[_Sublattice]:
    """Those that a reduced basis shows."""
    basis, small = reduced(backend, metric := _metric(gram))
    small = small if metric is gram else gram_of(backend.integers, basis, gram)
    groups = (places for _, copies in diagonal_blocks(Matrix(small)) for places in copies)
    return [
        _Sublattice([basis[k] for k in places], [[small[j][k] for k in places] for j in places])
        for places in groups
    ]


def _images(backend: Backend, A: Table, B: Table) -> Table | str:
    """A basis in which the reduced form A is B, or why there is none."""
    if A == B:
        return identity(len(A))
    # Mapping the basis with the shorter vectors keeps the ellipsoids small.
    backwards = _norms(A) < _norms(B)
    source, target = (A, B) if backwards else (B, A)
    if (A == transposed(A)) != (B == transposed(B)):
        return "Only one of the forms is symmetric"
    if reason := _short_vectors_differ(backend, _metric(A), _metric(B), _bound(_metric(source))):
        return reason + (" for the forms plus their transposes" if A != transposed(A) else "")
    with stage(f"an isometry between two lattices of rank {len(A)}"):
        try:
            images = _Search(backend, source, target).run()
        except _OutOfPatience:
            images = backend.quadratic_forms.isometry(source, target)
    if images is None:
        return "An exhaustive search finds no isometry between the two lattices"
    return backend.integers.solve(images, identity(len(A)))[0] if backwards else images


def _norms(gram: Table) -> list[int]:
    return sorted(row[k] for k, row in enumerate(gram))


def _bound(gram: Table) -> int:
    """A norm that takes in the shortest basis vector, and the roots."""
    return max(_norms(gram)[0], 2 * content(gram))


def _short(gram: Table, bound: int) -> list[tuple[list[int], int]]:
    return list(islice(short_vectors(gram, bound), _MOST_VECTORS))


def _counts(vectors: list[tuple[list[int], int]]) -> Counter[int] | None:
    return Counter(norm for _, norm in vectors) if len(vectors) < _MOST_VECTORS else None


def _short_vectors_differ(backend: Backend, A: Table, B: Table, bound: int) -> str | None:
    Z, ours, theirs = backend.integers, _short(A, bound), _short(B, bound)
    a, b = _counts(ours), _counts(theirs)
    if a is None or b is None:
        return None
    if a != b:
        norm = min(norm for norm in a | b if a[norm] != b[norm])
        return f"The numbers of vectors of norm {norm} differ: {a[norm]} and {b[norm]}"
    c, d = (
        Z.determinant(gram_of(Z, Z.hermite([v for v, _ in vectors]), gram))
        for vectors, gram in ((ours, A), (theirs, B))
    )
    if c != d:
        return f"The vectors of norm at most {bound} span lattices of the determinants {c} and {d}"
    return None


class _Search:
    def __init__(self, backend: Backend, source: Table, target: Table) -> None:
        self.backend, self.Z, self.steps = backend, backend.integers, 0
        self.pairs = [(source, target)]
        if source != transposed(source):
            self.pairs.append((transposed(source), transposed(target)))
            source, target = symmetrized(source), symmetrized(target)
        self.source, self.target = source, target
        self.can_hand_over = len(self.pairs) == 1 and backend.quadratic_forms.has_isometry
        self.expected = cache(self._expected)

    def run(self) -> Table | None:
        """The images of the source's basis."""
        return next(self._extensions([]), None)

    def _extensions(self, images: Table) -> Iterator[Table]:
        Z, G, k = self.Z, self.target, len(images)
        if k == len(G):
            yield images
            return
        self.steps += 1
        if self.steps > _PATIENCE * len(G) and self.can_hand_over:
            raise _OutOfPatience
        # In the Hermite basis of the solutions (t, x), only the first can have t ≠ 0.
        equations = [[-a[k][j], *image(b, v)] for j, v in enumerate(images) for a, b in self.pairs]
        (t, *start), *rest = (Z.kernel(equations) or [[0]]) if k else identity(len(G) + 1)
        if t != 1:
            return
        complement = self._sublattice([row[1:] for row in rest], G)
        determinant, bound, counts = self.expected(k)
        if self._volume(complement.gram) != determinant:
            return
        vectors = _short(complement.gram, bound)
        if _counts(vectors) != counts:
            return
        walls = self._walls(complement.basis, vectors)
        coset = [*complement.basis, start]
        columns = [list(column) for column in zip(*coset)]
        for x, _ in points(gram_of(Z, coset, G), self.source[k][k], exactly=True):
            candidate = image(columns, [*x, 1])
            if all(dot(wall, candidate) >= 0 for wall in walls):
                yield from self._extensions([*images, candidate])

    def _expected(self, k: int) -> tuple[tuple[int, int], int, Counter[int] | None]:
        """What the complement of the first k vectors looks like in the source."""
        rows = [row for form, _ in self.pairs for row in form[:k]]
        basis = self.Z.kernel(rows) if k else identity(len(self.source))
        gram = self._sublattice(basis, self.source).gram
        bound = _bound(gram) if gram else 0
        return self._volume(gram), bound, _counts(_short(gram, bound))

    def _volume(self, gram: Table) -> tuple[int, int]:
        return len(gram), self.Z.determinant(gram) if gram else 1

    def _sublattice(self, basis: Table, gram: Table) -> _Sublattice:
        change, small = reduced(self.backend, gram_of(self.Z, basis, gram))
        return _Sublattice(self.Z.multiply(change, basis) if basis else [], small)

    def _walls(self, basis: Table, vectors: list[tuple[list[int], int]]) -> Table:
        """The products with each positive vector whose reflection keeps the whole lattice."""
        if not vectors:
            return []
        roots = self.Z.multiply([v for v, _ in vectors], basis)
        return [
            wall
            for root, wall, (_, norm) in zip(roots, self.Z.multiply(roots, self.target), vectors)
            if root[leading_column(root)] > 0
            and all(2 * x % norm == 0 for x in wall)
            and (
                len(self.pairs) == 1
                or image(self.pairs[0][1], root) == image(self.pairs[1][1], root)
            )
        ]
