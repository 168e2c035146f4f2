"""Z in FLINT, which has no binary quadratic forms for Python and no class groups.

Its ``hnf`` aborts the process if one of the primes above 2⁵⁹ divides a certain minor, so the
generic Hermite form serves.
"""

from typing import Any

from flint import fmpz, fmpz_mat, nmod_mat

from casbridge.backends.flint.dense import pivot_columns
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import Table, Vectors, identity

# For a few rows with more columns than this, LLL is far quicker on the Gram matrix.
_WIDE = 400


class FlintIntegers(Integers):
    def multiply(self, a: Vectors, b: Vectors, modulus: int = 0) -> Table:
        rows = _table(_matrix(a) * _matrix(b))
        return [[x % modulus for x in row] for row in rows] if modulus else rows

    def echelon(self, rows: Vectors) -> tuple[Table, int]:
        reduced, scale, rank = _matrix(rows).rref()
        return _table(reduced)[:rank], int(scale) if rank else 1

    def determinant(self, rows: Vectors) -> int:
        return int(_matrix(rows).det())

    def solve(self, square: Vectors, right: Vectors) -> tuple[Table, int]:
        numerators, denominator = _matrix(square).solve(_matrix(right)).numer_denom()
        return _table(numerators), int(denominator)

    def hermite_modulo(self, rows: Vectors, modulus: int) -> Table:
        if modulus >> 63 or not fmpz(modulus).is_prime():
            return super().hermite_modulo(rows, modulus)
        reduced, rank = nmod_mat(_matrix(rows), modulus).rref()
        basis = identity(len(rows[0]), modulus)
        for column, row in zip(pivot_columns(reduced, rank), reduced.tolist()):
            basis[column] = list(map(int, row))
        return basis

    def lll(self, rows: Vectors) -> Table:
        basis = _matrix(rows)
        if len(rows[0]) <= max(_WIDE, 4 * len(rows)):
            return _table(basis.lll())
        _, change = (basis * basis.transpose()).lll(transform=True, rep="gram", gram="exact")
        return _table(change * basis)

    def factor(self, n: int) -> dict[int, int]:
        found: dict[int, int] = {}
        for p, exponent in sorted(fmpz(n).factor()):  # a prime may be listed twice
            found[int(p)] = found.get(int(p), 0) + int(exponent)
        return found

    def square_root_modulo(self, a: int, prime: int) -> int:
        return int(fmpz(a % prime).sqrtmod(prime))


def _matrix(rows: Vectors) -> Any:
    return fmpz_mat(list(rows))


def _table(matrix: Any) -> Table:
    return [list(map(int, row)) for row in matrix.tolist()]
