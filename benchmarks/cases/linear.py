"""Linear equations, kernels, and Hermite and Smith forms."""

from fractions import Fraction
from itertools import combinations
from random import Random

import casbridge as cb
from benchmarks.harness import Case, Contestant


def dense(rows, columns):
    random = Random(rows)
    return [[random.randint(-99, 99) for _ in range(columns)] for _ in range(rows)]


def system(order):
    rows = dense(order, order + 1)
    return [row[:-1] for row in rows], [row[-1:] for row in rows]


def flint(rows):
    from flint import fmpz_mat

    return fmpz_mat(rows)


def fractions(matrix):
    return [Fraction(str(x)) for row in matrix.tolist() for x in row]


def direction(column):
    return [Fraction(int(x), int(column[-1])) for x in column]


def symbolic(order):
    """Each entry is a digit plus a digit times one of three symbols."""
    random = Random(order)
    return [
        [
            f"{random.randint(-9, 9)} + {random.randint(1, 9)}*{random.choice('abc')}"
            for _ in range(order + 1)
        ]
        for _ in range(order)
    ]


def our_symbolic_solution(rows):
    return cb.solve([row[:-1] for row in rows], [row[-1:] for row in rows]).particular


def sympy_linsolve(rows):
    import sympy

    return sympy.Matrix(*sympy.linsolve(sympy.Matrix(rows)))


def sympy_nullspace(rows):
    import sympy

    return sympy.Matrix(rows).nullspace()[0]


def at_a_point(column):
    return fractions(column.subs({"a": 11, "b": 13, "c": 17}))


def direction_at_a_point(column):
    values = at_a_point(column)
    return [x / values[-1] for x in values]


def matching_boundary(points):
    """From the largest matchings of a complete graph to those with one edge less."""

    def matchings(size):
        edges = combinations(combinations(range(points), 2), size)
        return [m for m in edges if len({v for edge in m for v in edge}) == 2 * size]

    cells = matchings(points // 2)
    faces = {m: i for i, m in enumerate(matchings(points // 2 - 1))}
    rows = [[0] * len(cells) for _ in faces]
    for j, cell in enumerate(cells):
        for k in range(len(cell)):
            rows[faces[cell[:k] + cell[k + 1 :]]][j] = (-1) ** k
    return rows


def pari_smith(rows):
    from cypari2 import Pari

    pari = Pari(sizemax=2**31)
    pari.default("debugmem", 0)
    return pari.matsnf(pari.matrix(len(rows), len(rows[0]), [x for row in rows for x in row]))


def our_lyapunov(A):
    return cb.lyapunov(A, cb.Matrix.identity(len(A))).particular


def flint_lyapunov(A):
    places = [(i, j) for i in range(len(A)) for j in range(len(A))]
    L = [[A[i][k] * (j == m) + A[j][m] * (i == k) for k, m in places] for i, j in places]
    return flint(L).solve(flint([[-(i == j)] for i, j in places]))


def by_flint(name, run, answer=fractions):
    return [Contestant(f"FLINT's {name}", run, answer, "flint")]


CASES = [
    Case("solve", "solve, dense over Z", system, (20, 200), 3,
         Contestant("casbridge", lambda pair: cb.solve(*pair).particular, fractions),
         by_flint("solve", lambda pair: flint(pair[0]).solve(flint(pair[1]))), 1 / 1.5),
    Case("null-space", "null space, dense over Z", lambda n: dense(n, n + 1), (20, 200), 3,
         Contestant("casbridge", cb.null_space, lambda K: direction(*K.T)),
         by_flint("nullspace", lambda A: flint(A).nullspace()[0],
                  lambda K: direction(K.transpose().tolist()[0])), 1 / 1.5),
    Case("hermite", "Hermite form, dense over Z", lambda n: dense(n, n), (20, 200), 3,
         Contestant("casbridge", lambda A: cb.echelon_form(A, over="ZZ").form, fractions),
         by_flint("hnf", lambda A: flint(A).hnf()), 1 / 1.5),
    Case("solve-symbols", "solve, three symbols", symbolic, (3, 8), 2,
         Contestant("casbridge", our_symbolic_solution, at_a_point),
         [Contestant("SymPy's linsolve", sympy_linsolve, at_a_point, "sympy")], 10),
    Case("null-space-symbols", "null space, three symbols", symbolic, (2, 8), 1,
         Contestant("casbridge", cb.null_space, direction_at_a_point),
         [Contestant("SymPy's nullspace", sympy_nullspace, direction_at_a_point, "sympy")], 10),
    Case("smith-sparse", "Smith form, matchings of a complete graph", matching_boundary, (7, 9), 7,
         Contestant("casbridge", lambda A: cb.smith_form(A).form,
                    lambda form: [x for row in form for x in row if x]),
         [Contestant("PARI's matsnf", pari_smith,
                     lambda diagonal: sorted(int(d) for d in diagonal if d), "cypari2")], 10),
    Case("lyapunov", "Lyapunov's equation, dense over Z", lambda n: dense(n, n), (8, 30), 3,
         Contestant("casbridge", our_lyapunov, fractions),
         by_flint("solve on n² unknowns", flint_lyapunov), 10),
]  # fmt: skip
