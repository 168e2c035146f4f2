"""Somebody else's answer: reading it as its source gives it, exact or rounded, and judging it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import cached_property
from itertools import chain, product
from math import inf
from typing import Any

from casbridge._declaring.declaration import Declaration
from casbridge._declaring.rings import characteristic, read_ring
from casbridge._input.assumptions import scalars_in
from casbridge._input.declarations import declaring
from casbridge._input.foreign import library_of
from casbridge._input.formats import latex
from casbridge._input.grammar import Node, parse, quoted
from casbridge._input.reader import Reader, naming
from casbridge._output.json_output import encode
from casbridge._verifying.checking import examined
from casbridge._verifying.claim_data import (
    as_text,
    float_bits,
    has_decimals,
    in_parts,
    is_formula,
    items_in,
    rows_in,
    truth_of,
)
from casbridge._verifying.point import BITS, Inconclusive
from casbridge._verifying.verification import Judgement, Verification
from casbridge.algorithms.results import Verdict, generic_note
from casbridge.algorithms.similarity.checks import rank
from casbridge.backends.errors import InputError, Undecided, Unsupported
from casbridge.backends.values import (
    AlgebraicNumber,
    Matrix,
    Polynomial,
    Scalar,
    algebraic,
    linear,
    simplest,
)
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.display import shown
from casbridge.backends.values.matrix import mapped, rows_of, size_text
from casbridge.backends.values.scalar import residue

Problems = Iterator[str]
_MOST_PROBLEMS, _POINTS = 12, 6


class Claim:
    """What a judge gets: the ``data`` that is claimed of the ``question``, and the checked
    ``answer``. The judge yields the problems, and may add ``notes``."""

    def __init__(
        self, declaration: Declaration, call: tuple[Any, Any], data: object, digits: int | None
    ) -> None:
        self._declaration, self._call, self.digits = declaration, call, digits
        self.question = declaration.question(*call)
        self.inputs, self.options = self.question.inputs, self.question.options
        self.data: Any = data
        self.assumed = Assumptions(scalars_in([self.inputs, self.options]))
        ring = read_ring(over := self.options.get("over"), None)
        self.modulus = ring or (ring is None and characteristic(over)) or 0
        self.is_integral = ring is not None or bool(self.modulus)  # then 2.0 is just 2
        self.notes: list[str] = []
        self.right_digits: list[float] = []
        self.is_sampled = False  # whether intervals stood in for an exact comparison
        self.verification = Verification("proof")
        self.is_exact = True  # whether exact entries are read so
        self._stack, self._seed = ExitStack(), 0

    def problems(self, judge: Callable[[Claim], Iterable[str]], seed: int = 0) -> list[str]:
        vars(self).pop("intervals", None)
        self._seed = seed
        try:
            with self._stack, declaring(self.assumed), naming("the claim"):
                return list(dict.fromkeys(judge(self)))
        except Inconclusive as error:
            raise Undecided(f"the claim has no exact value here, and {error}") from None

    @cached_property
    def answer(self) -> Any:
        with declaring(Assumptions(), alone=True):
            _, result = self._declaration.answer(*self._call)
            self.verification = examined(self._declaration, self.question, result)
        if not self.verification:
            raise ArithmeticError(f"casbridge's own answer fails: {self.verification.problems[0]}")
        return result

    @cached_property
    def is_decided(self) -> bool:
        """Whether there is an ``answer``. A transform can be judged without one."""
        with suppress(Undecided, Unsupported):
            return self.answer is not None
        return False

    @cached_property
    def intervals(self) -> Any:
        """They give each symbol one value."""
        from casbridge._verifying.claimed_intervals import Intervals
        from casbridge.backends.flint.roots import working_precision

        self._stack.enter_context(working_precision(BITS))
        return Intervals(self.assumed, self._seed)

    def matrix(self, data: object, variable: str = "", exact: bool = True) -> Stated:
        """With a ``variable``, the one entry is a polynomial, and gives rounded coefficients."""
        rows = rows_in(data)
        entries = [as_text(x) for row in rows for x in row]
        bits = max(map(float_bits, entries), default=0)
        is_rounded = bits or any(map(has_decimals, entries))
        if exact and self.is_exact and (self.is_integral or not is_rounded):
            try:
                return Stated(self, self.exactly(rows))
            except (InputError, Unsupported):  # such as the radicals of a quartic
                if not self.is_integral and all(map(is_formula, entries)):
                    with suppress(Inconclusive):
                        stated, self.is_sampled = self.matrix(rows, variable, exact=False), True
                        return stated
                raise
        trees = [self.tree(x) for x in entries]
        values, shown_digits = self.intervals.table(trees, bits, self.digits, variable)
        self.right_digits += [shown_digits] if shown_digits else []
        shape = (1, len(values)) if variable else (len(rows), len(rows[0]))
        return Stated(self, self.intervals.shaped(*shape, values))

    def exactly(self, rows: Sequence[Sequence[object]]) -> Matrix:
        reader = Reader("decimal", prime_fields=True)
        matrix = reader.matrix(rows) if rows and rows[0] else Matrix([()] * len(rows))
        if reader.characteristic not in (None, self.modulus):
            raise InputError(f"it lies in GF({reader.characteristic}), and the question does not")
        return self.reduced(matrix)

    def reduced(self, matrix: Matrix) -> Matrix:
        def value(x: Scalar) -> Scalar:
            if isinstance(x, Polynomial):
                terms = {k: value(c) for k, c in x.terms.items()}
                return Polynomial(x.variables, {k: c for k, c in terms.items() if c})
            return residue(x, self.modulus)

        try:
            return mapped(matrix, value) if self.modulus else matrix
        except (ArithmeticError, AssertionError, TypeError, ValueError):
            raise InputError(f"an entry has no value modulo {shown(self.modulus)}") from None

    def tree(self, x: Any) -> Node:
        x = as_text(x)
        if isinstance(x, str):
            return parse(latex.formula(x) if latex.is_formula(x) else x)
        if library_of(x) == "sympy":
            return Reader("decimal").foreign.tree(x)
        return parse(str(encode(Reader("decimal").scalar(x))))

    def best(self, judge: Callable[..., Problems], readings: Iterable[Sequence[Any]]) -> list[str]:
        """Where sources differ in a convention: no problems if one reading has none, and else
        those of the first."""
        outcomes, start = [], (self.notes, self.right_digits)
        for reading in readings:
            self.notes, self.right_digits = list(start[0]), list(start[1])
            outcomes.append((list(judge(*reading)), self.notes, self.right_digits))
            if not outcomes[-1][0]:
                break
        problems, self.notes, self.right_digits = outcomes[0 if outcomes[-1][0] else -1]
        return problems


class Stated:
    """A claimed matrix, which is ``exact`` or else has only ``intervals``."""

    def __init__(self, claim: Claim, entries: Any) -> None:
        self.claim, self._entries = claim, entries
        self.exact = entries if isinstance(entries, Matrix) else None
        is_exact = self.exact is not None
        self.shape: tuple[int, int] = (
            entries.shape if is_exact else (entries.nrows(), entries.ncols())
        )
        self.whole = self  # the matrix that it is a part of, whose largest entry counts the digits
        self.size = "{}×{}".format(*self.shape)

    @cached_property
    def intervals(self) -> Any:
        return self._entries if self.exact is None else self.claim.intervals.of(self.exact)

    @property
    def T(self) -> Stated:
        return self.at([[(i, j) for i in range(self.shape[0])] for j in range(self.shape[1])])

    @property
    def H(self) -> Stated:
        M = self.exact
        return Stated(self.claim, self.intervals.conjugate().transpose() if M is None else M.H)

    def at(self, places: Sequence[Sequence[tuple[int, int]]]) -> Stated:
        """The matrix of the entries in these places."""
        rows = [[self._entries[place] for place in row] for row in places]
        shape = len(rows), len(rows[0]) if rows else self.shape[0]
        if self.exact is None:
            part = Stated(self.claim, self.claim.intervals.shaped(*shape, [*chain(*rows)]))
        else:
            part = Stated(self.claim, Matrix(rows, shape[1]))
        part.whole = self.whole
        return part

    def part(self, rows: Iterable[int], columns: Sequence[int]) -> Stated:
        return self.at([[(i, j) for j in columns] for i in rows])

    def diagonal(self) -> Stated:
        return self.at([[(k, k) for k in range(min(self.shape))]])

    def places(self) -> Iterator[tuple[int, int]]:
        return product(range(self.shape[0]), range(self.shape[1]))

    def __matmul__(self, other: Stated | Matrix) -> Stated:
        a, b = self._with(other)
        return Stated(self.claim, self.claim.reduced(a @ b) if isinstance(a, Matrix) else a * b)

    def __rmatmul__(self, other: Matrix) -> Stated:
        return Stated(self.claim, other) @ self

    def has(self, i: int, j: int, x: Scalar) -> bool:
        """Whether the entry is x, as far as its digits go."""
        if self.exact is not None:
            return bool(self.exact[i, j] == x)
        return self._may_vanish(self.intervals[i, j] - self.claim.intervals.of(x))

    def support(self) -> list[tuple[int, int]]:
        """The places of the entries that are not zero."""
        return [(i, j) for i, j in self.places() if not self.has(i, j, 0) or self.text(i, j) == "1"]

    def differences(self, other: Stated | Matrix) -> list[tuple[int, int]]:
        a, b = self._with(other)
        if isinstance(a, Matrix):
            return [place for place in self.places() if a[place] != b[place]]
        return [place for place in self.places() if not self._may_vanish(a[place] - b[place])]

    def distance(self, true: Stated) -> float:
        """For choosing the nearest, and never for a verdict."""
        gaps = () if self.exact is not None else (self.intervals - self._with(true)[1]).entries()
        return max((float(abs(x.mid())) for x in gaps), default=0)

    def count_digits(self, true: Stated | Matrix) -> None:
        if self.exact is None:
            self._count((self.intervals - self._with(true)[1]).entries())

    def compared(self, true: Matrix) -> Problems:
        if self.shape != true.shape:
            yield f"the claim is {self.size}, and the answer {size_text(true)}"
            return
        self.count_digits(true)
        for i, j in self.differences(true):
            yield f"entry ({i + 1}, {j + 1}) is {self.text(i, j)}, and should be {said(true[i, j])}"

    def columns_off(self, space: Matrix, origin: Matrix | None = None) -> list[int]:
        """Those that are not within their rounding of origin + the span of the space's columns."""
        of = self.claim.intervals.of
        vectors = self.intervals if origin is None else self.intervals - of(origin)
        rest = self.claim.intervals.off(of(space), vectors)
        self._count(rest.entries())
        return sorted({j for i, j in self.places() if not self._may_vanish(rest[i, j])})

    def rank(self) -> int:
        """With rounded entries, that which all matrices within their rounding have at least."""
        if self.exact is None:
            return int(self.claim.intervals.proven_rank(self.intervals))
        columns = rows_of(self.exact.T)
        if not self.claim.modulus and linear.are_independent(columns):
            return len(columns)
        return rank(columns, self.claim.modulus)

    def text(self, i: int, j: int) -> str:
        if self.exact is not None:
            return shown(self.exact[i, j])
        return _digits(self.intervals[i, j])

    def _with(self, other: Stated | Matrix) -> tuple[Any, Any]:
        other = other if isinstance(other, Stated) else Stated(self.claim, other)
        if self.exact is None or other.exact is None:
            return self.intervals, other.intervals
        return self.exact, other.exact

    def _may_vanish(self, x: Any) -> bool:
        is_rounded = bool(self.claim.right_digits)
        if x.contains(0) and not (
            x.is_finite() if is_rounded else self.claim.intervals.is_narrow(x)
        ):
            raise Undecided("the claim has no exact value here, and its intervals are too wide")
        return bool(x.contains(0))

    def _count(self, errors: Sequence[Any]) -> None:
        if errors and self.claim.right_digits and self.whole.exact is None:
            found = self.claim.intervals.right_digits(self.whole.intervals, errors)
            self.claim.right_digits.append(found)


def judged(
    declaration: Declaration, call: tuple[Any, Any], data: object, digits: int | None
) -> Judgement:
    claim = Claim(declaration, call, in_parts(data), digits)
    check = declaration.check_for(claim.question)
    judge = check.claim or _plain
    if check.claim is None and "value" in check.witnesses:
        raise _no_judge(claim)
    claim.is_decided  # noqa: B018  first, so that a fault of the question is not laid to the claim
    try:
        problems = claim.problems(judge)
    except Undecided:
        if not claim.is_decided or claim.is_integral:
            raise
        claim.is_exact, claim.is_sampled = False, True
        problems = claim.problems(judge)
    # Intervals have seen only positive values of the symbols so far.
    is_numerical = (claim.is_sampled or claim.right_digits) and "intervals" in vars(claim)
    for seed in (
        range(1, _POINTS) if is_numerical and not problems and claim.intervals.point else ()
    ):
        if others := claim.problems(judge, seed):
            raise Undecided(
                f"the claim holds for some values of the symbols; elsewhere {others[0]}"
            )
    if problems and is_numerical and (point := claim.intervals.point):
        values = ", ".join(f"{name} = {_digits(x)}" for name, x in point.items())
        claim.notes.append(f"the numbers are values at {values}")
    if len(problems) > _MOST_PROBLEMS:
        problems[_MOST_PROBLEMS:] = [f"and {len(problems) - _MOST_PROBLEMS} more"]
    answer = claim.answer if claim.is_decided else None
    remarks = generic_note(getattr(answer, "generic_in", ())) or declaration.note(claim.question)
    claim.notes += [str(remarks["generic"])] if "generic" in remarks else []
    if is_sampled := claim.is_sampled and not problems:
        claim.notes.append("no exact comparison was possible; intervals agree to 75 digits")
    least = min(claim.right_digits, default=inf)
    return Judgement(
        "intervals" if is_sampled else claim.verification.method,
        tuple(problems),
        claim.verification.assumes,
        None if least == inf else int(least),
        tuple(dict.fromkeys(claim.notes)),
        answer,
    )


def _plain(claim: Claim) -> Problems:
    """For an answer that is one verdict, word, number, list of numbers or matrix."""
    true = claim.answer
    numbers = true if isinstance(true, tuple) else [true]
    if isinstance(true, Matrix):
        yield from claim.matrix(claim.data).compared(true)
    elif isinstance(true, bool | Verdict):
        if (stated := truth_of(claim.data)) is None:
            raise InputError("it must be True or False")
        if stated != bool(true):
            yield f"the answer is {'yes' if true else 'no'}"
    elif isinstance(true, str):
        if str(claim.data).strip() != true:
            yield f"the answer is {true}, not {quoted(str(claim.data))}"
    elif all(type(x) is int for x in numbers):
        claim.is_integral, claim.modulus = True, 0
        if (given := claim.exactly([items_in(claim.data)])) != Matrix([numbers]):
            words = (", ".join(map(shown, row)) for row in (numbers, *given))
            yield "the answer is {}, not {}".format(*words)
    else:
        raise _no_judge(claim)


def _digits(interval: Any) -> str:
    z = complex(interval.mid())
    return f"{z.real:.15g}" + f"{z.imag:+.15g}i" * bool(z.imag)


def _no_judge(claim: Claim) -> Unsupported:
    return Unsupported(
        f"check cannot judge a claim about {claim.question.command}; cross_check tests "
        "casbridge's own answer, to compare with"
    )


def said(x: Scalar) -> str:
    """With some digits, if it is an irrational number."""
    text = shown(x := simplest(x))
    is_long = isinstance(x, AlgebraicNumber) and len(text) > 7 and "≈" not in text
    return f"{text} ≈ {algebraic(x).approx(6)}" if is_long else text


def paired(stated: Sequence[Stated], true: Sequence[Sequence[Matrix]]) -> dict[int, int]:
    """A largest matching, from positions of stated things to those of true ones, each of which has
    several spellings. The digits are counted, for what is left over against the nearest."""

    known = [[Stated(stated[0].claim, M) for M in spellings] for spellings in true if stated]

    def nearest(i: int, choices: Iterable[int]) -> list[tuple[float, int, Stated]]:
        S = stated[i]
        found = ((S.distance(M), k, M) for k in choices for M in known[k] if M.shape == S.shape)
        return sorted(found, key=lambda each: each[:2])

    edges = [
        [k for _, k, M in nearest(i, range(len(true))) if not S.differences(M)]
        for i, S in enumerate(stated)
    ]
    owner: dict[int, int] = {}

    def settles(i: int, seen: set[int]) -> bool:
        for k in sorted(edges[i], key=owner.__contains__):
            if k not in seen and (seen.add(k) or k not in owner or settles(owner[k], seen)):  # type: ignore[func-returns-value]
                owner[k] = i
                return True
        return False

    for i in range(len(stated)):
        settles(i, set())
    partner, free = {i: k for k, i in owner.items()}, set(range(len(true))) - owner.keys()
    for i, S in enumerate(stated):
        for _, k, M in nearest(i, [partner[i]] if i in partner else free)[:1]:
            S.count_digits(M)
            free.discard(k)
    return partner
