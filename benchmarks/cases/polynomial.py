"""Polynomial matrices and spectra. A polynomial is given as {exponents: coefficient}."""

import ast
import subprocess
import tempfile
from fractions import Fraction
from pathlib import Path
from random import Random

import casbridge as cb
from benchmarks.harness import Case, Contestant
from casbridge._selfcheck.planting import unimodular
from casbridge._selfcheck.polynomial import kronecker_pencil


def dense_polynomial(random, degree):
    exponents = ((i, j) for i in range(degree + 1) for j in range(degree + 1 - i))
    return {e: random.choice((-1, 1)) * random.randint(1, 9) for e in exponents}


def linear_pencil(columns):
    random = Random(columns)
    return [[dense_polynomial(random, 1) for _ in range(columns)] for _ in range(columns + 1)]


def two_polynomials(degree):
    random = Random(degree)
    return [[dense_polynomial(random, degree)] for _ in range(2)]


def planted_pencil(rows):
    """rows × 1.1·rows, with blocks of all four kinds."""
    tenth = rows // 10
    finite = [(k % 3 - 1, size) for k in range(tenth) for size in (2, 1)]
    pencil = kronecker_pencil([1, 2] * tenth, [1] * tenth, finite, [2] * tenth)
    P, Q = (cb.Matrix(unimodular(n, Random(n), steps=6 * n)) for n in pencil[0].shape)
    return [(P @ M @ Q).tolist() for M in pencil]


def cubic_matrix(order):
    random = Random(order)
    return [
        [{(k,): random.randint(-9, 9) for k in range(4)} for _ in range(order)]
        for _ in range(order)
    ]


def as_values(table, variables):
    return [[cb.Polynomial(variables, terms) for terms in row] for row in table]


def our_points(table):
    return cb.spectrum(as_values(table, "xy"), "x, y").singular


def our_coordinates(table):
    points = our_points(table)
    for point in points:
        _ = point.coordinates
    return points


def our_eliminant(points):
    """That of x, which tells the points of these inputs apart."""
    coefficients = points[0]._names[0].minpoly.coefficients()
    assert len(coefficients) == len(points) + 1
    return list(coefficients)


def our_kronecker(pencil):
    return cb.kronecker(*pencil)


def planted_indices(found):
    tenth = len(found.infinite)
    assert found.right_indices == (1,) * tenth + (2,) * tenth
    assert (found.left_indices, found.infinite) == ((1,) * tenth, (2,) * tenth)
    assert sum(sum(sizes) for _, sizes in found.finite) == 3 * tenth


def our_smith(table):
    return cb.smith_form(as_values(table, "x")).form.tolist()


def our_smith_transforms(table):
    found = cb.smith_form(as_values(table, "x"))
    return found.left.tolist(), found.right.tolist()


def longest_coefficient(transforms):
    entries = (
        f for rows in transforms for row in rows for f in row if isinstance(f, cb.Polynomial)
    )
    bits = max(c.numerator.bit_length() for f in entries for c in f.terms.values())
    return f"coefficients of {bits} bits"


def text(terms):
    return "".join(f"{c:+d}*x^{i}*y^{j}" for (i, j), c in terms.items())


def singular_basis(table):
    """The lexicographic basis, which holds the eliminant and y as a polynomial in x."""
    rows, columns = len(table), len(table[0])
    entries = ",".join("0" + text(terms) for row in table for terms in row)
    script = f"""
        ring r = 0, (y, x), dp; option(redSB); matrix F[{rows}][{columns}] = {entries};
        ideal G = std(minor(F, {columns}));
        ring s = 0, (y, x), lp; ideal L = fglm(r, G);
        print(string(coeffs(L[1], x))); print(string(L[2])); quit;"""
    run = subprocess.run(
        ["Singular", "-q"], input=script, capture_output=True, text=True, check=True
    )
    return run.stdout.splitlines()


def singular_eliminant(lines):
    return monic(list(map(Fraction, lines[0].split(","))))


def msolve_parametrization(table):
    """The eliminant, and y as a quotient of polynomials in x; no root is isolated."""
    with tempfile.TemporaryDirectory() as folder:
        system = Path(folder, "system.ms")
        system.write_text("y,x\n0\n" + ",\n".join(text(f).lstrip("+") for (f,) in table) + "\n")
        command = ["msolve", "-P", "2", "-f", system]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def msolve_eliminant(output):
    _, (*_, (_, ((_, coefficients), *_))) = ast.literal_eval(output.strip().rstrip(":"))
    return monic(coefficients)


def monic(coefficients):
    return [Fraction(c, coefficients[-1]) for c in coefficients]


POINTS = Contestant("casbridge", our_points, our_eliminant)
COORDINATES = Contestant("casbridge", our_coordinates, our_eliminant)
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
        "large-pencil-spectrum",
        "Spectrum of an (n+1)×n linear pencil, coordinates not read",
        linear_pencil,
        (10, 15, 20),
        2,
        POINTS,
    ),
    Case(
        "large-pencil-coordinates",
        "Spectrum of a large (n+1)×n linear pencil, with coordinates",
        linear_pencil,
        (15, 20),
        2,
        COORDINATES,
    ),
    Case(
        "common-zeros",
        "Common zeros of two dense polynomials of degree n, with coordinates",
        two_polynomials,
        (8, 12),
        2,
        COORDINATES,
        [SINGULAR, MSOLVE],
        target=1,
    ),
    Case(
        "common-zeros-parametrized",
        "Common zeros of two dense polynomials of degree n, as a rational parametrization",
        two_polynomials,
        (8, 12),
        2,
        POINTS,
        [MSOLVE],
        target=1,
    ),
    Case(
        "kronecker",
        "Kronecker structure of a planted n×1.1n pencil",
        planted_pencil,
        (20, 50, 100),
        10,
        Contestant("casbridge", our_kronecker, planted_indices),
    ),
    Case(
        "polynomial-smith",
        "Smith form of an n×n matrix of degree 3",
        cubic_matrix,
        (5, 10, 20, 40),
        2,
        Contestant("casbridge", our_smith),
    ),
    Case(
        "polynomial-smith-transforms",
        "Smith form of an n×n matrix of degree 3, with transforms",
        cubic_matrix,
        (5, 10, 20),
        2,
        Contestant("casbridge", our_smith_transforms, note=longest_coefficient),
    ),
)
