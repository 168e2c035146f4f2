"""Deciding a locally similar pair by the determinants of its intertwiners on the layers.

Modulo its radical, the ring of rational matrices that commute with A is a product of matrix rings
over number fields, one for each layer. An intertwiner is unimodular exactly when its determinant
over each of those fields generates a certain ideal. Whether one does is a question about class
groups and units, which the backend answers. Eick, Hofmann and O'Brien, and Bley, Hofmann and
Johnston, decide a more general problem.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import prod

from casbridge.algorithms.integer.layers import Factor, Layered
from casbridge.algorithms.integer.local import made_invertible
from casbridge.algorithms.integer.pairs import (
    LocalQuestions,
    Pair,
    coefficients_modulo,
    combination,
    nonsingular,
)
from casbridge.backends.interface import Backend
from casbridge.backends.interface.class_groups import LayerPair, Principality
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import (
    Table,
    flattened,
    folded,
    transposed,
)

# Multiplying a generator out costs more than in order 2.
LONGEST_TRANSFORM = 20_000

Outcome = tuple[Principality, Table | None]


def on_all_layers(backend: Backend, pair: Pair, certify: bool, hurry: bool) -> Outcome:
    """The answer, and a unimodular intertwiner unless it is too long or postponed."""
    layered = Layered(backend, pair.A, pair.B, pair.problem.factors_costing())
    lifts, idle = layered.split(pair.basis)
    return _solved(backend, pair, layered.pairs, layered.maps, lifts, idle, None, certify, hurry)


def on_some_layers(
    backend: Backend, pair: Pair, factors: Sequence[Factor], certify: bool
) -> Principality:
    """An obstruction here is one for the pair, and needs only the fields of these factors."""
    layered = Layered(backend, pair.A, pair.B, factors)
    lifts, idle = layered.split(pair.basis)
    invertible_at = _local_generators(backend, pair, lifts, idle, None)
    return backend.class_groups.find_isomorphism(
        layered.pairs, list(map(layered.maps, lifts)), invertible_at, None, certify, None, True
    )


def completed(
    backend: Backend, pair: Pair, small: Sequence[Factor], large: Sequence[Factor], start: Table
) -> Table | None:
    """A unimodular intertwiner that is ±start on the layers of the large factors, where start is
    unimodular. To the class groups, those layers are then a single one over Q."""
    Z = backend.integers
    layered, fixed = (Layered(backend, pair.A, pair.B, factors) for factors in (small, large))
    lifts, idle = layered.split(fixed.split(pair.basis)[1])
    entries = fixed.entries(start)
    k = next(k for k, x in enumerate(entries) if x)
    size = sum(len(layer.target) * layer.size for layer in fixed.pairs)
    pairs = [*layered.pairs, LayerPair("the other factors", (0, 1), [[0]], [[0]], size)]

    def maps(S: Table) -> list[Table]:
        return [*layered.maps(S), [[fixed.entries(S)[k] // entries[k]]]]

    lifts.append(_reduced(Z, start, lifts + idle))
    return _solved(backend, pair, pairs, maps, lifts, idle, start, False, True)[1]


def _solved(
    backend: Backend,
    pair: Pair,
    layers: Sequence[LayerPair],
    maps: Callable[[Table], list[Table]],
    lifts: list[Table],
    idle: list[Table],
    start: Table | None,
    certify: bool,
    hurry: bool,
) -> Outcome:
    Z, sign = backend.integers, None
    if pair.problem.oriented:
        determinant, S = next(nonsingular(Z, lifts + idle))
        odd = [Z.determinant(X) for X, layer in zip(maps(S), layers) if layer.size % 2]
        sign = 1 if determinant * prod(odd) > 0 else -1
    invertible_at = _local_generators(backend, pair, lifts, idle, start)
    answer = backend.class_groups.find_isomorphism(
        layers, list(map(maps, lifts)), invertible_at, sign, certify, LONGEST_TRANSFORM, hurry
    )
    if answer.coordinates is None:
        return answer, None
    return answer, _reduced(Z, combination(Z, answer.coordinates, lifts), idle)


def _local_generators(
    backend: Backend, pair: Pair, lifts: list[Table], idle: list[Table], start: Table | None
) -> Callable[[int], list[int]]:
    """For a prime, the coefficients at the lifts of an intertwiner that is invertible there."""
    Z, questions = backend.integers, LocalQuestions(backend.integers, pair)

    def coefficients(p: int) -> list[int]:
        S = questions.invertible_modulo(p)
        assert not isinstance(S, int)
        if start is not None:
            S = made_invertible(Z, start, S, p)
        return coefficients_modulo(backend, lifts + idle, [S], p)[0][: len(lifts)]

    return coefficients


def _reduced(Z: Integers, S: Table, basis: list[Table]) -> Table:
    """S less a nearby member of the lattice with this reduced basis, by Babai's rounding."""
    if not basis:
        return S
    flat, entries = list(map(flattened, basis)), flattened(S)
    near, scale = Z.solve(
        Z.multiply(flat, transposed(flat)), Z.multiply(flat, transposed([entries]))
    )
    steps = [1, *(-((2 * x + scale) // (2 * scale)) for (x,) in near)]
    return folded(Z.multiply([steps], [entries, *flat])[0], len(S))
