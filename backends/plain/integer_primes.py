"""Primes and residues in plain Python."""

from __future__ import annotations

from collections import Counter
from functools import cache
from itertools import count
from math import gcd, isqrt
from random import Random


@cache
def small_primes() -> tuple[int, ...]:
    """Those below 1,000."""
    return tuple(n for n in range(2, 1000) if all(n % d for d in range(2, isqrt(n) + 1)))


def small_factors(n: int) -> tuple[dict[int, int], int]:
    """The small primes of n ≥ 1 with their exponents, and the cofactor."""
    found: dict[int, int] = {}
    for p in small_primes():
        if p > n:
            break
        while n % p == 0:
            found[p], n = found.get(p, 0) + 1, n // p
    return found, n


def part_coprime_to(n: int, other: int) -> int:
    """The largest divisor of n ≥ 1 that is coprime to the other number."""
    while (other := gcd(n, other)) > 1:
        n //= other
        other *= other
    return n


def divisors(factors: dict[int, int]) -> list[int]:
    """The positive divisors of the number with this factorization, ascending."""
    found = [1]
    for p, exponent in factors.items():
        found = [d * p**k for d in found for k in range(exponent + 1)]
    return sorted(found)


def jacobi(a: int, n: int) -> int:
    """The Jacobi symbol (a/n), for odd n > 0."""
    sign = 1
    while a := a % n:
        twos = (a & -a).bit_length() - 1
        a >>= twos
        if (twos % 2 == 1 and n % 8 in (3, 5)) != (a % 4 == n % 4 == 3):
            sign = -sign
        a, n = n, a
    return sign if n == 1 else 0


def factor(n: int) -> dict[int, int]:
    """Trial division, then Pollard's rho."""
    small, rest = small_factors(n)
    found, pending = Counter(small), [rest] if rest > 1 else []
    while pending:
        m = pending.pop()
        if is_strong_probable_prime(m):
            found[m] += 1
        else:
            divisor = _rho(m)
            pending += [divisor, m // divisor]
    return dict(sorted(found.items()))


def square_root_modulo(a: int, p: int) -> int:
    """Cipolla's method: (t + √w)^((p+1)/2), where w = t² - a is not a square."""
    t = next(t for t in count() if jacobi(t * t - a, p) < 0)
    w, x, y = t * t - a, 1, 0
    for bit in bin((p + 1) // 2)[2:]:
        x, y = (x * x + w * y * y) % p, 2 * x * y % p
        if bit == "1":
            x, y = (x * t + w * y) % p, (x + y * t) % p
    return x


def is_strong_probable_prime(n: int) -> bool:
    """For n without small factors; the first 13 primes as bases are a proof below 3·10^24."""
    twos = ((n - 1) & (1 - n)).bit_length() - 1
    random = Random(n)
    extra = [random.randrange(2, n - 1) for _ in range(40 if n > 3 * 10**24 else 0)]
    for base in [*small_primes()[:13], *extra]:
        x = pow(base, (n - 1) >> twos, n)
        if x != 1 and all(pow(x, 1 << k, n) != n - 1 for k in range(twos)):
            return False
    return True


def _rho(n: int) -> int:
    divisor, shift = isqrt(n), 0
    if divisor * divisor == n:
        return divisor
    while True:
        shift += 1
        slow = fast = 2
        divisor = 1
        while divisor == 1:
            slow = (slow * slow + shift) % n
            fast = (pow(fast * fast + shift, 2, n) + shift) % n
            divisor = gcd(slow - fast, n)
        if divisor < n:
            return divisor
