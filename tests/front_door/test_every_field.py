"""Every public field of every result is checked, or else a cross-check names it as unchecked."""

import inspect
from contextlib import contextmanager, suppress
from dataclasses import fields, is_dataclass
from fractions import Fraction
from functools import cached_property
from pathlib import Path

import pytest

import casbridge as cb
from casbridge._cli.batch_jobs import _keywords
from casbridge._verifying.fields import UNCHECKED
from casbridge._verifying.findings import findings_on
from casbridge.algorithms.lazy import Lazy
from casbridge.algorithms.results import Result
from casbridge.backends.values import Element
from casbridge.backends.values.expression import Expression
from tests.front_door.examples import JOBS
from tests.support import COMMANDS

VALUES = (cb.Matrix, Element, Expression, int, Fraction)
# These report on a computation, and are no function's answer.
REPORTS = {"CrossCheck", "Verification", "Judgement", "ApproximateTransform"}


def public_fields(kind):
    names = {field.name for field in fields(kind)} if is_dataclass(kind) else set()
    names |= set(getattr(kind, "_fields", ()) if issubclass(kind, tuple) else ())
    members = inspect.getmembers_static(kind)
    names |= {name for name, x in members if isinstance(x, property | cached_property | Lazy)}
    return sorted(name for name in names if name[0] != "_")


def is_composite(x):
    return type(x).__module__.startswith("casbridge") and not isinstance(x, (*VALUES, str))


def holders(x, seen, unchecked):
    """The result and those in its checked fields: the first of each type."""
    if is_composite(x) and type(x) not in seen:
        seen.add(type(x))
        yield x
        for name in sorted({*public_fields(type(x))} - unchecked):
            with suppress(cb.CasbridgeError):
                yield from holders(getattr(x, name), seen, unchecked)
    if isinstance(x, list | tuple | dict) or (is_composite(x) and hasattr(x, "__len__")):
        for item in x.values() if hasattr(x, "values") else x:
            yield from holders(item, seen, unchecked)


def others(x):
    """A few other values of the same kind."""
    if x is None:
        yield from (True, cb.Matrix([[1]]))
    elif isinstance(x, bool):
        yield not x
    elif isinstance(x, str):
        yield x + "1"
    elif isinstance(x, cb.Matrix) and all(x.shape):
        for place in ((0, 0), (-1, -1), (0, -1), (-1, 0)):
            rows = x.tolist()
            rows[place[0]][place[1]] += 1
            yield cb.Matrix(rows)
        yield x * 0
    elif isinstance(x, cb.Matrix):
        yield cb.Matrix([[1]])
    elif isinstance(x, (*VALUES, float)):
        yield x + 1
    elif isinstance(x, dict):
        yield {**x, **{key: other for key in list(x)[:1] or [2] for other in others(x.get(key))}}
    elif type(x) in (tuple, list) and x:
        yield from (type(x)([other, *x[1:]]) for other in others(x[0]) if other is not None)
        yield x[1:]
    elif type(x) in (tuple, list):
        yield from (type(x)([other]) for other in (1, cb.Polynomial.variable("a")))
    else:
        yield None


@contextmanager
def altered(holder, name, value):
    kind, original = type(holder), inspect.getattr_static(type(holder), name, None)
    is_own = name in vars(kind)

    def read(self):
        if self is holder:
            return value
        return original.__get__(self, kind) if hasattr(original, "__get__") else vars(self)[name]

    def write(self, x):
        vars(self)[name] = x

    setattr(kind, name, property(read, write))
    try:
        yield
    finally:
        setattr(kind, name, original) if is_own else delattr(kind, name)


def answer(position):
    job = dict(JOBS[position])
    command = COMMANDS[job.pop("command")]
    return command, *command.answer((), command.keywords(_keywords(command, job)))


def overlooked(position, done):
    command, question, result = answer(position)

    def findings():
        return findings_on({"auto": result}, command, question)

    def is_noticed(holder, name, value):
        with altered(holder, name, value):
            return bool(findings().problems)

    if type(result) in done or not is_composite(result):
        return
    sound = findings()
    assert not sound.problems
    unchecked = {path.split(".")[-1] for path in sound.unchecked}
    new = [x for x in holders(result, set(), unchecked) if type(x) not in done]
    done.update(map(type, new))
    for holder in new:
        for name in sorted({*public_fields(type(holder))} - unchecked):
            with suppress(cb.CasbridgeError):
                values = list(others(getattr(holder, name)))
                if not any(is_noticed(holder, name, value) for value in values):
                    yield f"{type(holder).__name__}.{name}"


def test_an_altered_field_is_noticed_in_each_type_of_result():
    done = set()
    assert not [field for position in range(len(JOBS)) for field in overlooked(position, done)]
    public = (getattr(cb, name) for name in cb.__all__)
    kinds = {x for x in public if inspect.isclass(x) and issubclass(x, Result)} - done
    assert {kind.__name__ for kind in kinds} <= REPORTS, "a type needs a job in examples/"


@pytest.mark.slow
@pytest.mark.parametrize("position", range(len(JOBS)))
def test_an_altered_field_is_noticed_in_each_example(position):
    assert not list(overlooked(position, set()))


def test_the_manual_lists_what_is_unchecked():
    page = (Path(__file__).parents[2] / "docs" / "methods-certificates.md").read_text("utf-8")
    for kind, names in UNCHECKED.items():
        row = next(line for line in page.splitlines() if line.startswith(f"| `{kind}` |"))
        assert all(f"`{name}`" in row for name in names), row


def test_the_report_names_them():
    found = cb.cross_check(cb.similar, "[1 1; 0 1]", "[1 0; 0 1]")
    assert "reason" in found.unchecked and "unchecked: " in str(found)


@pytest.mark.parametrize(
    ("function", "text", "field", "is_checked"),
    [
        (cb.linear_system, "1/(s + k^2 + 1)", "is_stable", True),
        (cb.linear_system, "1/(k^2 s + 1)", "is_stable", True),
        (cb.linear_system, "1/(z + 1 + k^2)", "is_stable", True),
        (cb.linear_system, "1/((s + k)(s - k))", "is_stable", True),
        (cb.linear_system, "1/(s + 1 + 1/(1 + exp(k)))", "is_stable", True),
        (cb.linear_system, "1/(s + k)", "is_stable", False),
        (cb.degeneracies, "[0 1; a^2+b^2 0]", "cases.is_real", True),
        (cb.degeneracies, "[0 1; a^2+b^2-1 0]", "cases.is_real", True),
        (cb.degeneracies, "[0 1; a+i*b 0]", "cases.is_real", True),
        (cb.degeneracies, "[0 1; a^13-a-1 0]", "cases.eigenvalues", True),
    ],
)
def test_a_true_field_is_confirmed_or_named(function, text, field, is_checked):
    found = cb.cross_check(function, text)
    assert found.agree and (field not in found.unchecked) == is_checked


def test_a_test_that_gives_up_refuses_nothing(monkeypatch):
    def give_up(*_):
        raise cb.Undecided("Z3 gave up on the conditions")

    monkeypatch.setattr("casbridge.algorithms.degeneracies.recheck.has_its_reality", give_up)
    found = cb.cross_check(cb.degeneracies, "[0 1; a^2+b^2+1 0]")
    assert found.agree and "cases.is_real" in found.unchecked
