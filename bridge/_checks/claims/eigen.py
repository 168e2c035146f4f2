"""Claims of eigenvalues and eigenvectors."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from casbridge._declaring.lookup import answer_of
from casbridge._input.formats.scanning import split
from casbridge._input.integers import integer
from casbridge._input.reader import Reader
from casbridge._verifying.claim_data import is_list, is_table, items_in, parts_in, rows_in
from casbridge._verifying.claims import Claim, Problems, Stated, paired, said
from casbridge.backends.errors import InputError
from casbridge.backends.plain.words import counted
from casbridge.backends.values import Matrix, Scalar


def eigensystem(claim: Claim) -> Problems:
    data, n = claim.data, claim.inputs[0].shape[0]
    true = [x for x, count in claim.answer.values for _ in range(count)]
    if isinstance(data, str) and re.fullmatch(r"\s*\{.*:.*\}\s*", data, re.DOTALL):
        data = [tuple(item.rpartition(":")[::2]) for item in split(data.strip()[1:-1], ",")]
    groups = list(data.items()) if isinstance(data, Mapping) else data
    if isinstance(groups, list | tuple) and groups and all(map(_is_group, groups)):
        yield from _groups(claim, groups, true)
    elif len(parts := parts_in(data)) == 2:
        # NumPy and PARI give (w, V), Sage (D, V), and MATLAB and SymPy (V, D).
        orders = [(w, V) for w, V in (parts, parts[::-1]) if _values(claim, w) and is_table(V)]
        if not orders:
            raise InputError("a pair must be the eigenvalues, and a matrix with their vectors")
        yield from claim.best(lambda w, V: _with_vectors(claim, w, V, true), orders)
    elif values := _values(claim, data):
        yield from eigenvalues(claim, values, true)[0]
    else:
        raise InputError(f"expected {counted(n, 'eigenvalue')}, as a list or a diagonal matrix")


def eigenvalues(claim: Claim, stated: Stated, true: Sequence[Scalar]) -> tuple[list[str], Any]:
    """The problems of a row of them, with repeats; and for its positions, the true eigenvalues."""
    count = stated.shape[1]
    entries = [stated.part([0], [j]) for j in range(count)]
    partner = paired(entries, [[Matrix([[x]])] for x in true])
    problems, left = [], Counter(x for k, x in enumerate(true) if k not in partner.values())
    for j in (j for j in range(count) if j not in partner):
        again = next((x for x in true if stated.has(0, j, x)), None)
        problems.append(
            f"{stated.text(0, j)} is no eigenvalue"
            if again is None
            else f"{stated.text(0, j)} is given too often: its multiplicity is {true.count(again)}"
        )
    for x, times in left.items():
        given, whole = true.count(x) - times, true.count(x)
        rest = f"is given {counted(given, 'time')}, and has multiplicity {whole}"
        problems.append(f"the eigenvalue {said(x)} {rest if given else 'is missing'}")
    if left and claim.right_digits and count == len(true):
        problems += (
            f"A is defective: {said(x)} has a Jordan block of size {sizes[0]}. Rounding splits it, "
            f"and leaves about {'half' if sizes[0] == 2 else f'1/{sizes[0]}'} of the digits right"
            for x, sizes in answer_of("segre", claim.inputs[0]).blocks
            if x in left and sizes[0] > 1
            if min(entry.distance(Stated(claim, Matrix([[x]]))) for entry in entries) < 0.05
        )
    return problems, {j: true[k] for j, k in partner.items()}


def _is_group(item: Any) -> bool:
    """(λ, multiplicity), perhaps with vectors."""
    return (
        isinstance(item, tuple)
        and len(item) in (2, 3)
        and not is_list(item[0])
        and (
            sum(is_list(x) or is_table(x) for x in item) == len(item) - 2 and not is_table(item[0])
        )
    )


def _values(claim: Claim, data: object) -> Stated | None:
    """As a row, from a list or a diagonal matrix."""
    rows = rows_in(data)
    if len(rows) < 2 or len(rows[0]) < 2:
        return claim.matrix(items_in(data)) if rows else None
    D = claim.matrix(rows)
    return D.diagonal() if all(i == j for i, j in D.support()) else None


def _groups(claim: Claim, groups: Sequence[Any], true: list[Scalar]) -> Problems:
    """SymPy gives (λ, multiplicity, vectors), and Sage (λ, vectors, multiplicity)."""
    ordered = [(x, *sorted(rest, key=lambda y: is_list(y) or is_table(y))) for x, *rest in groups]
    counts = [integer(Reader(), group[1], "a multiplicity") for group in ordered]
    if not all(0 < count <= len(true) for count in counts):
        yield f"a multiplicity must lie between 1 and the order, {len(true)}"
        return
    owners = [k for k, count in enumerate(counts) for _ in range(count)]
    values = claim.matrix([ordered[k][0] for k in owners])
    problems, meant = eigenvalues(claim, values, true)
    yield from problems
    if problems or len(ordered[0]) < 3:
        return
    columns = [
        (owners.index(k), items_in(v))
        for k, (_, _, *spaces) in enumerate(ordered)
        for space in spaces
        for v in (space.T if isinstance(space, Matrix) else space)
    ]
    places, V = [j for j, _ in columns], claim.matrix([v for _, v in columns]).T
    yield from _vectors(claim, V, values.part([0], places), [meant[j] for j in places], "vector")


def _with_vectors(claim: Claim, w: object, vectors: object, true: list[Scalar]) -> Problems:
    values, V = _values(claim, w), claim.matrix(vectors)
    assert values
    spaces = zip(claim.answer.values, claim.answer.vectors)
    fewer = [x for (x, _), space in spaces for _ in range(space.shape[1])]
    is_short = values.shape[1] == len(fewer)  # PARI gives one for each independent vector
    problems, meant = eigenvalues(claim, values, fewer if is_short else true)
    yield from problems
    if V.shape[1] != values.shape[1]:
        yield f"V has {counted(V.shape[1], 'column')}, for {values.shape[1]} eigenvalues"
    elif not problems:
        yield from _vectors(claim, V, values, [meant[j] for j in sorted(meant)], "column")


def _vectors(claim: Claim, V: Stated, values: Stated, meant: list[Scalar], noun: str) -> Problems:
    (A,), n = claim.inputs, claim.inputs[0].shape[0]
    if meant and V.shape[0] != n:
        yield f"the vectors have {V.shape[0]} entries, and A has order {n}"
        return
    for (x, _), space in zip(claim.answer.values, claim.answer.vectors):
        own = [j for j, y in enumerate(meant) if y == x]
        wrong = [
            j for j in own if not _is_in(A, V.part(range(n), [j]), values.part([0], [j]), space)
        ]
        for j in wrong:
            basis = ", ".join(f"({', '.join(map(said, v))})" for v in space.T)
            hint = f"; those are spanned by {basis}" * (len(basis) < 100)
            yield f"{noun} {j + 1} is no eigenvector for {values.text(0, j)}{hint}"
        rank, full = V.part(range(n), own).rank() if own else 0, space.shape[1]
        if not wrong and (rank < full or (noun == "vector" and len(own) > full)):
            yield (
                f"the eigenspace of {said(x)} has dimension {full}, but its "
                f"{counted(len(own), noun)} span{'s' * (len(own) == 1)} {rank}"
            )
        elif not wrong and len(own) > full:
            claim.notes.append(f"A is defective, so the columns for {said(x)} are dependent")
    if claim.options.get("orthonormal"):
        for i, j in (V.H @ V).differences(Matrix.identity(V.shape[1]))[:1]:
            fault = f"and {j + 1} are not orthogonal" if i != j else "has not length 1"
            yield f"{noun}{'s' * (i != j)} {i + 1} {fault}"


def _is_in(A: Matrix, v: Stated, value: Stated, space: Matrix) -> bool:
    if v.exact is None or value.exact is None:
        return bool(v.support()) and not v.columns_off(space)
    return bool(v.support()) and not (A @ v).differences(v @ value)
