"""What the verdicts over Z and Z/m have in common."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import lcm
from typing import NamedTuple, TypeVar, cast

from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.results import Question, Verdict
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.form_witnesses import FormWitness
from casbridge.backends.plain.integer_matrices import Vectors
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.choice import FASTEST_FIRST, engines_with, run
from casbridge.backends.values import Matrix
from casbridge.backends.values.matrix import is_integer, rows_of
from casbridge.backends.values.scalar import rational

T = TypeVar("T")

PLAIN = Integers()
RELATIONS = {False: "similar over Z", True: "properly similar over Z"}
# A witness that is held as a product is multiplied out up to about this many digits.
LONGEST_TRANSFORM = 100_000


@stored("Deferred")
class Deferred(Later[T]):
    """``function(*args)``, not yet run; it needs no backend."""

    def __init__(self, function: Callable[..., T], *args: object) -> None:
        self._job, self._args = function, args

    def compute(self, *more: object) -> T:
        return self._job(*self._args, *more)


@stored("IntegerClue")
class Clue(NamedTuple):
    """Where the class groups looked: at the layers of these factors, modulo this number."""

    factors: tuple[tuple[int, ...], ...]
    modulus: int


@stored("IntegerVerdict")
@dataclass(frozen=True, repr=False, kw_only=True)
class IntegerVerdict(Verdict):
    """A verdict whose ``reason`` is also worked out only when it is read."""

    reason: Lazy[str] = Lazy()


def question_for(first: Vectors, second: Vectors, proper: bool) -> Question:
    options = {"over": "ZZ", "proper": bool(proper)}
    return Question("similar", (Matrix(first), Matrix(second)), options)


def verdict(
    relation: str,
    equivalent: bool,
    reason: str | Later[str],
    transform: Matrix | Later[Matrix | None] | None = None,
    assumes: tuple[str, ...] = (),
    clue: Clue | FormWitness | None = None,
) -> Verdict:
    # The constructor of a frozen dataclass takes as long as deciding a small pair does.
    result = object.__new__(IntegerVerdict)
    result.__dict__.update(
        equivalent=equivalent,
        reason=reason,
        transform=transform,
        assumes=assumes,
        generic_in=(),
        _relation=relation,
        _clue=clue,
    )
    return result


def integer_rows(matrix: Matrix) -> Vectors:
    assert is_integer(matrix)
    return cast(Vectors, rows_of(matrix))


def cleared_of_denominators(*matrices: Matrix) -> tuple[int, list[Matrix]]:
    """The least common denominator of rational matrices, and their products with it."""
    scale = lcm(
        *(rational(x).denominator for X in matrices if not is_integer(X) for row in X for x in row)
    )
    return scale, [X if scale == 1 else X * scale for X in matrices]


def conjugates(
    first: Vectors, second: Vectors, transform: Matrix, proper: bool, Z: Integers = PLAIN
) -> bool:
    """Whether first·T = T·second, and det T = 1, or -1 unless ``proper``."""
    if not is_integer(transform) or transform.shape != (len(first), len(first)):
        return False
    rows = integer_rows(transform)
    allowed = (1,) if proper else (1, -1)
    return Z.multiply(first, rows) == Z.multiply(rows, second) and Z.determinant(rows) in allowed


def can_use_class_groups(backend: str) -> bool:
    engines = engines_with("class groups")
    return bool(engines) if backend == "auto" else backend in engines


def with_class_groups(backend: str, job: Callable[..., T], *args: object) -> T:
    """Run a job that needs them. An engine without them says so itself, and names the remedy."""
    return run(backend, job, *args, order=engines_with("class groups") or FASTEST_FIRST)
