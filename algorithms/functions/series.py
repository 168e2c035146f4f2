"""The eigenvalues near one value of a parameter: the Puiseux branches of the characteristic
polynomial, by Newton's polygon until a branch is simple, and then term by term."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import comb, floor, lcm
from typing import Any

from casbridge.algorithms.functions.expansion import Terms, added, expansion
from casbridge.algorithms.layout import Written
from casbridge.algorithms.results import Checked, Details, generic_note
from casbridge.algorithms.similarity.eigenvalues import at_root, ordered_roots
from casbridge.algorithms.similarity.summands import DirectSum
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend, Field, Poly
from casbridge.backends.plain.rationals import Rational
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, Polynomial, Scalar, domain_of, simplest
from casbridge.backends.values import expression as formulas
from casbridge.backends.values.display import LatexDisplay, TerminalDisplay, shown
from casbridge.backends.values.expression import Expression
from casbridge.backends.values.functions import PI_NAMES
from casbridge.backends.values.radicals import in_radicals
from casbridge.backends.values.scalar import power
from casbridge.backends.values.spelling import Product, as_formula, factors_in

Branch = tuple[tuple[Fraction, Scalar], ...]
InX = Sequence[Terms]  # a polynomial in x, constant term first, whose coefficients are series


@stored("EigenvalueSeries")
@dataclass(frozen=True, repr=False, kw_only=True)
class EigenvalueSeries(Checked):
    """``terms`` has, for each of the n eigenvalues, the (exponent, coefficient) pairs of its series
    in ``parameter`` - ``at``, up to the exponent ``order``. Zero terms are left out.

    ``generic_in`` names the other symbols: at special values of them a denominator may vanish.

    >>> import casbridge
    >>> casbridge.eigenvalue_series("[0 1; h 0]", "h").terms
    (((Fraction(1, 2), -1),), ((Fraction(1, 2), 1),))
    """

    terms: tuple[Branch, ...]
    parameter: str
    at: Scalar
    order: Rational
    generic_in: tuple[str, ...] = ()

    def to_sympy(self) -> list[Any]:
        """The n truncated series."""
        return [x.to_sympy() for x in self._formulas()]

    def _formulas(self) -> list[Expression]:
        h = in_radicals(Polynomial.variable(self.parameter)).formula()
        h = formulas.add(h, *(as_formula(x) for x in in_radicals(-self.at).written_terms()))

        def term(e: Fraction, c: Scalar) -> Expression:
            power = as_formula(Product(1, {h: e} if e else {}))
            return formulas.multiply(*factors_in(in_radicals(c).formula()), power)

        return [formulas.add(*(term(e, c) for e, c in branch)) for branch in self.terms]

    def _headline(self) -> str:
        return f"eigenvalues near {self.parameter} = {shown(self.at)}, to order {self.order}"

    def _details(self) -> Details:
        answer = {"parameter": str(self.parameter), "at": self.at, "order": self.order}
        return {**answer, "terms": self.terms, **generic_note(self.generic_in)}

    def _shown_details(self) -> Details:
        return {"series": _Lines(self._formulas()), **generic_note(self.generic_in)}

    def _invariant(self) -> object:
        return self.terms


@dataclass(frozen=True)
class _Lines(Written):
    series: Sequence[Expression]

    def laid_out(self, display: TerminalDisplay) -> str:
        (named,) = display.with_named_parts(
            [self.series], lambda rows: all(len(x) < 90 for x in rows[0])
        )
        if isinstance(display, LatexDisplay):
            lines = r" \\ ".join(display.write(x) + r" + \cdots" for x in named)
            return rf"\begin{{array}}{{l}} {lines} \end{{array}}"
        return "\n".join(f"{display.write(x)} + …" for x in named)


def eigenvalue_series(
    backend: Backend, matrix: Matrix, parameter: str, at: Scalar, order: Rational
) -> EigenvalueSeries:
    branches: list[Terms] = []
    for summand in DirectSum(backend, matrix).summands:
        p = expanded_charpoly(summand.charpoly.coefficients(), parameter, at, order)
        branches += list(_branches(backend, p, len(p) - 1, order)) * len(summand.copies)
    others = domain_of(matrix, [at]).parameters
    return EigenvalueSeries(
        terms=tuple(tuple((Fraction(e), c) for e, c in branch.items()) for branch in branches),
        parameter=parameter,
        at=at,
        order=order,
        generic_in=tuple(name for name in others if name not in (parameter, *PI_NAMES)),
    )


def charpoly_coefficients(backend: Backend, matrix: Matrix) -> list[Scalar]:
    return DirectSum(backend, matrix).charpoly().coefficients()


def expanded_charpoly(monic: Sequence[Scalar], name: str, at: Scalar, order: Rational) -> InX:
    """A change of p by o(h^(n·order)) at the roots moves them by o(h^order)."""
    n, shift = len(monic) - 1, {0: at, 1: 1}
    try:
        p = [expansion(c, name, shift, n * order) for c in monic]  # type: ignore[arg-type]
        if (pole := min(Fraction(min(c, default=0), n - j) for j, c in enumerate(p[:-1]))) < 0:
            p = [expansion(c, name, shift, n * order - j * pole) for j, c in enumerate(monic)]  # type: ignore[arg-type]
    except ZeroDivisionError:
        raise InputError(
            f"the entries have no series in powers of {name} near {shown(at)}: one of them has a "
            "logarithm or an essential singularity there"
        ) from None
    return p


def _branches(backend: Backend, p: InX, count: int, order: Rational) -> Iterator[Terms]:
    """The ``count`` smallest roots of p. Each edge of the polygon, from the right, gives those
    that start with one exponent."""
    while points := [(j, min(c)) for j, c in enumerate(p[:count]) if c]:
        height = min(p[count])
        slope, left = min((Fraction(e - height, count - j), j) for j, e in points)
        if slope > order:
            break
        # With x = h^slope·y, the equation for y; terms that cannot reach the order are dropped.
        base, reach = height + count * slope, (count - left) * (order - slope)
        q: InX = [
            {f: c for e, c in terms.items() if (f := e + j * slope - base) <= reach}
            for j, terms in enumerate(p)
        ]
        for branch in _on_edge(backend, q, left, count, order - slope):
            yield {e + slope: c for e, c in branch.items()}
        count = left
    yield from ({} for _ in range(count))


def _on_edge(backend: Backend, q: InX, left: int, right: int, order: Rational) -> Iterator[Terms]:
    field = backend.field(domain_of(c for terms in q for c in terms.values()))
    factors = field.poly([terms.get(0, 0) for terms in q[left : right + 1]]).factor()
    labelled = ((f, _simple_branch(field, q, f, order) if k == 1 else k) for f, k in factors)
    for root, known in ordered_roots(labelled):
        if isinstance(known, int):
            for rest in _branches(backend, _shifted(q, simplest(root)), known, order):
                yield {0: simplest(root), **rest}
        else:
            yield added([(0, root), *((e, at_root(c, root)) for e, c in known)])


def _shifted(q: InX, c: Scalar) -> InX:
    """q(c + x)."""
    powers = [power(c, k) for k in range(len(q))]
    return [
        added(
            (e, a * comb(k, j) * powers[k - j]) for k in range(j, len(q)) for e, a in q[k].items()
        )
        for j in range(len(q))
    ]


def _simple_branch(
    field: Field, q: InX, factor: Poly, order: Rational
) -> list[tuple[Fraction, list[Scalar]]]:
    """The terms after the first, as polynomials in a root of the factor, and so for all of its
    roots at once. ``horner[j]`` is the series of the j-th step of Horner's rule for q(y)."""
    step = Fraction(1, lcm(*(e.denominator for terms in q for e in terms)))
    slope = field.poly([terms.get(0, 0) for terms in q]).derivative() % factor
    y, zero = [field.x % factor], field.poly([])
    horner: list[list[Poly]] = [[] for _ in q]

    def extend(k: int) -> Poly:
        above: list[Poly] = []
        for terms, row in zip(reversed(q), horner):
            products = (a * y[k - j] for j, a in enumerate(above) if k - j < len(y))
            row[k:] = [sum(products, field.poly([terms.get(k * step, 0)])) % factor]
            above = row
        return above[k]

    extend(0)
    for k in range(1, floor(order / step) + 1):
        residual = extend(k)
        y += slope.quotients_mod([-residual], factor) if residual else [zero]
        extend(k)
    return [(k * step, c.padded(factor.degree)) for k, c in enumerate(y) if k and c]
