"""The public fields that no proof or second method looks at. Each is checked here, against the
fields that are, or else it is ``UNCHECKED``, and a cross-check names it.

Types are known by their names, so that checking one subject imports no other.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from inspect import getattr_static
from math import cos, pi, prod, sin
from typing import Any

from casbridge._declaring.rings import characteristic, is_finite_field
from casbridge._input.assumptions import scalars_in
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import Question, Result, front_door
from casbridge.backends.errors import Undecided
from casbridge.backends.values import IMAGINARY_UNIT, AlgebraicNumber, Matrix
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.functions import unknowns_in
from casbridge.backends.values.matrix import is_rational
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.scalar import residue
from casbridge.backends.values.signs import is_real

UNCHECKED = {
    "Verdict": ("reason", "assumes"),
    "Classes": ("assumes",),
    "Cases": ("where.points", "where.condition"),
    "SectorTest": ("reason",),
    "Genus": ("symbol", "local"),
    "IntegerCentralizer": ("assumes",),
    "MetricClassification": ("matter", "assumes", "degenerate_where"),
    "Spacetime": (
        "metric",
        "coordinates",
        "constants",
        "matter",
        "assumes",
        "degenerate_where",
        "valid_where",
    ),
}
# Of any result. They are checked only if the question has no symbols: then they must be empty.
ON_SYMBOLS = ("generic_in", "nonzero")


def _has_real_eigenvalues(segre: Any, _: Question) -> bool:
    each = [
        not (isinstance(x, AlgebraicNumber) and enclosure(x, 64).imaginary_sign) and is_real(x)
        for x, _ in segre.blocks
    ]
    if segre.is_real is None:
        return not all(isinstance(x, AlgebraicNumber) for x, _ in segre.blocks)
    return all(each) if segre.is_real else False in each


def _have_their_radians(angles: Any, _: Question) -> bool:
    """Floats can be tested only in floats."""
    discs = ((float(angle), enclosure(angle.point, 64)) for angle in angles)
    return all(
        -pi <= x <= pi and abs(complex(cos(x), sin(x)) - complex(z.re, z.im) / 2**z.bits) < 1e-12
        for x, z in discs
    )


def _is_inverse(reduction: Any, question: Question) -> bool:
    gaps = reduction.transform @ reduction.inverse - reduction.form**0
    prime = is_finite_field(over := question.options.get("over")) and characteristic(over)
    return not any(residue(x, prime) if prime else x for row in gaps for x in row)


def _is_certificate_modulo(verdict: Any, question: Question) -> bool:
    """Over GF(p) it only repeats the transform. Any other has been checked."""
    if not is_finite_field(question.options.get("over")):
        return True
    T = verdict.transform
    return bool(verdict.certificate == ((T, T**0) if verdict else None))


def _has_its_blocks(found: Any, _: Question) -> bool:
    """Horn and Sergeichuk's, entry by entry."""

    def entry(block: Any, i: int, j: int) -> Any:
        kind, n, x = block
        if kind == "J":
            return int(j == i + 1)
        if kind == "H":
            k = n // 2
            return int(j == i + k) if i < k else {i - k: x, i - k + 1: int(j < k)}.get(j, 0)
        if kind == "Gamma":
            return (-1) ** (n - 1 - i) * (i + j in (n - 1, n))
        return {n - 1: x, n: x * IMAGINARY_UNIT}.get(i + j, 0)

    true = [
        Matrix([entry(block, i, j) for j in range(block.size)] for i in range(block.size))
        for block in found.blocks
    ]
    named = all(block.parameter == block[2] for block in found.blocks)
    return (
        named and [b.matrix for b in found.blocks] == true and found.form == Matrix.direct_sum(true)
    )


def _are_angles_of_both(test: Any, question: Question) -> bool:
    return all(
        front_door().verifies(Question("is-unitoid", (A,)), False)
        if angles is None
        else front_door().verifies(Question("canonical-angles", (A,)), angles)
        for A, angles in zip(question.inputs, test.angles, strict=True)
    )


def _are_coprime_factors(system: Any, _: Question) -> bool:
    """They are coprime just when det D has only the poles."""
    (N, D), degree = system.coprime_factors, sum(sum(sizes) for _, sizes in system.poles)
    determinant = D.det()
    own = len(fraction_parts(determinant)[0].coefficients(system.variable))
    return bool(determinant) and own == degree + 1 and system.transfer @ D == N


def _is_minimal(system: Any, _: Question) -> bool:
    least = system.minimal
    return bool(least.transfer == system.transfer and least.is_minimal and least.verify())


def _has_its_points(found: Any, question: Question) -> bool:
    is_one_equation = question.command != "multiparameter-eigenvalues"
    return all(f.degree for f in found.residual) and all(
        point.is_real == all(map(is_real, point.coordinates))
        and (not is_one_equation or point.vectors == (point.kernel,))
        for point in {id(point): point for point in (*found.points, *found.singular)}.values()
    )


def _has_its_names(found: Any, _: Question) -> bool:
    with suppress(Undecided):
        first, *others = found.cases
        along = found.pressure_directions
        axes = [[c for c, x in zip(found.coordinates, v) if x != 0] for v in along or ()]
        names = [names[0] if len(names) == 1 else None for names in axes]
        return found.segre == (None if others else first.segre) and (
            not along or [*along.names] == names
        )
    return True


def _has_its_regions(found: Any, question: Question) -> bool:
    regions = [found.undefined, *(case.where for case in found)]
    names = {name for x in scalars_in(question.inputs) for name in unknowns_in(x)}
    return (
        all(set(each.symbols) == names for each in (found, *regions))
        and (bool(found.undefined) or found.undefined.sample is None)
        and all(case.solution is None for case in found)
    )


Holds = Callable[[Any, Question], object]
_QUICK: dict[str, dict[str, Holds]] = {
    "Segre": {"is_real": _has_real_eigenvalues},
    "Classes": {
        "labels": lambda found, _: (
            list(enumerate(found.labels))
            == sorted((member, k) for k, members in enumerate(found) for member in members)
        )
    },
    "Cases": {"symbols, sample, solution": _has_its_regions},
    "CanonicalAngles": {"radians": _have_their_radians},
    "ClosedForm": {
        "variable": lambda found, q: (
            found.variable is None or any(found.variable in str(x) for x in q.options.values())
        )
    },
    "CongruenceDiagonal": {
        "entries": lambda found, _: [*found.entries] == [r[k] for k, r in enumerate(found.form)]
    },
    "CongruenceVerdict": {"certificate": _is_certificate_modulo},
    "Genus": {
        "rank": lambda found, q: found.rank == q.inputs[0].shape[0],
        "is_even": lambda found, q: (
            found.is_even == all(row[k] % 2 == 0 for k, row in enumerate(q.inputs[0]))
        ),
    },
    "IntegerCentralizer": {"torsion": lambda group, _: group.torsion == prod(group.orders)},
}
# These may take longer than the answer, so they are checked only if the question is small.
_COSTLY: dict[str, dict[str, Holds]] = {
    "Reduction": {"inverse": _is_inverse},
    "CongruenceForm": {"form": _has_its_blocks},
    "SectorTest": {"angles": _are_angles_of_both},
    "LinearSystem": {"coprime_factors": _are_coprime_factors, "minimal": _is_minimal},
    "Spacetime": {"segre, pressure_directions.names": _has_its_names},
    "ZerosAndPoles": {
        "points.is_real, points.vectors": lambda both, q: all(
            _has_its_points(found, q) for found in (both.zeros, both.poles)
        )
    },
    "Spectrum": {"points.is_real, points.vectors": _has_its_points},
}


def false_fields(question: Question, result: object, is_thorough: bool) -> Iterator[str]:
    """A costly one is checked if it has been read, in any case."""
    for table in (_QUICK, _COSTLY):
        for name, holds in _entries(table, result):
            is_due = table is _QUICK or is_thorough or isinstance(vars(result).get(name), Matrix)
            if is_due and not holds(result, question):
                yield f"{name} does not fit the rest of the answer"
    for name in ON_SYMBOLS if is_thorough and not _has_symbols(question) else ():
        if getattr(result, name, ()):
            yield f"{name} is not empty, though the question has no symbols"


def unchecked_fields(question: Question, result: object, is_thorough: bool) -> list[str]:
    """Once all checks have run."""
    names = [name for kind in type(result).__mro__ for name in UNCHECKED.get(kind.__name__, ())]
    if _has_symbols(question) or not is_thorough:
        names += (name for name in ON_SYMBOLS if name in dir(result))
    costly = () if is_thorough else _entries(_COSTLY, result)
    names += (name for joined, _ in costly for name in joined.split(", "))
    # No check can have looked at a field that has not been computed.
    state = getattr(result, "__dict__", {})
    for name in dir(result) if isinstance(result, Result) else ():
        is_cached = isinstance(getattr_static(result, name, None), cached_property)
        if name[0] != "_" and (isinstance(state.get(name), Later) or is_cached > (name in state)):
            names.append(name)
    return names


def _entries(table: dict[str, dict[str, Holds]], result: object) -> Iterator[tuple[str, Holds]]:
    return (x for kind in type(result).__mro__ for x in table.get(kind.__name__, {}).items())


def _has_symbols(question: Question) -> bool:
    """Any input but plain numbers may have some, such as the text of a metric."""

    def is_numeric(x: object) -> bool:
        if isinstance(x, Matrix | list | tuple):
            return (isinstance(x, Matrix) and is_rational(x)) or all(map(is_numeric, x))
        return isinstance(x, int | Fraction | AlgebraicNumber | None)

    options = [x for key, x in question.options.items() if key not in ("over", "kind", "method")]
    return not is_numeric([question.inputs, options])
