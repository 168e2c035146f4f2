"""A spacetime whose types and curvature are computed when they are first read."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.parameters.region import Region
from casbridge.algorithms.results import Checked, Details, generic_note
from casbridge.algorithms.spacetime import classify, working
from casbridge.algorithms.spacetime.cases import SegreCase
from casbridge.algorithms.spacetime.completion import completed
from casbridge.algorithms.spacetime.formulas import (
    Components,
    Inequality,
    abridged,
    flattened,
    inequalities,
    texts,
)
from casbridge.algorithms.spacetime.metric import (
    Metric,
    advising,
    hypotheses,
    patches_of,
)
from casbridge.algorithms.spacetime.recheck import confirms_types
from casbridge.algorithms.spacetime.recheck_curvature import wrong_formulas
from casbridge.algorithms.spacetime.signature import signature_text, with_signature
from casbridge.algorithms.spacetime.stresses import Stresses
from casbridge.algorithms.spacetime.tensors import Directions, Tensor, labelled
from casbridge.backends.errors import Undecided, Unsupported
from casbridge.backends.generic.elementary.zeros import brief
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.choice import run
from casbridge.backends.values.expression import Expression, names, written_size

# The fields that are computed together, in the order in which the command prints them.
_WORKING = (
    ("signature", "valid_where", "ricci_scalar", "ricci", "einstein"),
    ("kretschmann",),
    ("eigenvalues", "density", "pressures", "timelike_where"),
    ("pressure_directions",),
    ("tetrad", "weyl_scalars"),
    ("principal_null_directions",),
    ("christoffel",),
    ("riemann",),
    ("weyl",),
)
# Records of earlier releases do not have these.
ADDED_KEYS = ("constants", "pressure_directions", "christoffel", "riemann", "weyl")
_MOST_PARTS = 1000  # of a metric whose matter is worked out only to print it


@stored("Spacetime")
@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Spacetime(Checked):
    """The types and the curvature of a metric. Each field is computed when first read, and may
    then raise ``Undecided`` without harm to the others.

    ``petrov`` is the type of the Weyl tensor. ``cases`` has each Segre type that the Einstein
    tensor G_ab = R_ab - R·g_ab/2 has on an open set, with its inequalities. The types hold where
    none of ``degenerate_where`` is zero, and rest on the hypotheses in ``assumes``.

    ``kretschmann`` is R_abcd·R^abcd. ``principal_null_directions`` are pairs of a vector, with an
    upper index, and its multiplicity. Components follow the order of the ``coordinates``.
    ``christoffel``, ``riemann`` and ``weyl`` are Γ^a_bc, R^a_bcd and C_abcd, and
    ``pressure_directions`` has the eigenvector of each of the ``pressures``.
    ``energy_conditions`` maps "null", "weak", "strong" and "dominant" to the ``Region`` of each.

    ``petrov``, the tetrad with its scalars, and the null directions raise ``Unsupported`` outside
    four Lorentzian dimensions.

    >>> import casbridge
    >>> found = casbridge.spacetime("ds^2 = -dt^2 + a(t)^2 (dx^2 + dy^2 + dz^2)")
    >>> found.petrov, found.segre, found.density
    ('O', '[1,(111)]', 3*diff(a(t), t)^2/a(t)^2)
    """

    coordinates: tuple[str, ...]
    generic_in: tuple[str, ...]
    assumes: tuple[str, ...]
    petrov: Lazy[str] = Lazy()
    cases: Lazy[tuple[SegreCase, ...]] = Lazy()
    degenerate_where: Lazy[tuple[Expression, ...]] = Lazy()
    kretschmann: Lazy[Expression] = Lazy()
    principal_null_directions: Lazy[tuple[tuple[Components, int], ...]] = Lazy()
    christoffel: Lazy[Tensor] = Lazy()
    riemann: Lazy[Tensor] = Lazy()
    weyl: Lazy[Tensor] = Lazy()
    pressure_directions: Lazy[Directions | None] = Lazy()
    energy_conditions: Lazy[dict[str, Region]] = Lazy()
    _contractions: Lazy[working.Contractions] = Lazy()
    _stresses: Lazy[Stresses] = Lazy()
    _weyl: Lazy[tuple[Components, Components]] = Lazy()
    _metric: Metric

    @property
    def metric(self) -> Components:
        """g_ab as it was read, with the definitions put in."""
        return Components(self._metric.g)

    @property
    def constants(self) -> tuple[str, ...]:
        """The symbols of the metric that are no coordinates."""
        formulas = flattened([self._metric.g, [c.value for c in self._metric.constraints]])
        return tuple(sorted(map(str, names(formulas, "symbol") - set(self.coordinates))))

    @property
    def segre(self) -> str | None:
        """The Segre type, or None if there are several cases."""
        return self.cases[0].segre if len(self.cases) == 1 else None

    @property
    def matter(self) -> str | None:
        """The kind of source in words, or None if there are several cases."""
        return self.cases[0].matter if len(self.cases) == 1 else None

    @property
    def ricci(self) -> Components:
        """R_ab = R^c_acb, with the sign for which a sphere has positive curvature."""
        return self._contractions.ricci

    @property
    def einstein(self) -> Components:
        """G_ab = R_ab - R·g_ab/2."""
        return self._contractions.einstein

    @property
    def ricci_scalar(self) -> Expression:
        """R = g^ab·R_ab."""
        return self._contractions.ricci_scalar

    @property
    def signature(self) -> str:
        """Such as "-+++" or "+---"; if the chart holds several, that in which it is written."""
        return self._contractions.signature

    @property
    def valid_where(self) -> tuple[Inequality, ...]:
        """The signs for which the formulas are written, if the signature or roots depend on any."""
        return self._contractions.valid_where

    @property
    def eigenvalues(self) -> Components:
        """Those of G^a_b, in the order of the Segre symbol of the first case."""
        return Components(self._stresses.eigenvalues)

    @property
    def density(self) -> Expression | None:
        """G_ab·u^a·u^b for the timelike unit eigenvector u, which is 8πG·ρ; None without one."""
        return self._stresses.density

    @property
    def pressures(self) -> Components | None:
        """The principal pressures, times 8πG; None without a timelike eigenvector."""
        return (self._stresses.pressures and Components(self._stresses.pressures)) or None

    @property
    def timelike_where(self) -> tuple[Inequality, ...]:
        """Where the first of the ``eigenvalues`` is that of the timelike direction."""
        return self._stresses.timelike_where

    @property
    def tetrad(self) -> Components:
        """The rows l, n, m and m̄ for the ``weyl_scalars``: the user's, or else one whose l and n
        lie along the repeated principal null directions."""
        return self._weyl[0]

    @property
    def weyl_scalars(self) -> Components:
        """Ψ₀ = ±C_abcd·l^a·m^b·l^c·m^d and so on, with + for the signature (-+++)."""
        return self._weyl[1]

    def __eq__(self, other: object) -> bool:
        """Whether the same question was asked, and has the same types."""
        if not isinstance(other, Spacetime) or _question(self._metric) != _question(other._metric):
            return False
        return self._invariant() == other._invariant()

    def __hash__(self) -> int:
        return hash(self.coordinates)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if is_earlier := "christoffel" not in state:  # stored by an earlier release
            state = run("auto", _lazy_fields, state["_metric"]) | state
        super().__setstate__(state)
        if is_earlier and not isinstance(state["_stresses"], Later):
            self._follow_stored_pressures()

    def _follow_stored_pressures(self) -> None:
        later = run("auto", _lazy_fields, self._metric)["pressure_directions"]
        vars(self)["pressure_directions"] = later.given(self._stresses)

    def _headline(self) -> str:
        try:
            segre = " or ".join(case.segre for case in self.cases)
        except Undecided:
            segre = "undecided"
        if self._metric.has_petrov_type:
            return f"Petrov type {self.petrov}, Segre type {segre}"
        n = len(self.coordinates)
        return f"{n} dimensions, signature ({self.signature}), Segre type {segre}"

    def _details(self) -> Details:
        found: dict[str, object] = dict.fromkeys(["segre", "matter", "cases"])
        for piece in _types(self):
            found |= piece
        return {**found, "assumes": self.assumes, **generic_note(self.generic_in)}

    def _witnesses(self) -> Details:
        return {key: part for piece in _working(self) for key, part in piece.items()}

    def _shown_details(self) -> Details:
        shown: dict[str, object] = {}
        where = inequalities(dict(self._metric.region))
        try:
            if len(self.cases) > 1:
                shown["cases"] = "\n".join(f"{case}: {case.matter}" for case in self.cases)
            else:
                shown["matter"] = self.matter
            if stresses := _shown_stresses(self):
                shown, where = shown | stresses, self.valid_where
            shown |= classify.caveats(self.degenerate_where, self.assumes)
        except Undecided as error:
            shown |= {"undecided": str(error), **classify.caveats((), self.assumes)}
        if where:
            shown["valid_where"] = f"{', '.join(where)}, with the signature ({self.signature})"
        if not self._metric.has_petrov_type:
            shown["coordinates"] = ", ".join(self.coordinates)
        return shown | ({"constants": ", ".join(self.constants)} if self.constants else {})

    def _invariant(self) -> object:
        try:
            return _petrov(self), [(case.segre, case.matter) for case in self.cases]
        except Undecided:
            return _petrov(self), None


def spacetime(backend: Backend, metric: Metric) -> tuple[Spacetime, str | None]:
    """Checks the input, and puts off all else. With it comes any other likely signature."""
    with advising(metric):
        metric, rival = with_signature(backend, completed(backend, metric))
        found = patches_of(backend, metric, one_only=True)
    result = Spacetime(
        coordinates=metric.coordinates,
        generic_in=classify.free_names(found),
        assumes=hypotheses(metric),
        _metric=metric,
        **_lazy_fields(backend, metric),
    )
    return result, None if rival is None else signature_text(rival, len(metric.g))


def _lazy_fields(backend: Backend, metric: Metric) -> dict[str, Any]:
    jobs: dict[str, Any] = {
        "petrov": classify.petrov_of,
        "cases": classify.cases_of,
        "degenerate_where": classify.degenerate_where,
        "kretschmann": working.kretschmann,
        "principal_null_directions": working.null_directions,
        "pressure_directions": working.directions,
        "energy_conditions": working.energy,
        "_contractions": working.contractions,
        "_stresses": working.einstein_eigenvalues,
        "_weyl": working.weyl_scalars,
    }
    tensors = {"christoffel": "Γ", "riemann": "R", "weyl": "C"}
    return {name: Later(backend, job, metric) for name, job in jobs.items()} | {
        name: Later(backend, working.tensor, metric, symbol) for name, symbol in tensors.items()
    }


def _petrov(result: Spacetime) -> str | None:
    return result.petrov if result._metric.has_petrov_type else None


def _shown_stresses(result: Spacetime) -> dict[str, object]:
    """Where the pressures differ, one is along a coordinate, and the metric is short."""
    if not _is_short(result) or not re.fullmatch(r"\[\(?1,.*", result.segre or ""):
        return {}
    with suppress(Undecided):
        if re.fullmatch(r"\[(\(1,|1,\()1+\)\]", result.segre or ""):
            return {}
        directions, along = result.pressure_directions, dict[Expression, list[str]]()
        if directions and result.pressures and result.density is not None and any(directions.names):
            for x, name, vector in zip(result.pressures, directions.names, directions):
                along.setdefault(x, []).append(name or f"({', '.join(map(brief, vector))})")
            lines = (f"{brief(x)} along {', '.join(names)}" for x, names in along.items())
            place = f", where {', '.join(result.timelike_where)}" if result.timelike_where else ""
            return {"density": brief(result.density) + place, "pressures": "\n".join(lines)}
    return {}


def pieces(result: Spacetime) -> Iterator[Details]:
    """The answer under its JSON keys, a piece as soon as it is known, without what is empty."""
    if result.assumes:
        yield {"assumes": result.assumes}
    for part in _types(result), _working(result):
        for piece in part:
            shown = {key: x for key, x in piece.items() if x not in (None, [])}
            if "segre" in shown:
                del shown["cases"]
            yield from ({key: abridged(_readable(result, key, x))} for key, x in shown.items())
    with suppress(Undecided, Unsupported):
        if result.segre and _is_short(result):
            yield {"energy_conditions": {k: str(x) for k, x in result.energy_conditions.items()}}


def _is_short(result: Spacetime) -> bool:
    return sum(map(written_size, flattened(result._metric.g))) <= _MOST_PARTS


def _readable(result: Spacetime, key: str, part: Any) -> object:
    if key == "pressure_directions" and result.pressure_directions:
        return [name or v for name, v in zip(result.pressure_directions.names, part)]
    return [f"{name} = {x}" for name, x in part.items()] or "0" if isinstance(part, dict) else part


def _types(result: Spacetime) -> Iterator[Details]:
    yield {"petrov": _petrov(result)}
    try:
        cases = [
            {"segre": c.segre, "where": texts(c.where), "matter": c.matter} for c in result.cases
        ]
        yield {"segre": result.segre, "matter": result.matter, "cases": cases}
    except Undecided as error:
        yield {"segre_undecided": str(error)}
    yield _piece(result, ("degenerate_where",))
    yield {"coordinates": list(result.coordinates), "constants": list(result.constants)}


def _working(result: Spacetime) -> Iterator[Details]:
    return (_piece(result, names) for names in _WORKING)


def _piece(result: Spacetime, names: tuple[str, ...]) -> Details:
    try:
        parts = {name: getattr(result, name) for name in names}
        return {key: labelled(x) if isinstance(x, Tensor) else texts(x) for key, x in parts.items()}
    except Unsupported:
        if result._metric.has_petrov_type:
            raise
        return dict.fromkeys(names)
    except Undecided as error:
        return {**dict.fromkeys(names), f"{names[0]}_undecided": str(error)}


def left_open(record: Mapping[str, Any]) -> list[str]:
    """The keys of what a record calls undecided, or is too old to have."""
    keys = [f"{key}_undecided" for key in ADDED_KEYS if key not in record]
    for group in (("segre", "matter", "cases"), ("degenerate_where",), *_WORKING):
        if (why := f"{group[0]}_undecided") in record:
            keys += [why, *(name for name in group if record.get(name, True) is None)]
    return keys


def _question(metric: Metric) -> object:
    return (
        texts([metric.g, metric.tetrad, metric.constraints, metric.equations]),
        metric.coordinates,
        metric.setting,
    )


def is_spacetime(found: Spacetime) -> bool:
    """Recompute the types from the curvature at points of exact numbers, and check each
    formula against its definition by intervals. A field that is undecided is left out."""
    stated: dict[str, Any] = {"petrov": _petrov(found)}
    for group in _WORKING:
        with suppress(Undecided, *[Unsupported] * (not found._metric.has_petrov_type)):
            stated |= {name: getattr(found, name) for name in group}
    if not isinstance(vars(found)["energy_conditions"], Later):  # costly, so only if it was read
        stated["energy_conditions"] = found.energy_conditions
    try:
        cases = found.cases
    except Undecided:
        cases = None
    return run("auto", confirms_types, found._metric, _petrov(found), cases) and not run(
        "auto", wrong_formulas, found._metric, stated
    )


def metric_of(found: Spacetime | classify.MetricClassification) -> Metric:
    """As it was read, in the signature that was taken."""
    return found._metric


def follow_stored_pressures(found: Spacetime) -> None:
    found._follow_stored_pressures()
