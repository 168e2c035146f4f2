"""Similarity over a field. With symbols in the entries, every answer is the generic one.

``over="GF(p)"`` works modulo a prime; entries that carry a prime field bring it with them.
"""

from __future__ import annotations

from casbridge._checks import similarity as checks
from casbridge._declaring.check import generic_inputs
from casbridge._declaring.declaration import Argument, asked, declared
from casbridge._declaring.engines import engines_for
from casbridge._declaring.rings import field_option, over_field
from casbridge._declaring.rounding import warn_of_close_eigenvalues
from casbridge._input.floats import Floats
from casbridge._input.options import check_option, switch
from casbridge._input.reader import Reader
from casbridge.algorithms.results import Reduction
from casbridge.algorithms.similarity import frobenius, invariants, jordan
from casbridge.algorithms.similarity.diagonal import nonzero_entries
from casbridge.algorithms.similarity.segre import Segre
from casbridge.algorithms.similarity.segre import segre as segre_job
from casbridge.backends.errors import InputError
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix, Polynomial
from casbridge.backends.values.display import shown
from casbridge.backends.values.signs import counts_as_real

__all__ = [
    "Segre",
    "charpoly",
    "frobenius_form",
    "invariant_factors",
    "jordan_form",
    "minpoly",
    "segre",
]

CHARPOLY_METHODS = ("auto", "faddeev")


@declared(
    "the characteristic polynomial",
    "'[1 2; 3 4]' --over 'GF(5)'",
    *checks.CHARPOLY,
    method=Argument("the method", choices=CHARPOLY_METHODS),
)
def charpoly(
    A: object,
    method: str = "auto",
    *,
    over: str | None = None,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Polynomial:
    """det(xI - A), in x; the variable is x_ if x is a symbol of A.

    ``method="faddeev"`` is the Faddeev-LeVerrier recurrence, with its control B_n = 0.

    >>> print(charpoly([[1, 2], [3, 4]]))
    x^2 - 5*x - 2
    >>> print(charpoly([[1, 2], [3, 4]], over="GF(5)"))
    x^2 + 3
    """
    check_option("method", method, CHARPOLY_METHODS)
    matrix, prime = _read(A, over, floats, is_continuous=True, method=method)
    return run(backend, invariants.charpoly, matrix, method == "faddeev", prime)


@declared("the minimal polynomial", "'[2 0; 0 2]'", *checks.MINPOLY, note=generic_inputs)
def minpoly(
    A: object,
    *,
    over: str | None = None,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Polynomial:
    """The monic m of least degree with m(A) = 0; with symbols, for generic values of them.

    >>> print(minpoly([[2, 0], [0, 2]]))
    x - 2
    """
    return run(backend, invariants.invariant_factors, *_read(A, over, floats))[-1]


@declared("the invariant factors", "'[2 0 0; 0 2 0; 0 0 3]'", *checks.FACTORS, note=generic_inputs)
def invariant_factors(
    A: object,
    *,
    over: str | None = None,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> tuple[Polynomial, ...]:
    """The monic invariant factors of xI - A of positive degree, each dividing the next; with
    symbols, for generic values of them.

    >>> invariant_factors([[2, 0, 0], [0, 2, 0], [0, 0, 3]])
    (x - 2, x^2 - 5*x + 6)
    """
    return run(backend, invariants.invariant_factors, *_read(A, over, floats))


@declared(
    "the Segre characteristic",
    "'[2 1 0; 0 2 0; 0 0 3]'",
    *checks.SEGRE,
    metric=Argument("take A as a form relative to this metric", "source"),
)
def segre(
    A: object,
    metric: object = None,
    *,
    over: str | None = None,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Segre:
    """The sizes of the Jordan blocks at each eigenvalue of A, or of g⁻¹A for ``metric=g``.

    Real eigenvalues come first, ascending, then the others by real and imaginary part.

    >>> print(segre("[0 0 0 1; -1 -1 0 1; -1 0 0 1; 0 0 0 1]"))
    [(1)(2)(1)]
    """
    if metric is None:
        matrix, prime = _read(A, over, floats)
        return run(backend, segre_job, matrix, None, prime, order=engines_for(matrix))
    reader = Reader(floats, prime_fields=True)
    named = {"A": reader.square(A, "A"), "the metric": reader.square(metric, "the metric")}
    prime, (matrix, g) = over_field(reader, over, named)
    if g.shape != matrix.shape:
        raise InputError(f"A has order {matrix.shape[0]}, but the metric has order {g.shape[0]}")
    asked(matrix, metric=g, over=field_option(prime, over))
    if not prime:
        warn_of_close_eigenvalues(reader, matrix, metric=g)
    return run(backend, segre_job, matrix, g, prime)


@declared(
    "the Jordan form",
    "'[1 -5; 1 -3]' --real",
    *checks.JORDAN,
    command="jordan",
    real="the real form, with a block [a b; -b a] for a ± bi",
)
def jordan_form(
    A: object,
    real: bool = False,
    *,
    over: str | None = None,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Reduction:
    """The Jordan ``form`` and a ``transform`` with A·transform = transform·form.

    Blocks have ones above the diagonal, and stand in the order of ``segre(A).blocks``. With
    ``real=True`` the form and the transform of a real A are real: a ± b·i, for b > 0, has the block
    [a b; -b a]. Over GF(p), the eigenvalues must lie in that field.

    >>> import casbridge
    >>> A = casbridge.matrix("[-3 1 2; 1 -1 0; 1 0 -2]")
    >>> J = jordan_form(A)
    >>> A @ J.transform == J.transform @ J.form
    True
    >>> jordan_form("[1 -5; 1 -3]", real=True).form.tolist()
    [[-1, 1], [-1, -1]]
    """
    matrix, prime = _read(A, over, floats, real=switch("real", real))
    if real and prime:
        raise InputError(f"real=True has no meaning over GF({shown(prime)})")
    for i, j, x in nonzero_entries(matrix) if real else ():
        if not counts_as_real(x):
            raise InputError(
                f"A, row {i + 1}, column {j + 1}: {shown(x)} is not real, as real=True needs"
            )
    return run(backend, jordan.jordan_form, matrix, bool(real), prime, order=engines_for(matrix))


@declared("the rational canonical form", "'[1 2; 3 4]'", *checks.FROBENIUS, command="frobenius")
def frobenius_form(
    A: object,
    *,
    over: str | None = None,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Reduction:
    """The rational canonical ``form`` and a ``transform`` with A·transform = transform·form.

    The blocks are the companion matrices of ``invariant_factors(A)``, in that order, with ones
    below the diagonal and the negated coefficients in the last column.

    >>> import casbridge
    >>> A = casbridge.matrix("[1 2; 3 4]")
    >>> F = frobenius_form(A)
    >>> A @ F.transform == F.transform @ F.form
    True
    """
    return run(backend, frobenius.frobenius_form, *_read(A, over, floats))


def _read(
    A: object, over: object, floats: Floats, is_continuous: bool = False, **options: object
) -> tuple[Matrix, int]:
    """The matrix and the characteristic. Rounding cannot upset a continuous answer."""
    reader = Reader(floats, prime_fields=True)
    prime, (matrix,) = over_field(reader, over, {"A": reader.square(A, "A")})
    asked(matrix, **options, over=field_option(prime, over))
    if not (prime or is_continuous):
        warn_of_close_eigenvalues(reader, matrix)
    return matrix, prime
