"""``backend="auto"`` against each named backend, on one job of each kind."""

from fractions import Fraction
from functools import partial
from random import Random

import casbridge as cb
from benchmarks.cases import congruence, similarity
from benchmarks.harness import Case, Contestant
from casbridge._selfcheck.planting import direct_sum, jordan_block, random_rows, scrambled

MODULES = {"pari": "cypari2", "sympy": "sympy", "flint": "flint"}


def gaussian_jordan(order):
    i = cb.matrix([[1j]])[0, 0]
    return [congruence.as_lists(scrambled(similarity.planted(order), Random(order), [i], order))]


def perturbed_block(order):
    """The eigenvalues 1 + ε^(1/n), and 1 itself, which must be sorted among them."""
    n = order - 1
    rows = jordan_block(1, n)
    rows[-1][0] = Fraction(2, 10 ** (100 * n))
    return [direct_sum(rows, [[1]])]


def linear_in(names, rows, columns):
    random = Random(rows)
    return [
        ["+".join(f"({random.randint(-9, 9)})*{name}" for name in names) for _ in range(columns)]
        for _ in range(rows)
    ]


def conjugate_pairs(count):
    random = Random(count)
    matrices = [random_rows(random, 2) for _ in range(count)]
    return [[(A, scrambled(A, random)) for A in matrices]]


def all_similar(pairs, backend):
    return [bool(cb.similar(A, B, over="ZZ", backend=backend)) for A, B in pairs]


def with_transform(A, backend):
    result = cb.jordan_form(A, backend=backend)
    assert result.transform is not None
    return result.form


def kerr(_):
    S, D = "(r^2+a^2*cos(h)^2)", "(r^2-2*M*r+a^2)"
    mixed = f"-2*M*r*a*sin(h)^2/{S}"
    last = f"(r^2+a^2+2*M*r*a^2*sin(h)^2/{S})*sin(h)^2"
    rows = [[f"2*M*r/{S}-1", 0, 0, mixed], [0, f"{S}/{D}", 0, 0], [0, 0, S, 0], [mixed, 0, 0, last]]
    return rows, "t r h p"


def case(name, title, function, make, size, warm_up, answer=str):
    def contestant(backend):
        run = partial(function, backend=backend)
        return Contestant(backend, lambda inputs: run(*inputs), answer, MODULES.get(backend))

    peers = [contestant(backend) for backend in MODULES]
    title = f"`auto`: {title}"
    return Case(f"auto-{name}", title, make, [size], warm_up, contestant("auto"), peers, 1 / 1.3)


CASES = (
    case("tiny", "Segre", cb.segre, lambda n: [similarity.planted(n)], 4, 3),
    case("jordan", "Jordan over Q", with_transform, lambda n: [similarity.planted(n)], 60, 4),
    case("gaussian", "Jordan over Q(i)", with_transform, gaussian_jordan, 20, 4),
    case("symbols", "Segre, symbolic", cb.segre, lambda n: [linear_in("ab1", n, n)], 6, 2),
    case("cluster", "Segre, eigenvalues 10⁻¹⁰⁰ apart", cb.segre, perturbed_block, 5, 4),
    case("integer", "2×2 pairs over Z", all_similar, conjugate_pairs, 1000, 5),
    case(
        "smith",
        "Smith form over Z",
        lambda A, backend: cb.smith_form(A, backend=backend).form,
        lambda n: [random_rows(Random(n), n)],
        40,
        20,
    ),
    case("congruent-tiny", "*congruence", cb.congruent, congruence.dense_pair, 3, 2, bool),
    case("congruent", "*congruence", cb.congruent, congruence.dense_pair, 20, 6, bool),
    case(
        "spectrum",
        "spectrum",
        cb.spectrum,
        lambda n: [linear_in("xy1", n + 1, n), "x y"],
        6,
        2,
        lambda spectrum: len(spectrum.singular),
    ),
    case("metric", "Kerr", cb.classify_metric, kerr, 4, 4, lambda found: found.petrov),
)
