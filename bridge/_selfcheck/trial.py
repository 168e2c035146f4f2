"""One planted problem, put to every engine."""

from __future__ import annotations

import json
from collections.abc import Mapping
from importlib import import_module
from random import Random

from casbridge._functions.cross_checking import cross_check
from casbridge._selfcheck.planting import LARGEST_SIZE, Planter, Problem
from casbridge.backends.errors import Undecided, Unsupported
from casbridge.backends.running.choice import available_backends
from casbridge.backends.values import Matrix
from casbridge.backends.values.notation import Notation
from casbridge.backends.values.scalar import SCALAR_TYPES

SUBJECTS = ("similarity", "integer", "congruence", "polynomial", "spacetime")


def planters(subject: str) -> tuple[Planter, ...]:
    found: tuple[Planter, ...] = import_module(f"casbridge._selfcheck.{subject}").PLANTERS
    return found


def random_size(random: Random) -> int:
    """Small sizes more often: they are quick, and hold most of the special cases."""
    return min(random.randint(1, LARGEST_SIZE), random.randint(1, LARGEST_SIZE + 2))


def faults(problem: Problem) -> list[str] | None:
    """What went wrong, if anything; None if no engine gave an answer."""
    try:
        try:
            check = cross_check(problem.function, **problem.arguments)  # type: ignore[arg-type]
            results, found = check.results, list(check.problems)
        except (Unsupported, Undecided):  # one engine alone can still be held to the truth
            results, found = _single_answer(problem), []
            found += [
                f"the result of {name} fails verify()"
                for name, result in results.items()
                if hasattr(result, "verify") and not result.verify()
            ]
        wrong = [name for name, result in results.items() if not problem.is_right(result)]
    except Exception as error:
        return [f"it raised {error!r}"]
    if not results:
        return None
    return found + [f"the answer of {name} is not the planted one" for name in wrong]


def as_call(problem: Problem) -> str:
    """Python that puts the same problem again."""
    arguments = "".join(f", {name}={_literal(x)}" for name, x in problem.arguments.items())
    return f"casbridge.cross_check(casbridge.{problem.function.__name__}{arguments})"


def _single_answer(problem: Problem) -> dict[str, object]:
    for name in available_backends():
        try:
            return {name: problem.function(**problem.arguments, backend=name)}
        except (Unsupported, Undecided):
            continue
    return {}


def _literal(x: object) -> str:
    if x is None or isinstance(x, bool):
        return repr(x)
    if isinstance(x, Matrix | list | tuple):
        return f"[{', '.join(map(_literal, x))}]"
    if isinstance(x, Mapping):
        return "{" + ", ".join(f"{_literal(k)}: {_literal(v)}" for k, v in x.items()) + "}"
    if isinstance(x, int) and abs(x) < 10**100:
        return str(x)
    return json.dumps(Notation().write(x) if isinstance(x, SCALAR_TYPES) else x)
