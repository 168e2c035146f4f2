"""The second opinion by intervals, for entries whose arithmetic all engines share."""

import pytest

import casbridge as cb
from casbridge._verifying.findings import BY_INTERVALS, is_refuted_at_a_point
from tests.support import COMMANDS

pytest.importorskip("flint")

ROTATION = "[cos(t) -sin(t) 1; sin(t) cos(t) 0; 0 0 exp(t)]"
PENCIL = "[sqrt(2)*x 1 0; 0 x-sqrt(3) x^2]"
# Each call, and another input whose answer is wrong for it.
CALLS = [
    ("charpoly", [ROTATION], ROTATION.replace("exp(t)", "exp(2t)")),
    ("minpoly", ["[sqrt(a) 0; 0 sqrt(a)]"], "[-sqrt(a) 0; 0 -sqrt(a)]"),
    ("invariant-factors", ["[log(x) 1; 0 2]"], "[log(x) 1; 0 3]"),
    ("segre", ["[exp(q) 1; 0 exp(q)]"], "[exp(q) 0; 0 exp(q)]"),
    ("segre", ["[0 1 0; 0 0 1; 2^(1/3) a 0]"], "[0 1 0; 0 0 1; 2^(1/3) -a 0]"),
    ("jordan", [ROTATION], ROTATION.replace(" 1;", " 2;")),
    ("jordan", ["[0 1 0; 0 0 1; sqrt(2) 1 0]"], "[0 1 0; 0 0 1; -sqrt(2) 1 0]"),
    ("frobenius", ["[sin(t) 1; 1 0]"], "[cos(t) 1; 1 0]"),
    ("similar", ["[sin(t) 1; 0 2]", "[2 0; 0 sin(t)]"], "[sin(t) 2; 0 2]"),
    ("eigensystem", ["[sqrt(2) a; a 0]"], "[sqrt(3) a; a 0]"),
    ("matrix-exp", ["[0 1; -sqrt(2) 0]"], "[0 1; sqrt(2) 0]"),
    ("matrix-exp", ["[0 1 0; 0 0 1; sqrt(2) a 0]"], "[0 1 0; 0 0 1; sqrt(3) a 0]"),
    ("matrix-power", ["[exp(a) 1; 0 2]"], "[exp(a) 1; 0 3]"),
    ("degeneracies", ["[a sqrt(2); -1 -a]"], "[a sqrt(3); -1 -a]"),
    ("congruent", ["[sqrt(2) 0; 0 1]", "[1 0; 0 2]"], "[sqrt(3) 0; 0 1]"),
    ("congruence-diagonal", ["[sqrt(2) i; -i 1]"], "[sqrt(3) i; -i 1]"),
    ("congruence-form", ["[sqrt(2) 1; 0 i]"], "[sqrt(3) 1; 0 i]"),
    ("canonical-angles", ["[sqrt(2)+i 0; 0 0]"], "[sqrt(3)+i 0; 0 0]"),
    ("regularize", ["[0 sqrt(2); 0 0]"], "[0 sqrt(3); 0 0]"),
    ("cosquare", ["[sqrt(2) 1; 0 i]"], "[sqrt(3) 1; 0 i]"),
    ("toeplitz-parts", ["[exp(i*t) 1; 0 1]"], "[exp(-i*t) 1; 0 1]"),
    ("inertia", ["[pi 2; 2 sqrt(2)]"], "[pi 3; 3 sqrt(2)]"),
    ("kronecker", ["[sqrt(2) 1]", "[1 1]"], "[sqrt(3) 1]"),
    ("smith", ["[x sqrt(2); 0 x]"], "[x sqrt(3); 0 x]"),
    ("smith-mcmillan", ["[1/(s+sqrt(2))]"], "[1/(s+sqrt(3))]"),
    ("eigenvalues", ["[sqrt(2) 1; 1 0]"], "[sqrt(3) 1; 1 0]"),
    ("eigenstructure", ["[x-sqrt(2) 1; 0 x]"], "[x-sqrt(3) 1; 0 x]"),
    *(
        (name, [PENCIL], PENCIL.replace("3", "5"))
        for name in ("null-basis", "delta-w", "nabla-v", "trapezoidal-form")
    ),
    ("spectrum", ["[x-sqrt(2); y^2-3]"], "[x-sqrt(5); y^2-3]"),
    ("linear-system", ["[sqrt(2)]", "[1]", "[1]", "[0]"], "[sqrt(3)]"),
]


@pytest.mark.parametrize(("name", "inputs", "other"), CALLS, ids=[call[0] for call in CALLS])
def test_the_right_answer_passes_and_a_wrong_one_does_not(name, inputs, other):
    command = COMMANDS[name]
    question, right = command.answer(inputs, {})
    _, wrong = command.answer([other, *inputs[1:]], {})
    assert is_refuted_at_a_point(command, question, right) is False
    assert is_refuted_at_a_point(command, question, wrong) is True


def test_the_point_is_an_allowed_one_and_the_report_names_the_method():
    check = cb.cross_check(cb.charpoly, "[sqrt(a*b) 1; 0 sqrt(-a)]", assume="a < -3, b < a")
    assert check.agree and BY_INTERVALS in check.independence
