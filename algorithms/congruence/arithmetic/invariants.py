"""The invariants of a quadratic form over Q.

Rank, signature, discriminant and Hasse invariants decide congruence (Hasse and Minkowski; Serre,
"A Course in Arithmetic", chapter IV).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import gcd, isqrt, prod

from casbridge.algorithms.congruence.arithmetic.lattices import integral, without_radical
from casbridge.algorithms.congruence.arithmetic.padic import valuation
from casbridge.algorithms.congruence.diagonal import orthogonal_basis
from casbridge.algorithms.congruence.kinds import require_self_adjoint
from casbridge.algorithms.results import Checked, Details
from casbridge.backends.interface import Backend
from casbridge.backends.plain.digits import integer_text
from casbridge.backends.plain.integer_matrices import Table
from casbridge.backends.plain.integer_primes import jacobi, small_factors
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.progress import stage
from casbridge.backends.values import Matrix
from casbridge.backends.values.scalar import rational


@stored("QuadraticInvariants")
@dataclass(frozen=True, repr=False, kw_only=True)
class QuadraticInvariants(Checked):
    """What classifies the form Σ aᵢxᵢ² over Q; all aᵢ ≠ 0.

    ``signature`` counts the positive and the negative aᵢ, ``discriminant`` is the squarefree part
    of their product, and ``hasse`` lists the primes p at which the product of the Hilbert symbols
    (aᵢ, aⱼ)ₚ over i < j is -1. Two of these are equal exactly when matrices of one order are
    congruent over Q.

    >>> import casbridge
    >>> casbridge.quadratic_invariants("[3 0; 0 1/3]").hasse
    (2, 3)
    """

    rank: int
    signature: tuple[int, int]
    discriminant: int
    hasse: tuple[int, ...]

    def _headline(self) -> str:
        return f"quadratic form of rank {self.rank} over Q"

    def _details(self) -> Details:
        return {"rank": self.rank, **self._shown_details()}

    def _shown_details(self) -> Details:
        return {"signature": self.signature, "discriminant": self.discriminant, "hasse": self.hasse}

    def _invariant(self) -> object:
        return self.rank, self.signature, self.discriminant, self.hasse


class RationalForm:
    """A symmetric matrix over Q. The rows of ``basis`` end in a basis of its radical, and on the
    others it is the nonsingular integer matrix ``gram``."""

    def __init__(self, backend: Backend, matrix: Matrix) -> None:
        self._backend, self.matrix = backend, matrix
        scales, rows = integral(matrix)
        basis, self.gram = without_radical(backend.integers, rows)
        self.basis = [[x * scale for x, scale in zip(row, scales)] for row in basis]
        self.rank = len(self.gram)

    @cached_property
    def determinant(self) -> int:
        return self._backend.integers.determinant(self.gram) if self.gram else 1

    @cached_property
    def diagonal(self) -> list[int]:
        """Integers in the square classes of the entries of a diagonal form."""
        entries = map(rational, orthogonal_basis(self._backend.rationals.matrix(self.gram)).entries)
        return [x.numerator * x.denominator for x in entries]

    @property
    def signature(self) -> tuple[int, int]:
        positive = sum(x > 0 for x in self.diagonal)
        return positive, self.rank - positive

    @property
    def positive(self) -> Table:
        """Of a definite form, the positive one of ±gram."""
        return [[x if self.signature[0] else -x for x in row] for row in self.gram]

    def hasse(self, p: int) -> int:
        """The Hilbert symbol is bilinear, so each entry meets the product of those before it."""
        result, before = 1, (0, 1)
        for entry in self.diagonal:
            exponent, unit = _split(entry, p)
            result *= _hilbert(before, (exponent, unit), p)
            before = before[0] + exponent, before[1] * unit % (8 * p)
        return result


def quadratic_invariants(backend: Backend, matrix: Matrix) -> QuadraticInvariants:
    require_self_adjoint(backend.rationals.matrix(matrix), matrix, "A", star=False)
    form = RationalForm(backend, matrix)
    primes = sorted(critical_primes(backend, [form]))
    odd = prod(p for p in primes if _split(form.determinant, p)[0] % 2)
    return QuadraticInvariants(
        rank=form.rank,
        signature=form.signature,
        discriminant=odd if form.determinant > 0 else -odd,
        hasse=tuple(p for p in primes if form.hasse(p) < 0),
    )


def invariants_differ(backend: Backend, A: RationalForm, B: RationalForm) -> str | None:
    """Why two forms of one order are not congruent over Q, if so. Factoring comes last."""
    if A.rank != B.rank:
        return f"The ranks differ: {A.rank} and {B.rank}"
    if A.signature != B.signature:
        return f"The signatures differ: {A.signature} and {B.signature}"
    if not is_square(A.determinant * B.determinant):
        a, b = (_evident_squarefree_part(form.determinant) for form in (A, B))
        if a and b:
            return f"The discriminants differ: {a} and {b}"
        return "The discriminants differ: the ratio of the determinants is not a square"
    # By the product formula the invariants differ at an even number of primes: name an odd one.
    for p in critical_primes(backend, [A, B]):
        if p > 2 and A.hasse(p) != B.hasse(p):
            also = ", and at the prime 2 as well" if A.hasse(2) != B.hasse(2) else ""
            return (
                f"The Hasse invariants differ at the prime {p}: {A.hasse(p)} and {B.hasse(p)}{also}"
            )
    return None


def critical_primes(backend: Backend, forms: Iterable[RationalForm]) -> Iterator[int]:
    """2 and the primes of the determinants, the small ones first. At any other prime the forms
    are unimodular, and their Hasse invariant is 1."""
    parts = [small_factors(abs(form.determinant)) for form in forms]
    yield from sorted({2}.union(*(small for small, _ in parts)))
    for number in sorted(_coprime_base([rest for _, rest in parts])):
        with stage(f"the primes of a determinant of {len(integer_text(number))} digits"):
            primes = backend.integers.factor(number)
        yield from primes


def is_square(n: int) -> bool:
    return n >= 0 and isqrt(n) ** 2 == n


def _coprime_base(numbers: Sequence[int]) -> list[int]:
    """Pairwise coprime numbers with the same primes. det(PᵀAP) falls apart into det A and det P
    here, which are far easier to factor than their product."""
    base: list[int] = []
    pending = [n for n in numbers if n > 1]
    while pending:
        n = pending.pop()
        while is_square(n):
            n = isqrt(n)
        if (other := next((m for m in base if gcd(m, n) > 1), None)) is None:
            base.append(n)
        else:
            base.remove(other)
            common = gcd(n, other)
            pending += [m for m in (common, n // common, other // common) if m > 1]
    return base


def _evident_squarefree_part(n: int) -> int | None:
    small, rest = small_factors(abs(n))
    rest = 1 if is_square(rest) else rest
    if rest >= 10**9:  # a smaller one has at most two primes
        return None
    return (1 if n > 0 else -1) * rest * prod(p for p, exponent in small.items() if exponent % 2)


def _split(n: int, p: int) -> tuple[int, int]:
    """The exponent of p in n ≠ 0, and the cofactor modulo 8p."""
    exponent = valuation(n, p)
    return exponent, n // p**exponent % (8 * p)


def _hilbert(first: tuple[int, int], second: tuple[int, int], p: int) -> int:
    """(pᵃ·u, pᵇ·v)ₚ, for (a, u) and (b, v)."""
    (a, u), (b, v) = first, second
    if p == 2:
        odd = (u % 4 == v % 4 == 3) + a * (v % 8 in (3, 5)) + b * (u % 8 in (3, 5))
        return -1 if odd % 2 else 1
    return jacobi((-1) ** (a * b % 2) * u ** (b % 2) * v ** (a % 2), p)
