"""Whether one invertible T has Aₖ·T = T·Bₖ for every k.

A random solution is tried first, but its failing proves nothing. In characteristic 0, let the two
modules hold each indecomposable one mᵢ and nᵢ times. The pairing tr(S·T) of the maps in the two
directions has the rank Σ mᵢnᵢ, so they are isomorphic just when that is also Σ mᵢ² and Σ nᵢ². Over
GF(p), common summands are split off.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from random import Random
from typing import NamedTuple

from casbridge.algorithms.integer.local import Maps, invertible_modulo
from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.algorithms.results import Verdict
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.algorithms.similarity.segre import field_name
from casbridge.algorithms.tuples.spinning import homomorphisms
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.plain.integer_matrices import folded
from casbridge.backends.running.progress import stage
from casbridge.backends.values import Matrix, Scalar
from casbridge.backends.values.display import shown

# How many words are tried before the equations are solved, and after they have given a "no".
_FIRST_WORDS, _MOST_WORDS = 6, 254
_LUCKY_DRAWS = 4
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")

Word = tuple[int, ...]


class Refutation(NamedTuple):
    """``word`` lists the factors of a product whose traces differ, if one was found."""

    reason: str
    word: Word | None = None


def simultaneously_similar(
    backend: Backend, first: Sequence[Matrix], second: Sequence[Matrix], prime: int
) -> Verdict:
    both = over_own_field(backend, *first, *second, prime=prime)
    domain, k = both[0].field.domain, len(first)
    found = isomorphism(backend, both[:k], both[k:], lambda j: str(j + 1).translate(_SUBSCRIPTS))
    is_yes = isinstance(found, Mat)
    return Verdict(
        equivalent=is_yes,
        reason="Aₖ·T = T·Bₖ for every k, with one invertible T."
        if isinstance(found, Mat)
        else found.reason,
        transform=found.value() if isinstance(found, Mat) else None,
        generic_in=domain.parameters,
        _relation=f"simultaneously similar over {field_name(prime) if prime else domain}",
        _clue=None if isinstance(found, Mat) else found.word,
    )


def isomorphism(
    backend: Backend, first: Sequence[Mat], second: Sequence[Mat], mark: Callable[[int], str]
) -> Mat | Refutation:
    """T, or why there is none; a reason writes ``mark(k)`` after the letters A and B."""
    n, field = first[0].shape[0], first[0].field
    if n != second[0].shape[0]:
        return Refutation(f"The orders differ: {n} and {second[0].shape[0]}.")
    if list(first) == list(second):
        return field.identity(n)

    def by_traces(most: int) -> Refutation | None:
        for (word, a), (_, b) in islice(zip(traces(first), traces(second)), most):
            if a != b:
                A, B = ("·".join(letter + mark(k) for k in word) for letter in "AB")
                return Refutation(
                    f"The traces of {A} and {B} differ: {shown(a)} and {shown(b)}.", word
                )
        return None

    if refuted := by_traces(_FIRST_WORDS):
        return refuted
    with stage("the matrices that intertwine the two tuples"):
        maps = homomorphisms(first, second)
        if (T := _invertible_member(backend, maps, first, second)) is not None:
            return T
    reason = f"The solutions T form a space of dimension {maps.shape[0]}, and none is invertible."
    most = _MOST_WORDS // (4 if field.domain.symbols else 1)
    return by_traces(most) or Refutation(reason if maps.shape[0] else "The only solution is T = 0.")


def traces(matrices: Sequence[Mat]) -> Iterator[tuple[Word, Scalar]]:
    """Those of the products, the shortest first."""
    longest = matrices[0].shape[0] * min(len(matrices), 2)
    waiting = deque([((), matrices[0].field.identity(matrices[0].shape[0]))])  # type: deque[tuple[Word, Mat]]
    while len(waiting[0][0]) < longest:
        word, before = waiting.popleft()
        for k, factor in enumerate(matrices):
            waiting.append(((*word, k), product := before @ factor))
            yield (*word, k), product.trace()


def trace_key(backend: Backend, matrices: Sequence[Matrix], prime: int) -> tuple[Scalar, ...]:
    """For ``classify``: an invariant, which is not complete."""
    found = traces(over_own_field(backend, *matrices, prime=prime))
    return tuple(trace for _, trace in islice(found, _FIRST_WORDS))


def _invertible_member(
    backend: Backend, maps: Mat, first: Sequence[Mat], second: Sequence[Mat]
) -> Mat | None:
    field, n, size, random = maps.field, first[0].shape[0], maps.shape[0], Random(0)
    for draw in count():
        weights = [random.randint(-(2**draw), 2**draw) if draw else 1 for _ in range(size)]
        T = (field.matrix([weights]) @ maps).reshaped(n, n)
        if T.rank() == n:
            return T.primitive()
        if size < 2:
            return None
        if draw != _LUCKY_DRAWS:
            continue
        back = homomorphisms(second, first)
        if p := field.domain.characteristic:

            def listed(forward: bool, *_: object, back: Mat = back) -> Maps:
                return [folded(row, n) for row in integer_rows((maps if forward else back).value())]

            found = invertible_modulo(backend.integers, n, listed, p)
            return None if isinstance(found, int) else field.matrix(found)
        own = (homomorphisms(X, X) for X in (first, second))
        rank = _pairing_rank(maps, back, n)
        if any(_pairing_rank(ends, ends, n) != rank for ends in own):
            return None
    raise AssertionError("there is no end to the draws")


def _pairing_rank(forward: Mat, backward: Mat, n: int) -> int:
    transposing = [n * j + i for i in range(n) for j in range(n)]
    return (forward @ backward.select(None, transposing).T).rank()
