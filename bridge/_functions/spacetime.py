"""Segre and Petrov types. Both signatures, (-+++) and (+---), are recognised."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import combinations
from os import PathLike
from typing import Any

from casbridge._checks import spacetime as checks
from casbridge._declaring.check import generic_inputs
from casbridge._declaring.declaration import Argument, asked, declared
from casbridge._functions._metric_questions import ask_of_metric, ask_of_tensor
from casbridge._input.floats import Floats
from casbridge._input.foreign import foreign_rows
from casbridge._input.metrics.arguments import (
    are_algebraic,
    as_numbers,
    definition_in_at,
    read_metric,
    read_pair,
)
from casbridge._input.metrics.slips import idle_constants
from casbridge._input.reader import Reader
from casbridge._input.readings import Doubt
from casbridge.algorithms.spacetime import classify, result
from casbridge.algorithms.spacetime import petrov_type as petrov
from casbridge.algorithms.spacetime.cases import SegreCase
from casbridge.algorithms.spacetime.classify import MetricClassification
from casbridge.algorithms.spacetime.formulas import Components, Inequality
from casbridge.algorithms.spacetime.metric import Metric
from casbridge.algorithms.spacetime.patches import not_symmetric
from casbridge.algorithms.spacetime.result import Spacetime
from casbridge.algorithms.spacetime.segre_type import segre_type as segre_job
from casbridge.algorithms.spacetime.tensors import Directions, Tensor
from casbridge.algorithms.spacetime.working import seems_flat
from casbridge.backends.errors import InputError, Undecided, warn
from casbridge.backends.generic.elementary.zeros import OpenQuestion
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix, simplest
from casbridge.backends.values.display import shown
from casbridge.backends.values.expression import Expression
from casbridge.backends.values.matrix import size_text

__all__ = [
    "Components",
    "Directions",
    "Expression",
    "Inequality",
    "MetricClassification",
    "SegreCase",
    "Spacetime",
    "Tensor",
    "classify_metric",
    "petrov_type",
    "segre_type",
    "spacetime",
]

_TENSOR = "a file, - for standard input, or text such as 'diag(-1, a(t)^2, a(t)^2, a(t)^2)'"
_METRIC = (
    f"a line element, such as 'ds^2 = -dt^2 + a(t)^2 (dx^2 + dy^2 + dz^2)', or a matrix: {_TENSOR}"
)
_SETTING: dict[str, Any] = {
    "coordinates": "such as 't, r, theta, phi'; a line element shows its own",
    "where": "definitions and constraints, such as 'f = 1 - 2*M/r'",
    "at": "exact values, such as 'r=3*M, theta=pi/2'",
    "assume": "inequalities, such as '0 < a < M, r > 2*M'",
    "tetrad": Argument("a matrix with the rows l, n, m and the conjugate of m", "source"),
    "reads_assumptions": True,
}
_CHARGED = "'ds^2 = -f dt^2 + dr^2/f + r^2 dOmega^2' --where 'f = 1 - 2*M/r + Q^2/r^2'"


@declared(
    "the Lorentzian Segre type of a symmetric tensor; with symbols, the generic one",
    "'diag(3, 1, 1, 1)' 'diag(-1, 1, 1, 1)'",
    checks.SEGRE_TYPE,
    T=f"a tensor with lower indices: {_TENSOR}",
    metric="the metric",
    **_SETTING,
)
def segre_type(
    T: object,
    metric: object,
    *,
    assume: object = None,
    backend: str = "auto",
    floats: Floats = None,
) -> str:
    """The Segre type of a real symmetric tensor T_ab: the Jordan blocks of g⁻¹T, the timelike
    part first, with equal eigenvalues in brackets and ZZ for a complex pair.

    Both tensors have lower indices. With symbols the type is the generic one, where the metric is
    Lorentzian and the inequalities in ``assume`` hold; if it depends on a sign that they leave
    open, ``Undecided`` is raised.

    >>> segre_type("diag(3, 1, 1, 1)", "diag(-1, 1, 1, 1)")
    '[1,(111)]'
    >>> segre_type("diag(-1, 1, 1, -3)", "diag(-1, 1, 1, 1)")
    '[(1,11)1]'
    """
    tensor, g, setting = read_pair(T, metric, assume, floats)
    ask_of_tensor(tensor, g, setting)
    if setting.conditions or not are_algebraic([x for row in (*tensor, *g) for x in row]):
        with _advising("give the symbols values, or state the sign with assume="):
            return run(backend, classify.symbolic_segre_type, tensor, g, setting)
    matrices = [as_numbers(tensor, "T"), as_numbers(g, "the metric")]
    _check_symmetric(matrices[0], "T")
    _check_symmetric(matrices[1], "the metric")
    return run(backend, segre_job, *matrices)


@declared(
    "the Petrov type of a Weyl tensor",
    "'0 0 1+i 0 0'",
    checks.PETROV_TYPE,
    note=generic_inputs,
    weyl="the five Weyl scalars, such as '0 0 1+i 0 0', or the 3×3 matrix Q",
)
def petrov_type(
    weyl: object, *, backend: str = "auto", floats: Floats = None, assume: object = None
) -> str:
    """The Petrov type "I", "II", "D", "III", "N" or "O", from the five Weyl scalars Ψ₀…Ψ₄ or from
    the symmetric traceless complex 3×3 matrix Q; with symbols, for generic values of them.

    The Jordan blocks of Q and the multiplicities of the roots of
    Ψ₀ + 4Ψ₁z + 6Ψ₂z² + 4Ψ₃z³ + Ψ₄z⁴ are both computed, and must give the same type.

    >>> petrov_type([0, 0, "1+i", 0, 0]), petrov_type("[1 i 0; i -1 0; 0 0 0]")
    ('D', 'N')
    """
    given = _read_weyl(weyl, floats)
    asked(given)
    if given.shape != (3, 3):
        psi = [x for row in given for x in row]
        return run(backend, petrov.petrov_type, psi, petrov.matrix_of(psi))
    return run(backend, petrov.petrov_type, petrov.scalars_of(given), given)


def _read_weyl(weyl: object, floats: Floats) -> Matrix:
    data = foreign_rows(weyl)
    if _is_list(data) and not any(_is_list(foreign_rows(x)) for x in data):
        data = [data]
    given = Reader(floats).matrix(data, "weyl")
    if given.shape in ((1, 5), (5, 1)):
        return given
    if given.shape != (3, 3):
        raise InputError(f"weyl must be five scalars or a 3×3 matrix, not {size_text(given)}")
    _check_symmetric(given, "Q")
    if trace := simplest(given[0, 0] + given[1, 1] + given[2, 2]):
        raise InputError(f"Q is not traceless: its trace is {shown(trace)}")
    return given


@declared(
    "the types and the curvature of a spacetime, each printed when it is known",
    _CHARGED,
    checks.SPACETIME,
    parts=result.pieces,
    metric=Argument(f"{_METRIC}; or '' if --tetrad defines it", is_flag=False),
    **_SETTING,
)
def spacetime(
    metric: object = None,
    coordinates: object = None,
    where: object = None,
    assume: object = None,
    at: object = None,
    tetrad: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
) -> Spacetime:
    """The types and the curvature of ds² = g_ab·dx^a·dx^b, each computed when first read.

    ``metric`` is a line element, in plain text or LaTeX, or a matrix, in any dimension from 2
    and any signature. ``where`` has definitions and constraints.
    ``assume`` has inequalities,
    and ``at`` values that are put in after differentiating. ``tetrad`` has the rows l, n, m and m̄,
    with upper indices; given alone, it defines the metric, in the signature (-+++).

    >>> found = spacetime(
    ...     "ds^2 = -f dt^2 + dr^2/f + r^2 (dθ^2 + sin^2(θ) dφ^2)", where="f = 1 - 2*M/r"
    ... )
    >>> found.petrov, found.segre, found.kretschmann, found.weyl_scalars
    ('D', '[(1,111)]', 48*M^2/r^6, (0, 0, -M/r^3, 0, 0))
    """
    read = read_metric(metric, coordinates, at, assume, floats, where, tetrad)
    if doubt := definition_in_at(read):
        raise InputError(doubt)
    given = {"coordinates": coordinates, "where": where, "assume": assume, "at": at}
    ask_of_metric(read, metric, floats, tetrad=tetrad, **given)
    found, rival = run(backend, result.spacetime, read)
    if rival:
        taken = f"({found.signature}), where {', '.join(found.valid_where)}"
        Doubt("the signature", taken, f"({rival})", "Say which region is meant with assume=").warn()
    _warn_of_constants(backend, metric, result.metric_of(found))
    return found


@declared(
    "the Petrov and Segre types of a spacetime, from its metric",
    _CHARGED,
    checks.CLASSIFICATION,
    g=Argument(_METRIC, is_flag=False),
    **_SETTING,
)
def classify_metric(
    g: object = None,
    coordinates: object = None,
    at: object = None,
    *,
    where: object = None,
    tetrad: object = None,
    assume: object = None,
    backend: str = "auto",
    floats: Floats = None,
) -> MetricClassification:
    """The Petrov type of the Weyl tensor of g, and the Segre type of its Einstein tensor.

    It takes the input of ``spacetime``. The types hold wherever g is regular and Lorentzian, the
    inequalities in ``assume`` hold, and nothing in ``degenerate_where`` vanishes. ``at`` maps
    some or all symbols to exact values, which are put in after differentiating. If a sign leaves
    several Segre types, ``Undecided`` is raised, and its message has the Petrov type and the cases.

    >>> g = "diag(-(1 - 2*M/r), 1/(1 - 2*M/r), r^2, r^2*sin(theta)^2)"
    >>> found = classify_metric(g, "t, r, theta, phi")
    >>> found.petrov, found.segre, found.matter, found.degenerate_where
    ('D', '[(1,111)]', 'vacuum', (M,))
    >>> classify_metric(g, "t, r, theta, phi", at={"M": 0}).petrov
    'O'
    """
    metric = read_metric(g, coordinates, at, assume, floats, where, tetrad, only_four=True)
    if doubt := definition_in_at(metric):
        warn(doubt)
    given = {"coordinates": coordinates, "where": where, "assume": assume, "at": at}
    ask_of_metric(metric, g, floats, tetrad=tetrad, **given)
    found = run(backend, classify.classify_metric, metric)
    _warn_of_constants(backend, g, result.metric_of(found))
    return found


def _warn_of_constants(backend: str, given: object, metric: Metric) -> None:
    """Only text leaves out the arguments of functions."""
    if isinstance(given, str | PathLike):
        for doubt in idle_constants(metric, lambda: run(backend, seems_flat, metric)):
            doubt.warn()


@contextmanager
def _advising(advice: str) -> Iterator[None]:
    try:
        yield
    except OpenQuestion as question:
        raise Undecided(f"{question}; {advice}") from None


def _check_symmetric(matrix: Matrix, name: str) -> None:
    for a, b in combinations(range(matrix.shape[0]), 2):
        if matrix[a, b] != matrix[b, a]:
            raise not_symmetric(name, a, b)


def _is_list(x: object) -> bool:
    return isinstance(x, Sequence) and not isinstance(x, str | bytes)
