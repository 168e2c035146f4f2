"""Answers for every value of the parameters."""

import subprocess
from random import Random

import casbridge as cb
from benchmarks.harness import Case, Contestant
from tests.parameters.problems import PROBLEMS


def dense_family(order):
    """A + aB + bC with a stable A, and Hurwitz's minors, which the peers are given for free."""
    from flint import fmpz_mpoly_ctx

    random = Random(1)
    rows = [
        [
            "{}+({})*a+({})*b".format(
                random.randint(-3, 3) - 2 * order * (i == j), *(random.randint(-3, 3) for _ in "ab")
            )
            for j in range(order)
        ]
        for i in range(order)
    ]
    f = cb.charpoly(rows).coefficients("x")
    a, b = map(cb.Polynomial.variable, "ab")
    ring, minors = fmpz_mpoly_ctx.get(("a", "b"), "lex"), []
    for k in range(1, order):
        places = [[order - 1 - 2 * j + i for j in range(k)] for i in range(k)]
        minors.append(
            cb.matrix([[f[p] if 0 <= p <= order else 0 for p in r] for r in places]).det()
        )
    return rows, [
        dict(ring.from_dict(dict((p + 0 * a * b).terms)).to_dict()) for p in (*minors, f[0])
    ]


def qepcad(minors):
    def written(terms):
        return " ".join(f"{int(c):+} a^{i} b^{j}" for (i, j), c in terms.items()).lstrip("+")

    conditions = " /\\ ".join(f"{written(terms)} > 0" for terms in minors)
    script = f"[]\n(a,b)\n2\n[{conditions}].\nfinish\n"
    done = subprocess.run(["qepcad", "+N20000000"], input=script, capture_output=True, text=True)
    assert "An equivalent quantifier-free formula" in done.stdout, done.stdout[-300:]


def bare_flint_cells(minors):
    """The discriminants and the resultant of the two boundaries, and their roots."""
    from flint import fmpz_mpoly_ctx, fmpz_poly

    f, g = map(fmpz_mpoly_ctx.get(("a", "b"), "lex").from_dict, minors[-2:])
    for terms in (
        h.to_dict() for h in (f.discriminant("b"), g.discriminant("b"), f.resultant(g, "b"))
    ):
        fmpz_poly([terms.get((k, 0), 0) for k in range(max(terms)[0] + 1)]).complex_roots()


def liouvillian(levels):
    """Of a ladder of levels that two fields drive; with its characteristic polynomial."""
    span, one = range(levels), cb.Matrix.identity(levels)
    H = cb.matrix([["ab"[min(i, j) % 2] if abs(i - j) == 1 else 0 for j in span] for i in span])
    L = (H.kron(one) - one.kron(H)) * cb.matrix("[-i]")[0, 0]
    for k in range(1, levels):
        C = cb.matrix([[int((i, j) == (k - 1, k)) for j in span] for i in span])
        L += (C.kron(C) * 2 - (C.T @ C).kron(one) - one.kron(C.T @ C)) * k
    a, b, x = map(cb.Polynomial.variable, "abx")
    return L, dict((cb.charpoly(L)(x) + 0 * a * b).terms)


def bare_flint_hypersurfaces(terms):
    from flint import fmpz_mpoly_ctx

    f = fmpz_mpoly_ctx.get(("a", "b", "x"), "lex").from_dict(terms)
    return f.discriminant("x").factor()[1]


STABILITY = Contestant("casbridge", lambda given: str(cb.cases(cb.stability, given[0])))
CASES = (
    Case(
        "cases-problems",
        "The cases of textbook problems, printed, all together",
        lambda count: [problem[:3] for problem in PROBLEMS[:count]],
        [len(PROBLEMS)],
        2,
        Contestant("casbridge", lambda each: [str(cb.cases(f, *a, **k)) for f, a, k in each]),
    ),
    Case(
        "cases-qepcad",
        "Stability of a dense A + aB + bC",
        dense_family,
        [4],
        2,
        STABILITY,
        [Contestant("QEPCAD B", lambda given: qepcad(given[1]), needs="qepcad")],
        target=3,
    ),
    Case(
        "cases-stability",
        "Stability of a dense A + aB + bC",
        dense_family,
        [5, 6],
        2,
        STABILITY,
        [Contestant("the bare FLINT calls", lambda given: bare_flint_cells(given[1]))],
        target=1 / 30,
    ),
    Case(
        "hypersurfaces",
        "Hypersurfaces of the Liouvillian of a driven atom",
        liouvillian,
        [3],
        2,
        Contestant("casbridge", lambda given: cb.degeneracies(given[0]).hypersurfaces, len),
        [Contestant("the bare FLINT calls", lambda given: bare_flint_hypersurfaces(given[1]), len)],
        target=1 / 5,
    ),
)
