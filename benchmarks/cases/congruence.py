"""Congruence of dense matrices over Z[i], and the SN-decomposition."""

from random import Random

import casbridge as cb
from benchmarks.harness import Case, Contestant
from casbridge._selfcheck.congruence import Summand, hidden, nilpotent
from casbridge._selfcheck.planting import direct_sum, random_rows, unimodular
from casbridge.algorithms.congruence.gaussian import integer_parts, transformed

ORDERS = (10, 20, 40, 80)
PRIME = 998_244_353
I_MODULO_PRIME = pow(3, PRIME // 4, PRIME)


def gaussian_rows(random, order, bound=9):
    re, im = (random_rows(random, order, bound=bound) for _ in range(2))
    return [list(map(complex, a, b)) for a, b in zip(re, im)]


def as_lists(matrix):
    """Python's complex numbers hold these small Gaussian integers exactly."""
    return [list(map(complex, row)) for row in matrix]


def dense_pair(order, kind="star"):
    random = Random(order)
    A = gaussian_rows(random, order)
    return A, as_lists(hidden([Summand(cb.matrix(A).tolist(), [])], random, kind))


def unitoid_pair(order):
    """Every eigenvalue of the pencil is real, so every one needs a sign."""
    random = Random(order)
    X = cb.matrix(gaussian_rows(random, order, 4))
    A = X + cb.Matrix.identity(order) * (4 * order)
    return as_lists(A), as_lists(hidden([Summand(A.tolist(), [])], random))


def bare_flint_pencils(pair):
    """For each A = H + iS, the characteristic polynomial of H⁻¹S as a real matrix of twice the
    order, cleared of denominators."""
    from flint import fmpz_mat

    def real_form(Z):
        top = [[int(z.real) for z in row] + [-int(z.imag) for z in row] for row in Z]
        return fmpz_mat(
            top + [[int(z.imag) for z in row] + [int(z.real) for z in row] for row in Z]
        )

    for A in pair:
        H, S = (
            real_form(
                [[c * z + (c * w).conjugate() for z, w in zip(*rows)] for rows in zip(A, zip(*A))]
            )
            for c in (1, -1j)
        )
        H.solve(S).numer_denom()[0].charpoly()


def confirmed(verdict):
    assert verdict.equivalent
    return True


def singular(sizes_for):
    """A dense regular part and nilpotent blocks, under a dense unimodular congruence."""

    def make(order):
        random = Random(order)
        sizes = sizes_for(order, random)
        regular = cb.matrix(gaussian_rows(random, order - sum(sizes))).tolist()
        A = cb.Matrix(direct_sum(regular, *(nilpotent(size).rows for size in sizes)))
        i = cb.matrix([[1j]])[0, 0]
        P = cb.Matrix(unimodular(order, random, (1, -1, i, -i), 6 * order))
        return as_lists(transformed(A, P, True))

    return make


def short_blocks(order, random):
    sizes = []
    while sum(sizes) < order // 2:
        sizes.append(min(random.randint(1, 5), order // 2 - sum(sizes)))
    return sizes


def one_long_block(order, random):
    return [order // 2 | 1]


def our_regularization(rows):
    result = cb.regularize(rows)
    return result.sizes, result.form.tolist(), result.transform.tolist(), rows


def checked_sizes(output):
    """Checks P*AP = form modulo a prime: ``verify()`` would take far longer than the run."""
    from flint import nmod_mat

    def reduced(rows, i):
        parts = [[integer_parts([x]) for x in row] for row in rows]
        entries = [[(a + i * b) * pow(d, -1, PRIME) for (a,), (b,), d in row] for row in parts]
        return nmod_mat(entries, PRIME)

    sizes, form, transform, rows = output
    P, conjugate = reduced(transform, I_MODULO_PRIME), reduced(transform, -I_MODULO_PRIME)
    image = conjugate.transpose() * reduced(cb.matrix(rows), I_MODULO_PRIME) * P
    assert P.det() != 0 and image == reduced(form, I_MODULO_PRIME)
    return sizes


def entry_size(output):
    parts = (integer_parts([x]) for row in output[2] for x in row)
    bits = max(
        abs(n).bit_length() for re, im, denominator in parts for n in (*re, *im, denominator)
    )
    return f"entries of up to {bits} bits"


def congruence_case(name, title, make, kind="star", **more):
    ours = Contestant("casbridge", lambda pair: cb.congruent(*pair, kind), confirmed)
    return Case(name, title, make, ORDERS, 6, ours, **more)


def regularization_case(name, title, sizes_for):
    ours = Contestant("casbridge", our_regularization, checked_sizes, note=entry_size)
    return Case(name, title, singular(sizes_for), (12, 25, 50, 100), 6, ours)


PENCILS = [Contestant("two pencil polynomials in bare FLINT", bare_flint_pencils)]

CASES = (
    congruence_case(
        "congruent",
        "*Congruence, dense over Z[i]",
        dense_pair,
        peers=PENCILS,
        target=1 / 5,
        target_size=40,
    ),
    congruence_case("congruent-unitoids", "*Congruence, dense unitoids over Z[i]", unitoid_pair),
    congruence_case(
        "congruent-transpose",
        "Transpose congruence, dense over Z[i]",
        lambda order: dense_pair(order, "transpose"),
        "transpose",
    ),
    regularization_case(
        "regularize", "SN-decomposition with transform, blocks of sizes 1 to 5", short_blocks
    ),
    regularization_case(
        "regularize-chain",
        "SN-decomposition with transform, one block of half the order",
        one_long_block,
    ),
)
