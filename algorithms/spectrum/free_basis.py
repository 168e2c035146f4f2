"""A free basis of the polynomial null space in two variables (Kublanovskaya's ΔW-2).

A basis over K(y)[x], cleared of denominators, spans the null space up to factors in y alone. Each
irreducible factor is then divided out, after column operations modulo it.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, cycle, zip_longest

from casbridge.algorithms.polynomial.bareiss import Echelon, common_divisor
from casbridge.algorithms.polynomial.checks import degree
from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.algorithms.polynomial.rank_factorization import RankFactorization
from casbridge.algorithms.spectrum.coefficient_form import coefficient_matrices, polynomial_from
from casbridge.algorithms.spectrum.minors import in_ring
from casbridge.backends.interface import Backend, Field, Poly
from casbridge.backends.values import Domain, Matrix, divide
from casbridge.backends.values.matrix import rows_of

Vector = list[Poly]  # place k·n + j holds the coefficient of x^k in entry j, a polynomial in y


def free_basis(backend: Backend, matrix: Matrix, variables: tuple[str, ...]) -> Matrix:
    ring, table = in_ring(backend, matrix, variables)
    n, echelon = matrix.shape[1], Echelon(table, ring.element(1))
    free = echelon.free_columns
    if not free:
        return Matrix([[]] * n)
    if len(free) == 1:
        cramer = echelon.null_vector(free[0])
        common = common_divisor(cramer)
        scale = divide(1, cramer[free[0]].leading)
        return Matrix([(f // common).scaled(scale).value()] for f in cramer)
    K = backend.native_field(Domain(ring.domain.numbers))
    independent = Matrix(rows_of(matrix)[i] for i in echelon.rows or [0])
    vectors = _popov_vectors(coefficient_matrices(K, independent, *variables), len(free))
    # The highest coefficient of one maximal minor is the product of the last entries.
    suspects = K.poly([1])
    for vector in vectors:
        suspects *= vector[-1]
    vectors = RankFactorization(_as_rows(K, vectors)).V.rows
    factors = sorted((f for f, _ in suspects.factor()), key=lambda f: (f.degree, str(f.value())))
    for factor in factors:
        vectors = _without_factor(vectors, factor, n)
    basis = _as_matrix(_reduced(K, vectors), n, variables, 0)
    for lead in cycle((1, 0)):  # lower the degrees in x and in y by turns, while that gains
        coefficients = coefficient_matrices(K, basis, variables[lead], variables[1 - lead])
        vectors = PolyMat(K, [row for C in coefficients for row in C.rows]).T.rows
        lower = _as_matrix(_reduced(K, vectors), n, variables, lead)
        if _size(lower) >= _size(basis):
            break
        basis = lower
    return basis


def saturation(backend: Backend, matrix: Matrix, variables: tuple[str, ...]) -> Matrix:
    """A free basis of the polynomial vectors in the span of the columns, which is not all."""
    return free_basis(backend, free_basis(backend, matrix.T, variables).T, variables)


def _as_matrix(vectors: list[Vector], n: int, variables: Sequence[str], lead: int) -> Matrix:
    return Matrix([polynomial_from(v[j::n], variables, lead) for v in vectors] for j in range(n))


def _size(basis: Matrix) -> int:
    return sum(max(map(degree, column)) for column in basis.T)


def _popov_vectors(coefficients: Sequence[PolyMat], nullity: int) -> list[Vector]:
    """The minimal basis over K(y)[x]: the first dependent column x^k·F_j for each j gives one."""
    K, (m, n) = coefficients[0].field, coefficients[0].shape
    zero = K.poly([])
    stacked = [[row[j] for C in coefficients for row in C.rows] for j in range(n)]
    ends: dict[int, Vector] = {}
    places: list[int] = []
    for power in count():
        places += [power * n + j for j in range(n) if j not in ends]
        columns = [
            [zero] * (p // n * m) + stacked[p % n] + [zero] * ((power - p // n) * m) for p in places
        ]
        echelon = PolyMat(K, columns).T.echelon()
        for free in echelon.free_columns:
            entries = dict(zip(places, echelon.null_vector(free)))
            common = common_divisor(list(entries.values()))
            vector = [entries.get(p, zero) // common for p in range(places[free] + 1)]
            ends[places[free] % n] = vector
        if len(ends) == nullity:
            break
        places = [places[column] for column in echelon.columns]
    return list(ends.values())


def _as_rows(field: Field, vectors: list[Vector]) -> PolyMat:
    return PolyMat(field, list(zip_longest(*vectors, fillvalue=field.poly([])))).T


def _reduced(field: Field, vectors: list[Vector]) -> list[Vector]:
    """The basis of least degree in y with the same span over K[y]: cancel the highest coefficients
    for as long as they are dependent."""
    rows = _as_rows(field, vectors).rows
    while True:
        rows.sort(key=lambda row: max(f.degree for f in row))
        degrees = [max(f.degree for f in row) for row in rows]
        highest = [
            [f.leading if f.degree == d else 0 for f in row] for row, d in zip(rows, degrees)
        ]
        relations, dependent = field.matrix(highest).T.echelon_kernel()
        if not dependent:
            return rows
        multipliers = [
            [field.poly([0] * (degrees[k] - d) + [c]) for c, d in zip(relation, degrees)]
            for k, relation in zip(dependent, relations.T.tolist())
        ]
        for k, row in zip(dependent, (PolyMat(field, multipliers) @ PolyMat(field, rows)).rows):
            lead = max(row, key=lambda f: f.degree).leading
            rows[k] = [f.scaled(divide(1, lead)) for f in row]


def _without_factor(vectors: list[Vector], factor: Poly, n: int) -> list[Vector]:
    """Cancel highest terms modulo the factor until they lie in different entries, which proves the
    vectors independent there. One that vanishes on the way is divided by the factor."""
    zero = factor.field.poly([])
    by_entry: dict[int, tuple[int, Vector]] = {}
    for vector in vectors:
        while True:
            top = next((p for p in reversed(range(len(vector))) if vector[p] % factor), None)
            if top is None:
                vector = [f // factor for f in vector]
            elif top % n not in by_entry:
                by_entry[top % n] = top, vector
                break
            else:
                low, other = by_entry[top % n]
                if low > top:
                    by_entry[top % n] = top, vector
                    (low, other), (top, vector) = (top, vector), (low, other)
                multiplier = vector[top] * other[low].inverse_mod(factor) % factor
                shifted = [zero] * (top - low) + other
                vector = [
                    f - multiplier * g for f, g in zip_longest(vector, shifted, fillvalue=zero)
                ]
    return [vector for _, vector in by_entry.values()]
