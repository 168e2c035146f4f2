import pickle
from dataclasses import replace
from fractions import Fraction
from random import Random

import mpmath
import pytest
import sympy

import casbridge as cb
from casbridge._selfcheck.planting import direct_sum, jordan_block, random_rows, scrambled

H = cb.Polynomial.variable("h")


def perturbed(seed):
    """Jordan blocks, some at one eigenvalue, under a sparse perturbation."""
    random = Random(seed)
    blocks = [jordan_block(random.choice([0, 0, 1]), random.randint(1, 2)) for _ in range(3)]
    A = cb.matrix(direct_sum(*blocks))
    n = A.shape[0]
    B = [[random.choice([0, 0, 0, 1, -2]) for _ in range(n)] for _ in range(n)]
    B[0][0] = 1
    return A + cb.matrix(B) * H


def dense(order):
    A, B = (cb.matrix(random_rows(Random(k), order, bound=3)) for k in (0, 1))
    return A + A.T + (B + B.T) * H


@pytest.mark.parametrize(
    ("A", "at", "order"),
    [
        ("[i*sqrt(2)+h 1 0; 1 0 1; 0 1 -i*sqrt(2)]", 0, 2),
        ("[1 h h; h 1 h; h h 2]", 0, 4),
        ("[1+h h^2 0; h^2 1+h h; 0 h 3]", 0, 4),
        ("[i*h 1; 1 -i*h]", 1, Fraction(5, 2)),
        ("[1/h 1; 1 0]", 0, 3),
        ("[0 1+exp(-i*h); 1+exp(i*h) 0]", "pi", 3),
        ("[sqrt(h) 1; 0 log(1+h)/h]", 0, 2),
        ("[a+h b; b 1]", 0, 2),
        ("[0 1; h 0]", "a", 2),
        (scrambled(direct_sum([[0, 1], [2, 0]], [[0, 1], [2, 0]]), Random(1)), None, 2),
        (dense(3), 0, 3),
        *((perturbed(seed), 0, 2) for seed in range(3)),
        *(pytest.param(perturbed(k), 0, 2, marks=pytest.mark.slow) for k in range(3, 30)),
        pytest.param(dense(6), 0, 6, marks=pytest.mark.slow),
    ],
    ids=lambda x: str(x)[:30],
)
def test_each_series_agrees_with_mpmath_to_its_order(A, at, order):
    if at is None:  # degenerate at an irrational eigenvalue
        A, at = cb.matrix(A) + cb.matrix(random_rows(Random(2), 4, bound=2)) * H, 0
    found = cb.eigenvalue_series(A, "h", at, order)
    assert found.verify()
    small, others = sympy.Rational(1, 10**36), {"a": sympy.Rational(3, 7), "b": -2}
    point = {**others, "h": sympy.sympify(at).subs(others) + small}
    with mpmath.workdps(60 + 40 * 6 * int(order)):
        digits = mpmath.mp.dps

        def number(x):
            roots = {r: r.eval_approx(digits) for r in x.atoms(sympy.CRootOf)}
            return mpmath.mpmathify(x.xreplace(roots).subs(point).evalf(digits))

        exact = cb.matrix(A).to_sympy()
        true = mpmath.eig(
            mpmath.matrix([list(map(number, r)) for r in exact.tolist()]), False, False
        )
        for value in map(number, found.to_sympy()):
            true.remove(nearest := min(true, key=lambda x: abs(x - value)))
            assert abs(nearest - value) < mpmath.mpf(10) ** (-36 * float(order) - 1)
        assert not true


def test_an_exceptional_point_of_order_three(backend):
    A = "[i*sqrt(2)+h 1 0; 1 0 1; 0 1 -i*sqrt(2)]"
    found = cb.eigenvalue_series(A, "h", order="2/3", backend=backend)
    (scale,), starts = cb.matrix("[-i*sqrt(2)/3]").tolist()[0], set()
    for (first, u), (second, c) in found.terms:
        assert (first, second) == (Fraction(1, 3), Fraction(2, 3))
        assert u**3 == -1 and c == scale * u**2
        starts.add(u)
    assert len(starts) == 3 and pickle.loads(pickle.dumps(found)) == found


def test_wrong_series_are_refused():
    found = cb.eigenvalue_series("[0 h; h 1]", "h", order=2)
    first, second = found.terms
    for terms in [(first, first), (first, ()), (first,), (first[:1], second)]:
        assert not replace(found, terms=terms).verify()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("[a 1; 1 0]", "h"), "h is no symbol of A; its symbols are a"),
        (("[h]", "h", "h"), "must not hold the parameter"),
        (("[h]", "h", 0, -1), "order must be"),
        (("[log(h)]", "h"), "no series"),
        (("[exp(1/h)]", "h"), "no series"),
        (("[h 1]", "h"), "not square"),
    ],
    ids=str,
)
def test_bad_input(arguments, message):
    with pytest.raises(cb.InputError, match=message):
        cb.eigenvalue_series(*arguments)
