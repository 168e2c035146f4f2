"""The commands for congruence, and the pictures."""

import json
import math

import pytest

import casbridge as cb
from casbridge._cli.main import main
from tests.congruence.examples import EXAMPLE_1

CALLS = [
    (["congruent", "[1 0; 0 -1]", "[0 1; 1 0]"], 0, "equivalent", True),
    (["congruent", "[1]", "[-1]"], 1, "equivalent", False),
    (["congruent", "[1]", "[-1]", "--kind", "transpose"], 0, "equivalent", True),
    (["regularize", "[0 1 0; 0 1 1; 0 1 1]"], 0, "sizes", ["2"]),
    (["regularize", "[0]"], 0, "regular", []),
    (
        ["congruence-form", "[0 1; 4 0]"],
        0,
        "blocks",
        [{"type": "H", "size": "2", "parameter": "4"}],
    ),
    (["is-unitoid", "[1 1; 0 1]"], 0, "value", True),
    (["is-unitoid", "[1 2; 0 1]"], 1, "value", False),
    (["canonical-angles", "[-2]"], 0, "angles", [{"radians": math.pi, "point": "-1"}]),
    (["canonical-angles", "[0]"], 0, "nullity", "1"),
    (["cosquare", "[1+i]"], 0, "value", [["i"]]),
    (["toeplitz-parts", "[1+2i]"], 0, "value", [[["1"]], [["2"]]]),
    (["inertia", "[0 1; 1 0]"], 0, "value", ["1", "1", "0"]),
    (["sector-test", "[1+i]", "[-1-i]", "--M", "5", "--N", "1"], 1, "sector", ["3/4", "21/20"]),
    (["sector-test", "[1]", "[2]", "--M", "5"], 0, "separated", False),
]


@pytest.mark.parametrize(("words", "status", "key", "value"), CALLS)
def test_every_output_format(capsys, words, status, key, value):
    assert main([*words, "--json"]) == status
    assert json.loads(capsys.readouterr().out)[key] == value
    assert main([*words, "--cross-check"]) == status
    assert "agree" in capsys.readouterr().out
    assert main([*words, "--latex"]) == status
    latex = capsys.readouterr().out
    assert "\\" in latex and latex.isascii()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["cosquare", "[0]"], "singular"),
        (["inertia", "[1 2; 3 4]"], "not Hermitian"),
        (["canonical-angles", "[0 1; 0 0]"], "not a unitoid"),
        (["congruent", "[a]", "[1]"], "cases(congruent, A, B)"),
        (["sector-test", "[1]", "[1]", "--M", "1"], "at least 5"),
    ],
)
def test_refusals(capsys, words, message):
    assert main(words) == 2
    assert message in capsys.readouterr().err


def test_plot_of_angles(tmp_path):
    pytest.importorskip("matplotlib")
    axes = cb.canonical_angles("[3+4i 0 0; 0 -1 0; 0 0 -2]").plot(tmp_path / "angles.png")
    assert (tmp_path / "angles.png").read_bytes().startswith(b"\x89PNG")
    (dots,) = axes.lines
    assert dots.get_xydata().ravel() == pytest.approx([0.6, 0.8, -1, 0])
    assert [text.get_text() for text in axes.texts] == ["×2"]
    assert len(axes.collections[0].get_segments()) == 80


def test_plot_of_a_sector_on_given_axes():
    axes = pytest.importorskip("matplotlib.figure").Figure().add_subplot()
    assert cb.sector_test(*EXAMPLE_1).plot(ax=axes) is axes
    wedge = axes.patches[1]
    slopes = [math.tan(math.radians(theta)) for theta in (wedge.theta1, wedge.theta2)]
    assert slopes == pytest.approx([-165 / 52, -117 / 44])
    assert [len(line.get_xdata()) for line in axes.lines] == [5, 5]


def test_plot_with_a_matrix_that_has_no_angles(tmp_path):
    pytest.importorskip("matplotlib")
    axes = cb.sector_test("[1 0; 0 1]", "[0 1; 2 0]").plot(tmp_path / "test.svg")
    assert axes.lines[1].get_label() == "B is no unitoid"


def test_a_long_transform_is_left_out_and_said_to_be(capsys):
    order = 21
    A = [[2 * (i == j) - (abs(i - j) == 1) for j in range(order)] for i in range(order)]
    B = cb.Matrix.identity(order)
    assert main(["congruent", str(A), str(B.tolist()), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["transform"] is None and "too long" in found["reason"]
    assert cb.congruent(A, B).verify()
    assert main(["congruent", str(A), str(B.tolist()), "--certificate"]) == 0
    record = json.loads(capsys.readouterr().out)
    assert "diagonalizing" in record["evidence"] and cb.verify(record)
    record["inputs"][1][0][0] = "-1"
    assert not cb.verify(record)
