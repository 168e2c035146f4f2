"""Roots as SymPy has them, without its own isolating and solving, which take minutes."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy

from casbridge.backends.plain.ball import Ball
from casbridge.backends.values.algebraic import algebraic, compare_by_real_part, from_root
from casbridge.backends.values.roots import Root, locate, real_root_count
from casbridge.backends.values.scalar import Scalar, simplest

# The releases whose numbering ``_numbered`` is tested against. Any other is asked itself.
_KNOWN_NUMBERING = sympy.__version__.startswith("1.14.")


def crootof(root: Root) -> Any:
    """For a root of degree above 2."""
    polynomial = sympy.Poly(root.polynomial[::-1], sympy.Symbol("x"))
    if root.is_real:
        return sympy.CRootOf(polynomial, root.position)
    # SymPy may scale the variable by a positive number, which keeps the order.
    scaled = _coefficients(sympy.CRootOf(polynomial, 0).as_coeff_Mul()[1])
    own = Root(scaled, root.position)
    complex_positions = range(real_root_count(scaled), len(scaled) - 1)
    for position in sorted(complex_positions, key=lambda k: abs(k - root.position)):
        candidate = sympy.CRootOf(polynomial, position)
        if root_of(candidate.as_coeff_Mul()[1]) == own:
            return candidate
    raise ArithmeticError("SymPy has no root at the place of ours")


def root_of(crootof: Any) -> Root:
    """Our name for a ``CRootOf``. SymPy numbers complex roots by its rectangles, not as we do."""
    polynomial, index = _coefficients(crootof), int(crootof.index)
    if index < real_root_count(polynomial):
        return Root(polynomial, index)
    if _KNOWN_NUMBERING and (numbered := _numbered(polynomial)):
        return numbered[index - real_root_count(polynomial)]

    def enclose(bits: int) -> Ball:
        width = sympy.Rational(1, 2**bits)
        re, im = crootof.eval_rational(width, width).as_real_imag()
        return Ball((re.p << bits) // re.q, (im.p << bits) // im.q, 4, bits)

    return locate(polynomial, enclose)


def _coefficients(crootof: Any) -> tuple[int, ...]:
    return tuple(int(c) for c in reversed(crootof.poly.all_coeffs()))


@lru_cache(maxsize=64)
def _numbered(polynomial: tuple[int, ...]) -> list[Root] | None:
    """The complex roots in SymPy's order. It halves a rectangle over the real axis, across and up
    in turn, until each root has its own, and sorts those by their lower left corners.
    None if a root may lie on a level cut."""
    bound = Fraction(2 * max(map(abs, polynomial)), polynomial[-1])
    roots = [Root(polynomial, k) for k in range(real_root_count(polynomial), len(polynomial) - 1)]
    upper = [root for root in roots if root.position > root.conjugate().position]
    waiting, corners = [(upper, -bound, Fraction(0), 2 * bound, bound)], []
    while waiting:
        inside, x, y, width, height = waiting.pop()
        if len(inside) <= 1:
            corners += [(x, y, root) for root in inside]
        elif width > height:
            cut = algebraic(x + width / 2)  # a rectangle has its left edge
            right = [root for root in inside if compare_by_real_part(from_root(root), cut) >= 0]
            waiting += [([root for root in inside if root not in right], x, y, width / 2, height)]
            waiting += [(right, x + width / 2, y, width / 2, height)]
        else:
            gaps = [root.ball(256).centre[1] - y - height / 2 for root in inside]
            if min(map(abs, gaps)) < 2**-250:
                return None
            above = [root for root, gap in zip(inside, gaps) if gap > 0]
            waiting += [([root for root in inside if root not in above], x, y, width, height / 2)]
            waiting += [(above, x, y + height / 2, width, height / 2)]
    return [each for *_, root in sorted(corners) for each in (root.conjugate(), root)]


def radicals(monic: Sequence[Scalar], export: Callable[[Scalar], Any]) -> list[Any]:
    """All roots of an irreducible polynomial of degree 2, 3 or 4 (Cardano, Descartes)."""
    n = len(monic) - 1
    shift, depressed = simplest(monic[-2] * Fraction(-1, n)), list(monic)
    for start in range(n):
        for k in reversed(range(start, n)):
            depressed[k] = simplest(depressed[k] + shift * depressed[k + 1])
    if n == 2:
        found = [side * sympy.sqrt(export(-depressed[0])) for side in (-1, 1)]
    elif n == 3:
        q, p = depressed[0] * Fraction(-1, 2), depressed[1] * Fraction(1, 3)
        cube = export(q) + sympy.sqrt(export(simplest(q * q + p * p * p))) if p else export(2 * q)
        turns = [1, *((side * sympy.sqrt(-3) - 1) / 2 for side in (-1, 1))]
        found = [w * sympy.cbrt(cube) - export(p) / (w * sympy.cbrt(cube)) for w in turns]
    elif not depressed[1]:
        squares = radicals(depressed[::2], export)
        found = [side * sympy.sqrt(z) for z in squares for side in (-1, 1)]
    else:
        c, b, a, *_ = depressed
        z = radicals([-b * b, a * a - 4 * c, 2 * a, 1], export)[0]
        found = [
            (s + side * sympy.sqrt(-z - export(2 * a) - export(2 * b) / s)) / 2
            for s in (-sympy.sqrt(z), sympy.sqrt(z))
            for side in (-1, 1)
        ]
    return [export(shift) + x for x in found]
