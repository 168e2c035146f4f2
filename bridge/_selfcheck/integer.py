"""Planted problems over Z and Z/m."""

from __future__ import annotations

from random import Random

from casbridge._functions.integer import (
    continued_fraction,
    integer_canonical_form,
    integer_centralizer,
    integer_classes,
    integer_invariants,
    intertwiners,
    represent,
)
from casbridge._functions.linear import smith_form
from casbridge._functions.similar import similar
from casbridge._selfcheck.planting import (
    Planter,
    Problem,
    Table,
    companion_block,
    direct_sum,
    jordan_block,
    random_rows,
    scrambled,
    unimodular,
    verdict_problem,
)
from casbridge.backends.plain import forms
from casbridge.backends.values import Matrix, Polynomial, Scalar

# Class numbers of x² - d under GL(2, Z).
_CLASS_NUMBERS = {10: 2, 82: 4, -5: 2, 5: 2, 2: 1, -14: 4}


def with_repeated_factors(random: Random, order: int, coupling: int = 2) -> Table:
    """Block triangular, with a diagonal block that occurs twice and random entries above."""
    size = random.randint(1, order // 2)
    blocks = [random_rows(random, size, bound=3)] * 2
    while left := order - sum(map(len, blocks)):
        fitting = [block for block in blocks if len(block) <= left]
        fresh = random_rows(random, random.randint(1, min(left, 3)), bound=3)
        blocks.append(random.choice([*fitting, fresh]))
    random.shuffle(blocks)
    rows, start = direct_sum(*blocks), 0
    for block in blocks:
        for row in rows[:start]:
            row[start : start + len(block)] = random_rows(random, 1, len(block), coupling)[0]
        start += len(block)
    return rows


def _pair(random: Random, A: Table, B: Table, over: str, answer: bool, **more: bool) -> Problem:
    hidden = {"A": Matrix(scrambled(A, random)), "B": Matrix(scrambled(B, random))}
    return verdict_problem(similar, answer, **hidden, over=over, **more)


def conjugates_of_order_two(random: Random, size: int) -> Problem:
    A = random_rows(random, 2, bound=6**size)
    return _pair(random, A, A, "ZZ", True, proper=random.random() < 0.5)


def conjugates_of_any_order(random: Random, size: int) -> Problem:
    A = random_rows(random, size + 2, bound=3)
    return _pair(random, A, A, "ZZ", True, proper=random.random() < 0.5)


def conjugates_with_repeated_factors(random: Random, size: int) -> Problem:
    A = with_repeated_factors(random, 3 + size // 2)
    return _pair(random, A, A, "ZZ", True)


def triangular_pair(random: Random, size: int) -> Problem:
    alpha, gap = random.randint(-9, 9), random.randint(2, 4**size)
    j, k = random.randint(-gap, gap), random.randint(-gap, gap)
    A, B = (direct_sum([[alpha, x], [0, alpha + gap]]) for x in (j, k))
    return _pair(random, A, B, "ZZ", (j - k) % gap == 0 or (j + k) % gap == 0)


def coupled_blocks(random: Random, size: int) -> Problem:
    """A block of size 2 at 0, coupled to the eigenvalue m by a unit that counts up to its sign."""
    m = random.choice([5, 7, 11, 13, 101][: size + 1])
    j, k = random.randint(1, m - 1), random.randint(1, m - 1)
    A, B = (direct_sum([[0, 1, 0], [0, 0, x], [0, 0, m]]) for x in (j, k))
    return _pair(random, A, B, "ZZ", j in (k, m - k))


def pell_centralizer(random: Random, size: int) -> Problem:
    """x + √(x² + 1) is the fundamental unit of its order."""
    x = random.randint(1, 5**size)
    A = Matrix(scrambled([[0, x * x + 1], [1, 0]], random))
    return Problem(
        integer_centralizer,
        {"A": A},
        f"-I and a matrix of trace {2 * x}",
        lambda r: (r.torsion, r.rank, r.generators[1].trace()) == (2, 1, 2 * x),
    )


def principal_and_other_class(random: Random, size: int) -> Problem:
    """x² + pq·y² does not take the value p; a summand with other eigenvalues changes nothing."""
    p = random.randint(2, 3**size)
    q = p * random.randint(1, 9) + 1
    extra = [companion_block([random.randint(1, 5)])] * (size > 2)
    A, B = (direct_sum([[0, -p * q // a], [a, 0]], *extra) for a in (1, p))
    return _pair(random, A, B, "ZZ", False)


def nilpotent_pair_modulo(random: Random, size: int) -> Problem:
    """p^i·J and p^j·J are similar modulo p^k·c only if min(i, k) = min(j, k)."""
    p, k = random.choice([2, 3, 5]), random.randint(1, 3)
    i, j = random.randint(0, 3), random.randint(0, 3)
    rest = with_repeated_factors(random, size + 1) if size > 1 else []
    A, B = (
        direct_sum([[x * p**e for x in row] for row in jordan_block(0, 2)], rest) for e in (i, j)
    )
    modulus = p**k * random.choice([1, 7, 77])
    return _pair(random, A, B, f"ZZ/{modulus}", min(i, k) == min(j, k))


def canonical_form(random: Random, size: int) -> Problem:
    a = random.randint(1, 4**size)
    b, c = random.randint(0, a), a + random.randint(0, 4**size)
    rows: Table = [[0, -c], [a, b]]  # its form (a, b, c) is reduced and definite
    arguments = {"A": Matrix(scrambled(rows, random))}
    return Problem(integer_canonical_form, arguments, f"{rows}", lambda r: r.form == Matrix(rows))


def class_list(random: Random, size: int) -> Problem:
    d, number = random.choice(list(_CLASS_NUMBERS.items()))
    arguments = {"polynomial": f"(x - {random.randint(0, 9**size)})^2 - ({d})"}
    return Problem(integer_classes, arguments, f"{number} classes", lambda r: len(r) == number)


def invariants_of_a_multiple(random: Random, size: int) -> Problem:
    """g times a cyclic matrix of determinant ±1."""
    n, g = size + 1, random.randint(2, 9)
    cyclic = companion_block([1, *(random.randint(-3, 3) for _ in range(n - 1))])
    gcds, first = tuple(g**k for k in range(1, n + 1)), (g, Polynomial.variable("x"))
    return Problem(
        integer_invariants,
        {"A": Matrix(scrambled(cyclic, random)) * g},
        f"the gcds {gcds} and I₁ = ({g}, x)",
        lambda r: r.minor_gcds == gcds and r.ideals[0] == first,
    )


def intertwiners_of_jordan_matrices(random: Random, size: int) -> Problem:
    ours, theirs = ([random.randint(1, 3) for _ in range(1 + size // 2)] for _ in range(2))
    A, B = (
        Matrix(scrambled(direct_sum(*(jordan_block(1, k) for k in sizes)), random))
        for sizes in (ours, theirs)
    )
    rank = sum(min(j, k) for j in ours for k in theirs)
    return Problem(
        intertwiners,
        {"A": A, "B": B},
        f"{rank} matrices",
        lambda basis: len(basis) == rank and all(A @ S == S @ B for S in basis),
    )


def represented_number(random: Random, size: int) -> Problem:
    a, b, c, x, y = (random.randint(-(4**size), 4**size) for _ in range(5))
    n = forms.value((a, b, c), x, y)
    return Problem(
        represent,
        {"form": [a, b, c], "n": n},
        f"a solution, such as ({x}, {y})",
        lambda point: point is not None and forms.value((a, b, c), *point) == n,
    )


def periodic_fraction(random: Random, size: int) -> Problem:
    """The fixed point of a period whose first term is its only largest one."""
    period = (10, *(random.randint(1, 9) for _ in range(2 * size)))
    matrix = 1, 0, 0, 1
    for term in period:
        matrix = forms.times(matrix, (term, 1, 1, 0))
    a, b, c, d = matrix
    arguments = {"p": a - d, "q": 2 * c, "d": (a - d) ** 2 + 4 * b * c}
    return Problem(continued_fraction, arguments, f"{period}", lambda r: r == ((), period))


def smith(random: Random, size: int) -> Problem:
    """Over Z or Q[x]."""
    x, rows, columns = Polynomial.variable("x"), size + 1, random.randint(1, size + 2)
    steps: list[Scalar] = [1, 2, 3, 6] if random.random() < 0.5 else [1, x, x - 1]
    diagonal = [random.choice(steps)]
    while len(diagonal) < rows:
        diagonal.append(diagonal[-1] * random.choice([0, *steps, *steps]))
    form = Matrix([diagonal[i] if i == j else 0 for j in range(columns)] for i in range(rows))
    A = Matrix(unimodular(rows, random)) @ form @ Matrix(unimodular(columns, random))
    return Problem(smith_form, {"A": A}, f"{form.tolist()}", lambda r: r.form == form)


PLANTERS: tuple[Planter, ...] = (
    conjugates_of_order_two,
    conjugates_of_any_order,
    conjugates_with_repeated_factors,
    triangular_pair,
    coupled_blocks,
    pell_centralizer,
    principal_and_other_class,
    nilpotent_pair_modulo,
    canonical_form,
    class_list,
    invariants_of_a_multiple,
    intertwiners_of_jordan_matrices,
    represented_number,
    periodic_fraction,
    smith,
)
