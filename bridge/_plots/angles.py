"""Canonical angles on the unit circle, with the fan of the sector test."""

from __future__ import annotations

from collections import Counter
from math import atan, cos, degrees, pi, sin
from typing import Any

from casbridge._plots.canvas import canvas, draw, label
from casbridge.algorithms.congruence.angles import CanonicalAngles
from casbridge.algorithms.congruence.sector import PAPER_M, PAPER_N, Sector, SectorTest, fan
from casbridge.algorithms.layout import headline
from casbridge.algorithms.results import File

_REACH = 1.12
# A dot inside a ring shows where two matrices share an angle.
_DOT = {"marker": "o", "markersize": 7, "color": "tab:blue"}
_RING = {"marker": "o", "markersize": 14, "color": "tab:orange", "fillstyle": "none", "mew": 2}


@draw.register
def plot_angles(angles: CanonicalAngles, file: File, ax: Any) -> Any:
    with canvas(file, ax) as axes:
        _draw_fan(axes, PAPER_M, PAPER_N)
        _draw_angles(axes, angles, "canonical angles", _DOT, 1.13)
        _finish(axes, headline(angles))
    return axes


@draw.register
def plot_sector_test(test: SectorTest, file: File, ax: Any) -> Any:
    with canvas(file, ax) as axes:
        _draw_fan(axes, test.M, test.N)
        if test.sector:
            _draw_sector(axes, test.sector)
        for angles, name, style, radius in zip(test.angles, "AB", (_DOT, _RING), (1.13, 0.86)):
            _draw_angles(axes, angles, name, style, radius)
        _finish(axes, headline(test))
    return axes


def _draw_fan(axes: Any, M: int, N: int) -> None:
    from matplotlib.collections import LineCollection
    from matplotlib.patches import Circle

    ends = [(_REACH * cos(atan(t)), _REACH * sin(atan(t))) for t in fan(M, N)]
    lines = [[(-x, -y), (x, y)] for x, y in ends]
    name = f"fan for M = {M}, N = {N}"
    axes.add_collection(LineCollection(lines, colors="0.8", linewidths=0.5, label=name, zorder=0))
    axes.add_patch(Circle((0, 0), 1, fill=False, color="0.2"))


def _draw_sector(axes: Any, sector: Sector) -> None:
    from matplotlib.patches import Wedge

    start, end = (atan(slope) for slope in sector)
    end += pi if end < start else 0
    for turn, name in ((0, f"slopes {sector[0]} to {sector[1]}"), (pi, None)):
        span = degrees(start + turn), degrees(end + turn)
        axes.add_patch(Wedge((0, 0), _REACH, *span, color="tab:red", alpha=0.3, lw=0, label=name))


def _draw_angles(
    axes: Any, angles: CanonicalAngles | None, name: str, style: dict[str, Any], radius: float
) -> None:
    """``radius`` is where the multiplicities are written."""
    counts = Counter(map(float, angles or ()))
    if angles is None:
        name += " is no unitoid"
    elif angles.nullity:
        name += f" (nullity {angles.nullity})"
    axes.plot([*map(cos, counts)], [*map(sin, counts)], linestyle="", label=name, **style)
    for theta, count in counts.items():
        if count > 1:
            place = radius * cos(theta), radius * sin(theta)
            axes.text(*place, f"×{count}", color=style["color"], ha="center", va="center")


def _finish(axes: Any, title: str) -> None:
    limits = -1.25, 1.25
    axes.set(xlim=limits, ylim=limits, aspect="equal", xlabel="Re", ylabel="Im", title=label(title))
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.1), ncols=2, frameon=False)
