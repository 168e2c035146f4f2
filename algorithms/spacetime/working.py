"""The jobs that write out the curvature of a ``Spacetime``."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import NamedTuple

from casbridge.algorithms.spacetime import tables
from casbridge.algorithms.spacetime.classify import petrov_of
from casbridge.algorithms.spacetime.curvature import AXES, on_planes
from casbridge.algorithms.spacetime.formulas import Components, Inequality
from casbridge.algorithms.spacetime.metric import Metric, advising
from casbridge.algorithms.spacetime.null_frames import Frames
from casbridge.algorithms.spacetime.observer import Observer, formula_of
from casbridge.algorithms.spacetime.stresses import Stresses, stresses
from casbridge.backends.generic.elementary.budget import Allowance
from casbridge.backends.generic.elementary.deferred import Deferred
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
            "-+++" if observer.signature > 0 else "+---",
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
        return stresses(observer)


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
    upper = {(a, b): formula_of(table[a][b]) for a in AXES for b in range(a, 4)}
    return Components([upper[min(a, b), max(a, b)] for b in AXES] for a in AXES)
