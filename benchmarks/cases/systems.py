"""Linear systems, and the transforms of pencils. A plant is the tables A, B, C and D."""

from fractions import Fraction
from random import Random

import casbridge as cb
from benchmarks.cases.polynomial import planted_pencil
from benchmarks.harness import Case, Contestant
from casbridge._selfcheck.planting import random_rows


def dense_plant(order):
    random = Random(order)
    shapes = (order, order), (order, 3), (3, order), (3, 3)
    return [random_rows(random, *shape) for shape in shapes]


def aircraft(order):
    """Like a flutter model, with decimals of four digits: lightly damped modes, driven by two
    actuators of second order and by gust states, an eighth of all, that no input reaches."""
    random, gusts = Random(order), order // 8 + (order - order // 8) % 2
    modes = order - gusts - 4

    def decimal(lowest, highest):
        scale = Fraction(10) ** (random.randint(lowest, highest) - 3)
        return random.choice((-1, 1)) * random.randint(1000, 9999) * scale

    A = [[0] * order for _ in range(order)]
    for k in range(0, modes, 2):
        A[k][k] = A[k + 1][k + 1] = -abs(decimal(-1, 0))
        A[k + 1][k] = abs(decimal(1, 2))
        A[k][k + 1] = -A[k + 1][k]
    for row in A[:modes]:
        row[modes:] = [decimal(-1, 3) for _ in range(modes, order)]
    B = [[0, 0] for _ in range(order)]
    for j, k in enumerate((modes, modes + 2)):
        A[k][k + 1], A[k + 1][k], A[k + 1][k + 1], B[k + 1][j] = 1, -800 - j, -60, 800000
    for k in range(modes + 4, order):
        A[k][k] = -abs(decimal(0, 2))
    C = [[decimal(-6, -4) for _ in range(order)], [decimal(-2, 1) for _ in range(order)]]
    return [A, B, C, [[0, 0], [0, 0]]]


def our_poles_and_zeros(plant):
    system = cb.linear_system(*plant)
    return system, [complex(x) for x, _ in system.poles + system.zeros]


def our_counts(found):
    """Those of the given realization, which is all that the bare polynomials know."""
    system, _ = found
    modes = sum(sum(sizes) for _, sizes in system.poles + system.uncontrollable)
    return modes, sum(sum(sizes) for _, sizes in system.invariant_zeros)


def flint_roots(plant):
    """The roots of det(sI - A) and of det [A - sI, B; C, D], if D is invertible, or 0 and 2×2."""
    from flint import fmpq, fmpq_mat

    def matrix(rows):
        return fmpq_mat([[fmpq(x.numerator, x.denominator) for x in row] for row in rows])

    A, B, C, D = map(matrix, plant)
    poles = A.charpoly()
    if D.det():
        zeros = (A - B * D.solve(C)).charpoly()
    else:  # for a 2×2 matrix G, det(I + G) + det(I - G) = 2 + 2·det G
        zeros = (A - B * C).charpoly() + (A + B * C).charpoly() - 2 * poles
    return [poles.complex_roots(), zeros.complex_roots()]


def flint_counts(found):
    return tuple(sum(k for _, k in roots) for roots in found)


def transfer_of_dense_plant(order):
    return cb.linear_system(*dense_plant(order)).transfer.tolist()


def our_null_basis(plant):
    (A, B, _, _), s = plant, cb.Polynomial.variable("s")
    pencil = cb.Matrix(A) - cb.Matrix.identity(len(A)) * s
    return cb.null_basis([[*a, *b] for a, b in zip(pencil, B)])


def two_vectors(basis):
    assert basis.shape[1] == 2


def our_transforms(pencil):
    found = cb.kronecker(*pencil)
    return found.left, found.right, found.form, pencil


def multiply_out(found):
    left, right, form, pencil = found
    assert tuple(left @ cb.Matrix(M) @ right for M in pencil) == form


def float_plant(order):
    """Stable, in full doubles."""
    random = Random(order)
    shapes = (order, order), (order, 2), (2, order)
    A, B, C = ([[random.gauss(0, 1) for _ in range(n)] for _ in range(m)] for m, n in shapes)
    for k in range(order):
        A[k][k] -= 1.2 * order**0.5
    return A, B, C


def numpy_stability(plant):
    import numpy

    return bool(numpy.linalg.eigvals(plant[0]).real.max() < 0)


OURS = Contestant("casbridge", our_poles_and_zeros, our_counts)
FLINT = Contestant("FLINT charpoly, complex_roots", flint_roots, flint_counts, "flint")

CASES = (
    Case(
        "system-float-stability",
        "is_stable of a dense plant of order n in doubles, reading included",
        float_plant,
        (100, 300),
        12,
        Contestant("casbridge", lambda x: cb.linear_system(*x, floats="binary").is_stable, bool),
        [Contestant("NumPy eigvals, unproven", numpy_stability, bool, "numpy")],
        target=0.01,
        target_size=100,
    ),
    Case(
        "system-dense",
        "Poles and zeros of a dense 3×3 plant of order n",
        dense_plant,
        (40, 100),
        4,
        OURS,
        [FLINT],
        target=0.2,
        target_size=40,
    ),
    Case(
        "system-aircraft",
        "Poles and zeros of a 2×2 flutter model of order n, with hidden modes",
        aircraft,
        (55, 110),
        9,
        OURS,
        [FLINT],
        target=0.2,
        target_size=55,
    ),
    Case(
        "system-transfer",
        "Poles and zeros of the transfer matrix of a dense 3×3 plant of order n",
        transfer_of_dense_plant,
        (40, 100),
        4,
        Contestant("casbridge", lambda transfer: our_poles_and_zeros([transfer])),
    ),
    Case(
        "system-null-basis",
        "null_basis of [A - sI, B] for the flutter model of order n",
        aircraft,
        (55,),
        9,
        Contestant("casbridge", our_null_basis, two_vectors),
    ),
    Case(
        "kronecker-transforms",
        "Kronecker form of a planted n×1.1n pencil, with transforms",
        planted_pencil,
        (20, 60),
        10,
        Contestant("casbridge", our_transforms, multiply_out),
    ),
)
