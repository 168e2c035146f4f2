"""Cases against known answers, and against the functions themselves on substituted matrices."""

import pickle
import re
from dataclasses import replace
from fractions import Fraction
from random import Random

import pytest
import sympy

import casbridge as cb
from casbridge.algorithms.parameters.region import formula_of
from casbridge.backends.generic.semialgebraic import search
from casbridge.backends.plain.real_roots import real_roots_of
from casbridge.backends.plain.sign_formulas import And, Or
from casbridge.backends.values.signs import possible_signs
from tests.parameters.problems import PROBLEMS

try:
    import z3
except ImportError:
    z3 = None
needs_z3 = pytest.mark.skipif(z3 is None, reason="more than two symbols need Z3")


@needs_z3
@pytest.mark.parametrize(("function", "inputs", "options", "answers"), PROBLEMS)
def test_known_problems(function, inputs, options, answers):
    found = cb.cases(getattr(cb, function), *inputs, **options)
    for point, answer in answers.items():
        assert found.at(dict(x.split("=") for x in point.split(", "))).answer == answer
    assert {case.answer for case in found} == set(answers.values())


def direct(function, matrices, discrete):
    if function == "solve":
        solution = cb.solve(*matrices)
        return solution.kernel.shape[1] if solution else None
    if function == "segre":
        sizes = (sizes for _, sizes in cb.segre(*matrices).blocks)
        return tuple(sorted(sizes, key=lambda s: (sum(s), s), reverse=True))
    answer = getattr(cb, function)(*matrices, **({"discrete": True} if discrete else {}))
    return bool(answer) if function in ("similar", "congruent") else answer


FUNCTIONS = "rank solve segre is_diagonalizable similar inertia congruent count_real_eigenvalues"
KINDS = {
    "one": ["a", "a^2-1", "2-a", "1/a", "i*a"],
    "two": ["a", "b", "a-b", "a*b", "i*b"],
    "three": ["a", "b", "c", "a+c"],
    "angle": ["cos(k)", "sin(k)", "exp(i*k)", "a"],
    "roots": ["abs(a)", "a", "sqrt(2)", "abs(b-1)", "sqrt(a^2+1)"],
}


def family(function, kind, seed):
    random = Random(f"{function}{kind}{seed}")
    n = random.choice((2, 3) if kind in ("one", "two") else (2,))

    def table(columns=n):
        entries = [*KINDS[kind], *[0, 0, 1, -1, 1][: 2 * n - 1], *[0] * 3 * (n - 2)]
        A = cb.matrix([[random.choice(entries) for _ in range(columns)] for _ in range(n)])
        return A + A.H if function in ("inertia", "congruent") else A

    A = table()
    if function == "similar":
        return [A, cb.matrix([[A[i, j] * (i >= j) for j in range(n)] for i in range(n)])]
    return [A, table(1)] if function == "solve" else [A, table()][: 1 + (function == "congruent")]


def check_family(function, kind, seed):
    discrete, function = function == "discrete", function.replace("discrete", "stability")
    inputs, random = family(function, kind, seed), Random(seed)
    found = cb.cases(function, *inputs, discrete=discrete)
    points = [case.where.sample for case in found]
    for _ in range(5):
        values = {"k": ["0", "pi", "pi/2", "-pi/3"]}
        usual = [0, 1, -1, 2, Fraction(1, 2)]
        points.append({s: random.choice(values.get(s, usual)) for s in found.symbols})
    for point in points:
        if found.undefined.contains(point):
            continue
        own = [{s: x for s, x in point.items() if re.search(rf"\b{s}\b", str(M))} for M in inputs]
        there = [M.subs(values) for M, values in zip(inputs, own)]
        if function in ("similar", "congruent", "segre") and "k" in point and point in points[:-5]:
            continue  # these need algebraic entries, or are slow without them
        assert found.at(point).answer == direct(function, there, discrete), (inputs, point)
        assert sum(case.where.contains(point) for case in found) == 1
    return found


@pytest.mark.parametrize("function", [*FUNCTIONS.split(), "stability", "discrete"])
@pytest.mark.parametrize("kind", ["one", "two"])
def test_seeded_families(function, kind):
    check_family(function, kind, 0)


@needs_z3
@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 7))
@pytest.mark.parametrize("function", [*FUNCTIONS.split(), "stability", "discrete"])
@pytest.mark.parametrize("kind", KINDS)
def test_many_seeded_families(function, kind, seed):
    assert check_family(function, kind, seed).verify()


@pytest.mark.parametrize(
    ("function", "A", "assume", "lines"),
    [
        ("inertia", "[1 a; a 4]", None, ["-2 < a < 2", "a < -2 or a > 2", "a = ±2"]),
        ("rank", "[1/a 1; 1 a]", None, ["a ≠ 0", "a = 0"]),
        ("rank", "[sin(t)]", None, ["t ≠ 0 and t ≠ pi", "t = 0 or t = pi"]),
        ("rank", "[cos(t/2)]", None, ["-pi < t < pi", "t = pi"]),
        ("inertia", "[sqrt(a)-1]", None, ["a > 1", "0 ≤ a < 1", "a = 1", "a < 0"]),
        ("inertia", "[n^2-2]", "n is integer", ["n ≤ -2 or n ≥ 2", "-1 ≤ n ≤ 1"]),
        ("segre", "[0 1; z-i 0]", "z is complex", ["everywhere, except at z = i", "z = i"]),
        ("rank", "[a pi; pi 1]", None, ["pi^2 - a ≠ 0", "pi^2 - a = 0"]),
        ("stability", "[0 1; -1 0]", None, ["everywhere"]),
    ],
)
def test_what_is_printed(function, A, assume, lines):
    found = pickle.loads(pickle.dumps(cb.cases(function, A, assume=assume)))
    assert [line.split(": ")[1] for line in str(found).splitlines()[1:]] == lines
    assert found.verify()


def test_a_solution_is_valid_at_its_point():
    A, B = cb.matrix("[1 1 a; 1 a 1; a 1 1]"), cb.matrix("[1; a; a^2]")
    found = cb.cases(cb.solve, A, B)
    for a in (0, 1):
        S = found.at(a=a).solution
        gap = A @ S.particular - B
        assert all(x == 0 or x(a) == 0 for (x,) in gap) and S.kernel.shape[1] == 2 * a
    y = found.at(a=-2).solution.obstruction
    assert cb.rank(cb.block_matrix([[y @ A, [["a+2"]]]]).subs(a=-2)) == 0
    assert cb.block_matrix([[y @ B, [["a"]]]]).subs(a=-2)[0, 0] != 0


def test_regions():
    found = cb.cases(cb.inertia, "[1 a; a 2]")
    a, root = sympy.Symbol("a"), sympy.sqrt(2)
    assert found.where([2, 0, 0]).to_sympy() == sympy.Interval.open(-root, root)
    assert found.where((1, 0, 1)).to_sympy() == sympy.FiniteSet(-root, root)
    never = found.where((0, 2, 0))
    assert not never and never.points == () and never.to_sympy() == sympy.EmptySet
    assert found.at({a: 0}) == found[0] and found[0].where.points is None
    disc = cb.cases(cb.stability, "[a -b; b a]", discrete=True).where("stable").to_sympy()
    assert disc.subs({x: Fraction(1, 2) for x in disc.free_symbols})
    assert not disc.subs(dict.fromkeys(disc.free_symbols, 1))


@needs_z3
def test_points_in_three_symbols():
    found = cb.cases(cb.inertia, "[1 a b; a 1 c; b c 1]")
    assert len(found.where((1, 0, 2)).points) == 4 and found.where((2, 0, 1)).points is None


def with_formula(found, k, formula):
    cases = list(found)
    cases[k] = replace(cases[k], where=replace(cases[k].where, _formula=formula))
    return replace(found, _cases=tuple(cases))


@pytest.fixture(params=["with Z3", "without"])
def either_way(request, monkeypatch):
    if request.param == "without":
        monkeypatch.setattr(search.services, "real_solver", lambda: None, raising=False)


def test_the_second_method_catches_planted_faults(either_way):
    dimer = cb.cases(cb.segre, "[d+i*g 1; 1 -d-i*g]")
    points = dimer[1].where.points
    lost = Or(formula_of(dimer[1].where).parts[1:])
    assert dimer.verify() and not with_formula(dimer, 1, lost).verify()
    fewer = replace(dimer[1], where=replace(dimer[1].where, points=points[1:]))
    assert not replace(dimer, _cases=(dimer[0], fewer)).verify()
    assert not replace(dimer, _cases=dimer[:1]).verify()

    triangle = cb.cases(cb.stability, "[0 1; -b -a]", discrete=True)
    first, *others = formula_of(triangle[0].where).parts
    for signs in (frozenset(-s for s in first.signs), first.signs | {0}):
        assert not with_formula(triangle, 0, And((replace(first, signs=signs), *others))).verify()

    line = cb.cases(cb.inertia, "[1 a; a 2]")
    closed = cb.cases(cb.count_real_eigenvalues, "[0 1; 2-a^2 0]").where(2)
    assert line.verify() and not with_formula(line, 0, formula_of(closed)).verify()


def test_three_symbols_ask_for_z3(monkeypatch):
    monkeypatch.setattr(search.services, "real_solver", lambda: None, raising=False)
    with pytest.raises(cb.Undecided, match=r'install z3-solver.*"rank 1" wherever'):
        cb.cases(cb.rank, "[a+b+c]")


def test_one_answer_or_an_error_that_names_cases():
    assert cb.inertia("[x^2+1 0; 0 1]") == (2, 0, 0)
    assert cb.congruent("[a 1; 1 -a]", "[1 0; 0 -1]").verify()
    assert cb.stability("[-1 a; 0 -1-cos(k)^2]") == "stable"
    for function, A in [
        (cb.inertia, "[a]"),
        (cb.inertia, "[sqrt(a)+1]"),
        (cb.stability, "[-a^2]"),
        (cb.is_diagonalizable, "[1 a; 0 1]"),
        (cb.count_real_eigenvalues, "[0 1; a 0]"),
        (cb.stability, "[-2*cos(k/2)-1]"),  # it is stable in the first turn
    ]:
        with pytest.raises(cb.Unsupported, match=rf"cases\({function.__name__}, "):
            function(A)


@pytest.mark.parametrize(
    ("A", "discrete", "answer"),
    [
        ("[0 0; 0 0]", False, "marginal"),
        ("[i 0; 0 -1]", False, "marginal"),
        ("(s^2 + 1)^2", False, "unstable"),
        ("s*(s^2 + 2)*(s + 1)", False, "marginal"),
        ("s^2 - 1", False, "unstable"),
        ("[-1 0; 0 -1]", True, "marginal"),
        ("[-1 1; 0 -1]", True, "unstable"),
        ("2*z^2 + 1", True, "stable"),
        (cb.charpoly("[-1 5; 0 -2]"), False, "stable"),
        (cb.linear_system("1/(z - 1/2)"), False, "stable"),
    ],
)
def test_stability_of_numbers(A, discrete, answer, backend):
    assert cb.stability(A, discrete, backend=backend) == answer


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cb.cases(cb.charpoly, "[a]"), "one of the functions rank"),
        (lambda: cb.cases(cb.inertia, "[a 1; 2 a]"), "not Hermitian"),
        (lambda: cb.cases(cb.rank, "[a b]").at(a=1), "a value for b"),
        (lambda: cb.cases(cb.rank, "[a]").at(a="i"), "not allowed"),
        (lambda: cb.cases(cb.rank, "[a]", assume="a > 0").at(a=0), "not allowed: a > 0"),
        (lambda: cb.cases(cb.rank, "[1/a]").at(a=0), "without a value"),
        (lambda: cb.cases(cb.stability, "[a]").where("Stable"), "the answers are"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(cb.InputError, match=message):
        call()


def test_signs_are_exact():
    x, y = cb.matrix("[a^4*b^2+a^2*b^4-3*a^2*b^2+1, a^2-a*b+b^2+1]").tolist()[0]
    assert (possible_signs(x), possible_signs(y)) == ({0, 1}, {1})  # the first is Motzkin's


def test_real_roots_agree_with_sympy():
    x, random = sympy.Symbol("x"), Random(0)
    samples = [x**9 - 2 * (100 * x - 1) ** 2]  # Mignotte's, with two close roots
    samples += [x**7 + sum(random.randint(-99, 99) * x**k for k in range(7)) for _ in range(5)]
    for f, _ in (pair for g in samples for pair in sympy.Poly(g).factor_list()[1]):
        roots = real_roots_of(tuple(map(int, f.all_coeffs()[::-1])))
        assert len(roots) == f.count_roots()
        assert all(f.count_roots(*root.ball(80).real_interval) == 1 for root in roots)


def test_pictures(tmp_path):
    pytest.importorskip("matplotlib")
    axes = cb.cases(cb.rank, "[a-1 b; b a-1]").plot(tmp_path / "plane.svg")
    assert [t.get_text() for t in axes.get_legend().texts] == ["rank 2", "rank 1", "rank 0"]
    assert axes.lines[-1].get_xydata().tolist() == [[1, 0]]
    axes = cb.cases(cb.inertia, "[1 a; a 4]").plot(tmp_path / "line.svg")
    assert list(axes.get_xticks()) == [-2, 2]


def test_the_solver_does_not_take_a_number_for_its_conjugate():
    pytest.importorskip("z3")
    zero = cb.cases(cb.rank, "[a^2 + b^2 + (sqrt(2) - 1)*c^2]").where(0)
    assert zero.points == ({"a": 0, "b": 0, "c": 0},)
    assert cb.stability("[-(a^2 + b^2 + sqrt(2)*c^2 + 1)]") == "stable"
