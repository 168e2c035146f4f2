"""A system that has two readings is refused or warned of; one that has one gets no warning."""

from fractions import Fraction

import pytest
import sympy

import casbridge as cb
from casbridge._cli.main import main

numpy = pytest.importorskip("numpy")
pytestmark = pytest.mark.filterwarnings("error::casbridge.CasbridgeWarning")
s = sympy.Symbol("s")


def test_a_pair_is_given_by_keyword():
    system = cb.linear_system(A="[1 0; 0 1]", B="[1; 1]")
    assert cb.matrix("[1 0; 0 1]") == system.C and not system.is_stabilizable
    assert system.uncontrollable == ((1, (1,)),) and system.verify()
    assert cb.linear_system(A=-1, B=2).transfer == cb.matrix("[2/(s+1)]")
    assert cb.linear_system(A=[1], B=[1, 2]).transfer == cb.matrix("[1/(s+2)]")
    assert cb.linear_system([[-1]], [[1]], C=[[3]]).transfer == cb.matrix("[3/(s+1)]")
    with pytest.raises(TypeError):
        cb.linear_system([[1]], A=[[1]])


@pytest.mark.parametrize("B", ["[1; 1]", [[1], [1]], sympy.Matrix([1, 1]), "[1 0; 1 1]"])
def test_a_pair_by_position_is_refused(B):
    with pytest.raises(cb.InputError, match="A=A, B=B"):
        cb.linear_system("[1 0; 0 1]", B)


def test_the_command_keeps_two_arguments_for_num_and_den(capsys):
    assert main(["linear-system", "[1 0; 0 1]", "[1; 1]"]) == 2
    assert "A=A, B=B" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "transfer", "says"),
    [
        (([[1, 0], [0, 1]], [1, 1]), "[s/(s+1); 1/(s+1)]", "A=A, B=B"),
        (("[-s 1; 0 -2]",), "[-s 1; 0 -2]", "may be A, with a parameter s"),
        ((([1], [-1, 0.5], 0.1),), "[(s-1)/(10*(s+1)*(s-1/2))]", "sampling time"),
        (([1], [-1, 0.5], 2), "[2*(s-1)/((s+1)*(s-1/2))]", "sampling time"),
        (((1, [1, -0.5], 0.1),), "[1/(z-1/2)]", "zeros, poles and gain"),
        (("1/(s+1)(s-2)",), "[(s-2)/(s+1)]", r"may be /\(\(s\+1\)\*\(s-2\)\)"),
        (("1/s(s+1)",), "[(s+1)/s]", r"may be /\(s\*\(s\+1\)\)"),
        (("K/(s*(Ts+1))",), "[K/(s*(Ts+1))]", r"T\*s"),
        (("1/(s*(1+sRC))",), "[1/(s*(1+sRC))]", r"s\*RC"),
        (("1", "s^2 + bs + k"), "[1/(s^2+bs+k)]", r"b\*s"),
        (("1/(I*s+1)",), "[1/(i*s+1)]", "inertia"),
    ],
)
def test_a_documented_reading_is_kept_with_a_warning(arguments, transfer, says):
    meant = cb.matrix(transfer)
    with pytest.warns(cb.CasbridgeWarning, match=says):
        assert cb.linear_system(*arguments).transfer == meant


@pytest.mark.parametrize(
    ("given", "options", "transfer"),
    [
        ("10/(s(s+1)(s+2))", {}, "[10/(s^3+3*s^2+2*s)]"),
        ("K(s+1)/(s(T*s+1))", {}, "[K*(s+1)/(T*s^2+s)]"),
        (r"G(s) = \frac{K}{s(Ts + 1)}", {}, "[K/(T*s^2+s)]"),
        ("1/(Ls*s + Rs)", {}, "[1/(Ls*s+Rs)]"),
        ("1/(s + Ts)", {"assume": "Ts > 0"}, "[1/(s+Ts)]"),
        ("1/(s + Rs)", {"positive": "Rs"}, "[1/(s+Rs)]"),
        ("Ts/(z - 1)", {}, "[Ts/(z-1)]"),
        ("mass/(s + eps)", {}, "[mass/(s+eps)]"),
        ("[-s 1; 0 -2]", {"variable": "s"}, "[-s 1; 0 -2]"),
        (([1], [-1, 0.5], 0.1), {"dt": 0}, "[(s-1)/(10*(s+1)*(s-1/2))]"),
        ((-1, 2, 3, 0), {}, "[6/(s+1)]"),
        ((0.5, 1, 1, 0, 0.1), {}, "[1/(z-1/2)]"),
        ((-1, [-2, -3], 4), {}, "[4*(s+1)/((s+2)*(s+3))]"),
        (([], -2, 3), {}, "[3/(s+2)]"),
    ],
)
def test_one_reading(given, options, transfer):
    assert cb.linear_system(given, **options).transfer == cb.matrix(transfer)


def test_a_positive_name_is_a_symbol():
    system = cb.linear_system("1/(I*s+1)", positive="I")
    assert system.is_stable and system.generic_in == ("I",)
    with pytest.warns(cb.CasbridgeWarning, match="positive: k"):
        cb.linear_system("1/(s+1)", positive="k")


@pytest.mark.parametrize(
    ("given", "is_hidden"),
    [
        ("(s-1)/((s-1)*(s+2))", True),
        ("[1/(s+3), -1/(s-1)*(s-1)/(s+2)]", True),
        (r"\frac{s-1}{s^2+s-2}", True),
        ((s - 1) / (s**2 + s - 2), True),
        ("(s+1)/((s+1)*(s+2))", False),
        ("(3/(s-1))/(1 + 3/(s-1))", False),
    ],
)
def test_an_unstable_pole_that_cancels_in_a_formula(given, is_hidden):
    system = cb.linear_system(given)
    assert system.is_stable and ("a cancelled pole is unstable" in str(system)) == is_hidden


@pytest.mark.parametrize(
    ("den", "dt", "edge"),
    [
        ([1, -1.990049833749168, 0.9900498337491681], 0.01, "unit circle"),  # 1/(s(s + 1))
        ([1, -0.9999999999999999], 1, "unit circle"),
        ([1, 0.1 + 0.2, 1, 0.3], 0, "imaginary axis"),
    ],
)
def test_a_pole_within_rounding_of_the_edge(den, dt, edge):
    with pytest.warns(cb.CasbridgeWarning, match=edge):
        assert cb.linear_system([1], den, dt=dt, floats="decimal").is_stable


@pytest.mark.parametrize("backward", [0, 1])
def test_a_sampled_chain_is_well_conditioned(backward):
    control = pytest.importorskip("control")
    eye = numpy.eye(20)
    A = -numpy.diag(numpy.arange(2.0, 22)) + numpy.eye(20, k=-1) + backward * numpy.eye(20, k=1)
    sampled = control.c2d(control.ss(A, eye[:, :1], eye[-1:], 0), 0.1)
    assert len(cb.linear_system(sampled, floats="decimal").poles) == 20


def test_the_float32_of_python_control():
    control, single = pytest.importorskip("control"), numpy.float32
    forms = control.tf(single([0.3]), single([1, 0.1])), control.ss(*single([-0.1, 1, 0.3, 0]))
    assert all(cb.linear_system(G).transfer == cb.matrix("[0.3/(s+0.1)]") for G in forms)
    assert cb.linear_system(control.ss(2**-10, 1, 1, 0)).poles[0][0] == Fraction(1, 1024)


def test_the_other_variables_of_a_mat_file(tmp_path):
    io, path = pytest.importorskip("scipy.io"), tmp_path / "plant.mat"

    def read(**variables):
        io.savemat(path, variables)
        return cb.linear_system(path).transfer

    plant = {"A": -1, "B": 1, "C": 1}
    assert read(**plant, InputDelay=0) == cb.matrix("[1/(s+1)]")
    assert read(A=-1, b=1, c=1, d=1) == read(**plant, D=1, d=5) == cb.matrix("[(s+2)/(s+1)]")
    for stray in "de":
        with pytest.warns(cb.CasbridgeWarning, match=f"{stray} is read as another variable"):
            assert read(**plant, **{stray: 5}) == cb.matrix("[1/(s+1)]")
    for variables in plant | {"InputDelay": 0.5}, {"G": plant | {"ioDelay": [0, 2]}}:
        with pytest.raises(cb.InputError, match="Delay is not zero"):
            read(**variables)
