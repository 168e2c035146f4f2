"""Complex numbers rounded to any number of decimal digits, for people to read."""

from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction


@dataclass(frozen=True)
class Approximation:
    """A rounded complex number; ``real`` and ``imag`` are ``Decimal``s of any length."""

    real: Decimal
    imag: Decimal

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def __float__(self) -> float:
        if self.imag:
            raise TypeError(f"{self} is not real; use complex()")
        return float(self.real)

    def __repr__(self) -> str:
        if not self.imag:
            return f"{self.real:g}"
        if not self.real:
            return f"{self.imag:g}i"
        return f"{self.real:g} {'-' if self.imag < 0 else '+'} {self.imag.copy_abs():g}i"


def rounded(real: Fraction, imag: Fraction, digits: int) -> Approximation:
    context = Context(prec=digits, Emax=10**15, Emin=-(10**15))
    re, im = (context.divide(Decimal(x.numerator), Decimal(x.denominator)) for x in (real, imag))
    # Keep trailing zeros whether or not the division happened to be exact.
    re, im = (
        x and context.quantize(x, context.scaleb(1, x.adjusted() + 1 - digits)) for x in (re, im)
    )
    return Approximation(re, im)
