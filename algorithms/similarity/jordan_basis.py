"""The Jordan chains of a matrix in their order, as values: the source of a transform and of its
inverse, which are written down when first read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.similarity.blocks import StoredPrimary, restore, store
from casbridge.algorithms.similarity.chains import chains, clearing_scale, dual_vectors, scaled
from casbridge.algorithms.similarity.diagonal import Entry, Places, assembled, block_diagonal
from casbridge.algorithms.similarity.eigenvalues import at_root
from casbridge.algorithms.similarity.generators import generators
from casbridge.algorithms.similarity.real_parts import Parts, at_complex_root, parts, powers_of
from casbridge.algorithms.similarity.summands import DirectSum
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Domain, Element, Matrix, Scalar, divide

# For each summand and each factor, its vectors: a row of coefficients for each entry.
Vectors = list[list[list[list[list[Scalar]]]]]


@stored("JordanChain")
class Chain(NamedTuple):
    """One Jordan block: ``size`` of a factor's vectors from ``start`` on, at ``root``, in the
    rows ``places``. With the ``parts`` of the root, it stands for the conjugate block too."""

    root: Element
    summand: int
    primary: int
    start: int
    size: int
    places: Places
    parts: Parts | None = None

    def block(self) -> Matrix:
        cell: list[list[Scalar]] = [[self.root]]
        if self.parts:
            a, b = self.parts
            cell = [[a, b], [-b, a]]
        step, order = len(cell), len(cell) * self.size
        entries: list[Entry] = [(k - step, k, 1) for k in range(step, order)]
        for k in range(0, order, step):
            entries += [(k + i, k + j, x) for i, row in enumerate(cell) for j, x in enumerate(row)]
        return assembled(order, entries)


@stored("JordanBasis")
@dataclass
class JordanBasis:
    summands: list[tuple[Matrix, Domain, list[StoredPrimary]]]
    chains: list[Chain]
    # Kept, so that the inverse fits the transform even if another engine computes it.
    vectors: Lazy[Vectors] = Lazy()

    @staticmethod
    def of(whole: DirectSum) -> JordanBasis:
        ordered = []
        for shares in whole.eigenvalues():
            found = []
            for root, j, k in shares:
                summand, start = whole.summands[j], 0
                for size in summand.structure[k].sizes:
                    found += [Chain(root, j, k, start, size, places) for places in summand.copies]
                    start += size
            ordered += sorted(found, key=lambda chain: -chain.size)
        summands = [(s.matrix, s.field.domain, store(s.structure)) for s in whole.summands]
        return JordanBasis(summands, ordered, Later(whole.backend, _vectors, summands))

    def by_eigenvalue(self) -> list[list[Chain]]:
        return [list(equal) for _, equal in groupby(self.chains, key=lambda chain: chain.root)]

    def form(self) -> Matrix:
        return block_diagonal(chain.block() for chain in self.chains)

    def transform_entries(self, duals: Vectors | None = None) -> Iterator[Entry]:
        """The entries of the transform or, given the dual vectors, of its inverse transposed.

        If w is dual to v, then 2·Re w and -2·Im w are dual to Re v and Im v.
        """
        column, (re_scale, im_scale) = 0, (2, -2) if duals else (1, 1)
        for root, j, k, start, size, places, own in self.chains:
            tables = self.vectors[j][k][start : start + size]
            scale = clearing_scale(self.summands[j][1], tables, root)
            if duals:
                tables, scale = duals[j][k][start : start + size], divide(1, scale)
            powers = powers_of(root, own, len(tables[0][0])) if own else []
            for table in tables:
                for i, entry in zip(places, table):
                    if not own:
                        yield i, column, scaled(at_root(entry, root), scale)
                        continue
                    if scale == 1:
                        re, im = at_complex_root(entry, powers)
                    else:
                        re, im = parts(scaled(at_root(entry, root), scale))
                    yield i, column, scaled(re, re_scale)
                    yield i, column + 1, scaled(im, im_scale)
                column += 2 if own else 1

    @property
    def order(self) -> int:
        return sum(chain.size * (2 if chain.parts else 1) for chain in self.chains)


@stored("jordan_columns")
def transform(_backend: Backend, basis: JordanBasis) -> Matrix:
    return assembled(basis.order, basis.transform_entries())


@stored("jordan_rows")
def inverse(backend: Backend, basis: JordanBasis, _transform: object = None) -> Matrix:
    duals = []
    for (_, domain, structure), vectors in zip(basis.summands, basis.vectors):
        field = backend.field(domain)
        factors = [factor for factor, _ in restore(field, structure)]
        found = dual_vectors(factors, [list(map(field.matrix, group)) for group in vectors])
        duals.append([[row.tolist() for row in group] for group in found])
    return assembled(basis.order, ((j, i, x) for i, j, x in basis.transform_entries(duals)))


@stored("jordan_vectors")
def _vectors(
    backend: Backend, summands: Sequence[tuple[Matrix, Domain, list[StoredPrimary]]]
) -> Vectors:
    found = []
    for matrix, domain, primaries in summands:
        A = backend.field(domain).matrix(matrix)
        structure = restore(A.field, primaries)
        pairs = zip(structure, generators(A, structure))
        found.append([[v.tolist() for v in chains(A, *pair)] for pair in pairs])
    return found
