"""Eigenvalues of symbolic matrices that are not rational in the symbols."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from casbridge.backends.errors import Unsupported
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import residues
from casbridge.backends.values.algebraic import AlgebraicNumber, coordinates_of
from casbridge.backends.values.domain import domain_of
from casbridge.backends.values.functions import (
    COMPOSITE_HASH,
    Composite,
    from_atoms,
    is_call,
    root_as_atom,
)
from casbridge.backends.values.scalar import Scalar, simplest, term_count
from casbridge.backends.values.services import services


@stored("FormalRoot")
class FormalRoot(NamedTuple):
    """One root of a monic irreducible polynomial with symbols in its coefficients.

    Such roots have no order of their own: ``label`` is the root's place at one fixed point.
    """

    modulus: tuple[Scalar, ...]
    label: int

    def element(self, coefficients: Sequence[Scalar]) -> AlgebraicFunction:
        """The sum of coefficients[k]·root^k."""
        return AlgebraicFunction(self, tuple(residues.reduce(coefficients, self.modulus)))


@stored("AlgebraicFunction")
class AlgebraicFunction(Composite):
    """A polynomial in one root of a polynomial whose coefficients hold symbols.

    >>> import casbridge
    >>> (x, _), (y, _) = casbridge.segre("[0 a; 1 1]").blocks
    >>> str(x), x + y == 1
    ('root(x^2 - x - a, 0)', True)
    """

    __slots__ = ("_coordinates", "_root")
    _level = 4

    def __init__(self, root: FormalRoot, coordinates: tuple[Scalar, ...]) -> None:
        self._root = root
        self._coordinates = coordinates

    def conjugate(self) -> Scalar:
        raise Unsupported(f"{self!r} has no conjugate until its symbols are given values")

    def __bool__(self) -> bool:
        return any(self._coordinates)

    def _in_atoms(self) -> Scalar:
        return root_as_atom(*self._root, self._coordinates)

    def _term_count(self) -> int:
        return len(self._coordinates) ** 2 * sum(map(term_count, self._coordinates))

    def _coordinates_of(self, other: Scalar) -> Sequence[Scalar] | None:
        """None if the other is written in another root."""
        if isinstance(other, AlgebraicFunction):
            if other._root is self._root or other._root == self._root:
                return other._coordinates
            if any(other._coordinates[1:]):
                return None
            other = other._coordinates[0]
        return [other, *[0] * (len(self._coordinates) - 1)]

    def _add(self, other: Scalar) -> Any:
        if (theirs := self._coordinates_of(other)) is None:
            return from_atoms(self._in_atoms()) + other
        return type(self)(self._root, tuple(a + b for a, b in zip(self._coordinates, theirs)))

    def _multiply(self, other: Scalar) -> Any:
        if (theirs := self._coordinates_of(other)) is None:
            return from_atoms(self._in_atoms()) * other
        product = residues.multiply(self._coordinates, theirs, self._root.modulus)
        return type(self)(self._root, tuple(product))

    def _inverse(self) -> Scalar:
        f, modulus = self._coordinates, self._root.modulus
        quick = len(f) > 2 and self and services.inverse_mod(f, modulus)
        return self._root.element(quick or residues.invert(f, modulus))

    def _simplest(self) -> Scalar:
        if not any(self._coordinates[1:]):
            return simplest(self._coordinates[0])
        return AlgebraicFunction(self._root, tuple(map(simplest, self._coordinates)))

    def _equals(self, other: Scalar) -> bool:
        theirs = self._coordinates_of(other)
        if theirs is not None and list(self._coordinates) == list(theirs):
            return True
        # A number from outside the field of the modulus may split it.
        if theirs is not None and _numbers(*self._coordinates, *theirs) <= _numbers(
            *self._root.modulus
        ):
            return False
        return from_atoms(self._in_atoms()) == other

    def _hash(self) -> int:
        return COMPOSITE_HASH if any(self._coordinates[1:]) else hash(self._coordinates[0])


def _numbers(*values: Scalar) -> set[object]:
    domain = domain_of(values)
    return {*(level.name for level in domain.numbers.levels), *filter(is_call, domain.symbols)}


def formal_root_of(x: AlgebraicFunction) -> FormalRoot:
    return x._root


def in_its_root(x: AlgebraicNumber | AlgebraicFunction) -> tuple[Scalar, ...]:
    """The coefficients of x as a polynomial in the root in which it is written."""
    return x._coordinates if isinstance(x, AlgebraicFunction) else coordinates_of(x)
