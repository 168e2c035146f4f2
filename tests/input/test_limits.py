"""Limits on input: refusals are quick and small, and whatever is below them is read."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import casbridge as cb
from tests.support import entry

# Each refusal runs under these caps; without its limit it would pass one of them by far.
CAPPED = """
import io, resource, sys, time
import numpy, sympy
import casbridge as cb
cb.matrix("[2^(1/3)]")
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 2**29,) * 2)

def npy(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    with open(sys.argv[1], "wb") as file:
        numpy.lib.format.write_array_header_1_0(file, header)
    return cb.read_matrix(sys.argv[1])

def large_file():
    with open(sys.argv[1], "wb") as file:
        file.truncate(2**33)
    return cb.read_matrix(sys.argv[1])

x, y, z = sympy.symbols("x y z")
PRIMES = list(sympy.primerange(200))
"""
REFUSALS = {
    '"9^9^9^9"': "exponent",
    '"1e999999999"': "exponent",
    '"1e" + "9" * 10**5': "exponent",
    '[[sympy.Float("1e100") ** 10**9]]': "exponent",
    '"(10^9999)^9999"': "digits",
    '"9" * 10**7': "digits",
    '"0." + "9" * 10**7': "digits",
    '"*".join(["9^99999"] * 10**4)': "digits",
    '"[" * 10**5': "nesting",
    '"[" * 10**5 + "]" * 10**5': "nesting",
    '"<" * 10**5': "nesting",
    '[["(" * 10**5]]': "nesting",
    '[["2^" * 10**5 + "2"]]': "nesting",
    """'{"matrix":' + "[" * 10**5""": "nesting",
    r'"\\begin{matrix}" + "{" * 10**5 + "\\end{matrix}"': "nesting",
    r'"%%MatrixMarket matrix coordinate real general\n1000000000 1000000000 1\n1 1 1"': "order",
    '"matrix(QQ, 1000000000, 1000000000, {(0, 0): 1})"': "order",
    "npy((10**9, 10**9))": "order",
    "[[0] * 10**5] * 10**5": "order",
    "[range(10**30)]": "order",
    r'"1\n" * 10**6': "order",
    "sympy.SparseMatrix(10**9, 10**9, {})": "order",
    "large_file()": "file_size",
    '"x^999999"': "degree",
    '"((x^1000)^1000)^1000"': "degree",
    '"(x+y+z)^1000"': "terms",
    "[[(x + y + z) ** 1000]]": "terms",
    '"(10^5000*x+1)^150"': "terms",
    '"*".join(f"(a{k}+b{k})" for k in range(99))': "terms",
    '"+".join(f"1/(a{k}+1)" for k in range(99))': "terms",
    '"+".join(f"a{k}" for k in range(10**4))': "terms",
    '"sqrt(10^999999)"': "terms",
    '"root(x^2000-2, 1)"': "terms",
    '"2^(1/9999)"': "terms",
    '"sqrt(1+" * 20 + "2" + ")" * 20': "terms",
    '"+".join(f"sqrt({p})" for p in PRIMES)': "field_degree",
    '"x^(1/9999)"': "terms",
}
LOOP = """
for make in CASES:
    resource.setrlimit(resource.RLIMIT_CPU, (int(time.process_time()) + 6, resource.RLIM_INFINITY))
    try:
        cb.matrix(make())
        print("read", flush=True)
    except cb.InputError as error:
        print(str(error).partition("the limit is ")[2].partition("=")[0] or error, flush=True)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
@pytest.mark.parametrize("step", [8, pytest.param(1, marks=pytest.mark.slow)])
def test_refusals_stay_under_caps_on_time_and_memory(tmp_path, step):
    refusals = dict(list(REFUSALS.items())[::step])
    cases = "CASES = [" + ", ".join(f"lambda: {code}" for code in refusals) + "]"
    program = CAPPED + cases + LOOP
    done = subprocess.run(
        [sys.executable, "-c", program, tmp_path / "file"],
        capture_output=True,
        text=True,
        timeout=200,
    )
    assert dict(zip(refusals, done.stdout.splitlines())) == refusals, done.stderr


@pytest.mark.parametrize(
    ("name", "size", "data"),
    [
        ("file_size", 5, "[1 2]"),
        ("order", 3, "[1 2 3]"),
        ("order", 3, [[1], [2], [3]]),
        ("digits", 4, "[1234]"),
        ("digits", 4, "[10^3]"),
        ("degree", 3, "[x^2*y]"),
        ("exponent", 7, "[1e7]"),
        ("nesting", 2, [["((1))"]]),
        ("field_degree", 4, "[sqrt(2)+sqrt(3)+sqrt(6)]"),
    ],
)
def test_each_limit_is_the_last_size_that_is_read(name, size, data):
    with cb.limits(**{name: size}):
        A = cb.matrix(data)
    with cb.limits(**{name: size - 1}), pytest.raises(cb.InputError, match=f"--limit {name}=N"):
        cb.matrix(data)
    assert cb.matrix(data) == A


def test_an_oscillator_has_as_many_square_roots_as_it_needs():
    def position(n):
        return [
            [f"sqrt({max(i, j)})" if abs(i - j) == 1 else 0 for j in range(n)] for i in range(n)
        ]

    assert cb.matrix(position(100)).shape == (100, 100)
    x, before, hermite = cb.Polynomial.variable("x"), 0, 1
    for k in range(16):
        before, hermite = hermite, x * hermite - k * before
    assert cb.charpoly(position(16)) == hermite
    total = sum(map(sum, cb.matrix(position(30))))
    assert cb.matrix(str(total))[0, 0] == total


def test_a_call_that_repeats_is_counted_once():
    text = "+".join(f"x^{k}*cos(a)" for k in range(120))
    assert entry(text) == entry("cos(a)*(x^120 - 1)/(x - 1)")


def test_what_is_written_out_is_never_too_many_terms():
    text = "+".join(f"{j + k + 1}*x^{j}*y^{k}" for j in range(40) for k in range(40))
    with cb.limits(terms=1):
        assert entry(text).terms == {(j, k): j + k + 1 for j in range(40) for k in range(40)}


def test_nesting_past_what_python_can_do_is_still_an_input_error():
    with cb.limits(nesting=10**6), pytest.raises(cb.InputError, match="recursion"):
        entry("(" * 10**4 + "1" + ")" * 10**4)


def test_limits_belong_to_their_thread_and_start_from_the_environment(monkeypatch):
    with cb.limits(order=1), ThreadPoolExecutor(1) as pool:
        assert pool.submit(cb.matrix, "[1 2]").result().shape == (1, 2)
    monkeypatch.setitem(os.environ, "CASBRIDGE_LIMITS", "order=1, field-degree=8")
    with cb.limits(degree=9) as in_force:
        assert in_force == cb.Limits(order=1, field_degree=8, degree=9)
    monkeypatch.setitem(os.environ, "CASBRIDGE_LIMITS", "order")
    with pytest.raises(cb.InputError, match="CASBRIDGE_LIMITS"):
        cb.matrix("[1]")


@pytest.mark.parametrize("changes", [{"size": 1}, {"order": 0}, {"order": 1.5}])
def test_a_bad_limit_is_refused(changes):
    with pytest.raises(cb.InputError, match="limit"):
        cb.limits(**changes)


def test_integers_of_100000_digits_are_read_and_printed():
    before = sys.get_int_max_str_digits()
    digits, n = "7" * 100_000, 7 * (10**100_000 - 1) // 9
    market = f"%%MatrixMarket matrix array integer general\n1 1\n-{digits}"
    for text in (f"[-{digits}]", f"-{digits}", f'{{"matrix": [[-{digits}]]}}', market):
        assert cb.matrix(text)[0, 0] == -n
    A = cb.matrix([[-n]])
    assert str(A) == f"[-{digits}]"
    for format in ("gp", "sage", "mathematica", "latex"):
        assert digits in (text := cb.export(A, format))
        assert cb.matrix(text) == A
    assert sys.get_int_max_str_digits() == before
