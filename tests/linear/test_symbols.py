"""Symbols, radicals and functions as entries; published values; the ways of giving input."""

import pickle
from itertools import product
from random import Random

import pytest

import casbridge as cb
from casbridge._cli.main import main

M = cb.matrix


def entries(text):
    return set(M(text).tolist()[0])


def test_known_values():
    K = cb.null_space("[exp(q) 1; 1 exp(-q)]")
    assert K / K[0, 0] == M("[1; -exp(q)]")
    assert cb.null_space("[a b c; 2a 2b 2c]") == M("[b c; -a 0; 0 -a]")
    assert cb.solve("[6 10 15]", "[1]", over="ZZ").particular == M("[1; 1; -1]")
    assert cb.smith_form("[2 4; 6 8]", over="ZZ/12").form == M("[2 0; 0 4]")
    assert cb.singular_values("[3 0; 4 5]") == tuple(*M("[3*sqrt(5), sqrt(5)]"))
    assert cb.singular_values("[a 0; 0 b]", assume="b > a > 0") == tuple(*M("[b a]"))
    found = cb.lyapunov("[0 -k; 1 -c]", "[1 0; 0 1]")
    assert found.particular == M("[(c^2+k^2+k)/(2*c*k), 1/(2*k); 1/(2*k), (k+1)/(2*c*k)]")
    assert set(found.nonzero) == entries("[c k]") and found.kernel == ()
    circuit = cb.kronecker("[0 1 0; -1 -1/R 1; 0 -1 0]", "[L 0 0; 0 C 0; 0 0 0]")
    assert (circuit.finite, circuit.infinite) == (((0, (1,)),), (2,)) and circuit.verify()
    assert set(circuit.nonzero) == entries("[C L R]")


def points(found):
    """Those of a grid at which the answer claims to hold."""
    for a, b in product(range(-1, 3), repeat=2):
        if all(M([[f]]).subs(a=a, b=b)[0, 0] for f in found.nonzero):
            yield lambda X, a=a, b=b: X.subs(a=a, b=b)


@pytest.mark.parametrize("seed", range(6))
def test_an_answer_holds_wherever_nothing_that_it_names_is_zero(seed):
    random, kinds = Random(seed), [0, 0, 1, -1, "a", "b", "a-1", "a*b", "1/b"]
    m, n = random.choice([(2, 2), (2, 3), (3, 2)])
    A, B, b = (M([[random.choice(kinds) for _ in range(k)] for _ in range(m)]) for k in (n, n, 1))
    for at in points(found := cb.solve(A, b)):
        there = cb.solve(at(A), at(b))
        assert bool(there) == bool(found)
        if found:
            assert at(A) @ at(found.particular) == at(b)
            assert at(found.kernel).rank() == there.kernel.shape[1]
    for at in points(echelon := cb.echelon_form(A)):
        assert at(echelon.form) == cb.echelon_form(at(A)).form and at(echelon.transform).det()
    for at in points(pencil := cb.kronecker(A, B)):
        there = cb.kronecker(at(A), at(B))
        assert there.form == tuple(map(at, pencil.form))
        assert sorted(k for _, k in there.finite) == sorted(k for _, k in pencil.finite)
    assert found.verify() and echelon.verify() and pencil.verify()


def test_what_is_assumed_is_not_named():
    assert cb.solve("[a 0; 0 b]", [1, 1], assume="a > 0").nonzero == (M("[b]")[0, 0],)
    assert cb.solve("[exp(t) 0; 0 pi]", [1, 1]).nonzero == ()
    assert set(cb.solve("[a 1; -1 a]", [0, 0]).nonzero) == entries("[a^2+1]")


@pytest.mark.parametrize(
    "A", ["[sqrt(2) 1 3; 2 sqrt(2) 1]", "[cos(t) sin(t); 1+sin(t) cos(t)]", "[z conj(z); 1 i]"]
)
def test_other_entries(A):
    for function in (cb.rank, cb.null_space, cb.echelon_form, cb.pseudoinverse):
        assert cb.verify(cb.certificate(function, A)).ok
    found = cb.solve(A, [1, 2])
    assert M(A) @ found.particular == M("[1; 2]")
    assert pickle.loads(pickle.dumps(cb.solve(A, [1, 2]))) == found


def test_a_singular_lyapunov_equation_has_a_hermitian_solution():
    found = cb.lyapunov("[0 a; -a 0]", "[1 0; 0 -1]")
    assert found.particular == found.particular.H and len(found.kernel) == 2 and found.verify()
    assert not cb.lyapunov("[0 a; -a 0]", "[1 0; 0 1]")


def test_parameters_beside_the_variable():
    a = M("[a]")[0, 0]
    assert cb.eigenvalues("[x-a 1; 0 x-a]", "x") == ((a, (2,)),)
    found = cb.eigenstructure(["[k]", "[c]", "[m]"])
    assert entries("[m, c^2-4*k*m]") <= set(found.nonzero) and found.verify()
    assert set(
        cb.kronecker("[a b 0; 0 a 0; 0 0 c]", one := cb.Matrix.identity(3)).nonzero
    ) == entries("[b, a-c]")
    assert cb.kronecker(one * a, one).nonzero == ()
    assert "a - b" in str(cb.strictly_equivalent(("[a]", "[1]"), ("[b]", "[1]")))
    with pytest.raises(cb.InputError, match="not a polynomial in x"):
        cb.eigenvalues("[a/x]", "x")


@pytest.mark.parametrize("command", ["rank", "null-space", "pseudoinverse"])
def test_a_plain_value_has_a_note(command, capsys):
    assert main([command, "[a 0; 0 a-1]"]) == 0
    printed = capsys.readouterr().out
    assert "nonzero: (a, a - 1)" in printed and "cases(rank, A)" in printed


def test_no_solution_is_status_one():
    assert main(["solve", "[1; 1]", "[1; 2]"]) == 1


def test_blocks_and_tensor_products():
    A = M("[1 2; 3 4]")
    assert A.kron("[0 a]") == M("[0 a 0 2a; 0 3a 0 4a]")
    assert A.kron(A[:0]).shape == (0, 4)
    assert cb.block_matrix([[A, None], [0, "[b]"]]) == M("[1 2 0; 3 4 0; 0 0 b]")
    assert cb.block_matrix([[A, A[:, :0]], ["[5 6]"]]) == M("[1 2; 3 4; 5 6]")


@pytest.mark.parametrize(
    ("function", "args", "message"),
    [
        (cb.solve, ("[1 2; 3 4]", "[1 2]"), "B is 1×2, but it must have 2 rows.*column"),
        (cb.solve, ("[1/2]", "[1]", "ZZ"), "A, row 1, column 1: 1/2 is not an integer"),
        (cb.rank, ("[1/2]", "GF(2)"), "denominator"),
        (cb.rank, ("[1]", "RR"), "over must be"),
        (cb.sylvester, ("[1]", "[1 0; 0 1]", "[1]"), "C is 1×1, but it must be 1×2"),
        (cb.lyapunov, ("[1 2]", "[1]"), "A is not square"),
        (cb.block_matrix, ([["[1; 2]", "[3]"]],), "row 1 differ in height"),
        (cb.block_matrix, ([["[1 2]"], ["[3]"]],), "row 2 of blocks is 1 wide"),
        (cb.block_matrix, ([["[1]", 0]],), "column 2 has only zero blocks"),
    ],
)
def test_bad_input(function, args, message):
    with pytest.raises(cb.InputError, match=message):
        function(*args)


def test_rounding_that_may_have_raised_the_rank_is_warned_of():
    pytest.importorskip("numpy")
    with pytest.warns(cb.CasbridgeWarning, match="rank 1 lies within"):
        assert cb.rank([[1 / 3, 1], [1, 3]], floats="decimal") == 2
    with pytest.warns(cb.CasbridgeWarning, match="rank 1 lies within"):
        assert not cb.solve([[1], [3]], [1 / 3, 1], floats="decimal")


def test_a_printed_empty_matrix_is_read_back():
    assert cb.echelon_form(str(cb.null_space("[1 0; 0 1]"))).form.shape == (2, 0)


@pytest.mark.parametrize("backend", sorted({"flint", "pari", "sympy"} & {*cb.available_backends()}))
def test_a_kernel_has_no_common_factor_as_it_is_written(backend):
    assert cb.null_space("[sqrt(2) sqrt(3)]", backend=backend) == M("[sqrt(6); -2]")
