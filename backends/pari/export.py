"""Values as cypari2 objects, for the user."""

from typing import Any

from casbridge.backends.current import on_main_thread
from casbridge.backends.errors import Unsupported
from casbridge.backends.values import (
    GAUSSIAN,
    AlgebraicFunction,
    AlgebraicNumber,
    Matrix,
    Polynomial,
    RationalFunction,
    Scalar,
    simplest,
)
from casbridge.backends.values.algebraic import field_of
from casbridge.backends.values.scalar import Element, Value
from casbridge.backends.values.towers import power_basis


def export(value: Value) -> Any:
    if not on_main_thread():
        raise Unsupported("cypari2 works on the main thread only; call .to_pari() there")
    try:
        from casbridge.backends.pari.library import pari, to_pari
    except ImportError:
        raise Unsupported("cypari2 is not installed here; use .to_sympy()") from None

    def convert(x: Scalar) -> Any:
        if isinstance(x, Polynomial):
            symbols = [_symbol(pari, name) for name in x.variables]
            total = pari(0)
            for exponents, c in x.terms.items():
                term = convert(c)
                for symbol, exponent in zip(symbols, exponents):
                    term *= symbol**exponent if exponent else 1
                total += term
            return total
        x = simplest(x)
        if isinstance(x, RationalFunction):
            return convert(x.numerator) / convert(x.denominator)
        if isinstance(x, AlgebraicFunction):
            root = _shared("root", pari.varhigher)
            lift, modulus = (list(map(convert, c)) for c in (x._coordinates, x._root.modulus))
            return pari.Mod(pari.Polrev(lift, root), pari.Polrev(modulus, root))
        if not isinstance(x, AlgebraicNumber):
            return to_pari(x)
        basis = power_basis(field_of(x))
        coordinates = list(map(to_pari, basis.coordinates(x)))
        if basis.field == GAUSSIAN:
            return pari.complex(*coordinates)
        t = _shared("t", pari.varlower)
        return pari.Mod(pari.Polrev(coordinates, t), pari.Polrev(list(basis.modulus), t))

    if isinstance(value, Matrix):
        return pari.matrix(*value.shape, [convert(x) for row in value for x in row])
    assert isinstance(value, Element)
    return convert(value)


_generators: dict[str, Any] = {}


def _shared(name: str, create: Any) -> Any:
    if name not in _generators:
        _generators[name] = create(name)
    return _generators[name]


def _symbol(pari: Any, name: str) -> Any:
    """PARI's variable of this name, looked up and never evaluated; I and Pi become I_ and Pi_."""
    from cypari2 import PariError

    safe = "".join(
        c if c.isascii() and c.isalnum() else "_" if c == "_" else f"u{ord(c):x}" for c in name
    )
    safe = safe if safe[:1].isalpha() else f"v{safe}"
    try:
        return pari.Pol([1, 0], safe)
    except PariError:
        return pari.Pol([1, 0], f"{safe}_")
