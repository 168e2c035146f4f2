"""Indefinite lattices, tuples of matrices, and the matrices of graphs."""

from itertools import combinations, product
from random import Random

import casbridge as cb
from benchmarks.harness import Case, Contestant
from casbridge._selfcheck.planting import direct_sum, random_rows, scrambled, unimodular

E8_EDGES = {(k, k + 1) for k in range(6)} | {(2, 7)}
MINUS_E8 = [
    [((i, j) in E8_EDGES or (j, i) in E8_EDGES) - 2 * (i == j) for j in range(8)] for i in range(8)
]


def hidden(order, random):
    return cb.Matrix(unimodular(order, random, (1, -1), 8 * order))


def even_unimodular(rank):
    """Of signature 3 - (rank - 3); rank 22 is the K3 lattice."""
    A = cb.Matrix(direct_sum(*[[[0, 1], [1, 0]]] * 3, *[MINUS_E8] * (rank // 8)))
    P = hidden(rank, Random(rank))
    return A.tolist(), (P.T @ A @ P).tolist()


def dense_pairs(order):
    random = Random(order)
    first, P = [random_rows(random, order) for _ in range(2)], hidden(order, random)
    return first, [(P.inv() @ cb.Matrix(A) @ P).tolist() for A in first]


def all_unknowns(tuples):
    from flint import fmpz_mat

    places = list(product(range(len(tuples[0][0])), repeat=2))
    rows = [
        [A[i][k] * (j == m) - B[m][j] * (i == k) for k, m in places]
        for A, B in zip(*tuples)
        for i, j in places
    ]
    return fmpz_mat(rows).nullspace()[1] > 0


def disguised(vertices, are_adjacent):
    A = [[int(are_adjacent(u, v)) for v in vertices] for u in vertices]
    return A, scrambled(A, Random(len(A)))


def paley(q):
    return disguised(range(q), lambda u, v: pow(u - v, q // 2, q) == 1)


def line_graph(n):
    return disguised(list(combinations(range(n), 2)), lambda e, f: len({*e} & {*f}) == 1)


def with_witness(function, **options):
    def run(pair):
        verdict = function(*pair, **options)
        return verdict, verdict.transform

    return Contestant("casbridge", run, lambda found: found[1] is not None and found[0].verify())


CASES = [
    Case(
        "equivalence-k3",
        "A scrambled even unimodular lattice with its transform, by rank",
        even_unimodular,
        [14, 22, 30],
        6,
        with_witness(cb.congruent, over="ZZ"),
    ),
    Case(
        "equivalence-pairs",
        "Two pairs of dense matrices with their transform, by order",
        dense_pairs,
        [15, 30],
        3,
        with_witness(cb.simultaneously_similar),
        [Contestant("FLINT nullspace in n² unknowns", all_unknowns, bool, "flint")],
        target=10,
    ),
    Case(
        "equivalence-paley",
        "A Paley graph in another basis of Zⁿ, by order",
        paley,
        [17, 29],
        5,
        with_witness(cb.similar, over="ZZ"),
    ),
    Case(
        "equivalence-line-graph",
        "The line graph of Kₙ in another basis over Z, by n",
        line_graph,
        [8, 10],
        4,
        with_witness(cb.similar, over="ZZ"),
    ),
]
