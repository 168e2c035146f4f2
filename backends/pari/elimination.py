"""Echelon forms and linear systems, all from ``matker``.

On rational entries PARI works modulo the primes above 2⁶³. Where those divide a minor, its inverse
calls a regular matrix singular, and ``matsolve``, ``matrank`` and ``matindexrank`` can crash.
``matker`` stays right if the matrix is less than twice as wide as high; a wider one goes through
the inverse, and gets zero vectors.
"""

from typing import Any

from casbridge.backends.interface import SingularMatrix
from casbridge.backends.pari.library import pari


def kernel(matrix: Any) -> Any:
    """A basis of the null space, which is not always in echelon form."""
    rows, columns = matrix.nrows(), matrix.ncols()
    if (missing := columns // 2 + 1 - rows) > 0:
        matrix = pari.matconcat(pari.Col([matrix, pari.matrix(missing, columns)]))
    return pari.matker(matrix)


def echelon_kernel(matrix: Any) -> dict[int, Any]:
    """For each free column, ascending, the null vector that is 1 there and 0 at the others."""
    basis: dict[int, Any] = {}
    for vector in kernel(matrix):
        last = len(vector) - 1
        while not vector[last] or last in basis:
            if vector[last]:
                vector -= basis[last] * vector[last]
            last -= 1
        basis[last] = vector / vector[last]
    free = sorted(basis)
    for k, j in enumerate(free):
        for i in free[:k]:
            if entry := basis[j][i]:
                basis[j] -= basis[i] * entry
    return {j: basis[j] for j in free}


def solve(square: Any, right: Any) -> Any:
    """X with square·X = right, for a matrix or a column on the right."""
    n = square.ncols()
    basis = echelon_kernel(pari.concat(square, right))
    if min(basis) < n:
        raise SingularMatrix
    first = list(range(1, n + 1))
    columns = [-pari.vecextract(vector, first) for vector in basis.values()]
    return columns[0] if right.type() == "t_COL" else pari.matconcat(columns)


def inverse(square: Any) -> Any:
    return solve(square, pari.matid(square.ncols()))


def may_crash_matsolve(square: Any) -> bool:
    """Whether a working prime divides the nonzero determinant of an integer matrix. There are
    enough primes for four times Hadamard's bound: rational reconstruction needs twice the bits,
    and PARI doubles their number at each step."""
    determinant, prime = pari.matdet(square), pari(2**63)
    bits = sum(int(pari.norml2(column)).bit_length() for column in square) // 2
    for _ in range(16 + 4 * bits // 63 if determinant else 0):
        prime = pari.nextprime(prime + 1)
        if not determinant % prime:
            return True
    return False
