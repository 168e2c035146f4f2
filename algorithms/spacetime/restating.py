"""A ``Spacetime`` with the formulas of a record, where they are not the ones given today."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import Any

from casbridge.algorithms.spacetime.formulas import flattened, texts
from casbridge.algorithms.spacetime.intervals import Intervals
from casbridge.algorithms.spacetime.metric import patches_of
from casbridge.algorithms.spacetime.recheck_curvature import Textbook, moved
from casbridge.algorithms.spacetime.result import Spacetime, follow_stored_pressures, metric_of
from casbridge.backends.errors import Undecided
from casbridge.backends.generic.elementary.deferred import BITS
from casbridge.backends.generic.elementary.enclosures import Imprecise
from casbridge.backends.generic.elementary.points import Point
from casbridge.backends.interface import Backend
from casbridge.backends.values.expression import kind_of, nodes, rational_of

_POINTS = 60
_MATTER = ("eigenvalues", "density", "pressures", "timelike_where")
_CONTRACTIONS = ("ricci", "einstein", "ricci_scalar", "valid_where")
_CURVATURE = (*_CONTRACTIONS, "kretschmann", *_MATTER)  # a long formula has many spellings
WITNESSES = (*_CURVATURE, "tetrad", "weyl_scalars", "principal_null_directions")


def restated(found: Spacetime, own: Mapping[str, Any]) -> Spacetime:
    other = object.__new__(Spacetime)
    state = vars(other)
    state |= vars(found)
    state |= {key: own[key] for key in ("kretschmann", "principal_null_directions") if key in own}
    if contractions := {key: own[key] for key in _CONTRACTIONS if key in own}:
        state["_contractions"] = state["_contractions"]._replace(**contractions)
    if matter := {key: own[key] for key in _MATTER if key in own}:
        state["_stresses"] = state["_stresses"]._replace(**matter)
        follow_stored_pressures(other)
    if own.keys() & {"tetrad", "weyl_scalars"}:
        state["_weyl"] = tuple(own.get(k, getattr(found, k)) for k in ("tetrad", "weyl_scalars"))
    return other


def holds_throughout(
    backend: Backend, found: Spacetime, other: Spacetime, own: Mapping[str, Any]
) -> bool:
    """The ``other``'s inequalities may admit more than today's, so its formulas are checked in
    each part that these cut out. A term too small for the intervals could hide an error."""
    metric, seen = metric_of(found), set()
    stated, cuts, seed = {}, [*found.valid_where], str(texts([*own.values()]))
    for name in _CURVATURE if own.keys() & {*_CURVATURE} else ():
        with suppress(Undecided):
            stated[name] = getattr(other, name)
    where = (*other.timelike_where, *found.cases[0].where) if "density" in stated else ()
    cuts += found.timelike_where if "density" in stated else ()
    parts = [x for x in nodes(flattened(list(own.values()))) if x != 0 and kind_of(x) != "sum"]
    if any(Fraction(rational_of(x) or 0).denominator >> BITS // 4 for x in parts):
        return False
    is_visible = False
    for k, patch in enumerate(patches_of(backend, metric)):
        for values in islice(patch.signs.samples(), _POINTS) if patch.has_points else ():
            point = moved(patch, Point(patch.algebra, values, BITS), seed)
            value = Intervals(metric, patch, point)
            with suppress(Imprecise):
                if not all(map(value.holds, other.valid_where)):
                    continue
                is_visible = is_visible or not any(map(value.is_tiny, parts))
                if is_visible and not stated:
                    return True
                part = (k, *map(value.holds, cuts))
                if stated and part not in seen and all(map(value.holds, where)):
                    textbook = Textbook(metric, value)
                    if textbook.negative == found.signature.count("-"):
                        if not all(holds for _, holds in textbook.verdicts(stated, False)):
                            return False
                        seen.add(part)
    return is_visible
