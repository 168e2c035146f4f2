"""Genera and indefinite forms, against published values, brute force and planted transforms."""

from fractions import Fraction
from itertools import combinations, count, product
from random import Random

import pytest

import casbridge as cb
from casbridge.algorithms.congruence.arithmetic import indefinite
from casbridge.algorithms.congruence.arithmetic.lattices import dot, image
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import identity
from tests.congruence.examples import diagonal
from tests.congruence.test_over_integers import d_plus, recognised, scrambled

U, E8 = cb.matrix("[0 1; 1 0]"), d_plus(8)
SPINOR_PAIR = cb.matrix("[-1 1 0; 1 63 0; 0 0 2]"), cb.matrix("[-9 1 0; 1 7 0; 0 0 2]")


def total(*summands):
    return cb.Matrix.direct_sum(summands)


def over_z(A, B, **options):
    return cb.congruent(A, B, over="ZZ", **options)


def cartan(n, branch=None):
    """A_n, or the tree whose last node hangs on the branch."""
    edges = {(k, k + 1) for k in range(n - 2)} | {(n - 2 if branch is None else branch, n - 1)}
    links = edges | {(j, i) for i, j in edges}
    return cb.Matrix([[2 * (i == j) - ((i, j) in links) for j in range(n)] for i in range(n)])


def blocks(random, exponents, prime=2):
    """A sum of lines, and of even planes where an exponent repeats, with units of product ±1 times
    a fixed number: so equal exponents give equal determinants up to the sign."""
    units = random.sample(
        [3, 5, 7, *[1] * len(exponents)][: max(len(exponents), 1)], len(exponents)
    )
    parts, waiting = [], list(zip(exponents, units))
    while waiting:
        e, u = waiting.pop()
        if (
            waiting
            and waiting[-1][0] == e
            and (d := u * waiting[-1][1]) % 2
            and random.random() < 0.6
        ):
            waiting.pop()
            c = (d + 1) // 2 if d % 4 == 3 else (1 - d) // 2
            parts.append(cb.Matrix([[2, 1], [1, c]]) * prime**e * random.choice((1, -1)))
        else:
            parts.append(diagonal(random.choice((1, -1)) * u * prime**e))
    return total(*parts)


def of_equal_determinant(seed):
    random = Random(seed)
    prime, top = random.choice([(2, 3), (2, 6), (2, 14), (3, 4)])
    exponents = sorted(random.randrange(top) for _ in range(random.randint(2, 6)))
    A = blocks(random, exponents, prime)
    forms = (blocks(random, exponents, prime) for _ in range(99))
    B = next((B for B in forms if cb.inertia(B) == cb.inertia(A)), A)
    return scrambled(A, seed), scrambled(B, seed + 1)


def planted(seed):
    random = Random(seed)
    n = random.randint(3, 8)
    while True:
        if seed % 2:
            prime, top = random.choice([(2, 2), (2, 5), (2, 12), (3, 5), (5, 4)])
            A = blocks(random, sorted(random.randrange(top) for _ in range(n)), prime)
        else:
            X = cb.Matrix([[random.randint(-2, 2) for _ in range(n)] for _ in range(n)])
            A = X + X.T + diagonal(*(random.randrange(2) * (seed % 4 > 0) for _ in range(n)))
        if 0 not in cb.inertia(A)[:2] and A.det():
            return scrambled(A, seed), scrambled(A, seed + 1)


def test_published_symbols(backend):
    """The root lattices, in Conway and Sloane's chapter 15."""
    forms = cartan(2), cartan(4, 1), cartan(6, 2), cartan(7, 2), E8, total(U, -E8), diagonal(1, -1)
    symbols = ["II_{2,0}(3^-1)", "II_{4,0}(2^-2_II)", "II_{6,0}(3^+1)", "II_{7,0}(2^+1_7)"]
    found = [cb.genus(scrambled(A), backend=backend) for A in forms]
    assert list(map(str, found)) == [*symbols, "II_{8,0}", "II_{1,9}", "I_{1,1}"]
    assert all(genus.verify() for genus in found)
    assert len({cb.genus(total(E8, E8)), cb.genus(d_plus(16))}) == 1


def test_symbols_at_two_against_a_search_modulo_32():
    """For scales up to 4, a congruence modulo 32 lifts to the 2-adic integers."""
    vectors = list(product(range(16), repeat=2))

    def joins(a, b, c, d):
        firsts, seconds = (
            [(x, y) for x, y in vectors if (a * x * x + b * y * y - n) % 32 == 0] for n in (c, d)
        )
        pairs = product(firsts, seconds)
        return any(
            (a * x * u + b * y * v) % 16 == 0 and (x * v - y * u) % 2 for (x, y), (u, v) in pairs
        )

    for scale in (1, 2, 4):
        forms = [(a, b * scale) for a, b in product((1, 3, 5, 7), repeat=2)]
        local = {form: cb.genus(diagonal(*form)).local[2] for form in forms}
        for f, g in combinations(forms, 2):
            assert (local[f] == local[g]) == joins(*f, *g), (f, g)


@pytest.mark.parametrize("A", ["[1 1; 1 1]", "[1 2; 3 4]", "[1/2]"])
def test_a_genus_needs_a_nonsingular_symmetric_integer_matrix(A):
    with pytest.raises(cb.InputError, match=r"singular|not symmetric|not an integer"):
        cb.genus(A)


def test_a_no_names_the_prime_or_the_spinor_genus(backend):
    verdict = over_z(diagonal(1, 1, -9), diagonal(1, -1, 9), backend=backend)
    assert not verdict and "prime 3" in verdict.reason and verdict.verify()
    verdict = over_z(diagonal(1, 1, -1013), diagonal(1, -1, 1013 * 2), backend=backend)
    assert not verdict and "Smith" in verdict.reason and verdict.verify()
    A, B = map(scrambled, SPINOR_PAIR)
    verdict = over_z(A, B, backend=backend)
    assert cb.genus(A) == cb.genus(B) and not verdict and "spinor" in verdict.reason
    assert verdict.verify()
    assert all(recognised(X, scrambled(X, 5), backend) for X in (A, B))
    forms = [A, B, *SPINOR_PAIR, diagonal(1, 2, -64), diagonal(1, 1, -1), total(U, diagonal(1))]
    classes = cb.classify(forms, "congruent", over="ZZ", backend=backend)
    assert classes.labels[:4] == [0, 1, 0, 1] and classes[-1] == [5, 6] and classes.verify()
    genera = cb.classify(forms[:3] + forms[5:], cb.genus, backend=backend)
    assert list(genera) == [[0, 1, 2], [3, 4]] and genera.verify()


@pytest.mark.parametrize(
    "A, B, name",
    [
        (total(U, diagonal(-1)), diagonal(1, -1, -1), "⟨1⟩ ⊕ 2⟨−1⟩"),
        (total(U, U, U, -E8, -E8), total(-E8, U, -E8, U, U), "3U ⊕ 2(−E8)"),
        (total(U, E8, E8), total(d_plus(16), U), "U ⊕ 2E8"),
        (total(E8, diagonal(-1)), diagonal(*[1] * 8, -1), "8⟨1⟩ ⊕ ⟨−1⟩"),
        (total(E8, -E8, diagonal(0)), total(diagonal(0), *[U] * 8), "8U ⊕ ⟨0⟩"),
        (total(-E8, diagonal(-1)), total(diagonal(-1), -E8), "⟨−1⟩ ⊕ (−E8)"),
    ],
)
def test_unimodular_forms_get_a_name_and_a_proof(A, B, name):
    record = cb.certificate(cb.congruent, A, scrambled(B), over="ZZ")
    assert record["equivalent"] and record["reason"].endswith(f"Both are {name}.")
    assert cb.verify(record).method == "proof" and cb.verify(record).ok


@pytest.mark.slow
def test_neighbours_join_complements_that_are_not_unimodular():
    """D16 and E8 ⊕ D8 lie in one genus, so a plane makes them congruent."""
    assert recognised(total(U, cartan(16, 13)), total(U, E8, cartan(8, 5)))


def test_a_yes_without_a_transform_names_the_theorem(monkeypatch):
    monkeypatch.setattr(indefinite, "_EFFORT", 0)
    verdict = over_z(diagonal(1, 3, -7), scrambled(diagonal(1, 3, -7), 7))
    assert verdict and verdict.transform is None and "Eichler" in verdict.reason
    assert verdict.verify()


@pytest.mark.parametrize(
    "seeds", [range(12), pytest.param(range(12, 1000), marks=pytest.mark.slow)]
)
def test_planted_indefinite_pairs(seeds):
    assert [seed for seed in seeds if not over_z(*planted(seed))] == []


def test_pairs_of_one_determinant_pass_the_second_method():
    verdicts = [over_z(*of_equal_determinant(seed)) for seed in range(12)]
    assert all(verdict.verify() for verdict in verdicts if not verdict)
    assert {True, False} == set(map(bool, verdicts))


@pytest.mark.slow
def test_against_sage():
    theirs = pytest.importorskip("sage.quadratic_forms.genera.genus")
    from sage.all__sagemath_modules import ZZ, matrix

    answers = []
    for seed in range(2000):
        pair = of_equal_determinant(seed)
        first, second = (theirs.Genus(matrix(ZZ, X.tolist())) for X in pair)
        answers.append(first == second)
        assert (cb.genus(pair[0]) == cb.genus(pair[1])) == answers[-1], seed
    assert 300 < sum(answers) < 1700


def neighbour(A, q, random):
    """Kneser's, at an odd prime that does not divide the determinant."""
    n = A.shape[0]
    gram, draws = A.tolist(), ([random.randrange(q * q) for _ in range(n)] for _ in count())
    v = next(v for v in draws if dot(v, image(gram, v)) % q**2 == 0 and any(x % q for x in v))
    v = cb.Matrix([v]).T
    kernel = Integers().kernel_modulo((v.T @ A).tolist(), q)
    rows = [[q * x for x in row] for row in kernel + identity(n, q)] + v.T.tolist()
    basis = cb.Matrix(Integers().lll(Integers().hermite(rows))) * Fraction(1, q)
    return basis @ A @ basis.T


def with_many_spinor_genera(seed):
    """A form whose scales lie far apart, a prime, and a neighbour there."""
    random = Random(seed)
    while True:
        entries, scale, odd = [], 1, random.choice((1, 1, 3, 5, 7, 17))
        for _ in range(random.choice((3, 3, 3, 4, 5))):
            entries.append(scale * random.choice((1, 1, 1, -1, -1, -1, 3, 5, -7)))
            scale *= 2 ** random.randrange(9) * odd ** random.choice((1, 2, 2))
        A, q = diagonal(*entries), random.choice((11, 13, 19, 23, 29))
        if random.random() < 0.15:
            A = total(random.choice((U, cartan(2))), A[2:, 2:])
        if 0 not in cb.inertia(A)[:2]:
            return A, q, neighbour(A, q, random)


@pytest.mark.slow
def test_spinor_genera_against_sage():
    """A neighbour at q is in the same spinor genus just when q is automorphous."""
    theirs = pytest.importorskip("sage.quadratic_forms.genera.genus")
    from sage.all__sagemath_modules import ZZ, matrix

    answers = []
    for seed in range(400):
        A, q, B = with_many_spinor_genera(seed)
        group, kernel = theirs.Genus(matrix(ZZ, A.tolist()))._improper_spinor_kernel()
        answers.append(group.delta(q) in kernel)
        verdict = over_z(A, B)
        assert bool(verdict) == answers[-1] and (verdict or verdict.verify()), seed
    assert answers.count(False) > 10


@pytest.mark.parametrize("seeds", [range(14), pytest.param(range(14, 600), marks=pytest.mark.slow)])
def test_planted_pairs_among_several_spinor_genera(seeds):
    forms = (with_many_spinor_genera(seed)[2] for seed in seeds)
    verdicts = [over_z(A, scrambled(A, k)) for k, A in enumerate(forms)]
    assert all(verdicts) and any("in the same one" in verdict.reason for verdict in verdicts)
