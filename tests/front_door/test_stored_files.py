"""Files of format version 1, as users have stored them. Never write these fixtures anew."""

import json
from pathlib import Path

import pytest

import casbridge as cb
from casbridge._cli.main import main

STORED = Path(__file__).with_name("format_1")
# Sentences may be reworded, and witnesses are not unique.
FREE = {"reason", "error", "transform"}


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
