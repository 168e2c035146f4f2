"""Claims of Smith and echelon forms, null spaces and solutions."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from math import gcd
from typing import Any

from casbridge._checks.claims.similarity import invertibility
from casbridge._declaring.lookup import answer_of
from casbridge._input.integers import integer
from casbridge._input.reader import Reader
from casbridge._verifying.claim_data import is_table, items_in, parts_in, rows_in, truth_of
from casbridge._verifying.claims import Claim, Problems, Stated, said
from casbridge.algorithms.polynomial.checks import is_polynomial, is_unimodular
from casbridge.backends.errors import InputError
from casbridge.backends.plain.words import counted
from casbridge.backends.values import Matrix, Polynomial, Scalar, divide, domain_of, simplest
from casbridge.backends.values.matrix import is_integer, size_text
from casbridge.backends.values.polynomial import as_polynomial
from casbridge.backends.values.residues import reduce
from casbridge.backends.values.scalar import is_number


def smith(claim: Claim) -> Problems:
    (A,), claim.is_integral = claim.inputs, True
    parts = [claim.matrix(part) for part in parts_in(claim.data)]
    if len(parts) not in (1, 3):
        raise InputError(f"it must be the form, or (left, form, right), not {len(parts)} matrices")
    if len(parts) == 1:
        yield from _smith_form(claim, parts[0], is_list=parts[0].shape != A.shape)
        return

    def judge(left: Stated, D: Stated, right: Stated) -> Problems:
        if (left.shape, D.shape, right.shape) != (A.shape[:1] * 2, A.shape, A.shape[1:] * 2):
            yield f"the shapes do not fit left·A·right = form, where A is {size_text(A)}"
            return
        yield from _smith_form(claim, D)
        for i, j in (left @ A @ right).differences(D)[:1]:
            yield f"left·A·right and the form differ in entry ({i + 1}, {j + 1})"
        for name, T in (("left", left), ("right", right)):
            if _is_over_integers(claim):
                yield from invertibility(claim, T, name)
            elif not _is_unimodular(claim, T.exact):
                yield f"{name} has no inverse over the polynomials"

    a, b, c = parts  # SymPy and Sage put the form first, and PARI last
    orders = [(a, b, c), (b, a, c), (a, c, b)]
    yield from claim.best(judge, sorted(orders, key=lambda order: len(order[1].support())))


def _is_over_integers(claim: Claim) -> bool:
    return is_integer(claim.inputs[0]) and claim.options.get("over") != "QQ"


def _is_unimodular(claim: Claim, T: Any) -> bool:
    own, symbols = domain_of(claim.inputs[0]), domain_of(T).symbols
    if not (is_polynomial(T) and set(symbols) <= set(own.symbols)):
        return False
    if claim.modulus:
        det = claim.reduced(Matrix([[T.det()]]))[0, 0]
        return bool(det) and is_number(det)
    return is_unimodular(T) and domain_of(claim.inputs[0], T).numbers.degree == own.numbers.degree


def _smith_form(claim: Claim, D: Stated, is_list: bool = False) -> Problems:
    """PARI's runs the other way and ends in the last corner, or is only a list."""
    F, M, places = claim.answer.form, D.exact, D.support()
    assert M is not None
    true = [x for k in range(min(F.shape)) if (x := F[k, k])]
    if is_list and (1 not in D.shape or max(D.shape) > max(F.shape)):
        yield f"A is {size_text(F)}, and the claim is {D.size}"
        return
    if not is_list and {j - i for i, j in places} not in ({0}, {F.shape[1] - F.shape[0]}, set()):
        i, j = next(place for place in places if place[0] != place[1])
        yield f"entry ({i + 1}, {j + 1}) is {D.text(i, j)}, and lies off the diagonal"
        return
    shift = max(j - i for i, j in places) if places and not is_list else 0
    given = [M[i, j] for i, j in D.places() if is_list or j - i == shift]
    wanted = true + [0] * (len(given) - len(true))
    if [_normal(claim, x) for x in given] in (wanted, wanted[::-1]):
        return
    for k, (a, b) in enumerate(pairwise(given), 1):
        if not _divides(claim, a, b) and not all(_divides(claim, y, x) for x, y in pairwise(given)):
            yield f"diagonal entry {k}, which is {said(a)}, does not divide the next, {said(b)}"
    right, stated = (", ".join(map(said, diagonal)) for diagonal in (wanted, given))
    yield f"the diagonal should be {right}, not {stated}"


def _normal(claim: Claim, x: Scalar) -> Scalar:
    """Among its multiples by units."""
    if not x or _is_over_integers(claim):
        return (gcd(x, claim.modulus) if x else 0) if isinstance(x, int) else x
    if not is_polynomial(Matrix([[x]])):
        return x
    lead = as_polynomial(x).coefficients()[-1]
    return claim.reduced(Matrix([[simplest(divide(x, lead))]]))[0, 0]


def _divides(claim: Claim, a: Scalar, b: Scalar) -> bool:
    a, b = _normal(claim, a), _normal(claim, b)
    if (isinstance(a, int) and isinstance(b, int)) or not a:
        return not (b % a if a else b)  # type: ignore[operator]
    if not isinstance(a, Polynomial) or not is_polynomial(Matrix([[a, b]])):
        return True  # nothing can be said in its own terms
    rest = reduce(as_polynomial(b).coefficients(), a.coefficients())
    return not any(*claim.reduced(Matrix([rest])))


def echelon(claim: Claim) -> Problems:
    (A,), true, parts = claim.inputs, claim.answer, parts_in(claim.data)
    if len(parts) > 2:
        raise InputError(f"it must be the form, or (transform, form), not {len(parts)} matrices")
    if len(parts) == 2 and not is_table(parts[1]):  # SymPy's rref()
        pivots = tuple(integer(Reader(), j, "a pivot") for j in items_in(parts.pop()))
        if pivots != true.pivots:
            yield f"the pivots are in the columns {true.pivots}, counted from 0, not {pivots}"

    def judge(F: Stated, T: Stated | None = None) -> Problems:
        height, rank = F.shape[0], len(true.pivots)  # zero rows may be left out
        rows = true.form.tolist()[:rank] + [[0] * A.shape[1]] * (height - rank)
        problems = list(F.compared(Matrix(rows, A.shape[1]))) if height or rank else []
        if problems and F.exact is not None and F.shape == true.form.shape:
            reduced = answer_of("echelon-form", F.exact, **claim.options).form
            if reduced == true.form:
                yield "it has the rows' span, but is not in the reduced form"
        yield from problems
        if T and (T.shape, F.shape[1]) != ((height, A.shape[0]), A.shape[1]):
            yield f"the transform is {T.size}, which does not fit transform·A = form"
        elif T:
            for i, j in (T @ A).differences(F)[:1]:
                yield f"transform·A and the form differ in entry ({i + 1}, {j + 1})"
            if height == A.shape[0] and "/" not in (claim.options.get("over") or ""):
                yield from invertibility(claim, T, "the transform")

    stated = [claim.matrix(part) for part in parts]  # Sage puts the form first
    orders = sorted([stated[::-1], stated], key=lambda order: order[0].shape[1] != A.shape[1])
    yield from claim.best(judge, orders)


def null_space(claim: Claim) -> Problems:
    (A,), true, data = claim.inputs, claim.answer, claim.data
    data = list(data.basis()) if hasattr(data, "basis") else data  # Sage's space
    vectors = [items_in(v) for v in parts] if (parts := parts_in(data))[0] is not data else None
    K, n = claim.matrix(data) if vectors is None else claim.matrix(vectors).T, A.shape[1]
    K = K.T if K.shape[0] != n else K  # a list of vectors, or a matrix with them as its rows
    count, nullity = K.shape[1] if all(K.shape) else 0, true.shape[1]
    if count and K.shape[0] != n:
        yield f"the vectors must have {n} entries, and the claim is {K.T.size}"
        return
    wrong = _not_solving(A, K, Matrix([[0] * count] * A.shape[0], count), true) if count else []
    yield from (f"vector {j + 1} is not in the null space" for j in wrong)
    if wrong:
        return
    over = claim.options.get("over") or ""
    rank = count if "/" in over or not count else K.rank()
    if rank < count:
        yield f"the {counted(count, 'vector')} {'are dependent' if count > 1 else 'is zero'}"
    if rank < nullity and ("/" not in over or not count):
        yield f"the null space has dimension {nullity}, and the claim spans {rank}"
    elif count and over.startswith("Z"):
        if not is_integer(K.exact):  # type: ignore[arg-type]
            yield "the vectors are not integral"
        for v in true.T if is_integer(K.exact) else ():  # type: ignore[arg-type]
            if not answer_of("solve", K.exact, list(v), over):
                yield f"the vectors do not generate ({', '.join(map(said, v))}) over {over}"


def solve(claim: Claim) -> Problems:
    (A, B), data = claim.inputs, claim.data
    if getattr(data, "is_FiniteSet", False) is True and len(data) < 2:  # SymPy's linsolve()
        data = next(iter(data), None)
    elif isinstance(data, tuple) and len(data) == 2 and all(map(is_table, data)):
        data = data[0]  # its gauss_jordan_solve() adds the free symbols
    if isinstance(data, dict):
        raise InputError("a dict does not say which column each unknown has; give a list")
    is_solvable = False if data is None else truth_of(data)
    if is_solvable is None and not rows_in(data) and A.shape[1]:
        is_solvable = False
    if is_solvable is not None:
        if is_solvable != bool(claim.answer):
            yield f"there is {'no' if is_solvable else 'a'} solution" + _example(claim)
        return
    X, true = claim.matrix(data), claim.answer
    X = X.T if X.shape[0] == B.shape[1] == 1 else X
    if not true:
        yield "there is no solution"
    elif X.shape != true.particular.shape:
        yield f"a solution is {size_text(true.particular)}, and the claim is {X.size}"
    elif claim.is_integral and not is_integer(X.exact):  # type: ignore[arg-type]
        yield "it is not integral" + _example(claim)
    elif wrong := _not_solving(A, X, B, true.kernel, true.particular):
        left = A @ X
        for i, j in left.differences(B)[:3]:
            place = f"equation {i + 1}" + f" of column {j + 1}" * (B.shape[1] > 1)
            yield f"{place} gives {left.text(i, j)}, not {said(B[i, j])}"
        which = f"column {wrong[0] + 1}" if B.shape[1] > 1 else "it"
        yield f"{which} is no solution{_example(claim)}"


def _example(claim: Claim) -> str:
    X = claim.answer.particular
    return "" if X is None else f"; one is {(X.T if X.shape[1] == 1 else X).tolist()}"


def _not_solving(
    A: Matrix, X: Stated, B: Matrix, kernel: Matrix, particular: Matrix | None = None
) -> Sequence[int]:
    """The columns. A rounded one must lie near a solution: a small residual does not show that."""
    if X.exact is None:
        return X.columns_off(kernel, particular)
    return sorted({j for _, j in (A @ X).differences(B)})
