"""A cross-check says only what is true."""

import casbridge as cb
from casbridge.backends.running.choice import kept_apart, run
from tests.running import jobs


def test_a_function_that_uses_no_engine():
    check = cb.cross_check(lambda A, backend: 42, "[1 2; 3 4]")
    assert not any(check.engines.values()) and check.value == 42
    assert "no engine computed it" in str(check) and "agree" not in str(check)
    assert check.independence.startswith("independent: nothing;")


def test_a_function_that_ignores_its_backend():
    check = cb.cross_check(lambda A, backend: cb.charpoly(A, backend="pari"), "[1 2; 3 4]")
    assert all(used == {"pari"} for used in check.engines.values())
    assert "only pari computed it" in str(check) and "flint borrowed pari" in str(check)


def test_sympy_computes_on_its_own_numbers():
    with kept_apart():
        assert "python ground types" in run("sympy", jobs.version)
    check = cb.cross_check(cb.segre, "[1 1; 0 1]", backends=["sympy", "flint"])
    assert check.engines == {"sympy": {"sympy"}, "flint": {"flint"}} and not check.notes


def test_the_share_of_plain_python_is_owned_up_to():
    for text, is_shared in [("[sqrt(2) 1; 0 1]", True), ("[cos(t)]", True), ("[i a; 1 0]", False)]:
        assert ("most of the work" in cb.cross_check(cb.segre, text).independence) == is_shared


def test_a_named_backend_computes_by_itself():
    rotation = "[cos(t) -sin(t) 1; sin(t) cos(t) 0; 0 0 exp(t)]"
    for text in (rotation, "[i*g 1; 1 -i*g]", "[sqrt(2) a; 1/(a + i) 0]", "[m D; conj(D) -m]"):
        check = cb.cross_check(cb.jordan_form, text)
        assert (
            check.engines["flint"]
            and check.agree
            and all(used <= {name} for name, used in check.engines.items())
        ), check
