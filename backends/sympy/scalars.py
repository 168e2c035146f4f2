"""Scalars to and from SymPy's domains."""

from functools import lru_cache
from typing import Any

import sympy

from casbridge.backends.interface.ring import Terms
from casbridge.backends.plain.rationals import ratio
from casbridge.backends.values import (
    GAUSSIAN,
    Domain,
    Polynomial,
    Rational,
    RationalFunction,
    Scalar,
)
from casbridge.backends.values.polynomial import fraction_parts, terms_in
from casbridge.backends.values.scalar import rational, residue, simplest
from casbridge.backends.values.towers import power_basis


class SympyScalars:
    """The conversions for one domain: ``numbers`` is SymPy's number field, ``field`` all of it."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        self.numbers = sympy.GF(domain.characteristic) if domain.characteristic else sympy.QQ
        self._basis = None
        if domain.numbers.degree > 1:
            self._basis = power_basis(domain.numbers)
            gaussian = domain.numbers == GAUSSIAN
            self.numbers = sympy.QQ_I if gaussian else _algebraic_field(self._basis.modulus)
        self.field = self.numbers
        if domain.symbols:
            self.field = self.numbers.frac_field(*sympy.symbols(f"v:{len(domain.symbols)}"))
            self.ring = self.field.field.ring

    def encode(self, x: Scalar) -> Any:
        if not self.domain.symbols:
            return self._encode_number(x)
        top, bottom = (self.from_terms(terms_in(p, self.domain.symbols)) for p in fraction_parts(x))
        return self.field.field.new(top, bottom)

    def decode(self, x: Any) -> Scalar:
        if not self.domain.symbols:
            return self._decode_number(x)
        top, bottom = (Polynomial(self.domain.symbols, self.terms(p)) for p in (x.numer, x.denom))
        return simplest(RationalFunction(top, bottom, coprime=True))

    def from_terms(self, terms: Terms) -> Any:
        return self.ring.from_dict({e: self._encode_number(c) for e, c in terms.items()})

    def terms(self, polynomial: Any) -> Terms:
        return {e: self._decode_number(c) for e, c in polynomial.items()}

    def _encode_number(self, x: Scalar) -> Any:
        if prime := self.domain.characteristic:
            return self.numbers(residue(x, prime))
        if self._basis is None:
            return _encode_rational(rational(x))
        coordinates = list(map(_encode_rational, self._basis.coordinates(x)))
        if self.numbers.is_QQ_I:
            return self.numbers(*coordinates)
        return self.numbers(coordinates[::-1])

    def _decode_number(self, x: Any) -> Scalar:
        if prime := self.domain.characteristic:
            return int(x) % prime
        if self._basis is None:
            return _decode_rational(x)
        coordinates = (x.x, x.y) if self.numbers.is_QQ_I else x.to_list()[::-1]
        return self._basis.element(list(map(_decode_rational, coordinates)))


def _encode_rational(x: Rational) -> Any:
    return sympy.QQ.dtype(x.numerator, x.denominator)


def _decode_rational(x: Any) -> Rational:
    return ratio(int(x.numerator), int(x.denominator))


@lru_cache(maxsize=64)
def _algebraic_field(modulus: tuple[int, ...]) -> Any:
    """Q[t]/(modulus). The root is only a label: given its polynomial, SymPy never evaluates it."""
    polynomial = sympy.Poly(modulus[::-1], sympy.Symbol("t"), domain=sympy.QQ)
    return sympy.QQ.algebraic_field((polynomial, sympy.CRootOf(polynomial, 0)))
