"""Axes on which one far point does not squeeze the others into a dot."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

_SPREAD = 25  # of the moduli, past which a linear axis would squeeze the near ones together


def near_size(points: Sequence[complex]) -> float:
    """The modulus of the points near the origin."""
    moduli = sorted(abs(z) for z in points if z) or [1]
    return moduli[len(moduli) // 8]


def spread_out(axes: Any, points: Sequence[complex], near: float) -> bool:
    """If some points are far, give the axes a scale that is linear among the near ones and
    logarithmic beyond, and say so."""
    from matplotlib.ticker import FixedLocator

    moduli = [near, *map(abs, points)]
    if max(moduli) <= _SPREAD * near:
        return False
    edge = max(x for x in moduli if x <= 10 * near)
    is_apart = min(x for x in moduli if x > edge) > 5 * edge
    threshold = edge if is_apart else 10.0 ** round(math.log10(near))
    for axis, set_scale, reach in (
        (axes.xaxis, axes.set_xscale, max(abs(z.real) for z in points)),
        (axes.yaxis, axes.set_yscale, max(abs(z.imag) for z in points)),
    ):
        if reach > 10 * threshold:
            decades = math.log10(reach / threshold)
            set_scale("symlog", linthresh=threshold, linscale=max(1, decades / 2))
            lowest, step = math.floor(math.log10(threshold)), 1 + int(decades) // 6
            ticks = [10.0**k for k in range(lowest, lowest + int(decades) + 3, step)]
            axis.set_major_locator(FixedLocator([*(-x for x in ticks[::-1]), 0, *ticks]))
    return True


def name_axes(axes: Any, horizontal: str, vertical: str) -> None:
    for axis, name in ((axes.xaxis, horizontal), (axes.yaxis, vertical)):
        note = " (logarithmic away from 0)" if axis.get_scale() == "symlog" else ""
        axis.set_label_text(name + note)


def with_margins(values: Sequence[float], share: float = 0.3) -> tuple[float, float]:
    low, high = min(values, default=0.0), max(values, default=0.0)
    margin = share * (high - low) if high - low > 1e-9 * abs(high) else max(1.5, 0.3 * abs(high))
    return low - margin, high + margin
