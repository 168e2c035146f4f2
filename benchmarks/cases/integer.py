"""Similarity over Z, and binary quadratic forms."""

from itertools import count, product
from math import isqrt
from random import Random

import casbridge as cb
from benchmarks.harness import Case, Contestant
from casbridge._selfcheck.integer import with_repeated_factors
from casbridge._selfcheck.planting import random_rows, scrambled

# By digits: a prime D ≡ 1 mod 4, so of one genus, and the norm of an ideal that is not principal.
ONE_GENUS = {
    6: (500009, 2),
    10: (5000000129, 2),
    12: (100000000069, 7),
    16: (5000000000000237, 7),
    18: (500000000000000021, 5),
    20: (50000000000000000129, 2),
    22: (5000000000000000000773, 3),
}


def peer_pari():
    import cypari2

    pari = cypari2.Pari()
    pari.default("debugmem", 0)
    pari.allocatemem(pari.stacksize(), 2**32, silent=True)
    return pari


def small_pairs(number):
    """Entries up to 9 and one irreducible characteristic polynomial, as ``Qfb`` needs."""
    random, by_polynomial = Random(number), {}
    for a, b, c, d in product(range(-9, 10), repeat=4):
        D = (a - d) ** 2 + 4 * b * c
        if D < 0 or isqrt(D) ** 2 != D:
            by_polynomial.setdefault((a + d, D), []).append([[a, b], [c, d]])
    families = random.choices(list(by_polynomial.values()), k=number)
    return [random.choices(family, k=2) for family in families]


def qfbsolve_loop(pairs):
    pari, answers = peer_pari(), []
    for ((a, b), (c, d)), ((p, q), (r, s)) in pairs:
        system = [a - p, -r, b, 0, -q, a - s, 0, b, c, 0, d - p, -r, 0, c, -q, d - s]
        (a, b, c, d), (p, q, r, s) = (map(int, v) for v in pari.matrix(4, 4, system).matkerint())
        u, v, w = a * d - b * c, a * s + d * p - b * r - c * q, p * s - q * r
        if v * v < 4 * u * w:
            answers.append(len(pari.Qfb(abs(u), v, abs(w)).qfbsolve(1)) > 0)
        else:
            form = pari.Qfb(u, v, w)
            answers.append(len(form.qfbsolve(1)) > 0 or len(form.qfbsolve(-1)) > 0)
    return answers


def other_class(digits):
    """A form of small first coefficient that is in the principal genus and not principal."""
    D, a = ONE_GENUS[digits]
    b = next(b for b in count(1, 2) if (b * b - D) % (4 * a) == 0)
    return a, b, (b * b - D) // (4 * a)


def qfbsolve(form):
    pari = peer_pari()
    return len(pari.Qfb(*form).qfbsolve(1)) > 0


def pair_in_one_genus(digits):
    a, b, c = other_class(digits)
    return [[0, (b * b - 4 * a * c) // 4], [1, 1]], [[(1 - b) // 2, -c], [a, (1 + b) // 2]]


def bnfinit(pair):
    pari = peer_pari()
    return pari.bnfinit(pari.Pol([1, -1, -pair[0][0][1]]))


def planted_digits(digits):
    """Entries of about that many digits in A, and as many in the hidden transform."""
    random = Random(digits)
    A = [[random.randrange(10**digits) for _ in range(2)] for _ in range(2)]
    return A, scrambled(A, random, range(1, 10), steps=3 * digits)


def words(digits):
    """In SL(2, Z), with one trace: a word, a rotation of it, and its reverse."""

    def matrix(word):
        a, b, c, d = 1, 0, 0, 1
        for k in word:
            a, b, c, d = a * k + b, a, c * k + d, c
        return [[a, b], [c, d]]

    word = Random(digits).choices(range(1, 10), k=2 * (3 * digits // 4))
    half = len(word) // 4 * 2
    return [(matrix(word), matrix(other)) for other in (word[half:] + word[:half], word[::-1])]


def planted_orders(order):
    random = Random(order)
    matrices = [make(random, order) for make in (random_rows, with_repeated_factors) * 10]
    return [[scrambled(A, random, (-2, -1, 1, 2)) for _ in range(2)] for A in matrices]


def with_witnesses(pairs):
    verdicts = []
    for pair in pairs:
        try:
            verdict = cb.similar(*pair, over="ZZ")
        except cb.Undecided:
            verdicts.append(None)
        else:
            verdicts.append((verdict, verdict.transform and verdict.transform.tolist()))
    return verdicts


def verified(verdicts):
    assert all(found[0].verify() for found in verdicts if found)


def outcomes(verdicts):
    answers = [found and bool(found[0]) for found in verdicts]
    return f"{answers.count(True)} yes, {answers.count(False)} no, {answers.count(None)} undecided"


def refuted(verdict):
    assert not verdict


WITNESSES = Contestant("casbridge", with_witnesses, verified, note=outcomes)

CASES = (
    Case(
        "integer-small-pairs",
        "Similarity over Z, small 2×2 pairs",
        small_pairs,
        [10_000],
        10,
        Contestant("casbridge", lambda pairs: [bool(cb.similar(*p, "ZZ")) for p in pairs], list),
        [Contestant("cypari2 matkerint, qfbsolve", qfbsolve_loop, list, "cypari2")],
        target=1,
    ),
    Case(
        "integer-indefinite-form",
        "Indefinite form with no solution, by digits of the discriminant",
        other_class,
        [10, 12],
        6,
        Contestant("casbridge", lambda form: cb.represent(form, 1) is not None, bool),
        [Contestant("PARI qfbsolve", qfbsolve, bool, "cypari2")],
        target=10,
    ),
    Case(
        "integer-one-genus",
        "Two classes of one genus, by digits of the discriminant",
        pair_in_one_genus,
        [16, 20, 22],
        10,
        Contestant(
            "casbridge",
            lambda pair: cb.similar(*pair, over="ZZ"),
            refuted,
            note=lambda verdict: "assumes GRH" if verdict.assumes else "unconditional",
        ),
        [Contestant("PARI bnfinit alone", bnfinit, needs="cypari2")],
        target=1 / 3,
        target_size=20,
    ),
    Case(
        "integer-planted-digits",
        "Planted 2×2 pair with witness, by digits",
        lambda digits: [planted_digits(digits)],
        [100, 300, 1000, 3000],
        30,
        WITNESSES,
    ),
    Case("integer-sl2", "Two pairs in SL₂(Z), by digits", words, [300, 1000, 3000], 30, WITNESSES),
    Case(
        "integer-planted-orders",
        "20 planted pairs over Z, half with repeated factors, by order",
        planted_orders,
        [4, 6, 8],
        3,
        WITNESSES,
    ),
)
