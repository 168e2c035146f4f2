"""The second method for eigenvectors and closed forms: their defining equations, on no engine."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import comb

from casbridge.algorithms.functions.eigensystem import Eigensystem, conjugated
from casbridge.algorithms.functions.expansion import Terms, added
from casbridge.algorithms.functions.resolvent import PrincipalPart
from casbridge.algorithms.functions.series import Branch, EigenvalueSeries
from casbridge.algorithms.similarity.checks import are_independent, intertwines
from casbridge.algorithms.similarity.diagonal import assembled, nonzero_entries, principal
from casbridge.algorithms.similarity.segre import Segre
from casbridge.backends.plain.rationals import Rational
from casbridge.backends.values import Matrix, Scalar, domain_of, residues, simplest
from casbridge.backends.values.matrix import mapped, product, rows_of
from casbridge.backends.values.newton import power_sums
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.scalar import power


def eigensystem(A: Matrix, segre: Segre, found: Eigensystem, orthonormal: bool) -> Iterator[str]:
    """``segre`` is the Jordan structure of A, and has been verified."""
    if list(found.values) != [(x, sum(sizes)) for x, sizes in segre.blocks]:
        yield "they are not the eigenvalues in order, with their multiplicities"
    if found.is_diagonalizable != all(sizes[0] == 1 for _, sizes in segre.blocks):
        yield "is_diagonalizable is wrong"
    if [V.shape for V in found.vectors] != [(A.shape[0], len(s)) for _, s in segre.blocks]:
        yield "an eigenspace has another dimension"
        return
    for k, ((x, sizes), V) in enumerate(zip(segre.blocks, found.vectors)):
        count = len(sizes)
        if not intertwines(A, V, assembled(count, ((j, j, x) for j in range(count)))):
            yield f"a vector of eigenvalue {k} is no eigenvector"
        if not are_independent(nonzero_entries(V), count):
            yield f"the vectors of eigenvalue {k} are dependent"
        # The eigenspaces of a normal matrix are orthogonal to each other.
        if orthonormal and mapped(V.T, conjugated) @ V != Matrix.identity(count):
            yield f"the vectors of eigenvalue {k} are not orthonormal"
    if orthonormal and A @ A.H != A.H @ A:
        yield "the matrix is not normal"


def principal_parts(A: Matrix, parts: Sequence[PrincipalPart]) -> Iterator[str]:
    """If (A - α)·N_k = N_(k+1), the last of these is zero, and the N_0 add up to I over all roots,
    then Σ t^k/k!·e^(αt)·N_k solves E′ = A·E with E(0) = I, and the sum for Aⁿ its recurrence."""
    sums: dict[tuple[int, int], Scalar] = {}
    for part in parts:
        p, first = part.factor, part.copies[0]
        block, n = principal(A, first), len(first)
        if any(principal(A, places) != block for places in part.copies):
            yield "the copies of a diagonal block differ"
        zeros: list[list[Scalar]] = [[0] * part.degree for _ in range(n * n)]
        for N, following in zip(part.numerators, [*part.numerators[1:], zeros]):
            images = (product(rows_of(block), N[j::n]) for j in range(n))
            for j, column in enumerate(images):
                for image, entry, rest in zip(column, N[j::n], following[j::n]):
                    shifted = residues.reduce([0, *entry], p)
                    if image != [a + b for a, b in zip(shifted, rest)]:
                        yield "a principal part does not satisfy its equation"
                        return
        if not any(map(any, part.numerators[-1])):
            yield "a principal part ends in zero"
        traces = _traces_over(residues.reduce(part.denominator, p), p)
        for place, entry in enumerate(part.numerators[0]):
            for places in part.copies:
                key = places[place // n], places[place % n]
                sums[key] = sums.get(key, 0) + sum(c * s for c, s in zip(entry, traces))
    if {key: x for key, x in sums.items() if x} != {(k, k): 1 for k in range(A.shape[0])}:
        yield "the projections do not add up to the identity"
    blocks = {k: tuple(places) for part in parts for places in part.copies for k in places}
    if any(j not in blocks.get(i, ()) for i, j, _ in nonzero_entries(A)):
        yield "an entry lies outside the diagonal blocks"


def series(charpoly: Sequence[Terms], found: EigenvalueSeries) -> Iterator[str]:
    """If m branches are the same sum λ, then p(λ + x) must have just m roots that are o(h^order):
    among its terms, at x = h^order, the one in x^m must be the first of the largest."""
    if len(found.terms) != len(charpoly) - 1:
        yield "there is not one series for each eigenvalue"
    for k, branch in enumerate(found.terms):
        exponents = [e for e, _ in branch]
        if exponents != sorted(set(exponents)) or not all(
            c and e <= found.order for e, c in branch
        ):
            yield f"series {k} has terms that do not belong to it"
        count = found.terms.count(branch)
        if _roots_near(charpoly, branch, found.order, count) != count:
            yield f"series {k} is not that of {count} of the eigenvalues"


def is_expansion(x: Scalar, terms: Terms, found: EigenvalueSeries) -> bool:
    """Times the denominator of x, they must begin as its numerator. Functions are not tested."""
    if domain_of([x]).has_functions:
        return True

    def shifted(p: Sequence[Scalar]) -> Terms:
        pairs = ((k, j) for k, c in enumerate(p) if c for j in range(0 if found.at else k, k + 1))
        return added((j, p[k] * comb(k, j) * power(found.at, k - j)) for k, j in pairs)

    top, bottom = (shifted(f.coefficients(found.parameter)) for f in fraction_parts(x))
    products = ((e + f, -a * b) for e, a in terms.items() for f, b in bottom.items())
    last = max([len(found.terms) * found.order, *terms]) + min(bottom)
    return all(e > last for e in added([*top.items(), *products]))


def _roots_near(charpoly: Sequence[Terms], branch: Branch, order: Rational, guess: int) -> int:
    """With as few terms of p(λ + x) as show its largest."""
    n, pole = len(charpoly) - 1, min([Fraction(0), *(e for e, _ in branch)])
    for last in (guess * order, n * order):
        p, kept = list(charpoly), last - n * pole
        for start in range(n):  # Taylor's shift, by Horner's rule
            for j in reversed(range(start, n)):
                pairs = ((e, a, f, c) for e, a in p[j + 1].items() for f, c in branch)
                p[j] = added(
                    [*p[j].items(), *((e + f, a * c) for e, a, f, c in pairs if e + f <= kept)]
                )
        size, count = min((min(c) + j * order, j) for j, c in enumerate(p) if c)
        if size <= last:
            break
    return count


def _traces_over(denominator: Sequence[Scalar], p: Sequence[Scalar]) -> list[Scalar]:
    """The sums of α^j/denominator(α) over the roots of p, for j below its degree."""
    degree = len(p) - 1
    if list(denominator) == [c * k for k, c in enumerate(p) if k]:  # Euler's formula, for p′
        return [*[0] * (degree - 1), 1]
    sums = power_sums(p, 2 * degree)
    inverse = residues.invert(denominator, p)
    return [simplest(sum(c * s for c, s in zip(inverse, sums[j:]))) for j in range(degree)]
