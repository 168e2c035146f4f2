"""What the fields share whose elements may hold symbols."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from casbridge.backends.interface import Backend, Field, Ring
from casbridge.backends.values import Scalar, simplest
from casbridge.backends.values.polynomial import fraction_parts


class SymbolicField(Field):
    backend: Backend

    @cached_property
    def ring_with_x(self) -> Ring:
        """Polynomials in the variable of a ``Poly``, which comes first, and in the symbols."""
        symbols = (self.domain.variable, *self.domain.symbols)
        return self.backend.ring(replace(self.domain, symbols=symbols))

    def primitive_vector(self, vector: Sequence[Scalar]) -> Sequence[Scalar]:
        if self.domain.symbols and any(vector):
            vector = _coprime_polynomials(self.backend.ring(self.domain), vector)
        return super().primitive_vector(vector)


def _coprime_polynomials(ring: Ring, vector: Sequence[Scalar]) -> list[Scalar]:
    fractions = [tuple(map(ring.element, fraction_parts(x))) for x in vector]
    multiple = ring.element(1)
    for _, bottom in fractions:
        multiple *= bottom // multiple.gcd(bottom)
    entries = [top * (multiple // bottom) for top, bottom in fractions]
    common = ring.element(0)
    for entry in entries:
        common = common.gcd(entry)
    return [simplest((entry // common).value()) for entry in entries]
