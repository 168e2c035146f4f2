"""Writing down Σ f^(k)(α)/k!·N_k(α), in real terms for a real matrix."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from math import atan2, factorial, pi
from typing import NamedTuple, cast

from casbridge.algorithms.functions.resolvent import Coefficients, PrincipalPart
from casbridge.algorithms.functions.terms import Part, call, raised, times, total
from casbridge.algorithms.similarity.eigenvalues import at_root, roots
from casbridge.algorithms.similarity.real_parts import (
    Parts,
    at_complex_root,
    completed_square,
    imaginary_sign,
    is_upper,
    parts,
    powers_of,
    proven_sign,
    short_parts,
)
from casbridge.backends.interface import Backend, Poly
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import (
    AlgebraicFunction,
    AlgebraicNumber,
    Element,
    Polynomial,
    Scalar,
    divide,
    simplest,
)
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.expression import PI, Expression
from casbridge.backends.values.functions import atoms_in, has_real_coefficients, in_atoms
from casbridge.backends.values.polynomial import fresh_name
from casbridge.backends.values.substitution import cos, radical, sin

# An angle is tried as a multiple of π over this.
_TURN = 60
_LISTED_ROOTS = 4


class Pair(NamedTuple):
    """Conjugate eigenvalues a ± b·i, of which ``root`` has the plus sign."""

    root: Element
    a: Part
    b: Part


@stored("Exponential")
class Exponential(NamedTuple):
    """f(x) = e^(t·x); without a variable, t is 1."""

    variable: str | None

    def keeps(self, part: PrincipalPart) -> bool:
        return True

    def derivative(self, x: Part, k: int) -> Part:
        """The k-th derivative of f at x."""
        t = self._t
        return times(raised(t, k), call("exp", times(x, t)) if x else 1)

    def derivative_parts(self, pair: Pair, k: int) -> tuple[Part, Part]:
        """Its real and imaginary part at a + b·i."""
        size, angle = self.derivative(pair.a, k), times(pair.b, self._t)
        return times(size, call("cos", angle)), times(size, call("sin", angle))

    @property
    def _t(self) -> Scalar:
        return Polynomial.variable(self.variable) if self.variable else 1


@stored("Power")
class Power(NamedTuple):
    """f(x) = x^n, for n so large that the eigenvalue 0 has no share."""

    variable: str

    def keeps(self, part: PrincipalPart) -> bool:
        return part.factor != [0, 1]

    def derivative(self, x: Part, k: int) -> Part:
        n = Polynomial.variable(self.variable)
        return times(*(n - j for j in range(k)), raised(x, n - k))

    def derivative_parts(self, pair: Pair, k: int) -> tuple[Part, Part]:
        modulus, argument = _polar(pair)
        size = self.derivative(modulus, k)
        angle = times(argument, Polynomial.variable(self.variable) - k)
        return times(size, call("cos", angle)), times(size, call("sin", angle))


Function = Exponential | Power
# Given k and an entry of N_k's numerator, that entry's terms.
_Writer = Callable[[int, Coefficients], Sequence[Part]]


@stored("closed_form_entries")
def entries(
    backend: Backend,
    function: Function,
    principal: Sequence[PrincipalPart],
    order: int,
    real: bool,
) -> list[Sequence[Part]]:
    """The rows of f(A). The roots of a factor are written one by one unless there are more than
    four, or more than two that hold symbols."""
    terms: dict[int, dict[int, list[Part]]] = {}
    real = real and all(
        has_real_coefficients(c) for p in principal if p.domain.symbols for c in p.factor
    )
    for part in filter(function.keeps, principal):
        factor = backend.field(part.domain).poly(part.factor)
        is_closed = not real or all(
            map(has_real_coefficients, part.factor)
        )  # it has both roots of each pair
        found = [] if is_closed and part.degree > _LISTED_ROOTS else roots(factor)
        if not found or (part.degree > 2 and isinstance(found[0], AlgebraicFunction)):
            cells = _summed_over_roots(function, part)
        else:
            writers = list(_writers(function, part, factor, found, real))
            cells = [
                [x for write in writers for k, N in enumerate(entry) if any(N) for x in write(k, N)]
                for entry in zip(*part.numerators)
            ]
        for places in part.copies:
            for place, cell in enumerate(cells):
                i, j = divmod(place, len(places))
                terms.setdefault(places[i], {}).setdefault(places[j], []).extend(cell)
    zeros = (0,) * order
    return [
        [total(terms[i][j]) if j in terms[i] else 0 for j in range(order)] if i in terms else zeros
        for i in range(order)
    ]


def _writers(
    function: Function, part: PrincipalPart, factor: Poly, found: list[Element], real: bool
) -> Iterator[_Writer]:
    if real and isinstance(found[0], AlgebraicFunction):
        a, square = completed_square(factor)
        # The cosine of an imaginary number is still right, but an argument is not.
        looks_positive = isinstance(function, Exponential) and is_upper(square) and not a
        if proven_sign(square) > 0 or looks_positive:
            yield _of_pair(function, part, found[1], (a, radical(square, 2)))
        else:
            for gap in (-radical(-square, 2), radical(-square, 2)):
                yield _of_root(function, part, cast(Element, a + gap))
        return
    for root in found:
        if not real or has_real_coefficients(root):
            yield _of_root(function, part, root)
        elif not isinstance(root, AlgebraicNumber):
            if is_upper((own := parts(root))[1]):
                yield _of_pair(function, part, root, own)
        elif imaginary_sign(root) > 0:
            yield _of_pair(function, part, root, short_parts(root))


def _of_root(function: Function, part: PrincipalPart, root: Element) -> _Writer:
    modes = [function.derivative(simplest(root), k) for k in range(len(part.numerators))]
    below = simplest(at_root(part.denominator, root))

    def write(k: int, N: Coefficients) -> Sequence[Part]:
        return [times(_quotient(at_root(_over_factorial(N, k), root), below), modes[k])]

    return write


def _of_pair(function: Function, part: PrincipalPart, root: Element, own: Parts | None) -> _Writer:
    """c·f + c̄·f̄ = 2·Re c·Re f - 2·Im c·Im f."""
    pair = Pair(root, *own) if own else Pair(root, call("re", root), call("im", root))
    modes = [function.derivative_parts(pair, k) for k in range(len(part.numerators))]
    powers = powers_of(root, own, part.degree) if own else []
    below = simplest(at_root(part.denominator, root))
    p, q = at_complex_root(part.denominator, powers) if own else (1, 0)
    reciprocal = divide(2, p * p + q * q)

    def write(k: int, N: Coefficients) -> Sequence[Part]:
        N, (cosine, sine) = _over_factorial(N, k), modes[k]
        if not own:
            c = _quotient(at_root(N, root), below)
            return [times(2, call("re", c), cosine), times(-2, call("im", c), sine)]
        u, v = at_complex_root(N, powers)
        re, minus_im = (simplest(x * reciprocal) for x in (u * p + v * q, u * q - v * p))
        return [times(re, cosine), times(minus_im, sine)]

    return write


def _summed_over_roots(function: Function, part: PrincipalPart) -> list[list[Part]]:
    x = Polynomial.variable(fresh_name([*part.domain.symbols, function.variable or ""]))
    modes = [function.derivative(x, k) for k in range(len(part.numerators))]

    def in_x(coefficients: Coefficients) -> Part:
        return total(times(c, raised(x, k)) for k, c in reversed(list(enumerate(coefficients))))

    factor, below = in_x(part.factor), in_x(part.denominator)
    bodies = (
        total(times(in_x(_over_factorial(N, k)), modes[k]) for k, N in enumerate(entry))
        for entry in zip(*part.numerators)
    )
    return [[call("rootsum", factor, x, _quotient(f, below))] if f else [] for f in bodies]


def _over_factorial(coefficients: Coefficients, k: int) -> Coefficients:
    return [simplest(divide(c, factorial(k))) for c in coefficients] if k > 1 else coefficients


def _quotient(top: Part, bottom: Part) -> Part:
    top = top if isinstance(top, Expression) else simplest(top)
    return top if bottom == 1 else call("quotient", top, bottom)


def _polar(pair: Pair) -> tuple[Part, Part]:
    """The modulus and the argument of a + b·i."""
    root, a, b = pair
    if isinstance(a, Expression) or isinstance(b, Expression):
        return call("abs", root), call("arg", root)
    square = simplest(a * a + b * b)
    modulus = radical(square, 2)
    for angle in (x.arguments[0] for x in atoms_in(in_atoms(b)) if x.kind == "sin"):
        if not a * sin(angle) - b * cos(angle):  # as for a rotation; the radius may be negative
            return simplest(divide(b, sin(angle))), angle
    if isinstance(root, AlgebraicNumber):
        re, im = enclosure(root, 128).centre
        size = max(abs(re), abs(im)) or 1
        steps = atan2(im / size, re / size) / pi * _TURN
        turn = Fraction(round(steps), _TURN)
        # The guess is right if this power is real, since the angles that make it so are far apart.
        is_near = abs(steps - round(steps)) < 1e-6 and size > 2**-64
        if is_near and has_real_coefficients(root**turn.denominator):
            return modulus, times(turn, PI)
    return modulus, call("atan2", b, a)
