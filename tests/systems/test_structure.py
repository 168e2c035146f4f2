"""Poles, zeros, hidden modes and stability, against published, planted and numerical values."""

import pickle
from itertools import pairwise
from random import Random

import pytest
import sympy

import casbridge as cb
from casbridge._selfcheck.planting import random_rows
from casbridge._selfcheck.systems import plant_system
from casbridge.algorithms.systems import kalman
from tests.support import entry
from tests.systems.cases import CASES

pytestmark = pytest.mark.filterwarnings("error::casbridge.CasbridgeWarning")
OF_THE_TRANSFER_MATRIX = (
    "rank", "poles", "zeros", "infinite_zeros", "infinite_poles", "mcmillan_degree", "transfer",
)  # fmt: skip


def roots(text):
    pairs = (item.split(":") for item in text.split(";") if item)
    return tuple((entry(x), tuple(map(int, sizes.split()))) for x, sizes in pairs)


def assert_same_transfer(system, other):
    for name in OF_THE_TRANSFER_MATRIX:
        assert getattr(system, name) == getattr(other, name), name


@pytest.mark.parametrize("name", CASES)
def test_known_systems(backend, name):
    arguments, expected = CASES[name]
    system = cb.linear_system(**arguments, backend=backend)
    for field, value in expected.items():
        if isinstance(value, str | list):
            value = roots(value) if isinstance(value, str) else cb.matrix(value)
        assert getattr(system, field) == value, field
    assert system.verify()


@pytest.mark.parametrize("name", CASES)
def test_results_fed_back_in(name):
    system = pickle.loads(pickle.dumps(cb.linear_system(**CASES[name][0])))
    least = system.minimal
    again = cb.linear_system(least.A, least.B, least.C, least.D, E=least.E, dt=system.dt)
    assert again.is_minimal and (least.E is None) == (not system.infinite_poles)
    assert least.A.shape[0] == system.mcmillan_degree + len(system.infinite_poles)
    assert_same_transfer(system, again)
    assert_same_transfer(system, cb.linear_system(system.transfer))
    assert cb.linear_system(system) == system
    N, D = system.coprime_factors
    assert system.transfer @ D == N and cb.eigenvalues(D, system.variable) == system.poles
    assert cb.eigenvalues([*N, *D], system.variable) == ()


def test_an_unlucky_prime_changes_nothing(monkeypatch):
    monkeypatch.setattr(kalman, "_PRIME", 2)
    for seed in range(8):
        problem = plant_system(Random(seed), 1 + seed % 4)
        assert problem.is_right(problem.function(**problem.arguments)), problem.planted
    system = cb.linear_system("[0 0 0; 0 0 0; 1 2 0]", "[0 2; 1 0; 0 0]", "[0 0 1]")
    assert (system.controllability_indices, system.uncontrollable) == ((2, 1), ())


def test_a_transfer_matrix_with_many_minors_is_realized():
    rows = [[f"(s-1)/(s+{i + 1})" if i == j else "0" for j in range(6)] for i in range(6)]
    rows[5][5] = "s^2"
    system = cb.linear_system(rows)
    assert system.zeros == roots("0: 2; 1: 1 1 1 1 1")
    assert (system.infinite_poles, system.mcmillan_degree) == ((2,), 7)


def test_descriptor_systems(backend):
    nondynamic = cb.linear_system("[-1 0; 0 1]", [1, 1], [1, 2], E="[1 0; 0 0]", backend=backend)
    assert nondynamic.transfer == cb.matrix("[1/(s+1)-2]") and nondynamic.is_stable
    assert not nondynamic.is_minimal and nondynamic.minimal.E is None
    assert cb.linear_system(-4, 1, 1, E=2, backend=backend).poles == roots("-2: 1")
    with pytest.raises(cb.InputError, match="singular for every s"):
        cb.linear_system("[1 0; 0 0]", [1, 1], [1, 1], E="[1 0; 0 0]", backend=backend)


def test_a_polynomial_part_of_mixed_orders():
    system = cb.linear_system("[s^2 s 1; s 1 0; 0 3 s]")
    least = system.minimal
    assert (system.infinite_poles, least.A.shape) == ((2, 1), (5, 5))
    assert_same_transfer(system, cb.linear_system(least.A, least.B, least.C, least.D, E=least.E))


@pytest.mark.parametrize(
    ("den", "dt", "stable"),
    [
        ("s^2 + s/10^30 + 1", None, True),
        ("s^2 - s/10^30 + 1", None, False),
        ("s^4 + s^3 + 3*s^2 + s + 2", None, False),
        ("s^3 + s^2 + sqrt(2)*s + 1", None, True),
        ("s + 1 - 5*i", None, True),
        ("s - i", None, False),
        ("s + pi - 3", None, True),
        ("z - exp(-1/10)", 1, True),
        ("z - exp(1/10)", 1, False),
        ("z + 1", 1, False),
        ("z^4 + z^3 + z^2 + z + 1", 1, False),
        ("z^5 - 1 + 1/10^30", 1, True),
        ("2*z - 1 - i", 1, True),
        ("s + k^2 + 1", None, True),
        ("s^2 + (k^2 - k + 1)*s + 2", None, True),
        ("s + a^2 + b^2 + 1", None, True),
        ("s^2 + k", None, False),
        ("s^3 + a*s^2 - s + b", None, False),
        ("(s + k)*(s - k)", None, False),
        ("(s + k)*(s - 1)", None, False),
        ("z - k^2 - 2", 1, False),
        ("z - 1/(k^2 + 2)", 1, True),
        ("s + k", None, "k > 0"),
        ("s + k^2", None, r"k\^2 > 0"),
        ("s^3 + 3*s^2 + 2*s + k", None, "with 0 < k < 6; that is, k > 0"),
        ("s^2 + (a^2 + b^2 + c^2 - a*b - b*c + 1)*s + 1", None, True),
        ("s^2 + (a*b - 1)*s - a^2 - b^2 + 1", None, False),
        ("z + 1/(k^2 + 1)", 1, "> 0"),
        ("m*s^2 + c*s + k", None, "c/m > 0 and k/m > 0"),
    ],
)
def test_stability(den, dt, stable):
    system = cb.linear_system(f"1/({den})", dt=dt)
    assert system.verify()
    if isinstance(stable, bool):
        assert system.is_stable is stable
        assert cb.linear_system(den, dt=dt).is_minimum_phase is stable
    else:
        with pytest.raises(cb.Undecided, match=stable):
            _ = system.is_stable
        assert "stable: where" in str(system)


def test_the_signs_that_sympy_assumes_decide_stability():
    m, c, k = sympy.symbols("m c k", positive=True)
    assert cb.linear_system([1], [m, c, k]).is_stable
    assert cb.linear_system([[-k]], [[1]], [[1]]).is_stable
    assert not cb.linear_system([1], [1, -k]).is_stable
    assert cb.linear_system("1/(m*s + 1)", positive="m").minimal.is_stable
    assert cb.verify(cb.certificate(cb.linear_system, [1], [m, c, k]))


def test_symbolic_gains_give_the_generic_structure(backend):
    system = cb.linear_system("[-a 0; 0 -2]", "[k; 1]", "[1 1]", backend=backend)
    assert system.poles == roots("-2: 1; -a: 1") and system.generic_in == ("a", "k")
    assert system.zeros == roots("-(a + 2*k)/(k + 1): 1")
    assert system.transfer == cb.matrix("[k/(s+a)+1/(s+2)]")
    N, D = system.coprime_factors
    assert system.transfer @ D == N
    assert_same_transfer(system, cb.linear_system(system.transfer, backend=backend))
    assert cb.linear_system(["k", 1], [1, 2]).is_stable


def test_gains_may_be_functions_of_symbols():
    system = cb.linear_system("cos(t)/(s^2 + sqrt(k)*s + exp(a))")
    assert (system.generic_in, system.mcmillan_degree) == (("a", "k", "t"), 2)
    assert system.is_stable and system.verify()
    pendulum = cb.linear_system("[0 1; -cos(t) 0]", [0, 1], [1, 0])
    assert pendulum.transfer == cb.matrix("[1/(s^2+cos(t))]") and not pendulum.is_stable


def test_the_printed_result_warns_of_what_the_transfer_matrix_hides():
    hidden = cb.linear_system("[-1 0; 0 2]", [1, 0], [1, 1])
    assert hidden.is_stable and hidden.is_detectable and not hidden.is_stabilizable
    assert "hidden mode is unstable" in str(hidden)
    assert "unstable" not in str(cb.linear_system("[-1 0; 0 -2]", [1, 0], [1, 1]))
    assert "cancelled pole is unstable" in str(cb.linear_system([1, -1], [1, 1, -2]))
    assert "unstable" not in str(cb.linear_system([1, 1], [1, 3, 2]))


@pytest.mark.parametrize("seed", range(6))
def test_python_control_agrees_where_it_is_well_conditioned(seed):
    control, numpy = pytest.importorskip("control"), pytest.importorskip("numpy")
    random, n, m = Random(seed), 3 + seed, 1 + seed % 3
    theirs = control.ss(
        *(random_rows(random, *shape) for shape in ((n, n), (n, m), (m, n), (m, m)))
    )
    ours = cb.linear_system(theirs)
    for exact, rounded in ((ours.poles, theirs.poles()), (ours.zeros, theirs.zeros())):
        values = numpy.array([complex(x) for x, sizes in exact for _ in range(sum(sizes))])
        assert len(values) == len(rounded)
        assert abs(values[:, None] - rounded).min(axis=1).max() < 1e-7
    assert ours.mcmillan_degree == numpy.linalg.matrix_rank(
        control.obsv(theirs.A / 9, theirs.C) @ control.ctrb(theirs.A / 9, theirs.B)
    )


def test_python_control_cancels_the_same_factor():
    control = pytest.importorskip("control")
    theirs = control.tf([1, 3, 2], [1, 8, 19, 12])
    assert cb.linear_system(theirs).mcmillan_degree == len(theirs.minreal().poles()) == 2


@pytest.mark.parametrize("text", ["1/((s+1)*(s+2)*(s+3)*(s+10^6))", "(z-10^4)/(z*(z-1/2))"])
def test_one_far_point_does_not_squeeze_the_map(text, tmp_path):
    pytest.importorskip("matplotlib")
    system = cb.linear_system(text)
    axes = system.plot(tmp_path / "map.png")
    onto_axes = axes.transData + axes.transAxes.inverted()
    xs = sorted(onto_axes.transform((float(x), 0))[0] for x, _ in system.poles + system.zeros)
    assert 0 < xs[0] < xs[-1] < 1 and min(b - a for a, b in pairwise(xs)) > 0.04
    with pytest.raises(cb.Unsupported, match="depends on k"):
        cb.linear_system("1/(s+k)").plot(tmp_path / "map.png")
