"""Pictures of degeneracies: eigenvalues against one parameter, or the real cases of two."""

from __future__ import annotations

from collections.abc import Sequence
from math import pi, prod
from typing import Any

from casbridge._plots.canvas import canvas, draw, label
from casbridge._plots.cases import TURN, plot_cases
from casbridge._plots.scales import with_margins
from casbridge.algorithms.degeneracies.result import Degeneracies, Degeneracy, is_listed
from casbridge.algorithms.results import File
from casbridge.backends.errors import Unsupported
from casbridge.backends.generic.semialgebraic.space import Space
from casbridge.backends.values import Scalar, algebraic, divide
from casbridge.backends.values.functions import Atom, in_atoms
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.towers import ordered_roots

_SAMPLES = 601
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
    if len(result.parameters) > 1:
        return plot_cases(result.real, file, ax)
    with canvas(file, ax) as axes:
        if ax is None:
            axes.figure.set_size_inches(6.4, 4.4)
        _eigenvalue_curves(axes, result)
        axes.grid(alpha=0.25)
        below = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.13), "frameon": False}
        axes.legend(fontsize="small", ncols=5, **below)
    return axes


def _eigenvalue_curves(axes: Any, result: Degeneracies) -> None:
    import numpy

    (name,) = result.parameters
    space = Space(x for row in result.matrix for x in row) if not is_listed(result) else None
    cases: list[tuple[float, Degeneracy]] = []
    if space is None:
        cases = [(float(c.point[0]), c) for c in result.cases if c.point and c.is_real]
        others = [complex(case.point[0]) for case in result.cases if case.point and not cases]
        poles = [float(x) for f in result.poles for x in _real_zeros(f)]
        if hidden := len(result.cases) - len(cases):
            axes.set_title(
                f"not real, so not shown: {hidden} of {len(result.cases)} points", size="small"
            )
    else:
        cases = [
            (float(p[name]), Degeneracy(c.answer))
            for c in result.real
            for p in c.where.points or ()
        ]
        others, poles = [], [float(p[name]) for p in result.real.undefined.points or ()]
    near = [z.real + side * z.imag for z in sorted(others, key=abs)[:6] for side in (-1, 1)]
    low, high = with_margins([t for t, _ in cases] + poles + near)
    if space and any(v.kind == "cos" for v in space.variables.values()):
        low, high = -pi, pi
        axes.set_xticks(list(TURN), TURN.values())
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
        axes.set_ylim(with_margins(shown))
    marks = [
        (t, z.real, defective)
        for t, case in cases
        for z, defective in _repeated(_eigenvalues(result, numpy.array([t]))[0], case)
    ]
    _mark(axes, marks)
    axes.set(xlim=(low, high), xlabel=label(result.parameters[0]), ylabel="eigenvalues")


def _eigenvalues(result: Degeneracies, ts: Any) -> Any:
    import numpy

    def along(x: Scalar) -> Any:
        top, bottom = (
            sum(
                complex(algebraic(c)) * prod(variable(v) ** k for v, k in zip(p.variables, e) if k)
                for e, c in p.terms.items()
            )
            for p in fraction_parts(in_atoms(x))
        )
        return (top + 0 * ts) / bottom

    def variable(name: str) -> Any:
        if not isinstance(name, Atom):
            return ts + 0j
        x = along(name.arguments[0]) if name.arguments else pi
        if name.kind in ("cos", "sin", "exp", "abs"):
            return getattr(numpy, name.kind)(x)
        if name.kind not in ("radical", "pi"):
            raise Unsupported(f"cannot draw {name}")
        return (x + 0j) ** (1 / (name.number or 1))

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
    if len(set(repeated)) > 1 and case.point:
        pairs = zip(case.eigenvalues or (), repeated)
        return [(complex(x), sizes[0] > 1) for x, sizes in pairs]
    left, found = list(values), []
    for sizes in repeated:
        m = sum(sizes)
        around = [sorted(left, key=lambda w, z=z: abs(w - z)) for z in left]  # type: ignore[misc]
        tightest = min(around, key=lambda nearest: abs(nearest[m - 1] - nearest[0]))
        found.append((sum(tightest[:m]) / m, sizes[0] > 1))
        left = tightest[m:]
    return found


def _mark(axes: Any, marks: Sequence[tuple[float, float, bool]]) -> None:
    for defective, look in _LOOKS.items():
        if chosen := [mark[:2] for mark in marks if mark[2] == defective]:
            axes.plot(*zip(*chosen), linestyle="none", zorder=3, **look)


def _real_zeros(f: Any) -> list[Any]:
    *_, lead = coefficients = f.coefficients()
    return [x for x in ordered_roots(tuple(divide(c, lead) for c in coefficients)) if x.is_real]
