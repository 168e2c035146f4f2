"""Files, reading options, limits and exports on the command line."""

import io
import json
import os
import subprocess
import sys

import pytest

import casbridge as cb
from casbridge._cli.main import main


@pytest.fixture
def run(capsys):
    def command(*words):
        status = main([str(word) for word in words])
        captured = capsys.readouterr()
        return status, captured.out.strip(), captured.err.strip()

    return command


def test_a_file_standard_input_and_text(run, saved, monkeypatch):
    content = "first;second\r\n1,5;1\r\n0;1,5\r\n".encode("utf-16")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
    for word in (saved(content), "-", "{{3/2, 1}, {0, 3/2}}"):
        assert run("charpoly", word) == (0, "x^2 - 3*x + 9/4", "")


def test_reading_options(run, saved):
    path = saved("n|a|b\nr|λ|1,000\ns|0|2".encode("cp1253"))
    options = ["--encoding", "cp1253", "--delimiter", "|", "--decimal", ",", "--header", 1]
    assert run("charpoly", path, *options, "--labels")[:2] == (0, "x^2 + (-λ - 2)*x + 2*λ")
    assert run("charpoly", saved("a,1\nb,0"), "--no-labels")[:2] == (0, "x^2 - a*x - b")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["[1 2; 3]"], "ragged"),
        (["[1 1/0; 3 4]"], "A, row 1, column 2: division by zero"),
        (["[0.3333333333333333]"], "rounded"),
        (["missing.csv"], "missing.csv: cannot read the file"),
        (["my file.txt"], "cannot read the file"),
        (["data/A"], "cannot read the file"),
        (["A"], "cannot read the file"),
        (["9^9^9^9"], "--limit exponent=N"),
        (["[1]", "--limit", "size=3"], "no limit 'size'"),
        (["[1]", "--decimal", "x"], "decimal must be"),
    ],
)
def test_bad_input_is_one_line_and_status_2(run, words, cause):
    status, output, error = run("segre", *words)
    assert (status, output, len(error.splitlines())) == (2, "", 1)
    assert cause in error


def test_a_limit_reaches_the_process_that_computes_and_ends_with_the_command(run):
    before = os.environ.get("CASBRIDGE_LIMITS", "")
    assert run("segre", "[1 2; 3 4]", "--limit", "order=1")[0] == 2
    assert os.environ.get("CASBRIDGE_LIMITS", "") == before
    command = [sys.executable, "-m", "casbridge", "charpoly", "[y^2001]", "--limit", "degree=2001"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout) == (0, "x - y^2001\n")


@pytest.mark.parametrize(
    ("format", "form", "remark"),
    [
        ("gp", '"form", [1, 1; 0, 1]', "\\\\ cross-check"),
        ("sage", '"form": matrix([[1, 1], [0, 1]])', "# cross-check"),
        ("mathematica", '"form" -> {{1, 1}, {0, 1}}', "(* cross-check"),
    ],
)
def test_export_with_remarks_as_comments(run, format, form, remark):
    status, output, _ = run("jordan", "[1 2; 0 1]", "--export", format, "--cross-check")
    assert status == 0
    assert form in output.splitlines()[0]
    assert output.splitlines()[1].startswith(remark)


def test_json_output_reads_back(run):
    A = "[0 0 2; 1 0 0; 0 1 0]"
    assert cb.matrix(run("jordan", A, "--json", "--no-transform")[1]) == cb.jordan_form(A).form
    digits = "7" * 100_000
    assert json.loads(run("charpoly", f"[{digits}]", "--json")[1])["value"] == f"x - {digits}"
