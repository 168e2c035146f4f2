"""A spacetime whose types and curvature are computed when they are first read."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.results import Checked, Details, generic_note
from casbridge.algorithms.spacetime import classify, working
from casbridge.algorithms.spacetime.cases import SegreCase
from casbridge.algorithms.spacetime.completion import completed
from casbridge.algorithms.spacetime.formulas import (
    Components,
    Inequality,
    abridged,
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
from casbridge.algorithms.spacetime.stresses import Stresses
from casbridge.backends.errors import Undecided
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.choice import run
from casbridge.backends.values.expression import Expression

# The fields that are computed together, in the order in which the command prints them.
_WORKING = (
    ("signature", "valid_where", "ricci_scalar", "ricci", "einstein"),
    ("kretschmann",),
    ("eigenvalues", "density", "pressures", "timelike_where"),
    ("tetrad", "weyl_scalars"),
    ("principal_null_directions",),
)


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
    _contractions: Lazy[working.Contractions] = Lazy()
    _stresses: Lazy[Stresses] = Lazy()
    _weyl: Lazy[tuple[Components, Components]] = Lazy()
    _metric: Metric

    @property
    def metric(self) -> Components:
        """g_ab as it was read, with the definitions put in."""
        return Components(self._metric.g)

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
        """ "-+++" or "+---"; if it can be both, the one that it has for positive symbols."""
        return self._contractions.signature

    @property
    def valid_where(self) -> tuple[Inequality, ...]:
        """The signs for which the formulas are written, if roots make them depend on any."""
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
        """The three principal pressures, times 8πG; None without a timelike eigenvector."""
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

    def _headline(self) -> str:
        try:
            segre = " or ".join(case.segre for case in self.cases)
        except Undecided:
            segre = "undecided"
        return f"Petrov type {self.petrov}, Segre type {segre}"

    def _details(self) -> Details:
        found: dict[str, object] = {"segre": None, "matter": None, "cases": None}
        for piece in _types(self):
            found |= piece
        return {**found, "assumes": self.assumes, **generic_note(self.generic_in)}

    def _witnesses(self) -> Details:
        return {key: part for piece in _working(self) for key, part in piece.items()}

    def _shown_details(self) -> Details:
        shown: dict[str, object] = {}
        try:
            if len(self.cases) > 1:
                shown["cases"] = "\n".join(f"{case}: {case.matter}" for case in self.cases)
            else:
                shown["matter"] = self.matter
            return {**shown, **classify.caveats(self.degenerate_where, self.assumes)}
        except Undecided as error:
            return {**shown, "undecided": str(error), **classify.caveats((), self.assumes)}

    def _invariant(self) -> object:
        try:
            return self.petrov, [(case.segre, case.matter) for case in self.cases]
        except Undecided:
            return self.petrov, None


def spacetime(backend: Backend, metric: Metric) -> Spacetime:
    """Checks the input, and puts off all else."""
    with advising(metric):
        metric = completed(backend, metric)
        found = patches_of(backend, metric, one_only=True)
    jobs: dict[str, Any] = {
        "petrov": classify.petrov_of,
        "cases": classify.cases_of,
        "degenerate_where": classify.degenerate_where,
        "kretschmann": working.kretschmann,
        "principal_null_directions": working.null_directions,
        "_contractions": working.contractions,
        "_stresses": working.einstein_eigenvalues,
        "_weyl": working.weyl_scalars,
    }
    later: dict[str, Any] = {name: Later(backend, job, metric) for name, job in jobs.items()}
    return Spacetime(
        coordinates=metric.coordinates,
        generic_in=classify.free_names(found),
        assumes=hypotheses(metric),
        _metric=metric,
        **later,
    )


def pieces(result: Spacetime) -> Iterator[Details]:
    """The answer under its JSON keys, a piece as soon as it is known, without what is empty."""
    if result.assumes:
        yield {"assumes": result.assumes}
    for part in _types(result), _working(result):
        for piece in part:
            shown = {key: x for key, x in piece.items() if x not in (None, [])}
            if "segre" in shown:
                del shown["cases"]
            yield from ({key: abridged(x)} for key, x in shown.items())


def _types(result: Spacetime) -> Iterator[Details]:
    yield {"petrov": result.petrov}
    try:
        cases = [
            {"segre": c.segre, "where": texts(c.where), "matter": c.matter} for c in result.cases
        ]
        yield {"segre": result.segre, "matter": result.matter, "cases": cases}
    except Undecided as error:
        yield {"segre_undecided": str(error)}
    yield _piece(result, ("degenerate_where",))
    yield {"coordinates": list(result.coordinates)}


def _working(result: Spacetime) -> Iterator[Details]:
    return (_piece(result, names) for names in _WORKING)


def _piece(result: Spacetime, names: tuple[str, ...]) -> Details:
    try:
        return {name: texts(getattr(result, name)) for name in names}
    except Undecided as error:
        return {**dict.fromkeys(names), f"{names[0]}_undecided": str(error)}


def _question(metric: Metric) -> object:
    return texts([metric.g, metric.tetrad, metric.constraints]), metric.coordinates, metric.setting


def is_spacetime(found: Spacetime) -> bool:
    """Recompute the types from the curvature at points of exact numbers, and check each
    formula against its definition by intervals. A field that is undecided is left out."""
    stated: dict[str, Any] = {"petrov": found.petrov}
    for names in _WORKING:
        with suppress(Undecided):
            stated |= {name: getattr(found, name) for name in names}
    try:
        cases = found.cases
    except Undecided:
        cases = None
    return run("auto", confirms_types, found._metric, found.petrov, cases) and not run(
        "auto", wrong_formulas, found._metric, stated
    )
