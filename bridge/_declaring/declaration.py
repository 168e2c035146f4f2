"""The one description of a public function, from which its command, JSON, batch job, certificate,
``verify()`` and cross-check derive."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import cached_property, partial, wraps
from inspect import Parameter, signature
from typing import Any, TypeVar, cast

from casbridge._declaring.check import Check
from casbridge._input.assumptions import assuming, scalars_in
from casbridge._input.declarations import declaring
from casbridge.algorithms.results import Details, Question, Verdict, answering
from casbridge.backends.errors import InputError, Unsupported, collected_warnings
from casbridge.backends.running.choice import confined_to
from casbridge.backends.values.assumptions import Assumptions

F = TypeVar("F", bound=Callable[..., Any])


@dataclass(frozen=True)
class Argument:
    """A parameter of the function, as a command and a batch take it.

    A "source" is a file, ``-`` or the text itself; a "text" is passed as typed; an "integer" is
    converted; a "switch" is True when given. With ``many``, a positional takes one or more words
    and passes them as a list. What is left out follows from the parameter: one without a default
    is a positional source, and the others are flags, of the kind that their default suggests.
    """

    help: str
    kind: str = ""
    choices: Sequence[str] | None = None
    many: bool = False
    is_flag: bool | None = None
    name: str = ""
    required: bool = False

    @property
    def flag(self) -> str | None:
        return f"--{self.name}" if self.is_flag else None

    def completed(self, parameter: Parameter) -> Argument:
        required = parameter.default is parameter.empty
        is_flag = not required if self.is_flag is None else self.is_flag
        kinds: dict[type, str] = {bool: "switch", int: "integer"}
        kind = kinds.get(type(parameter.default), "text") if is_flag else "source"
        known = {"name": parameter.name, "required": required, "is_flag": is_flag}
        return replace(self, kind=self.kind or kind, **known)  # type: ignore[arg-type]


_USUAL_HELP = {
    "A": "a matrix: a file, - for standard input, or text such as '[1 2; 3 4]'",
    "B": "a second matrix",
    "C": "a third matrix",
    "D": "a fourth matrix",
    "F": "a polynomial matrix: a file, - for standard input, or text such as '[x 1; 0 y]'",
    "R": "a rational matrix: a file, - for standard input, or text such as '[1/s s]'",
    "variables": "such as 'x,y'; by default the symbols, sorted",
    "over": "work in the prime field GF(p), such as 'GF(7)'",
    "proper": "allow only transforms of determinant 1",
    "certify": "do not assume GRH; may be slow",
    "assume": "what the symbols are, such as 'a > 0, 0 < p < 1, z is complex'",
}
_COMMON = ("backend", "floats")


def says_no(result: object) -> bool:
    return result is None or result is False or (isinstance(result, Verdict) and not result)


@dataclass(frozen=True)
class Declaration:
    """``body`` is the function as written: it reads its arguments, calls ``asked``, and computes.

    The first of the ``checks`` that applies is used. ``note(question)`` gives remarks and JSON keys
    that the result cannot give itself. ``example`` is what follows the command's ``name`` in a
    shell. ``described`` has the help for each parameter, or its ``Argument``.

    Where a command takes other words than the function, ``regroup`` has the command's own
    parameters, and returns the function's. ``vet`` refuses inputs that a stranger's record must
    not have. ``parts(result)`` yields the pieces of a costly result as they are computed, under
    their JSON keys: a command prints each at once, and a time-out loses none.
    """

    body: Callable[..., Any]
    help: str
    example: str = ""
    checks: Sequence[Check] = ()
    name: str = ""
    aliases: Sequence[str] = ()
    described: Mapping[str, str | Argument] = field(default_factory=dict)
    note: Callable[[Question], Details] = lambda question: {}
    is_no: Callable[[Any], bool] = says_no
    regroup: Callable[..., dict[str, Any]] | None = None
    vet: Callable[[Sequence[object]], object] = lambda inputs: None
    parts: Callable[[Any], Iterable[Details]] | None = None
    reads_assumptions: bool = False  # or else ``assume`` reaches every reader inside by itself

    @cached_property
    def function(self) -> Callable[..., Any]:
        """The public function."""

        @wraps(self.body)
        def function(*args: object, **kwargs: object) -> Any:
            return self.answer(args, kwargs)[1]

        vars(function)["_declaration"] = self
        return function

    @cached_property
    def arguments(self) -> list[Argument]:
        parameters = dict(signature(self.body).parameters)
        if self.regroup:
            own, passed_on = signature(self.regroup).parameters, {"variables", "assume"}
            passed_on.update(self.described)
            flags = {name: p for name, p in parameters.items() if name in passed_on}
            parameters = {**own, **{name: p for name, p in flags.items() if name not in own}}
        described = {**_USUAL_HELP, **self.described}
        return [
            (Argument(x) if isinstance(x := described[name], str) else x).completed(parameter)
            for name, parameter in parameters.items()
            if name not in _COMMON
        ]

    @property
    def plots(self) -> bool:
        """Whether the result has ``.plot(file)``."""
        return hasattr(self.body.__globals__.get(self.body.__annotations__["return"]), "plot")

    def keywords(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The function's arguments, from those of the command."""
        if self.regroup is None:
            return dict(given)
        own = signature(self.regroup).parameters
        others = {name: x for name, x in given.items() if name not in own}
        return self.regroup(**{name: x for name, x in given.items() if name in own}) | others

    def check_for(self, question: Question) -> Check:
        for check in self.checks:
            if check.when(question.options):
                return check
        raise Unsupported(f"there are no certificates for {self.name} with these options")

    def answer(self, args: Sequence[object], kwargs: Mapping[str, Any]) -> tuple[Question, Any]:
        """Call the function. The result remembers the question, if it is of a kind that does."""
        call = _Call(self.name)
        result = self._called(call, args, kwargs)
        return call.question, answering(call.question, result)

    def question(
        self, args: Sequence[object], kwargs: Mapping[str, Any], quietly: bool = True
    ) -> Question:
        """What a call would ask, without computing; and ``quietly``, without its warnings."""
        try:
            signature(self.body).bind(*args, **kwargs)
        except TypeError as error:
            raise InputError(f"the inputs and options do not fit the function: {error}") from None
        call = _Call(self.name, computes=False)
        try:
            with collected_warnings() if quietly else nullcontext():
                self._called(call, args, kwargs)
        except _OnlyAsked:
            pass
        return call.question

    def _called(self, call: _Call, args: Sequence[object], kwargs: Mapping[str, Any]) -> Any:
        token = _CALL.set(call)
        try:
            if "assume" not in kwargs and "backend" not in kwargs:  # small calls take microseconds
                return self.body(*args, **kwargs)
            with confined_to(kwargs.get("backend", "auto")), ExitStack() as call.reading:
                if not self.reads_assumptions:
                    call.reading.enter_context(assuming(kwargs.get("assume")))
                return self.body(*args, **kwargs)
        except _ReadAgain as signal:
            (assumed,) = signal.args
        finally:
            _CALL.reset(token)
        if any(isinstance(x, Iterator) for x in (*args, *kwargs.values())):  # it is used up
            shared = {name: x for name, x in kwargs.items() if name in _COMMON}
            args, kwargs = call.question.inputs, {**call.question.options, **shared}
        call.is_reread = True
        with declaring(assumed):
            return self._called(call, args, kwargs)


class _Call:
    question: Question
    reading: ExitStack | None = None
    is_reread = False

    def __init__(self, command: str, computes: bool = True) -> None:
        self.command, self.computes = command, computes


class _OnlyAsked(BaseException):
    """Ends a call of which only the question is wanted."""


class _ReadAgain(BaseException):
    """One argument says more of a symbol than another, which may have been simplified for a real
    one. It holds what they all say."""


_CALL: ContextVar[_Call] = ContextVar("casbridge_call")


def asked(*inputs: object, **options: object) -> Question:
    """Every declared function calls this once it has read its arguments, with values that it would
    take as ``function(*inputs, **options)``. They are what a certificate records."""
    call = _CALL.get()
    call.question = Question(call.command, inputs, options)
    if not (call.is_reread or _starts_with_integers(inputs)):
        assumed = Assumptions(scalars_in([inputs, options]))
        if not assumed.is_uniform:
            raise _ReadAgain(assumed)
    if call.reading:
        call.reading.close()  # a declared name that was not read is an error by now
    if not call.computes:
        raise _OnlyAsked
    return call.question


def _starts_with_integers(inputs: Any) -> bool:
    """Whether these are the rows of a small pair over Z, which is decided in microseconds."""
    try:
        return type(inputs[0]) is tuple and type(inputs[0][0][0]) is int
    except (IndexError, TypeError):
        return False


def declared(
    help: str, example: str, *checks: Check, command: str = "", **settings: Any
) -> Callable[[F], F]:
    """Makes a public function. A setting is a field of ``Declaration``, or else describes the
    parameter of that name. The ``command`` is by default the function's name, with hyphens."""

    def declare(body: F) -> F:
        known = {key: x for key, x in settings.items() if key in Declaration.__annotations__}
        described = {key: x for key, x in settings.items() if key not in known}
        name = command or body.__name__.replace("_", "-")
        declaration = Declaration(body, help, example, checks, name, described=described, **known)
        return cast(F, declaration.function)

    return declare


def declaration_of(function: object) -> Declaration | None:
    """A user's wrapper has none, though ``functools.wraps`` copies attributes."""
    found = getattr(function, "__dict__", {}).get("_declaration")
    return found if isinstance(found, Declaration) and found.function is function else None


def unwrapped(
    function: Callable[..., Any], args: Sequence[object], kwargs: Mapping[str, Any]
) -> tuple[Callable[..., Any], list[object], dict[str, Any]]:
    """A call that can be read twice: without ``functools.partial``, and without iterators."""
    if isinstance(function, partial):
        return unwrapped(function.func, [*function.args, *args], {**function.keywords, **kwargs})

    def lasting(x: object) -> object:
        return list(x) if isinstance(x, Iterator) else x

    return function, list(map(lasting, args)), {name: lasting(x) for name, x in kwargs.items()}
