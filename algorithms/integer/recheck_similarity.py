"""The second method for a verdict over Z or Z/m that has no transform.

It draws random intertwiners and looks only at their determinants. Too few draws can make it see
an obstruction where there is none; with the numbers here that has a chance of about 2⁻³⁰, and
could only let an error of the first method pass.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from math import gcd, prod
from random import Random

from casbridge.algorithms.integer import any_order
from casbridge.algorithms.integer.cancelling import Cancelled, cancelled
from casbridge.algorithms.integer.intertwiners import intertwiner_basis
from casbridge.algorithms.integer.layers import factors_of
from casbridge.algorithms.integer.local import made_invertible
from casbridge.algorithms.integer.modular import over_prime_fields
from casbridge.algorithms.integer.pairs import (
    Instance,
    LocalQuestions,
    Pair,
    as_given,
    coefficients_modulo,
    combination,
)
from casbridge.algorithms.integer.verdicts import Clue, integer_rows, with_class_groups
from casbridge.algorithms.similarity import recheck
from casbridge.algorithms.similarity.invariants import invariant_factors
from casbridge.backends.errors import Undecided
from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import (
    Table,
    Vectors,
    flattened,
    folded,
    identity,
    transposed,
)
from casbridge.backends.plain.integer_primes import small_factors
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix

_SAMPLES = 64
_LARGEST_SYSTEM = 16  # the order up to which all n² equations are solved modulo m
_LARGEST_DISCRIMINANT = 10**45


def is_similar(first: Matrix, second: Matrix, proper: bool, clue: object) -> bool:
    """The clue only says where to look for an obstruction: a wrong one cannot produce it."""
    if small := run("auto", _cancelled, first, second):  # whose bases are checked there
        first, second, clue = small.first, small.second, None
    basis = run("auto", _lattice_if_locally_similar, first, second, proper)
    if basis is None:
        return False
    return with_class_groups("auto", _by_ray_classes, first, second, basis, proper, clue)


def is_similar_modulo(backend: Backend, first: Matrix, second: Matrix, modulus: int) -> bool:
    Z, A, B, n = backend.integers, integer_rows(first), integer_rows(second), first.shape[0]
    if n != len(B):
        return False
    if n > _LARGEST_SYSTEM:
        for p, *pair, found in over_prime_fields(backend, first, second, modulus):
            if not found and not any(recheck.similar(pair[0], pair[1], found, p)):
                return False
        if small := cancelled(backend, A, B, factors_of(backend, A)):
            A, B, n = integer_rows(small.first), integer_rows(small.second), small.first.shape[0]
    if n > _LARGEST_SYSTEM:
        raise Undecided(f"modulo m, the second method reaches only order {_LARGEST_SYSTEM}")
    places = list(product(range(n), repeat=2))
    system = [[A[i][k] * (j == m) - B[m][j] * (i == k) for k, m in places] for i, j in places]
    basis = [folded(entries, n) for entries in Z.kernel_modulo(system, modulus)]
    return bool(basis) and has_invertible_member(Z, basis, modulus)


def basis_problems(
    backend: Backend, first: Matrix, second: Matrix, basis: Sequence[Vectors]
) -> Iterator[str]:
    """Why the matrices are not a Z-basis of the intertwiners."""
    Z, A, B = backend.integers, integer_rows(first), integer_rows(second)
    ours, theirs = (
        [backend.rationals.poly(f.coefficients()) for f in invariant_factors(backend, X)]
        for X in (first, second)
    )
    if any((len(S), len(S[0])) != (len(A), len(B)) for S in basis):
        yield "a matrix has the wrong shape"
    elif any(Z.multiply(A, S) != Z.multiply(S, B) for S in basis):
        yield "a matrix does not satisfy A·S = S·B"
    elif len(basis) != sum(f.gcd(g).degree for f, g in product(ours, theirs)):
        yield "their number is not the dimension that Frobenius's formula gives"
    elif basis and Z.hermite(transposed(map(flattened, basis))) != identity(len(basis)):
        yield "they are dependent, or span only a sublattice"


def digits(number: int, bits: int) -> list[int]:
    """The coefficients of the polynomial with this value at 2^bits, if they are small enough."""
    found = []
    while number:
        found.append((number + (1 << bits - 1)) % (1 << bits) - (1 << bits - 1))
        number = number - found[-1] >> bits
    return found


def _cancelled(backend: Backend, first: Matrix, second: Matrix) -> Cancelled | None:
    if invariant_factors(backend, first) != invariant_factors(backend, second):
        return None
    A, B = integer_rows(first), integer_rows(second)
    return cancelled(backend, A, B, factors_of(backend, A))


def _lattice_if_locally_similar(
    backend: Backend, first: Matrix, second: Matrix, proper: bool
) -> list[Table] | None:
    """Locally at every prime, and over R with the orientation. The basis is the first method's,
    but it is checked."""
    Z, random = backend.integers, Random(0)
    if invariant_factors(backend, first) != invariant_factors(backend, second):
        return None
    basis = intertwiner_basis(Z, integer_rows(first), integer_rows(second))
    for problem in basis_problems(backend, first, second, basis):
        raise ArithmeticError(f"in the basis of the intertwiners, {problem}")
    values = [Z.determinant(_drawn(Z, basis, random, 2**10)) for _ in range(_SAMPLES)]
    if (proper and max(values) <= 0) or not has_invertible_member(Z, basis, gcd(*values)):
        return None
    return basis


def has_invertible_member(Z: Integers, basis: list[Table], modulus: int) -> bool:
    """Modules that are isomorphic over F_p(t) are so over F_p (Noether and Deuring). So this asks
    whether determinants of combinations with polynomial coefficients are coprime to the modulus."""
    n, random = len(basis[0]), Random(0)
    length = n.bit_length() + 5
    bits = n * (2 * n * length * modulus).bit_length()
    common = modulus
    for _ in range(8):
        if common == 1:
            break
        terms = [flattened(_drawn(Z, basis, random, 2**20)) for _ in range(length)]
        entries = [sum(x % modulus << bits * k for k, x in enumerate(xs)) for xs in zip(*terms)]
        common = gcd(common, *digits(Z.determinant(folded(entries, n)), bits))
    return common == 1


def _by_ray_classes(
    backend: Backend,
    first: Matrix,
    second: Matrix,
    basis: list[Table],
    proper: bool,
    clue: object,
) -> bool:
    Z, A, B = backend.integers, integer_rows(first), integer_rows(second)
    factors = factors_of(backend, A)
    if len(A) == 2:
        clue = Clue(tuple(f.coefficients for f in factors), _quadratic_conductor(Z, A))
    elif not isinstance(clue, Clue):
        clue = any_order.clue(backend, A, B, proper)
    looked_at, modulus = [f for f in factors if f.coefficients in clue.factors], clue.modulus
    odd = [f for f in factors if any(size % 2 for size in f.sizes)]
    oriented = proper and all(f in looked_at for f in odd)
    samples = _invertible_draws(backend, as_given(Instance(A, B, proper, []), basis), modulus)
    return backend.class_groups.samples_admit_isomorphism(
        A, B, looked_at, samples, modulus, oriented
    )


def _quadratic_conductor(Z: Integers, A: Vectors) -> int:
    (a, b), (c, d) = A
    if (D := abs((a - d) ** 2 + 4 * b * c)) > _LARGEST_DISCRIMINANT:
        raise Undecided("the discriminant is too large for the second method")
    return prod(p ** (e // 2) for p, e in Z.factor(D).items())


def _invertible_draws(backend: Backend, pair: Pair, modulus: int) -> list[Table]:
    """Random intertwiners that are invertible modulo the modulus. At a small prime few are, so
    they are mended there."""
    Z, random, basis = backend.integers, Random(0), pair.basis
    questions = LocalQuestions(Z, pair)
    size, samples = modulus << 20, []
    for p in small_factors(modulus)[0]:
        invertible = questions.invertible_modulo(p)
        assert not isinstance(invertible, int)
        draws = [_drawn(Z, basis, random, size) for _ in range(_SAMPLES)]
        mended = [made_invertible(Z, S, invertible, p) for S in draws]
        samples.append((p, coefficients_modulo(backend, basis, mended, p)))
    found: list[Table] = []
    while len(found) < _SAMPLES:
        weights, step = [random.randint(-size, size) for _ in basis], 1
        for p, residues in samples:
            lift = step * pow(step, -1, p)
            weights = [x + (r - x) % p * lift for x, r in zip(weights, residues[len(found)])]
            step *= p
        S = combination(Z, weights, basis)
        if gcd(determinant := Z.determinant(S), step) > 1:
            raise ArithmeticError("a mended intertwiner is singular")
        found += [S] * (determinant != 0 and gcd(determinant, modulus) == 1)
    return found


def _drawn(Z: Integers, basis: list[Table], random: Random, bound: int) -> Table:
    return combination(Z, [random.randint(-bound, bound) for _ in basis], basis)
