"""Arithmetic in K[t]/(m) on lists of coefficients, constant term first; m is monic."""

from collections.abc import Callable, Sequence
from itertools import zip_longest

from casbridge.backends.plain.euclid import divisions
from casbridge.backends.values.scalar import Scalar, divide, simplest


def multiply(a: Sequence[Scalar], b: Sequence[Scalar], modulus: Sequence[Scalar]) -> list[Scalar]:
    return reduce(convolve(a, b), modulus)


def reduce(a: Sequence[Scalar], modulus: Sequence[Scalar]) -> list[Scalar]:
    """The remainder, padded to the degree of the modulus."""
    remainder = divided(a, modulus)[1]
    return remainder + [0] * (len(modulus) - 1 - len(remainder))


def invert(a: Sequence[Scalar], modulus: Sequence[Scalar]) -> list[Scalar]:
    """The inverse; the modulus is irreducible."""
    common, inverse = euclid(a, modulus, lambda x: divide(1, x))
    if len(common) > 1:
        raise ZeroDivisionError("division by zero")
    return reduce(inverse, modulus)


def euclid(
    a: Sequence[Scalar], monic: Sequence[Scalar], inverted: Callable[[Scalar], Scalar]
) -> tuple[list[Scalar], list[Scalar]]:
    """The monic gcd g of the two, and s with s·a ≡ g."""
    scales: list[Scalar] = []

    def made_monic(f: list[Scalar]) -> list[Scalar]:
        if not (f := _trimmed(f)):
            return f
        scales.append(simplest(inverted(f[-1])))
        return [*(simplest(c * scales[-1]) for c in f[:-1]), 1]

    common = list(monic)
    earlier: list[Scalar] = []
    factor: list[Scalar] = [1]
    for _, common, quotient in divisions(list(monic), list(a), made_monic, divided):
        factor = [simplest(c * scales[-1]) for c in factor]
        if len(common) == 1:
            return common, factor
        step = zip_longest(earlier, convolve(quotient, factor), fillvalue=0)
        earlier, factor = factor, [x - y for x, y in step]
    return common, earlier


def deflated(a: Sequence[Scalar], root: Scalar) -> list[Scalar]:
    """The quotient by t - root."""
    quotient = [a[-1]]
    for c in reversed(a[1:-1]):
        quotient.append(quotient[-1] * root + c)
    return quotient[::-1]


def convolve(a: Sequence[Scalar], b: Sequence[Scalar]) -> list[Scalar]:
    product: list[Scalar] = [0] * (len(a) + len(b) - 1)
    terms = [(k, y) for k, y in enumerate(b) if y]
    for j, x in enumerate(a):
        if x:
            for k, y in terms:
                product[j + k] = product[j + k] + x * y
    return product


def divided(a: Sequence[Scalar], monic: Sequence[Scalar]) -> tuple[list[Scalar], list[Scalar]]:
    """The quotient and the remainder."""
    work, degree = list(a), len(monic) - 1
    terms = [(k, c) for k, c in enumerate(monic[:-1]) if c]
    for top in range(len(work) - 1, degree - 1, -1):
        if lead := work[top]:
            for k, c in terms:
                work[top - degree + k] = work[top - degree + k] - lead * c
    return work[degree:], work[:degree]


def _trimmed(a: Sequence[Scalar]) -> list[Scalar]:
    coefficients = list(a)
    while coefficients and not coefficients[-1]:
        coefficients.pop()
    return coefficients
