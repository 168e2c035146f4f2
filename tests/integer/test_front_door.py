"""Bad input, and the commands."""

import json

import pytest

import casbridge as cb
from casbridge._cli.main import main

A, B = "[0 2; 41 0]", "[0 1; 82 0]"


@pytest.mark.parametrize(
    ("function", "arguments", "words"),
    [
        (cb.similar, ("[1 1/2; 0 1]", B, "ZZ/4"), "A, row 1, column 2: 1/2 is not an integer"),
        (cb.similar, (A, [[1, 0], [0.5, 1]], "ZZ/5"), "B, row 2, column 1"),
        (cb.similar, (A, "[x 0; 0 1]", "ZZ"), "x is not rational"),
        (cb.similar, (A, "[i 0; 0 1]", "QQ"), "not rational"),
        (cb.similar, (A, B, "RR"), "over must be"),
        (cb.similar, (A, B, 12), "over must be"),
        (cb.similar, (A, B, "ZZ/1"), "at least 2"),
        (cb.similar, (A, B, "ZZ/"), "the modulus"),
        (cb.similar, (A, B, "ZZ/m"), "the modulus"),
        (cb.similar, (A, B, None, True), "needs over"),
        (cb.similar, (A, B, "ZZ/7", True), "needs over"),
        (cb.similar, (A, B, "ZZ", "no"), "True or False"),
        (cb.integer_canonical_form, ("[1]",), "2×2"),
        (cb.integer_classes, ("(x-3)^2",), "infinitely many"),
        (cb.integer_classes, ("2*x^2+1",), "monic polynomial"),
        (cb.integer_classes, ("x^3-x^2",), "infinitely many classes: the factor x is"),
        (cb.integer_classes, ("7",), "monic polynomial"),
        (cb.integer_classes, ("x^3-2", False, "yes"), "certify must be True or False"),
        (cb.integer_centralizer, ("[1 1; 0 1]",), "repeated factor x - 1"),
        (cb.integer_centralizer, ("[1/2]",), "not an integer"),
        (cb.integer_classes, ("x^2+y",), "monic polynomial"),
        (cb.integer_classes, ("x^2+1/2",), "monic polynomial"),
        (cb.integer_invariants, ("[1 2]",), "not square"),
        (cb.intertwiners, (A, "[1/3]"), "B, row 1, column 1"),
        (cb.represent, ((1, 2), 3), "three integers"),
        (cb.represent, (7, 3), "three integers"),
        (cb.represent, ((1, 2, "1/2"), 3), "coefficient c"),
        (cb.represent, ((1, 2, 3), 0.5), "n: 1/2"),
        (cb.continued_fraction, (1, 0, 2), "denominator"),
        (cb.continued_fraction, (1, 1, -2), "negative"),
        (cb.smith_form, ("[1/2]",), "not an integer"),
        (cb.smith_form, ("[1/x]",), "not a polynomial"),
    ],
)
def test_bad_input(function, arguments, words):
    with pytest.raises(cb.InputError, match=words):
        function(*arguments)


def test_an_unknown_backend_is_refused_on_the_short_path_too():
    with pytest.raises(cb.InputError, match="unknown backend"):
        cb.similar([[1, 2], [3, 4]], [[1, 2], [3, 4]], over="ZZ", backend="maple")


COMMANDS = [
    (["similar", A, B], 0, "equivalent", True),
    (["similar", A, B, "--over", "ZZ", "--certify"], 1, "equivalent", False),
    (["similar", A, B, "--over", "ZZ/12"], 0, "relation", "similar over Z/12"),
    (["similar", "0 1; -1 0", "0 -1; 1 0", "--over", "ZZ", "--proper"], 1, "transform", None),
    (["integer-canonical-form", "[5 -4; -1 2]"], 0, "form", [["1", "1"], ["0", "6"]]),
    (["integer-classes", "x^2+1"], 0, "value", [[["0", "-1"], ["1", "0"]]]),
    (["integer-invariants", A], 0, "ideals", [["1"], ["x^2 - 82"]]),
    (["intertwiners", "[1]", "[2]"], 0, "value", []),
    (["represent", "(1, 2, 1)", "0"], 0, "value", ["1", "-1"]),
    (["represent", "2 0 -41", "-1"], 1, "value", None),
    (["continued-fraction", "0", "1", "2"], 0, "value", [["1"], ["2"]]),
    (["smith", "[2 0; 0 3]"], 0, "form", [["1", "0"], ["0", "6"]]),
    (["smith-form", "[2*x, 0]"], 0, "ring", "Q[x]"),
]


@pytest.mark.parametrize(("words", "status", "key", "value"), COMMANDS)
def test_commands(capsys, words, status, key, value):
    assert main([*words, "--json", "--cross-check"]) == status
    document = json.loads(capsys.readouterr().out)
    assert document[key] == value and document["cross_check"]["agree"]
    for flags in [], ["--latex"]:
        assert main(words + flags) == status
        assert capsys.readouterr().out.strip()


def test_exit_statuses(capsys, without_pari):
    assert main(["similar", "[1/2]", "[1]", "--over", "ZZ/4"]) == 2
    assert main(["similar", "0 0 11; 1 0 0; 0 1 0", "-1 -1 5; 2 1 1; 0 1 0", "--over", "ZZ"]) == 3
    assert "class groups" in capsys.readouterr().err
