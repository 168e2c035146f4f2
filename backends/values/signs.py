"""Signs and realness under what is assumed of the symbols.

An answer is True if it holds at every allowed point at which the value is defined, False if at
none, and None if it depends on the point or is not proven.

>>> import casbridge
>>> x, y, z = casbridge.matrix("[p - p^2, a - 1, sqrt(a)]", assume="0 < p < 1").tolist()[0]
>>> is_positive(x), is_positive(-x), is_positive(y), is_real(z)
(True, False, None, None)
"""

from __future__ import annotations

from fractions import Fraction

from casbridge.backends.errors import Undecided, Unsupported
from casbridge.backends.values.algebraic import IMAGINARY_UNIT, AlgebraicNumber, sign
from casbridge.backends.values.functions import Atom, has_real_coefficients, in_atoms, variables_in
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.scalar import Element, Scalar, is_number, simplest
from casbridge.backends.values.services import services
from casbridge.backends.values.symbols import (
    NONNEGATIVE,
    NONZERO,
    POSITIVE,
    RELATIONS,
    Condition,
    Signs,
    is_complex,
)


def possible_signs(x: Scalar) -> Signs | None:
    """Signs among which is that of x, at every allowed point. None unless x is proven real."""
    if not is_number(x := simplest(x)):
        return services.possible_signs(x)
    return None if isinstance(x, AlgebraicNumber) and not x.is_real else frozenset({sign(x)})


def has_sign(x: Scalar, wanted: Signs) -> bool | None:
    """Whether x is real, with one of these signs."""
    if (found := possible_signs(x)) is None:
        return False if is_real(x) is False else None
    return True if found <= wanted else None if found & wanted else False


def is_positive(x: Scalar) -> bool | None:
    return has_sign(x, POSITIVE)


def is_nonnegative(x: Scalar) -> bool | None:
    return has_sign(x, NONNEGATIVE)


def holds(condition: Condition) -> bool | None:
    value, relation = condition.value, condition.relation
    if relation == "!=" and is_real(value) is False:
        return True
    return has_sign(value, RELATIONS[relation])


def is_real(x: Scalar) -> bool | None:
    if is_number(x):
        return not isinstance(x, AlgebraicNumber) or x.is_real
    if is_proven_real(x):
        return True
    try:
        imaginary = simplest((x.conjugate() - x) * IMAGINARY_UNIT)
    except (Unsupported, Undecided):
        return None
    found = possible_signs(imaginary)
    return False if found is not None and found <= NONZERO else None


def is_proven_real(x: Scalar) -> bool:
    """``is_real(x) is True``, without the search for a proof of the contrary."""
    if not isinstance(x, Element) or is_number(x):
        return bool(is_real(x))
    raw = in_atoms(x)
    numbers = (c for p in fraction_parts(raw) for c in p.terms.values())
    if all(map(is_real_variable, variables_in(raw))) and all(map(is_real, numbers)):
        return True
    try:
        gap = simplest(x.conjugate() - x)
    except (Unsupported, Undecided):  # as for a numbered root of a polynomial with symbols
        return False
    return is_number(gap) and not gap


def counts_as_real(x: Scalar) -> bool:
    """Whether x is real, or else, with a warning, real where its roots and logarithms are."""
    return is_proven_real(x) or (has_real_coefficients(x) and x == x.conjugate())


def is_real_variable(name: str) -> bool:
    """Whether a symbol or an atom is proven real."""
    if not isinstance(name, Atom):
        return not is_complex(name)
    if name.kind in ("pi", "abs"):
        return True
    if name.kind in ("conj", "root") or not all(map(is_proven_real, name.arguments)):
        return False
    return (bound := real_range(name)) is None or bool(is_nonnegative(bound))


def real_range(call: Atom) -> Scalar | None:
    """What must not be negative for the call of real arguments to be real; None if it always is."""
    *order, x = call.arguments
    if call.kind in ("besselj", "besseli") and isinstance(order[0], int):
        return None
    if call.kind == "asin":
        return 1 - x * x
    if call.kind == "LambertW":
        return x + Fraction(367, 1000)  # within its range, which starts at -1/e
    return x if order or call.kind in ("log", "radical") else None
