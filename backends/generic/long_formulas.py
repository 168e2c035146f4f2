"""Arithmetic with long formulas, and with matrices of them. These are jobs.

The atoms count as free variables of the engine's polynomials, and their relations are used once,
on the result. Vectors that are one polynomial at every root of a symbolic modulus, as the columns
of a Jordan transform are, give way to its coefficients. That spares the field of all those roots.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import chain, combinations
from math import prod
from typing import NamedTuple, cast

from casbridge.backends.errors import Unsupported
from casbridge.backends.generic.closure import suits_engines
from casbridge.backends.generic.function_field import FunctionField, FunctionPoly
from casbridge.backends.generic.number_ring import NumberRing
from casbridge.backends.generic.plain_field import PlainField
from casbridge.backends.interface import Backend, Mat, MPoly, Ring
from casbridge.backends.interface.field import SingularMatrix
from casbridge.backends.interface.ring import Terms
from casbridge.backends.values import AlgebraicFunction, Domain, Matrix, Scalar, domain_of, simplest
from casbridge.backends.values.algebraic_function import FormalRoot, formal_root_of, in_its_root
from casbridge.backends.values.functions import Atom, atoms_in, from_atoms, in_atoms
from casbridge.backends.values.matrix import Rows
from casbridge.backends.values.newton import power_sums
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.scalar import divide


class FreeField(FunctionField):
    """Rational functions of the symbols and atoms in some values, on the engine's polynomials."""

    def __init__(self, backend: Backend, domain: Domain) -> None:
        try:
            super().__init__(backend, domain)
        except Unsupported:
            super().__init__(backend, domain, NumberRing(backend, domain))

    @cached_property
    def ring_with_x(self) -> Ring:
        symbols = (self.domain.variable, *self.domain.symbols)
        return FreeField(self.backend, replace(self.domain, symbols=symbols)).ring

    def raw(self, rows: Iterable[Iterable[Scalar]]) -> Mat:
        return self.matrix([list(map(in_atoms, row)) for row in rows])

    def reduced(
        self, top: MPoly, bottom: MPoly, moduli: Mapping[str, Sequence[Scalar]]
    ) -> tuple[MPoly, MPoly]:
        """The fraction, with each variable below the degree of its monic modulus, in that order."""
        for name, modulus in moduli.items():
            k = self.domain.symbols.index(name)
            if (steps := max(top.degree(k), bottom.degree(k)) + 2 - len(modulus)) > 0:
                cleared = self.encode(map(in_atoms, modulus)).tops
                top, bottom = (self._remainder(f, k, cleared, steps) for f in (top, bottom))
        return top, bottom

    def _remainder(self, f: MPoly, k: int, modulus: Sequence[MPoly], steps: int) -> MPoly:
        """Of f times the leading coefficient to the power of ``steps``."""
        *lower, lead = modulus
        parts = f.coefficients(k)
        parts += [self.zero] * (len(lower) + steps - len(parts))
        for _ in range(steps):
            highest = parts.pop()
            parts = parts if lead == self.one else [p * lead for p in parts]
            for j, c in enumerate(lower, len(parts) - len(lower)):
                parts[j] -= highest * c
        return self.dot(parts, (self.ring.variable(k) ** j for j in range(len(parts))))

    def values(self, M: Mat) -> list[list[Scalar]]:
        entries, width = [self.value(top, M.native.bottom) for top in M.native.tops], M.shape[1]
        return [entries[k : k + width] for k in range(0, len(entries), width)]

    def value(self, top: MPoly, bottom: MPoly) -> Scalar:
        """With the atoms as what they stand for; in one root, it is a polynomial in that."""
        places = [
            (k, name)
            for k, name in enumerate(self.domain.symbols)
            if isinstance(name, Atom) and name.kind == "root"
            if top.degree(k) > 0 or bottom.degree(k) > 0
        ]
        if len(places) == 1 and bottom.degree(k := places[0][0]) == 0:
            name = places[0][1]
            top, bottom = self.reduced(top, bottom, {name: name.arguments})
            parts = [self.value(c, bottom) for c in top.coefficients(k)]
            return FormalRoot(name.arguments, name.number).element(parts)
        if not self.domain.has_functions:
            return self.decode(top, bottom)
        return simplest(from_atoms(divide(top.value(), bottom.value())))  # cancelled once reduced


def _free_field(backend: Backend, *values: Iterable[Scalar]) -> FreeField | None:
    """None, which each job passes on, if there are no symbols or the numbers' field is large."""
    domain = domain_of(*values)
    return FreeField(backend, domain) if domain.symbols and suits_engines(domain) else None


class _Family(NamedTuple):
    """The vector at each of the ``places`` is Σ coefficients[j]·root^j, for its own root."""

    places: list[int]
    roots: list[FormalRoot]
    coefficients: list[tuple[Scalar, ...]]

    @property
    def traces(self) -> Matrix:
        """Those of the products of two powers of the root: VᵀV, for Vandermonde's V."""
        d = len(self.roots)
        sums = power_sums(self.roots[0].modulus, 2 * d - 1)
        return Matrix(sums[j : j + d] for j in range(d))


def _in_one_root(x: Scalar) -> tuple[FormalRoot | None, Sequence[Scalar]]:
    """x as a polynomial in a symbolic root, if it has any; ``ValueError`` if it is none."""
    if isinstance(x, AlgebraicFunction):
        return formal_root_of(x), in_its_root(x)
    if not (roots := [a for a in atoms_in(in_atoms(x)) if a.kind == "root"]):
        return None, [x]
    (name,), (top, bottom) = roots, fraction_parts(in_atoms(x))
    (below,), root = bottom.coefficients(name), FormalRoot(name.arguments, name.number)
    parts = [from_atoms(divide(c, below)) for c in top.coefficients(name)]
    return root, in_its_root(root.element(parts))


def symbolic_families(vectors: Iterable[Sequence[Scalar]]) -> list[_Family]:
    found: list[_Family] = []
    for k, vector in enumerate(vectors):
        with suppress(ValueError):
            parts = list(map(_in_one_root, vector))
            root, *others = [root for root, _ in parts if root]
            if any(other != root for other in others):
                continue
            degree = len(root.modulus) - 1
            table = list(zip(*([*c, *[0] * (degree - len(c))] for _, c in parts)))
            for family in found:
                is_sibling = family.roots[0].modulus == root.modulus and root not in family.roots
                if is_sibling and family.coefficients == table:
                    family.places.append(k)
                    family.roots.append(root)
                    break
            else:
                found.append(_Family([k], [root], table))
    return [family for family in found if len(family.roots) == len(family.coefficients)]


def multiplied(backend: Backend, variables: tuple[str, ...], f: Terms, g: Terms) -> Terms | None:
    if not suits_engines(domain := Domain(domain_of(f.values(), g.values()).numbers, variables)):
        return None
    ring = FreeField(backend, domain).ring
    return (ring.from_terms(f) * ring.from_terms(g)).terms()


def reduced(
    backend: Backend,
    raw: Scalar,
    moduli: Mapping[str, Sequence[Scalar]],
    raised: Sequence[str] = (),
) -> Scalar | None:
    if not (K := _free_field(backend, [raw], *moduli.values())):
        return None
    used = {x: m for x, m in moduli.items() if x in K.domain.symbols}
    top, bottom = map(K.ring.element, fraction_parts(raw))
    top, bottom = K.reduced(top, bottom, used)
    for name in filter(used.__contains__, raised):
        if bottom.degree(k := K.domain.symbols.index(name)) > 0:
            (constant, slope), (p, q) = bottom.coefficients(k), fraction_parts(used[name][1])
            middle, scale = K.ring.element(p), K.ring.element(q)
            conjugate = constant * scale - slope * (K.ring.variable(k) * scale + middle)
            top, bottom = K.reduced(top * conjugate, bottom * conjugate, used)
    return K.decode(top, bottom)


def product(backend: Backend, a: Rows, b: Rows) -> list[list[Scalar]] | None:
    n, columns, rows = len(a), list(zip(*a)), list(b)
    for family in symbolic_families((*column, *row) for column, row in zip(columns, rows)):
        left = [c[:n] for c in family.coefficients]
        traced = family.traces @ Matrix(left)
        for k, column, c in zip(family.places, traced, family.coefficients):
            columns[k], rows[k] = column, c[n:]
    first, second = ([list(map(in_atoms, line)) for line in zip(*x)] for x in (columns, rows))
    if not (K := _free_field(backend, *first, *second)):
        return None
    lefts, rights = list(map(K.encode, first)), list(map(K.encode, second))
    return [[K.value(K.dot(p, q), d * e) for q, e in rights] for p, d in lefts]


def charpoly(backend: Backend, rows: Rows) -> list[Scalar] | None:
    if not (K := _free_field(backend, *rows)):
        return None
    tops, bottom = K.raw(rows).charpoly().native
    return [K.value(top, bottom) for top in tops]


def inverse_mod(
    backend: Backend, f: Sequence[Scalar], monic: Sequence[Scalar]
) -> list[Scalar] | None:
    """The solution of one linear system; Euclid's algorithm would nest quotients."""
    if not (K := _free_field(backend, f, monic)):
        return None
    d = len(monic) - 1
    by_root = K.raw([*(int(i == j + 1) for j in range(d - 1)), -monic[i]] for i in range(d))
    multiples = by_root.krylov(K.raw([c] for c in f), d)
    return K.values(multiples.solve(K.identity(d).select(None, [0])).T)[0]


def resultant(backend: Backend, f: Sequence[Scalar], g: Sequence[Scalar]) -> Scalar | None:
    if not (K := _free_field(backend, f, g)):
        return None
    p, q = (cast(FunctionPoly, K.poly(list(map(in_atoms, h)))) for h in (f, g))
    return K.value(*p.resultant_parts(q))


def echelon_form(backend: Backend, rows: Rows) -> tuple[list[list[Scalar]], list[int]] | None:
    """The reduced rows and their pivots. None unless discs show that the relations among the
    atoms leave those columns independent."""
    if not (K := _free_field(backend, *rows)) or not K.domain.has_functions:
        return None
    reduced, pivots = K.raw(rows).rref()
    field = cast(PlainField, backend.field(K.domain))
    if not pivots or field.least_rank([[row[j] for j in pivots] for row in rows]) < len(pivots):
        return None
    return K.values(reduced), pivots


def operation(backend: Backend, name: str, matrix: Matrix, families: Sequence[_Family]) -> object:
    """The "det", "rank" or "inverse", given the families of the columns."""
    n, columns = matrix.shape[0], list(matrix.T)
    for family in families:
        for k, column in zip(family.places, family.coefficients):
            columns[k] = column
    own = domain_of(*columns)
    is_free = own.symbols and not own.has_functions
    C = (FreeField(backend, own) if is_free else backend.field(own)).matrix(columns).T
    if name == "rank":
        return C.rank()
    if name == "det":
        pairs = chain.from_iterable(combinations(family.roots, 2) for family in families)
        return simplest(
            prod((b.element([0, 1]) - a.element([0, 1]) for a, b in pairs), start=C.det())
        )
    if C.rank() < n:
        raise SingularMatrix
    traces = [family.traces for family in families]
    K = FreeField(backend, domain_of(*columns, *traces, *(f.roots[0].modulus for f in families)))
    inverse = K.raw(columns).T.inverse()
    rows = {}
    for family, H in zip(families, traces):  # V⁻¹ is (VᵀV)⁻¹·Vᵀ, and here V is transposed
        table = list(zip(*K.values(K.raw(H).inverse() @ inverse.select(family.places))))
        for k, root in zip(family.places, family.roots):
            rows[k] = [AlgebraicFunction(root, coordinates) for coordinates in table]
    return Matrix(rows.get(k) or K.values(inverse.select([k]))[0] for k in range(n))
