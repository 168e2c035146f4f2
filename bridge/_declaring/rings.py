"""The option ``over``, and matrices that bring their prime field with them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from casbridge._input.floats import Floats
from casbridge._input.integers import integer
from casbridge._input.reader import Reader
from casbridge.algorithms.similarity.diagonal import assembled, nonzero_entries
from casbridge.backends.errors import InputError, Unsupported
from casbridge.backends.plain.digits import integer_text
from casbridge.backends.plain.integer_primes import small_factors
from casbridge.backends.values import Element, Matrix
from casbridge.backends.values.display import shown
from casbridge.backends.values.matrix import is_rational
from casbridge.backends.values.scalar import residue

_FINITE = re.compile(r"\s*(?:GF|F|FF)\s*(?:\((.*)\)|_?([0-9]+))\s*", re.DOTALL)
_LARGEST_PRIME_BITS = 20_000


def is_finite_field(over: object) -> bool:
    return isinstance(over, str) and bool(_FINITE.fullmatch(over))


def read_ring(over: object, floats: Floats) -> int | None:
    """m for Z/m, 0 for Z, and None for a field."""
    if over is None or is_finite_field(over):
        return None
    name, slash, rest = over.partition("/") if isinstance(over, str) else ("", "", "")
    if name.strip() in ("QQ", "Q") and not slash:
        return None
    if name.strip() not in ("ZZ", "Z"):
        raise InputError(
            f'over must be "QQ", "GF(p)", "ZZ", or "ZZ/m" such as "ZZ/12", not {over!r}'
        )
    if not slash:
        return 0
    modulus = integer(Reader(floats), rest, "the modulus")
    if modulus < 2:
        raise InputError(f"the modulus must be at least 2, not {shown(modulus)}")
    return modulus


def is_over_integers(options: Mapping[str, Any]) -> bool:
    """Whether the option "over" is Z or Z/m."""
    return str(options.get("over")).partition("/")[0].strip() in ("ZZ", "Z")


def field_option(prime: int, over: object) -> object:
    """The option in its one spelling, also where the entries brought their field with them."""
    return f"GF({integer_text(prime)})" if prime else over


def over_field(
    reader: Reader, over: object, matrices: dict[str, Matrix]
) -> tuple[int, list[Matrix]]:
    """The characteristic, and the matrices reduced to it. The reader has read them all, under
    these names, with ``prime_fields=True``."""
    asked, carried = characteristic(over), reader.characteristic
    if carried and asked not in (None, carried):
        raise InputError(f"the entries lie in GF({shown(carried)}), but over is {over!r}")
    if prime := carried or asked:
        return prime, [_reduced(matrix, prime, name) for name, matrix in matrices.items()]
    for name, matrix in matrices.items():
        if over is not None and not is_rational(matrix):
            raise InputError(
                f"{name} has entries that are not rational; without over=, the field is that "
                "of the entries"
            )
    return 0, list(matrices.values())


def characteristic(over: object) -> int | None:
    """That of the field which the option names, if it is given."""
    if over is None:
        return None
    if isinstance(over, str) and over.strip() in ("QQ", "Q"):
        return 0
    if not isinstance(over, str) or not (match := _FINITE.fullmatch(over)):
        raise InputError(
            f'over must be "QQ", or "GF(p)" for a prime p such as "GF(7)", not {over!r}'
        )
    size, comma, _ = (match[1] or match[2] or "").partition(",")
    order = integer(Reader(), size, "the order of the field")
    if order.bit_length() > _LARGEST_PRIME_BITS:
        raise InputError(f"the order of the field has over {_LARGEST_PRIME_BITS} bits")
    if order > 1 and _is_prime(order) and not comma:
        return order
    if order > 1 and (comma or _is_prime_power(order)):
        raise Unsupported(
            f"{over.strip()} is not a prime field; of the finite fields, casbridge works only in "
            'the prime fields, written "GF(p)"'
        )
    raise InputError(f"there is no field GF({shown(order)}): {shown(order)} is not a prime power")


def _is_prime(n: int) -> bool:
    if n < 10**6:  # spares the command an import
        return small_factors(n) in (({n: 1}, 1), ({}, n))
    from sympy import isprime

    return bool(isprime(n))


def _is_prime_power(n: int) -> bool:
    from sympy import perfect_power

    return bool((found := perfect_power(n)) and _is_prime(int(found[0])))


def _reduced(matrix: Matrix, prime: int, name: str) -> Matrix:
    entries = nonzero_entries(matrix)
    for i, j, x in entries:
        if isinstance(x, Element) or x.denominator % prime == 0:
            cause = "it is not rational" if isinstance(x, Element) else "its denominator is 0 there"
            raise InputError(
                f"{name}, row {i + 1}, column {j + 1}: {shown(x)} has no value in "
                f"GF({shown(prime)}), since {cause}"
            )
    height, width = matrix.shape
    return assembled(height, ((i, j, residue(x, prime)) for i, j, x in entries), width)
