"""Second methods for the answers over Z that the checker does not prove.

Each yields what is wrong, or returns whether all is right.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product
from math import comb, gcd, isqrt, prod
from operator import itemgetter
from random import Random

from casbridge.algorithms.integer.deciding import similar_two_by_two
from casbridge.algorithms.integer.invariants import IntegerInvariants
from casbridge.algorithms.integer.layers import factors_of
from casbridge.algorithms.integer.orders import IntegerCentralizer
from casbridge.algorithms.integer.recheck_similarity import basis_problems, digits
from casbridge.algorithms.integer.verdicts import PLAIN, conjugates, integer_rows, question_for
from casbridge.algorithms.results import front_door
from casbridge.backends.errors import Undecided
from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.forms import Form, Square, times
from casbridge.backends.plain.integer_matrices import Table, Vectors, flattened, folded
from casbridge.backends.values import Domain, Matrix, Polynomial
from casbridge.backends.values.matrix import is_integer
from casbridge.backends.values.scalar import rational, residue

_MOST_MINORS = 400
_LARGEST_ORDER = 14
_MOST_TRIALS = 10**6


def intertwiners(
    backend: Backend, first: Matrix, second: Matrix, basis: Sequence[Matrix]
) -> list[str]:
    flat = [flattened(integer_rows(S)) for S in basis]
    problems = list(basis_problems(backend, first, second, list(map(integer_rows, basis))))
    pivots = [next((k for k, x in enumerate(row) if x), 0) for row in flat]
    is_reduced = all(0 <= flat[i][k] < flat[j][k] for j, k in enumerate(pivots) for i in range(j))
    if (
        pivots != sorted(set(pivots))
        or not is_reduced
        or any(r[k] < 0 for r, k in zip(flat, pivots))
    ):
        problems.append("it is not the Hermite basis")
    return problems


def classes(backend: Backend, f: Polynomial, listed: Sequence[Matrix], proper: bool) -> list[str]:
    monic = backend.rationals.poly(f.coefficients())
    if not listed or any(
        not is_integer(A)
        or A.shape != (monic.degree,) * 2
        or backend.rationals.matrix(A).charpoly() != monic
        for A in listed
    ):
        return ["a matrix has another characteristic polynomial, or there is none"]
    if monic.degree == 1:
        return ["a class is listed twice"] * (len(listed) > 1)
    matrices = list(map(integer_rows, listed))
    factors = [factor.coefficients for factor in factors_of(backend, matrices[0])]
    if backend.class_groups.lists_each_class_once(factors, matrices, proper):
        return []
    return ["a class is missing, or is listed twice"]


def centralizer(backend: Backend, matrix: Matrix, group: IntegerCentralizer) -> list[str]:
    A, generators = integer_rows(matrix), group.generators
    if generators is None:
        raise Undecided("the generators are too long to be checked")
    if len(generators) != len(group.orders) + group.rank:
        return ["the number of generators does not fit the rank and the orders"]
    if not all(conjugates(A, A, U, False) for U in generators):
        return ["a generator is not unimodular, or does not commute with A"]
    if any(U**order != U**0 for U, order in zip(generators, group.orders)):
        return ["a generator has another order"]
    factors = [factor.coefficients for factor in factors_of(backend, A)]
    shape = backend.class_groups.centralizer_shape(factors, A, list(map(integer_rows, generators)))
    if shape == (list(group.orders), group.rank, True):
        return []
    return ["the generators give only a subgroup, or one with another rank or torsion"]


def canonical_form(matrix: Matrix, form: Matrix, proper: bool) -> Iterator[str]:
    """That no earlier reduced form is in the class, whose cycle is long."""
    (p, q), (r, s) = integer_rows(form)
    (a, b), (c, d) = integer_rows(matrix)
    D, stated = (s - p) ** 2 + 4 * q * r, (abs(r), r < 0, abs(s - p))
    if r * r > _MOST_TRIALS * gcd(q, r, s - p) ** 2:
        raise Undecided("too many forms come before this one for the second method")
    root, content, earlier = isqrt(D), gcd(q, r, s - p), []
    for size in range(content, abs(r) + 1, content):
        for middle in range(
            root - root % content, max(root - 2 * size, 2 * size - root - 1), -content
        ):
            if (D - middle**2) % (4 * size) == 0:
                earlier += [(size, False, middle), *[(size, True, middle)] * proper]
    if stated not in earlier:
        yield "the form is not reduced"
    for size, negative, middle in (key for key in earlier if key < stated):
        first = -size if negative else size
        other = (p + s - middle) // 2, (D - middle**2) // (4 * first), first, (p + s + middle) // 2
        if not _are_distinct((a, b, c, d), other, proper):
            yield "an earlier reduced form is in the class"


def is_not_represented(backend: Backend, form: Form, n: int) -> bool:
    """By Lagrange, coprime x and y give n exactly when some (n, b, c) is properly equivalent to
    the form. Each of those is refuted by the check of a verdict."""
    if n == 0 or not any(form):
        return n != 0
    a, b, c = form
    D, factors = b * b - 4 * a * c, backend.integers.factor(abs(n))
    for halves in product(*(range(e // 2 + 1) for e in factors.values())):
        rest = {p: e - 2 * k for (p, e), k in zip(factors.items(), halves)}
        m = prod(p**e for p, e in rest.items()) * (1 if n > 0 else -1)
        rest[2] = rest.get(2, 0) + 2
        for middle in {root % (2 * abs(m)) for root in _square_roots(backend, D, rest)}:
            other = (b - middle) // 2, (D - middle**2) // (4 * m), m, (b + middle) // 2
            if not _are_distinct((0, -c, a, b), other, True):
                return False
    return True


def _square_roots(backend: Backend, D: int, factors: dict[int, int]) -> list[int]:
    """All of them modulo the number with these factors, one digit at a time."""
    roots, modulus = [0], 1
    for p, exponent in filter(itemgetter(1), factors.items()):
        linear = backend.field(Domain(characteristic=p)).poly([-D % p, 0, 1]).factor()
        local = [-residue(f.coefficient(0), p) % p for f, _ in linear if f.degree == 1]
        for q in (p**k for k in range(1, exponent)):
            if 2 * D % p:
                local = [(r - (r * r - D) * pow(2 * r, -1, p)) % (q * p) for r in local]
                continue
            local = [r for r in local if p == 2 or (r * r - D) % (q * p) == 0]
            if len(local) * p > _MOST_TRIALS:
                raise Undecided("there are too many square roots for the second method")
            local = [x for r in local for x in range(r, q * p, q) if (x * x - D) % (q * p) == 0]
        q = p**exponent
        roots = [x + modulus * ((r - x) * pow(modulus, -1, q) % q) for x in roots for r in local]
        modulus *= q
    return roots


def _are_distinct(first: Square, second: Square, proper: bool) -> bool:
    verdict = similar_two_by_two("auto", first, second, proper, False)
    return not verdict and front_door().verifies(
        question_for(folded(first, 2), folded(second, 2), proper), verdict
    )


def continued_fraction(p: int, q: int, d: int, head: Sequence[int], period: Sequence[int]) -> bool:
    """What follows the preperiod must be the positive fixed point of the period."""
    if any(term < 1 for term in [*head[1:], *period]):
        return False
    if isqrt(d) ** 2 == d:
        a, _, c, _ = _convergents(head)
        is_shortest = len(head) == 1 or head[-1] > 1
        return not period and is_shortest and Fraction(a, c) == Fraction(p + isqrt(d), q)
    size = len(period)
    repeats = any(period[k:] == period[:-k] for k in range(1, size // 2 + 1) if size % k == 0)
    if not period or repeats or list(head[-1:]) == list(period[-1:]):
        return False
    u, v = Fraction(p, q), Fraction(1, q)  # u + v·√d
    for term in head:
        norm = (u - term) ** 2 - d * v * v
        u, v = (u - term) / norm, -v / norm
    a, b, c, e = _convergents(period)
    return v > 0 and 2 * c * u == a - e and c * (d * v * v - u * u) == b


def _convergents(terms: Sequence[int]) -> Square:
    if len(terms) == 1:
        return terms[0], 1, 1, 0
    half = len(terms) // 2
    return times(_convergents(terms[:half]), _convergents(terms[half:])) if half else (1, 0, 0, 1)


def invariants(backend: Backend, matrix: Matrix, stated: IntegerInvariants) -> list[str]:
    """From the minors of xI - A itself, or from operator import itemgetter
    from random combinations of them."""
    Z, A = backend.integers, integer_rows(matrix)
    if len(A) > _LARGEST_ORDER:
        raise Undecided(f"the second method reaches only order {_LARGEST_ORDER}")
    if not len(stated.ideals) == len(stated.minor_gcds) == len(A):
        return ["the number of invariants is not the order"]
    problems = []
    for k, (ideal, content) in enumerate(zip(stated.ideals, stated.minor_gcds), 1):
        minors = list(_minors(Z, A, k))
        if content != gcd(*(f[0] for f in minors if f)):
            problems.append(f"Δ_{k} is not the gcd of the minors")
        generators = [[rational(c).numerator for c in f.coefficients()] for f in ideal]
        if list(ideal) != list(map(Polynomial.univariate, generators)):
            problems.append(f"a generator of I_{k} is not an integer polynomial in x")
        elif generators != _groebner_basis(minors, k):
            problems.append(f"I_{k} is not the reduced basis of the ideal of the minors")
    return problems


def _minors(Z: Integers, A: Vectors, k: int) -> Iterator[list[int]]:
    """The first is monic of degree k. They are read off from their values at a power of 2."""
    n, random = len(A), Random(k)
    bits = k * (4 * k * n * n * (1 + max(map(abs, flattened(A))))).bit_length() + 2
    M = [[((i == j) << bits) - x for j, x in enumerate(row)] for i, row in enumerate(A)]
    subsets = combinations(range(n), k) if comb(n, k) ** 2 <= _MOST_MINORS else [range(k)]
    for rows, columns in product(subsets, repeat=2):
        yield digits(Z.determinant([[M[i][j] for j in columns] for i in rows]), bits)
    for _ in range(_MOST_MINORS if comb(n, k) ** 2 > _MOST_MINORS else 0):
        left, right = ([random.randint(-1, 2) for _ in range(n * k)] for _ in range(2))
        mixed = Z.multiply(Z.multiply(folded(left, n), M), folded(right, k))
        yield digits(Z.determinant(mixed), bits)


def _groebner_basis(generators: Table, degree: int) -> Table:
    """The first generator is monic of that degree, so the members of no higher degree are the
    span of it and of the remainders of the multiples of the others."""
    monic, span = generators[0], [generators[0][::-1]]
    for f in generators[1:]:
        f = [*f, *[0] * (degree + 1 - len(f))]
        multiples = []
        for _ in range(degree):
            f = [x - f[degree] * y for x, y in zip(f, monic)]
            multiples.append(f[::-1])
            f = [0, *f[:degree]]
        span = PLAIN.hermite(span + multiples)
    basis: Table = []
    for row in reversed(span):
        f = row[next(k for k, x in enumerate(row) if x) :][::-1]
        if not basis or f[-1] < basis[-1][-1]:
            basis.append(f)
    return basis
