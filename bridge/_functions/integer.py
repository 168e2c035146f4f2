"""Integer matrices and binary quadratic forms. Other entries raise ``InputError``."""

from __future__ import annotations

from collections.abc import Iterable

from casbridge._checks import integer as checks
from casbridge._declaring.declaration import Argument, asked, declared
from casbridge._input.floats import Floats
from casbridge._input.integers import integer, integer_square
from casbridge._input.options import switch
from casbridge._input.reader import Reader, naming
from casbridge.algorithms.integer import canonical, invariants, orders
from casbridge.algorithms.integer.continued_fraction import continued_fraction as expansion_job
from casbridge.algorithms.integer.deciding import run_on_forms
from casbridge.algorithms.integer.intertwiners import intertwiners as intertwiners_job
from casbridge.algorithms.integer.invariants import IntegerInvariants
from casbridge.algorithms.integer.orders import IntegerCentralizer
from casbridge.algorithms.integer.represent import represent as represent_job
from casbridge.algorithms.integer.verdicts import integer_rows, with_class_groups
from casbridge.algorithms.results import Details, Question, Reduction
from casbridge.backends.errors import InputError
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix, Polynomial
from casbridge.backends.values.display import shown
from casbridge.backends.values.polynomial import used_variables

__all__ = [
    "IntegerCentralizer",
    "IntegerInvariants",
    "continued_fraction",
    "integer_canonical_form",
    "integer_centralizer",
    "integer_classes",
    "integer_invariants",
    "intertwiners",
    "represent",
]

_INTEGER = Argument("an integer", "integer")


def _hypotheses(question: Question) -> Details:
    """What a list of classes cannot itself say in JSON."""
    monic, certify = question.inputs[0].coefficients(), question.options["certify"]
    assumes = run("auto", orders.classes_assume, monic, certify)
    return {"assumes": assumes} if assumes else {}


@declared("the canonical form of a 2×2 matrix over Z", '"[5 -4; -1 2]"', checks.CANONICAL_FORM)
def integer_canonical_form(
    A: object, proper: bool = False, *, backend: str = "auto", floats: Floats = None
) -> Reduction:
    """For a 2×2 matrix, a ``form`` and a ``transform`` with A·transform = transform·form.

    det transform is ±1, or 1 with ``proper``, and two forms are equal exactly when the matrices
    are similar in that sense. ``transform`` is None if it would have over 100,000 digits.
    A discriminant above 10^25 with a cycle of over a million forms raises ``Undecided``.

    >>> import casbridge
    >>> A = casbridge.matrix("[5 -4; -1 2]")
    >>> C = integer_canonical_form(A)
    >>> C.form.tolist(), A @ C.transform == C.transform @ C.form
    ([[1, 1], [0, 6]], True)
    """
    matrix = integer_square(Reader(floats), A, "A")
    if matrix.shape != (2, 2):
        raise InputError(
            f"A has order {matrix.shape[0]}, but the canonical form over Z is for 2×2 matrices; "
            'similar(A, B, over="ZZ") takes any order'
        )
    asked(matrix, proper=bool(proper))
    (a, b), (c, d) = integer_rows(matrix)
    return run(backend, canonical.canonical_form, (a, b, c, d), bool(proper))


@declared(
    "one matrix for each class over Z with a given characteristic polynomial",
    '"x^2 - 10"',
    checks.CLASSES,
    note=_hypotheses,
    polynomial=Argument("monic and squarefree, such as 'x^3-11'", "text"),
)
def integer_classes(
    polynomial: object,
    proper: bool = False,
    certify: bool = False,
    *,
    backend: str = "auto",
    floats: Floats = None,
) -> list[Matrix]:
    """One matrix A with det(xI - A) = ``polynomial`` for each class under GL(n, Z), or under
    SL(n, Z) with ``proper``. A repeated root has infinitely many: ``InputError``.

    In degree 2 they are the canonical forms. From degree 3 on they come from class groups, so
    the list assumes GRH unless ``certify`` is set.

    >>> [A.tolist() for A in integer_classes("x^2 + 5")]
    [[[0, -5], [1, 0]], [[-1, -3], [2, 1]]]
    """
    monic = _read_monic(Reader(floats), polynomial)
    asked(Polynomial.univariate(monic), proper=bool(proper), certify=switch("certify", certify))
    if len(monic) == 3:
        return run(backend, canonical.classes, -monic[1], monic[0], bool(proper))
    return with_class_groups(backend, orders.classes, monic, bool(proper), bool(certify))


@declared(
    "the group of the unimodular matrices that commute with A", '"[2 1; 1 1]"', checks.CENTRALIZER
)
def integer_centralizer(
    A: object, certify: bool = False, *, backend: str = "auto", floats: Floats = None
) -> IntegerCentralizer:
    """The group of the integer matrices U with A·U = U·A and det U = ±1: its ``generators``, its
    ``rank``, and the order ``torsion`` of its finite part.

    The characteristic polynomial must be squarefree. Unless ``certify`` is set, it assumes GRH
    that the generators give the whole group.

    >>> group = integer_centralizer("[2 1; 1 1]")
    >>> group.rank, group.torsion, group.generators[0].tolist()
    (1, 2, [[-1, 0], [0, -1]])
    """
    matrix = integer_square(Reader(floats), A, "A")
    asked(matrix, certify=switch("certify", certify))
    return with_class_groups(backend, orders.centralizer, matrix, bool(certify))


@declared(
    "the gcds of the minors of A, and the ideals of those of xI - A",
    '"[1 2; 0 3]"',
    checks.INVARIANTS,
)
def integer_invariants(
    A: object, *, backend: str = "auto", floats: Floats = None
) -> IntegerInvariants:
    """The gcds Δ_k of the k×k minors of A, and the ideals I_k of Z[x] of those of xI - A.

    Matrices that are similar over Z have the same ones, but the converse fails.

    >>> found = integer_invariants([[1, 2], [0, 3]])
    >>> found.minor_gcds, found.ideals
    ((1, 3), ((2, x + 1), (x^2 - 4*x + 3,)))
    """
    question = asked(integer_square(Reader(floats), A, "A"))
    return run(backend, invariants.integer_invariants, *question.inputs)


@declared(
    "a Z-basis of the integer S with AS = SB", '"[0 2; 5 0]" "[0 1; 10 0]"', checks.INTERTWINERS
)
def intertwiners(
    A: object, B: object, *, backend: str = "auto", floats: Floats = None
) -> list[Matrix]:
    """A Z-basis of the integer S with A·S = S·B: the Hermite basis, reading S row by row.

    The orders of A and B may differ.

    >>> import casbridge
    >>> A, B = casbridge.matrix("[0 2; 5 0]"), casbridge.matrix("[0 1; 10 0]")
    >>> [A @ S == S @ B for S in intertwiners(A, B)]
    [True, True]
    """
    reader = Reader(floats)
    matrices = integer_square(reader, A, "A"), integer_square(reader, B, "B")
    return run(backend, intertwiners_job, *asked(*matrices).inputs)


@declared(
    "integers x and y with ax² + bxy + cy² = n",
    '"1 0 -61" 1',
    checks.REPRESENT,
    form=Argument("a, b and c, as in '1 0 -2'", "text"),
    n=Argument("n", "integer"),
)
def represent(
    form: object, n: object, *, backend: str = "auto", floats: Floats = None
) -> tuple[int, int] | None:
    """One (x, y) with ax² + bxy + cy² = n for ``form`` = (a, b, c), or None if there is none.

    x and y need not be coprime. For n = 0 they are (0, 0) only if nothing else will do, or the
    form is zero. n is factored. A solution of over a million digits raises ``Undecided``.

    >>> x, y = represent((1, 0, -61), 1)
    >>> x * x - 61 * y * y, represent((2, 0, -41), 1)
    (1, None)
    """
    reader = Reader(floats)
    a, b, c = _read_form(reader, form)
    target = integer(reader, n, "n")
    asked((a, b, c), target)
    return run_on_forms(backend, b * b - 4 * a * c, represent_job, (a, b, c), target)


@declared(
    "the preperiod and the period of (p + √d)/q",
    "0 1 7",
    checks.CONTINUED_FRACTION,
    p=_INTEGER,
    q=_INTEGER,
    d=_INTEGER,
)
def continued_fraction(
    p: object, q: object, d: object, *, backend: str = "auto", floats: Floats = None
) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The shortest preperiod and period of (p + √d)/q. A rational number has an empty period.

    >>> continued_fraction(0, 1, 7), continued_fraction(1, 2, 5)
    (((2,), (1, 1, 1, 4)), ((), (1,)))
    """
    reader = Reader(floats)
    shift, denominator, radicand = (integer(reader, x, name) for x, name in zip((p, q, d), "pqd"))
    if denominator == 0:
        raise InputError("q: the denominator is 0")
    if radicand < 0:
        raise InputError(f"d: {shown(radicand)} is negative, so the number is not real")
    asked(shift, denominator, radicand)
    return run(backend, expansion_job, shift, denominator, radicand)


def _read_monic(reader: Reader, polynomial: object) -> list[int]:
    """Its coefficients, constant term first."""
    with naming("the polynomial"):
        f = reader.scalar(polynomial)
        variables = used_variables(f) if isinstance(f, Polynomial) else ()
        given = (
            f.coefficients(*variables) if isinstance(f, Polynomial) and len(variables) == 1 else ()
        )
        monic = [c for c in given if isinstance(c, int)]
        if len(monic) < len(given) or monic[-1:] != [1]:
            raise InputError(
                f"{shown(f)} is not a monic polynomial in one variable with integer coefficients"
            )
    return monic


def _read_form(reader: Reader, form: object) -> tuple[int, ...]:
    """From a sequence, or from text such as "1 0 -2" or "(1, 0, -2)"."""
    if isinstance(form, str):
        text = form.strip()
        form = reader.matrix(text[1:-1] if text[:1] + text[-1:] == "()" else text, "the form")
    if isinstance(form, Matrix):
        form = [x for row in form for x in row]
    parts = list(form) if isinstance(form, Iterable) and not isinstance(form, set | dict) else []
    if len(parts) != 3:
        raise InputError("the form must be three integers (a, b, c), for ax² + bxy + cy²")
    return tuple(integer(reader, x, f"the form, coefficient {c}") for x, c in zip(parts, "abc"))
