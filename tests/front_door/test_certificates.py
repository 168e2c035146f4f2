import json
import pickle
import subprocess
import sys
from fractions import Fraction
from functools import partial
from random import Random

import pytest

import casbridge as cb
from casbridge._cli.batch_jobs import Defaults, record
from casbridge._cli.main import main
from casbridge._output.json_output import encode
from tests.front_door.examples import JOBS
from tests.front_door.proofs import text_of
from tests.support import COMMANDS

A = "[3 1; -1 1]"
CUBIC = "[0 0 1; 1 0 1; 0 1 0]"
ADDED = {"inputs", "options", "backend", "casbridge_version", "evidence"}
PROVEN = [
    cb.charpoly,
    cb.minpoly,
    cb.invariant_factors,
    cb.frobenius_form,
    cb.segre,
    cb.jordan_form,
]


def run(capsys, *words):
    status = main(list(map(str, words)))
    return status, *capsys.readouterr()


def test_every_command_has_a_claim_and_an_example_job():
    assert all(command.checks for command in COMMANDS.values())
    assert {job["command"] for job in JOBS} == set(COMMANDS)


@pytest.mark.parametrize("position", range(len(JOBS)), ids=[job["command"] for job in JOBS])
def test_a_certificate_adds_to_the_json_and_loads(position):
    certificate = json.loads(text_of(position))
    plain = json.loads(record(Defaults(), (1, json.dumps(JOBS[position]).encode()))[1])
    assert certificate.keys() - plain.keys() == ADDED, certificate
    assert all(certificate[key] == plain[key] for key in plain.keys() - {"digest"})
    command = COMMANDS[certificate["command"]]
    question = command.question(certificate["inputs"], certificate["options"])
    assert encode(question.inputs) == certificate["inputs"]
    loaded = cb.load(certificate)
    assert loaded == command.function(*question.inputs, **question.options)
    if isinstance(loaded, cb.algorithms.results.Result):
        assert pickle.loads(pickle.dumps(loaded)).verify()


@pytest.mark.parametrize(
    "matrix",
    [
        "[0]",
        "[0 2 1 0; 1 0 0 1; 0 0 0 2; 0 0 1 0]",  # a block of size 2 at each square root
        "[0 i; 1 0]",  # a polynomial over Q that splits over Q(i)
        "[0 1 2 3; -1 0 4 5; -2 -4 0 6; -3 -5 -6 0]",  # equal rational real parts
        "[0 2 -1 0; 1 0 0 -1; 1 0 0 2; 0 1 1 0]",  # ±√2 ± i
        "[0 -1 0 0 0 0; 1 0 0 0 0 0; 0 0 0 0 0 -1; 0 0 1 0 0 0; 0 0 0 1 0 -3; 0 0 0 0 1 0]",
        "[0 0 2 -1 0 0; 1 0 0 0 -1 0; 0 1 0 0 0 -1; 1 0 0 0 0 2; 0 1 0 1 0 0; 0 0 1 0 1 0]",
        "[1 2/10^200 0; 1 1 1/10^200; 0 1 1+1/10^150]",  # a cluster
    ],
)
def test_rational_and_gaussian_answers_are_proven(matrix):
    for function in PROVEN:
        found = cb.verify(cb.certificate(function, matrix))
        assert found.ok and found.method == "proof" and not found.assumes, found


def test_two_eigenvalues_with_one_irrational_real_part_must_keep_their_order():
    """The eigenvalues are ±√2 ± i and ±√2 ± 2i."""
    rows = [[0, 2, -1, 0], [1, 0, 0, -1], [1, 0, 0, 2], [0, 1, 1, 0]]
    other = [[0, 2, -2, 0], [1, 0, 0, -2], [2, 0, 0, 2], [0, 2, 1, 0]]
    true = cb.certificate(cb.segre, cb.Matrix.direct_sum([cb.matrix(rows), cb.matrix(other)]))
    assert cb.verify(true).method == "proof" and cb.verify(true)
    first, second, *rest = true["blocks"]
    assert "order" in cb.verify({**true, "blocks": [second, first, *rest]}).problems[0]


def test_roots_that_are_numbered_wrongly_are_refused():
    true = cb.certificate(cb.jordan_form, CUBIC)
    true["evidence"]["roots"][0]["centres"].reverse()
    assert cb.verify(true).problems == ("the roots are numbered out of order",)


def test_a_form_that_satisfies_its_equation_must_also_be_the_canonical_one():
    for function, form in ((cb.jordan_form, "[3 0; 0 2]"), (cb.frobenius_form, "[2 0; 0 3]")):
        true = cb.certificate(function, form)
        same = {"form": encode(cb.matrix(form)), "transform": [["1", "0"], ["0", "1"]]}
        assert not cb.verify({**true, **same})


def test_a_singular_transform_is_refused_at_an_irrational_eigenvalue():
    true = cb.certificate(cb.jordan_form, "[0 2 0 0; 1 0 0 0; 0 0 0 2; 0 0 1 0]")
    for row in true["transform"]:
        row[1] = str(cb.matrix([[row[0]]])[0, 0] * cb.matrix("[sqrt(2)]")[0, 0])
    assert cb.verify(true).problems == ("the transform is not invertible",)


def test_load_keeps_the_witness_of_the_record():
    true = cb.certificate(cb.jordan_form, A)
    doubled = cb.matrix(true["transform"]) * 2
    other = {**true, "transform": encode(doubled)}
    assert cb.verify(other) and cb.load(other).transform == doubled
    with pytest.raises(cb.InputError, match='"form" is not what the inputs give'):
        cb.load({**true, "form": [["2", "0"], ["0", "2"]]})


def test_the_arguments_are_taken_as_the_function_takes_them():
    true = cb.certificate(cb.charpoly, [[0.1 + 0.2]], "faddeev", floats="rational", backend="sympy")
    assert true["options"] == {"method": "faddeev"} and true["backend"] == "sympy"
    assert cb.verify(true)
    classes = cb.certificate(cb.classify, iter([A, A, CUBIC]), partial(cb.similar, over="QQ"))
    assert cb.verify(classes).method == "proof" and list(cb.load(classes)) == [[0, 1], [2]]
    assert cb.certificate(partial(cb.similar, A), B=A)["equivalent"]
    with pytest.raises(cb.InputError, match="len is none of casbridge's computing functions"):
        cb.certificate(len, A)


@pytest.mark.parametrize("name", ["i", "j", "a b", "2x"])
def test_a_symbol_that_would_be_read_back_as_something_else_is_refused(name):
    import sympy

    with pytest.raises(cb.Unsupported, match="a record of these inputs"):
        cb.certificate(cb.charpoly, sympy.Matrix([[sympy.Symbol(name)]]))


def test_a_record_may_be_text_or_a_file(tmp_path):
    true, path = cb.certificate(cb.minpoly, A), tmp_path / "record.json"
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        path.write_text(json.dumps(true, indent=2), encoding)
        assert cb.verify(path) and cb.verify(str(path)) and cb.load(path) == cb.minpoly(A)
    both = f"{json.dumps(true)}\n{json.dumps({**true, 'value': 'x - 2'})}"
    assert cb.verify(both).problems == ("record 2: it is not the minimal polynomial",)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"inputs": None}, '"inputs" must be a list'),
        ({"inputs": []}, "inputs must have 1 item"),
        ({"inputs": [[["1", "2"], ["3"]]]}, "rows of different lengths"),
        ({"inputs": [[["1/0"]]]}, "divides by zero"),
        ({"inputs": [[["10^10^10"]]]}, "the limit is"),
        ({"inputs": [[["__import__('os')"]]]}, "cannot read"),
        ({"value": "x^99999999999"}, "the limit is degree"),
        ({"value": "(" * 500 + "x" + ")" * 500}, "the limit is nesting"),
        ({"evidence": {"summands": 3}}, "evidence.summands must be a list"),
        ({"options": {"file": "x"}}, "do not fit the function"),
        ({"format_version": 2}, "format_version 1"),
        ({"value": Fraction(1, 2)}, "not JSON data"),
        ({"id": json.loads("[" * 100 + "]" * 100)}, "nested too deeply"),
    ],
)
def test_damage_gets_a_clear_error(change, message):
    with pytest.raises(cb.InputError, match=message):
        cb.verify({**cb.certificate(cb.minpoly, A), **change})


@pytest.mark.parametrize("text", ["", "{", '{"a": 1, "a": 2}', "[1]", "[" * 10**5, "no such file"])
def test_text_that_is_no_record(text):
    with pytest.raises(cb.InputError):
        cb.verify(text)


def test_the_limits_apply_to_a_record():
    true = cb.certificate(cb.charpoly, CUBIC)
    with cb.limits(order=2), pytest.raises(cb.InputError, match="the limit is order=2"):
        cb.verify(true)


def test_the_statuses_of_the_command(capsys, tmp_path):
    path = tmp_path / "records"
    status, true, _ = run(capsys, "similar", A, CUBIC, "--certificate")
    assert status == 1 and json.loads(true) == cb.certificate(cb.similar, A, CUBIC)
    false = run(capsys, "charpoly", A, "--certificate")[1].replace('"value": "x^2', '"value": "x^3')
    bare = run(capsys, "charpoly", A, "--json")[1]
    for text, expected in [(true, 0), (false, 4), (bare, 2), ("{\n" + true, 2), (bare + false, 4)]:
        path.write_text(text)
        assert run(capsys, "verify", path)[0] == expected
        assert run(capsys, "verify", path, "--json", "--timeout", 60)[0] == expected
    _, output, errors = run(capsys, "verify", path)
    assert "line 1: the record lacks its inputs" in errors and "line 2: DOES NOT HOLD" in output


def test_a_batch_of_certificates(capsys, tmp_path):
    jobs, records = tmp_path / "jobs", tmp_path / "records"
    jobs.write_text("".join(json.dumps({"inputs": [X], "id": X}) + "\n" for X in (A, CUBIC)))
    words = ["batch", jobs, "-o", records, "-j", 1, "--command", "jordan", "--certificate"]
    assert run(capsys, *words, "--no-transform")[0] == 0
    status, output, _ = run(capsys, "verify", records)
    assert status == 0 and output.endswith("2 of 2 records hold\n")


def test_proofs_need_no_engine():
    texts = [text_of(k) for k in range(len(JOBS))]
    program = """
import sys
sys.modules.update(dict.fromkeys(["sympy", "mpmath", "flint", "cypari2", "cypari", "sage", "tqdm"]))
from casbridge._cli.main import main
sys.exit(main(["verify"]))
"""
    proofs = "".join(text for text in texts if cb.verify(text).method == "proof")
    done = subprocess.run(
        [sys.executable, "-c", program], input=proofs.encode(), capture_output=True
    )
    assert done.returncode == 0 and done.stdout.count(b"holds (proof)") > 10, done


def test_the_report_says_what_was_independent():
    check = cb.cross_check(cb.segre, CUBIC)
    assert check.independence.startswith("independent: a proof checked in plain Python, ")
    assert "SymPy's invariant_factors" in check.independence and check.independence in repr(check)
    assert ("matfrobenius" in check.independence) == ("pari" in cb.available_backends())
    assert "a second method" in cb.cross_check(cb.segre, "[a 1; 0 a]").independence


def test_an_answer_of_one_engine_alone_is_checked(monkeypatch):
    from casbridge._functions import similarity

    def only_on_sympy(backend, *args):
        if backend != "sympy":
            raise cb.Unsupported("not here")
        return answer

    if len(cb.available_backends()) < 2:
        pytest.skip("needs two engines")
    answer = cb.charpoly("[a]")
    monkeypatch.setattr(similarity, "run", only_on_sympy)
    with pytest.raises(cb.Unsupported, match="two backends"):
        cb.cross_check(cb.charpoly, "[a]")
    assert repr(cb.cross_check(cb.charpoly, "[2*a]")).startswith("only sympy answers, and FAILS")
    with pytest.raises(cb.Unsupported, match="two backends"):
        cb.cross_check(lambda backend: only_on_sympy(backend))


def test_one_engine_is_enough_where_no_other_could_answer():
    if not {"pari", "sympy"} <= set(cb.available_backends()):
        pytest.skip("needs PARI and SymPy")
    assert repr(cb.cross_check(cb.integer_classes, "x^3 - 2")).startswith("only pari answers")


@pytest.mark.parametrize("A", ["[1/2 x; x 1]", "[1/2 1; 1 x]", "[1/2 i; x 1]"])
def test_a_fraction_before_the_variable_refutes_no_smith_form(A):
    assert repr(cb.verify(cb.certificate(cb.smith_form, A))) == "holds (proof)"


@pytest.mark.parametrize(
    "call",
    [
        (cb.kronecker, "[1 2 0; 0 2 1]", "[1 0 0; 0 1 0]"),
        (cb.smith_mcmillan, "[1/s 1; 0 s + 1]"),
        (cb.smith_form, "[2 4; 6 8]"),
    ],
)
def test_other_transforms_load_just_if_they_are_true(call):
    ours = cb.certificate(*call)
    left, right = (-cb.matrix(ours[key]) for key in ("left", "right"))
    loaded = cb.load({**ours, "left": encode(left), "right": encode(right)})
    assert (loaded.left, loaded.right) == (left, right) and loaded.verify()
    with pytest.raises(cb.InputError, match="does not hold"):
        cb.load({**ours, "left": encode(left)})


def calls_with_opinions(random):
    def rows(height, width):
        return cb.matrix(
            [[random.choice([0, 0, 1, -1, 2]) for _ in range(width)] for _ in range(height)]
        )

    n = random.randint(1, 4)
    X, Y, H = rows(n, n), rows(n, n), rows(n, n) * cb.matrix("[1/2 + i]")[0, 0]
    yield from ((function, X * Fraction(1, 3)) for function in PROVEN)
    yield from ((cb.similar, X, Y), (cb.classify, [X, Y, X.T]), (cb.smith_form, rows(n, 3) * 2))
    yield from ((cb.inertia, H + H.H), (cb.congruent, X + X.T, H + H.H))
    form = random.choice([(1, 0, -7), (2, 1, 3), (-2, 2, -4), (2, 0, -41), (-3, 5, 1)])
    yield cb.represent, form, random.choice([-1, 1]) * random.randint(1, 30)
    yield (
        cb.continued_fraction,
        random.randint(-9, 9),
        random.choice([-3, 1, 2]),
        random.choice([2, 12]),
    )


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(k, marks=pytest.mark.slow) for k in range(1, 40))]
)
def test_the_engines_own_routines_are_asked_and_agree(seed):
    if "pari" not in cb.available_backends():
        pytest.skip("PARI is not installed")
    for function, *inputs in calls_with_opinions(Random(seed)):
        check = cb.cross_check(function, *inputs)
        assert check.agree and "'s " in check.independence.partition(";")[0], (inputs, check)
        assert not any("no opinion" in note for note in check.notes), check


def test_an_own_routine_that_contradicts_the_answer_fails_the_cross_check(monkeypatch):
    from casbridge.backends.sympy.opinions import ROUTINES

    lying = ROUTINES["invariant factors"]._replace(answer=lambda rows: [[-2, 1], [-2, 1]])
    monkeypatch.setitem(ROUTINES, "invariant factors", lying)
    for function in PROVEN[1:]:
        check = cb.cross_check(function, A)
        assert not check.agree and "invariant_factors contradicts" in check.problems[0]
