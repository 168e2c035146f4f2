"""The characteristic polynomial of a rational matrix, at a cost that follows the answer.

FLINT clears the denominator d, and so works up to dⁿ. For a matrix like B⁻¹A the answer is about
as long as d itself, and far fewer primes give it.
"""

from __future__ import annotations

from random import Random
from typing import Any

from flint import ctx, fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from casbridge.backends.flint.reconstruction import reconstructed
from casbridge.backends.plain.cores import cores_for_a_job

_LEAST_ORDER = 16
_LEAST_BITS = 64  # in the denominator
_SHARE = 4  # it gives up after a quarter of the primes that FLINT needs
_THREADED_ORDER, _MOST_THREADS = 100, 8


def native_charpoly(matrix: Any) -> Any:
    """FLINT shares its primes out among threads. They end with the call: a fork would lose them."""
    if matrix.nrows() < _THREADED_ORDER or ctx.threads != 1 or (cores := cores_for_a_job()) == 1:
        return matrix.charpoly()
    try:
        ctx.threads = min(cores, _MOST_THREADS)
        return matrix.charpoly()
    finally:
        ctx.threads = 1


def short_charpoly(matrix: Any) -> Any | None:
    """None where it would gain little, or the matrix has no cyclic vector."""
    if (n := matrix.nrows()) < _LEAST_ORDER:
        return None
    N, d = matrix.numer_denom()
    if d.bit_length() < _LEAST_BITS:
        return None
    random = Random(0)
    v = fmpz_mat(n, 1, [random.randrange(2**16) for _ in range(n)])
    residues, modulus, due = fmpz_poly(), fmpz(1), d.bit_length()
    for p in range(2**62 - 1, 0, -2):
        if not (fmpz(p).is_prime() and d % p):
            continue
        image = nmod_mat(N, p) * pow(int(d % p), -1, p)
        if modulus == 1 and not _is_cyclic(image, nmod_mat(v, p)):
            break
        digit = (image.charpoly() - nmod_poly(residues, p)) * pow(int(modulus % p), -1, p)
        residues += fmpz_poly(list(map(int, digit.coeffs()))) * modulus
        modulus *= p
        if (bits := modulus.bit_length()) >= due:
            # The only monic polynomial of degree n that annuls a cyclic vector is the right one.
            if (found := reconstructed(residues, modulus)) and _annuls(found[0], N, d, v):
                return fmpq_poly(found[0], found[0][n])
            if _SHARE * bits > n * d.bit_length():
                break
            due = bits + bits // 6
    return None


def _is_cyclic(A: Any, v: Any) -> bool:
    vectors = [v]
    while len(vectors) < A.nrows():
        vectors.append(A * vectors[-1])
    return bool(nmod_mat([list(map(int, w.entries())) for w in vectors], A.modulus()).det())


def _annuls(f: Any, N: Any, d: Any, v: Any) -> bool:
    """Whether f(N/d)·v = 0. In Horner's rule the vectors stay as short as the minors of N/d."""
    w, scale = v * 0, fmpz(1)
    for c in reversed(f.coeffs()):
        w, scale = (fmpq_mat(N * w + v * (c * d * scale)) / (d * scale)).numer_denom()
    return bool(w.is_zero())
