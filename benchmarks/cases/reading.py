"""Reading text. The size is the number of entries, or of terms, so linear growth shows as n^1."""

import csv
import io
import json
from fractions import Fraction
from math import isqrt
from random import Random

import casbridge as cb
from benchmarks.harness import Case, Contestant

SIZES = [10_000, 100_000, 1_000_000]  # the first is a matrix of order 100


def integers(entries):
    random, order = Random(entries), isqrt(entries)
    return [[random.randint(-(10**6), 10**6) for _ in range(order)] for _ in range(order)]


def lines(rows, write, separator):
    return "\n".join(separator.join(map(write, row)) for row in rows)


def integer_csv(entries):
    return lines(integers(entries), str, ",")


def fraction_csv(entries):
    return lines(integers(entries), lambda n: f"{n}/{n % 97 + 2}", ",")


def savetxt(entries):
    return lines(integers(entries), lambda n: f"{n / 1000:.18e}", " ")


def matrix_market(entries):
    rows = integers(entries)
    body = (f"{i} {j} {n}" for i, row in enumerate(rows, 1) for j, n in enumerate(row, 1))
    size = f"{len(rows)} {len(rows)} {len(rows) ** 2}"
    return "\n".join(["%%MatrixMarket matrix coordinate integer general", size, *body])


def polynomial(terms):
    rows = enumerate(integers(terms))
    return "+".join(f"{n}*x^{j}*y^{k}" for j, row in rows for k, n in enumerate(row))


def with_csv(kind):
    return lambda text: [list(map(kind, row)) for row in csv.reader(io.StringIO(text))]


def loadtxt(**options):
    def read(text):
        import numpy

        return numpy.loadtxt(io.StringIO(text), **options).tolist()

    return read


def mmread(text):
    from scipy.io import mmread

    return mmread(io.StringIO(text)).toarray().tolist()


def digest(rows):
    return hash(tuple(map(tuple, rows)))


def rounded_digest(rows):
    return digest(map(float, row) for row in rows)


def ours(answer=digest):
    return Contestant("casbridge", lambda text: cb.matrix(text).tolist(), answer)


CASES = (
    Case(
        "read-integers",
        "Reading CSV, integers",
        integer_csv,
        SIZES,
        4,
        ours(),
        [
            Contestant("`csv` and `int`", with_csv(int), digest),
            Contestant("`numpy.loadtxt`", loadtxt(delimiter=",", dtype=int), digest, "numpy"),
        ],
    ),
    Case(
        "read-fractions",
        "Reading CSV, fractions",
        fraction_csv,
        SIZES[:2],
        4,
        ours(),
        [Contestant("`csv` and `Fraction`", with_csv(Fraction), digest)],
    ),
    Case(
        "read-floats",
        "Reading `savetxt` output, exactly",
        savetxt,
        SIZES[:2],
        4,
        ours(rounded_digest),
        [Contestant("`numpy.loadtxt`, as floats", loadtxt(), digest, "numpy")],
    ),
    Case(
        "read-json",
        "Reading JSON, integers",
        lambda entries: json.dumps(integers(entries)),
        SIZES,
        4,
        ours(),
        [Contestant("`json.loads`", json.loads, digest)],
    ),
    Case(
        "read-market",
        "Reading Matrix Market, integers",
        matrix_market,
        SIZES[:2],
        4,
        ours(),
        [Contestant("`scipy.io.mmread`", mmread, digest, "scipy")],
    ),
    Case(
        "read-polynomial",
        "Reading one polynomial",
        polynomial,
        [1_000, 10_000],
        4,
        Contestant("casbridge", lambda text: cb.matrix([[text]])),
    ),
)
