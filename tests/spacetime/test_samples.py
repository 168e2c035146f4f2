"""The samples have their types, in other coordinates too, and a numerical curvature agrees."""

import subprocess
import sys
from itertools import product
from random import Random

import mpmath
import pytest
import sympy

import casbridge as cb
from casbridge._input.metrics.formulas import FormulaReader
from casbridge.backends.values.expression import replaced
from tests.spacetime.samples import SAMPLES
from tests.spacetime.solutions import SOLUTIONS

METRICS = {name: (s.metric, s.coordinates, s.options) for name, s in SAMPLES.items()}
METRICS |= {f"{name}, listed": (s.g, s.coordinates, {}) for name, s in SOLUTIONS.items()}
EXPLICIT = [n for n, (*_, options) in METRICS.items() if "diff" not in str(options.get("where"))]
GENERIC = ("Alcubierre", "Szekeres form, no field equations", "Bondi, axisymmetric")


def some(names, *quick):
    assert set(quick) <= set(names)
    return [pytest.param(n, marks=[] if n in quick else pytest.mark.slow) for n in names]


def read(name):
    g, coordinates, options = METRICS[name]
    return cb.spacetime(g, coordinates, **options)


def types(found):
    return found.petrov, [case.segre for case in found.cases]


@pytest.mark.parametrize("name", SAMPLES)
def test_types(name):
    found, sample = read(name), SAMPLES[name]
    assert found.petrov == sample.petrov
    if name not in GENERIC:
        assert [case.segre for case in found.cases] == sample.segre
        assert found.segre == (sample.segre[0] if len(sample.segre) == 1 else None)


@pytest.mark.parametrize("name", some(SAMPLES, "Lemaitre-Tolman dust", "van Stockum dust"))
def test_second_method(name):
    found = read(name)
    assert types(found) == SAMPLES[name][2:4] and found.verify()


@pytest.mark.parametrize(
    "name",
    some(
        [n for n in METRICS if "integral" not in n],
        "Simpson-Visser",
        "Weyl static vacuum",
        "Kottler",
    ),
)
def test_other_coordinates_and_signature(name):
    random, found = Random(name), read(name)
    options = {k: x for k, x in METRICS[name][2].items() if k == "assume" or "diff" in str(x)}
    axes = sympy.symbols(found.coordinates)
    old = [x * random.randint(1, 3) + random.randint(0, 1) for x in axes]
    a, b = random.sample(range(4), 2)
    old[a] += random.choice((1, 2)) * axes[b]
    jacobian = sympy.Matrix(old).jacobian(axes)
    # SymPy's own substitution confuses the variables of a derivative with its arguments.
    change = {FormulaReader().formula(x): FormulaReader().formula(y) for x, y in zip(axes, old)}
    g = [[f"({replaced(x, change)})" for x in row] for row in found.metric]
    four = range(4)

    def moved(i, j):
        terms = ((-jacobian[a, i] * jacobian[b, j], g[a][b]) for a in four for b in four)
        return " + ".join(f"({weight})*{x}" for weight, x in terms if weight)

    order = random.sample(range(4), 4)
    rows = [[moved(i, j) for j in order] for i in order]
    again = cb.spacetime(rows, [axes[k] for k in order], **options)
    assert types(again) == types(found)


def concrete(formulas, axes, random):
    """With numbers for the parameters, and polynomials for the undefined functions."""
    calls, functions = formulas.atoms(sympy.core.function.AppliedUndef), {}
    for f, count in sorted({(x.func, len(x.args)) for x in calls}, key=str):
        xs = sympy.symbols(f"slot:{count}")
        terms = (sympy.Rational(random.randint(1, 9), 40) * x * y for x, y in product((1, *xs), xs))
        functions[f] = sympy.Lambda(xs, 1 + sum(terms) + xs[0] ** 3)
    leaves = calls | formulas.atoms(sympy.Derivative, sympy.Subs, sympy.Integral)

    def filled(x):  # subs fails on a function under an integral
        return x.replace(lambda y: y.func in functions, lambda y: functions[y.func](*y.args))

    values = {x: filled(x).doit() for x in leaves}
    constants = sorted(formulas.free_symbols - set(axes), key=str)
    numbers = {x: sympy.Rational(random.randint(10, 29), 97) for x in constants}
    return formulas.xreplace({x: value.xreplace(numbers) for x, value in values.items()} | numbers)


def numerical_curvature(g, x):
    """g, R_abcd and R_ab from differences of the metric alone."""
    h, four = mpmath.mpf(10) ** -20, range(4)

    def slopes(f, x):
        moved = [[[y + s * h * (k == c) for k, y in enumerate(x)] for s in (1, -1)] for c in four]
        return [(f(ahead) - f(behind)) / (2 * h) for ahead, behind in moved]

    def christoffel(x):  # [a, 4b + c]
        d = slopes(g, x)
        low = [[d[b][a, c] + d[c][a, b] - d[a][b, c] for b in four for c in four] for a in four]
        return g(x) ** -1 * mpmath.matrix(low) / 2

    G, d, here = christoffel(x), slopes(christoffel, x), g(x)

    def half(a, b, c, e):
        return d[c][a, 4 * e + b] + sum(G[a, 4 * c + k] * G[k, 4 * e + b] for k in four)

    R = {i: half(*i) - half(*i[:2], i[3], i[2]) for i in product(four, repeat=4)}
    ricci = mpmath.matrix([[sum(R[a, b, a, e] for a in four) for e in four] for b in four])
    return here, {i: sum(here[i[0], k] * R[k, *i[1:]] for k in four) for i in R}, ricci


@pytest.mark.parametrize(
    "name", some(EXPLICIT, "Ellis-Bronnikov drainhole", "spherical, one free function")
)
def test_numerical_curvature(name):
    random, found = Random(name), read(name)
    axes = sympy.symbols(found.coordinates)
    valid = [x.to_sympy().lhs * (1 if " > " in x else -1) for x in found.valid_where]
    scalars = [found.ricci_scalar.to_sympy(), found.kretschmann.to_sympy()]
    stated = sympy.Matrix([*found.metric.to_sympy(), *found.ricci.to_sympy(), *scalars, *valid])
    points = 0
    with mpmath.workdps(70):
        for _ in range(12):
            formulas = concrete(stated, axes, random)
            values = sympy.lambdify([axes], list(formulas), "mpmath", cse=True)
            metric = sympy.lambdify([axes], formulas[:16, 0].reshape(4, 4), "mpmath", cse=True)
            x = [mpmath.mpf(random.randint(100, 900)) / random.choice((1000, 8000)) for _ in axes]
            exact = values(x)
            if any(mpmath.im(y) for y in exact) or any(y <= 0 for y in exact[34:]):
                continue
            g, R, ricci = numerical_curvature(metric, x)
            h, raised = g**-1, R
            for _ in range(4):
                T = raised
                raised = {
                    (*i[1:], i[0]): sum(h[i[0], k] * T[k, *i[1:]] for k in range(4)) for i in T
                }
            scalar = sum((h * ricci)[a, a] for a in range(4))
            expected = [*ricci, scalar, sum(R[i] * raised[i] for i in R)]
            assert all(abs(a - b) < 1e-15 * (1 + abs(b)) for a, b in zip(exact[16:], expected))
            if (points := points + 1) == 2:
                break
    assert points


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
@pytest.mark.parametrize(
    "element",
    [
        "(A(t,x) + B(y,z) + C(t,z) + E(x,y) + t + x + y + z)^18 (dx^2 + dy^2) - dt^2 + dz^2",
        "-dt^2 + dx^2 + dy^2 + (1 + (x + y + z + t + a + b)^30) dz^2",
        "-dt^2 + dx^2 + dy^2 + (1 + (x + 10^9000)^1900) dz^2",
        "ds^2 = F(t,x,y,z) (-d(T(t,x,y,z))^2 + d(X(t,x,y,z))^2"
        " + (d(Y(t,x,y,z))^2 + d(Z(t,x,y,z))^2)/Y^2)",
        "ds^2 = -d(T(t,x,y,z))^2 + d(X(t,x,y,z))^2 + d(Y(t,x,y,z))^2 + d(Z(t,x,y,z))^2",
    ],
)
def test_no_input_kills_the_process(element):
    program = f"""
import resource
resource.setrlimit(resource.RLIMIT_AS, (3 * 2**30, 3 * 2**30))
import casbridge as cb
try:
    found = cb.spacetime({element!r}, "t x y z")
    print(found.petrov, found.segre)
except cb.Undecided as error:
    print(error)
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0 and done.stdout, done.stderr


def test_a_product_that_is_too_large_is_not_made():
    with pytest.raises(cb.Undecided, match="too large"):
        cb.spacetime("-dt^2 + dx^2 + dy^2 + (1 + (x + 10^9000)^1900) dz^2")
