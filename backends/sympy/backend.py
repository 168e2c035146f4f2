"""SymPy as a backend."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import mpmath
import sympy
from mpmath.libmp import NoConvergence
from sympy.external.gmpy import GROUND_TYPES

from casbridge.backends.generic.root_discs import certified_discs
from casbridge.backends.interface import Backend, Field, Ring
from casbridge.backends.interface.integers import Integers
from casbridge.backends.sympy.field import SympyField
from casbridge.backends.sympy.integers import SympyIntegers
from casbridge.backends.sympy.ring import SympyRing
from casbridge.backends.values import Domain
from casbridge.backends.values.ball import Ball


class SympyBackend(Backend):
    name = "sympy"

    def version(self) -> str:
        return f"SymPy {sympy.__version__} ({GROUND_TYPES} ground types)"

    def shared_engine(self) -> str | None:
        return "flint" if GROUND_TYPES == "flint" else None

    def field(self, domain: Domain) -> Field:
        return SympyField(self, domain)

    def ring(self, domain: Domain) -> Ring:
        return SympyRing(self, domain)

    @cached_property
    def integers(self) -> Integers:
        return SympyIntegers()

    def isolate_roots(self, coefficients: Sequence[int], bits: int) -> list[Ball]:
        """By mpmath, SymPy's numerical engine: SymPy's own isolation of complex roots is slow."""
        context = mpmath.MPContext()  # private, since the global precision is the user's
        guesses = _starting_points(context, coefficients)

        def approximate(precision: int) -> list[tuple[int, int]]:
            context.prec = precision
            try:
                guesses[:] = context.polyroots(
                    coefficients[::-1],
                    maxsteps=precision + 4 * len(coefficients),
                    extraprec=precision,
                    roots_init=guesses,
                )
            except NoConvergence:
                return []
            points = [(int(z.real * 2**precision), int(z.imag * 2**precision)) for z in guesses]
            # From real starting points the iteration could never leave the real axis.
            guesses[:] = [z + context.mpc(0, k + 1) / 2**precision for k, z in enumerate(guesses)]
            return points

        return certified_discs(coefficients, bits, approximate)


def _starting_points(context: Any, coefficients: Sequence[int]) -> list[Any]:
    """Points on circles whose radii are the slopes of the Newton polygon, as Bini chooses them."""
    heights = {k: context.log(abs(c)) for k, c in enumerate(coefficients) if c}
    start = min(heights)
    points = [context.mpc(0)] * start
    while start < len(coefficients) - 1:
        slope, end = max(
            ((h - heights[start]) / (k - start), k) for k, h in heights.items() if k > start
        )
        turns = (2 * context.pi * j / (end - start) + start + 0.7 for j in range(end - start))
        points += [context.exp(context.mpc(-slope, turn)) for turn in turns]
        start = end
    return points


def create() -> Backend:
    return SympyBackend()
