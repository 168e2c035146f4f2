"""Seeded problems over each ring, against PARI's own routines and against brute force."""

import copy
from fractions import Fraction
from itertools import combinations, product
from math import gcd
from random import Random

import pytest

import casbridge as cb
from casbridge.algorithms.linear.sparse import is_sparse

ENGINES = sorted({"flint", "pari", "sympy"} & {*cb.available_backends()})
each_engine = pytest.mark.parametrize("backend", ENGINES)
SHAPES = [(1, 1), (1, 3), (3, 1), (2, 3), (3, 3), (4, 2), (3, 5), (5, 4)]


@pytest.fixture(scope="module")
def pari():
    return pytest.importorskip("cypari2").Pari()


def table(random, rows, columns, entries=range(-4, 5)):
    return cb.matrix([[random.choice(entries) for _ in range(columns)] for _ in range(rows)])


def problems(seed, entries=range(-4, 5), shapes=SHAPES):
    """(A, B) of any rank; every other one is solvable by construction."""
    random = Random(seed)
    for k, (m, n) in enumerate(shapes):
        inner = random.randint(1, min(m, n) + 1)
        A = table(random, m, inner, entries) @ table(random, inner, n, entries)
        B = table(random, m, 1 + k % 3 // 2, entries)
        yield A, A @ table(random, n, B.shape[1]) if (k + seed) % 2 else B


def is_proven(function, *args, **options):
    found = cb.verify(cb.certificate(function, *args, **options))
    return found.ok and found.method == "proof"


def all_proven(A, B, **options):
    others = cb.rank, cb.null_space, cb.echelon_form
    return is_proven(cb.solve, A, B, **options) and all(is_proven(f, A, **options) for f in others)


def hermite_by_pari(pari, A):
    flipped = cb.matrix([row[::-1] for row in A]).T.to_pari()
    return [[int(x) for x in column][::-1] for column in pari.mathnf(flipped, 1)[0]][::-1]


@each_engine
@pytest.mark.parametrize("over", [None, "i", "GF(2)", "GF(7)", f"GF({2**89 - 1})"])
def test_fields_agree_with_pari(pari, backend, over):
    entries = [0, 1, -2, "i", "1/2+i"] if over == "i" else range(-4, 5)
    options = {"over": None if over == "i" else over, "backend": backend}
    one = pari.Mod(1, int(over[3:-1])) if options["over"] else 1
    for A, B in problems(len(str(over)), entries):
        M, N = A.to_pari() * one, B.to_pari() * one
        rank, K = int(pari.matrank(M)), cb.null_space(A, **options)
        assert cb.rank(A, **options) == rank == A.shape[1] - K.shape[1]
        assert not K.shape[1] or M * K.to_pari() == 0
        assert len(cb.echelon_form(A, **options).pivots) == rank
        found = cb.solve(A, B, **options)
        assert bool(found) == (pari.matrank(pari.concat(M, N)) == rank)
        assert not found or (M * found.particular.to_pari() == N and found.kernel == K)
        assert all_proven(A, B, **options)


@each_engine
@pytest.mark.parametrize("seed", range(2))
def test_integers_agree_with_pari(pari, backend, seed):
    options = {"over": "ZZ", "backend": backend}
    for A, B in problems(seed):
        form = cb.echelon_form(A, **options).form
        assert [list(row) for row in form if any(row)] == hermite_by_pari(pari, A)
        K, theirs = cb.null_space(A, **options), pari.matkerint(A.to_pari())
        assert K.shape[1] == len(theirs)
        assert not K.shape[1] or pari.mathnf(K.to_pari()) == pari.mathnf(theirs)
        is_solvable = pari.mathnf(pari.concat(A.to_pari(), B.to_pari())) == pari.mathnf(A.to_pari())
        assert bool(cb.solve(A, B, **options)) == is_solvable
        assert all_proven(A, B, **options)


@pytest.mark.parametrize("shape", [(22, 22, 22), (21, 21, 25), (26, 21, 21), (24, 20, 23)])
@pytest.mark.parametrize("scales", [[1], [1, 1, 1, 1, 6], [2, 4]])
def test_large_hermite_forms(pari, shape, scales):
    (m, rank, n), random = shape, Random(sum(shape))
    scaled = [
        [x * scales[i % len(scales)] for x in row] for i, row in enumerate(table(random, rank, n))
    ]
    A = cb.matrix(scaled) if m == rank else table(random, m, rank, range(-1, 2)) @ cb.matrix(scaled)
    found = cb.echelon_form(A, over="ZZ")
    assert [list(row) for row in found.form if any(row)] == hermite_by_pari(pari, A)
    assert found.transform @ A == found.form and found.transform.det() in (1, -1)


def span(vectors, width, m):
    found = {(0,) * width}
    for v in vectors:
        found = {tuple((x + k * y) % m for x, y in zip(u, v)) for u in found for k in range(m)}
    return found


@each_engine
@pytest.mark.parametrize("m", [4, 5, 12])
def test_residues_by_brute_force(backend, m):
    options = {"over": f"ZZ/{m}", "backend": backend}
    for A, B in problems(m, [0, 1, 2, -2, 3, 6], [(1, 1), (1, 2), (2, 1), (2, 2), (3, 2), (2, 3)]):
        n = A.shape[1]
        images = {
            x: tuple(sum(a * b for a, b in zip(row, x)) % m for row in A)
            for x in product(range(m), repeat=n)
        }
        kernel = {x for x, image in images.items() if not any(image)}
        assert span(cb.null_space(A, **options).T, n, m) == kernel
        is_solvable = {tuple(x % m for x in b) for b in B.T} <= {*images.values()}
        assert bool(cb.solve(A, B, **options)) == is_solvable
        assert span(cb.echelon_form(A, **options).form, n, m) == span(A, n, m)
        diagonal = [row[k] for k, row in enumerate(cb.smith_form(A).form[:n])]
        form = cb.smith_form(A, **options).form
        assert [row[k] for k, row in enumerate(form[:n])] == [gcd(d, m) % m for d in diagonal]
        assert all_proven(A, B, **options) and is_proven(cb.smith_form, A, **options)


@each_engine
@pytest.mark.parametrize("p", [2, 5])
def test_polynomials_over_a_prime_field(pari, backend, p):
    for F, _ in problems(p, [0, 1, "x", "x+1", "x^2"], [(1, 2), (3, 3), (3, 2), (2, 2), (3, 3)]):
        assert is_proven(cb.smith_form, F, over=f"GF({p})", backend=backend)
    A = table(Random(p), 2, 2).kron("[1 0; 0 1]")
    F = cb.Matrix.identity(4) * cb.matrix("[x]")[0, 0] - A
    form = cb.smith_form(F, over=f"GF({p})", backend=backend).form
    theirs = pari.matsnf(F.to_pari() * pari.Mod(1, p), 2)
    assert [form[k, k] for k in (3, 2, 1, 0)] == [
        cb.matrix([[str(f.lift())]])[0, 0] for f in theirs
    ]


def matching_boundary(points, size):
    def matchings(k):
        edges = combinations(combinations(range(points), 2), k)
        return [m for m in edges if len({v for edge in m for v in edge}) == 2 * k]

    faces, cells = {m: i for i, m in enumerate(matchings(size - 1))}, matchings(size)
    rows = [[0] * len(cells) for _ in faces]
    for j, cell in enumerate(cells):
        for k in range(size):
            rows[faces[cell[:k] + cell[k + 1 :]]][j] = (-1) ** k
    return cb.matrix(rows)


def test_the_torsion_of_matching_complexes():
    """Bouc found Z/3 for K₇."""
    small = cb.smith_form(A := matching_boundary(7, 3))
    assert [x for row in small.form for x in row if x] == [1] * 84 + [3]
    assert is_sparse(A.tolist()) and small.verify() and cb.rank(A, over="GF(3)") == 84
    large = cb.smith_form(A := matching_boundary(9, 4)).form
    assert [x for row in large for x in row if x] == [1] * 867 + [3] * 8 and cb.rank(A) == 875


@pytest.mark.parametrize("entries", [[1, -1, 2, 3], [2, 6], [1], [0]])
def test_sparse_smith_forms(pari, entries):
    A = table(Random(len(entries)), 36, 32, [0] * 12 * len(entries) + entries)
    found = cb.smith_form(A)
    theirs = sorted(int(d) for d in pari.matsnf(A.to_pari()) if d)
    assert [x for row in found.form for x in row if x] == theirs and found.verify()


@pytest.mark.parametrize("over", [None, "GF(3)", "ZZ", "ZZ/6"])
@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0)])
def test_no_rows_or_no_columns(over, shape):
    m, n = shape
    A = cb.Matrix([[]] * m, n)
    assert cb.rank(A, over) == 0 and cb.null_space(A, over) == cb.Matrix.identity(n)
    assert cb.echelon_form(A, over).transform == cb.Matrix.identity(m)
    assert bool(cb.solve(A, [1] * m, over)) == (not m)
    assert cb.pseudoinverse(A) == A.T and cb.singular_values(A) == ()
    for B in ([0] * m, [1] * m, A):
        assert all_proven(A, B, over=over)
    assert is_proven(cb.smith_form, A, over=over) and is_proven(cb.pseudoinverse, A)


@each_engine
def test_matrix_equations_against_all_unknowns(pari, backend):
    random, seen = Random(1), set()
    for k in range(24):
        m, n = random.randint(1, 3), random.randint(1, 2)
        entries = [0, 0, 1, -1, "i"][: 4 + k % 2]
        A, B, C, Q = (table(random, *s, entries) for s in ((m, m), (n, n), (m, n), (m, m)))
        one, other = cb.Matrix.identity(m), cb.Matrix.identity(n)
        function, args, L, right = [
            (cb.sylvester, (A, B, C), A.kron(other) + one.kron(B.T), C),
            (cb.lyapunov, (A, Q), A.kron(one) + one.kron(A.H.T), -Q),
            (cb.lyapunov, (A, Q, True), A.kron(A.H.T) - one.kron(one), -Q),
        ][k % 3]
        found, L = function(*args, backend=backend), L.to_pari()
        b = cb.matrix([[x] for row in right for x in row]).to_pari()
        assert bool(found) == (pari.matrank(pari.concat(L, b)) == pari.matrank(L))
        if found:
            assert L * cb.matrix([[x] for row in found.particular for x in row]).to_pari() == b
            assert len(found.kernel) == len(pari.matker(L))
        assert is_proven(function, *args, backend=backend)
        seen.add((bool(found), bool(found.kernel)))
    assert len(seen) == 3


@each_engine
def test_pseudoinverses_and_singular_values_against_numpy(backend):
    numpy = pytest.importorskip("numpy")
    for A, _ in problems(3, [0, 1, -2, "i", Fraction(1, 2)], SHAPES[:6]):
        floats = numpy.array(A, dtype=complex)
        X = numpy.array(cb.pseudoinverse(A, backend=backend), dtype=complex)
        assert numpy.allclose(X, numpy.linalg.pinv(floats, 1e-10))
        values = list(map(float, cb.singular_values(A, backend=backend)))
        assert numpy.allclose(values, numpy.linalg.svd(floats)[1])
        assert is_proven(cb.pseudoinverse, A) and is_proven(cb.singular_values, A)


@pytest.mark.parametrize(
    ("function", "args", "false"),
    [
        (cb.null_space, ("[1 -1]", "ZZ"), {"value": [["2"], ["2"]]}),
        (cb.null_space, ("[0 0]", "ZZ"), {"value": [["1", "1"], ["1", "-1"]]}),
        (cb.null_space, ("[2]", "ZZ/8"), {"value": [["0"]]}),
        (cb.null_space, ("[1 1 1]",), {"value": [["1"], ["-1"], ["0"]]}),
        (cb.rank, ("[2 0; 0 3]", "ZZ/6"), {"value": "2"}),
        (cb.echelon_form, ("[1]", "ZZ"), {"form": [["2"]], "transform": [["2"]]}),
        (
            cb.echelon_form,
            ("[2 1]", "ZZ/4"),
            {"form": [["2", "1"]], "transform": [["1"]], "pivots": ["0"]},
        ),
        (cb.solve, ("[2]", "[1]", "ZZ"), {"obstruction": [["1"]]}),
        (cb.solve, ("[2]", "[1]", "ZZ"), {"obstruction": [["1/3"]]}),
        (cb.sylvester, ("[1]", "[-1]", "[0]"), {"kernel": []}),
        (cb.lyapunov, ("[i]", "[0]", True), {"kernel": []}),
        (cb.pseudoinverse, ("[1 1]",), {"value": [["1"], ["0"]]}),
        (cb.singular_values, ("[2 0; 0 1]",), {"value": ["2", "2"]}),
        (cb.singular_values, ("[2 0; 0 1]",), {"value": ["2", "-1"]}),
        (cb.singular_values, ("[2 0; 0 0]",), {"value": ["0", "0"]}),
        (cb.smith_form, ("[1]", "ZZ/4"), {"form": [["2"]], "left": [["2"]]}),
        (cb.smith_form, ("[x]", "GF(2)"), {"form": [["x^2"]], "left": [["x"]]}),
    ],
)
def test_the_proofs_refute_near_misses(function, args, false):
    record = cb.certificate(function, *args)
    found = cb.verify(copy.deepcopy(record) | false)
    assert cb.verify(record).ok and not found.ok and found.method == "proof"


def test_sparse_proofs_refute_a_wrong_rank_and_a_transform_that_is_not_unimodular():
    A = cb.Matrix.direct_sum([cb.Matrix.identity(6), cb.matrix("[2 0; 0 0]")])
    assert is_proven(cb.rank, A) and not cb.verify(cb.certificate(cb.rank, A) | {"value": "8"})
    record = cb.certificate(cb.smith_form, A)
    assert cb.verify(record)
    for factor in (0, 2):
        false = copy.deepcopy(record)
        false["left"][-1] = [str(factor * int(x)) for x in record["left"][-1]]
        assert "not unimodular" in cb.verify(false).problems[0]
