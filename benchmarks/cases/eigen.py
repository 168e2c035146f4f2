"""Closed forms, series, and the special values of parameters."""

from random import Random

import casbridge as cb
from benchmarks.cases.similarity import planted
from benchmarks.harness import Case, Contestant
from casbridge._selfcheck.planting import companion_block, direct_sum, random_rows, scrambled


def sympy_exponential(rows):
    import sympy

    return (sympy.Matrix(rows) * sympy.Symbol("t")).exp()


def planted_invertible(order):
    return (cb.matrix(planted(order)) + cb.Matrix.identity(order) * 4).tolist()


def planted_irrational(order):
    """Blocks of size 2 at (3 ± √5)/2, and the rest as before."""
    half = order // 2
    pair = companion_block([1, -3], max(1, half // 2))
    blocks = direct_sum(pair, planted_invertible(order - len(pair)))
    return scrambled(blocks, Random(order), steps=3 * order)


def in_sympy(rows):
    import sympy

    return sympy.Matrix(rows)


def sympy_root(rows):
    import sympy

    return in_sympy(rows) ** sympy.S.Half


def symmetric_pencil(order):
    """Pymablock needs the unperturbed matrix diagonal, so all are given that."""
    B = cb.matrix(random_rows(Random(order), order))
    return [[i * i * (i == j) for j in range(order)] for i in range(order)], (B + B.T).tolist()


def dense_symmetric_pencil(order):
    return [(cb.matrix(X) + cb.matrix(X).T).tolist() for X in dense_pencil(order)]


def our_series(pencil):
    A, B = map(cb.matrix, pencil)
    return cb.eigenvalue_series(A + B * cb.Polynomial.variable("h"), "h", order=6).terms


def pymablock_series(pencil):
    from pymablock import block_diagonalize

    H, *_ = block_diagonalize(list(map(in_sympy, pencil)))
    return [H[0, 0, k] for k in range(7)]


def expanded(matrix):
    return str(matrix.expand().tolist())


def dense_pencil(order):
    random = Random(order)
    return random_rows(random, order), random_rows(random, order)


def our_points(pencil):
    A, B = map(cb.matrix, pencil)
    found = cb.degeneracies(A + B * cb.Polynomial.variable("t"))
    return [(complex(case.point[0]), case.sizes) for case in found.cases]


def with_charpoly(order):
    """The pencil, and the terms of det(xI - A - tB), which the peer is given for free."""
    A, B = pencil = dense_pencil(order)
    t = cb.Polynomial.variable("t")
    f = cb.charpoly(cb.matrix(A) + cb.matrix(B) * t)
    rows = (c.coefficients() if isinstance(c, cb.Polynomial) else [c] for c in f.coefficients("x"))
    return pencil, {(j, k): c for j, row in enumerate(rows) for k, c in enumerate(row) if c}


def bare_flint_points(terms):
    """The discriminant, its factors and their roots."""
    from flint import fmpz_mpoly_ctx, fmpz_poly

    f = fmpz_mpoly_ctx.get(("x", "t"), "lex").from_dict(terms)
    found = f.discriminant("x").to_dict()
    discriminant = fmpz_poly([found.get((0, k), 0) for k in range(max(found)[1] + 1)])
    return [root for factor, _ in discriminant.factor()[1] for root in factor.complex_roots()]


def chain(order):
    """Gain at one end and loss at the other."""
    rows = [[int(abs(i - j) == 1) for j in range(order)] for i in range(order)]
    rows[0][0], rows[-1][-1] = "i*g", "-i*g"
    return rows


CASES = (
    Case(
        "matrix-exp",
        "e^(tA) as a SymPy matrix, planted",
        planted,
        [10],
        3,
        Contestant("casbridge", lambda A: cb.matrix_exp(A).to_sympy(), expanded),
        [Contestant("SymPy `exp`", sympy_exponential, expanded)],
        target=100,
    ),
    Case(
        "matrix-sqrt",
        "√A as a SymPy matrix, planted",
        planted_invertible,
        [8],
        3,
        Contestant("casbridge", lambda A: cb.matrix_function(A, "sqrt(x)").to_sympy(), expanded),
        [Contestant("SymPy `A**(1/2)`", sympy_root, expanded)],
        target=50,
    ),
    Case(
        "matrix-sqrt-irrational",
        "√A as a SymPy matrix, planted with irrational eigenvalues",
        planted_irrational,
        [8],
        3,
        Contestant("casbridge", lambda A: cb.matrix_function(A, "sqrt(x)").to_sympy()),
        [Contestant("SymPy `A**(1/2)`", sympy_root)],
        target=50,
    ),
    Case(
        "matrix-log",
        "log A as a SymPy matrix, planted",
        planted_invertible,
        [8],
        3,
        Contestant("casbridge", lambda A: cb.matrix_function(A, "log(x)").to_sympy(), expanded),
        [Contestant("SymPy `log`", lambda A: in_sympy(A).log(), expanded)],
        target=50,
    ),
    Case(
        "matrix-log-irrational",
        "log A as a SymPy matrix, planted with irrational eigenvalues",
        planted_irrational,
        [8],
        3,
        Contestant("casbridge", lambda A: cb.matrix_function(A, "log(x)").to_sympy()),
        [Contestant("SymPy `log`", lambda A: in_sympy(A).log())],
        target=50,
    ),
    Case(
        "eigenvalue-series",
        "All eigenvalues of a diagonal A + hB to h⁶, for a dense symmetric B",
        symmetric_pencil,
        [8],
        2,
        Contestant(
            "casbridge", our_series, lambda terms: sorted(str(dict(t).get(6, 0)) for t in terms)
        ),
        [
            Contestant(
                "Pymablock",
                pymablock_series,
                lambda H: sorted(map(str, H[6].diagonal())),
                "pymablock",
            )
        ],
    ),
    Case(
        "eigenvalue-series-dense",
        "All eigenvalues of a dense symmetric A + hB to h⁶",
        dense_symmetric_pencil,
        [8],
        2,
        Contestant("casbridge", our_series),
    ),
    Case(
        "degeneracies-dense",
        "All exceptional points of a dense A + tB",
        with_charpoly,
        [10, 14],
        3,
        Contestant("casbridge", lambda given: our_points(given[0]), len),
        [Contestant("the bare FLINT calls", lambda given: bare_flint_points(given[1]), len)],
        target=1 / 3,
    ),
    Case(
        "degeneracies-chain",
        "All exceptional points of a PT-symmetric chain",
        chain,
        [10, 20],
        3,
        Contestant("casbridge", lambda A: cb.degeneracies(A).cases),
    ),
)
