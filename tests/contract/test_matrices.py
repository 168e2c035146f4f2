from fractions import Fraction
from itertools import permutations
from math import prod

import pytest

from casbridge import Matrix, Unsupported
from casbridge._selfcheck.planting import scrambled
from casbridge.backends.interface import SingularMatrix
from casbridge.backends.values import Domain, divide


def leibniz(rows):
    n = len(rows)
    return sum(
        (-1) ** sum(p[i] > p[j] for j in range(n) for i in range(j))
        * prod(rows[i][p[i]] for i in range(n))
        for p in permutations(range(n))
    )


def test_arithmetic_matches_plain_python(sample):
    a, b, c = Matrix(sample.rows(2, 3)), Matrix(sample.rows(2, 3)), Matrix(sample.rows(3, 2))
    A, B, C = map(sample.field.matrix, (a, b, c))
    x = divide(sample.scalar(), sum(sample.generators) + 3)
    assert A.value() == a
    assert (A + B).value() == a + b
    assert (A - B).value() == a - b
    assert (A @ C).value() == a @ c
    assert A.scaled(x).value() == a * x
    assert A.T.value() == a.T
    assert (A @ C).trace() == (a @ c)[0, 0] + (a @ c)[1, 1]
    assert (A - A).is_zero() and not A.is_zero()
    assert A != B


def test_rearranging(sample):
    field, rows = sample.field, sample.rows(2, 3)
    A = field.matrix(rows)
    assert A.select([1, 1], [2, 0]).tolist() == [[rows[1][2], rows[1][0]]] * 2
    assert A.reshaped(1, 6).tolist() == [rows[0] + rows[1]]
    assert field.vstack([A, field.zeros(0, 3), A]).tolist() == rows + rows
    assert field.hstack([A, field.identity(2)]).tolist() == [[*rows[0], 1, 0], [*rows[1], 0, 1]]
    column = A.select(None, [0])
    assert field.hstack([column, column]).shape == (2, 2)


def test_echelon_form_of_a_planted_row_space(sample):
    x, y, z = sample.scalar(), sample.scalar(), sample.scalar()
    echelon = Matrix([[0, 1, x, 0, y], [0, 0, 0, 1, z]])
    mixing = Matrix([[0, 2], [3, sample.scalar()], sample.rows(1, 2)[0]])
    A = sample.field.matrix(mixing @ echelon)
    reduced, pivots = A.rref()
    assert (reduced.value(), pivots, A.pivots(), A.rank()) == (echelon, [1, 3], [1, 3], 2)
    kernel = A.kernel()
    assert kernel.shape == (5, 3) and kernel.rank() == 3 and (A @ kernel).is_zero()
    tidy = kernel.primitive_columns()
    assert tidy.rank() == 3 and (A @ tidy).is_zero()


def test_pivots_are_the_first_even_where_primes_hide_them(engine):
    multiple = prod(range(2**63 - 400, 2**63 + 400)) * prod(range(2**31 - 400, 2**31 + 400))
    A = engine.rationals.matrix([[multiple, 1, 0, 5], [0, 0, multiple, 1]])
    assert A.pivots() == A.rref()[1] == [0, 2]
    assert A.rref()[0].tolist()[1] == [0, 0, 1, Fraction(1, multiple)]


def test_determinant_charpoly_and_solving(sample):
    rows = sample.rows(3, 3)
    A, B = sample.field.matrix(rows), sample.field.matrix(sample.rows(3, 2))
    assert A.det() == leibniz(rows) != 0
    f = A.charpoly()
    for point in range(4):
        assert f(point) == leibniz((Matrix.identity(3) * point - Matrix(rows)).tolist())
    assert A.substituted_in(f).is_zero()
    assert A @ A.solve(B) == B
    singular = A.select([0, 1, 0])
    assert singular.det() == 0
    with pytest.raises(SingularMatrix):
        singular.solve(singular)
    assert singular @ singular.solve_any(singular @ B) == singular @ B
    assert singular.solve_any(sample.field.matrix([[0], [0], [1]])) is None


@pytest.mark.parametrize("order", [1, 2, 4, 5])
def test_determinant_and_charpoly_of_a_hidden_triangular_matrix(sample, order):
    rows = [[0] * i + row[i:] for i, row in enumerate(sample.rows(order, order))]
    A = sample.field.matrix(scrambled(rows, sample.random, steps=order))
    factors = [sample.field.poly([-rows[k][k], 1]) for k in range(order)]
    assert A.charpoly() == prod(factors[1:], start=factors[0])
    assert A.det() == prod(rows[k][k] for k in range(order))


def test_zero_and_empty_matrices(sample):
    field = sample.field
    wide, tall, zero = field.zeros(0, 3), field.zeros(3, 0), field.zeros(2, 3)
    assert (tall @ wide).tolist() == [[0] * 3] * 3
    assert (wide @ tall).shape == (0, 0) and wide.T.shape == (3, 0)
    assert wide.kernel() == field.identity(3) and tall.kernel().shape == (0, 0)
    assert (zero.rank(), zero.pivots(), zero.rref()[0].shape) == (0, [], (0, 3))
    assert zero.kernel().rank() == 3 and field.identity(2).kernel().shape == (2, 0)
    assert (wide @ tall).det() == 1 and (wide @ tall).charpoly().coefficients() == [1]
    assert field.zeros(2, 2).charpoly().coefficients() == [0, 0, 1]
    assert zero.primitive_columns().is_zero()


@pytest.mark.parametrize("prime", [2, 7, 2**89 - 1])
def test_prime_fields(engine, prime):
    try:
        field = engine.field(Domain(characteristic=prime))
    except Unsupported:
        assert engine.name not in ("flint", "pari", "sympy")
        pytest.skip("no prime fields")
    A = field.matrix([[1, -2, 0], [3, prime - 6, 0], [0, 1, 1]])
    assert A.tolist()[0] == [1, -2 % prime, 0]
    assert (A.rank(), A.det(), A.pivots()) == (2, 0, [0, 1])
    assert A.kernel().shape == (3, 1) and (A @ A.kernel()).is_zero()
    assert A.charpoly().coefficients() == [0, -5 % prime, 4 % prime, 1]
    assert field.matrix([[1, 1], [0, 1]]).inverse().tolist() == [[1, prime - 1], [0, 1]]
    with pytest.raises(SingularMatrix):
        A.inverse()
    f = field.poly([-1, 1]) ** 2 * field.x
    assert sorted((g.coefficients(), k) for g, k in f.factor()) == [
        ([0, 1], 1),
        ([prime - 1, 1], 2),
    ]
    assert f.gcd(field.x**2) == field.x
