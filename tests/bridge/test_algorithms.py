import inspect
from fractions import Fraction

import pytest
import sympy

import casbridge as cb
from casbridge import interface
from tests.running.processes import python


@cb.algorithm
def reachable(backend, A, B):
    """The dimension of the reachable subspace."""
    blocks = [B]
    for _ in range(A.shape[0] - 1):
        blocks.append(A @ blocks[-1])
    return A.field.hstack(blocks).rank()


@cb.algorithm
def everything(backend, A, *, shift=0):
    assert isinstance(backend, interface.Backend) and isinstance(A, interface.Mat)
    B = A + shift * backend.rationals.identity(A.shape[0])
    f = B.charpoly()
    assert f(B).is_zero() and (f % f.derivative()).degree < f.degree
    return [B.det(), (B.kernel(), B.rref()), {"factors": f.factor(), "corner": B.T[0, -1]}]


@pytest.mark.parametrize(
    ("A", "B", "rank"),
    [
        ("[1 0; 0 1]", "[1; 1]", 1),
        ([[0, 1], [0, 0]], sympy.Matrix([0, 1]), 2),
        ("[a 0; 0 b]", "[1; sqrt(2)]", 2),
        ("[cos(t)^2 0; 0 1-sin(t)^2]", "[1; 1]", 1),
    ],
)
def test_an_algorithm_runs_on_every_engine(A, B, rank):
    check = cb.cross_check(reachable, A, B)
    assert check.agree and check.value == rank == reachable(B=B, A=A)


def test_results_come_back_as_values_and_are_the_same_on_all_engines():
    check = cb.cross_check(everything, "[1 2 0; 2 1 0; 0 0 -1]", shift=1)
    det, (kernel, (form, pivots)), rest = check.value
    assert (det, kernel, pivots) == (0, cb.matrix("[-1 0; 1 0; 0 1]"), [0])
    assert form == cb.matrix("[1 1 0; 0 0 0; 0 0 0]") and rest["corner"] == 0
    assert [(str(f), k) for f, k in rest["factors"]] == [("x", 2), ("x - 4", 1)]
    assert check.engines == {name: {name} for name in cb.available_backends()}


def test_it_is_a_function_like_our_own():
    assert (
        str(inspect.signature(reachable)) == "(A, B, *, backend='auto', floats=None, assume=None)"
    )
    assert reachable.__doc__.startswith("The dimension") and "hstack" in inspect.getsource(
        reachable
    )
    with pytest.raises(cb.InputError, match="B, row 1, column 1"):
        reachable([[1]], [[1 / 3]])
    assert reachable([[1]], [[1 / 3]], floats="rational") == 1
    assert reachable("[Mod(3, 5) 0; 0 Mod(8, 5)]", "[1; 1]") == 1
    jobs = [("[1 0; 0 2]", "[1; 1]"), ["[1 0; 0 1]", "[1; 1]"]]
    assert list(cb.batch(reachable, jobs, jobs=1)) == [2, 1]


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        (lambda A: A @ A, "do not fit for @: 1×2 and 1×2"),
        (lambda A: A.det(), "needs a square matrix"),
        (lambda A: A * 0.5, "exact scalar, not a float"),
        (lambda A: A * A, "use @"),
        (lambda A: A * cb.matrix("[b]")[0, 0], r"outside Q\(a\)"),
    ],
)
def test_a_slip_in_an_algorithm_is_named(step, cause, backend):
    with pytest.raises(cb.InputError, match=cause):
        cb.algorithm(lambda backend, A: step(A))("[a 1]", backend=backend)


def test_the_integers(backend):
    smith = cb.algorithm(lambda backend, A: backend.integers.smith(A.tolist())[0])
    assert smith("[2 4; 6 8]", backend=backend) == [2, 4]
    with pytest.raises(cb.InputError, match="integers"):
        smith([[Fraction(1, 2)]], backend=backend)


def test_an_algorithm_of_a_script_reaches_helper_processes():
    source = """
        import casbridge as cb

        @cb.algorithm
        def nullity(backend, A):
            return A.kernel().shape[1]

        print(cb.cross_check(nullity, "[1 2; 2 4]").value, *cb.batch(nullity, ["[0 0]"], jobs=1))
    """
    assert python(source) == "1 2"


def test_the_interface_is_what_was_published():
    """A name may be added here, and none may ever go."""
    assert {
        name: " ".join(sorted(x for x in dir(getattr(interface, name)) if x[0] != "_"))
        for name in interface.__all__
    } == {
        "Backend": "integers name rationals version",
        "Field": "characteristic hstack identity matrix poly vstack zeros",
        "Integers": "factor hermite kernel lll smith",
        "Mat": "T charpoly det inverse is_zero kernel rank rref scaled select solve tolist trace",
        "Poly": "coefficients degree derivative factor gcd monic",
    }
