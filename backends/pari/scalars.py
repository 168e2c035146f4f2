"""Scalars to and from PARI.

A number field's generator has the lowest priority, then come the symbols from last to first, and
the variable of polynomials has the highest.
"""

from collections.abc import Iterator
from typing import Any

from casbridge.backends.interface.ring import Terms
from casbridge.backends.pari.library import from_pari, pari, to_pari, variable
from casbridge.backends.values import Domain, Element, Polynomial, RationalFunction, Scalar
from casbridge.backends.values.polynomial import Exponents, fraction_parts, terms_in
from casbridge.backends.values.scalar import residue, simplest
from casbridge.backends.values.towers import power_basis


class PariScalars:
    """The conversions for one domain."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain
        count = len(domain.symbols)
        self.symbols = [variable(count - k) for k in range(count)]
        self.x = variable(count + 1)
        self.modulus = None
        if domain.numbers.degree > 1:
            self._basis = power_basis(domain.numbers)
            self.modulus = pari.Polrev(list(self._basis.modulus), variable(0))

    def encode(self, x: Scalar) -> Any:
        if prime := self.domain.characteristic:
            return pari.Mod(residue(x, prime), prime)
        if not self.symbols or not isinstance(x, Element):
            return self._encode_number(x)
        top, bottom = (self.from_terms(terms_in(p, self.domain.symbols)) for p in fraction_parts(x))
        return top / bottom

    def decode(self, x: Any) -> Scalar:
        if not self.symbols:
            return self._decode_number(x)
        top, bottom = (
            Polynomial(self.domain.symbols, self.terms(part)) for part in self.fraction_parts(x)
        )
        return simplest(RationalFunction(top, bottom))

    def from_terms(self, terms: Terms, position: int = 0) -> Any:
        if not terms:
            return pari(0)
        if position == len(self.symbols):
            return self._encode_number(*terms.values())
        groups: dict[int, dict[Exponents, Scalar]] = {}
        for exponents, c in terms.items():
            groups.setdefault(exponents[position], {})[exponents] = c
        parts = [self.from_terms(groups.get(k, {}), position + 1) for k in range(max(groups) + 1)]
        return parts[0] if len(parts) == 1 else pari.Polrev(parts, self.symbols[position])

    def terms(self, x: Any) -> Terms:
        return dict(self._terms(x, ()))

    def fraction_parts(self, x: Any) -> tuple[Any, Any]:
        """Two polynomials with the quotient x. PARI's ``denominator`` sees only the main
        variable: the coefficients may be fractions in the others."""
        if x.type() == "t_RFRAC":
            (a, b), (c, d) = (self.fraction_parts(pari.component(x, k)) for k in (1, 2))
            return a * d, b * c
        bottom = pari(1)
        if x.type() == "t_POL":
            for c in x.Vec():
                if c.type() in ("t_POL", "t_RFRAC"):
                    bottom *= self.fraction_parts(c * bottom)[1]
        return pari.simplify(x * bottom), bottom

    def _terms(self, x: Any, exponents: Exponents) -> Iterator[tuple[Exponents, Scalar]]:
        if not x:
            return
        if len(exponents) == len(self.symbols):
            yield exponents, self._decode_number(pari.simplify(x))
        elif x.type() == "t_POL" and x.variable() == self.symbols[len(exponents)]:
            for k, c in enumerate(x.Vecrev()):
                yield from self._terms(c, (*exponents, k))
        else:
            yield from self._terms(x, (*exponents, 0))

    def _encode_number(self, x: Scalar) -> Any:
        if self.modulus is None or not isinstance(x, Element):
            return to_pari(x)
        coordinates = list(map(to_pari, self._basis.coordinates(x)))
        return pari.Mod(pari.Polrev(coordinates, variable(0)), self.modulus)

    def _decode_number(self, x: Any) -> Scalar:
        if prime := self.domain.characteristic:
            return int(x.lift()) % prime
        if self.modulus is None:
            return from_pari(x)
        return self._basis.element([from_pari(c) for c in pari.Vecrev(x.lift())])
