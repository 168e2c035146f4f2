"""What every result can do, and the two results that all subjects share."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from os import PathLike
from typing import Any, Literal, NamedTuple, Protocol, TypeVar

from casbridge.algorithms.layout import Described, as_latex, as_text
from casbridge.algorithms.layout import Details as Details
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.backends.errors import Unsupported
from casbridge.backends.plain.ports import Port
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Domain, Matrix, Scalar
from casbridge.backends.values.symbols import PI_NAMES

T = TypeVar("T")
File = str | PathLike[str] | None

# A notebook shows a transform up to this order, and this many characters of LaTeX.
_SHOWN_ORDER, _SHOWN_LATEX = 6, 2000


class Result(Described):
    """An answer that prints itself. Subclasses are frozen dataclasses with ``repr=False``."""

    def __str__(self) -> str:
        return repr(self)

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {as_latex(self)}$"


class FrontDoor(Protocol):
    """What the methods of results ask of the layers above them."""

    def verifies(self, question: Question, result: object) -> bool:
        """Whether the result is the whole answer, by a proof or else by a second method."""

    def draw(self, result: Result, file: File, ax: Any) -> Any:
        """Draw the result on ``ax`` or on new axes, save it to ``file``, and return the axes."""

    def read_scalar(self, value: object, floats: Literal["decimal"] | None = None) -> Scalar: ...

    def read_system(self, operand: object, beside: Any) -> Any:
        """As a system in the variable and the time of the analysis ``beside`` it."""

    def for_control(self, system: Any, variable: str, dt: Scalar | None) -> Any:
        """A state space or a transfer matrix, as python-control's object."""

    def for_sympy(self, space: Any, allowed: Any, formula: Any) -> Any:
        """What ``Region.to_sympy`` returns."""

    def with_values(self, question: Question, values: Mapping[Any, Any]) -> Any:
        """The closed form that answers the question at these values of its symbols."""

    def upgrade(self, kind: type, state: dict[str, Any]) -> None:
        """Give the pickled state of an earlier release the question that it stands for."""


@Port
def front_door() -> FrontDoor:
    raise NotImplementedError


def without_pi(symbols: Iterable[str]) -> tuple[str, ...]:
    """π is computed with as a symbol, which is exact since it is transcendental."""
    return tuple(name for name in symbols if name not in PI_NAMES)


def generic_note(symbols: Sequence[str]) -> Details:
    """The detail that marks an answer as the generic one, if there are symbols."""
    if not (symbols := without_pi(Domain(symbols=tuple(symbols)).parameters)):
        return {}
    return {"generic": f"for generic {', '.join(symbols)}; special values may differ"}


def _advice(text: str | Later[str]) -> Details:
    text = text.compute() if isinstance(text, Later) else text
    return {"special_values": text} if text else {}


@stored("Question")
class Question(NamedTuple):
    """What was asked: the ``command``'s function, called as ``function(*inputs, **options)``.

    It holds values, text, booleans, None, and tuples and dicts of those.
    """

    command: str
    inputs: tuple[Any, ...]
    options: Mapping[str, Any] = {}


def with_widths(inputs: Iterable[Any]) -> tuple[Any, ...]:
    """For a question or its record: a matrix without rows as text, since a list loses its width."""
    return tuple(
        f"zeros(0, {M.shape[1]})" if isinstance(M, Matrix) and not M.shape[0] and M.shape[1] else M
        for M in inputs
    )


class Verifiable(Result):
    """A result that remembers its question, and so can be checked like a certificate. The public
    function gives it the question."""

    _question: Question | None = None

    def verify(self) -> bool:
        """Check the whole answer against its input: by a proof in plain Python where there is one,
        else by a second method. ``casbridge.verify`` of a certificate says which."""
        if self._question is None:
            raise Unsupported("this result does not hold its input; compute it again to verify it")
        return front_door().verifies(self._question, self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state.get("_question") is None:
            front_door().upgrade(type(self), state)
        vars(self).update(state)


def answering(question: Question, result: T) -> T:
    """The result, which from now on remembers the question if it is of a kind that does."""
    if Verifiable in type(result).__mro__:  # isinstance takes a tenth of a small call
        vars(result)["_question"] = question
    return result


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Checked(Verifiable):
    """The same for a dataclass, whose copies by ``replace`` keep the question."""

    _question: Question | None = field(default=None, compare=False)
    _clue: object = field(default=None, compare=False)


def clue_of(result: Checked) -> object:
    """Where a check should look if there is no witness. A wrong clue makes nothing false pass."""
    return result._clue


@stored("Verdict")
@dataclass(frozen=True, repr=False, kw_only=True)
class Verdict(Checked):
    """Whether two matrices are equivalent: ``bool(verdict)``, with a witness or a reason.

    ``transform`` is computed when first read, and is None where there is no exact one.
    ``assumes`` lists unproven hypotheses that the answer rests on. ``generic_in`` names the
    symbols of the input: the answer may change at special values of them.

    >>> import casbridge
    >>> A, B = casbridge.matrix("[1 1; 0 2]"), casbridge.matrix("[2 0; 0 1]")
    >>> verdict = casbridge.similar(A, B)
    >>> bool(verdict), A @ verdict.transform == verdict.transform @ B, verdict.verify()
    (True, True, True)
    """

    equivalent: bool
    reason: str
    transform: Lazy[Matrix | None] = Lazy()
    assumes: tuple[str, ...] = ()
    generic_in: tuple[str, ...] = ()
    _relation: str  # "similar over Q", "congruent", …
    _advice: str | Later[str] = field(default="", compare=False)

    def __bool__(self) -> bool:
        return self.equivalent

    def _headline(self) -> str:
        return self._relation if self.equivalent else f"not {self._relation}"

    def _details(self) -> Details:
        answer = {"equivalent": self.equivalent, "relation": self._relation}
        return {**answer, "assumes": self.assumes, **self._shown_details()}

    def _shown_details(self) -> Details:
        assumes = {"assumes": self.assumes} if self.assumes else {}
        generic = {**generic_note(self.generic_in), **_advice(self._advice)}
        return {"reason": self.reason, **assumes, **generic}

    def _witnesses(self) -> Details:
        return {"transform": self.transform}

    def _invariant(self) -> object:
        return self.equivalent


@stored("Reduction")
@dataclass(frozen=True, repr=False, kw_only=True)
class Reduction(Checked):
    """A canonical ``form`` of A, and an invertible ``transform`` with A·transform = transform·form.

    ``transform`` is computed when first read. ``generic_in`` names the symbols of the input: the
    form may change at special values of them.

    >>> import casbridge
    >>> A = casbridge.matrix("[3 1; -1 1]")
    >>> J = casbridge.jordan_form(A)
    >>> J.transform @ J.form @ J.inverse == A
    True
    """

    form: Matrix
    transform: Lazy[Matrix] = Lazy()
    generic_in: tuple[str, ...] = ()
    _name: str  # "Jordan form", …
    _advice: str = field(default="", compare=False)
    _inverting: Later[Matrix] | None = field(default=None, compare=False)  # given the transform

    @cached_property
    def inverse(self) -> Matrix:
        """The inverse of ``transform``, computed when first read."""
        if self._inverting is None:
            return self.transform.inv()
        return self._inverting.compute(self.transform)

    def _repr_latex_(self) -> str:
        if self.form.shape[0] <= _SHOWN_ORDER:
            whole = as_latex(self, witnesses=True)
            if len(whole) < _SHOWN_LATEX:
                return f"$\\displaystyle {whole}$"
        return super()._repr_latex_()

    def _headline(self) -> str:
        return self._name

    def _details(self) -> Details:
        return {"form": self.form, **generic_note(self.generic_in), **_advice(self._advice)}

    def _witnesses(self) -> Details:
        return {"transform": self.transform}

    def _invariant(self) -> object:
        return self.form
