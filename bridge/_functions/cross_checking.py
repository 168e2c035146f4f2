"""Running one call on several engines, comparing what they say, and checking it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations
from time import perf_counter
from typing import Any, Generic, TypeVar

from casbridge._declaring.declaration import declaration_of, unwrapped
from casbridge._output.json_output import encode
from casbridge.algorithms.layout import headline, invariant, shown_details
from casbridge.algorithms.results import Details, Question, Result
from casbridge.backends.errors import InputError, Undecided, Unsupported
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.plain.words import joined
from casbridge.backends.running.choice import (
    available_backends,
    backend_names,
    check_name,
    confined_to,
    kept_apart,
    recorded_engines,
    run,
)
from casbridge.backends.running.progress import stage

__all__ = ["CrossCheck", "available_backends", "cross_check"]

T = TypeVar("T")


@stored("CrossCheck")
@dataclass(frozen=True, repr=False)
class CrossCheck(Result, Generic[T]):
    """What the engines said. ``bool`` of it is ``agree``, not the answer, which is ``value``.

    ``results``, ``seconds`` and ``skipped`` (the reasons) are by backend, and so is
    ``engines``, the names of the engines that really computed for it. ``problems`` lists
    each disagreement, failed check and crash. ``independence`` says in one line what was
    independent and what was shared, and ``notes`` where the check is weaker than it looks.
    ``unchecked`` names the fields of the answer that no check has looked at. ``value`` is None
    unless there is no problem.

    >>> import casbridge
    >>> cross_check(casbridge.charpoly, "[1 2; 3 4]").value
    x^2 - 5*x - 2
    """

    agree: bool
    value: T | None
    results: dict[str, T]
    seconds: dict[str, float]
    skipped: dict[str, str]
    problems: tuple[str, ...]
    notes: tuple[str, ...]
    independence: str = ""
    _is_unanimous: bool = False
    engines: dict[str, set[str]] = field(default_factory=dict)
    unchecked: tuple[str, ...] = ()

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"engines": {}, **state})  # earlier releases did not record them

    def __bool__(self) -> bool:
        return self.agree

    def _headline(self) -> str:
        *others, last = self.seconds
        if not others:
            return f"only {last} answers, and {'passes' if self.agree else 'FAILS'} the check"
        outcome = "agree" if self.agree else "DISAGREE"
        if self._is_unanimous and not self.agree:
            outcome = "give one answer, but DISAGREE with its check"
        used = sorted(
            {engine for name in self.seconds for engine in self.engines.get(name, [name])}
        )
        if self.agree and not {*used} >= {*self.seconds}:
            computed = f"only {joined(used)}" if used else "no engine"
            outcome = f"give one answer, but {computed} computed it"
        return f"{joined([*others, last])} {outcome}"

    def _shown_details(self) -> Details:
        return {**({"value": _headed(self.value)} if self.agree else {}), **summary(self)}

    def _details(self) -> Details:
        return {
            "agree": self.agree,
            "seconds": self.seconds,
            "skipped": self.skipped,
            "problems": self.problems,
            "notes": self.notes,
            "unchecked": self.unchecked,
            "engines": {name: sorted(used) for name, used in self.engines.items()},
            "independence": self.independence,
            **({} if self.agree else {"results": self.results}),
        }

    def _invariant(self) -> object:
        return self.agree, invariant_part(self.value)


def summary(check: CrossCheck[Any]) -> Details:
    """All that a person should read besides the answer."""
    parts = {
        "problems": "\n".join(check.problems),
        **({} if check.agree else {name: _headed(x) for name, x in check.results.items()}),
        "skipped": check.skipped,
        "independent": check.independence.removeprefix("independent: "),
        "unchecked": ", ".join(check.unchecked),
        "note": "\n".join(check.notes),
    }
    return {key: part for key, part in parts.items() if key in check.results or part}


def cross_check(
    function: Callable[..., T],
    *args: object,
    backends: Iterable[str] | None = None,
    **kwargs: object,
) -> CrossCheck[T]:
    """Call ``function(*args, **kwargs)`` on each backend, by default on all that are installed.

    They agree if the invariant parts of their results are equal, each result passes its proof or
    second method, and no engine's own routine for the question contradicts it. One that raises
    ``Unsupported`` or ``Undecided`` is skipped, and fewer than two that answer raise that error.
    Without ``backends``, one and its check are enough for what only one engine can do: questions
    over Z past order 2, ``integer_classes`` and ``integer_centralizer``.

    >>> import casbridge
    >>> check = cross_check(casbridge.segre, "[1 1; 0 1]")
    >>> check.agree, str(check.value)
    (True, '[(2)]')
    """
    if "backend" in kwargs:
        raise InputError("cross_check takes a list as backends=, not backend=")
    with stage("the cross-check"):
        return compare_engines(*unwrapped(function, args, kwargs), backends)[0]


def compare_engines(
    function: Callable[..., T],
    args: Sequence[object],
    kwargs: Mapping[str, Any],
    backends: Iterable[str] | None,
) -> tuple[CrossCheck[T], Question | None]:
    """With the question, if the function is a declared one."""
    # Imported here, since it imports the checker.
    from casbridge._verifying.findings import findings_on, has_radicals_or_functions

    trial = _Trial(function, args, kwargs)
    with kept_apart():
        for name in _chosen(backends):
            trial.ask(name)
    results, seconds, declined, question = trial.results, trial.seconds, trial.declined, trial.asked
    if trial.failures and not results:
        raise next(iter(trial.failures.values()))
    # A lone answer is checked too, and reported if it is false or no second engine could give it.
    is_alone = len(seconds) == 1 and backends is None and bool(declined)
    if len(seconds) < 2 and not is_alone:
        raise trial.too_few()
    found = findings_on(results, trial.declaration, question)
    check = found.check
    is_for_one = check and question and check.needs_one_engine(question) and found.independent
    if is_alone and not (found.problems or is_for_one):
        raise trial.too_few()
    for name in check.in_plain_python(question) if check and question else ():
        trial.engines.get(name, set()).discard(name)
    problems = found.problems + [f"{name} raised {e!r}" for name, e in trial.failures.items()]
    compared = (check and check.invariant) or invariant_part
    invariants = {name: compared(result) for name, result in results.items()}
    problems += [
        f"{a} and {b} give different answers"
        for a, b in combinations(results, 2)
        if invariants[a] != invariants[b]
    ]
    independent = list(found.independent)
    if not independent:
        are_apart = sum(trial.engines[name] == {name} for name in results) > 1
        independent = ["only the engines' arithmetic" if are_apart else "nothing"]
    shared = "the reading of the input, and one algorithm with its plain-Python steps"
    if question and has_radicals_or_functions(question.inputs):
        shared += ", which do most of the work on radicals and functions"
    return CrossCheck(
        agree=not problems,
        value=None if problems else next(iter(results.values())),
        results=results,
        seconds=seconds,
        skipped={name: str(error) for name, error in declined.items()},
        problems=tuple(problems),
        independence=f"independent: {', '.join(independent)}; shared by the engines: {shared}",
        _is_unanimous=problems == found.problems,
        notes=(*found.notes, *trial.remarks()),
        engines=trial.engines,
        unchecked=tuple(found.unchecked),
    ), question


class _Trial(Generic[T]):
    """One call, and what has come of it on each backend so far."""

    def __init__(
        self, function: Callable[..., T], args: Sequence[object], kwargs: Mapping[str, Any]
    ) -> None:
        self._function, self._args, self._keywords = function, args, kwargs
        self.declaration = declaration_of(function)
        self.asked: Question | None = None
        self.results: dict[str, T] = {}
        self.seconds: dict[str, float] = {}
        self.engines: dict[str, set[str]] = {}
        self.declined: dict[str, Exception] = {}
        self.failures: dict[str, Exception] = {}
        self._shared: dict[str, str | None] = {}

    def ask(self, name: str) -> None:
        self.engines[name] = set()
        try:
            self._shared[name] = run(name, _shared_engine)  # keeps the import out of the timing
            start = perf_counter()
            with recorded_engines() as used:
                result = self._call({**self._keywords, "backend": name})
                self.seconds[name] = perf_counter() - start
                # The check reads the witnesses again, and reports a failure.
                with suppress(Exception), confined_to(name):
                    encode(result)
            self.results[name], self.engines[name] = result, used
        except (Unsupported, Undecided) as error:
            self.declined[name] = error
        except Exception as error:
            if name not in self._shared:
                raise
            self.failures[name] = error
            self.seconds[name] = perf_counter() - start

    def _call(self, kwargs: Mapping[str, Any]) -> T:
        if self.declaration is None:
            return self._function(*self._args, **kwargs)
        result: T
        self.asked, result = self.declaration.answer(self._args, kwargs)
        return result

    def too_few(self) -> Exception:
        undecided = any(isinstance(error, Undecided) for error in self.declined.values())
        return (Undecided if undecided else Unsupported)(
            "a cross-check needs two backends that answer, and has "
            + (", ".join(self.seconds) or "none")
            + "".join(f"; {name}: {error}" for name, error in self.declined.items())
        )

    def remarks(self) -> Iterator[str]:
        """Where the backends are less independent than their names suggest."""
        if idle := [name for name in self.results if not self.engines[name]]:
            yield f"no engine computed for {joined(idle)}: they run the same Python"
        for name in self.results:
            if borrowed := sorted(self.engines[name] - {name}):
                yield f"{name} borrowed {joined(borrowed)} for some or all of its work"
            if (engine := self._shared[name]) in self.results and self.engines[name]:
                yield (
                    f"{name} runs on {engine}'s arithmetic here, so those two are a weaker check "
                    "of each other"
                    + "; SYMPY_GROUND_TYPES=python separates them"
                    * (name == "sympy")
                )


def invariant_part(result: object) -> object:
    """The part of a result that does not depend on an engine's choices."""
    if isinstance(result, Result):
        return invariant(result)
    if isinstance(result, list | tuple):
        return [invariant_part(item) for item in result]
    if isinstance(result, Mapping):
        return {key: invariant_part(item) for key, item in result.items()}
    return result


def _headed(result: object) -> object:
    """Inside another result, only the details of one are shown: keep its answer too."""
    if not isinstance(result, Result):
        return result
    return {"answer": headline(result), **shown_details(result)}


def _chosen(backends: Iterable[str] | None) -> list[str]:
    if backends is None:
        return list(available_backends())
    names = list(dict.fromkeys([backends] if isinstance(backends, str) else backends))
    for name in names:
        check_name(name)
        if name == "auto":
            raise InputError(
                f"auto is no engine of its own; choose from {', '.join(backend_names())}"
            )
    return names


def _shared_engine(backend: Backend) -> str | None:
    return backend.shared_engine()
