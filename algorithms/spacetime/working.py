"""The jobs that write out the curvature of a ``Spacetime``."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from casbridge.algorithms.parameters.region import Region
from casbridge.algorithms.spacetime import curvature, tables
from casbridge.algorithms.spacetime.classify import petrov_of
from casbridge.algorithms.spacetime.curvature import on_planes, symmetric
from casbridge.algorithms.spacetime.directions import pressure_directions
from casbridge.algorithms.spacetime.energy import energy_conditions
from casbridge.algorithms.spacetime.formulas import Components, Inequality
from casbridge.algorithms.spacetime.metric import Metric, advising, patches_of
from casbridge.algorithms.spacetime.null_frames import Frames
from casbridge.algorithms.spacetime.observer import Observer, formula_of
from casbridge.algorithms.spacetime.patches import Patch
from casbridge.algorithms.spacetime.signature import signature_text
from casbridge.algorithms.spacetime.stresses import Eigenvalues, Stresses
from casbridge.algorithms.spacetime.tensors import Directions, Tensor, independent
from casbridge.backends.errors import Undecided, Unsupported
from casbridge.backends.generic.elementary.budget import Allowance
from casbridge.backends.generic.elementary.deferred import Deferred
from casbridge.backends.generic.elementary.regions import Setting
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.progress import stage
from casbridge.backends.values.expression import Expression

_PATIENCE = Allowance(20_000_000, 20_000)


@stored("Contractions")
class Contractions(NamedTuple):
    ricci: Components
    einstein: Components
    ricci_scalar: Expression
    signature: str
    valid_where: tuple[Inequality, ...]


@contextmanager
def _observer(backend: Backend, metric: Metric, what: str) -> Iterator[Observer]:
    with advising(metric), stage(what):
        observer = Observer(backend, metric)
        with observer.patch.algebra.budget.sparing(_PATIENCE):
            yield observer


@stored("metric_contractions")
def contractions(backend: Backend, metric: Metric) -> Contractions:
    with _observer(backend, metric, "the Ricci tensor") as observer:
        patch = observer.patch
        scalar = tables.trace(patch.mixed_ricci)
        half = scalar.scaled(Fraction(1, 2))
        einstein = [[x - half * y for x, y in zip(*rows)] for rows in zip(patch.ricci, patch.g)]
        return Contractions(
            _symmetric(patch.ricci),
            _symmetric(einstein),
            formula_of(scalar),
            _signature(observer),
            observer.valid_where,
        )


@stored("metric_kretschmann")
def kretschmann(backend: Backend, metric: Metric) -> Expression:
    with _observer(backend, metric, "the Kretschmann scalar") as observer:
        patch = observer.patch
        mixed = tables.product(on_planes(patch.inverse, patch.inverse), patch.riemann)
        return formula_of(tables.trace_of_product(mixed, mixed).scaled(4))


@stored("metric_stresses")
def einstein_eigenvalues(backend: Backend, metric: Metric) -> Stresses:
    with _observer(backend, metric, "the eigenvalues of the Einstein tensor") as observer:
        return Eigenvalues(observer).stresses()


@stored("metric_pressure_directions")
def directions(
    backend: Backend, metric: Metric, stored: Stresses | None = None
) -> Directions | None:
    """In the order of the ``stored`` pressures, if a record or a pickle has its own."""
    with _observer(backend, metric, "the directions of the pressures") as observer:
        rows = pressure_directions(Eigenvalues(observer))
        if stored:
            own = Eigenvalues(observer).stresses()
            left = list(zip(map(str, own.pressures or ()), rows or ()))
            wanted = list(map(str, stored.pressures or ()))
            if sorted(wanted) != sorted(x for x, _ in left):
                raise Undecided("the stored pressures are not today's; call spacetime() again")
            rows = rows and [left.pop([y for y, _ in left].index(x))[1] for x in wanted]
        return None if rows is None else Directions(rows, metric.coordinates)


@stored("metric_energy_conditions")
def energy(backend: Backend, metric: Metric) -> dict[str, Region]:
    if not metric.is_lorentzian:
        raise Unsupported("energy conditions need a Lorentzian signature; see .eigenvalues")
    with _observer(backend, metric, "the energy conditions") as observer:
        return energy_conditions(backend, observer)


@stored("metric_tensor")
def tensor(backend: Backend, metric: Metric, symbol: str) -> Tensor:
    """Γ, R or C."""
    with _observer(backend, metric, "the components of the curvature") as observer:
        component, found = _component(observer.patch, symbol), {}
        for index in product(range(len(metric.g)), repeat=3 if symbol == "Γ" else 4):
            if independent(symbol, index)[0] == index and (x := component(*index)):
                found[index] = formula_of(x)
        return Tensor(symbol, metric.coordinates, found)


def seems_flat(backend: Backend, metric: Metric) -> bool:
    """Enough for a warning: no component of the curvature shows at one point."""
    (patch, *_) = patches_of(backend, metric._replace(setting=Setting({}, ())), one_only=True)
    return not any(x.shows for x in tables.entries(patch.riemann))


def _component(patch: Patch, symbol: str) -> Callable[..., Deferred]:
    n, inverse = patch.n, patch.inverse
    if symbol == "Γ":
        upper = curvature.christoffel(patch.tables[1 : n + 1], inverse)[1]
        return lambda a, b, c: upper[b][c][a]
    if symbol == "C":
        return curvature.indexed(patch.weyl, n)
    R = curvature.indexed(patch.riemann, n)
    return lambda a, *others: tables.dot(inverse[a], [R(e, *others) for e in range(n)])


@stored("metric_weyl_scalars")
def weyl_scalars(backend: Backend, metric: Metric) -> tuple[Components, Components]:
    """The tetrad, and the scalars in it."""
    petrov = "I" if metric.tetrad else petrov_of(backend, metric)  # a given one is never adapted
    with _observer(backend, metric, "the Weyl scalars") as observer:
        frames = Frames(observer, petrov)
        tetrad = frames.adapted()
        rows = Components([list(map(formula_of, row)) for row in tetrad.rows()])
        return rows, Components(map(formula_of, frames.scalars(tetrad)))


@stored("metric_null_directions")
def null_directions(backend: Backend, metric: Metric) -> tuple[tuple[Components, int], ...]:
    petrov = petrov_of(backend, metric)
    with _observer(backend, metric, "the principal null directions") as observer:
        return tuple((Components(v), k) for v, k in Frames(observer, petrov).directions())


def _symmetric(table: tables.Table[Deferred]) -> Components:
    return Components(symmetric(len(table), lambda a, b: formula_of(table[a][b])))


def _signature(observer: Observer) -> str:
    text = signature_text(observer.metric.negative or 0, observer.patch.n)
    return "+-" if text == "-+" and observer.signature < 0 else text
