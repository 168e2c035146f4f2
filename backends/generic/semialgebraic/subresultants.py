"""Polynomials in x whose coefficients hold parameters, as lists with the constant term first."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from casbridge.backends.interface import MPoly, Poly

InX = Sequence[MPoly]
P = TypeVar("P", Poly, MPoly)


def trimmed(f: Sequence[P]) -> list[P]:
    found = list(f)
    while found and not found[-1]:
        found.pop()
    return found


def slope(f: Sequence[P]) -> list[P]:
    return [c.scaled(k) for k, c in enumerate(f)][1:]


def pseudo_division(f: Sequence[P], g: Sequence[P]) -> tuple[list[P], list[P]]:
    """The quotient and remainder of f times the power deg f - deg g + 1 of g's leader."""
    quotient: list[P] = []
    lead: P = g[-1]
    rest = list(f)
    while len(rest) >= len(g):
        top = rest.pop()
        start = len(rest) - len(g) + 1
        quotient = [c * lead for c in quotient]
        quotient.insert(0, top)
        rest = [
            c * lead - top * g[k - start] if k >= start else c * lead for k, c in enumerate(rest)
        ]
    return quotient, trimmed(rest)


def subresultants(
    f: Sequence[P], g: Sequence[P], check: Callable[[Sequence[P]], object]
) -> dict[int, list[P]]:
    """The signed subresultants that have their full degree, by that degree, from f itself down; g
    has a lower degree (Basu, Pollack and Roy, "Algorithms in Real Algebraic Geometry", chapter 8).

    At a point where f keeps its degree, the lowest one that keeps its own is the gcd. Each
    step's polynomial goes to ``check``, which may refuse it.
    """
    found, upper, lower = {len(f) - 1: list(f)}, list(f), trimmed(g)
    principal = f[-1] ** 0
    while lower:
        check(lower)
        gap, lead = len(upper) - len(lower), lower[-1]
        full = lower
        for step in range(1, gap):
            full = [(c * lead // principal).scaled((-1) ** step) for c in full]
        found[len(lower) - 1] = full
        # The remainder of upper·lead·(full's leader), over the previous two leaders.
        divisor = lead**gap * principal * (upper[-1] if len(found) > 2 else lead**0)
        rest = [-(c * full[-1]) // divisor for c in pseudo_division(upper, lower)[1]]
        upper, lower, principal = lower, rest, full[-1]
    return found
