"""The principal directions of the pressures: orthogonal, spacelike eigenvectors."""

from __future__ import annotations

from itertools import chain, combinations

from casbridge.algorithms.spacetime import tables
from casbridge.algorithms.spacetime.observer import formula_of
from casbridge.algorithms.spacetime.stresses import Eigenvalues, Root
from casbridge.backends.generic.elementary.deferred import Deferred
from casbridge.backends.generic.elementary.zeros import OpenQuestion
from casbridge.backends.plain.integer_matrices import transposed
from casbridge.backends.values.expression import Expression, add, multiply, raise_to, subtract

Vector = list[Deferred]


def pressure_directions(found: Eigenvalues) -> list[list[Expression]] | None:
    """In the order of the pressures. They lie along coordinates as far as possible."""
    eigenvalues = found.stresses().eigenvalues
    if not found.has_rest_frame:
        return None
    vectors = [list(map(formula_of, v)) for root in found.roots for v in _spacelike(found, root)]
    return vectors + [_of_a_simple_root(found, x) for x in eigenvalues[len(vectors) + 1 :]]


def _spacelike(found: Eigenvalues, root: Root) -> list[Vector]:
    """By Gram and Schmidt, from the projections of the axes. A timelike vector is left out."""
    observer, g = found.observer, found.observer.patch.g
    columns = transposed(found.projector(root)[0])
    axes = sorted(range(len(g)), key=lambda a: (a == observer.time) != (root is found.roots[0]))
    left, basis = {a: columns[a] for a in axes}, []

    def dot(u: Vector, v: Vector) -> Deferred:
        return tables.dot(u, [tables.dot(row, v) for row in g])

    for _ in range(root[1]):
        pairs = combinations(left.items(), 2)  # for when all that are left are null
        sums = ((a, [x + y for x, y in zip(u, v)]) for (a, u), (_, v) in pairs)
        a, v = next((a, v) for a, v in chain(left.items(), sums) if observer.sign(dot(v, v)))
        scale = next(x for x in (v[a], *v) if observer.sign(x)).inverse()
        v = [Deferred.total([x * scale]) for x in v]
        basis += [(a, v)] if observer.sign(dot(v, v)) == observer.signature else []
        shares = {b: dot(u, v) * dot(v, v).inverse() for b, u in left.items()}
        left = {b: [x - shares[b] * y for x, y in zip(u, v)] for b, u in left.items()}
    return [v for _, v in sorted(basis, key=lambda pair: pair[0])]


def _of_a_simple_root(found: Eigenvalues, eigenvalue: Expression) -> list[Expression]:
    """(p(S) - p(y))/(S - y)·w, for the root y of p and a vector w that generates p's space."""
    S, p, number = found.S, found.others, found.observer.probe.number
    y, n = subtract(eigenvalue, formula_of(found.shift)), len(S)
    for base in range(n * n):
        w = [number(base**a) for a in range(n)]
        for x, multiplicity in found.roots:
            for _ in range(multiplicity):
                w = [tables.dot(row, w) for row in tables.shifted(S, -x.re)]
        steps = [w]
        for c in p[1:-1]:
            steps.append([tables.dot(row, steps[-1]) + c * x for row, x in zip(S, w)])
        if tables.determinant(tables.product(steps, transposed(steps))).shows:
            terms = (
                [(formula_of(v[a]), k) for k, v in enumerate(steps[::-1]) if v[a]] for a in range(n)
            )
            return [add(*(multiply(x, raise_to(y, k)) if k else x for x, k in t)) for t in terms]
    raise OpenQuestion("found no formula for an eigenvector")
