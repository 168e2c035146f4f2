"""Files of each release, as users have stored them. Never write these fixtures anew."""

import base64
import gzip
import json
import pickle
import re
from pathlib import Path

import pytest

import casbridge as cb
from casbridge._cli.batch_jobs import Defaults, record
from casbridge._cli.main import main
from casbridge._output.json_output import encode

STORED = Path(__file__).with_name("format_1")
SECOND = Path(__file__).with_name("release_2")
# Sentences may be reworded, and witnesses are not unique.
FREE = {"reason", "error", "transform", "special_values"}
OF_THE_CHECK = {"evidence", "casbridge_version", "inputs", "options"}
RENAMED = {"Solution": "Representation"}  # it was never public
INTERNAL = re.compile(rb"casbridge\.(?!backends\.errors)\w")


def assert_keeps(stored, fresh):
    assert stored.keys() <= fresh.keys()
    assert all(fresh[key] == stored[key] for key in stored.keys() - FREE)


@pytest.mark.parametrize(
    "words", [["similar", "[0 2; 41 0]", "[0 1; 82 0]"], ["jordan", "[0 2; 1 0]"]]
)
def test_a_stored_result_is_still_read_and_written(words, capsys):
    stored = json.loads((STORED / f"{words[0]}.json").read_text())
    A, B, T = map(cb.matrix, (words[1], stored.get("form", words[-1]), stored["transform"]))
    assert A @ T == T @ B
    assert main([*words, "--json"]) == 0
    assert_keeps(stored, json.loads(capsys.readouterr().out))


def test_a_stored_batch_is_still_resumed(tmp_path):
    lines, output = (STORED / "records.jsonl").read_bytes().splitlines(True), tmp_path / "records"
    output.write_bytes(lines[0])
    assert (
        main(["batch", str(STORED / "jobs.jsonl"), "-o", str(output), "--resume", "-j", "1"]) == 2
    )
    for stored, fresh in zip(lines, output.read_bytes().splitlines(), strict=True):
        assert_keeps(json.loads(stored), json.loads(fresh))


def stored_lines(name, folder=STORED):
    return [json.loads(line) for line in (folder / name).read_text("utf-8").splitlines()]


def contains(fresh, stored):
    """Whether all that was stored is still there; later releases may add keys."""
    if isinstance(stored, dict):
        # A formula is spelled anew, and verifying compares it by value. Pi was called generic.
        outdated = {"formula", *["generic"] * (" pi;" in str(stored.get("generic")))}
        stored = {key: x for key, x in stored.items() if key not in outdated}
        return all(
            key in fresh and contains(fresh[key], stored[key]) for key in stored.keys() - FREE
        )
    if isinstance(stored, list):
        return len(fresh) == len(stored) and all(map(contains, fresh, stored))
    return fresh == stored or cb.matrix([[fresh]]) == cb.matrix([[stored]])


@pytest.mark.parametrize(
    "line",
    [*stored_lines("pickles.jsonl"), *stored_lines("pickles.jsonl", SECOND)],
    ids=lambda line: line["call"],
)
def test_a_stored_pickle_opens_whole(line):
    """Each was pickled before its lazy fields were read, and again after."""
    for text in line["pickles"]:
        opened = pickle.loads(base64.b64decode(text))
        again = pickle.dumps(opened)
        assert not INTERNAL.search(again)
        for value in (opened, pickle.loads(again)):
            assert type(value).__name__ == RENAMED.get(line["type"], line["type"])
            try:
                assert contains(encode(value), line["json"])
            except TypeError:  # no JSON form
                assert repr(value).startswith(line["json"].removesuffix(")"))
            assert not line["verifies"] or value.verify()


@pytest.mark.parametrize(
    ("job", "stored"),
    list(zip(stored_lines("every_job.jsonl"), stored_lines("every_record.jsonl"), strict=True)),
    ids=lambda line: line["command"],
)
def test_every_stored_job_still_gives_its_record(job, stored):
    fresh = json.loads(record(Defaults(), (stored["line"], json.dumps(job).encode()))[1])
    assert contains(fresh, stored)


@pytest.mark.parametrize(
    ("job", "stored"),
    list(zip(*(stored_lines(f"{name}.jsonl", SECOND) for name in ("jobs", "certificates")))),
    ids=lambda line: line["command"],
)
def test_a_stored_certificate_holds_and_its_answer_is_still_given(job, stored):
    assert cb.verify(stored)
    line = stored["line"], json.dumps(job).encode()
    fresh = json.loads(record(Defaults(certificate=True), line)[1])
    assert contains(fresh, {key: x for key, x in stored.items() if key not in OF_THE_CHECK})


@pytest.mark.parametrize("stored", stored_lines("other_choices.jsonl", SECOND))
def test_a_certificate_with_other_witnesses_or_an_open_verdict_loads(stored):
    loaded = cb.load(stored)  # which checks a record's own witnesses
    if stored["command"] == "spacetime":
        assert str(loaded.tetrad[2, 3]).startswith("-") == stored["tetrad"][2][3].startswith("-")
    else:
        assert cb.verify(stored)


@pytest.mark.parametrize("stored", stored_lines("wrong_signature.jsonl", SECOND))
def test_a_certificate_that_was_wrong_is_refused(stored):
    assert not cb.verify(stored)


def test_a_certificate_with_undecided_eigenvalues_holds():
    assert cb.verify(json.loads(gzip.decompress((SECOND / "undecided.jsonl.gz").read_bytes())))


def test_a_wrong_verdict_is_refused_where_an_open_one_is_accepted():
    stored = stored_lines("other_choices.jsonl", SECOND)[2]
    assert [bool(cb.verify(stored | {"is_stable": x})) for x in (True, False)] == [True, False]


KASNER = "-dt^2 + dx^2 + t^2 dy^2 + t^6 dz^2"


@pytest.mark.parametrize(
    ("metric", "changes", "holds"),
    [
        (KASNER, lambda r: {"density": f"2*({r['density']})/2"}, True),
        (KASNER, lambda r: {"density": f"{r['density']} + 1/10^200"}, False),
        (KASNER, lambda r: {"density": f"{r['density']} + exp(-900)"}, False),
        (KASNER, lambda r: {"density": f"{r['density']} + q"}, False),
        (KASNER, lambda r: {"density": None}, False),
        (KASNER, lambda r: {"kretschmann": None, "kretschmann_undecided": "too long"}, True),
        (KASNER, lambda r: {"kretschmann": "1", "kretschmann_undecided": "too long"}, False),
        (KASNER, lambda r: reordered(r, 0, 3, 1, 2), True),
        (KASNER, lambda r: reordered(r, 1, 0, 2, 3), False),
        (KASNER, lambda r: {"tetrad": r["tetrad"][::-1]}, False),
        (KASNER, lambda r: {"tetrad": r["tetrad"][:3]}, False),
        (KASNER, lambda r: {"weyl_scalars": ["0"] * 5}, False),
        (KASNER, lambda r: {"valid_where": ["t^2 < 0"]}, False),
        (KASNER, lambda r: {"principal_null_directions": [[["1", "1", "0", "0"], "1"]] * 4}, False),
        ("-dt^2 + t*x dx^2 + t^2 dy^2 + x^2 dz^2", lambda r: {"timelike_where": []}, False),
        ("-dt^2 + abs(t)^3 dx^2 + exp(abs(t)) dy^2", lambda r: {"valid_where": []}, False),
    ],
)
def test_the_own_formulas_of_a_spacetime_record_are_checked(metric, changes, holds):
    stored = cb.certificate(cb.spacetime, metric)
    del stored["pressure_directions"]
    assert stored | changes(stored) != stored
    assert bool(cb.verify(stored | changes(stored))) == holds


def test_reordered_pressures_do_not_keep_their_directions():
    stored = cb.certificate(cb.spacetime, KASNER)
    assert not cb.verify(stored | reordered(stored, 0, 3, 1, 2))


def reordered(stored, *order):
    first, *others = values = [stored["eigenvalues"][k] for k in order]
    return {"eigenvalues": values, "density": f"-({first})", "pressures": others}
