"""Eigenvalues with their multiplicities, and a basis of each eigenspace."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from casbridge.algorithms.functions import exact
from casbridge.algorithms.layout import Factored
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.results import Checked, Details, Question, without_pi
from casbridge.algorithms.similarity.blocks import Primary, restore
from casbridge.algorithms.similarity.chains import chains, clearing_scale, scaled
from casbridge.algorithms.similarity.diagonal import Entry, assembled
from casbridge.algorithms.similarity.eigenvalues import at_root
from casbridge.algorithms.similarity.generators import generators_by_kernels, single_generators
from casbridge.algorithms.similarity.jordan_basis import Chain, JordanBasis
from casbridge.algorithms.similarity.real_parts import is_upper
from casbridge.algorithms.similarity.segre import generic_structure
from casbridge.algorithms.similarity.summands import DirectSum
from casbridge.backends.errors import InputError, Unsupported
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.choice import run
from casbridge.backends.values import (
    AlgebraicFunction,
    Domain,
    Element,
    Matrix,
    Scalar,
    divide,
    simplest,
)
from casbridge.backends.values.algebraic import field_of, sign
from casbridge.backends.values.algebraic_function import formal_root_of, in_its_root
from casbridge.backends.values.display import shown
from casbridge.backends.values.functions import Atom
from casbridge.backends.values.scalar import is_number
from casbridge.backends.values.signs import is_real_variable
from casbridge.backends.values.substitution import conjugate, radical
from casbridge.backends.values.towers import unordered_roots

Vector = list[Scalar]


@stored("Eigensystem")
@dataclass(frozen=True, repr=False, kw_only=True)
class Eigensystem(Checked):
    """``values`` holds the (λ, algebraic multiplicity) pairs, and ``vectors`` for each of them a
    matrix V with A·V = λ·V, whose columns are a basis of the eigenspace.

    The vectors are computed when first read. ``generic_in`` names the symbols of the input: the
    answer may change at special values of them.

    >>> import casbridge
    >>> found = casbridge.eigensystem("[2 1; 0 2]")
    >>> found.values, found.vectors[0].tolist(), found.is_diagonalizable
    (((2, 2),), [[1], [0]], False)
    """

    values: tuple[tuple[Element, int], ...]
    vectors: Lazy[tuple[Matrix, ...]] = Lazy()
    is_diagonalizable: bool
    generic_in: tuple[str, ...] = ()
    _dimensions: tuple[int, ...] = field(compare=False)
    _projecting: Later[tuple[Matrix, ...]] | None = field(default=None, compare=False)

    @cached_property
    def projectors(self) -> tuple[Matrix, ...]:
        """For each eigenvalue, the projector onto its generalized eigenspace along the others.
        They add up to I, and a diagonalizable A is the sum of λ times its projector."""
        values = [x for x, _ in self.values]
        if self._projecting is None and self._question:  # it was stored by an earlier release
            return run("auto", exact.projectors, self._question.inputs[0], values)
        assert self._projecting is not None
        return self._projecting.compute(values)

    def _headline(self) -> str:
        count = len(self.values)
        kind = "diagonalizable" if self.is_diagonalizable else "not diagonalizable"
        return f"{count} eigenvalue{'s' * (count > 1)}, {kind}"

    def _details(self) -> Details:
        return {
            "values": [{"eigenvalue": x, "multiplicity": k} for x, k in self.values],
            "vectors": self.vectors,
            "is_diagonalizable": self.is_diagonalizable,
            **generic_structure(self.generic_in, self._question),
        }

    def _shown_details(self) -> Details:
        spaces = [
            {"eigenvalue": Factored(x), "multiplicity": k, "vectors": _columns(V)}
            for (x, k), V in zip(self.values, self.vectors)
        ]
        return {"eigenspaces": spaces, **generic_structure(self.generic_in, self._question)}

    def _invariant(self) -> object:
        return self.values, self._dimensions


def _columns(V: Matrix) -> object:
    columns = [tuple(map(Factored, column)) for column in V.T]
    return columns if len(columns) > 1 else columns[0]


def eigensystem(backend: Backend, matrix: Matrix, orthonormal: bool) -> Eigensystem:
    whole = DirectSum(backend, matrix)
    if orthonormal and any(s.matrix @ s.matrix.H != s.matrix.H @ s.matrix for s in whole.summands):
        raise InputError(
            "A is not normal (A·A* differs from A*·A), so it has no orthonormal basis of "
            "eigenvectors; leave out orthonormal=True"
        )
    basis = JordanBasis.of(whole)
    for root, j, *_ in basis.chains if orthonormal else ():
        if isinstance(root, AlgebraicFunction) and (B := whole.summands[j].matrix) != B.H:
            raise Unsupported(
                f"the conjugate of the eigenvalue {shown(root)} depends on the symbols, so its "
                "vectors cannot be normalized; give the symbols values with .subs"
            )
    spaces = basis.by_eigenvalue()
    return Eigensystem(
        values=tuple((space[0].root, sum(chain.size for chain in space)) for space in spaces),
        vectors=Later(backend, _vectors, basis, orthonormal),
        is_diagonalizable=all(chain.size == 1 for chain in basis.chains),
        generic_in=without_pi(whole.symbols),
        _dimensions=tuple(map(len, spaces)),
        _projecting=Later(backend, exact.projectors, matrix),
        _question=Question("eigensystem", (matrix,), {"orthonormal": orthonormal}),
    )


@stored("eigenvectors")
def _vectors(backend: Backend, basis: JordanBasis, orthonormal: bool) -> tuple[Matrix, ...]:
    tables = []
    for matrix, domain, primaries in basis.summands:
        A = backend.field(domain).matrix(matrix)
        tables.append(_eigenvectors(A, restore(A.field, primaries)))

    def eigenspace(space: Sequence[Chain]) -> Matrix:
        columns: list[list[Entry]] = []
        for root, j, k, start, _, places, _ in space:
            if not start:  # the first chain of this diagonal block at this eigenvalue
                vectors = [_written(basis.summands[j][1], v, root) for v in tables[j][k]]
                vectors = _orthonormal(vectors) if orthonormal else vectors
                columns += [[(i, 0, x) for i, x in zip(places, v)] for v in vectors]
        entries = ((i, j, x) for j, column in enumerate(columns) for i, _, x in column)
        return assembled(basis.order, entries, len(columns))

    return tuple(map(eigenspace, basis.by_eigenvalue()))


def _eigenvectors(A: Mat, structure: Sequence[Primary]) -> list[list[list[Vector]]]:
    """For each factor p, a basis of the eigenspace at its root. On the kernel of p(A), every
    block has size 1."""
    simple, found = single_generators(A, structure), []
    for k, (factor, sizes) in enumerate(structure):
        flat = Primary(factor, (1,) * len(sizes))
        generators = [simple[k]] if k in simple else generators_by_kernels(A, flat)
        found.append([v.tolist() for v in chains(A, flat, generators)])
    return found


def _written(domain: Domain, table: list[Vector], root: Element) -> Vector:
    """A rational vector starts with a positive entry; another has its last rational one so."""
    scale = clearing_scale(domain, [table], root)
    vector = [simplest(scaled(at_root(entry, root), scale)) for entry in table]
    rational = [x for x in vector if x and not isinstance(x, Element)]
    if not rational:
        return vector
    chosen = rational[0] if len(rational) == sum(map(bool, vector)) else rational[-1]
    return vector if is_upper(chosen) else [-x for x in vector]


def _orthonormal(vectors: Sequence[Vector]) -> list[Vector]:
    """Gram and Schmidt's process, which takes one square root for each vector, at the end."""
    done: list[tuple[Vector, Scalar]] = []
    for v in vectors:
        for u, square in done:
            c = simplest(divide(_inner(u, v), square))
            v = [simplest(y - c * x) for x, y in zip(u, v)]
        done.append((v, _inner(v, v)))
    scales = [_positive_root(divide(1, square)) for _, square in done]
    return [[x * scale if x else 0 for x in v] for (v, _), scale in zip(done, scales)]


def _positive_root(x: Scalar) -> Scalar:
    """Kept on top of a field of high degree, so that products of entries fall back into that."""
    if not is_number(x) or field_of(x).degree <= 2:
        return radical(x, 2)
    return next(root for root in unordered_roots([-x, 0, 1]) if sign(root) > 0)


def _inner(u: Vector, v: Vector) -> Scalar:
    return simplest(sum(conjugated(x) * y for x, y in zip(u, v) if x and y))


def conjugated(x: Scalar) -> Scalar:
    """Of an entry of an eigenvector. A numbered root in it is real, as A is Hermitian, and so is
    the root of its squared length."""
    if isinstance(x, AlgebraicFunction):
        return formal_root_of(x).element([conjugated(c) for c in in_its_root(x)])
    return conjugate(x, _is_known_real)


def _is_known_real(name: str) -> bool:
    if isinstance(name, Atom) and name.kind == "radical":
        return bool(conjugated(name.arguments[0]) == name.arguments[0])
    return getattr(name, "kind", "") == "root" or is_real_variable(name)
