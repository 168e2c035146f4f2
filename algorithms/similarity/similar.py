"""Whether two matrices are similar over the field of their entries, or over GF(p)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, groupby

from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import Verdict, without_pi
from casbridge.algorithms.similarity.blocks import Primary, Sizes, invariant_factors, store
from casbridge.algorithms.similarity.intertwiner import intertwiner
from casbridge.algorithms.similarity.segre import field_name, special_values
from casbridge.algorithms.similarity.summands import DirectSum, are_costly_to_join
from casbridge.backends.errors import Unsupported
from casbridge.backends.interface import Backend, Field, Poly
from casbridge.backends.values import Domain, Matrix
from casbridge.backends.values.display import shown
from casbridge.backends.values.matrix import is_rational

# A reason quotes a polynomial up to this degree, and only describes a larger one.
_QUOTED_DEGREE = 12
# Where two large characteristic polynomials are compared before either is computed.
_PRIME, _POINT = 2**61 - 1, 1_000_003


def similar(backend: Backend, first: Matrix, second: Matrix, prime: int = 0) -> Verdict:
    """Similar matrices are those with the same elementary divisors.

    The clue to a "no" is a point at which the characteristic polynomials differ, or a polynomial
    with a power whose ranks do.
    """
    mine, theirs = sums = DirectSum(backend, first, prime), DirectSum(backend, second, prime)
    symbols = without_pi(sorted({*mine.symbols, *theirs.symbols}))
    domain = None
    if not are_costly_to_join(*sums):
        domain = mine.domain(*(s.matrix for whole in sums for s in whole.summands))

    def verdict(reason: str, clue: object = None, T: Later[Matrix | None] | None = None) -> Verdict:
        name = field_name(prime) if prime else domain or "the field of the entries"
        return Verdict(
            equivalent=T is not None,
            reason=reason + (f" (for generic {', '.join(symbols)})." if symbols else "."),
            transform=T,
            generic_in=symbols,
            _relation=f"similar over {name}",
            _advice=special_values(symbols, first, second),
            _clue=clue,
        )

    if first.shape != second.shape:
        reason = f"The orders differ: {first.shape[0]} and {second.shape[0]}"
        return verdict(reason)
    if not prime and (refuted := _quick_refutation(backend, mine, theirs)):
        return verdict(refuted, _POINT)
    known = domain or mine.domain(mine.coefficients(), theirs.coefficients())
    field = mine.fields.get(known) or backend.field(known)
    f, g = mine.charpoly(field), theirs.charpoly(field)
    if f != g:
        reason = _different_polynomials(f, g)
        if not prime:
            point = next(c for c in count() if (f - g)(c))
            return verdict(reason, point)
        # Over a small field the polynomials may agree at every point.
        factor = (f // f.gcd(g)).factor()[0][0].coefficients()
        return verdict(reason, factor)
    structure = mine.structure(field)
    if found := _different_sizes(structure, theirs):
        common, sizes, other = found
        place = f"each root of {_quoted(common)}"
        if common.degree == 1:
            place = f"the eigenvalue {shown((-common).coefficient(0))}"
        return verdict(
            f"The Jordan blocks at {place} differ: sizes {_listed(sizes)} and {_listed(other)}",
            common.coefficients(),
        )
    is_whole = domain and mine.summands[0].matrix is first and known in mine.fields
    witness: Later[Matrix | None] = Later(
        backend, intertwiner, first, second, store(structure) if is_whole else None, prime
    )
    listed = _shortened(list(map(_quoted, invariant_factors(structure))))
    return verdict(f"The invariant factors agree: {listed}", T=witness)


def _quick_refutation(backend: Backend, *sums: DirectSum) -> str | None:
    """For large rational matrices: the trace, or one determinant modulo a prime, tells nearly
    all different characteristic polynomials apart, at a small part of their cost."""
    blocks = [s.matrix for whole in sums for s in whole.summands]
    if max(b.shape[0] for b in blocks) <= _QUOTED_DEGREE or not all(map(is_rational, blocks)):
        return None
    try:
        field = backend.field(Domain(characteristic=_PRIME))
        values = [1, 1]
        for k, whole in enumerate(sums):
            for summand in whole.summands:
                det = field.matrix(summand.matrix).shifted(-_POINT).det()
                assert isinstance(det, int)
                values[k] = values[k] * pow(det, len(summand.copies), _PRIME) % _PRIME
    except (Unsupported, ValueError):  # no prime fields here, or the prime divides a denominator
        return None
    if values[0] == values[1]:
        return None
    a, b = (-sum(s.matrix.trace() * len(s.copies) for s in whole.summands) for whole in sums)
    if a != b:
        order = sum(s.matrix.shape[0] * len(s.copies) for s in sums[0].summands)
        return _different_coefficients(order - 1, shown(a), shown(b))
    return f"The characteristic polynomials differ at x = {_POINT}, modulo the prime 2^61 - 1"


def _different_sizes(
    structure: Sequence[Primary], theirs: DirectSum
) -> tuple[Poly, Sizes, Sizes] | None:
    """A factor at whose roots the sizes differ, for equal characteristic polynomials."""
    repeated = [primary for primary in structure if primary.sizes != (1,)]
    for g, other in theirs.structure(Field.of(repeated[0].factor)) if repeated else ():
        for f, sizes in repeated:
            if sum(sizes) == sum(other) and sizes != other and (common := f.gcd(g)).degree > 0:
                return common, sizes, other
    return None


def _listed(sizes: Sizes) -> str:
    return f"({_shortened(list(map(str, sizes)))})"


def _shortened(items: Sequence[str]) -> str:
    """The items with commas between them; a long run of equal ones is counted."""
    runs = [(item, len(list(run))) for item, run in groupby(items)]
    return ", ".join(
        f"{item} ({n} times)" if n > _QUOTED_DEGREE else ", ".join([item] * n) for item, n in runs
    )


def _quoted(f: Poly) -> str:
    return shown(f.value()) if f.degree <= _QUOTED_DEGREE else f"a polynomial of degree {f.degree}"


def _different_polynomials(f: Poly, g: Poly) -> str:
    if f.degree <= _QUOTED_DEGREE:
        return f"The characteristic polynomials differ: {_quoted(f)} and {_quoted(g)}"
    k = (f - g).degree
    return _different_coefficients(k, shown(f.coefficient(k)), shown(g.coefficient(k)))


def _different_coefficients(degree: int, first: str, second: str) -> str:
    return (
        f"The characteristic polynomials differ in the coefficient of degree {degree}: "
        f"{first} and {second}"
    )
