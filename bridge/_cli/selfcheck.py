"""``casbridge selfcheck``: seeded planted problems on all installed engines, for a given time."""

from __future__ import annotations

import argparse
import os
from collections import Counter
from itertools import count
from random import Random
from time import monotonic
from typing import Any

from casbridge._cli.status import Status, seconds
from casbridge._cli.supervisor import supervised
from casbridge._cli.terminal import show
from casbridge._selfcheck import trial
from casbridge._selfcheck.planting import Planter, Problem
from casbridge.backends.errors import Undecided
from casbridge.backends.running.children import ProcessLost
from casbridge.backends.running.choice import available_backends

_OUTCOMES = ("passed", "undecided", "timed out", "failed")
_TRIES_AT_EACH_SMALLER_SIZE = 20


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("selfcheck", help="put planted problems to every engine")
    parser.add_argument("--seconds", type=seconds, default=60, help="how long to run (default 60)")
    parser.add_argument("--seed", type=int, default=0, help="the same seed gives the same problems")
    parser.add_argument(
        "--subject", action="append", choices=trial.SUBJECTS, help="only this one; may be repeated"
    )
    parser.add_argument(
        "--timeout", type=seconds, default=30, help="seconds allowed for one problem (default 30)"
    )


def run(options: argparse.Namespace) -> Status:
    subjects = {subject: trial.planters(subject) for subject in options.subject or trial.SUBJECTS}
    show(f"seed {options.seed}, backends {', '.join(available_backends())}")
    tally: Counter[tuple[str, str]] = Counter()
    spent = dict.fromkeys(subjects, 0.0)
    numbers = {subject: count() for subject in subjects}
    reported: set[Planter] = set()
    deadline = monotonic() + options.seconds
    # The subject that has had the least time goes next; each has its own sequence of problems.
    while (start := monotonic()) < deadline or not all(spent.values()):
        subject = min(spent, key=spent.__getitem__)
        number = next(numbers[subject])
        planter = subjects[subject][number % len(subjects[subject])]
        random = Random(f"{options.seed} {subject} {number}")
        size = trial.random_size(random)
        problem = planter(random, size)
        outcome, faults = _attempt(problem, options.timeout)
        tally[subject, outcome] += 1
        if outcome == "timed out":
            show(f"timed out: {trial.as_call(problem)}")
        if outcome == "failed" and planter not in reported:
            reported.add(planter)
            problem, faults = _smaller(planter, size, options.timeout) or (problem, faults)
            show(f"FAILED: {'; '.join(faults)}\n  planted: {problem.planted}")
            show(f"  {trial.as_call(problem)}")
        spent[subject] += max(monotonic() - start, 1e-6)
    for subject in subjects:
        counts = [f"{tally[subject, o]} {o}" for o in _OUTCOMES if tally[subject, o]]
        show(f"{subject}: {', '.join(counts)}")
    return Status.DISAGREE if reported else Status.YES


def _attempt(problem: Problem, timeout: float) -> tuple[str, list[str]]:
    """In a child process where there are such, so that a hang or a crash ends only this try."""
    try:
        if os.name == "posix":
            faults = supervised(lambda: trial.faults(problem), timeout)
        else:
            faults = trial.faults(problem)
    except Undecided:
        return "timed out", []
    except ProcessLost as error:
        return "failed", [str(error)]
    return "undecided" if faults is None else "failed" if faults else "passed", faults or []


def _smaller(planter: Planter, size: int, timeout: float) -> tuple[Problem, list[str]] | None:
    """A failing problem of the same kind and of the least size that a short search finds."""
    for smaller in range(1, size):
        for seed in range(_TRIES_AT_EACH_SMALLER_SIZE):
            problem = planter(Random(seed), smaller)
            outcome, faults = _attempt(problem, timeout)
            if outcome == "failed":
                return problem, faults
    return None
