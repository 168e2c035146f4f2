"""Pictures of spectra: real curves and points in two variables, complex roots in one."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

from casbridge._plots.canvas import canvas, draw, label
from casbridge._plots.scales import name_axes, near_size, spread_out
from casbridge.algorithms.results import File
from casbridge.algorithms.spectrum.landmarks import Place, landmarks
from casbridge.algorithms.spectrum.rational import ZerosAndPoles
from casbridge.algorithms.spectrum.result import Spectrum
from casbridge.backends.errors import Unsupported
from casbridge.backends.running.choice import run
from casbridge.backends.values import Polynomial, algebraic, divide
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.polynomial import terms_in

_GRID = 601
_LONGEST_LABEL = 40
_MOST_LABELS = 8


class _PlotLayer(NamedTuple):
    """A spectrum and its look. Without a colour, each curve has its own."""

    spectrum: Spectrum
    name: str
    colour: str | None
    marker: str
    line: str


@draw.register
def plot_spectrum(spectrum: Spectrum, file: File, ax: Any) -> Any:
    return _plot([_PlotLayer(spectrum, "", None, "o", "solid")], file, ax)


@draw.register
def plot_zeros_and_poles(result: ZerosAndPoles, file: File, ax: Any) -> Any:
    zeros, poles = result.zeros, result.poles
    layers = [
        _PlotLayer(zeros, "zeros", "C0", "o", "solid"),
        _PlotLayer(poles, "poles", "C3", "x", "dashed"),
    ]
    return _plot(layers, file, ax)


def _plot(layers: Sequence[_PlotLayer], file: File, ax: Any) -> Any:
    variables = layers[0].spectrum.variables
    if len(variables) > 2:
        raise Unsupported("a spectrum in three variables has no plot; fix one of them first")
    with canvas(file, ax) as axes:
        try:
            (_complex_plane if len(variables) == 1 else _real_plane)(axes, layers)
        except OverflowError:
            raise Unsupported("a point is too far away to be drawn") from None
        axes.grid(alpha=0.25)
        if axes.get_legend_handles_labels()[0]:
            # Inside the axes it could hide a point.
            axes.legend(fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.12), ncols=2)
    return axes


def _complex_plane(axes: Any, layers: Sequence[_PlotLayer]) -> None:
    everything: list[complex] = []
    for layer in layers:
        roots = [(complex(p.coordinates[0]), p.multiplicity) for p in layer.spectrum.points]
        for z, multiplicity in roots:
            if multiplicity != 1:
                offset = {"xytext": (7, 7), "textcoords": "offset points"}
                axes.annotate(str(multiplicity), (z.real, z.imag), color=layer.colour, **offset)
        places = [(z.real, z.imag) for z, _ in roots]
        _mark(axes, places, layer, layer.name or "eigenvalues", hollow=len(layers) > 1)
        everything += [z for z, _ in roots]
    near = near_size(everything)
    if spread_out(axes, everything, near):
        axes.update_datalim([(0, -near / 2), (0, near / 2)])
    else:
        axes.set_aspect("equal", adjustable="datalim")
    for line in (axes.axhline, axes.axvline):
        line(0, color="grey", linewidth=0.6)
    name = label(layers[0].spectrum.variables[0])
    name_axes(axes, f"Re {name}", f"Im {name}")
    axes.margins(0.15)


def _real_plane(axes: Any, layers: Sequence[_PlotLayer]) -> None:
    from numpy.polynomial.polynomial import polygrid2d

    variables = layers[0].spectrum.variables
    points = [p for layer in layers for p in layer.spectrum.singular]
    places = {
        id(p): (float(p.coordinates[0]), float(p.coordinates[1])) for p in points if p.is_real
    }
    curves = [(layer, f, k) for layer in layers for f, k in layer.spectrum.regular]
    tables = [_rounded(f, variables) for _, f, _ in curves]
    marks = run("auto", landmarks, [f for _, f, _ in curves], variables)
    held = [*places.values(), *marks.crossings, *chain(*marks.singular), *marks.turns]
    xs, ys = _window(axes, held + [place for table in tables for place in _on_the_axes(table)])
    for number, ((layer, f, multiplicity), table) in enumerate(zip(curves, tables)):
        colour = layer.colour or f"C{number % 10}"
        text = str(f) if len(str(f)) <= _LONGEST_LABEL else f"a curve of degree {f.degree}"
        text += f" (multiplicity {multiplicity})" if multiplicity > 1 else ""
        # A curve that is not real meets the real plane in finitely many points.
        heights = polygrid2d(xs, ys, table.real).T
        if not table.imag.any() and heights.min() < 0 < heights.max():
            axes.contour(xs, ys, heights, [0], colors=colour, linestyles=layer.line)
        else:
            text += ", no real branch in view"
        if singular := marks.singular[number]:  # a contour misses the isolated ones
            axes.plot(*zip(*singular), ".", color=colour)
        if len(curves) <= _MOST_LABELS:
            named = f"{layer.name}: {text}" if layer.name else text
            axes.plot([], [], color=colour, linestyle=layer.line, label=label(named))
    for layer in layers:
        for isolated, kind in ((True, "isolated points"), (False, "points on a curve")):
            chosen = [p for p in layer.spectrum.singular if p.isolated == isolated]
            real = [places[id(p)] for p in chosen if id(p) in places]
            _mark(axes, real, layer, f"{layer.name}: {kind}" if layer.name else kind, not isolated)
    if marks.crossings:
        axes.plot(*zip(*marks.crossings), "+", color="grey", markersize=10, label="crossings")
    axes.set(xlim=xs[[0, -1]], ylim=ys[[0, -1]])
    name_axes(axes, *map(label, variables))
    if points:
        axes.set_title(f"real singular points: {len(places)} of {len(points)}")


def _window(axes: Any, places: Sequence[Place]) -> list[Any]:
    """For each axis, a grid that is even on its scale and reaches past all the places."""
    import numpy

    points = [complex(*place) for place in places]
    spread_out(axes, points, near_size(points))
    grids = []
    for k, axis in enumerate((axes.xaxis, axes.yaxis)):
        scale = axis.get_transform()
        values = scale.transform(numpy.array([place[k] for place in places] or [0.0]))
        low, high = values.min(), values.max()
        is_one_value = high - low <= 1e-12 * abs(high)
        margin = max(1.5, abs(high) / 4) if is_one_value else 0.2 * (high - low)
        grids.append(scale.inverted().transform(numpy.linspace(low - margin, high + margin, _GRID)))
    return grids


def _mark(axes: Any, places: Sequence[Place], layer: _PlotLayer, name: str, hollow: bool) -> None:
    if places:
        look = {"color": layer.colour or "black", "fillstyle": "none" if hollow else "full"}
        axes.plot(*zip(*places), layer.marker, markersize=8, zorder=3, label=name, **look)


def _rounded(f: Polynomial, variables: tuple[str, ...]) -> Any:
    """The coefficients by exponents, scaled exactly first so that none overflows."""
    import numpy

    terms = {e: algebraic(c) for e, c in terms_in(f, variables).items()}
    scale = max(abs(part) for c in terms.values() for part in enclosure(c, 64).centre)
    table = numpy.zeros((f.degree + 1, f.degree + 1), dtype=complex)
    for exponents, c in terms.items():
        table[exponents] = complex(algebraic(divide(c, scale)))
    return table


def _on_the_axes(table: Any) -> list[Place]:
    """Where the curve meets them, or else their diagonals: this brings every line into view."""
    import numpy
    from numpy.polynomial.polynomial import polyroots

    def crossings(coefficients: Any) -> list[float]:
        roots: Any = polyroots(coefficients) if coefficients[1:].any() else []
        return [z.real for z in roots if abs(z.imag) <= 1e-6 * abs(z.real)]

    def diagonal(slope: int) -> list[Place]:
        scaled = (table * slope ** numpy.arange(len(table)))[::-1]
        sums = [scaled.trace(k + 1 - len(table)) for k in range(len(table))]
        return [(x, slope * x) for x in crossings(numpy.array(sums))]

    found = [(x, 0.0) for x in crossings(table[:, 0])] + [(0.0, y) for y in crossings(table[0])]
    return found or diagonal(1) + diagonal(-1)
