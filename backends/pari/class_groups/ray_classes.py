"""A second method for similarity over Z, which needs no layers, modules or finite rings.

Take the determinants δ of random intertwiners over the field of each factor p, on the spaces
p(A)ᵏ⁻¹·ker p(A)ᵏ. Together they generate an ideal 𝔡, and their quotients generate the group by
which such determinants vary modulo m. A unimodular intertwiner needs a generator of 𝔡 in the
coset of the δ. If m lies in the conductor, that is also enough.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial, reduce
from itertools import pairwise
from typing import Any

from casbridge.backends.errors import Undecided
from casbridge.backends.pari.class_groups.etale import number_field
from casbridge.backends.pari.elimination import kernel, solve
from casbridge.backends.pari.lattices import block_diagonal, from_rows, picked, side_by_side
from casbridge.backends.pari.library import pari, variable
from casbridge.backends.plain.integer_matrices import Vectors
from casbridge.backends.plain.integer_primes import small_factors
from casbridge.backends.values.display import shown

# Each sample costs a discrete logarithm in groups whose orders have primes up to this.
_LARGEST_PRIME = 10**11


def samples_admit_isomorphism(
    A: Vectors,
    B: Vectors,
    factors: Sequence[tuple[Sequence[int], Sequence[int]]],
    samples: Sequence[Vectors],
    modulus: int,
    oriented: bool,
) -> bool:
    matrices = list(map(from_rows, samples))
    blocks, moduli, target = [], [], []
    signs: list[int] = []
    sign = int(pari.matdet(matrices[0]) < 0)
    variations: list[list[Any]] = [[] for _ in matrices]
    for coefficients, sizes in factors:
        bnf, group = number_field(tuple(coefficients)).bnf, None
        for weight, values in _determinants(A, B, coefficients, sizes, matrices):
            ideal = reduce(partial(pari.idealadd, bnf), values, 0)
            classes, generator = pari.bnfisprincipal(bnf, pari.idealdiv(bnf, ideal, values[0]), 5)
            if any(classes):
                return False
            group = _residue_group(bnf, modulus) if group is None else group
            *units, generator = map(_product, [*pari.bnfunits(bnf)[0], generator])
            signs += [weight * _is_negative(bnf, unit) for unit in units]
            sign += weight * _is_negative(bnf, generator)
            moduli += list(group.bid_get_cyc())
            logarithm = partial(_logarithm, bnf, group)
            blocks.append(list(map(logarithm, units)))
            target += logarithm(generator)
            for column, value in zip(variations, values):
                column += logarithm(pari.nfeltdiv(bnf, value, values[0]))
    columns, above = [], 0
    for block in blocks:
        columns += [[0] * above + x + [0] * (len(moduli) - above - len(x)) for x in block]
        above += len(block[0])
    system = side_by_side(
        pari.Col([*column, last * oriented])
        for column, last in zip(columns + variations, signs + [0] * len(variations))
    )
    reached = pari.mathnfmodid(system, [*moduli, 2])
    return bool(pari.denominator(solve(reached, pari.Col([*target, sign * oriented]))) == 1)


def _determinants(
    A: Vectors, B: Vectors, coefficients: Sequence[int], sizes: Sequence[int], samples: list[Any]
) -> Iterator[tuple[int, list[Any]]]:
    """For each block size, the power of the norm in the determinant over Z, and the values."""
    field, polynomial = number_field(tuple(coefficients)), pari.Polrev(coefficients, variable(0))
    degree = field.degree
    powers = pari.matrix(1, degree, [field.root**k for k in range(degree)])

    def chains(rows: Vectors, size: int) -> Any:
        X = from_rows(rows)
        N, found = pari.subst(polynomial, variable(0), X), pari.matrix(len(rows), 0)
        for vector in N ** (size - 1) * kernel(N**size):
            if not len(kernel(pari.concat(found, vector))):
                found = side_by_side([*found, *(X**k * vector for k in range(degree))])
        return found

    for smaller, size in pairwise([0, *sorted(set(sizes))]):
        ours, theirs = chains(A, size), chains(B, size)
        coordinates = solve(ours.mattranspose() * ours, ours.mattranspose())
        starts = picked(theirs, range(0, len(theirs), degree))
        join = block_diagonal([powers] * len(starts))
        values = (pari.matdet(join * (coordinates * (S * starts))) for S in samples)
        yield size - smaller, list(map(field.column, values))


def _residue_group(bnf: Any, modulus: int) -> Any:
    for prime in pari.idealfactor(bnf, modulus)[0]:
        _, rest = small_factors(int(pari.idealnorm(bnf, prime)) - 1)
        if rest > _LARGEST_PRIME**4 or any(q > _LARGEST_PRIME for q in pari.factor(rest)[0]):
            raise Undecided(
                "the second method would need long discrete logarithms modulo "
                f"{shown(int(prime.pr_get_p()))}"
            )
    return pari.idealstar(bnf, modulus, 1)


def _logarithm(bnf: Any, group: Any, x: Any) -> list[Any]:
    return list(pari.ideallog(bnf, x, group)) if len(group.bid_get_cyc()) else []


def _product(x: Any) -> Any:
    if x.type() != "t_MAT":
        return pari.matrix(1, 2, [x, 1])
    return x if len(x) else pari.matrix(1, 2, [1, 1])


def _is_negative(bnf: Any, product: Any) -> int:
    return sum(int(e) % 2 for x, e in zip(*product) if pari.nfeltnorm(bnf, x) < 0)
