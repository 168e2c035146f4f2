"""How a function's answers are checked."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

from casbridge.algorithms.results import Details, Question, generic_note
from casbridge.backends.running.choice import run
from casbridge.backends.values import GAUSSIAN, AlgebraicNumber, Matrix, domain_of
from casbridge.backends.values.algebraic import field_of
from casbridge.backends.values.matrix import is_rational

T = TypeVar("T")
SecondMethod = Callable[[Question, Any], Iterable[str] | bool]

ANSWERING_ENGINE = ContextVar("casbridge_answering_engine", default="auto")


class Consultation(NamedTuple):
    """An engine's routine for the ``topic`` gets each tuple of arguments in ``calls``. Then
    ``fits(result, *its answers)`` must hold."""

    topic: str
    calls: Sequence[tuple[object, ...]]
    fits: Callable[..., bool]


@dataclass(frozen=True)
class Check:
    """One way to check, which applies ``when(options)`` says so.

    ``evidence(question, result)`` gives what the checker's proof needs besides the answer, or None
    if no proof covers this question. ``second_method(question, result)`` serves for all that is
    not proven: it yields what is wrong, or returns whether all is right. ``routine(question)``
    says which of the engines' own routines a cross-check consults, and ``at_a_point(sample)``
    yields what must be zero in its second opinion by intervals.

    ``witnesses`` are the keys of the answer that are not unique ("value" for a plain one). A
    record's own are put in the result for the second method; its other keys must equal the
    function's, but those that were ``added`` since a release may be left out. Witnesses must lie
    in the field of the question, unless it ``is_over_complex`` numbers. Those that are no
    scalars or matrices are read by ``restated(result, the record's)``, which returns the result
    with them, or raises ``ValueError``. ``left_open(record)`` has the keys that state nothing.

    ``claim(claim)`` yields what is wrong with somebody else's answer, a ``Claim``. Without it, an
    answer that is one verdict, word, number or matrix is compared as it is.

    ``attempts(result)`` yields fields with further tests of them, which may raise ``Undecided``.
    Only a cross-check runs these, as it can then name the field as unchecked.

    A second method ``is_direct`` if it checks the witness on no engine and skips zeros. It is then
    as good as the proof and quicker: it serves for ``verify()``, and for all large sparse input.
    ``needs_one_engine(question)`` says that it may take number theory which no second engine has,
    and ``in_plain_python(question)`` names the engines that add nothing of their own to it.
    """

    second_method: SecondMethod | None
    evidence: Callable[[Question, Any], Details | None] = lambda question, result: None
    routine: Callable[[Question], Consultation | None] = lambda question: None
    at_a_point: Callable[[Any], Iterable[object]] | None = None
    witnesses: Collection[str] = ("transform",)
    when: Callable[[Mapping[str, Any]], bool] = lambda options: True
    added: Collection[str] = ()
    left_open: Callable[[Mapping[str, Any]], Collection[str]] = lambda record: ()
    restated: Callable[[Any, Mapping[str, Any]], object] | None = None
    is_direct: bool = False
    needs_one_engine: Callable[[Question], bool] = lambda question: False
    in_plain_python: Callable[[Question], Collection[str]] = lambda question: ()
    invariant: Callable[[Any], object] | None = None  # of a plain value on which engines may differ
    is_over_complex: bool = False
    claim: Callable[[Any], Iterable[str]] | None = None
    attempts: Callable[[Any], Iterable[tuple[str, Callable[[], bool]]]] = lambda result: ()


def engine() -> str:
    """The backend that gave the answer, for evidence that takes more computing."""
    return ANSWERING_ENGINE.get()


def of_inputs(method: Callable[..., T]) -> Callable[[Question, Any], T]:
    """The second method ``method(*inputs, result)``."""
    return lambda question, result: method(*question.inputs, result)


def on_an_engine(job: Callable[..., T]) -> Callable[[Question, Any], T]:
    """The second method ``job(backend, *inputs, result)``."""
    return lambda question, result: run("auto", job, *question.inputs, result)


def judge(name: str) -> Callable[[Any], Iterable[str]]:
    """That of ``_checks/claims``, such as "forms.smith". Only a call of ``check`` imports it."""
    module, _, function = f"casbridge._checks.claims.{name}".rpartition(".")
    return lambda claim: getattr(import_module(module), function)(claim)


def no_evidence(question: Question, result: object) -> Details | None:
    """For a proof that needs only the answer, and entries in Q(i)."""
    return {} if is_gaussian(*(x for x in question.inputs if isinstance(x, Matrix))) else None


def generic_inputs(question: Question) -> Details:
    """The note for a plain result, which cannot itself say that it is the generic one."""
    return generic_note(domain_of(*question.inputs).parameters)


def is_gaussian(*matrices: Matrix) -> bool:
    """Whether all entries lie in Q(i), as the checker's proofs need."""
    return all(
        isinstance(x, int | Fraction)
        or (isinstance(x, AlgebraicNumber) and field_of(x) == GAUSSIAN)
        for matrix in matrices
        if not is_rational(matrix)
        for row in matrix
        for x in row
    )
