"""Pictures of cases: a row of the line for each, or the phase diagram in the plane."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cache, reduce
from itertools import pairwise
from math import inf, pi, prod
from statistics import median
from typing import Any

from casbridge._plots.canvas import canvas, draw, label
from casbridge._plots.scales import with_margins
from casbridge.algorithms.parameters.cases import Cases, labels_of, landmarks_of, wide_of
from casbridge.algorithms.parameters.exploring import UNDEFINED
from casbridge.algorithms.parameters.landmarks import Landmark
from casbridge.algorithms.parameters.region import allowed_of, formula_of, space_of
from casbridge.algorithms.parameters.writing import intervals_of, rounded_at
from casbridge.algorithms.results import File
from casbridge.backends.errors import Unsupported
from casbridge.backends.generic.semialgebraic.space import Space
from casbridge.backends.plain.sign_formulas import And, Cut, Factor, Formula, Not, Or, Sign
from casbridge.backends.values.algebraic import from_root
from casbridge.backends.values.display import latex
from casbridge.backends.values.polynomial import Polynomial
from casbridge.backends.values.roots import Root

Window = tuple[float, float]
_SAMPLES, _MOST_TICKS, _FEW = 700, 9, 10
# Okabe and Ito's colours, which the colour-blind can tell apart.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#F0E442")
_FIXED: dict[Hashable, str] = {
    "stable": "#009E73",
    "marginal": "#0072B2",
    "unstable": "#D55E00",
    UNDEFINED: "#555555",
}
_MARKERS = "o*sD^v"
TURN = {-pi: "−π", -pi / 2: "−π/2", 0: "0", pi / 2: "π/2", pi: "π"}


@draw.register
def plot_cases(cases: Cases, file: File, ax: Any) -> Any:
    space = space_of(cases.undefined)
    kinds = [space.variables[name].kind for name in space.coordinates]
    if len(kinds) not in (1, 2) or "free" in kinds:
        raise Unsupported(
            "a picture needs one or two real symbols, under no functions but roots, abs, exp, cos "
            "and sin; fix the others with .subs"
        )
    formulas = {case.answer: formula_of(case.where) for case in cases}
    formulas |= {UNDEFINED: formula_of(cases.undefined)} if cases.undefined else {}
    colours = {a: _FIXED.get(a, _COLOURS[k % len(_COLOURS)]) for k, a in enumerate(formulas)}
    with canvas(file, ax) as axes:
        if ax is None:
            axes.figure.set_size_inches(6.4, 5.6 if kinds[1:] else 0.9 + 0.5 * len(formulas))
        (_plane if kinds[1:] else _line)(axes, cases, formulas, colours)
        for axis, name in zip((axes.xaxis, axes.yaxis), space.coordinates):
            axis.set_label_text(name_of(space, name))
    return axes


def name_of(space: Space, name: str) -> str:
    v = space.variables[name]
    text = latex(Polynomial.variable(v.symbol))
    part = f"{v.kind.capitalize()} " if v.kind in ("re", "im") else ""
    return part + (label(v.symbol) if "\\text" in text else f"${text}$")


def place_of(space: Space, cut: Cut) -> float:
    return rounded_at(
        space, cut.name, float(from_root(Root(cut.polynomial, cut.position))), cut.side
    )


def _line(
    axes: Any, cases: Cases, formulas: Mapping[Hashable, Formula], colours: Mapping[Hashable, str]
) -> None:
    space = space_of(cases.undefined)
    rows = {answer: list(intervals_of(formula)) for answer, formula in formulas.items()}
    ends = sorted(
        {place_of(space, cut) for row in rows.values() for pair in row for cut in pair if cut}
    )
    is_angle = space.variables[space.coordinates[0]].kind == "cos"
    low, high = (-pi, pi) if is_angle else with_margins(ends)
    for height, (answer, row) in enumerate(rows.items()):
        look = {"color": colours[answer], "clip_on": False}
        for pair in row:
            xs = [place_of(space, cut) if cut else edge for cut, edge in zip(pair, (low, high))]
            if space.declared("integer"):
                whole = range(int(-(-xs[0] // 1)), int(xs[1] // 1) + 1)[:200]
                axes.plot(whole, [height] * len(whole), "o", **look)
                continue
            axes.plot(xs, [height] * 2, linewidth=4, solid_capstyle="butt", **look)
            for cut, x in zip(pair, xs):
                if cut:
                    fill = colours[answer] if 0 in cut.signs else "white"
                    axes.plot(x, height, "o", ms=8, mfc=fill, mew=1.8, zorder=3, **look)
    for x in ends:
        axes.axvline(x, color="0.8", linewidth=0.8, zorder=0)
    if is_angle:
        axes.set_xticks(list(TURN), TURN.values())
    elif (
        ends
        and len(ends) <= _MOST_TICKS
        and all(b - a > (high - low) / 16 for a, b in pairwise(ends))
    ):
        axes.set_xticks(ends, [f"{x:.4g}".replace("-", "−") for x in ends])
    axes.set_yticks(range(len(rows)), [labels_of(cases)[answer] for answer in rows])
    axes.set(xlim=(low, high), ylim=(len(rows) - 0.4, -0.6))
    axes.tick_params(axis="y", length=0)
    axes.spines[["left", "right", "top"]].set_visible(False)


def _plane(
    axes: Any, cases: Cases, formulas: Mapping[Hashable, Formula], colours: Mapping[Hashable, str]
) -> None:
    import numpy
    from contourpy import contour_generator
    from matplotlib.colors import to_rgba
    from matplotlib.patches import Patch

    space, allowed, names = space_of(cases.undefined), allowed_of(cases.undefined), labels_of(cases)
    wide = list(formulas)[: wide_of(cases)]
    windows = list(_windows(space, landmarks_of(cases)))
    windows = _widened(space, windows, [And((allowed, formulas[answer])) for answer in wide])
    for k, limits in enumerate((axes.get_xlim(), axes.get_ylim())):
        if not (axes.get_autoscalex_on(), axes.get_autoscaley_on())[k]:
            windows[k] = limits  # which the user has set
    # A grid that is a little off the round numbers meets no boundary.
    xs, ys = (
        numpy.linspace(a - (b - a) / k, b + (b - a) / 2003, _SAMPLES)
        for (a, b), k in zip(windows, (3001, 1709))
    )
    grid = _evaluator(space, *numpy.meshgrid(xs, ys))
    handles = {}
    for answer, formula in formulas.items():
        inside = _holds(And((allowed, formula)), grid) & numpy.ones((_SAMPLES,) * 2, bool)
        if answer in wide or inside.mean() > 0.01:
            tint = to_rgba(
                colours[answer], 0.12 if len(wide) == 1 or answer == "unstable" else 0.35
            )
            axes.contourf(xs, ys, inside, [0.5, 1.5], colors=[tint])
            handles[answer] = Patch(facecolor=tint, label=names[answer])
    areas, curves = {*handles}, [numpy.empty((0, 2))]
    for f in dict.fromkeys(_factors(And((allowed, *formulas.values())))):
        lines: Any = _straight(space, f, xs, ys)
        if lines is None:
            lines = contour_generator(
                xs, ys, grid(f) + numpy.zeros((_SAMPLES,) * 2), line_type="Separate"
            ).lines(0)
        for line in lines:
            on_it = _evaluator(space, *line.T, zero=f)
            normal = (
                numpy.gradient(line, axis=0)[:, ::-1] * (1, -1) / (ys[1] - ys[0], xs[1] - xs[0])
            )
            normal = (
                normal / (numpy.hypot(*normal.T)[:, None] + 1e-300) * (xs[1] - xs[0], ys[1] - ys[0])
            )
            sides = [_evaluator(space, *(line + side * normal).T) for side in (1, -1)]
            for answer, formula in formulas.items():
                here, *beside = (
                    _holds(And((allowed, formula)), at) & numpy.ones(len(line), bool)
                    for at in (on_it, *sides)
                )
                if (shown := here & ~(beside[0] & beside[1])).sum() > 2:
                    style = {
                        "linewidth": 1 if answer in areas else 2.2,
                        "linestyle": ":" if answer == UNDEFINED else "-",
                    }
                    (drawn,) = axes.plot(
                        *numpy.where(shown, line.T, numpy.nan),
                        color=colours[answer],
                        label=names[answer],
                        **style,
                    )
                    handles.setdefault(answer, drawn)
                    curves += [] if answer in areas else [line[shown]]

    def stands_out(place: Sequence[float], answer: Hashable) -> bool:
        """A point inside the area of its own answer does not."""
        step = numpy.array([xs[1] - xs[0], ys[1] - ys[0]])
        is_inside = _holds(formulas[answer], _evaluator(space, *(place + step / (3, 7))))
        return not is_inside or bool(
            (abs(numpy.vstack(curves) - place) < 6 * step).all(axis=1).any()
        )

    for k, answer in enumerate(formulas):
        if marks := [
            p
            for p, a, is_marked in landmarks_of(cases)
            if is_marked and a == answer and stands_out(p, a)
        ]:
            marker = "o" if answer in handles else _MARKERS[(k - len(handles) + 1) % len(_MARKERS)]
            look = {
                "markersize": 14 if marker == "*" else 7,
                "markeredgecolor": "white",
                "markeredgewidth": 0.6,
            }
            seen = [p for p in marks if all(a <= x <= b for x, (a, b) in zip(p, windows))]
            (drawn,) = axes.plot(
                [p[0] for p in seen],
                [p[1] for p in seen],
                marker,
                color=colours[answer],
                label=names[answer],
                zorder=3,
                clip_on=not seen,
                **look,
            )
            handles.setdefault(answer, drawn)
    axes.set(xlim=windows[0], ylim=windows[1])
    for axis, name in zip((axes.xaxis, axes.yaxis), space.coordinates):
        if space.variables[name].kind == "cos" and axis.get_view_interval()[1] == pi:
            axis.set_ticks(list(TURN), TURN.values())
    below = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.11), "frameon": False}
    axes.legend(
        handles=[handles[a] for a in formulas if a in handles],
        ncols=3 if max(map(len, names.values())) < 24 else 2,
        **below,
    )


def _windows(space: Space, marks: Sequence[Landmark]) -> Iterator[Window]:
    """Of many places, the farthest are left out."""
    has_points = len(marks) > _FEW or any(is_marked for _, _, is_marked in marks)
    for k, name in enumerate(space.coordinates):
        values = sorted(place[k] for place, _, _ in marks)
        if len(values) > _FEW:
            reach = 8 * median(abs(x - median(values)) for x in values) or inf
            values = [x for x in values if abs(x - median(values)) <= reach]
        own = with_margins(values, 0.3 if has_points else 0.7)
        yield (-pi, pi) if space.variables[name].kind == "cos" else own


def _widened(space: Space, windows: list[Window], formulas: Sequence[Formula]) -> list[Window]:
    """So that they hold each region that ends not far outside."""
    import numpy

    lines = [numpy.linspace(a - 3.01 * (b - a), b + 3.02 * (b - a), 300) for a, b in windows]
    grid = _evaluator(space, *numpy.meshgrid(*lines))
    for formula in formulas:
        inside = _holds(formula, grid) & numpy.ones((300, 300), bool)
        for k, name in enumerate(space.coordinates):
            met = inside.any(axis=k)
            if met.any() and not (met[0] or met[-1]) and space.variables[name].kind != "cos":
                low, high = with_margins(list(lines[k][met]), 0.15)
                windows[k] = min(low, windows[k][0]), max(high, windows[k][1])
    return windows


def _factors(formula: Formula) -> Iterator[Factor]:
    if isinstance(formula, Sign):
        yield from formula.factors
    elif not isinstance(formula, Cut) or formula.signs != {0}:
        for part in formula.parts if isinstance(formula, And | Or) else [formula.part]:
            yield from _factors(part)


def _straight(space: Space, f: Factor, xs: Any, ys: Any) -> list[Any] | None:
    """The lines at which an angle is 0 or π, where its cosine only touches a value."""
    import numpy

    name, k = f.names[0], f.names[0] == space.coordinates[1]
    if (
        space.variables[name].kind != "cos"
        or len(f.names) > 1
        or f.degree > 1
        or len(f.terms) != 2
        or abs(f.terms[0][1]) != abs(f.terms[1][1])
    ):
        return None
    along = (ys, xs)[k]
    places = (-pi, pi) if f.terms[1][1] > 0 else (0,)
    return [
        numpy.array([0 * along + x / float(space.variables[name].unit), along][:: -1 if k else 1]).T
        for x in places
    ]


def _evaluator(space: Space, *places: Any, zero: Factor | None = None) -> Callable[[Factor], Any]:
    import numpy

    @cache
    def variable(name: str) -> Any:
        v = space.variables[name]
        if v.kind == "number":
            return float(v.value)
        if v.kind == "root":
            return numpy.maximum(polynomial(v.radicand.variables, v.radicand.terms.items()), 0) ** (
                1 / v.degree
            )
        x = places[space.coordinates.index(v.symbol if v.kind == "sin" else name)]
        return getattr(numpy, v.kind)(x * float(v.unit)) if v.kind in ("cos", "sin", "exp") else x

    def polynomial(names: Sequence[str], terms: Any) -> Any:
        return sum(float(c) * prod(power(n, k) for n, k in zip(names, e) if k) for e, c in terms)

    @cache
    def power(name: str, exponent: int) -> Any:
        return variable(name) * (power(name, exponent - 1) if exponent > 1 else 1)

    @cache
    def value(f: Factor) -> Any:
        largest = max(abs(c) for _, c in f.terms)
        return 0.0 if f == zero else polynomial(f.names, [(e, c / largest) for e, c in f.terms])

    return value


def _holds(formula: Formula, value: Callable[[Factor], Any]) -> Any:
    import numpy

    if isinstance(formula, Sign):
        return numpy.isin(prod(numpy.sign(value(f)) for f in formula.factors), list(formula.signs))
    if isinstance(formula, And | Or):
        join = numpy.logical_and if isinstance(formula, And) else numpy.logical_or
        return reduce(
            join,
            (_holds(part, value) for part in formula.parts),
            numpy.bool_(isinstance(formula, And)),
        )
    if isinstance(formula, Cut) and formula.signs == {0}:  # isolated points have their marks
        return numpy.False_
    return _holds(formula.part, value) != isinstance(formula, Not)
