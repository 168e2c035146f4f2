"""A metric with its coordinates, a point and assumptions, from all the forms that users have."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from os import PathLike
from typing import Any

from casbridge._input.assumptions import Relation, statements_of
from casbridge._input.declarations import IMAGINARY_NAMES
from casbridge._input.files import load
from casbridge._input.floats import Floats
from casbridge._input.foreign import library_of
from casbridge._input.formats import diagonal
from casbridge._input.formats.euler import with_euler
from casbridge._input.formats.scanning import split
from casbridge._input.grammar import quoted
from casbridge._input.metrics.algebra import is_complex, real_and_imaginary, without_half_angles
from casbridge._input.metrics.forms import (
    components,
    conjugate_pairs,
    coordinates_of,
    line_element_in,
    metric_of,
    null_products,
    real_frame,
)
from casbridge._input.metrics.reader import MetricReader
from casbridge._input.metrics.slips import check_names, slips_in
from casbridge._input.metrics.vocabulary import index_lowering, key, plain
from casbridge._input.metrics.where import (
    Equation,
    define,
    equations_in,
    read_constraints,
    statements,
)
from casbridge._input.reader import Reader, naming, table
from casbridge._input.readings import refusal
from casbridge.algorithms.spacetime.constraints import Identity, Rewriter
from casbridge.algorithms.spacetime.curvature import jet_of
from casbridge.algorithms.spacetime.formulas import Inequality, text_of
from casbridge.algorithms.spacetime.metric import Formulas, Metric
from casbridge.backends.errors import InputError, warn
from casbridge.backends.generic.elementary.points import assumed_sign, assumptions_on
from casbridge.backends.generic.elementary.regions import Condition, Setting
from casbridge.backends.values import Matrix, Scalar, algebraic
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.display import shown
from casbridge.backends.values.expression import (
    Expression,
    kind_of,
    multiply,
    name_of,
    names,
    nodes,
    number,
    number_of,
    parts_of,
    rational_of,
    subtract,
)
from casbridge.backends.values.functions import unknowns_in

_ARITHMETIC = ("number", "sum", "product")
_BOLD = re.compile(r"d\}?\s*(?:\\mathbf\s*\{?\w\}?|\{\\bf\s*\w\})")
_DIAGONAL = re.compile(
    r"\s*\$?(?:[\w\\{} ]+=\s*)?(?:\\\w+\{|\\)?diag\}?\s*(?:\\left)?[(\[]", re.IGNORECASE
)


def read_metric(
    g: Any,
    coordinates: Any,
    at: object,
    assume: object,
    floats: Floats,
    where: object = None,
    tetrad: object = None,
    only_four: bool = False,
) -> Metric:
    reader = MetricReader(floats)
    with naming("the metric"):
        g = load(g) if isinstance(g, PathLike) else g
    if isinstance(g, str) and "d" in g:
        g, coordinates, at, assume, where = map(
            index_lowering(g), (g, coordinates, at, assume, where)
        )
    assume = declare(assume, reader)
    g = None if isinstance(g, str) and not g.strip() and tetrad is not None else g
    if g is None and tetrad is None:
        raise InputError("give a metric, or a tetrad")
    with naming("the metric"):
        element, equations = line_element_in(g) or (None, [])
    with naming("where"):
        equations += equations_in(where)
    g, own = _unwrapped(g)
    if coordinates is None and own is None and (element is None or tetrad is not None):
        raise InputError(
            'the coordinates are missing: give their names, such as "t, r, theta, phi"'
        )
    with naming("coordinates"):
        listed = own if coordinates is None else coordinates
        axes = [] if listed is None else _coordinates(listed, reader)
        if element is not None:
            found, spheres = coordinates_of(element, equations, axes or None)
            axes, equations = _coordinates(found, reader), equations + spheres
        if len(axes) != 4 and (only_four or tetrad is not None):
            hint = "; spacetime() takes any dimension" * (tetrad is None)
            raise InputError(f"expected four different names, not {', '.join(axes)}{hint}")
        if own is not None and axes != (theirs := _coordinates(own, reader)):
            raise InputError(f"the metric's own are {', '.join(theirs)}")
    if element is not None and len(axes) < 4 and (bold := _BOLD.search(g)):
        raise refusal(bold[0], "one coordinate's differential", "a vector", "write its components")
    planes = conjugate_pairs(axes) if element is not None or g is None else []
    for k, j in planes:
        equations.append(Equation(axes[k], f"{axes[k]}_re + i*{axes[k]}_im"))
        axes[k], axes[j] = f"{axes[k]}_re", f"{axes[k]}_im"
    reader.set_coordinates(axes)
    reader.printed = reader.takes_forms = element is not None
    with naming("where"):
        others = define(equations, reader)
    reader.vocabulary.defined = set(reader.definitions)
    cells = [] if g is None or element is not None else _cells(g, "the metric", len(axes))
    vectors = [] if tetrad is None else _cells(tetrad, "tetrad")
    reader.survey([element, *(x for row in (*cells, *vectors, *equations) for x in row)])
    reader.elides = True
    has_complex = _read_definitions(reader)
    reader.takes_complex = True
    with naming("where"):
        constraints, identities, algebraic_ones = read_constraints(others, reader)
    frame, reader.elides = None, False
    if vectors:
        given = table(vectors, reader.formula, "tetrad")
        with naming("tetrad"):
            frame, more = real_frame(given, planes)
            identities += more
            rows = metric_of(frame)
    if g is not None:
        reader.takes_complex = has_complex
        with naming("the line element"):
            rows = [] if element is None else components(element, reader)
        rows = _real_parts(rows or table(cells, reader.formula, "the metric"), identities)
        identities += null_products(frame, rows) if frame else ()
    reader.takes_forms, reader.elides = False, True
    ruled = [x for c in constraints for x in (c.derivative, c.value)]
    ruled += [x.formula for x in algebraic_ones]
    entries = [x for row in (*rows, *(frame or ())) for x in row]
    conditions = read_conditions(assume, reader, [*entries, *ruled])
    metric = Metric(
        without_half_angles(rows),
        reader.axes,
        Setting({}, conditions),
        tuple(constraints),
        tuple(x for x in identities if x.formula != 0),
        frame,
        tuple(algebraic_ones),
    )
    with naming("at"):
        values = _point(at, reader, metric)
    check_names([*entries, *values.values(), *(c.value for c in constraints)], conditions, axes)
    _warn_of_absent(reader, [*entries, *ruled, *values.values()])
    reader.used |= {key(axes[k].removesuffix("_re")) for k, _ in planes}
    for doubt in dict.fromkeys(slips_in(entries, ruled, reader)):
        doubt.warn()
    return metric._replace(setting=Setting(values, (*conditions, *_declared(values))))


def definition_in_at(metric: Metric) -> str | None:
    """A doubt about a value that depends on the coordinates, for a symbol that is none."""
    for x, value in metric.setting.at.items():
        if name_of(x) not in metric.coordinates and names([value], "symbol") & set(
            metric.coordinates
        ):
            return (
                f"at: {x} = {value} looks like a definition, but at= is applied after "
                f"differentiating, with {x} a constant. Give a definition in where=, and a place "
                "as the value of a coordinate"
            )
    return None


def read_pair(
    T: object, g: object, assume: object, floats: Floats
) -> tuple[Formulas, Formulas, Setting]:
    """A tensor and a metric, with no coordinates."""
    reader = MetricReader(floats)
    inequalities = declare(assume, reader)
    given = {"T": T, "the metric": g}
    cells = {name: _cells(_unwrapped(data)[0], name) for name, data in given.items()}
    tensor, metric = (table(rows, reader.real, name) for name, rows in cells.items())
    entries = [x for row in (*tensor, *metric) for x in row]
    conditions = read_conditions(inequalities, reader, entries)
    check_names(entries, conditions)
    _warn_of_absent(reader, entries)
    for doubt in dict.fromkeys(reader.vocabulary.doubts):
        doubt.warn()
    return tensor, metric, Setting({}, conditions)


def _cells(data: Any, name: str, n: int = 4) -> list[list[object]]:
    """The entries of an n×n matrix, not yet read."""
    with naming(name):
        data = load(data) if isinstance(data, PathLike) else data
        if isinstance(data, str) and _DIAGONAL.match(data):
            match = re.fullmatch(r"(?:.*=)?\s*\w+\s*[(\[](.*)[)\]]\s*", plain(data), re.DOTALL)
            entries = _items(re.sub(r"\A\s*\[([^][]*)\]\s*\Z", r"\1", match[1])) if match else []
            data = with_euler(diagonal.rows_of(entries), "e")
    rows = table(data, lambda x: x, name)
    if (len(rows), len(rows[0])) != (n, n):
        raise InputError(f"{name} must be {n}×{n}, not {len(rows)}×{len(rows[0])}")
    return rows


def _read_definitions(reader: MetricReader) -> bool:
    """Whether any is complex. An error in one is then told as such."""
    found = False
    for word in reader.definitions:
        with naming(f"where: {word}"):
            found |= is_complex(reader.defined(word))
    reader.used.clear()
    return found


def _real_parts(rows: Formulas, identities: list[Identity]) -> Formulas:
    with naming("the metric"):
        pairs = [[real_and_imaginary(x) for x in row] for row in rows]
    for a, row in enumerate(pairs, 1):
        for b, (_, im) in enumerate(row, 1):
            identities.append(Identity(im, f"the metric must be real, but in row {a}, column {b}"))
    return [[real for real, _ in row] for row in pairs]


def are_algebraic(formulas: Sequence[Expression]) -> bool:
    """Whether they are made of numbers by sums, products and rational powers."""
    return all(
        rational_of(parts_of(x)[1]) is not None
        if kind_of(x) == "power"
        else kind_of(x) in _ARITHMETIC
        for x in nodes(formulas)
    )


def as_numbers(rows: Formulas, name: str) -> Matrix:
    """Of formulas that are algebraic."""
    reader = Reader()

    def real_value(x: Any) -> Scalar:
        value = number_of(x) if kind_of(x) == "number" else reader.scalar(str(x))
        if not algebraic(value).is_real:
            raise InputError(f"{shown(value)} is not real, but the entries must be")
        return value

    return Matrix(table(rows, real_value, name))


def declare(assume: Any, reader: MetricReader) -> list[Relation]:
    """Takes in statements such as "n is positive integer", and returns the inequalities."""
    items: list[object] = []
    found: list[Relation] = []
    with naming("assume"):
        for item in assume if isinstance(assume, list | tuple | set) else [assume]:
            if isinstance(item, Inequality) and len(item.alternatives) == 1:
                found += [(x, "<>"[side > 0], 0) for x, side in item.alternatives[0].items()]
            else:
                items += statements(item) if isinstance(item, str) else [item]
        facts, relations = statements_of(items)
        for name, words in facts:
            reader.declare(name, words)
        sides = {x.strip() for relation in relations for x in relation if isinstance(x, str)}
        for name in sides & {*IMAGINARY_NAMES}:
            reader.declare(name, ["real"])
    return found + relations


def read_conditions(
    relations: Sequence[Relation], reader: MetricReader, given: Iterable[Expression]
) -> tuple[Condition, ...]:
    """With those that the symbols of the given formulas carry. Regions are open, so that a
    formula is not zero says nothing."""
    present = {name_of(x): name_of(x) for x in nodes(given) if name_of(x)}
    record = Assumptions()
    record.include(present.values())
    carried = [c for c in record.conditions if {*unknowns_in(c.value)} <= present.keys()]
    conditions = []
    with naming("assume"):
        for left, sign, right in [*relations, *((c.value, c.relation, 0) for c in carried)]:
            if sign != "!=":
                a, b = reader.real(left), reader.real(right)
                excess = subtract(a, b) if ">" in sign else subtract(b, a)
                text = f"{text_of(a)} {sign} {text_of(b)}"
                conditions.append(Condition(excess, "=" not in sign, text))
    return tuple(conditions)


def _warn_of_absent(reader: MetricReader, given: Iterable[Expression]) -> None:
    present = [*reader.axes, *reader.definitions, *filter(None, map(name_of, nodes(given)))]
    for name in sorted(reader.declared):
        if key(name) not in map(key, present):
            warn(f"assume: {name} does not occur in the input")


def _unwrapped(g: Any) -> tuple[Any, Any]:
    """The components and the coordinates of an EinsteinPy tensor or a ``sympy.diffgeom`` form."""
    if callable(getattr(g, "tensor", None)) and hasattr(g, "syms"):
        import sympy

        config = getattr(g, "config", "ll")
        if config == "uu" and hasattr(g, "inv"):
            contravariant = sympy.Matrix(g.tensor())
            return contravariant.adjugate() / contravariant.det(method="berkowitz"), g.syms
        if config != "ll":
            raise InputError(f"the tensor must have two lower indices, not {quoted(str(config))}")
        return g.tensor(), g.syms
    if library_of(g) == "sympy" and hasattr(g, "as_coeff_Add") and not hasattr(g, "shape"):
        from sympy import diffgeom

        systems = {field._coord_sys for field in g.atoms(diffgeom.BaseScalarField)}
        if len(systems) != 1:
            raise InputError(
                "a metric that is not a matrix must be a form in one coordinate system"
            )
        try:
            return diffgeom.twoform_to_matrix(g), systems.pop()
        except ValueError:
            raise InputError("the metric is not a sum of tensor products of two 1-forms") from None
    return g, None


def _coordinates(given: Any, reader: MetricReader) -> list[str]:
    if isinstance(given, str):
        given = re.findall(r"[^\s,;()\[\]]+(?:\[\d+\])?", given)
    elif type(given).__name__ == "CoordSystem":
        given = given.symbols
    if not isinstance(given, Iterable) or isinstance(given, set | frozenset):
        raise InputError("expected names or symbols, in order")
    found = []
    for x in given:
        name = re.sub(r"\[(\d+)\]\Z", r"_\1", plain(x).strip("{}")) if isinstance(x, str) else ""
        if re.fullmatch(r"[^\W\d]\w*", name):
            found.append(reader.spelled(name))
        elif library_of(x) == "sympy" and kind_of(formula := reader.formula(x)) == "symbol":
            found.append(str(name_of(formula)))
        else:
            raise InputError(f"{quoted(str(x))} is not a name or a symbol")
    if len(found) < 2 or len(set(found)) < len(found):
        count = "four" if len(found) == 4 else "two or more"
        raise InputError(f"expected {count} different names, not {', '.join(found) or 'none'}")
    return found


def _point(at: object, reader: MetricReader, metric: Metric) -> dict[Expression, Expression]:
    if at is None:
        return {}
    if isinstance(at, str):
        pairs = [item.split("=") for item in _items(at)]
        if any(len(pair) != 2 for pair in pairs):
            raise InputError(f"expected text such as 'r=3, M=1', not {quoted(at)}")
    elif isinstance(at, Mapping):
        pairs = [list(pair) for pair in at.items()]
    else:
        raise InputError("expected a mapping from symbols to exact values")
    axes, rewritten = metric.coordinates, Rewriter(metric.constraints)
    jet = map(rewritten, jet_of(metric.g, axes).entries())
    formulas = [*jet, *(x for row in metric.tetrad or () for x in row)]
    present = {x: x for x in nodes(formulas) if kind_of(x) in ("symbol", "function")}
    values: dict[Expression, Expression] = {}
    for given, value in pairs:
        x = reader.real(given)
        if rewritten(x) != x or (
            isinstance(given, str) and key(given.strip()) in reader.definitions
        ):
            raise InputError(f"{quoted(str(given).strip())} is already given in where=")
        if x not in present and not (kind_of(x) == "symbol" and name_of(x) in axes):
            raise InputError(f"{quoted(str(x))} is not a coordinate or a symbol of the metric")
        if x in values:
            raise InputError(f"{x} has two values")
        with naming(str(x)):
            formula = values[present.get(x, x)] = reader.real(value)
        if kind_of(x) == "function":
            if names([formula], "symbol") & set(axes):
                raise InputError(f"{x} takes its value at the point; a formula goes in the metric")
            if any(name_of(y) == name_of(x) and parts_of(y) != parts_of(x) for y in present):
                raise InputError(
                    f"{name_of(x)} has several arguments in the metric, so no one value"
                )
    try:
        TopologicalSorter({x: nodes([value]) for x, value in values.items()}).prepare()
    except CycleError as error:
        raise InputError(f"the value of {error.args[1][0]} depends on itself") from None
    return values


def _declared(values: Iterable[Expression]) -> Iterator[Condition]:
    """SymPy may already have used the sign that a symbol was declared to have."""
    for x in values:
        if sign := assumed_sign(x):
            strict = bool(assumptions_on(x).get("nonzero"))
            text = f"{x} {'>' if sign > 0 else '<'}{'' if strict else '='} 0"
            yield Condition(multiply(number(sign), x), strict, text)


def _items(text: str) -> list[str]:
    """The parts between the commas that stand outside all brackets."""
    return [item for part in split(text, ",") if (item := " ".join(part.split()))]
