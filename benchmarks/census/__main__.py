"""``python -m benchmarks.census``: time the next steps after seeded calls, in CPU seconds.

Each step has a process of its own, which starts from the fresh result. A line is printed for each
step that is slow, refused or wrong, and then the rates. The exit status is 1 if one was wrong.
The signal USR1 ends a run early, with its rates.
"""

import argparse
import os
import pickle
import resource
import signal
import sys
import time
import warnings
from collections import Counter
from itertools import islice

import casbridge as cb
from benchmarks.census.inputs import KINDS, calls
from benchmarks.census.steps import STEPS

OUTCOMES = ("quick", "slow", "declined", "refused", "wrong", "failed")


def in_child(work, limit):
    """(outcome, CPU seconds, remark), and whatever more ``work`` returns."""
    reading, writing = os.pipe()
    if not (pid := os.fork()):
        try:
            signal.signal(signal.SIGPROF, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_PROF, limit)
            with open(writing, "wb") as pipe:
                pickle.dump(work(), pipe)
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, "rb") as pipe:
        data = pipe.read()
    status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    if status == -signal.SIGPROF:
        return "done", limit, "cut off", None
    return pickle.loads(data) if data else ("failed", 0, f"exit status {status}", None)


def attempt(function, *args, **options):
    start, value = time.process_time(), None
    try:
        outcome, remark, value = "done", "", function(*args, **options)
    except (cb.Unsupported, cb.Undecided) as error:
        outcome, remark = "declined", str(error)
    except cb.InputError as error:
        outcome, remark = "refused", str(error)
    except Exception as error:
        outcome, remark = "failed", repr(error)
    return outcome, time.process_time() - start, remark[:150], value


def surveyed(call, steps, limit):
    """(step, outcome, seconds, remark) for the call, and for each next step that applies."""

    def work():
        *own, found = attempt(getattr(cb, call.function), *call.args, **call.options)
        rows = []
        for name in steps if own[0] == "done" else ():
            outcome, *rest, holds = in_child(lambda: attempt(STEPS[name], call, found), limit)  # noqa: B023
            if holds is not None or outcome != "done" or rest[1]:
                rows.append((name, "wrong" if holds is False else outcome, *rest))
        return *own, rows

    *own, rows = in_child(work, limit)
    return [("call", *own), *(rows or [])]


def warm_up():
    """So that no step pays for an import."""
    for call in islice(calls(0, ["jordan_form", "matrix_exp"], ["complex", "angle"], [2]), 4):
        found = getattr(cb, call.function)(*call.args)
        for step in STEPS.values():
            attempt(step, call, found)


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks.census", description=__doc__)
    parser.add_argument("functions", nargs="*", help="by default, all that are declared")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--size", type=int, default=2000, help="how many calls are drawn")
    parser.add_argument("--minutes", type=float, help="stop after so many CPU minutes")
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=())
    parser.add_argument("--orders", nargs="+", type=int, default=(2, 3, 4, 5))
    parser.add_argument("--steps", nargs="+", choices=STEPS, default=STEPS)
    parser.add_argument("--limit", type=float, default=5, help="CPU seconds for a step")
    parser.add_argument("--megabytes", type=int, default=3000, help="of address space for a step")
    options = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_AS, (options.megabytes * 2**20,) * 2)
    warnings.simplefilter("ignore")
    warm_up()
    counts, drawn, unfit, stops = Counter(), 0, 0, []
    signal.signal(signal.SIGUSR1, lambda *_: stops.append(True))
    every = calls(options.seed, options.functions, options.kinds, options.orders)
    for call in islice(every, options.size):
        drawn += 1
        target, group = (2, "up to 4") if call.order <= 4 else (5, "5 and more")
        for step, outcome, seconds, remark in surveyed(call, options.steps, options.limit):
            if step == "call" and outcome in ("declined", "refused"):
                unfit += 1  # as symbols are for a function of integer matrices
                break
            if outcome == "done":
                is_slow = seconds >= min(target, options.limit) and step != "mpmath"
                outcome = "slow" if is_slow else "declined" if remark else "quick"
            counts[group, step, outcome] += 1
            if outcome != "quick":
                print(f"{outcome}: {step}, {seconds:.1f} s: {call} {remark}", flush=True)
        if stops or (options.minutes and sum(os.times()[:4]) > 60 * options.minutes):
            break
    print(f"\nSeed {options.seed}: {drawn} calls in {sum(os.times()[:4]):.0f} CPU seconds.")
    print(f"{unfit} of them were refused or declined at once, and are not counted.")
    print(f"\n| order | step | {' | '.join(OUTCOMES)} |\n|{' --- |' * (len(OUTCOMES) + 2)}")
    for group in sorted({key[0] for key in counts}, reverse=True):
        for step in ("call", *options.steps):
            numbers = (str(counts[group, step, outcome]) for outcome in OUTCOMES)
            print(f"| {group} | {step} | {' | '.join(numbers)} |")
    return int(any(outcome == "wrong" for *_, outcome in counts))


sys.exit(main())
