"""Whether two square matrices are congruent over the complex numbers.

They are just when their singular parts have the same sizes, the cosquares of their regular parts
are similar and, under P*AP, the blocks on the unit circle have the same signs.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import atan2

from casbridge.algorithms.congruence.angle import Angle
from casbridge.algorithms.congruence.canonical import canonical_blocks
from casbridge.algorithms.congruence.cosquares import cosquares_differ, listed, sizes_differ
from casbridge.algorithms.congruence.kinds import (
    adjoint,
    in_engine,
    kind_name,
    refuse_symbols,
    relation,
)
from casbridge.algorithms.congruence.pencil import transpose_pencil
from casbridge.algorithms.congruence.rotation import Rotation
from casbridge.algorithms.congruence.singular_part import Splitting
from casbridge.algorithms.congruence.summands import are_apart, is_costly_transpose
from casbridge.algorithms.congruence.verdict import CongruenceVerdict
from casbridge.algorithms.congruence.witness.certificate import certificate
from casbridge.algorithms.congruence.witness.exact import exact_transform, is_plain_pair, matching
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import Question, without_pi
from casbridge.algorithms.similarity.diagonal import diagonal_blocks
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, domain_of
from casbridge.backends.values.algebraic import minimal_coefficients
from casbridge.backends.values.display import shown

# A reason quotes an exact point if the pencil's eigenvalue has at most this degree.
_QUOTED_DEGREE = 2
# A dense transform with more square roots in each entry runs to megabytes.
_LARGEST_WRITTEN_ORDER = 20


def congruent(backend: Backend, first: Matrix, second: Matrix, star: bool) -> CongruenceVerdict:
    if star:
        refuse_symbols("congruence under P*AP", first, second, instead='kind="transpose"')
    equivalent, reason = _decide(backend, first, second, star)
    symbols = without_pi(domain_of(first, second).parameters)
    return CongruenceVerdict(
        equivalent=equivalent,
        reason=reason + (f" (for generic {', '.join(symbols)})." if symbols else "."),
        transform=Later(backend, _exact_transform, first, second, star) if equivalent else None,
        certificate=Later(backend, certificate, first, second, star) if equivalent else None,
        generic_in=symbols,
        _is_long=Later(backend, _is_long, first, second, star) if equivalent else None,
        _relation=f"congruent under {relation(star)}",
        _question=Question("congruent", (first, second), {"kind": kind_name(star)}),
    )


def _decide(backend: Backend, first: Matrix, second: Matrix, star: bool) -> tuple[bool, str]:
    if first.shape != second.shape:
        return False, f"The orders differ: {first.shape[0]} and {second.shape[0]}"
    if is_costly_transpose(first, second):
        return True, "Every matrix is congruent to itself and to its transpose"
    if are_apart(first, second):
        return _by_canonical_forms(backend, first, second, star)
    A, B = (Splitting(X, star) for X in in_engine(backend, first, second, star=star, with_i=star))
    if reason := sizes_differ(A, B):
        return False, reason
    agreed = [f"the singular blocks have the same sizes {listed(A.sizes)}"] if A.sizes else []
    if sum(A.sizes) < first.shape[0]:
        agreed.append(f"the cosquares{' of the regular parts' if A.sizes else ''} are similar")
        if star:
            # An even block only adds the eigenvalues ±i to the pencil, and may stay: the entries
            # of the regular part are much longer than those of the matrix.
            whole = not any(size % 2 for size in A.sizes)
            rotation = Rotation([X.A if whole else X.regular for X in (A, B)])
            reason = cosquares_differ(rotation.pencils, rotation.cosquare_divisor)
            reason = reason or _signs_differ(rotation)
            agreed.append("the signs of all blocks on the unit circle agree")
        else:
            reason = cosquares_differ([transpose_pencil(X.regular) for X in (A, B)])
    return (False, reason) if reason else (True, _sentence(agreed))


def _by_canonical_forms(
    backend: Backend, first: Matrix, second: Matrix, star: bool
) -> tuple[bool, str]:
    ours, theirs = (Counter(canonical_blocks(backend, X, star)) for X in (first, second))
    for block, count in ours.items():
        if count != theirs[block]:
            kind, size, x = block
            named = "" if x is None or kind == "J" else f" with a parameter near {x.approx(10)}"
            return False, (
                f"The canonical forms differ in the block {kind} of size {size}{named}: "
                f"A has {count}, B has {theirs[block]}"
            )
    return True, "The canonical forms have the same blocks"


def _signs_differ(rotation: Rotation) -> str | None:
    first, second = rotation.pencils
    for mine, theirs in zip(first.signs(), second.signs(first.families), strict=True):
        if mine != theirs:
            sign = 1 if mine.positive > theirs.positive else -1
            (a, opposite_a), (b, opposite_b) = (
                (s.positive, s.negative)[::sign] for s in (mine, theirs)
            )
            t = mine.eigenvalue
            x, y = rotation.direction(t, sign)(128).centre
            angle = f"{atan2(y, x):.10g}"
            if len(minimal_coefficients(t)) <= _QUOTED_DEGREE + 1:
                point = rotation.point(t, sign)
                angle = f"{float(Angle(point)):.10g} (the point {shown(point)})"
            return (
                f"The signs of the blocks of size {mine.size} differ at the angle {angle}: "
                f"A has {a} there and {opposite_a} at the opposite angle, "
                f"B has {b} and {opposite_b}"
            )
    return None


def _sentence(clauses: Sequence[str]) -> str:
    text = " and ".join(filter(None, [", ".join(clauses[:-1]), clauses[-1]]))
    return text[0].upper() + text[1:]


@stored("congruence_transform_is_long")
def _is_long(backend: Backend, first: Matrix, second: Matrix, star: bool) -> bool:
    """Whether the transform is expected to have many square roots in each entry."""
    blocks = (block for X in (first, second) for block, _ in diagonal_blocks(X))
    if all(block.shape[0] <= _LARGEST_WRITTEN_ORDER for block in blocks):
        return False
    if adjoint(first, star) not in (first, -first) or first.T == -first:
        return False
    A, B = (Splitting(X, star) for X in in_engine(backend, first, second, star=star))
    return A.regular.shape[0] > _LARGEST_WRITTEN_ORDER and A.regular != B.regular


@stored("congruence_transform")
def _exact_transform(backend: Backend, first: Matrix, second: Matrix, star: bool) -> Matrix | None:
    if first == second:
        return Matrix.identity(first.shape[0])
    if are_apart(first, second) and not is_plain_pair(first, second, star):
        return None
    A, B = (Splitting(X, star) for X in in_engine(backend, first, second, star=star))
    return None if (found := matching(A, B)) is None else exact_transform(found)
