"""No change to a record gets a false claim accepted.

A changed record that is accepted must be true. Its answer is held against the function's answer to
the changed inputs, and a witness, which is not unique, against its equation.
"""

import copy
import json
import re
from collections import Counter
from itertools import permutations
from random import Random

import pytest

import casbridge as cb
from casbridge._checker.record import ENVELOPE, PROSE
from casbridge.algorithms.results import Question
from tests.front_door.examples import JOBS
from tests.front_door.proofs import text_of
from tests.support import COMMANDS

LABELS = (ENVELOPE | PROSE) - {"inputs", "options", "evidence", "status"}
# How many corruptions are tried: of each record by default, and of each key in the slow run.
SAMPLE = {"proof": 8, "recomputed": 2}
SWEEP = {"proof": 1000, "recomputed": 25}


def corruptions(part):
    """Changed versions of a piece of JSON, each with one change."""
    if isinstance(part, dict):
        for key in part:
            if key not in PROSE:
                yield {other: x for other, x in part.items() if other != key}
                yield from ({**part, key: changed} for changed in corruptions(part[key]))
    elif isinstance(part, list):
        yield from ([*part[:k], *part[k + 1 :]] for k in {0, len(part) - 1} if part)
        yield [*part, copy.deepcopy(part[-1]) if part else "1"]
        if part != part[::-1]:
            yield part[::-1]
        for k, item in enumerate(part):
            yield from ([*part[:k], changed, *part[k + 1 :]] for changed in corruptions(item))
    elif isinstance(part, bool):
        yield not part
    elif isinstance(part, str):
        numbers = list(re.finditer("[0-9]+", part))
        for number in numbers[:1] + numbers[1:][-1:]:
            yield f"{part[: number.start()]}{int(number[0]) + 1}{part[number.end() :]}"
        yield from {"0", f"{part} + 1" if not numbers else f"-({part})"} - {part, "-(0)"}
    else:
        yield [["1", "0"], ["0", "1"]] if part is None else part + 1


def changed_records(record):
    for key in record.keys() - LABELS:
        yield key, {other: x for other, x in record.items() if other != key}
        yield from ((key, {**record, key: changed}) for changed in corruptions(record[key]))


def is_accepted(record):
    try:
        return bool(cb.verify(record))
    except cb.CasbridgeError:
        return False


def is_same(a, b):
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(is_same(a[k], b[k]) for k in a.keys() - PROSE)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(is_same, a, b))
    try:
        return a == b or cb.matrix([[a]]) == cb.matrix([[b]])
    except cb.InputError:
        return False


def assert_true(record):
    options = record.get("options", {})
    options = {name: x for name, x in options.items() if x is not None and x is not False}
    if record["command"] == "charpoly":
        options.pop("method", None)  # it is no part of the claim
    command = COMMANDS[record["command"]]
    claim = command.check_for(Question(command.name, (), options))
    true = cb.certificate(command.function, *record["inputs"], **options)
    due = true.keys() - {*claim.added}  # a release's records lack these
    for key in (due | record.keys()) - ENVELOPE - PROSE - {*claim.witnesses, "assumes"}:
        assert key in record and is_same(record[key], true.get(key)), (key, record)
    assert set(true.get("assumes", ())) <= set(record.get("assumes", ())), record
    if record["command"] in ("similar", "jordan", "frobenius") and record["transform"]:
        A, B = record["inputs"][0], record.get("form") or record["inputs"][1]
        A, B, T = map(cb.matrix, (A, B, record["transform"]))
        modulus = re.search("[0-9]+", options.get("over") or "")
        errors = [x for row in A @ T - T @ B for x in row]
        assert not any(x % int(modulus[0]) if modulus else x for x in errors), record
        assert all(any(column) for column in T.T), record


def assert_withstands(position, sample):
    record = json.loads(text_of(position))
    found = cb.verify(record)
    assert found, found
    changes = sorted(changed_records(record), key=lambda pair: json.dumps(pair))
    Random(position).shuffle(changes)
    refused, tried = set(), Counter()
    for key, changed in changes[: SAMPLE[found.method] if sample else None]:
        tried[key] += 1
        if tried[key] > SWEEP[found.method]:
            continue
        if is_accepted(changed):
            assert_true(changed)
        else:
            refused.add(key)
    # A part that no change can spoil is not being checked.
    assert sample or record.keys() - ENVELOPE - PROSE - {"assumes"} <= refused


each_job = pytest.mark.parametrize(
    "position", range(len(JOBS)), ids=[f"{job['command']}-{k}" for k, job in enumerate(JOBS)]
)


@each_job
def test_some_corruptions(position):
    assert_withstands(position, sample=True)


@pytest.mark.slow
@each_job
def test_corruptions_of_every_part(position):
    assert_withstands(position, sample=False)


@pytest.mark.parametrize("share", [0.1, pytest.param(1, marks=pytest.mark.slow)])
def test_inputs_swapped_between_records(share):
    """Between those of one command, and between any two proofs."""
    records = [json.loads(text_of(position)) for position in range(len(JOBS))]
    random, refused = Random(0), 0
    for ours, theirs in permutations(records, 2):
        is_alike = ours["command"] == theirs["command"]
        if random.random() >= share * (1 if is_alike else 0.05):
            continue
        for keys in (["inputs"], ["inputs", "evidence"], ["options"], ["command"]):
            if is_accepted(swapped := {**ours, **{key: theirs[key] for key in keys}}):
                assert_true(swapped)
            else:
                refused += 1
    assert refused > 10


def damages(part):
    """Versions of a piece of JSON in which one part is of the wrong kind."""
    yield from (None, True, -1, 1.5, "", "1e+", "-7", "9" * 30, [], [[]], [None], {}, {"": 1})
    if isinstance(part, dict):
        for key in part:
            yield from ({**part, key: damaged} for damaged in damages(part[key]))
    elif isinstance(part, list) and part:
        yield from ([damaged, *part[1:]] for damaged in damages(part[0]))


@pytest.mark.parametrize("most", [2, pytest.param(60, marks=pytest.mark.slow)])
@each_job
def test_damage_gives_no_other_error_and_no_false_claim(position, most):
    record = json.loads(text_of(position))
    damaged = [
        {**record, key: x} for key in sorted(record.keys() - LABELS) for x in damages(record[key])
    ]
    for changed in Random(position).sample(damaged, min(most, len(damaged))):
        if "9" * 30 not in json.dumps([changed["inputs"], changed["options"]]) and is_accepted(
            changed
        ):
            assert_true(changed)
