"""How many random bugs ``cross_check`` catches: python -m tests.mutations.sweep [SEED [COUNT]].

Small jobs are traced, and mutants are drawn uniformly from the lines of algorithms/ and backends/
that they run. Each is planted in a forked copy of this process. It counts if it changes the value
of a public field without an error. Another spelling, sentence or layout is no other answer, and nor
is another witness, which may be as good: those are tallied apart. It needs a system with fork.
"""

import gc
import json
import os
import pickle
import resource
import select
import signal
import sys
import warnings
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import fields, is_dataclass
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages
from random import Random
from typing import NamedTuple

# Or else a cross-check would give SymPy a process of its own, which has no mutant.
os.environ["SYMPY_GROUND_TYPES"] = "python"

import casbridge as cb
from casbridge._checker.record import PROSE
from casbridge._cli.batch_jobs import _keywords
from casbridge._declaring.declaration import declaration_of
from casbridge._output.json_output import encode, named_parts
from casbridge._selfcheck.trial import SUBJECTS as PLANTED
from casbridge._selfcheck.trial import planters
from casbridge.algorithms.results import Result
from tests.front_door.examples import JOBS
from tests.mutations.bugs import SUBJECTS
from tests.mutations.mutants import mutated, sites
from tests.mutations.planting import live_objects, patched
from tests.support import COMMANDS

FOLDERS = tuple(
    import_module(f"casbridge.{name}").__path__[0] for name in ("algorithms", "backends")
)
TRACED, ANSWERED, CHECKED = 1.0, 0.7, 10  # CPU seconds
TRIES = 3  # jobs for each mutant


class Job(NamedTuple):
    function: object
    args: tuple
    kwargs: dict
    backend: str

    def answer(self):
        """What is unique in the result, and all of it."""
        declaration = declaration_of(self.function)
        question, result = declaration.answer(self.args, {**self.kwargs, "backend": self.backend})
        parts = {**encode(named_parts(result)), "fields": public_fields(result)}
        witnesses = {*declaration.check_for(question).witnesses, "inverse", "certificate"}
        return without(parts, PROSE | witnesses), without(parts, PROSE)

    def outcome(self):
        try:
            return (
                "missed" if cb.cross_check(self.function, *self.args, **self.kwargs) else "caught"
            )
        except Exception:
            return "stopped the cross-check"


def public_fields(x, depth=3):
    if isinstance(x, list | tuple):
        return [public_fields(item, depth) for item in x]
    if not (isinstance(x, Result) and depth):
        with suppress(TypeError):
            return encode(x)
        return None
    names = {field.name for field in fields(x)} if is_dataclass(x) else set()
    names |= {n for n in dir(x) if isinstance(getattr(type(x), n, 0), property | cached_property)}
    found = {}
    for name in sorted(name for name in names if name[0] != "_"):
        with suppress(cb.CasbridgeError):
            found[name] = public_fields(getattr(x, name), depth - 1)
    return found


def without(data, keys):
    if isinstance(data, dict):
        return {key: without(x, keys) for key, x in data.items() if key not in keys}
    return [without(x, keys) for x in data] if isinstance(data, list) else data


def differences(a, b, place=""):
    """The places at which two answers have different values."""
    if isinstance(a, dict) and isinstance(b, dict):
        keys = sorted(a.keys() | b.keys())
        return [x for k in keys for x in differences(a.get(k), b.get(k), f"{place}.{k}")]
    if isinstance(a, list) and isinstance(b, list) and len(a) == len(b):
        return [x for pair in zip(a, b) for x in differences(*pair, place)][:1]
    with suppress(Exception):
        if a == b or (type(a) is type(b) is str and cb.matrix([[a]]) == cb.matrix([[b]])):
            return []
    return [f"{place}: {a} -> {b}"[:200]]


def jobs(random):
    """The examples of all commands, the calls of the planted bugs, and seeded planted problems."""
    calls = [(bug.function, bug.args, bug.kwargs) for bugs in SUBJECTS.values() for bug in bugs]
    for job in JOBS:
        given = dict(job)
        command = COMMANDS[given.pop("command")]
        calls.append((command.function, (), command.keywords(_keywords(command, given))))
    for planter in (planter for subject in PLANTED for planter in planters(subject)):
        problem = planter(random, random.randint(2, 3))
        calls.append((problem.function, (), problem.arguments))
    engines = ["auto"] * 4 + ["pari", "sympy"]
    distinct = {repr(call): call for call in calls if declaration_of(call[0])}
    return [Job(*call, random.choice(engines)) for call in distinct.values()]


def forked(seconds, work, *args):
    """What the work returns in a copy of this process, or None if it fails or takes too long."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            signal.setitimer(signal.ITIMER_PROF, seconds)
            with open(writing, "wb") as pipe:
                pickle.dump(work(*args), pipe)
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, "rb") as pipe:
        data = pipe.read() if select.select([pipe], [], [], 30 + 30 * seconds)[0] else b""
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)
    with suppress(EOFError, pickle.UnpicklingError):
        return pickle.loads(data)
    return None


def traced(job):
    lines = set()

    def on_line(frame, event, _):
        lines.add((frame.f_code.co_filename, frame.f_lineno))
        return on_line

    sys.settrace(lambda f, *_: on_line if f.f_code.co_filename.startswith(FOLDERS) else None)
    answer = job.answer()
    sys.settrace(None)
    return answer, lines


def warmed():
    """The functions of each file, with all of casbridge and its engines imported."""
    for module in walk_packages(cb.__path__, "casbridge."):
        if not module.name.endswith("__main__") and "._plots" not in module.name:
            with suppress(ImportError):
                import_module(module.name)
    cb.cross_check(cb.matrix_exp, "[17 19; 0 23]")
    functions = defaultdict(list)
    for f in live_objects():
        if hasattr(f, "__code__"):
            functions[f.__code__.co_filename].append(f)
    gc.freeze()
    gc.disable()
    return functions


def sweep(seed, count):
    """Yields a line of JSON data for each mutant that is tried."""
    random, functions = Random(seed), warmed()
    known, covering = [], defaultdict(lambda: defaultdict(list))
    for job in forked(60, jobs, random):
        if found := forked(TRACED, traced, job):
            for path, line in found[1]:
                covering[path][line].append(len(known))
            known.append((job, *found[0]))
    source = cache(lambda path: Path(path).read_text("utf-8"))
    is_sound = cache(lambda k: forked(CHECKED / 2, known[k][0].outcome) == "missed")
    places = [
        (path, site) for path in sorted(covering) for site in sites(source(path), covering[path])
    ]
    random.shuffle(places)
    print(f"{len(known)} jobs reach {len(places)} mutants", file=sys.stderr)

    def planted(path, tree, work):
        with patched(path, source(path), tree, functions[path]):
            return work()

    for path, site in places:
        tree, line, change = mutated(source(path), site)
        entry = {
            "place": f"{os.path.relpath(path, Path(FOLDERS[0]).parent)}:{line}",
            "change": change,
        }
        kind, reaching = "no other answer", covering[path][line]
        for k in random.sample(reaching, min(TRIES, len(reaching))):
            job, unique, whole = known[k]
            if (found := forked(ANSWERED, planted, path, tree, job.answer)) is None:
                kind = "error or time-out"
                break
            if found[1] == whole or not forked(5, differences, whole, found[1]) or not is_sound(k):
                continue
            changes = forked(5, differences, unique, found[0])
            kind = forked(CHECKED, planted, path, tree, job.outcome) or "stopped the cross-check"
            kind = (
                kind
                if changes
                else f"another witness, {'refused' if kind == 'caught' else 'not refused'}"
            )
            entry |= {"call": f"{job.function.__name__} {job[1:]}", "changes": changes}
            count -= bool(changes)
            break
        yield {"kind": kind, **entry}
        if not count:
            return


def main(seed=1, count=300):
    warnings.simplefilter("ignore")
    tally = Counter()
    for entry in sweep(seed, count):
        tally[entry["kind"]] += 1
        print(json.dumps(entry), flush=True)
    counted = sum(tally[kind] for kind in ("caught", "missed", "stopped the cross-check"))
    print(f"caught {tally['caught']} of {counted}; {dict(tally)}", file=sys.stderr)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
