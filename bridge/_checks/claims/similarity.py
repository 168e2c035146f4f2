"""Claims of Jordan and Frobenius forms, and of similarity and congruence."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from math import gcd

from casbridge._checks.claims.eigen import eigenvalues
from casbridge._verifying.claim_data import pari_type, parts_in, truth_of
from casbridge._verifying.claims import Claim, Problems, Stated, paired, said
from casbridge.algorithms.similarity.recheck import companion_blocks, jordan_blocks
from casbridge.backends.errors import InputError
from casbridge.backends.values import Matrix, Polynomial, domain_of
from casbridge.backends.values.display import shown
from casbridge.backends.values.matrix import is_integer, is_rational


def jordan(claim: Claim) -> Problems:
    return _reduction(claim, _jordan_form)


def frobenius(claim: Claim) -> Problems:
    return _reduction(claim, _frobenius_form)


def similar(claim: Claim) -> Problems:
    A, B = (X if isinstance(X, Matrix) else Matrix(X) for X in claim.inputs)

    def equation(T: Stated) -> Problems:
        is_inverse = not (T @ A).differences(B @ T)
        if is_inverse and isinstance(claim.data, tuple):
            claim.notes.append("the transform has T·A = B·T, as Sage's is_similar gives it")
            return
        for i, j in (A @ T).differences(T @ B)[:1]:
            other_way = "; its inverse would do" * is_inverse
            yield f"A·T and T·B differ in entry ({i + 1}, {j + 1}){other_way}"

    return _verdict(claim, A.shape, B.shape, equation)


def congruent(claim: Claim) -> Problems:
    A, B = claim.inputs
    is_star = claim.options.get("kind", "star") == "star" and not claim.options.get("over")

    def equation(P: Stated) -> Problems:
        found = (P.H if is_star else P.T) @ A @ P
        for i, j in found.differences(B)[:1]:
            name = "P*·A·P" if is_star else "Pᵀ·A·P"
            yield f"entry ({i + 1}, {j + 1}) of {name} is {found.text(i, j)}, not {said(B[i, j])}"

    return _verdict(claim, A.shape, B.shape, equation)


def invertibility(claim: Claim, T: Stated, name: str) -> Problems:
    """Over the ring of the question."""
    M, over = T.exact, claim.options.get("over")
    if M is not None and claim.is_integral:
        if not is_integer(M):
            yield f"{name} is no integer matrix"
        elif gcd(det := int(M.det()), claim.modulus) != 1:  # type: ignore[arg-type]
            yield f"{name} has determinant {shown(det)}, so it has no inverse over {over or 'ZZ'}"
        elif claim.options.get("proper") and det != 1:
            yield f"{name} has determinant -1, not 1"
    elif M is not None and over and not is_rational(M):
        yield f"{name} is not rational"
    elif T.rank() < T.shape[0]:
        yield f"{name} is singular" + ", as far as its digits go" * (M is None)


def _verdict(
    claim: Claim, shape: object, other: object, equation: Callable[[Stated], Problems]
) -> Problems:
    """A verdict, a transform, or the two as Sage gives them."""
    is_pair = isinstance(claim.data, tuple) and truth_of(next(iter(claim.data), 0)) is not None
    parts, problems = claim.data if is_pair else [claim.data], []
    for part in (x for x in parts if x is not None):
        if (stated := truth_of(part)) is not None:
            if stated != bool(claim.answer):
                problems.append(f"the answer is {'no' if stated else 'yes'}: {claim.answer.reason}")
            continue
        T = claim.matrix(part)
        if not T.shape == shape == other:
            problems.append(f"the transform is {T.size}, which does not fit A and B")
        problems = problems or [*equation(T), *invertibility(claim, T, "the transform")]
        # Digits cannot show that there is an exact transform.
        if (problems or T.exact is None) and claim.is_decided and not claim.answer:
            problems.append(f"there is no transform: {claim.answer.reason}")
    if claim.data is None:
        raise InputError("it must be True, False or a transform")
    yield from problems


def _reduction(claim: Claim, judge_form: Callable[[Claim, Stated], Problems]) -> Problems:
    (A,), parts = claim.inputs, [claim.matrix(part) for part in parts_in(claim.data)]
    if len(parts) > 2:
        raise InputError(f"it must be the form, or (P, form), and has {len(parts)} parts")
    if wrong := [part for part in parts if part.shape != A.shape]:
        yield f"A has order {A.shape[0]}, and the claim is {wrong[0].size}"
    elif len(parts) == 1:
        yield from judge_form(claim, parts[0])
    else:

        def judge(P: Stated, F: Stated) -> Problems:
            yield from judge_form(claim, F)
            is_inverse = not (P @ A).differences(F @ P)
            if not (is_inverse and pari_type(claim.data)):  # as PARI has it
                for j in sorted({j for _, j in (A @ P).differences(P @ F)}):
                    is_alone = [(i, k) for i, k in F.support() if k == j] in ([], [(j, j)])
                    fault = "is no eigenvector for " + F.text(j, j)
                    fault = fault if is_alone else "does not satisfy A·P = P·form"
                    yield f"column {j + 1} of P {fault}" + "; P⁻¹ would do" * is_inverse
            if claim.options.get("real") and P.differences(P.H.T):
                yield "P is not real"
            yield from invertibility(claim, P, "P")

        # Sage and PARI put the form first.
        orders = sorted([parts, parts[::-1]], key=lambda pair: _is_banded(pair[1]), reverse=True)
        yield from claim.best(judge, orders)


def _is_banded(F: Stated) -> bool:
    return all(_is_shaped(F.part(span, span)) for span in _spans(F))


def _is_shaped(block: Stated) -> bool:
    """Whether it has ones along one side of its diagonal, as the blocks of both forms have."""
    steps = range(block.shape[0] - 1)
    return all(block.has(k, k + 1, 1) for k in steps) or all(block.has(k + 1, k, 1) for k in steps)


def _spans(F: Stated) -> list[range]:
    """Of its diagonal blocks."""
    inner = {k for i, j in F.support() for k in range(min(i, j) + 1, max(i, j) + 1)}
    cuts = [k for k in range(F.shape[0] + 1) if k not in inner]
    return [range(a, b) for a, b in pairwise(cuts)]


def _unmatched(claim: Claim, F: Stated, is_real_form: bool = False) -> list[range]:
    """The blocks that are none of the true form's, however those are turned."""

    def spellings(block: Matrix) -> Sequence[Matrix]:
        found = [block, block.T, block[::-1, ::-1], block[::-1, ::-1].T]
        if is_real_form and block.shape[0] > 1 and block[1, 0]:  # b may have either sign
            signs = Matrix.direct_sum([Matrix([[1, 0], [0, -1]])] * (block.shape[0] // 2))
            found += [signs @ M @ signs for M in found]
        return found

    true, spans = claim.answer.form, _spans(F)
    blocks = [true[s.start : s.stop, s.start : s.stop] for s in _spans(Stated(claim, true))]
    partner = paired([F.part(span, span) for span in spans], list(map(spellings, blocks)))
    return [span for k, span in enumerate(spans) if k not in partner]


def _rows(span: range) -> str:
    return f"rows {span.start + 1} to {span.stop}" if len(span) > 1 else f"row {span.stop}"


def _jordan_form(claim: Claim, J: Stated) -> Problems:
    true = claim.answer.form
    if claim.options.get("real") and any(true[k + 1, k] for k in range(true.shape[0] - 1)):
        for span in _unmatched(claim, J, True):
            yield f"the block in {_rows(span)} is none of the real Jordan form, {true.tolist()}"
        return
    for i, j in J.support():
        if abs(i - j) > 1 or (i != j and not J.has(i, j, 1)):
            allowed = "0" if abs(i - j) > 1 else "0 or 1"
            yield f"entry ({i + 1}, {j + 1}) is {J.text(i, j)}, where a Jordan matrix has {allowed}"
            return
    problems, meant = eigenvalues(claim, J.diagonal(), [row[k] for k, row in enumerate(true)])
    yield from problems
    if problems or not _unmatched(claim, J):
        return
    spans, sizes = _spans(J), dict(jordan_blocks(true))
    for span in spans:
        if len({meant[k] for k in span}) > 1:
            problems.append(f"the block in {_rows(span)} has different eigenvalues")
    for x, own in sizes.items() if not problems else ():
        given = sorted((len(span) for span in spans if meant[span.start] == x), reverse=True)
        if given != own:
            problems.append(f"the blocks at {said(x)} have the sizes {own}, not {given}")
    yield from problems or ["a block has ones on both sides of the diagonal"]


def _frobenius_form(claim: Claim, F: Stated) -> Problems:
    if wrong := _unmatched(claim, F):
        for span in wrong:
            yield f"the block in {_rows(span)} is no companion matrix of an invariant factor"
        x, blocks = domain_of(claim.inputs[0]).variable, companion_blocks(claim.answer.form)
        factors = (
            Polynomial.univariate(claim.reduced(Matrix([f])).tolist()[0], x) for _, f in blocks
        )
        yield f"the invariant factors are {', '.join(map(shown, factors))}"
