"""Linear algebra over the field of the entries, GF(p), Z and Z/m.

A matrix may have no rows or no columns. With symbols an answer is the generic one: a result names
what it takes to be ``nonzero``, and ``cases`` treats every value.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from casbridge._checks import linear as checks
from casbridge._declaring.declaration import asked, declared
from casbridge._declaring.rings import over_field, read_ring
from casbridge._declaring.rounding import warn_of_close_rank
from casbridge._input.assumptions import assuming
from casbridge._input.floats import Floats
from casbridge._input.integers import checked_integers
from casbridge._input.options import switch
from casbridge._input.pencils import block_table, possibly_empty, right_side
from casbridge._input.reader import Reader
from casbridge.algorithms.linear import fields, lattices, matrix_equations, smith
from casbridge.algorithms.linear.results import EchelonForm, Over, Solution
from casbridge.algorithms.linear.singular_values import singular_values as singular_values_job
from casbridge.algorithms.linear.smith import SmithForm
from casbridge.algorithms.polynomial.polymat import coefficient_matrices
from casbridge.backends.errors import InputError, Unsupported
from casbridge.backends.running.choice import FASTEST_FIRST, run
from casbridge.backends.values import Matrix, Polynomial, RationalFunction, Scalar, domain_of
from casbridge.backends.values.display import shown
from casbridge.backends.values.matrix import from_blocks, size_text
from casbridge.backends.values.substitution import uniform

__all__ = [
    "EchelonForm",
    "SmithForm",
    "Solution",
    "block_matrix",
    "echelon_form",
    "lyapunov",
    "null_space",
    "pseudoinverse",
    "rank",
    "singular_values",
    "smith_form",
    "solve",
    "sylvester",
]

T = TypeVar("T")

# Above this order, PARI's Smith and Howell forms are worth the time that PARI takes to start.
_SMALL_ORDER = 12
_PARI_FIRST = ("pari", "flint", "sympy")
_OVER = "GF(p), ZZ or ZZ/m; by default the field of the entries"


def _is_unsolvable(solution: Solution) -> bool:
    return not solution


@declared(
    "the rank",
    '"[1 1 0; 0 1 1; 1 0 1]" --over "GF(2)"',
    checks.RANK,
    over=_OVER,
    note=checks.rank_note,
)
def rank(
    A: object,
    over: str | None = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> int:
    """The rank. Over Z/m it is the least number of vectors that generate the span of the columns.

    With symbols it is the generic rank. It holds wherever ``echelon_form(A).nonzero`` does not
    vanish, and ``cases(rank, A)`` gives it for every value.

    >>> [rank("[1 1 0; 0 1 1; 1 0 1]", over=ring) for ring in (None, "GF(2)")]
    [3, 2]
    """
    ring, (matrix,) = _read(over, floats, A)
    return _run(backend, fields.rank, lattices.rank, ring, matrix)


@declared(
    "a basis of the null space",
    '"[1 2 3; 4 5 6]"',
    checks.NULL_SPACE,
    over=_OVER,
    note=checks.null_space_note,
)
def null_space(
    A: object,
    over: str | None = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Matrix:
    """A matrix whose columns are a basis of the x with A·x = 0, cleared of denominators.

    Over Z it is an LLL-reduced basis of all integer solutions, and over Z/m the columns generate
    the solutions. With symbols it is the generic basis. It holds wherever
    ``echelon_form(A).nonzero`` does not vanish, and ``cases(rank, A)`` finds where there is more.

    >>> null_space("[a b c; 2a 2b 2c]").T.tolist()
    [[b, -a, 0], [c, 0, -a]]
    """
    ring, (matrix,) = _read(over, floats, A)
    return _run(backend, fields.null_space, lattices.null_space, ring, matrix)


@declared(
    "the reduced row echelon form, or Hermite's",
    '"[2 4; 3 5]" --over ZZ',
    checks.ECHELON_FORM,
    over=_OVER,
)
def echelon_form(
    A: object,
    over: str | None = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> EchelonForm:
    """The ``form`` = ``transform``·A that is the same for all matrices with A's span of rows.

    Over a field it is the reduced row echelon form. Over Z it is Hermite's: pivots are positive,
    and the entries above them lie in [0, pivot). In both, ``transform`` is invertible. Over Z/m it
    is Howell's form, which may have more rows than A.

    >>> import casbridge
    >>> A = casbridge.matrix("[2 4; 3 5]")
    >>> E = echelon_form(A, over="ZZ")
    >>> E.form.tolist(), E.pivots, E.transform @ A == E.form
    ([[1, 1], [0, 2]], (0, 1), True)
    """
    ring, (matrix,) = _read(over, floats, A)
    return _run(backend, fields.echelon_form, lattices.echelon_form, ring, matrix)


@declared(
    "all solutions of A X = B",
    '"[6 10 15]" "[1]" --over ZZ',
    checks.SOLVE,
    over=_OVER,
    B="the right side, with as many rows as A",
    is_no=_is_unsolvable,
)
def solve(
    A: object,
    B: object,
    over: str | None = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Solution:
    """All X with A·X = B: a ``particular`` one, and the ``kernel`` as ``null_space`` gives it.

    If there is none, the result is false, and its ``obstruction`` is a row y with y·A = 0 ≠ y·B;
    over Z, y·A is integral and y·B is not. A flat list for B is one column.

    >>> S = solve("[6 10 15]", "[1]", over="ZZ")
    >>> S.particular.T.tolist(), S.kernel.shape
    ([[1, 1, -1]], (3, 2))
    >>> bool(solve("[2 4; 6 8]", [1, 0], over="ZZ"))
    False
    """
    ring, (matrix, right) = _read(over, floats, A, B)
    return _run(backend, fields.solve, lattices.solve, ring, matrix, right)


@declared(
    "all solutions of A X + X B = C",
    '"[1 2; 0 3]" "[4]" "[1; 1]"',
    checks.SYLVESTER,
    is_no=_is_unsolvable,
)
def sylvester(
    A: object,
    B: object,
    C: object,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Solution:
    """All X with A·X + X·B = C: a ``particular`` one, and a ``kernel`` that is a tuple of matrices.

    If there is none, the ``obstruction`` is a matrix Y of weights for the equations: the sum of
    Yᵢⱼ·(A·X + X·B)ᵢⱼ is 0 for every X, and that of Yᵢⱼ·Cᵢⱼ is not.

    >>> sylvester("[1 2; 0 3]", "[4]", "[7; 7]").particular.tolist()
    [[1], [1]]
    """
    reader = Reader(floats)
    first, second = _square(reader, A, "A"), _square(reader, B, "B")
    right = _shaped(right_side(reader, C, "C"), "C", first.shape[0], second.shape[0])
    asked(first, second, right)
    return run(backend, matrix_equations.sylvester, first, second, right, False)


@declared(
    "all solutions of A X + X A* + Q = 0",
    '"[0 -k; 1 -c]" "[1 0; 0 1]"',
    checks.LYAPUNOV,
    Q="a matrix of the same order",
    discrete="solve A X A* - X + Q = 0",
    is_no=_is_unsolvable,
)
def lyapunov(
    A: object,
    Q: object,
    discrete: bool = False,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Solution:
    """All X with A·X + X·A* + Q = 0, or with A·X·A* - X + Q = 0 if ``discrete``.

    The result is like that of ``sylvester``. If Q is Hermitian, so is ``particular``.

    >>> S = lyapunov("[-a]", "[2]")
    >>> S.particular.tolist(), S.nonzero
    ([[1/a]], (a,))
    """
    reader = Reader(floats)
    matrix = _square(reader, A, "A")
    right = _shaped(possibly_empty(reader, Q, "Q"), "Q", *matrix.shape)
    asked(matrix, right, discrete=switch("discrete", discrete))
    return run(backend, matrix_equations.lyapunov, matrix, right, discrete)


@declared(
    "the Moore-Penrose inverse",
    '"[1 2; 2 4; 0 0]"',
    checks.PSEUDOINVERSE,
    note=checks.pseudoinverse_note,
)
def pseudoinverse(
    A: object, *, backend: str = "auto", floats: Floats = None, assume: object = None
) -> Matrix:
    """The X with A·X·A = A and X·A·X = X for which A·X and X·A are Hermitian.

    With symbols it is the generic one. It holds wherever its denominators do not vanish and A
    keeps its rank, which ``cases(rank, A)`` decides.

    >>> (25 * pseudoinverse("[1 2; 2 4; 0 0]")).tolist()
    [[1, 2, 0], [2, 4, 0]]
    """
    matrix = possibly_empty(reader := Reader(floats), A, "A")
    asked(matrix)
    warn_of_close_rank(reader, matrix)
    return run(backend, fields.pseudoinverse, matrix)


@declared("the singular values", '"[3 0; 4 5]"', checks.SINGULAR_VALUES)
def singular_values(
    A: object, *, backend: str = "auto", floats: Floats = None, assume: object = None
) -> tuple[Scalar, ...]:
    """The min(m, n) square roots of the eigenvalues of A*·A or A·A*, whichever is smaller.

    They descend; with symbols, as far as the assumptions show their order.

    >>> singular_values("[3 0; 4 5]")
    (3*sqrt(5), sqrt(5))
    """
    matrix = possibly_empty(Reader(floats), A, "A")
    asked(matrix)
    return run(backend, singular_values_job, matrix)


@declared(
    "the Smith form over Z, Z/m or K[x]",
    '"[2 4 4; -6 6 12]"',
    checks.SMITH,
    command="smith",
    over="ZZ/m, or GF(p) or QQ for the coefficients of polynomials",
)
def smith_form(
    A: object,
    over: str | None = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> SmithForm:
    """The Smith ``form`` of a matrix of any shape, with ``left``·A·``right`` = ``form``.

    The ring is Z for integer entries, and K[x] for polynomials in one variable over a field K.
    ``over`` may name Z/m instead, or the field: GF(p) or Q.

    >>> import casbridge
    >>> A = casbridge.matrix("[2 4 4; -6 6 12]")
    >>> S = smith_form(A)
    >>> S.form.tolist(), S.left @ A @ S.right == S.form
    ([[2, 0, 0], [0, 6, 0]], True)
    >>> smith_form("[x 1; 1 x]", over="GF(2)").form.tolist()
    [[1, 0], [0, x^2 + 1]]
    """
    reader = Reader(floats, prime_fields=True)
    matrix = possibly_empty(reader, A, "A")
    if not (symbols := domain_of(matrix).symbols):
        over = "ZZ" if over is None and not reader.characteristic else over
        ring, (matrix,) = _in_ring(reader, over, {"A": matrix})
        asked(matrix, **{} if ring.option == "ZZ" else {"over": ring.option or "QQ"})
        if ring.is_field:
            return run(backend, smith.smith_over_field, matrix, ring)
        order = _PARI_FIRST if min(matrix.shape) > _SMALL_ORDER else FASTEST_FIRST
        return run(backend, smith.smith_over_integers, matrix, ring.modulus, order=order)
    if len(symbols) > 1 or read_ring(over, floats) is not None:
        raise Unsupported(
            f"there is no Smith form over the polynomials in {', '.join(symbols)}"
            f"{'' if over is None else f' over {over}'}; the entries "
            "must be integers, or polynomials in one variable over a field"
        )
    for i, row in enumerate(matrix, 1):
        for j, x in enumerate(row, 1):
            if isinstance(x, RationalFunction):
                raise InputError(
                    f"A, row {i}, column {j}: {shown(x)} is not a polynomial; "
                    "smith_mcmillan() takes rational functions"
                )
    ring = Over()
    if over is not None or reader.characteristic:
        terms = enumerate(coefficient_matrices(matrix, symbols[0]))
        named = {f"the coefficient of {symbols[0]}^{k} in A": C for k, C in terms}
        ring, reduced = _in_ring(reader, over, named)
        x = Polynomial.variable(symbols[0])
        matrix = sum((C * x**k for k, C in enumerate(reduced)), matrix * 0)
    asked(matrix, **{"over": ring.option} if ring.option else {})
    if not domain_of(matrix).symbols:  # the variable is gone modulo p
        return run(backend, smith.smith_over_field, matrix, ring)
    return run(backend, smith.smith_over_polynomials, matrix, symbols[0], ring.modulus)


def block_matrix(rows: object, *, floats: Floats = None, assume: object = None) -> Matrix:
    """The matrix made of these rows of blocks, each in any form of a matrix. A 0 or None is a zero
    block of the size that fits, and any other number is a 1×1 block.

    >>> block_matrix([["[1 2; 3 4]", 0], ["[5 6]", 7]]).tolist()
    [[1, 2, 0], [3, 4, 0], [5, 6, 7]]
    """
    with assuming(assume):
        return uniform(from_blocks(block_table(Reader(floats), rows)))


def _read(over: object, floats: Floats, A: object, *B: object) -> tuple[Over, list[Matrix]]:
    """The ring, and the matrices in it; this is the question."""
    reader = Reader(floats, prime_fields=True)
    given = {"A": possibly_empty(reader, A, "A")}
    for data in B:
        right = right_side(reader, data, "B")
        given["B"] = _shaped(right, "B", given["A"].shape[0], right.shape[1])
    ring, matrices = _in_ring(reader, over, given)
    asked(*matrices, over=ring.option)
    warn_of_close_rank(reader, *matrices)
    return ring, matrices


def _run(
    backend: str, in_field: Callable[..., T], in_ring: Callable[..., T], ring: Over, *given: Matrix
) -> T:
    if ring.is_field:
        return run(backend, in_field, *given, ring)
    is_large = ring.modulus and max(given[0].shape) > _SMALL_ORDER
    return run(backend, in_ring, *given, ring, order=_PARI_FIRST if is_large else FASTEST_FIRST)


def _in_ring(reader: Reader, over: object, given: dict[str, Matrix]) -> tuple[Over, list[Matrix]]:
    if (modulus := read_ring(over, reader.floats)) is None:
        prime, matrices = over_field(reader, over, given)
        return Over(True, prime), matrices
    if (carried := reader.characteristic) and carried != modulus:
        raise InputError(f"the entries lie in GF({shown(carried)}), but over is {over!r}")
    return Over(False, modulus), [checked_integers(M, name) for name, M in given.items()]


def _square(reader: Reader, data: object, name: str) -> Matrix:
    matrix = possibly_empty(reader, data, name)
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{name} is not square: it is {size_text(matrix)}")
    return matrix


def _shaped(matrix: Matrix, name: str, rows: int, columns: int) -> Matrix:
    if matrix.shape != (rows, columns):
        hint = "; write a column as [1; 2]" if matrix.shape == (1, rows) else ""
        wanted = f"have {rows} row{'s' * (rows != 1)}, as A has"
        wanted = wanted if matrix.shape[1] == columns else f"be {rows}×{columns}"
        raise InputError(f"{name} is {size_text(matrix)}, but it must {wanted}{hint}")
    return matrix
