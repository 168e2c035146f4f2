"""What SymPy, NumPy, PARI and Sage return for seeded input, as it is and with one part altered."""

from random import Random

import pytest
import sympy
from sympy.matrices.normalforms import smith_normal_decomp, smith_normal_form

import casbridge as cb

each_seed = pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(k, marks=pytest.mark.slow) for k in range(2, 12))]
)


def generic(seed, rows=3, columns=None):
    random = Random(seed)
    return [[random.randint(-5, 5) for _ in range(columns or rows)] for _ in range(rows)]


def singular(seed):
    return (sympy.Matrix(generic(seed, 3, 2)) * sympy.Matrix(generic(~seed, 2, 4))).tolist()


def defective(seed):
    """With blocks of sizes 2 and 1 at one eigenvalue."""
    M = sympy.Matrix(generic(seed, 4))
    T = (M.lower_triangular(-1) + sympy.eye(4)) * (M.upper_triangular(1) + sympy.eye(4))
    J = sympy.diag(sympy.Matrix([[seed + 2, 1], [0, seed + 2]]), seed + 2, -1)
    return [list(map(int, row)) for row in (T * J * T.inv()).tolist()]


def judge(function, *args, right, wrong, **options):
    for claim in right:
        found = cb.check(function, *args, claim=claim, **options)
        assert found, (claim, found)
    for claim in wrong:
        assert not cb.check(function, *args, claim=claim, **options), claim


def bumped(M, by=1):
    """With another first entry."""
    M = M.copy() if hasattr(M, "copy") else M.__copy__()
    M[0, 0] += by
    return M


@each_seed
def test_sympy_on_eigenvalues(seed):
    for rows in (defective(seed), generic(seed, 2), generic(seed), generic(seed, 4)):
        M = sympy.Matrix(rows)
        values, f = M.eigenvals(), M.charpoly()
        (x, k), *others = values.items()
        right = [
            values,
            M.eigenvals(multiple=True),
            [v.evalf(30) for v in M.eigenvals(multiple=True)],
        ]
        judge(cb.eigensystem, M, right=right, wrong=[{x + 1: k, **dict(others)}, {x: k + 1}])
        judge(cb.charpoly, M, right=[f, f.as_expr(), f.all_coeffs()], wrong=[f.as_expr() + 1])
    for M in map(sympy.Matrix, (defective(seed), generic(seed, 2))):
        (P, J), ((x, k, (v, *vectors)), *others) = M.jordan_form(), M.eigenvects()
        wrong = [(P[:, ::-1], J), (P, bumped(J)), bumped(J)]
        judge(cb.jordan_form, M, right=[J, (P, J), (P.evalf(), J.evalf())], wrong=wrong)
        wrong = [[(x, k, vectors), *others], [(x, k, [v + others[0][2][0], *vectors]), *others]]
        judge(cb.eigensystem, M, right=[M.eigenvects()], wrong=wrong)


@each_seed
def test_sympy_on_formulas(seed):
    t, n, a = sympy.symbols("t n a")
    for M in map(sympy.Matrix, (defective(seed), generic(seed, 2), [[a, 1], [0, seed + 1]])):
        E, power = (M * t).exp(), M**n
        judge(cb.matrix_exp, M, right=[E], wrong=[bumped(E, t), E.subs(t, -t)])
        judge(cb.matrix_power, M, right=[power], wrong=[bumped(power), power.subs(n, n + 1)])


@each_seed
def test_sympy_on_linear_algebra(seed):
    M = sympy.Matrix(singular(seed))
    b, (v, *basis), (R, pivots) = M * sympy.ones(4, 1), M.nullspace(), M.rref()
    judge(cb.rank, M, right=[M.rank()], wrong=[M.rank() + 1])
    judge(cb.null_space, M, right=[M.nullspace()], wrong=[basis, [v + M[0, :].T, *basis]])
    judge(cb.echelon_form, M, right=[R, M.rref()], wrong=[(bumped(R), pivots)])
    right = [sympy.linsolve((M, b)), M.gauss_jordan_solve(b), M.pinv() * b]
    judge(cb.solve, M, b, right=right, wrong=[sympy.EmptySet, 2 * M.pinv() * b])
    D, left, right = smith_normal_decomp(M)
    wrong = [bumped(D), (D, 2 * left, right)]
    judge(cb.smith_form, M, right=[smith_normal_form(M), (D, left, right)], wrong=wrong)
    x, y = sympy.symbols("x y")
    system = [x**2 + y**2 - seed - 3, x * y - 1]
    found = [sympy.solve(system, x, y), sympy.solve(system, dict=True)]
    right = [*found, sympy.nonlinsolve(system, x, y)]
    judge(cb.common_zeros, system, right=right, wrong=[each[1:] for each in found])


@each_seed
def test_numpy(seed):
    numpy, linalg = pytest.importorskip("numpy"), pytest.importorskip("scipy.linalg")
    for order in (2, 4):
        M = numpy.array(generic(seed, order))
        (w, V), S = numpy.linalg.eig(M), M + M.T
        right = [w, numpy.linalg.eig(M), (V, numpy.diag(w)), linalg.eig(M.astype("float32"))]
        wrong = [w * (1 + 1e-9), w[1:], (w, V + 1e-8 * V[:, ::-1]), (w[::-1], V)]
        judge(cb.eigensystem, M, right=right, wrong=wrong)
        judge(cb.eigensystem, S, right=[numpy.linalg.eigh(S)], wrong=[], orthonormal=order == 2)
        judge(cb.jordan_form, M, right=[(V, numpy.diag(w))], wrong=[(V.T, numpy.diag(w))])
        judge(cb.charpoly, M, right=[numpy.poly(M)], wrong=[numpy.poly(M + 1e-7)])
        judge(cb.matrix_exp, M, 1, right=[linalg.expm(M)], wrong=[numpy.exp(M)])
    M = numpy.array(singular(seed), dtype=int)
    K, b = linalg.null_space(M), M.sum(axis=1)
    X = numpy.linalg.lstsq(M, b)[0]
    judge(cb.rank, M, right=[numpy.linalg.matrix_rank(M)], wrong=[3])
    judge(cb.null_space, M, right=[K], wrong=[K[:, 1:], K + 1e-9 * M.T[:, :1]])
    judge(cb.solve, M, b, right=[X], wrong=[X * (1 + 1e-9)])


def test_numpy_has_half_the_digits_of_a_defective_eigenvalue():
    numpy = pytest.importorskip("numpy")
    M = numpy.array(defective(1))
    found = cb.check(cb.eigensystem, M, claim=numpy.linalg.eigvals(M))
    assert not found and 5 <= found.digits <= 9
    assert "3 has a Jordan block of size 2" in str(found) and "half of the digits" in str(found)
    assert cb.check(cb.eigensystem, M, claim=numpy.linalg.eigvals(M), digits=5)
    found = cb.check(cb.eigensystem, "[2 1; 0 2]", claim=numpy.linalg.eig([[2, 1], [0, 2]]))
    assert found and "dependent" in found.notes[0]


@each_seed
def test_pari(seed):
    if "pari" not in cb.available_backends():
        pytest.skip("PARI is not installed")
    for rows in (defective(seed), generic(seed)):
        M = cb.matrix(rows).to_pari()
        other = M + 1
        right = [M.matfrobenius(), M.matfrobenius(2)]
        judge(cb.frobenius_form, M, right=right, wrong=[other.matfrobenius(2)])
        judge(cb.charpoly, M, right=[M.charpoly()], wrong=[other.charpoly()])
        judge(cb.minpoly, M, right=[M.minpoly()], wrong=[M.minpoly() + 1])
        right = [M.mateigen(1), M.charpoly().polroots()]
        judge(cb.eigensystem, M, right=right, wrong=[other.mateigen(1)])
    for rows in (singular(seed), generic(seed), generic(seed, 4, 2)):
        M = cb.matrix(rows).to_pari()
        wrong = [(2 * M).matsnf(), (2 * M).matsnf(1)]
        judge(cb.smith_form, M, right=[M.matsnf(), M.matsnf(1)], wrong=wrong)
        judge(cb.rank, M, right=[M.matrank()], wrong=[M.matrank() + 1])
        judge(cb.null_space, M, right=[M.matker()], wrong=[M.mattranspose()])
        judge(cb.null_space, M, right=[M.matkerint()], wrong=[], over="ZZ")


@each_seed
def test_passagemath(seed):
    sage = pytest.importorskip("sage.all__sagemath_modules")
    pytest.importorskip("sage.all__sagemath_pari")
    M = sage.matrix(sage.QQ, defective(seed))
    J, P = M.jordan_form(transformation=True)
    judge(cb.jordan_form, M, right=[J, (J, P)], wrong=[bumped(J), (J, P.T)])
    judge(cb.similar, M, J, right=[M.is_similar(J, transformation=True)], wrong=[(False, None)])
    judge(cb.frobenius_form, M, right=[M.rational_form()], wrong=[(M + 1).rational_form()])
    for M in (sage.matrix(sage.QQ, rows) for rows in (defective(seed), generic(seed))):
        right = [M.eigenvalues(), M.eigenvectors_right()]
        judge(cb.eigensystem, M, right=right, wrong=[M.eigenvalues()[1:], M.eigenvectors_left()])
        judge(cb.charpoly, M, right=[M.charpoly(), M.fcp()], wrong=[M.charpoly() + 1])
        judge(cb.minpoly, M, right=[M.minpoly()], wrong=[M.minpoly() + 1])
    M = sage.matrix(sage.ZZ, [list(map(int, row)) for row in singular(seed)])
    b, K = M * sage.vector([1] * 4), M.right_kernel_matrix()
    judge(cb.smith_form, M, right=[M.smith_form()], wrong=[(2 * M).smith_form()])
    right = [M.echelon_form(), M.echelon_form(transformation=True)]
    judge(cb.echelon_form, M, right=right, wrong=[2 * M.echelon_form()], over="ZZ")
    judge(cb.null_space, M, right=[K, M.right_kernel()], wrong=[2 * K], over="ZZ")
    judge(cb.solve, M, b.column(), right=[M.solve_right(b)], wrong=[2 * M.solve_right(b)])
    judge(cb.rank, M, right=[M.rank()], wrong=[M.rank() + 1])
