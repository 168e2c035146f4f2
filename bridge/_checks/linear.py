"""Linear algebra. The proofs cover Q(i), Z and its quotients, and the second methods the rest."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, pairwise
from math import prod
from typing import Any

from casbridge._checks import at_a_point
from casbridge._checks.root_evidence import located_roots
from casbridge._declaring.check import (
    Check,
    Consultation,
    engine,
    is_gaussian,
    judge,
    no_evidence,
    of_inputs,
)
from casbridge._declaring.rings import read_ring
from casbridge._verifying.checking import proof_of
from casbridge.algorithms.generic import nonzero, proviso
from casbridge.algorithms.linear import fields
from casbridge.algorithms.linear.matrix_equations import flattened, lyapunov_terms, operator
from casbridge.algorithms.linear.results import EchelonForm, Over, Solution
from casbridge.algorithms.linear.smith import is_smith_form, smith_over_integers
from casbridge.algorithms.results import Details, Question
from casbridge.backends.generic.berkowitz import berkowitz
from casbridge.backends.running.choice import run
from casbridge.backends.values import (
    Matrix,
    Polynomial,
    Scalar,
    divide,
    domain_of,
    linear,
    simplest,
)
from casbridge.backends.values.functions import atoms_in, from_atoms, in_atoms, unknowns_in
from casbridge.backends.values.matrix import is_integer, rows_of
from casbridge.backends.values.scalar import horner
from casbridge.backends.values.signs import is_nonnegative


def _note(
    needed: Callable[[Matrix], tuple[list[Matrix], list[Matrix]]],
) -> Callable[[Question], Details]:
    """For a plain result, which cannot itself say what it takes to be nonzero."""

    def note(question: Question) -> Details:
        (A,) = question.inputs
        symbols = domain_of(A).parameters
        return proviso(symbols, run("auto", nonzero, *needed(A))) if symbols else {}

    return note


rank_note = _note(lambda A: ([A], []))
null_space_note = _note(lambda A: ([A, run("auto", fields.null_space, A, Over())], []))
pseudoinverse_note = _note(lambda A: ([A], [run("auto", fields.pseudoinverse, A)]))


def _over_any_ring(method: Callable[..., bool]) -> Callable[[Question, Any], Any]:
    """``method(*inputs, result)`` is for the field of the entries; other rings have a proof."""

    def second_method(question: Question, result: object) -> Any:
        if question.options.get("over"):
            return proof_of(question, result).problems
        return method(*question.inputs, result)

    return second_method


def _is_zero(matrix: Matrix) -> bool:
    return not any(chain(*matrix))


def _is_kernel(A: Matrix, K: Matrix) -> bool:
    """Independent columns of A bound its rank from below. An engine says which to try."""
    if K.shape[0] != A.shape[1] or not _is_zero(A @ K):
        return False
    pivots, columns = run(engine(), fields.echelon_form, A, Over()).pivots, rows_of(A.T)
    independent = rows_of(K.T), [columns[j] for j in pivots]
    return len(pivots) + K.shape[1] == A.shape[1] and all(map(linear.are_independent, independent))


def _smith_transforms(question: Question, result: object) -> Details | None:
    """Only the rank over Z/m needs evidence."""
    (A,) = question.inputs
    if not (modulus := read_ring(question.options.get("over"), None)):
        return no_evidence(question, result)
    found = run(engine(), smith_over_integers, A, modulus)
    return {"form": found.form, "left": found.left, "right": found.right}


def _has_rank(A: Matrix, rank: int) -> bool:
    K = run(engine(), fields.null_space, A, Over())
    return rank == A.shape[1] - K.shape[1] and _is_kernel(A, K)


def _is_echelon_form(A: Matrix, found: EchelonForm) -> bool:
    F, pivots = found.form, list(found.pivots)
    heads = [next((j for j, x in enumerate(row) if x), None) for row in F]
    return (
        heads == pivots + [None] * (A.shape[0] - len(pivots))
        and all(a < b for a, b in pairwise(pivots))
        and all(F[i, j] == (i == k) for k, j in enumerate(pivots) for i in range(k + 1))
        and linear.products_agree([found.transform, A], [F])
        and linear.is_invertible(found.transform)
    )


def _solves(A: Matrix, B: Matrix, found: Solution) -> bool:
    X, y = found.particular, found.obstruction
    if X is not None:
        return y is None and linear.products_agree([A, X], [B]) and _is_kernel(A, found.kernel)
    return y is not None and y.shape[0] == 1 and _is_zero(y @ A) and not _is_zero(y @ B)


def _terms(question: Question) -> tuple[Matrix, Matrix, Matrix, bool]:
    if len(question.inputs) == 3:
        return (*question.inputs, False)
    A, Q = question.inputs
    return lyapunov_terms(A, Q, bool(question.options.get("discrete")))


def _matrix_equation(question: Question, found: Solution) -> bool:
    A, B, C, is_stein = _terms(question)
    L, X, Y = operator(A, B, is_stein), found.particular, found.obstruction
    if any(M is not None and M.shape != C.shape for M in (X, Y, *(found.kernel or ()))):
        return False
    if X is None or Y is not None:
        return (
            Y is not None
            and X is None
            and _solves(L, flattened(C), Solution(obstruction=flattened(Y).T))
        )
    image = X - A @ X @ B if is_stein else A @ X + X @ B
    return image == C and (
        _is_kernel(L, flattened(*found.kernel)) if found.kernel else linear.is_invertible(L)
    )


def _is_pseudoinverse(A: Matrix, X: Matrix) -> bool:
    P, Q = A @ X, X @ A
    return (P @ A, Q @ X, P.H, Q.H) == (A, X, P, Q)


def _singular_values(A: Matrix, values: tuple[Scalar, ...]) -> bool:
    """Each square is a root, as often as it is listed, of a polynomial found without an engine."""
    gram = rows_of(A @ A.H if A.shape[0] < A.shape[1] else A.H @ A)
    f = berkowitz(gram, 1, lambda a, b: simplest(sum(x * y for x, y in zip(a, b))))[::-1]
    squares = list(map(_square_of_principal, values))
    for k, x in enumerate(squares):
        g = list(f)
        for _ in range(squares[:k].count(x)):
            g = [j * c for j, c in enumerate(g)][1:]
        if x is None or simplest(horner(g, x)):
            return False
    numbers = [x for x in values if not unknowns_in(x)]
    return len(values) == len(gram) and all(is_nonnegative(x - y) for x, y in pairwise(numbers))


def _square_of_principal(x: Scalar) -> Scalar | None:
    """x², if x is shown not to be negative where x² is not. The outer root is squared by hand."""
    raw = in_atoms(x)
    for call in (call for call in atoms_in(raw) if (call.kind, call.number) == ("radical", 2)):
        rest = simplest(divide(raw, Polynomial.variable(call)))
        if call not in atoms_in(rest) and is_nonnegative(factor := from_atoms(rest)):
            return simplest(factor * factor * call.arguments[0])
    return x * x if is_nonnegative(x) else None


def _by_smith(
    fits: Callable[[Any, Matrix, list[int]], bool],
) -> Callable[[Question], Consultation | None]:
    """``fits(result, A, the nonzero entries of the engine's own Smith form)``."""

    def consultation(question: Question) -> Consultation | None:
        A = question.inputs[0]
        if question.options.get("over") not in (None, "ZZ") or not (is_integer(A) and all(A.shape)):
            return None
        return Consultation("Smith diagonal", [(rows_of(A),)], lambda x, d: fits(x, A, d))

    return consultation


def _singular_values_at_a_point(s: Any) -> Iterator[object]:
    A, x = s.inputs[0], s.variable
    gram = A * s.adjoint(A) if A.nrows() < A.ncols() else s.adjoint(A) * A
    yield (s.identity(gram) * x - gram).det() - prod(x - y * y for y in s["value"])
    yield from (abs(y) - y for y in s["value"])


def _rank_at_a_point(s: Any) -> Iterator[object]:
    yield s.rank(s.inputs[0], int(s.record["value"]))


def _kernel_at_a_point(s: Any, key: str = "value") -> Iterator[object]:
    A, nullity = s.inputs[0], len(s.record[key][0])
    yield s.rank(A, A.ncols() - nullity)
    if nullity:
        yield from (A * s[key], s.rank(s[key], nullity))


def _echelon_at_a_point(s: Any) -> Iterator[object]:
    T = s["transform"]
    yield from (T * s.inputs[0] - s["form"], s.rank(T, T.nrows()))


def _solution_at_a_point(s: Any) -> Iterator[object]:
    A, B = s.inputs
    if s.record["solvable"]:
        yield from (A * s["particular"] - B, *_kernel_at_a_point(s, "kernel"))
    else:
        yield from (s["obstruction"] * A, s.rank(s["obstruction"] * B, 1))


def _equation_at_a_point(s: Any) -> Iterator[object]:
    if s.record["solvable"]:
        X, (A, *others, C) = s["particular"], s.inputs
        B, C = (others[0], C) if others else (s.adjoint(A), -C)
        yield (A * X * B - X if s.options.get("discrete") else A * X + X * B) - C


def _pseudoinverse_at_a_point(s: Any) -> Iterator[object]:
    (A,), X = s.inputs, s["value"]
    yield from (A * X * A - A, X * A * X - X, *(s.adjoint(P) - P for P in (A * X, X * A)))


_PARTS = ("particular", "kernel", "obstruction")
RANK = Check(
    _over_any_ring(_has_rank),
    _smith_transforms,
    _by_smith(lambda ours, A, d: ours == len(d)),
    _rank_at_a_point,
)
NULL_SPACE = Check(
    _over_any_ring(_is_kernel),
    no_evidence,
    _by_smith(lambda K, A, d: K.shape[1] + len(d) == A.shape[1]),
    _kernel_at_a_point,
    witnesses=("value",),
    invariant=lambda K: K.shape,
    claim=judge("linear.null_space"),
)
ECHELON_FORM = Check(
    _over_any_ring(_is_echelon_form),
    no_evidence,
    _by_smith(lambda found, A, d: len(found.pivots) == len(d)),
    _echelon_at_a_point,
    claim=judge("linear.echelon"),
)
SOLVE = Check(
    _over_any_ring(_solves),
    no_evidence,
    at_a_point=_solution_at_a_point,
    witnesses=_PARTS,
    claim=judge("linear.solve"),
)
SYLVESTER = LYAPUNOV = Check(
    _matrix_equation, no_evidence, at_a_point=_equation_at_a_point, witnesses=_PARTS
)
PSEUDOINVERSE = Check(
    _over_any_ring(_is_pseudoinverse), no_evidence, at_a_point=_pseudoinverse_at_a_point
)
SINGULAR_VALUES = Check(
    of_inputs(_singular_values),
    lambda question, values: located_roots(values) if is_gaussian(*question.inputs) else None,
    at_a_point=_singular_values_at_a_point,
    claim=judge("formulas.multiset"),
)
SMITH = Check(
    _over_any_ring(is_smith_form),
    no_evidence,
    _by_smith(lambda found, A, d: list(filter(None, chain(*found.form))) == d),
    witnesses=("left", "right"),
    claim=judge("linear.smith"),
    at_a_point=at_a_point.equivalence,
)
