"""Whether two pencils differ only by constant changes of basis on both sides."""

from __future__ import annotations

from itertools import chain
from typing import Any

from casbridge.algorithms.generic import nonzero
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.polynomial.kronecker import Pair, deciding_ranks
from casbridge.algorithms.polynomial.kronecker_bases import (
    equivalence,
    kronecker_form,
)
from casbridge.algorithms.polynomial.staircase import pencil_structure
from casbridge.algorithms.results import Verdict
from casbridge.algorithms.similarity.blocks import invariant_factors, primary_structure
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, domain_of
from casbridge.backends.values.display import shown
from casbridge.backends.values.functions import length
from casbridge.backends.values.matrix import from_blocks, size_text


def strictly_equivalent(backend: Backend, first: Pair, second: Pair) -> Verdict:
    reason = _difference(backend, first, second)
    transform: Any = None if reason else Later(backend, _transform, first, second)
    return Verdict(
        equivalent=not reason,
        reason=reason or "they have the same Kronecker form",
        transform=transform,
        generic_in=(symbols := domain_of(*first, *second).parameters),
        _relation="strictly equivalent",
        _advice=Later(backend, _proviso, first, second) if symbols else "",
    )


@stored("pencil_proviso")
def _proviso(backend: Backend, first: Pair, second: Pair) -> str:
    """The verdict holds where both pencils keep their forms, and a difference of those stays."""
    if first[0].shape != second[0].shape:
        return ""
    ranked, forms = list[Matrix](), []
    for pencil in first, second:
        right, left, infinite, operator = pencil_structure(*over_own_field(backend, *pencil))
        factors = [f.coefficients() for f in _invariant_factors(operator)]
        ranked += deciding_ranks(backend, *pencil)
        forms.append(from_blocks([kronecker_form(right, left, factors, infinite)]))
    gap = min(filter(None, chain(*forms[0] - forms[1])), key=length, default=1)
    needed = nonzero(backend, [*ranked, Matrix([[gap]])], [*first, *second])
    return f"it holds where none of {_listed(needed)} is 0" if needed else ""


def _difference(backend: Backend, first: Pair, second: Pair) -> str | None:
    if first[0].shape != second[0].shape:
        return f"the shapes differ: {size_text(first[0])} and {size_text(second[0])}"
    A, B, C, D = over_own_field(backend, *first, *second)
    one, other = pencil_structure(A, B), pencil_structure(C, D)
    names = "right minimal indices", "left minimal indices", "block sizes at infinity"
    for name, ours, theirs in zip(names, one[:3], other[:3]):
        if ours != theirs:
            return f"the {name} differ: {_listed(ours)} and {_listed(theirs)}"
    factors = _invariant_factors(one.operator), _invariant_factors(other.operator)
    if factors[0] != factors[1]:
        return f"the invariant factors differ: {' and '.join(map(_listed, factors))}"
    return None


def _invariant_factors(operator: Mat) -> list[Any]:
    return [f.value() for f in invariant_factors(primary_structure(operator, split=False))]


def _listed(items: Any) -> str:
    return f"({', '.join(map(shown, items))})"


@stored("strict_equivalence")
def _transform(backend: Backend, first: Pair, second: Pair) -> Pair:
    A, B, C, D = over_own_field(backend, *first, *second)
    P, Q = equivalence(backend, (A, B), (C, D))
    return P.value(), Q.value()
