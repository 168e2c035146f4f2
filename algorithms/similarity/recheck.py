"""The second method for entries with symbols or radicals, which the checker does not read, and
for large sparse matrices.

It is the checker's argument on the arithmetic of values: a Frobenius form, once its equation and
its transform are checked here, gives the invariant factors whoever found it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from casbridge.algorithms.results import Reduction, Verdict, clue_of
from casbridge.algorithms.similarity.checks import conjugates, determinants_differ, ranks_differ
from casbridge.algorithms.similarity.diagonal import common_blocks, nonzero_entries, principal
from casbridge.algorithms.similarity.frobenius import frobenius_form
from casbridge.algorithms.similarity.jordan_check import JordanCheck
from casbridge.backends.interface import Backend
from casbridge.backends.running.choice import run
from casbridge.backends.values import AlgebraicNumber, Matrix, Polynomial, Scalar, domain_of, linear
from casbridge.backends.values.algebraic import algebraic, compare_by_real_part, enclosure
from casbridge.backends.values.matrix import rows_of
from casbridge.backends.values.residues import reduce
from casbridge.backends.values.scalar import Element, horner, residue, simplest

_Blocks = Sequence[tuple[Scalar, Sequence[int]]]


def companion_blocks(form: Matrix) -> list[tuple[int, list[Scalar]]]:
    """Where each block of a Frobenius form starts, and its polynomial."""
    n = form.shape[0]
    cuts = [0, *(k for k in range(1, n) if not form[k, k - 1]), n]
    return [(a, [*(-form[k, b - 1] for k in range(a, b)), 1]) for a, b in pairwise(cuts)]


def solved(backend: Backend, g: Matrix, A: Matrix) -> Matrix:
    """g⁻¹A."""
    field = backend.field(domain_of(g, A))
    return field.matrix(g).solve(field.matrix(A)).value()


def frobenius(A: Matrix, reduction: Reduction, prime: int = 0) -> Iterator[str]:
    form, blocks = reduction.form, companion_blocks(reduction.form)
    cells: dict[tuple[int, int], Scalar] = {}
    for start, f in blocks:
        last = start + len(f) - 2
        cells |= {(k + 1, k): 1 for k in range(start, last)}
        cells |= {(k, last): -c for k, c in enumerate(f[:-1], start) if c}
    remainders = (c for (_, f), (_, g) in pairwise(blocks) for c in reduce(g, f))
    if form.shape != A.shape or {(i, j): x for i, j, x in nonzero_entries(form)} != cells:
        yield "the form is not a direct sum of companion matrices"
    elif any(residue(c, prime) if prime else c for c in remainders):
        yield "a factor does not divide the next"
    elif not conjugates(A, reduction.transform, form, prime):
        yield "the transform is not invertible, or does not satisfy its equation"


def _factors(A: Matrix) -> list[list[Scalar]]:
    reduction = run("auto", frobenius_form, A)
    for problem in frobenius(A, reduction):
        raise ArithmeticError(f"in the Frobenius form, {problem}")
    return [f for _, f in companion_blocks(reduction.form)]


def _polynomials(A: Matrix) -> list[Polynomial]:
    return [Polynomial.univariate(f, domain_of(A).variable) for f in _factors(A)]


def charpoly(A: Matrix, stated: Polynomial) -> bool:
    """A monic polynomial of degree n is known by n values."""
    n = A.shape[0]
    coefficients = stated.coefficients(domain_of(A).variable)
    return coefficients[n:] == (1,) and all(
        horner(coefficients, c) == linear.determinant(rows_of(Matrix.identity(n) * c - A))
        for c in range(n)
    )


def minpoly(A: Matrix, stated: Polynomial) -> bool:
    return stated == _polynomials(A)[-1]


def invariant_factors(A: Matrix, stated: Sequence[Polynomial]) -> bool:
    return list(stated) == _polynomials(A)


def similar(A: Matrix, B: Matrix, verdict: Verdict, prime: int = 0) -> Iterator[str]:
    T = verdict.transform
    if verdict:
        if T is None or not conjugates(A, T, B, prime):
            yield "the transform fails its equation"
    elif T is not None:
        yield "a no has a transform"
    elif A.shape == B.shape:
        _, rows, columns = common_blocks(A, B)
        if not (rows and _differ(principal(A, rows), principal(B, columns), verdict, prime)):
            yield "the matrices are not told apart"


def _differ(A: Matrix, B: Matrix, verdict: Verdict, prime: int) -> bool:
    clue = clue_of(verdict)
    if isinstance(clue, int):
        return not prime and determinants_differ(A, B, clue)
    return isinstance(clue, Sequence) and ranks_differ(A, B, clue, prime)


def segre(A: Matrix, metric: Matrix | None, blocks: _Blocks) -> Iterator[str]:
    if metric is not None:
        A, form = run("auto", solved, metric, A), A
        if not (linear.products_agree([metric, A], [form]) and linear.is_invertible(metric)):
            yield "the operator is not g⁻¹A"
    yield from multiplicities(_factors(A), blocks)
    yield from whole_and_ordered(A.shape[0], blocks)


def multiplicities(factors: Sequence[Sequence[Scalar]], blocks: _Blocks) -> Iterator[str]:
    """Whether each eigenvalue is a root of the invariant factors as often as its sizes say."""
    for k, (x, sizes) in enumerate(blocks):
        if not 0 < len(sizes) <= len(factors) or min(sizes) < 1:
            yield "the sizes are impossible"
        for f, size in zip(reversed(factors), sizes):
            for _ in range(size):
                if simplest(horner(f, x)):
                    yield f"eigenvalue {k} has no block of size {size}"
                    break
                f = [j * c for j, c in enumerate(f)][1:]


def jordan(A: Matrix, reduction: Reduction, prime: int = 0) -> Iterator[str]:
    J = reduction.form
    if not JordanCheck(A, prime).confirms(J, reduction.transform):
        yield "it is no Jordan matrix, or the transform does not lead to it"
        return
    yield from whole_and_ordered(A.shape[0], jordan_blocks(J))


def jordan_blocks(J: Matrix) -> _Blocks:
    blocks: list[tuple[Scalar, list[int]]] = []
    for j in range(J.shape[0]):
        if not blocks or blocks[-1][0] != J[j, j]:
            blocks.append((J[j, j], []))
        sizes = blocks[-1][1]
        sizes.append(sizes.pop() + 1 if j and J[j - 1, j] else 1)
    return blocks


def whole_and_ordered(order: int, blocks: _Blocks) -> Iterator[str]:
    """Whether the sizes fill the order, and the eigenvalues are distinct and in their order."""
    if sum(sum(sizes) for _, sizes in blocks) != order:
        yield "the sizes do not add up to the order"
    if any(list(sizes) != sorted(sizes, reverse=True) for _, sizes in blocks):
        yield "the sizes do not descend"
    values = [simplest(x) for x, _ in blocks]
    numbers = [x for x in values if isinstance(x, AlgebraicNumber) or not isinstance(x, Element)]
    if (
        len(set(values)) < len(values)
        or values[: len(numbers)] != numbers
        or not all(_precedes(algebraic(x), algebraic(y)) for x, y in pairwise(numbers))
    ):
        yield "the eigenvalues are repeated or out of order"


def _precedes(x: AlgebraicNumber, y: AlgebraicNumber) -> bool:
    """For distinct numbers; by their discs, and not by the numbers of their roots."""
    if x.is_real != y.is_real:
        return x.is_real
    bits = 64
    while True:
        gap = enclosure(y, bits).minus(enclosure(x, bits))
        if gap.real_sign:
            return gap.real_sign > 0
        if gap.imaginary_sign and not compare_by_real_part(x, y):
            return gap.imaginary_sign > 0
        bits *= 2
