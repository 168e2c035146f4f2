"""Forms over GF(p), and tuples of matrices.

A "no" for tuples is a product with two different traces. For unitary similarity the tuples are
(A, A*) and (B, B*): if T joins them, T*T commutes with B, so T·(T*T)^(-1/2) is a unitary transform.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial, reduce
from itertools import chain
from typing import Any

from casbridge._checker import matrices
from casbridge._checker.matrices import Rows, adjoint, is_invertible, product
from casbridge._checker.numbers import sign
from casbridge._checker.outcomes import Beyond, require
from casbridge._checker.polynomials import is_real
from casbridge._checker.proofs.prime_fields import (
    field_order,
    reduced_input,
    require_similar_modulo,
    stated_residues,
)
from casbridge._checker.proving import Proof
from casbridge._checker.record import Record
from casbridge._checker.surds import split_by_roots
from casbridge.backends.plain.integer_matrices import identity, multiply, transposed

_LONGEST_WORD = 1000


def _form_in_basis(record: Record, A: list[list[int]], p: int) -> list[list[int]]:
    if record.options.get("kind", "star") not in ("star", "transpose"):  # alike over GF(p)
        raise Beyond
    P, one = stated_residues(record["transform"], len(A), p), identity(len(A))
    require_similar_modulo(one, one, P, p)
    return multiply(transposed(P), multiply(A, P, p), p)


def _is_yes(record: Record, relation: str, witness: str = "transform") -> bool:
    require(record["relation"].text() == relation, f"the relation is not {relation}")
    answer = record["equivalent"].flag()
    require(answer != record[witness].is_null, f"a yes has a {witness}, and a no has none")
    return answer


def _congruent(record: Record) -> None:
    p = field_order(record)
    A, B = (reduced_input(part, p) for part in record.inputs(2))
    if not _is_yes(record, f"congruent over {record.options['over']}"):
        raise Beyond
    require(_form_in_basis(record, A, p) == B, "the transform does not satisfy its equation")


def _congruence_diagonal(record: Record) -> None:
    p = field_order(record)
    A = reduced_input(record.inputs(1)[0], p)
    form = stated_residues(record["form"], len(A), p)
    require(form == matrices.direct_sum([[r[k]]] for k, r in enumerate(form)), "it is not diagonal")
    require(_form_in_basis(record, A, p) == form, "the transform does not give the form")


def _require_intertwines(first: Sequence[Rows], second: Sequence[Rows], T: Rows) -> None:
    require(is_invertible(T), "the transform is not invertible")
    holds = all(product(A, T) == product(T, B) for A, B in zip(first, second))
    require(holds, "the transform does not satisfy its equations")


def _require_apart(record: Record, first: Sequence[Any], second: Sequence[Any], p: int) -> None:
    if len(first[0]) != len(second[0]):
        return
    word = [part.integer() for part in record.evidence["word"]]
    require(0 < len(word) < _LONGEST_WORD and set(word) <= set(range(len(first))), "a bad word")
    times: Any = partial(multiply, modulus=p) if p else product
    a, b = (reduce(times, [letters[k] for k in word]) for letters in (first, second))
    gap = sum(a[k][k] - b[k][k] for k in range(len(a)))
    require(gap % p if p else gap, "the traces of the word agree")


def _simultaneous(record: Record) -> None:
    p = 0 if record.options.get("over", "Q") in ("Q", "QQ") else field_order(record)
    first, second = (
        list[Any](reduced_input(X, p) if p else X.square() for X in part)
        for part in record.inputs(2)
    )
    is_regular = all(len(set(map(len, each))) == 1 for each in (first, second))
    require(is_regular and len(first) == len(second), "the tuples' shapes do not fit")
    is_rational = is_real(tuple(chain(*chain(*first, *second))))
    require(is_rational or "over" not in record.options, "the entries are not rational")
    field = record.options["over"] if p else "Q" if is_rational else "Q(i)"
    if not _is_yes(record, f"simultaneously similar over {field}"):
        _require_apart(record, first, second, p)
    elif p:
        require(len(first[0]) == len(second[0]), "the orders differ")
        for A, B in zip(first, second):
            require_similar_modulo(A, B, stated_residues(record["transform"], len(A), p), p)
    else:
        _require_intertwines(first, second, T := record["transform"].square())
        require(not is_rational or is_real(tuple(chain(*T))), "the transform is not rational")


def _unitary(record: Record) -> None:
    first, second = ([X := part.square(), adjoint(X)] for part in record.inputs(2))
    if not _is_yes(record, "unitarily similar", "certificate"):
        require(record["transform"].is_null, "a no has a transform")
        return _require_apart(record, first, second, 0)
    _require_intertwines(first, second, record["certificate"].square())
    if not record["transform"].is_null:
        (d, X), *others = split_by_roots(record, record["transform"]).items()
        if others or not is_real((d,)):
            raise Beyond
        _require_intertwines(first, second, X)
        square = [[x * d * sign(d) for x in row] for row in product(adjoint(X), X)]
        require(square == identity(len(X)), "the transform is not unitary")
    return None


PROOFS = (
    Proof("congruent", _congruent, ["kind", "over", "certify"]),
    Proof("congruence-diagonal", _congruence_diagonal, ["kind", "over"]),
    Proof("simultaneously-similar", _simultaneous, ["over"]),
    Proof("unitarily-similar", _unitary),
)
