"""Records whose equations hold, and which are false all the same."""

import json
from random import Random

import pytest

import casbridge as cb
from casbridge._checker.record import ENVELOPE
from casbridge._output.json_output import encode
from tests.front_door.examples import JOBS
from tests.front_door.proofs import text_of
from tests.front_door.test_corrupted_records import changed_records, is_accepted
from tests.support import entry

ROOT = "sqrt(-1-y^2)"
# Its square is 1, so it would have length 1 if it were real.
FALSE_UNIT = "(sqrt(-1-y^2) + i*sqrt(2+y^2))"


def scaled(rows, factor):
    return encode(cb.matrix(rows) * entry(factor))


def respelled(data):
    """The same inputs, in a spelling that the checker leaves to the second method."""
    if isinstance(data, list):
        return list(map(respelled, data))
    return f"({data})*1^1" if isinstance(data, str) and "zeros" not in data else data


def both_routes(record):
    return record, {**record, "inputs": respelled(record["inputs"])}


@pytest.mark.parametrize(
    ("function", "inputs", "options", "factors"),
    [
        (cb.similar, ["[1 1; 0 2]", "[2 0; 0 1]"], {}, {"transform": "sqrt(2)"}),
        (cb.similar, ["[1 1; 0 2]", "[2 0; 0 1]"], {"over": "QQ"}, {"transform": "i"}),
        (cb.similar, ["[a 1; 0 2]", "[2 0; 0 a]"], {}, {"transform": "y"}),
        (cb.similar, ["[a 1; 0 2]", "[2 0; 0 a]"], {}, {"transform": "exp(a)"}),
        (cb.frobenius_form, ["[1 2; 3 4]"], {}, {"transform": "i"}),
        (cb.smith_form, ["[x 1; 0 x]"], {}, {"left": "i", "right": "-i"}),
        (cb.smith_form, ["[x 1; 0 x]"], {}, {"left": "sqrt(2)", "right": "1/sqrt(2)"}),
        (cb.smith_mcmillan, ["[1/s 1; 0 s]"], {}, {"left": "i", "right": "-i"}),
        (cb.kronecker, ["[1 0]", "[0 1]"], {}, {"left": "i", "right": "-i"}),
        (cb.null_space, ["[1 2]"], {}, {"value": "i"}),
        (cb.jordan_form, ["[1 -5; 1 -3]"], {"real": True}, {"transform": ROOT}),
        (cb.jordan_form, ["[y -1; 1 y]"], {"real": True}, {"transform": "sqrt(y-1)"}),
        (cb.congruent, ["[1]", "[1]"], {}, {"transform": FALSE_UNIT}),
    ],
)
def test_a_witness_stays_in_the_field_of_its_question(function, inputs, options, factors):
    record = cb.certificate(function, *inputs, **options)
    false = {**record, **{key: scaled(record[key], x) for key, x in factors.items()}}
    twice = {**record, **{k: scaled(record[k], x) for k, x in zip(factors, ["-1", "-1"])}}
    assert all(map(cb.verify, both_routes(twice)))
    for each in both_routes(false):
        assert "the question" in cb.verify(each).problems[0]


def test_over_the_complex_numbers_a_witness_may_have_any_constant():
    record = cb.certificate(cb.jordan_form, "[3 1; -1 1]")
    for factor in ("i", "sqrt(2)"):
        other = {**record, "transform": scaled(record["transform"], factor)}
        assert all(map(cb.verify, both_routes(other)))


@pytest.mark.parametrize("A", ["[1 0; 0 2]", "[y 0; 0 2]"])
def test_orthonormal_vectors_with_an_imaginary_root(A):
    record = cb.certificate(cb.eigensystem, A, orthonormal=True)
    vectors = [scaled(V, FALSE_UNIT) for V in record["vectors"]]
    assert not cb.verify({**record, "vectors": vectors})


def test_a_null_basis_with_a_new_symbol():
    record = cb.certificate(cb.null_basis, "[x x^2 1]")
    other = cb.matrix(record["value"]) @ cb.matrix("[1 x^5*y; 0 1]")
    assert not cb.verify({**record, "value": encode(other)})


def test_zero_is_represented_by_more_than_zeros():
    record = {**cb.certificate(cb.represent, [1, 0, -1], 0), "value": ["0", "0"]}
    assert not any(map(cb.verify, both_routes(record)))
    assert all(map(cb.verify, both_routes(cb.certificate(cb.represent, [1, 0, -2], 0))))


@pytest.mark.parametrize("letter", ["ⅈ", "ⅉ", "λμ", "iλ", "πx", "nan", "sin", "ｉ"])
def test_the_checker_takes_for_a_symbol_only_what_casbridge_does(letter):
    text = json.dumps(cb.certificate(cb.smith_form, "[q 1; 0 q]")).replace("q", letter)
    assert not is_accepted(json.loads(text))


def test_another_list_of_classes_assumes_as_much():
    record = cb.certificate(cb.integer_classes, "x^3 - 11")
    found = cb.verify({**record, "value": record["value"][::-1]})
    assert found and found.assumes == ("GRH",)


def test_a_large_order_is_refuted_or_assumed_prime():
    composite, prime = "3317044064679887385961981", str(2**89 - 1)
    record = cb.certificate(cb.charpoly, "[0 1; 0 0]", over=f"GF({prime})")
    assert cb.verify(record) and "prime" in str(cb.verify(record))
    assert not cb.verify(json.dumps(record).replace(prime, composite))
    assert not cb.verify(cb.certificate(cb.charpoly, "[1]", over=f"GF({2**61 - 1})")).assumes


@pytest.mark.parametrize("most", [1, pytest.param(25, marks=pytest.mark.slow)])
@pytest.mark.parametrize("position", range(len(JOBS)))
def test_the_second_method_accepts_what_the_proof_does(position, most):
    record = json.loads(text_of(position))
    if cb.verify(record).method != "proof":
        return
    assert cb.verify(both_routes(record)[1])
    changes = [changed for key, changed in changed_records(record) if key not in ENVELOPE]
    changes.sort(key=json.dumps)
    for changed in Random(position).sample(changes, min(most, len(changes))):
        assert len(set(map(is_accepted, both_routes(changed)))) == 1, changed
