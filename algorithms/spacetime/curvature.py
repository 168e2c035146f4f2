"""The curvature at a point, from the metric and its first two derivatives there."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, product
from typing import Generic, NamedTuple, TypeVar

from casbridge.algorithms.spacetime.tables import Table, dot, minors
from casbridge.backends.generic.elementary.calculus import Derivative
from casbridge.backends.generic.elementary.deferred import Deferred
from casbridge.backends.values.expression import Expression

T = TypeVar("T")
Differentiation = Callable[[str], Callable[[Expression], Expression]]
AXES = range(4)
# A basis of bivectors, ordered so that the volume form pairs number k with number k + 3.
PLANES = ((0, 1), (0, 2), (0, 3), (2, 3), (3, 1), (1, 2))


def planes(n: int) -> Sequence[tuple[int, int]]:
    """A basis of the bivectors in n dimensions."""
    return PLANES if n == 4 else list(combinations(range(n), 2))


class Jet(NamedTuple, Generic[T]):
    """g[a][b], and its derivatives first[c][a][b] and second[c][d][a][b]."""

    g: list[list[T]]
    first: list[list[list[T]]]
    second: list[list[list[list[T]]]]

    def entries(self) -> list[T]:
        tables = [self.g, *self.first, *(table for row in self.second for table in row)]
        return [x for table in tables for row in table for x in row]

    @staticmethod
    def of_entries(entries: list[T], n: int) -> Jet[T]:
        g, *tables = chunks(chunks(entries, n), n)
        return Jet(g, tables[:n], chunks(tables[n:], n))


def chunks(items: list[T], n: int) -> list[list[T]]:
    return [items[k : k + n] for k in range(0, len(items), n)]


def jet_of(
    g: list[list[Expression]], coordinates: tuple[str, ...], by_name: Differentiation = Derivative
) -> Jet[Expression]:
    by, axes = [by_name(name) for name in coordinates], range(len(g))
    first = [[[d(x) for x in row] for row in g] for d in by]
    second = [
        [[[by[max(c, d)](x) for x in row] for row in first[min(c, d)]] for d in axes] for c in axes
    ]
    return Jet(g, first, second)


def symmetric(n: int, entry: Callable[[int, int], T]) -> list[list[T]]:
    upper = {pair: entry(*pair) for pair in combinations_with_replacement(range(n), 2)}
    return [[upper[min(a, b), max(a, b)] for b in range(n)] for a in range(n)]


def inverse_of(g: Table[Deferred], determinant: Deferred) -> Table[Deferred]:
    """Of a symmetric matrix."""
    scale, minor, axes = determinant.inverse(), minors(g), tuple(range(len(g)))

    def entry(a: int, b: int) -> Deferred:
        cofactor = minor(axes[:a] + axes[a + 1 :], axes[:b] + axes[b + 1 :]).scaled((-1) ** (a + b))
        return Deferred.total([cofactor * scale])

    return symmetric(len(g), entry)


def christoffel(
    first: list[Table[Deferred]], inverse: Table[Deferred]
) -> tuple[list[Table[Deferred]], list[Table[Deferred]]]:
    """Γ_eab = (g_eb,a + g_ea,b - g_ab,e)/2 and Γ^e_ab, both at [a][b][e]."""
    n = len(inverse)

    def first_kind(a: int, b: int) -> list[Deferred]:
        terms = ([first[a][e][b], first[b][e][a], -first[e][a][b]] for e in range(n))
        return [Deferred.total(x).scaled(Fraction(1, 2)) for x in terms]

    lower = symmetric(n, first_kind)
    return lower, symmetric(n, lambda a, b: [dot(row, lower[a][b]) for row in inverse])


def riemann(jet: Jet[Deferred], inverse: Table[Deferred]) -> Table[Deferred]:
    """R_abcd as a symmetric form on the ``planes``:

    R_abcd = (g_ad,bc + g_bc,ad - g_ac,bd - g_bd,ac)/2 + Γ_ebc·Γ^e_ad - Γ_ebd·Γ^e_ac.
    """
    second, half, basis = jet.second, Fraction(1, 2), planes(len(inverse))
    lower, upper = christoffel(jet.first, inverse)

    def entry(i: int, j: int) -> Deferred:
        (a, b), (c, d) = basis[i], basis[j]
        terms = [x.scaled(half) for x in (second[b][c][a][d], second[a][d][b][c])]
        terms += [x.scaled(-half) for x in (second[b][d][a][c], second[a][c][b][d])]
        terms += [x * y for x, y in zip(lower[b][c], upper[a][d])]
        terms += [-(x * y) for x, y in zip(lower[b][d], upper[a][c])]
        return Deferred.total(terms)

    return symmetric(len(basis), entry)


def indexed(form: Table[Deferred], n: int) -> Callable[[int, int, int, int], Deferred]:
    """The component abcd of a form on the ``planes``."""
    place = {plane: (k, 1) for k, plane in enumerate(planes(n))}
    place |= {(b, a): (k, -1) for (a, b), (k, _) in place.items()}

    def component(a: int, b: int, c: int, d: int) -> Deferred:
        (i, left), (j, right) = place.get((a, b), (0, 0)), place.get((c, d), (0, 0))
        return form[i][j].scaled(left * right)

    return component


def ricci(curvature: Table[Deferred], inverse: Table[Deferred]) -> Table[Deferred]:
    """R_bd = g^ac·R_abcd."""
    R, pairs = indexed(curvature, n := len(inverse)), list(product(range(n), repeat=2))
    return symmetric(
        n, lambda b, d: Deferred.total([inverse[a][c] * R(a, b, c, d) for a, c in pairs])
    )


def on_planes(a: Table[Deferred], b: Table[Deferred]) -> Table[Deferred]:
    """a_pr·b_qs - a_ps·b_qr, for the planes (p, q) and (r, s). For a = b = g it is their metric."""
    basis = planes(len(a))
    return [[a[p][r] * b[q][s] - a[p][s] * b[q][r] for r, s in basis] for p, q in basis]


def weyl(
    curvature: Table[Deferred], g: Table[Deferred], ricci: Table[Deferred], scalar: Deferred
) -> Table[Deferred]:
    """C = R - g∧P - P∧g on the ``planes``, where P = (Ricci - scalar·g/(2n - 2))/(n - 2) is
    Schouten's tensor. Below four dimensions it is zero."""
    if (n := len(g)) < 4:
        return [[x.probe.zero for x in row] for row in curvature]
    share, scale = scalar.scaled(Fraction(1, 2 * n - 2)), Fraction(1, n - 2)
    P = [[(x - share * y).scaled(scale) for x, y in zip(*rows)] for rows in zip(ricci, g)]
    terms = zip(curvature, on_planes(g, P), on_planes(P, g))
    return [[Deferred.total([x, -y, -z]) for x, y, z in zip(*rows)] for rows in terms]
