"""A metric as the reader hands it over, and the patches on which it has its signature."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from casbridge.algorithms.spacetime.constraints import Constraint, Identity, Rewriter
from casbridge.algorithms.spacetime.curvature import Differentiation, jet_of
from casbridge.algorithms.spacetime.patches import Patch, Shape, patches
from casbridge.backends.errors import Undecided
from casbridge.backends.generic.elementary.calculus import Derivative
from casbridge.backends.generic.elementary.regions import Setting
from casbridge.backends.generic.elementary.zeros import OpenQuestion, brief
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values.expression import Expression, kind_of, name_of, nodes, parts_of

Formulas = list[list[Expression]]
_WITHOUT_A_THEOREM = ("erf", "LambertW", "besselj", "bessely", "besseli", "besselk")


@stored("Metric")
class Metric(NamedTuple):
    """The rows of ``tetrad`` are l, n, Re m and Im m. The ``identities`` are still to be proven,
    and the ``equations`` to be solved for a name.

    Once the signature is chosen, g has this many ``negative`` eigenvalues where the formulas in
    ``region`` have their signs. Until then it is Lorentzian, in either convention.
    """

    g: Formulas
    coordinates: tuple[str, ...]
    setting: Setting
    constraints: tuple[Constraint, ...] = ()
    identities: tuple[Identity, ...] = ()
    tetrad: Formulas | None = None
    equations: tuple[Identity, ...] = ()
    negative: int | None = None
    region: tuple[tuple[Expression, int], ...] = ()

    @property
    def is_lorentzian(self) -> bool:
        return self.negative in (None, 1, len(self.g) - 1)

    @property
    def has_petrov_type(self) -> bool:
        return self.is_lorentzian and len(self.g) == 4


def patches_of(
    backend: Backend,
    metric: Metric,
    extra: Sequence[Expression] = (),
    spare: int = 0,
    one_only: bool = False,
    derivative: Differentiation = Derivative,
    any_signature: bool = False,
) -> list[Patch]:
    """Their entries are those of the metric's ``Jet``, and ``value`` knows the ``extra`` ones.
    For ``any_signature`` they are only those of the metric."""
    rewritten = Rewriter(metric.constraints, derivative)
    at, conditions = metric.setting
    identities = [*metric.identities, *rewritten.identities(metric.coordinates)]
    setting = Setting(at, tuple(c._replace(formula=rewritten(c.formula)) for c in conditions))
    if any_signature:
        jet, shape = [x for row in metric.g for x in row], Shape(len(metric.g), 0)
    else:
        jet = jet_of(metric.g, metric.coordinates, derivative).entries()
        sign = -1 if metric.negative is None else (-1) ** metric.negative
        shape = Shape(len(metric.g), sign, tuple((rewritten(x), s) for x, s in metric.region))
    return patches(
        backend,
        list(map(rewritten, jet)),
        setting,
        identities=[x._replace(formula=rewritten(x.formula)) for x in identities],
        extra={x: rewritten(x) for x in extra},
        spare=spare,
        one_only=one_only,
        shape=shape,
    )


def hypotheses(metric: Metric) -> tuple[str, ...]:
    """The independence that the answers rest on, where it is no theorem."""
    found = set()
    formulas = [*(x for row in metric.g for x in row), *(c.value for c in metric.constraints)]
    for x in nodes(formulas):
        if kind_of(x) == "integral":
            found.add(f"{brief(x)} has a generic constant of integration")
        elif kind_of(x) == "special" and name_of(x) in _WITHOUT_A_THEOREM:
            call = f"{name_of(x)} at {brief(parts_of(x)[-1])}"
            found.add(
                f"{call} is algebraically independent of the other functions, "
                "but for its defining equations"
            )
    return tuple(sorted(found))


@contextmanager
def advising(metric: Metric) -> Iterator[None]:
    """Adds to an open question what the user can do about it."""
    try:
        yield
    except OpenQuestion as question:
        advice = "try other values in at=" if metric.setting.at else "choose a point with at="
        raise Undecided(f"{question}; {advice}, or state a sign with assume=") from None
    except RecursionError:
        raise Undecided("the formulas are nested too deep") from None
