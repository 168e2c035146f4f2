"""Pictures of degeneracies: eigenvalues against one parameter, or curves in the plane of two."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from casbridge._plots.canvas import canvas, draw, label
from casbridge.algorithms.degeneracies.result import Degeneracies, Degeneracy
from casbridge.algorithms.results import File
from casbridge.backends.values import Polynomial, Scalar, algebraic, divide
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.polynomial import fraction_parts, terms_in

_SAMPLES = 601
_LONGEST_LABEL = 44
_MOST_LABELS = 8
_LOOKS = {
    True: {"marker": "*", "markersize": 13, "color": "C3", "label": "defective"},
    False: {
        "marker": "o",
        "markersize": 8,
        "color": "k",
        "fillstyle": "none",
        "label": "diagonalizable",
    },
}


@draw.register
def plot_degeneracies(result: Degeneracies, file: File, ax: Any) -> Any:
    with canvas(file, ax) as axes:
        if ax is None and len(result.parameters) == 1:
            axes.figure.set_size_inches(6.4, 4.4)
        (_eigenvalue_curves if len(result.parameters) == 1 else _plane)(axes, result)
        points = [case for case in result.cases if case.point]
        if hidden := sum(not case.is_real for case in points):
            axes.set_title(
                f"not real, so not shown: {hidden} of {len(points)} points", size="small"
            )
        axes.grid(alpha=0.25)
        if axes.get_legend_handles_labels()[0]:
            below = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.13), "frameon": False}
            axes.legend(fontsize="small", ncols=5 if len(result.parameters) == 1 else 2, **below)
    return axes


def _eigenvalue_curves(axes: Any, result: Degeneracies) -> None:
    import numpy

    cases = [(float(case.point[0]), case) for case in result.cases if case.point and case.is_real]
    poles = [t for f in result.poles for t in _real_zeros(_rounded(f, result.parameters))]
    others = [complex(case.point[0]) for case in result.cases if case.point and not cases]
    near = [z.real + side * z.imag for z in sorted(others, key=abs)[:6] for side in (-1, 1)]
    low, high = _range([t for t, _ in cases] + poles + near)
    # Branches part like a square root, so samples crowd around each case.
    steps = numpy.geomspace(1e-7, 1e-2, 24) * (high - low)
    crowd = [t + side * steps for t, _ in cases for side in (-1, 1)]
    ts = numpy.sort(numpy.concatenate([numpy.linspace(low, high, _SAMPLES), *crowd]))
    values = _eigenvalues(result, ts)
    for pole in poles:
        values[abs(ts - pole) <= (high - low) / _SAMPLES] = numpy.nan
    is_complex = numpy.nanmax(abs(values.imag)) > 1e-4 * numpy.nanmax(abs(values))
    axes.plot(ts, numpy.sort(values.real), color="C0")[0].set_label("Re λ" if is_complex else "λ")
    if is_complex:
        imaginary = numpy.sort(numpy.where(numpy.isnan(values), numpy.nan, values.imag))
        axes.plot(ts, imaginary, "--", color="C1", linewidth=1, zorder=1)[0].set_label("Im λ")
    for k, pole in enumerate(poles):
        axes.axvline(pole, color="grey", linestyle=":", label=None if k else "pole")
    if poles:
        far = numpy.min([abs(ts - pole) for pole in poles], axis=0) > (high - low) / 30
        shown = [*values[far].real.flat, *(values[far].imag.flat if is_complex else ())]
        axes.set_ylim(_range(shown))
    marks = [
        (t, z.real, defective)
        for t, case in cases
        for z, defective in _repeated(_eigenvalues(result, numpy.array([t]))[0], case)
    ]
    _mark(axes, marks)
    axes.set(xlim=(low, high), xlabel=label(result.parameters[0]), ylabel="eigenvalues")


def _eigenvalues(result: Degeneracies, ts: Any) -> Any:
    import numpy
    from numpy.polynomial.polynomial import polyval

    def along(x: Scalar) -> Any:
        top, bottom = (
            [complex(algebraic(c)) for c in p.coefficients(name)] for p in fraction_parts(x)
        )
        return polyval(ts, top or [0j]) / polyval(ts, bottom)

    (name,) = result.parameters
    with numpy.errstate(all="ignore"):
        stack = numpy.array([[along(x) for x in row] for row in result.matrix]).transpose(2, 0, 1)
    finite = numpy.isfinite(stack).all(axis=(1, 2))
    values = numpy.full(stack.shape[:2], numpy.nan, dtype=complex)
    values[finite] = numpy.linalg.eigvals(stack[finite])
    return values


def _repeated(values: Any, case: Degeneracy) -> list[tuple[complex, bool]]:
    """The repeated eigenvalues at a point, and whether each is defective. Where all are of one
    kind, the tightest clusters of the rounded ``values`` spare the exact ones."""
    repeated = [sizes for sizes in case.sizes if sizes != (1,)]
    if len(set(repeated)) > 1:
        pairs = zip(case.eigenvalues or (), repeated)
        return [(complex(x), sizes[0] > 1) for x, sizes in pairs]
    left, found, m = list(values), [], sum(repeated[0])
    for _ in repeated:
        around = [sorted(left, key=lambda w, z=z: abs(w - z)) for z in left]  # type: ignore[misc]
        tightest = min(around, key=lambda nearest: abs(nearest[m - 1] - nearest[0]))
        found.append((sum(tightest[:m]) / m, case.is_defective))
        left = tightest[m:]
    return found


def _plane(axes: Any, result: Degeneracies) -> None:
    import numpy

    marks = [
        (float(case.point[0]), float(case.point[1]), case.is_defective)
        for case in result.cases
        if case.point and case.is_real
    ]
    curves = [
        (case.equations[0], _symbol(case), "solid" if case.is_defective else "dashed")
        for case in result.cases
        if case.point is None and case.is_real
    ] + [(f, "pole", "dotted") for f in result.poles]
    tables = [_rounded(f, result.parameters) for f, _, _ in curves]
    landmarks = [
        [mark[k] for mark in marks]
        + [t for table in tables for t in _real_zeros(table.take(0, 1 - k))]
        for k in (0, 1)
    ]
    xs, ys = (numpy.linspace(*_range(values), _SAMPLES) for values in landmarks)
    for number, ((f, name, style), table) in enumerate(zip(curves, tables)):
        colour = "grey" if name == "pole" else f"C{(0, 1, 2, 4, 5, 6, 8, 9)[number % 8]}"
        heights = numpy.polynomial.polynomial.polygrid2d(xs, ys, table.real).T
        text = f"{f} = 0" if len(str(f)) <= _LONGEST_LABEL else f"a curve of degree {f.degree}"
        if abs(table.imag).max() < 1e-12 and heights.min() < 0 < heights.max():
            axes.contour(xs, ys, heights, [0], colors=colour, linestyles=style)
        else:
            text += " (not in view)"
        if len(curves) <= _MOST_LABELS:
            axes.plot([], [], color=colour, linestyle=style, label=label(f"{name}: {text}"))
    _mark(axes, marks)
    real = [case for case in result.cases if case.point and case.is_real]
    for (x, y, _), case in zip(marks if len(marks) <= _MOST_LABELS else (), real):
        axes.annotate(
            _symbol(case), (x, y), xytext=(8, 6), textcoords="offset points", size="small"
        )
    axes.set(xlim=xs[[0, -1]], ylim=ys[[0, -1]])
    axes.set(xlabel=label(result.parameters[0]), ylabel=label(result.parameters[1]))


def _symbol(case: Degeneracy) -> str:
    return "".join(f"({' '.join(map(str, sizes))})" for sizes in case.sizes if sizes != (1,))


def _mark(axes: Any, marks: Sequence[tuple[float, float, bool]]) -> None:
    for defective, look in _LOOKS.items():
        if chosen := [mark[:2] for mark in marks if mark[2] == defective]:
            axes.plot(*zip(*chosen), linestyle="none", zorder=3, **look)


def _rounded(f: Polynomial, variables: tuple[str, ...]) -> Any:
    """The coefficients by exponents, scaled exactly first so that none overflows."""
    import numpy

    terms = terms_in(f, variables)
    scale = max(abs(part) for c in terms.values() for part in enclosure(c, 64).centre)
    table = numpy.zeros([f.degree + 1] * len(variables), dtype=complex)
    for exponents, c in terms.items():
        table[exponents] = complex(algebraic(divide(c, scale)))
    return table


def _real_zeros(coefficients: Any) -> list[float]:
    from numpy.polynomial.polynomial import polyroots

    zeros: Any = polyroots(coefficients) if coefficients[1:].any() else []
    return [z.real for z in zeros if abs(z.imag) <= 1e-6 * abs(z)]


def _range(values: Sequence[float]) -> tuple[float, float]:
    low, high = min(values, default=0.0), max(values, default=0.0)
    margin = 0.3 * (high - low) if high - low > 1e-9 * abs(high) else max(1.5, 0.3 * abs(high))
    return low - margin, high + margin
