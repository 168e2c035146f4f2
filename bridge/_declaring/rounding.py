"""The warning that ``floats=`` may have split a multiple eigenvalue, hidden a cancellation, raised
a rank, or moved a pole off the edge of stability.

The rounded entries are shaken by a little more than their rounding, and the values are found
again. Two values that move as far as they are apart lie within their rounding. This needs no
error bound: a k-fold eigenvalue moves by the k-th root of the shake by itself. Only the warning
depends on it, never an answer.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import chain, combinations, pairwise
from math import isqrt, log10
from operator import mul
from random import Random
from typing import Any, Literal, NamedTuple, Protocol

from casbridge.algorithms.similarity.eigenvalues import roots
from casbridge.backends.errors import CasbridgeError, warn
from casbridge.backends.interface import Backend
from casbridge.backends.interface.field import SingularMatrix
from casbridge.backends.plain.ball import Ball, precisions
from casbridge.backends.running.choice import run
from casbridge.backends.values import (
    AlgebraicNumber,
    Matrix,
    Polynomial,
    RationalFunction,
    Scalar,
    domain_of,
)
from casbridge.backends.values.algebraic import algebraic, enclosure
from casbridge.backends.values.matrix import from_blocks, mapped

# The values of each kind, such as "pole": numbers, or polynomials in one variable for their
# roots, each perhaps first in a pair with its multiplicities.
Values = Mapping[str, Iterable[Any]]
Edge = Literal["axis", "circle"] | None

_SHAKE = 100  # times the rounding, since computed data has been rounded more than once
_MOST_SHOWN = 3
_GRADE = 10**6  # between the sizes of entries; see ``_is_graded``
_NUMBERS = (int, Fraction, AlgebraicNumber)


class _Reader(Protocol):
    @property
    def rounding(self) -> Mapping[Scalar, Fraction]: ...


class _Value(NamedTuple):
    kind: str
    number: AlgebraicNumber


def warn_of_close_eigenvalues(
    reader: _Reader, *matrices: Matrix, metric: Matrix | None = None
) -> None:
    """Among the eigenvalues of all these square matrices A, or of g⁻¹A for a metric g."""
    inputs = [*matrices] if metric is None else [*matrices, metric]
    if not reader.rounding or domain_of(*inputs).symbols:
        return
    if metric is None and _clearly_apart(matrices, max(reader.rounding.values())):
        return
    warn_of_close_values(
        reader,
        lambda *given: {"eigenvalue": run("auto", _eigenvalues, *given)},
        matrices,
        metric,
    )


def warn_of_close_values(
    reader: _Reader,
    find: Callable[..., Values],
    *inputs: object,
    found: Values | None = None,
    edge: Edge = None,
) -> None:
    """Among ``find(*inputs)``, which is ``found`` if that is known. The inputs are matrices,
    scalars or lists of them, as the reader gave them; nothing is computed unless it rounded.
    With an ``edge`` of stability, it also warns of values that are close to that."""
    if not reader.rounding:
        return
    with suppress(CasbridgeError, SingularMatrix):  # the call itself reports these
        values = _listed(find(*inputs) if found is None else found)
        if len(values) > (edge is None):
            shaken = _listed(find(*_Shaker(reader.rounding).shaken(inputs)))
            if clusters := _clusters(values, shaken):
                warn(_message(clusters))
            if edge and (near := _near_edge(values, shaken, edge)):
                warn(_edge_message(near, edge))


def warn_of_close_rank(reader: _Reader, *matrices: Matrix) -> None:
    """Of the first matrix, or of all side by side. The singular values are those of doubles."""
    if not reader.rounding or domain_of(*matrices).symbols:
        return
    size = _SHAKE * max(float(max(reader.rounding.values())), 1e-16)
    with suppress(ImportError, OverflowError, ValueError):
        import numpy

        for M in (matrices[0], from_blocks([matrices]))[: len(matrices)]:
            values = numpy.linalg.svd(numpy.asarray(M, complex), compute_uv=False)
            near = sum(values > size * values.max())
            if near < min(M.shape) and near < (rank := M.rank()):
                return warn(
                    f"the rounded entries give rank {rank}, but a matrix of rank {near} lies "
                    "within their rounding; give exact entries if the lower rank is meant"
                )


def _eigenvalues(backend: Backend, matrices: Sequence[Matrix], metric: Matrix | None) -> list[Any]:
    field = backend.field(domain_of(*matrices, *([] if metric is None else [metric])))
    operators = [field.matrix(A) for A in matrices]
    if metric is not None:
        operators = list(map(field.matrix(metric).solve, operators))
    product = reduce(mul, (A.charpoly() for A in operators))
    return [root for factor, _ in product.factor() for root in roots(factor)]


def _roots(backend: Backend, polynomial: Polynomial) -> list[Any]:
    domain = domain_of([polynomial])
    if len(domain.symbols) != 1:
        return []
    coefficients = polynomial.coefficients(domain.symbols[0])
    factors = backend.field(domain_of(coefficients)).poly(coefficients).factor()
    return [root for factor, _ in factors for root in roots(factor)]


def _listed(values: Values) -> list[_Value]:
    listed = []
    for kind, items in values.items():
        for item in items:
            x = item[0] if isinstance(item, tuple) else item
            numbers = run("auto", _roots, x) if isinstance(x, Polynomial) else [x]
            listed += [_Value(kind, algebraic(n)) for n in numbers if isinstance(n, _NUMBERS)]
    return listed


def _clearly_apart(matrices: Sequence[Matrix], rounding: Fraction) -> bool:
    """The same test in doubles, with a harder shake of every entry: it spares most calls the
    exact one."""
    try:
        import numpy

        arrays = [numpy.asarray(A, complex) for A in matrices]
    except (ImportError, OverflowError):
        return False
    size, random = 10 * _SHAKE * max(float(rounding), 1e-16), numpy.random.default_rng(0)
    with numpy.errstate(all="ignore"), suppress(numpy.linalg.LinAlgError):
        shaken = [A + size * abs(A).max() * random.standard_normal(A.shape) for A in arrays]
        before, after = (
            numpy.concatenate([numpy.linalg.eigvals(A) for A in side]) for side in (arrays, shaken)
        )
        moves = abs(before[:, None] - after).min(axis=1)
        gaps = abs(before[:, None] - before)
        numpy.fill_diagonal(gaps, numpy.inf)
        return bool((gaps > 8 * (moves[:, None] + moves) + size * abs(before).max()).all())
    return False


class _Shaker:
    """Moves each rounded entry; equal entries move alike, which keeps a symmetry."""

    def __init__(self, rounding: Mapping[Scalar, Fraction]) -> None:
        self._rounding = rounding
        self._random = Random(0)
        self._moved: dict[Scalar, Scalar] = {}
        self._scales: dict[Scalar, Fraction] = {}

    def shaken(self, x: Any) -> Any:
        if isinstance(x, list | tuple):
            return [self.shaken(item) for item in x]
        if isinstance(x, Matrix):
            self._measure(x)
            return mapped(x, self.shaken)
        if not isinstance(x, (*_NUMBERS, Polynomial, RationalFunction)) or x not in self._rounding:
            return x
        if x not in self._moved:
            self._moved[x] = self._move(x, self._rounding[x], self._scales.get(x))
        return self._moved[x]

    def _measure(self, matrix: Matrix) -> None:
        """A small entry may be what cancellation left, so it is as uncertain as the lesser of
        the largest entries in its row and in its column."""
        sizes = [list(map(_size, row)) for row in matrix]
        if _is_graded(chain.from_iterable(sizes)):
            return
        columns = list(map(max, zip(*sizes)))
        for row, largest in zip(matrix, (max(row, default=Fraction(0)) for row in sizes)):
            for x, column in zip(row, columns):
                if x in self._rounding:
                    scale = min(column, largest)
                    self._scales[x] = max(self._scales.get(x, scale), scale)

    def _move(self, x: Any, rounding: Fraction, scale: Fraction | None = None) -> Any:
        if isinstance(x, RationalFunction):
            return self._move(x.numerator, rounding) / self._move(x.denominator, rounding)
        if isinstance(x, Polynomial):
            return Polynomial(x.variables, {e: self._move(c, rounding) for e, c in x.terms.items()})
        step = _SHAKE * rounding * (scale or _size(x))
        if not step:
            return x
        # A short decimal, which hardly lengthens the entry.
        unit = Fraction(10) ** (int(log10(step.numerator) - log10(step.denominator)) - 3)
        count = int(step / unit)
        return x + self._random.choice((-1, 1)) * self._random.randint(count // 2, 2 * count) * unit


def _is_graded(sizes: Iterable[Fraction]) -> bool:
    """Whether the entries fall off step by step, as in the exponential of a chain. Then the small
    ones are meant; what cancellation leaves lies far below all the others."""
    steps = sorted(filter(None, sizes))
    is_wide = bool(steps) and steps[-1] > _GRADE * steps[0]
    return is_wide and all(high < _GRADE * low for low, high in pairwise(steps))


def _near_edge(values: list[_Value], shaken: list[_Value], edge: Edge) -> list[_Value]:
    """Those that are off the edge, but by less than the shake moves them."""
    near, bits = [], 400
    moved = [(value.kind, enclosure(value.number, bits).at(bits)) for value in shaken]
    for value in _traced(values, shaken):
        place = enclosure(value.number, bits).at(bits)
        gap = abs(isqrt(place.re**2 + place.im**2) - 2**bits if edge == "circle" else place.re)
        move = min((_distance(place, x) for kind, x in moved if kind == value.kind))
        near += [value] * (2**16 <= gap <= 2 * move)
    return near


def _size(x: Scalar) -> Fraction:
    if isinstance(x, AlgebraicNumber):
        near = x.approx(3)
        return max(abs(Fraction(near.real)), abs(Fraction(near.imag)))
    return abs(Fraction(x if isinstance(x, int | Fraction) else 0))


def _traced(values: list[_Value], shaken: list[_Value]) -> list[_Value]:
    """A kind that the shake has thinned owed values to an exact coincidence, and is left out."""
    kinds = [[value.kind for value in side] for side in (values, shaken)]
    return [v for v in values if kinds[0].count(v.kind) <= kinds[1].count(v.kind)]


def _clusters(values: list[_Value], shaken: list[_Value]) -> list[tuple[list[_Value], int]]:
    """The groups of distinct values that the shake confuses, and the digits that part each."""
    values = _traced(values, shaken)
    pairs = list(combinations(range(len(values)), 2))
    for bits in precisions(120):
        places = [enclosure(value.number, bits).at(bits) for value in values]
        gaps = {(j, k): _distance(places[j], places[k]) for j, k in pairs}
        unresolved = [pair for pair in pairs if gaps[pair] < 2**16]
        if all(values[j].number == values[k].number for j, k in unresolved):
            break
    moved = [(value.kind, enclosure(value.number, bits).at(bits)) for value in shaken]
    moves = [
        min(_distance(place, other) for kind, other in moved if kind == value.kind)
        for value, place in zip(values, places)
    ]
    groups: list[set[int]] = []
    for j, k in pairs:
        if 2**16 <= gaps[j, k] <= 2 * (moves[j] + moves[k]):
            joined = {j, k}.union(*(group for group in groups if group & {j, k}))
            groups = [*filter(joined.isdisjoint, groups), joined]
    clusters = []
    for group in map(sorted, groups):
        size = max(abs(places[k].re) + abs(places[k].im) for k in group)
        gap = min(gaps[pair] for pair in combinations(group, 2) if gaps[pair] >= 2**16)
        clusters.append(([values[k] for k in group], max(3, int(log10(size) - log10(gap)) + 3)))
    return clusters


def _distance(a: Ball, b: Ball) -> int:
    return isqrt((a.re - b.re) ** 2 + (a.im - b.im) ** 2)


def _edge_message(near: list[_Value], edge: Edge) -> str:
    line = "unit circle" if edge == "circle" else "imaginary axis"
    shown = ", ".join(f"the {v.kind} {v.number.approx(17)}" for v in near[:_MOST_SHOWN])
    return (
        f"floats were rounded, and the {line} lies within the rounding of {shown}. The answer is "
        "exact for the numbers as read, but rounding has decided on which side that is, and so "
        "whether the system is stable or of minimum phase. Give the exact entries"
    )


def _message(clusters: list[tuple[list[_Value], int]]) -> str:
    shown = []
    for cluster, digits in clusters[:_MOST_SHOWN]:
        parts = []
        for kind in dict.fromkeys(value.kind for value in cluster):
            numbers = [str(v.number.approx(digits)) for v in cluster if v.kind == kind]
            parts.append(f"the {kind}{'s' * (len(numbers) > 1)} {', '.join(numbers)}")
        shown.append(" and ".join(parts))
    if len(clusters) > _MOST_SHOWN:
        shown.append(f"and {len(clusters) - _MOST_SHOWN} more such groups")
    kinds = {value.kind for value in chain.from_iterable(cluster for cluster, _ in clusters)}
    lost = "a cancellation" if len(kinds) > 1 else f"a multiple {kinds.pop()}"
    return (
        f"floats were rounded, and these lie within their rounding: {'; '.join(shown)}. The answer "
        f"is exact for the numbers as read, in which they differ; before rounding they may have "
        f"been equal, so {lost} may be lost. Give the exact entries, or try "
        'floats="rational" if they are simple fractions'
    )
