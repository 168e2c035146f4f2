"""What FLINT offers beyond matrices: Arb's functions, and threads."""

import os
from fractions import Fraction
from random import Random

import casbridge as cb
from benchmarks.harness import Case, Contestant
from casbridge._selfcheck.planting import random_rows
from casbridge.backends.generic.elementary import enclosures
from casbridge.backends.generic.elementary.special_values import special_value
from casbridge.backends.plain.ball import Ball
from casbridge.backends.running.choice import confined_to


def discs_on(engine):
    def run(bits):
        cb.matrix("[1]")  # which lends the values their engines
        with confined_to(engine):
            points = [Ball.around(Fraction(k, 7), bits) for k in range(1, 21)]
            found = [f(x) for x in points for f in (enclosures.exp, enclosures.log)]
            names = "erf", "LambertW", "besselj", "besselk"
            return found + [special_value(name, False, x) for x in points for name in names]

    return Contestant(
        "Arb" if engine == "flint" else "our own series",
        run,
        lambda discs: [round(disc.centre[0], 12) for disc in discs],
        engine,
    )


def with_threads(job):
    def run(rows):
        import flint

        flint.ctx.threads = os.cpu_count()
        return job(rows)

    return Contestant("the same, with a thread of FLINT's on each core", run, lambda x: x, "flint")


JOBS = {
    "charpoly": lambda rows: cb.charpoly(rows).coefficients(),
    "inverse": lambda rows: cb.matrix(rows).inv()[0, 0],
    "det": lambda rows: cb.matrix(rows).det(),
}

CASES = (
    Case(
        "function-discs",
        "exp, log, erf, Lambert's W and two Bessel functions at 20 points, to n bits",
        int,
        (128, 640, 4096),
        64,
        discs_on("flint"),
        [discs_on("sympy")],
    ),
    *(
        Case(
            f"threads-{name}",
            f"The {name} of a dense integer matrix, on one thread",
            lambda order: random_rows(Random(order), order),
            (150, 300),
            5,
            Contestant("casbridge", job, lambda x: x),
            [with_threads(job)],
        )
        for name, job in JOBS.items()
    ),
)
