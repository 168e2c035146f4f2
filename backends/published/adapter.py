"""An outside engine as one of ours. ``native`` is its own object, or None for an empty matrix."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from casbridge.backends.errors import InputError
from casbridge.backends.generic.engine import Engine
from casbridge.backends.generic.number_field import NumberFieldOverQ
from casbridge.backends.generic.root_discs import searched_discs
from casbridge.backends.interface import Backend, Field, Mat, Poly, Ring, SingularMatrix
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.ball import Ball
from casbridge.backends.values import QQ, Domain, Scalar, simplest
from casbridge.backends.values.matrix import Rows


def create(name: str, factory: Callable[[], object]) -> Backend:
    if not hasattr(native := factory(), "rationals"):
        raise InputError(f"the factory of {name} must return a casbridge.interface.Backend")
    return OutsideBackend(name, native)


def _own(native: Any, method: str) -> Any:
    """The engine's own version of an optional method, or None."""
    found = getattr(native, method)
    return None if getattr(found, "is_supplied", False) else found


class OutsideBackend(Engine):
    def __init__(self, name: str, native: Any) -> None:
        self.name, self._native = name, native

    def version(self) -> str:
        return str(self._native.version() or self.name)

    def native_field(self, domain: Domain) -> Field:
        if domain.characteristic or domain.symbols:
            raise self.unsupported("symbols" if domain.symbols else "arithmetic modulo a prime")
        if domain.is_rational:
            return OutsideField(self, self._native.rationals)
        return NumberFieldOverQ(self, domain)

    def ring(self, domain: Domain) -> Ring:
        raise self.unsupported("polynomials in several variables")

    def isolate_roots(self, coefficients: Sequence[int], bits: int) -> list[Ball]:
        return searched_discs(coefficients, bits)

    @cached_property
    def integers(self) -> Integers:
        ours, theirs = Integers(), self._native.integers
        methods = ("hermite", "smith", "kernel", "lll", "factor")
        vars(ours).update({name: own for name in methods if (own := _own(theirs, name))})
        return ours


class OutsideField(Field):
    def __init__(self, backend: Any, native: Any) -> None:
        super().__init__(backend, QQ)
        self._native = native

    def poly(self, coefficients: Sequence[Scalar]) -> Poly:
        return OutsidePoly(self, self._native.poly(list(map(simplest, coefficients))))

    def _matrix(self, rows: Rows, shape: tuple[int, int]) -> Mat:
        table = [list(map(simplest, row)) for row in rows]
        return OutsideMat(self, None if 0 in shape else self._native.matrix(table), shape)

    def _vstack(self, blocks: Sequence[Mat]) -> Mat:
        return self.matrix([row for block in blocks for row in block.tolist()])


class OutsideMat(Mat):
    __slots__ = ()

    def _new(self, native: Any) -> Mat:
        return OutsideMat(self.field, native, tuple(native.shape))

    def _tolist(self) -> list[list[Scalar]]:
        return [list(map(simplest, row)) for row in self.native.tolist()]

    def _add(self, other: Mat) -> Mat:
        return self._new(self.native + other.native)

    def _multiply(self, other: Mat) -> Mat:
        return self._new(self.native @ other.native)

    def _scaled(self, scalar: Scalar) -> Mat:
        if own := _own(self.native, "scaled"):
            return self._new(own(simplest(scalar)))
        return self.field.matrix([[x * scalar for x in row] for row in self._tolist()])

    def _transpose(self) -> Mat:
        return self.field.matrix(list(zip(*self._tolist())))

    def _select(self, rows: Sequence[int], columns: Sequence[int]) -> Mat:
        table = self._tolist()
        return self.field.matrix([[table[i][j] for j in columns] for i in rows])

    def _is_zero(self) -> bool:
        return not any(map(any, self._tolist()))

    def _rref(self) -> tuple[Mat, list[int]]:
        form, pivots = self.native.rref()
        return self._new(form).select(range(len(pivots))), list(pivots)

    def _rank(self) -> int:
        return int((_own(self.native, "rank") or super()._rank)())

    def _kernel(self) -> Mat:
        own = _own(self.native, "kernel")
        return self._new(own()) if own and self.rank() < self.shape[1] else super()._kernel()

    def _solve(self, right: Mat) -> Mat:
        own = _own(self.native, "solve")
        try:
            return self._new(own(right.native)) if own else super()._solve(right)
        except ZeroDivisionError:
            raise SingularMatrix from None

    def _det(self) -> Scalar:
        return simplest((_own(self.native, "det") or super()._det)())

    def _charpoly(self) -> Poly:
        own = _own(self.native, "charpoly")
        return OutsidePoly(self.field, own()) if own else super()._charpoly()


class OutsidePoly(Poly):
    @cached_property
    def _coefficients(self) -> list[Scalar]:
        return list(map(simplest, self.native.coefficients()))

    @property
    def degree(self) -> int:
        return len(self._coefficients) - 1

    def coefficient(self, k: int) -> Scalar:
        return self._coefficients[k]

    def __add__(self, other: Poly) -> Poly:
        return OutsidePoly(self.field, self.native + other.native)

    def __mul__(self, other: Poly) -> Poly:
        return OutsidePoly(self.field, self.native * other.native)

    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        quotient, remainder = divmod(self.native, other.native)
        return OutsidePoly(self.field, quotient), OutsidePoly(self.field, remainder)

    def derivative(self) -> Poly:
        return self.field.poly([k * c for k, c in enumerate(self._coefficients)][1:])

    def _gcd(self, other: Poly) -> Poly:
        own = _own(self.native, "gcd")
        return OutsidePoly(self.field, own(other.native)) if own else super()._gcd(other)

    def _factor(self) -> list[tuple[Poly, int]]:
        return [(OutsidePoly(self.field, f), int(k)) for f, k in self.native.factor()]
