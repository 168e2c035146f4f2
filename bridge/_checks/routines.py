"""Holding an answer against an engine's own routine for the whole question."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from casbridge._declaring.check import (
    Consultation,
    is_gaussian,
)
from casbridge.algorithms.results import Question
from casbridge.backends.values import Matrix
from casbridge.backends.values.matrix import is_rational, mapped, rows_of


def by_factors(fits: Callable[..., bool]) -> Callable[[Question], Consultation | None]:
    """``fits(result, *the invariant factors of each matrix)``, for rational matrices."""

    def consultation(question: Question) -> Consultation | None:
        _, inputs, options = question
        matrices = inputs[0] if isinstance(inputs[0], tuple) else inputs
        is_plain = options.get("metric") is None and options.get("relation") in (None, "similar")
        if is_plain and over_own_field(options) and all(map(is_rational, matrices)):
            return Consultation("invariant factors", [(rows_of(A),) for A in matrices], fits)
        return None

    return consultation


def by_inertia(fits: Callable[..., bool]) -> Callable[[Question], Consultation | None]:
    """``fits(result, *the inertia of each matrix)``, for Hermitian matrices over Q(i)."""

    def consultation(question: Question) -> Consultation | None:
        _, inputs, options = question
        is_star = options.get("kind", "star") == "star" and options.get("over") is None
        if not (is_star and is_gaussian(*inputs) and all(A == A.H for A in inputs)):
            return None

        def with_signatures(result: object, *signatures: tuple[int, int]) -> bool:
            halved = ((p // 2, q // 2) for p, q in signatures)
            return fits(result, *((p, q, A.shape[0] - p - q) for A, (p, q) in zip(inputs, halved)))

        return Consultation("signature", [(_realified(A),) for A in inputs], with_signatures)

    return consultation


def over_own_field(options: Mapping[str, Any]) -> bool:
    """Whether the options leave the field as that of the entries, and ask for no real form."""
    over = options.get("over")
    return (over is None or str(over).strip() in ("QQ", "Q")) and not options.get("real")


def compares(verdict: object, first: object, second: object) -> bool:
    """For a complete invariant."""
    return bool(verdict) == (first == second)


def _realified(H: Matrix) -> list[list[Any]]:
    """[R -S; S R] for H = R + iS, which has each eigenvalue of H twice."""
    R, S = mapped(H, lambda x: x.real), mapped(H, lambda x: x.imag)  # type: ignore[union-attr]
    return [[*left, *right] for left, right in (*zip(R, -S), *zip(S, R))]


def is_past_binary_forms(matrices: Iterable[Any], options: Mapping[str, Any]) -> bool:
    """Whether it is a question over Z of order 3 or more."""
    return options.get("over") in ("ZZ", "Z") and any(len(list(A)) > 2 for A in matrices)
