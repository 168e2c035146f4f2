import pickle
from collections import Counter
from dataclasses import replace
from itertools import combinations
from random import Random

import pytest
import sympy

import casbridge as cb
from casbridge._selfcheck.planting import direct_sum, random_rows, scrambled
from tests.support import entry

a, b = entry("a"), entry("b")
slow = pytest.mark.slow


def points(found):
    return {case.point: sorted(case.sizes) for case in found.cases if case.point}


def curves(found):
    return {case.equations[0]: sorted(case.sizes) for case in found.cases if not case.point}


def assert_segre_agrees(A, found):
    for case in found.cases:
        if case.point:
            there = cb.segre(cb.matrix(A).subs(dict(zip(found.parameters, case.point))))
            assert Counter(there.blocks) == Counter(zip(case.eigenvalues, case.sizes, strict=True))
            assert all(not f(*case.point[k : k + 1]) for k, f in enumerate(case.equations))


def test_two_exceptional_points(backend):
    found = cb.degeneracies("[2 a -1; 0 2 1; -1 8 -1]", backend=backend)
    assert [(case.point, case.eigenvalues) for case in found.cases] == [
        ((-27,), (-1, 5)),
        ((5,), (3, -3)),
    ]
    assert all(c.sizes == ((2,), (1,)) and c.is_defective and c.is_real for c in found.cases)
    assert str(found.generic) == "[(1)(1)(1)]" and found.poles == () and found.verify()


def test_a_curve_and_its_cusp(backend):
    curve, cusp = cb.degeneracies("[0 1 0; 0 0 1; a b 0]", backend=backend).cases
    assert curve.equations == (entry("27*a^2 - 4*b^3"),) and curve.sizes == ((2,), (1,))
    assert curve.point is None and curve.eigenvalues is None and curve.is_real
    assert (cusp.point, cusp.sizes, cusp.eigenvalues) == ((0, 0), ((3,),), (0,))


@pytest.mark.parametrize(
    ("A", "expected_curves", "expected_points"),
    [
        ("[1 a; 0 1]", {}, {(0,): [(1, 1)]}),
        ("[a 1; 0 a]", {}, {}),
        ("[a]", {}, {}),
        ("[a 0; 0 -a]", {}, {(0,): [(1, 1)]}),
        ("[1/a 1; 0 1]", {}, {(1,): [(2,)]}),
        ("[0 1/a; 0 0]", {}, {}),
        ("[0 a b; 0 0 0; 0 0 0]", {}, {(0, 0): [(1, 1, 1)]}),
        ("[a b; 0 -a]", {"a": [(2,)]}, {(0, 0): [(1, 1)]}),
        ("[a b; b -a]", {"a^2 + b^2": [(2,)]}, {(0, 0): [(1, 1)]}),
        ("[0 a*b; 0 0]", {"a": [(1, 1)], "b": [(1, 1)]}, {}),
        ("[0 1; a*b 0]", {"a": [(2,)], "b": [(2,)]}, {}),
        ("[0 a 0; 0 0 b; 0 0 0]", {"a": [(2, 1)], "b": [(2, 1)]}, {(0, 0): [(1, 1, 1)]}),
        ("[a 1/b; 0 0]", {"a": [(2,)]}, {}),
        ("[a b 0; 0 0 0; 0 0 0]", {"a": [(2, 1)]}, {(0, 0): [(1, 1, 1)]}),
    ],
)
def test_small_families_worked_by_hand(A, expected_curves, expected_points):
    found = cb.degeneracies(A)
    assert curves(found) == {entry(f): sizes for f, sizes in expected_curves.items()}
    assert points(found) == expected_points and found.verify()


def structure(blocks, point):
    """Of blocks (eigenvalue, links), each bidiagonal, where a link that vanishes cuts a block."""
    sizes = {}
    for x, links in blocks:
        own = sizes.setdefault(x(*point), [])
        own.append(1)
        for link in links:
            own.append(own.pop() + 1 if link(*point) else 1)
    return sorted(tuple(sorted(own, reverse=True)) for own in sizes.values())


def hidden(blocks, random, multipliers):
    tables = [
        [[x if j == i else link * (j == i + 1) for j in range(len(links) + 1)] for i, link in rows]
        for x, links in blocks
        for rows in [list(enumerate([*links, 0]))]
    ]
    return scrambled(direct_sum(*tables), random, multipliers, steps=8)


@pytest.mark.parametrize("seed", [pytest.param(k, marks=[slow] * (k != 2)) for k in range(60)])
def test_planted_points_under_a_polynomial_change_of_basis(seed):
    random = Random(seed)
    eigenvalues = [a, -a, a * a - 1, a * a * a, a + 1, a * 0 + 1]
    links = [a - 1, a, a * a - 2, a * a + 1, a * 0 + 1]
    blocks = [
        (random.choice(eigenvalues), random.choices(links, k=random.randint(0, 2))) for _ in "123"
    ]
    A = hidden(blocks, random, [1, -1, a])
    special = [x - y for (x, _), (y, _) in combinations(blocks, 2)] + links
    candidates = [(x,) for f in special if f.degree > 0 for x, _ in cb.eigenvalues([[f]], "a")]
    expected = {p: structure(blocks, p) for p in candidates}
    found = cb.degeneracies(A, "a")
    assert points(found) == {p: s for p, s in expected.items() if s != structure(blocks, (101,))}
    assert_segre_agrees(A, found)
    assert found.verify()


@pytest.mark.parametrize("seed", [0, 1, *(pytest.param(k, marks=slow) for k in range(2, 40))])
def test_planted_lines_under_a_polynomial_change_of_basis(seed):
    random = Random(seed)

    def line():
        return a * random.randint(-1, 1) + b * random.randint(-1, 1) + random.randint(-1, 1)

    blocks = [(line(), [line() for _ in range(k)]) for k in (random.randint(0, 2), 1, 0)]
    blocks[2] = (random.choice([blocks[1][0], line()]), [])
    special = [x - y for (x, _), (y, _) in combinations(blocks, 2)]
    special += [link for _, links in blocks for link in links]
    x, y = sympy.symbols("a b")
    lines = {sympy.Poly(f.to_sympy(), x, y).monic().as_expr() for f in special if f.degree > 0}

    def solved(*equations):
        found = sympy.solve(equations, x, y, dict=True)
        return [(entry(s[x]), entry(s[y])) for s in found]

    generic = structure(blocks, (101, 10007))
    on = {f: structure(blocks, solved(f, 101 * x + 10007 * y - 7919)[0]) for f in lines}
    on = {f: sizes for f, sizes in on.items() if sizes != generic}
    expected = {}
    for point in (p for pair in combinations(lines, 2) for p in solved(*pair)):
        around = [s for f, s in on.items() if not f.subs(dict(zip((x, y), point)))]
        if any(sizes != structure(blocks, point) for sizes in around or [generic]):
            expected[point] = structure(blocks, point)
    A = hidden(blocks, random, [1, -1, a, b])
    found = cb.degeneracies(A, "a, b")
    monic = {sympy.Poly(f.to_sympy(), x, y).monic().as_expr(): s for f, s in curves(found).items()}
    assert monic == on and points(found) == expected
    assert_segre_agrees(A, found)
    assert found.verify()


def test_conjugate_eigenvalues_with_different_blocks():
    """At a = ±√2, the double eigenvalues 1 and -1 share their multiplicity but not their sizes."""
    blocks = [[a * a - 1, 1], [0, 1]], [[1 - a * a, 0], [0, -1]]
    A = scrambled(direct_sum(*blocks), Random(0), [1, a], steps=8)
    found = cb.degeneracies(A)
    assert points(found)[entry("sqrt(2)"),] == [(1, 1), (2,)]
    assert_segre_agrees(A, found)


@pytest.mark.parametrize("order", [2, 3, 4, 5])
def test_a_pt_symmetric_chain_breaks_where_published(order):
    """With gain and loss at the ends, at 1 for an even length and at √((n + 1)/(n - 1)) for an
    odd one, where three eigenvalues meet."""
    A = [[int(abs(i - j) == 1) for j in range(order)] for i in range(order)]
    A[0][0], A[-1][-1] = "i*g", "-i*g"
    found = cb.degeneracies(A)
    g = entry(f"sqrt({order + 1}/{order - 1})" if order % 2 else 1)
    real = [(case.point, case.sizes[0]) for case in found.cases if case.is_real]
    assert real == [((-g,), (2 + order % 2,)), ((g,), (2 + order % 2,))]
    assert_segre_agrees(A, found)


@pytest.mark.parametrize("order", [4, pytest.param(8, marks=slow)])
def test_all_levels_of_the_bose_hubbard_dimer_meet_at_once(order):
    """It is 2·v·Lx + 2·i·g·Lz, whose eigenvalues are multiples of √(v² - g²)."""
    A = [[0] * order for _ in range(order)]
    for k in range(order):
        A[k][k] = f"i*g*({2 * k - order + 1})"
        if k:
            A[k][k - 1] = A[k - 1][k] = f"v*sqrt({k * (order - k)})"
    found = cb.degeneracies(A)
    assert curves(found) == {entry("g + v"): [(order,)], entry("g - v"): [(order,)]}
    assert points(found) == {(0, 0): [(1,) * order]}


def test_a_doubled_family_has_every_block_twice():
    A = [[a, 1, 0], [1, 0, 2], [1, 1, -a]]
    doubled = cb.degeneracies(scrambled(direct_sum(A, A), Random(0), steps=10))
    assert points(doubled) == {point: [(1, 1), (2, 2)] for point in points(cb.degeneracies(A))}


def test_complex_points_that_are_not_conjugate():
    assert points(cb.degeneracies("[a 1; 1 i]")) == {
        (entry("-i"),): [(2,)],
        (entry("3*i"),): [(2,)],
    }


def test_a_dense_pencil_has_only_simple_exceptional_points():
    random = Random(4)
    A = cb.matrix(random_rows(random, 4)) + cb.matrix(random_rows(random, 4)) * a
    found = cb.degeneracies(A)
    assert [case.sizes for case in found.cases] == [((2,), (1,), (1,))] * 12
    double, *simple = map(complex, (case := found.cases[-1]).eigenvalues)
    assert 2 * double + sum(simple) == pytest.approx(complex(A.trace()(*case.point)))


def test_segre_agrees_at_a_point_of_degree_twenty():
    if "pari" not in cb.available_backends():
        pytest.skip("the other engines take long in such a field")
    random = Random(5)
    A = cb.matrix(random_rows(random, 5)) + cb.matrix(random_rows(random, 5)) * a
    found = cb.degeneracies(A)
    assert_segre_agrees(A, replace(found, cases=found.cases[:1]))


@pytest.mark.parametrize(
    ("equation", "is_real"),
    [
        ("a^2 + b^2", False),
        ("a^2 + b^2 + 1", False),
        ("(a - 50)^2 + (b - 50)^2 - 1", True),
        ("a^2 - 2 + 0*b", True),
        ("a - i*b", False),
    ],
)
def test_whether_a_curve_is_real(equation, is_real):
    assert cb.degeneracies([[0, 1], [equation, 0]], "a b").cases[0].is_real == is_real


def test_poles_and_the_order_of_parameters():
    found = cb.degeneracies("[(a-1)/(2*b+1) (b-2)/a^2; 0 0]", "b, a")
    assert found.poles == (entry("2*b + 1"), a) and list(points(found)) == [(2, 1)]


def test_tampered_results_fail():
    found = cb.degeneracies("[0 a 0; 0 0 b; 0 0 0]")
    first, second, point = found.cases
    for cases in [(first, second), (first, point), (first, second, point, point)]:
        assert not replace(found, cases=cases).verify()
    assert not replace(found, cases=(replace(first, sizes=((1, 1, 1),)), second, point)).verify()
    assert not replace(found, poles=(a,)).verify()


def test_a_pickle_keeps_everything():
    found = cb.degeneracies("[a 1 0; 1 b 1; 0 1 -a]")
    data = pickle.dumps(found)
    assert b"casbridge." not in data
    assert (copy := pickle.loads(data)) == found and repr(copy) == repr(found)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (["[a b; 1 0]", "a"], cb.Unsupported, "besides the parameters: b"),
        (["[1 2; 3 4]"], cb.InputError, "no symbols"),
        (["[a 1]"], cb.InputError, "not square"),
    ],
)
def test_refusals(arguments, error, message):
    with pytest.raises(error, match=message):
        cb.degeneracies(*arguments)


def test_the_real_exceptional_points_of_a_dimer_are_isolated():
    found = cb.degeneracies("[d+i*g 1; 1 -d-i*g]")
    assert found.real.where([[2]]).points == ({"d": 0, "g": -1}, {"d": 0, "g": 1})
    assert "(d, g) = (0, -1), (0, 1)" in str(found)
    assert set(found.hypersurfaces) == set(cb.matrix("[d+i*g+i d+i*g-i]").tolist()[0])
    assert not any(case.is_real for case in found.cases) and found.verify()


@pytest.mark.parametrize(
    ("A", "hypersurfaces"),
    [
        ("[w+i*g k; k w-i*g]", "[g+k g-k]"),
        ("[i,1/2+exp(-i*k); 1/2+exp(i*k),-i]", "[4*cos(k)+1]"),
        ("[1 a b; 0 1 c; 0 0 1]", "[a c]"),
        ("[0 1/a; b/c 0]", "[b]"),
    ],
)
def test_hypersurfaces_for_any_symbols(A, hypersurfaces):
    found = cb.degeneracies(A)
    assert list(found.hypersurfaces) == cb.matrix(hypersurfaces).tolist()[0] and found.verify()
    assert not replace(found, hypersurfaces=found.hypersurfaces[1:], cases=()).verify()
    with pytest.raises(cb.Unsupported, match=r"read \.real and \.hypersurfaces"):
        _ = found.cases


def marks(axes, name):
    (line,) = (line for line in axes.lines if line.get_label() == name)
    return [value for place in line.get_xydata() for value in place]


def test_plots_mark_the_cases(tmp_path):
    pytest.importorskip("matplotlib")
    axes = cb.degeneracies("[i*g 1 0; 1 -i*g 0; 0 0 1]").plot(tmp_path / "line.svg")
    assert marks(axes, "defective") == pytest.approx([-1, 0, 1, 0], abs=1e-6)
    assert marks(axes, "diagonalizable") == pytest.approx([0, 1])
    axes = cb.degeneracies("[0 1 0; 0 0 1; a-1 b-2 0]").plot(tmp_path / "plane.svg")
    assert marks(axes, "[(3)], defective") == [1, 2] and axes.collections
