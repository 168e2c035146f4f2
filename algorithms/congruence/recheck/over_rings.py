"""The second methods over Q and Z.

At a prime, forms are compared by their p-signatures and not by Hilbert symbols (Conway and Sloane,
"Sphere Packings, Lattices and Groups", chapter 15).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count, islice
from math import gcd, isqrt, prod

from casbridge.algorithms.congruence.arithmetic.binary import similarities
from casbridge.algorithms.congruence.arithmetic.invariants import RationalForm, critical_primes
from casbridge.algorithms.congruence.arithmetic.isometry import common_summand, symmetrized
from casbridge.algorithms.congruence.arithmetic.lattices import dot, image
from casbridge.algorithms.congruence.diagonal import congruence_diagonal, is_congruence_diagonal
from casbridge.algorithms.congruence.recheck import genera
from casbridge.algorithms.congruence.recheck.over_complex import are_congruent
from casbridge.algorithms.congruence.regularize import is_congruence
from casbridge.algorithms.integer.verdicts import PLAIN, integer_rows
from casbridge.backends.errors import Undecided
from casbridge.backends.interface import Backend
from casbridge.backends.plain.integer_matrices import Table, Vectors, multiply, transposed
from casbridge.backends.plain.integer_primes import part_coprime_to
from casbridge.backends.values import Matrix
from casbridge.backends.values.matrix import is_integer
from casbridge.backends.values.scalar import rational

_MOST_VECTORS, _MOST_STEPS = 5000, 20_000


def quadratic_invariants(backend: Backend, matrix: Matrix) -> tuple[object, ...]:
    form = _checked_form(backend, matrix, integral=False)
    entries, rest = _diagonal(backend, form.gram), abs(_determinant(form.gram))
    discriminant, hasse = (-1) ** sum(x < 0 for x in entries), []
    for p in sorted({2, *critical_primes(backend, [form])}):
        exponent, rest = _removed(rest, p)
        discriminant *= p ** (exponent % 2)
        trivial = [prod(entries), *[1] * (len(entries) - 1)]  # its Hasse invariant is 1
        hasse += [p] * (bool(entries) and _p_signature(entries, p) != _p_signature(trivial, p))
        _require(backend.integers.factor(p) == {p: 1})
    _require(rest == 1)
    positive = sum(x > 0 for x in entries)
    return len(entries), (positive, len(entries) - positive), discriminant, tuple(hasse)


def differ(backend: Backend, first: Matrix, second: Matrix, integral: bool) -> bool:
    """Whether the matrices are not congruent over Z or, unless ``integral``, over Q."""
    kinds = [(X.shape, X.T == X, X.T == -X) for X in (first, second)]
    if kinds[0] != kinds[1]:
        return True
    _, symmetric, skew = kinds[0]
    if not symmetric and not skew:
        if not are_congruent(backend, first, second, True):
            return True
        return integral and _bilinear_forms_differ(backend, first, second)
    if first.rank() != second.rank():
        return True
    if integral and _smith(backend, first) != _smith(backend, second):
        return True
    if skew:
        return False
    A, B = (_checked_form(backend, X, integral) for X in (first, second))
    a, b = _diagonal(backend, A.gram), _diagonal(backend, B.gram)
    positive, product = sum(x > 0 for x in a), prod(a) * prod(b)
    if positive != sum(x > 0 for x in b) or isqrt(product) ** 2 != product:
        return True
    if integral:
        c, d = (_norm_ideal(form.gram) for form in (A, B))
        if c != d:
            return True
        if len(a) == 2:
            verdicts = [verdict for _, verdict in similarities("auto", A.gram, B.gram, False)]
            _require(all(verdict.verify() for verdict in verdicts))
            return not any(verdicts)
        if positive in (0, len(a)):
            sign = 1 if positive else -1
            grams = ([[sign * x for x in row] for row in form.gram] for form in (A, B))
            X, Y = _without_common_summand(backend, *grams)
            return X != Y and _lattices_differ(backend, X, Y)
        seen = []
        for prime in critical_primes(backend, [A]):
            _require(backend.integers.factor(prime) == {prime: 1})
            if genera.differ_at(A.gram, B.gram, prime):
                return True
            seen.append(prime)
        _require(part_coprime_to(abs(2 * _determinant(A.gram)), prod(seen)) == 1)
        return genera.spinor_genera_differ(backend, A, B, seen)
    primes = critical_primes(backend, [A, B])
    p = next((p for p in primes if _p_signature(a, p) != _p_signature(b, p)), None)
    return p is not None and backend.integers.factor(p) == {p: 1}


def differ_modulo(first: Matrix, second: Matrix, p: int) -> bool:
    """Over GF(p), from a Smith form over Z, and the first constituent of a nonsingular lift."""

    def invariants(X: Matrix) -> object:
        rows, n = integer_rows(X), X.shape[0]
        kind = [not any(x % p for row in integer_rows(Y) for x in row) for Y in (X - X.T, X + X.T)]
        rank = sum(d % p != 0 for d in PLAIN.smith_diagonal(rows))
        if p == 2 or not kind[0]:
            return n, rank, kind, kind[0] and any(rows[k][k] % p for k in range(n))
        lifts = (X + Matrix.identity(n) * (p * k) for k in count())
        return (
            n,
            rank,
            genera.constituents(integer_rows(next(Y for Y in lifts if Y.det())), p)[: bool(rank)],
        )

    return invariants(first) != invariants(second)


def _bilinear_forms_differ(backend: Backend, first: Matrix, second: Matrix) -> bool:
    """Over Z, for matrices that are congruent over R, and neither symmetric nor skew."""
    pairs = (first, second), (first - first.T, second - second.T)
    if any(_smith(backend, X) != _smith(backend, Y) for X, Y in pairs):
        return True
    if differ(backend, S := first + first.T, T := second + second.T, True):
        return True
    A, B = (list(map(list, integer_rows(X))) for X in (S, T))
    if len(A) == 2:
        sign = 1 if pairs[1][0] == pairs[1][1] else -1
        ((_, verdict),) = similarities("auto", A, B, False, (sign,))
        _require(verdict.verify())
        return not verdict
    signs = [1 if x > 0 else -1 for x in _diagonal(backend, A) if x]
    if abs(sum(signs)) < len(A):
        return False
    X, Y = _without_common_summand(
        backend, *(list(map(list, integer_rows(M * signs[0]))) for M in (first, second))
    )
    if X == Y:
        return False
    bound = 2 * max(row[k] for k, row in enumerate(X))
    vectors = list(islice(_vectors(symmetrized(Y), bound), _MOST_VECTORS))
    if len(vectors) == _MOST_VECTORS or (found := _maps(X, Y, vectors)) is None:
        raise Undecided("these lattices have too many short vectors for the second search")
    return not found


def _require(holds: bool) -> None:
    if not holds:
        raise ArithmeticError("a basis or a prime of the first method is not what it should be")


def _determinant(rows: Vectors) -> int:
    return int(rational(Matrix(rows).det())) if rows else 1


def _checked_form(backend: Backend, matrix: Matrix, integral: bool) -> RationalForm:
    form = RationalForm(backend, matrix)
    nullity = matrix.shape[0] - len(form.gram)
    whole = Matrix.direct_sum([Matrix(form.gram), Matrix([[0] * nullity] * nullity)])
    _require(is_integer(whole) and is_congruence(matrix, Matrix(form.basis).T, whole, False))
    _require(_determinant(form.gram) != 0 and (not integral or abs(_determinant(form.basis)) == 1))
    return form


def _without_common_summand(backend: Backend, first: Table, second: Table) -> list[Table]:
    *bases, rank = common_summand(backend, first, second)
    _require(all(abs(_determinant(basis)) == 1 for basis in bases))
    A, B = (multiply(multiply(U, G), transposed(U)) for U, G in zip(bases, (first, second)))
    for X, Y in (A, B), (transposed(A), transposed(B)):
        _require(X[:rank] == Y[:rank] and not any(any(row[rank:]) for row in X[:rank]))
    return [[row[rank:] for row in G[rank:]] for G in (A, B)]


def _diagonal(backend: Backend, gram: Table) -> list[int]:
    found = congruence_diagonal(backend, Matrix(gram), False)
    _require(is_congruence_diagonal(Matrix(gram), found))
    return [x.numerator * x.denominator for x in map(rational, found.entries)]


def _smith(backend: Backend, matrix: Matrix) -> list[int]:
    rows = [[int(rational(x)) for x in row] for row in matrix]
    diagonal, left, right = backend.integers.smith(rows)
    form = [[x * (j == k) for j in range(len(rows))] for k, x in enumerate(diagonal)]
    _require(multiply(multiply(left, rows), right) == form and min(diagonal) >= 0)
    _require(abs(_determinant(left) * _determinant(right)) == 1)
    _require(all(gcd(a, b) == a for a, b in zip(diagonal, diagonal[1:])))  # noqa: RUF007
    return diagonal


def _norm_ideal(gram: Table) -> int:
    """The greatest common divisor of the form's values."""
    return gcd(*(x * (2 - (i == j)) for i, row in enumerate(gram) for j, x in enumerate(row)))


def _removed(n: int, p: int) -> tuple[int, int]:
    exponent = next(k for k in count() if n % p ** (k + 1))
    return exponent, n // p**exponent


def _p_signature(entries: Sequence[int], p: int) -> int:
    total = 0
    for exponent, unit in (_removed(x, p) for x in entries):
        is_square = unit % 8 in (1, 7) if p == 2 else pow(unit, p // 2, p) == 1
        total += (unit if p == 2 else pow(p, exponent, 8)) + 4 * (exponent % 2 and not is_square)
    return total % 8


def _lattices_differ(backend: Backend, A: Table, B: Table) -> bool:
    """For reduced definite forms of one determinant: by their vectors up to each norm in a basis,
    and then by trying all images of that basis."""
    A, B = sorted((A, B), key=lambda G: max(row[k] for k, row in enumerate(G)))
    for bound in sorted(
        {min(row[k] for k, row in enumerate(B))} | {A[k][k] for k in range(len(A))}
    ):
        ours, theirs = (list(islice(_vectors(G, bound), _MOST_VECTORS)) for G in (A, B))
        if max(len(ours), len(theirs)) == _MOST_VECTORS:
            if len(ours) != len(theirs):
                return True
            break
        if _profile(backend, A, ours) != _profile(backend, B, theirs):
            return True
    else:
        if (found := _maps(A, B, theirs)) is not None:
            return not found
    volume = max(row[k] for G in (A, B) for k, row in enumerate(G)) ** len(A) // _determinant(A)
    if backend.quadratic_forms.has_isometry and volume < 10 ** (len(A) + 6):
        return backend.quadratic_forms.isometry(A, B) is None
    raise Undecided("these lattices have too many short vectors for the second search")


def _profile(backend: Backend, gram: Table, vectors: Table) -> object:
    """How many have each norm, and the determinant of their span."""
    span = backend.integers.hermite(vectors)
    size = _determinant(multiply(multiply(span, gram), transposed(span)))
    return Counter(dot(v, image(gram, v)) for v in vectors), size


def _vectors(gram: Table, bound: int) -> Iterator[list[int]]:
    """All of a norm up to the bound, by Lagrange's completion of squares."""
    rows = [list(map(Fraction, row)) for row in gram]
    for k, top in enumerate(rows):
        for row in rows[k + 1 :]:
            row[:] = [x - row[k] / top[k] * y for x, y in zip(row, top)]

    def extended(tail: list[int], room: Fraction) -> Iterator[list[int]]:
        if (k := len(rows) - len(tail) - 1) < 0:
            yield tail
            return
        centre = -sum((c * x for c, x in zip(rows[k][k + 1 :], tail) if x), Fraction()) / rows[k][k]
        for start, step in ((centre // 1, -1), (centre // 1 + 1, 1)):
            for x in count(start, step):
                if (left := room - rows[k][k] * (x - centre) ** 2) < 0:
                    break
                yield from extended([x, *tail], left)

    return extended([], Fraction(bound))


def _maps(A: Table, B: Table, vectors: Table) -> bool | None:
    """Whether some of B's vectors have the Gram matrix A; None after too many steps."""
    normed = [(v, dot(v, image(B, v))) for v in vectors]
    stack = [[[v for v, norm in normed if norm == A[k][k]] for k in range(len(A))]]
    for _ in range(_MOST_STEPS):
        if not stack or not stack[-1]:
            return bool(stack)
        choices, *later = stack[-1]
        if not choices or not all(later):
            stack.pop()
            continue
        k, chosen = len(stack) - 1, choices.pop()
        left, right = image(transposed(B), chosen), image(B, chosen)
        stack.append(
            [
                [v for v in rest if dot(v, left) == A[k][j] and dot(v, right) == A[j][k]]
                for j, rest in enumerate(later, k + 1)
            ]
        )
    return None
