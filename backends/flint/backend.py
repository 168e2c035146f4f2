"""FLINT as a backend."""

from collections.abc import Sequence
from functools import cached_property

import flint

from casbridge.backends.flint.functions import function_disc
from casbridge.backends.flint.integers import FlintIntegers
from casbridge.backends.flint.prime_field import FlintPrimeField
from casbridge.backends.flint.rationals import FlintRationals
from casbridge.backends.flint.ring import FlintRing
from casbridge.backends.flint.roots import isolate_roots
from casbridge.backends.flint.towers import tower_product
from casbridge.backends.generic.engine import Engine
from casbridge.backends.generic.function_field import FunctionField
from casbridge.backends.generic.number_field import NumberFieldOverQ
from casbridge.backends.generic.number_ring import NumberRing
from casbridge.backends.interface import Backend, Field, Ring
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.ball import Ball
from casbridge.backends.plain.current import NAMED_BACKEND
from casbridge.backends.values import Domain
from casbridge.backends.values.triangular import Extension, Monomials


class FlintBackend(Engine):
    name = "flint"

    def version(self) -> str:
        return f"FLINT {flint.__FLINT_VERSION__} (python-flint {flint.__version__})"

    def native_field(self, domain: Domain) -> Field:
        if domain.characteristic:
            return FlintPrimeField(self, domain)
        if domain.symbols:
            return FunctionField(self, domain)
        return (FlintRationals if domain.is_rational else NumberFieldOverQ)(self, domain)

    def ring(self, domain: Domain) -> Ring:
        if domain.numbers.degree == 1:
            return FlintRing(self, domain)
        if NAMED_BACKEND.get() != self.name:  # "auto" moves on, to an engine that has them itself
            raise self.unsupported("symbols together with irrational numbers")
        return NumberRing(self, domain)

    @cached_property
    def integers(self) -> Integers:
        return FlintIntegers()

    def function_disc(self, name: str, x: Ball, order: int) -> Ball | None:
        return function_disc(name, x, order)

    def tower_product(self, field: Extension, x: Monomials, y: Monomials) -> Monomials:
        return tower_product(field, x, y)

    def isolate_roots(self, coefficients: Sequence[int], bits: int) -> list[Ball]:
        return isolate_roots(coefficients, bits)


def create() -> Backend:
    return FlintBackend()
