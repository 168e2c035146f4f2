import io
import json
import subprocess
import sys

import pytest

import casbridge as cb
from casbridge._cli.main import main
from casbridge.backends.flint.rationals import RationalMat
from tests.running.processes import COMMAND, python

A, B = "[0 2; 41 0]", "[0 1; 82 0]"


@pytest.fixture
def command(capsys):
    def run(*words):
        return main(list(map(str, words))), *capsys.readouterr()

    return run


def raising(error):
    def fail(*arguments):
        raise error

    return fail


@pytest.mark.parametrize("flags", [[], ["--timeout", "100"], ["--cross-check"], ["--json"]])
def test_yes_and_no(command, flags):
    assert command("similar", A, B, *flags)[::2] == (0, "")
    assert command("similar", A, B, "--over", "ZZ", *flags)[::2] == (1, "")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([], "COMMAND"),
        (["serge", A], "invalid choice"),
        (["similar", A], "required: B"),
        (["segre", A, "--colour"], "--colour"),
        (["segre", A, "--json", "--latex"], "not allowed"),
        (["segre", A, "--backend", "maple"], "unknown backend"),
        (["segre", A, "--timeout", "0"], "positive number"),
        (["segre", A, "--timeout", "nan"], "positive number"),
        (["segre", A, "--timeout", "soon"], "--timeout"),
        (["segre", A, "--plot", "A.png"], "--plot"),
        (["segre", "[1 2; 3 4; 5 6]", "--timeout", "100"], "not square"),
        (["segre", "no-such-file.csv"], "no-such-file.csv"),
        (["segre", "[0.3333333333333333]"], "rounded float"),
        (["integer-classes", "x^3-11", "--backend", "flint"], "needs class groups"),
        (["similar", "-", "-"], "standard input"),
        (["represent", "1 0 1", "1/2"], "not an integer"),
        (["batch", "--jobs", "0"], "--jobs"),
        (["batch", "--resume"], "--output"),
    ],
)
def test_bad_input_is_one_line_and_status_2(command, words, cause):
    status, output, error = command(*words)
    assert (status, output, error.count("\n")) == (2, "", 1)
    assert error.startswith("casbridge: ") and cause in error


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (cb.Undecided("no proof\neither way"), 3, "no proof either way"),
        (KeyError("x"), 5, "internal error: KeyError('x')"),
        (MemoryError(), 5, "out of memory"),
    ],
)
def test_undecided_and_internal_errors(command, monkeypatch, error, status, message):
    monkeypatch.setattr(RationalMat, "_charpoly", raising(error))
    assert command("charpoly", A) == (status, "", f"casbridge: {message}\n")


def test_a_backend_with_a_wrong_answer_is_reported(command, monkeypatch):
    right = RationalMat._charpoly
    monkeypatch.setattr(RationalMat, "_charpoly", lambda M: right(M) + M.field.poly([1]))
    check = cb.cross_check(cb.charpoly, A)
    assert not check and check.value is None and str(check.results["flint"]) == "x^2 - 81"
    status, output, _ = command("charpoly", A, "--cross-check")
    assert status == 4 and "DISAGREE" in output
    assert "sympy: x^2 - 82" in output and "flint: x^2 - 81" in output
    status, output, _ = command("charpoly", A, "--cross-check", "--json")
    assert status == 4 and json.loads(output)["value"] is None
    assert json.loads(output)["cross_check"]["agree"] is False


def test_a_backend_with_a_wrong_witness_is_reported(command, monkeypatch):
    monkeypatch.setattr(RationalMat, "_primitive_columns", lambda M: M.field.zeros(*M.shape))
    status, output, _ = command("similar", A, B, "--cross-check")
    assert status == 4 and "the result of flint fails verify()" in output


def test_a_backend_that_crashes_is_reported_and_one_that_declines_is_skipped(monkeypatch):
    monkeypatch.setattr(RationalMat, "_charpoly", raising(KeyError("x")))
    assert cb.cross_check(cb.charpoly, A).problems == ("flint raised KeyError('x')",)
    monkeypatch.setattr(RationalMat, "_charpoly", raising(cb.Unsupported("not today")))
    with pytest.raises(cb.Unsupported, match=r"two backends.*not today"):
        cb.cross_check(cb.charpoly, A, backends=["sympy", "flint"])
    assert str(cb.charpoly(A)) == "x^2 - 82"  # auto moves on


def test_json_holds_a_witness_in_exact_strings(command):
    found = json.loads(command("similar", A, B, "--json")[1])
    T = cb.matrix(found["transform"])
    assert found["equivalent"] is True and cb.matrix(A) @ T == T @ cb.matrix(B)
    assert all(isinstance(x, str) for row in found["transform"] for x in row)
    assert "transform" not in json.loads(command("similar", A, B, "--json", "--no-transform")[1])


def test_latex(command):
    status, output, _ = command("jordan", "[1/2 1; 0 1/2]", "--latex", "--cross-check")
    formula, *remarks = output.splitlines()
    assert status == 0 and r"\frac{1}{2}" in formula
    assert formula.count(r"\begin") == formula.count(r"\end") > 0
    assert remarks and all(line.startswith("% ") for line in remarks)


def test_long_numbers_are_abbreviated_only_for_people(command):
    digits = "1" + "0" * 5000
    assert digits not in command("charpoly", "[10^5000]")[1]
    for flag in ("--full", "--json", "--latex"):
        assert digits in command("charpoly", "[10^5000]", flag)[1]


def test_a_file_standard_input_and_a_leading_minus(command, tmp_path, monkeypatch):
    (tmp_path / "A.csv").write_text("-1,2\n3,4\n")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"-1 2\n3 4\n")))
    for source in (tmp_path / "A.csv", "-", "-1 2; 3 4"):
        assert command("charpoly", source) == (0, "x^2 - 3*x - 10\n", "")


def test_an_answer_is_printed_though_its_plot_cannot_be_saved(command, tmp_path):
    status, output, error = command("canonical-angles", "[i]", "--plot", tmp_path / "no" / "a.png")
    assert status == 2 and output and "plot" in error


def test_backends(command):
    versions = json.loads(command("backends", "--json")[1])["backends"]
    assert tuple(name for name in versions if versions[name]) == cb.available_backends()
    assert "SymPy" in command("backends")[1]


def test_the_program_itself_with_a_pipe_and_a_narrow_encoding(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    done = subprocess.run(
        [*COMMAND, "similar", "-", "[λ]"], input="[μ]".encode(), capture_output=True
    )
    assert (done.returncode, done.stderr) == (1, b"") and done.stdout.startswith(b"not similar")
    assert subprocess.run([*COMMAND, "--help"], capture_output=True).returncode == 0


def test_a_small_command_imports_nothing_heavy():
    printed = python("""
        import sys
        from casbridge._cli.main import main
        main(["segre", "[1 1; 0 1]"])
        heavy = "sympy cypari2 numpy multiprocessing subprocess concurrent distributed tqdm sage"
        print([name for name in heavy.split() if name in sys.modules])
    """)
    assert printed.startswith("[(2)]") and printed.endswith("\n[]")
