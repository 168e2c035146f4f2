"""Answers for every value of the parameters."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import Any, cast

from casbridge._checks.parameters import CASES, ONLY_ANSWER
from casbridge._declaring.declaration import Argument, asked, declaration_of, declared
from casbridge._declaring.lookup import find_declaration
from casbridge._input.floats import Floats
from casbridge._input.options import switch
from casbridge._input.reader import Reader
from casbridge.algorithms.parameters import discussing
from casbridge.algorithms.parameters.cases import Case, Cases
from casbridge.algorithms.parameters.discussing import QUESTIONS, only_answer
from casbridge.algorithms.parameters.region import Region
from casbridge.algorithms.similarity.companion import companion
from casbridge.algorithms.systems.lyapunov import proven_stability
from casbridge.algorithms.systems.system import LinearSystem
from casbridge.backends.errors import InputError, Unsupported
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix, Polynomial, divide, simplest
from casbridge.backends.values.functions import from_atoms, in_atoms, unknowns_in
from casbridge.backends.values.polynomial import fraction_parts

__all__ = [
    "Case",
    "Cases",
    "Region",
    "cases",
    "count_real_eigenvalues",
    "is_diagonalizable",
    "stability",
]

_DISCRETE = "of x <- Ax, and not of x' = Ax"
_VARIABLES = ("s", "z", "x", "λ", "lambda")


def _words(function: str, matrices: Sequence[object]) -> dict[str, Any]:
    """Those of the command."""
    if len(matrices) > 2:
        raise InputError(f"cases takes one or two matrices, not {len(matrices)}")
    names = "H" if function == "inertia" else "A"
    return {"function": function, **dict(zip(names + "B", matrices))}


@declared(
    "the answer at every value of the symbols",
    'solve "[1 1 a; 1 a 1; a 1 1]" "[1; a; a^2]"',
    CASES,
    regroup=_words,
    function=Argument(", ".join(name.replace("_", "-") for name in QUESTIONS), "text"),
    matrices=Argument("its one or two matrices", many=True),
    discrete=f"the stability {_DISCRETE}",
)
def cases(
    function: object,
    *args: object,
    discrete: bool = False,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
    **options: object,
) -> Cases:
    """What ``function(*args, **options)`` gives at every allowed value of the symbols: a ``Case``
    for each answer that occurs, with the ``Region`` where it does.

    The function, or its name, is ``rank``, ``solve``, ``inertia``, ``congruent`` (of Hermitian
    matrices), ``stability``, ``count_real_eigenvalues``, ``is_diagonalizable``, ``segre`` or
    ``similar``. The answer of ``solve`` is the dimension of the solutions, or None; that of
    ``segre`` is the sizes of the blocks. A problem that is too large raises ``Undecided``.

    >>> import casbridge
    >>> cases(casbridge.solve, "[1 1 a; 1 a 1; a 1 1]", "[1; a; a^2]")
    3 cases of a
    one solution: a ≠ -2 and a ≠ 1
    a plane of solutions: a = 1
    no solution: a = -2
    """
    inner = find_declaration(function) if isinstance(function, str) else declaration_of(function)
    if inner is None or (name := inner.body.__name__) not in QUESTIONS:
        given = getattr(function, "__name__", function if isinstance(function, str) else "that")
        raise InputError(f"cases takes one of the functions {', '.join(QUESTIONS)}, not {given}")
    options |= {"discrete": True} if switch("discrete", discrete) else {}
    _, inputs, read = inner.question(args, {**options, "floats": floats}, quietly=False)
    usual = {"kind": "star"}
    for key, x in read.items():
        if key != "discrete" and x not in (None, False, usual.get(key)):
            raise Unsupported(f"cases({name}, …) takes no {key}; call {name} itself for that")
    discrete = bool(read.get("discrete"))
    asked(name, *inputs, **({"discrete": True} if discrete else {}))
    return run(backend, discussing.cases, name, inputs, discrete)


@declared(
    "whether the solutions of x' = Ax decay, stay bounded or grow",
    '"[0 1; -1 0]"',
    ONLY_ANSWER,
    A="a square matrix, or a polynomial in s or z",
    discrete=_DISCRETE,
    is_no=lambda answer: answer == "unstable",
)
def stability(
    A: object,
    discrete: bool = False,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> str:
    """Of x′ = Ax, or with ``discrete`` of x ← Ax: "stable" if every solution decays, "marginal" if
    all are bounded, and else "unstable".

    A polynomial stands for its companion matrix, and a ``LinearSystem`` for its A, in its own time.
    With symbols, the answer must be the same at all their values; see ``cases``.

    >>> stability("[0 1; -1 0]"), stability("[0 1; 0 0]")
    ('marginal', 'unstable')
    >>> stability("s^2 + c*s + 1", assume="c > 0")
    'stable'
    """
    discrete = switch("discrete", discrete)
    if isinstance(A, LinearSystem):
        if A.E is not None and A.E.rank() < A.E.shape[0]:
            raise Unsupported("this system has a singular E; use its .is_stable")
        discrete = discrete or A.dt is not None
        A = A.A if A.E is None else A.E.inv() @ A.A
    matrix = _dynamics(Reader(floats), A)
    asked(matrix, discrete=discrete)
    if (proven := proven_stability(matrix, discrete)) is not None:
        return "stable" if proven else "unstable"
    return cast(str, run(backend, only_answer, "stability", [matrix], discrete))


def _dynamics(reader: Reader, A: Any) -> Matrix:
    """A formula without brackets is a polynomial, and no matrix of order 1."""
    if isinstance(A, Polynomial) and len(A.variables) == 1:
        (coefficients,) = reader.matrix([A.coefficients() or [0]])
    elif getattr(A, "is_Poly", False):
        coefficients = _coefficients(reader.scalar(A.as_expr()), A.gens)
    elif isinstance(A, Polynomial) or (getattr(A, "is_scalar", False) is True and A.free_symbols):
        coefficients = _coefficients(reader.scalar(A), ())
    elif isinstance(A, str) and not {*A} & {*"[{;,&\n"} and (x := _formula(reader, A)) is not None:
        coefficients = _coefficients(x, ())
    else:
        return reader.square(A, "A")
    if len(coefficients) < 2:
        raise InputError("a constant polynomial has no roots")
    return companion([simplest(divide(c, coefficients[-1])) for c in coefficients])


def _formula(reader: Reader, text: str) -> Any:
    try:
        x = reader.scalar(text)
    except InputError:
        return None
    return x if {*_VARIABLES} & {*unknowns_in(x)} and not os.path.exists(text) else None


def _coefficients(x: Any, preferred: Sequence[object]) -> Any:
    names = unknowns_in(x)
    own = (
        [str(name) for name in preferred]
        if len(preferred) == 1
        else names
        if len(names) == 1
        else [n for n in names if n in _VARIABLES]
    )
    if len(own) != 1:
        raise InputError(f"cannot tell the variable of {x}; call it s or z, and no other symbol so")
    top, bottom = fraction_parts(in_atoms(x))
    found = [simplest(from_atoms(divide(c, bottom))) for c in top.coefficients(own[0])]
    if any(own[0] in unknowns_in(c) for c in found):
        raise InputError(
            f"{x} is no polynomial in {own[0]}; for a transfer function, use linear_system"
        )
    return found


@declared("whether a matrix is similar to a diagonal one", '"[1 1; 0 2]"', ONLY_ANSWER)
def is_diagonalizable(
    A: object, *, backend: str = "auto", floats: Floats = None, assume: object = None
) -> bool:
    """Whether P⁻¹AP is diagonal for some complex P. With symbols, the answer must be the same at
    all their values; see ``cases``.

    >>> is_diagonalizable("[1 1; 0 1]"), is_diagonalizable("[a b; b c]")
    (False, True)
    """
    asked(matrix := Reader(floats).square(A, "A"))
    return cast(bool, run(backend, only_answer, "is_diagonalizable", [matrix]))


@declared("the number of real eigenvalues, with multiplicity", '"[0 1; -1 0]"', ONLY_ANSWER)
def count_real_eigenvalues(
    A: object, *, backend: str = "auto", floats: Floats = None, assume: object = None
) -> int:
    """How many roots of det(xI - A) are real, with multiplicity. With symbols, the answer must be
    the same at all their values; see ``cases``.

    >>> count_real_eigenvalues("[0 1; -1 0]")
    0
    >>> count_real_eigenvalues("[i*g 2; 2 -i*g]", assume="0 < g < 1")
    2
    """
    asked(matrix := Reader(floats).square(A, "A"))
    return cast(int, run(backend, only_answer, "count_real_eigenvalues", [matrix]))
