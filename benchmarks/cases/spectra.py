"""Spectra and common zeros. A polynomial is given as {exponents: coefficient}."""

import ast
import subprocess
import tempfile
from fractions import Fraction
from functools import partial
from itertools import product
from pathlib import Path
from random import Random

import casbridge as cb
from benchmarks.harness import Case, Contestant


def dense_polynomial(random, degree, variables):
    exponents = (e for e in product(range(degree + 1), repeat=variables) if sum(e) <= degree)
    return {e: random.choice((-1, 1)) * random.randint(1, 9) for e in exponents}


def linear_pencil(columns, variables=2):
    """With as many rows as make its points finite in number."""
    random, rows = Random(columns), range(columns + variables - 1)
    return [[dense_polynomial(random, 1, variables) for _ in range(columns)] for _ in rows]


def dense_system(degree, variables=2):
    random = Random(degree)
    return [[dense_polynomial(random, degree, variables)] for _ in range(variables)]


def tied_system(half):
    """Many of its points have equal real parts."""
    return [
        [{(2 * half, 0): 1, (0, 2 * half): 1, (0, 0): -3}],
        [{(half, half): 1, (half, 0): 1, (0, 0): -1}],
    ]


def variables_of(table):
    return "xyz"[: len(next(iter(table[0][0])))]


def our_spectrum(table):
    names = variables_of(table)
    return cb.spectrum([[cb.Polynomial(names, terms) for terms in row] for row in table], [*names])


def our_points(table):
    return our_spectrum(table).points


def our_coordinates(table):
    points = our_points(table)
    for point in points:
        _ = point.coordinates
    return points


def our_numbers(table):
    points = our_points(table)
    for point in points:
        _ = list(map(complex, point.coordinates))
    return points


def our_text(table):
    return str(our_spectrum(table))


def our_eliminant(points):
    """That of x, which tells the points of these inputs apart."""
    coefficients = points[0].coordinates[0].minpoly.coefficients()
    assert len(coefficients) == len(points) + 1
    return list(coefficients)


def text(terms):
    powers = ("".join(f"*{x}^{k}" for x, k in zip("xyz", e)) for e in terms)
    return "".join(f"{c:+d}{power}" for c, power in zip(terms.values(), powers)).lstrip("+")


def singular_basis(table):
    """The lexicographic basis: the eliminant, and each other variable as a polynomial in x."""
    rows, columns, names = len(table), len(table[0]), ",".join(variables_of(table)[::-1])
    entries = ",".join(text(terms) for row in table for terms in row)
    script = f"""
        ring r = 0, ({names}), dp; option(redSB); matrix F[{rows}][{columns}] = {entries};
        ideal G = std(minor(F, {columns}));
        ring s = 0, ({names}), lp; ideal L = fglm(r, G);
        print(string(coeffs(L[1], x))); print(string(L[2])); quit;"""
    run = subprocess.run(
        ["Singular", "-q"], input=script, capture_output=True, text=True, check=True
    )
    return run.stdout.splitlines()


def singular_eliminant(lines):
    return monic(list(map(Fraction, lines[0].split(","))))


def msolve_parametrization(table):
    """The eliminant, and the others as quotients of polynomials in x; no root is isolated."""
    names, equations = ",".join(variables_of(table)[::-1]), ",\n".join(text(f) for (f,) in table)
    with tempfile.TemporaryDirectory() as folder:
        system = Path(folder, "system.ms")
        system.write_text(f"{names}\n0\n{equations}\n")
        command = ["msolve", "-P", "2", "-f", system]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def msolve_eliminant(output):
    _, (*_, (_, ((_, coefficients), *_))) = ast.literal_eval(output.strip().rstrip(":"))
    return monic(coefficients)


def monic(coefficients):
    return [Fraction(c, coefficients[-1]) for c in coefficients]


POINTS = Contestant("casbridge", our_points, our_eliminant)
COORDINATES = Contestant("casbridge", our_coordinates, our_eliminant)
COUNTING = Contestant("casbridge, coordinates not read", our_points, our_eliminant)
SINGULAR = Contestant("Singular minor, std, fglm", singular_basis, singular_eliminant, "Singular")
MSOLVE = Contestant("msolve -P 2", msolve_parametrization, msolve_eliminant, "msolve")

CASES = (
    Case(
        "pencil-spectrum",
        "Spectrum of an (n+1)×n linear pencil, with coordinates",
        linear_pencil,
        (6, 10),
        2,
        COORDINATES,
        [SINGULAR],
        target=20,
    ),
    Case(
        "large-pencil-coordinates",
        "Spectrum of a large (n+1)×n linear pencil, with exact coordinates",
        linear_pencil,
        (15, 20),
        2,
        COORDINATES,
        [COUNTING],
        target=0.5,
        target_size=15,
    ),
    Case(
        "large-pencil-numbers",
        "Spectrum of a large (n+1)×n linear pencil, with all coordinates as complex floats",
        linear_pencil,
        (15, 20),
        2,
        Contestant("casbridge", our_numbers, our_eliminant),
        [COUNTING],
        target=0.5,
        target_size=15,
    ),
    Case(
        "space-pencil-spectrum",
        "Spectrum of an (n+2)×n linear pencil in three variables, with coordinates",
        partial(linear_pencil, variables=3),
        (4, 6),
        2,
        COORDINATES,
        [SINGULAR],
        target=10,
    ),
    Case(
        "common-zeros",
        "Common zeros of two dense polynomials of degree n, with coordinates",
        dense_system,
        (8, 12),
        2,
        COORDINATES,
        [MSOLVE, SINGULAR],
        target=1,
    ),
    Case(
        "space-common-zeros",
        "Common zeros of three dense polynomials of degree n, with coordinates",
        partial(dense_system, variables=3),
        (3, 4),
        2,
        COORDINATES,
        [SINGULAR],
        target=10,
    ),
    Case(
        "space-common-zeros-msolve",
        "The same, beside a solver that works modulo primes",
        partial(dense_system, variables=3),
        (4, 5),
        2,
        COORDINATES,
        [MSOLVE],
        target=0.5,
    ),
    Case(
        "tied-zeros-printed",
        "Printing the zeros of x^2n + y^2n - 3 and x^n·y^n + x^n - 1",
        tied_system,
        (4,),
        1,
        Contestant("casbridge", our_text),
    ),
)
