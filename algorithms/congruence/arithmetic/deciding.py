"""Whether PᵀAP = B for a P that is invertible over Q, Z or GF(p)."""

from __future__ import annotations

from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

from casbridge.algorithms.congruence import congruent as over_complex
from casbridge.algorithms.congruence.arithmetic.binary import similarities
from casbridge.algorithms.congruence.arithmetic.genus import genus_of, symbols_differ
from casbridge.algorithms.congruence.arithmetic.indefinite import indefinite_isometry
from casbridge.algorithms.congruence.arithmetic.invariants import (
    RationalForm,
    critical_primes,
    invariants_differ,
    quadratic_invariants,
)
from casbridge.algorithms.congruence.arithmetic.isometry import (
    isometry,
    symmetrized,
)
from casbridge.algorithms.congruence.arithmetic.isotropic import rational_isometry
from casbridge.algorithms.congruence.arithmetic.lattices import content
from casbridge.algorithms.congruence.arithmetic.prime_field import (
    invariants_modulo,
    transform_modulo,
)
from casbridge.algorithms.congruence.arithmetic.skew import symplectic_basis
from casbridge.algorithms.congruence.arithmetic.spinor import SpinorKernel, connecting_index
from casbridge.algorithms.congruence.arithmetic.unimodular import unimodular_name
from casbridge.algorithms.congruence.diagonal import orthogonal_basis
from casbridge.algorithms.congruence.verdict import CongruenceVerdict
from casbridge.algorithms.congruence.witness.certificate import Certificate, certificate
from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import Question
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.algorithms.similarity.segre import field_name
from casbridge.backends.errors import Unsupported
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.plain.digits import short_integer_text
from casbridge.backends.plain.integer_matrices import Table
from casbridge.backends.plain.integer_primes import small_factors
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.choice import FASTEST_FIRST, engines_with, run
from casbridge.backends.values import Matrix

_QUOTED_FACTORS = 8


class _Answer(NamedTuple):
    equivalent: bool
    reason: str
    transform: Matrix | Later[Matrix | None] | None = None
    assumes: tuple[str, ...] = ()


def congruent_over(
    backend: str, first: Matrix, second: Matrix, integral: bool, certify: bool
) -> CongruenceVerdict:
    """Over Z if ``integral``, else over Q."""
    order = lattice_engines() if integral else FASTEST_FIRST
    return run(backend, _congruent, first, second, integral, certify, backend, order=order)


def congruent_modulo(backend: Backend, first: Matrix, second: Matrix, p: int) -> CongruenceVerdict:
    """The entries are reduced."""
    (a, kind), (b, other) = map(invariants_modulo, over_own_field(backend, first, second, prime=p))
    neither = "neither symmetric nor skew"
    if first.shape != second.shape:
        answer = _Answer(False, f"The orders differ: {first.shape[0]} and {second.shape[0]}")
    elif a != b:
        answer = _Answer(False, f"The ranks differ: {a} and {b}")
    elif kind != other:
        answer = _Answer(False, f"A is {kind or neither}, and B is {other or neither}")
    elif first == second:
        answer = _Answer(True, "The matrices are equal", Matrix.identity(first.shape[0]))
    elif kind is None:
        raise Unsupported(
            f"congruence over {field_name(p)} is decided for symmetric and for skew matrices, and "
            'these are neither; congruent(A, B, kind="transpose") compares them over C'
        )
    else:
        transform: Later[Matrix | None] = Later(backend, transform_modulo, first, second, p)
        answer = _Answer(True, f"Both have the rank {a}, and are {kind}", transform)
    return _verdict(backend, first, second, answer, field_name(p), {"over": f"GF({p})"})


def lattice_engines() -> list[str]:
    return [*engines_with("lattice isometry"), *FASTEST_FIRST]


def class_key(backend: Backend, matrix: Matrix, integral: bool) -> tuple[Hashable, bool]:
    """An invariant, and whether matrices of one order that share it are sure to be congruent."""
    skew, symmetric = matrix.T == -matrix, matrix.T == matrix
    if not skew and not symmetric:
        return None, False
    if integral:
        form = RationalForm(backend, matrix) if symmetric and not skew else None
        if form and form.rank > 2 and 0 not in form.signature:
            count = SpinorKernel(form, list(critical_primes(backend, [form]))).count
            return genus_of(backend, form), count == 1
        return (skew, *backend.integers.smith_diagonal(integer_rows(matrix))), skew
    if skew:
        return backend.rationals.matrix(matrix).rank(), True
    return quadratic_invariants(backend, matrix), True


def _congruent(
    backend: Backend, first: Matrix, second: Matrix, integral: bool, certify: bool, chosen: str
) -> CongruenceVerdict:
    answer = _decide(backend, first, second, integral, certify, chosen)
    ring = "Z" if integral else "Q"
    return _verdict(backend, first, second, answer, ring, {"over": 2 * ring, "certify": certify})


def _verdict(
    backend: Backend,
    first: Matrix,
    second: Matrix,
    answer: _Answer,
    ring: str,
    options: dict[str, object],
) -> CongruenceVerdict:
    pair: Later[Certificate | None]
    pair = Later(backend, _certificate, first, second, answer.transform)
    return CongruenceVerdict(
        equivalent=answer.equivalent,
        reason=answer.reason.removesuffix(".") + ".",
        transform=answer.transform,
        certificate=pair if answer.equivalent else None,
        assumes=answer.assumes,
        _relation=f"congruent over {ring}",
        _question=Question("congruent", (first, second), {"kind": "transpose", **options}),
    )


def _decide(
    backend: Backend, first: Matrix, second: Matrix, integral: bool, certify: bool, chosen: str
) -> _Answer:
    if first.shape != second.shape:
        return _Answer(False, f"The orders differ: {first.shape[0]} and {second.shape[0]}")
    kinds = [_kind(matrix) for matrix in (first, second)]
    if kinds[0] != kinds[1]:
        if "zero" in kinds:
            return _Answer(False, f"The ranks differ: {first.rank()} and {second.rank()}")
        return _Answer(False, f"A is {kinds[0]}, and B is {kinds[1]}")
    if first.T == -first:
        return _skew(backend, first, second, integral)
    equal = _Answer(True, "The matrices are equal", Matrix.identity(first.shape[0]))
    if first.T != first:
        return (
            equal
            if first == second
            else _bilinear(backend, first, second, integral, certify, chosen)
        )
    if integral:
        A, B = RationalForm(backend, first), RationalForm(backend, second)
        answer = (
            equal if first == second else _symmetric_over_integers(backend, A, B, certify, chosen)
        )
        return _with_names(answer, unimodular_name(backend, A), unimodular_name(backend, B))
    if first == second:
        return equal
    A, B = RationalForm(backend, first), RationalForm(backend, second)
    if reason := invariants_differ(backend, A, B):
        return _Answer(False, reason)
    reason = f"The rank {A.rank}, the signature {A.signature}, the discriminant and all Hasse "
    return _Answer(True, reason + "invariants agree", Later(backend, _rational, first, second))


def _kind(matrix: Matrix) -> str:
    kinds = ["neither symmetric nor skew", "symmetric", "skew", "zero"]
    return kinds[(matrix.T == matrix) + 2 * (matrix.T == -matrix)]


def _skew(backend: Backend, first: Matrix, second: Matrix, integral: bool) -> _Answer:
    Z, Q = backend.integers, backend.rationals
    transform: Later[Matrix | None] = Later(backend, _symplectic, first, second, integral)
    if integral:
        reason = _smith_forms_differ(*(Z.smith_diagonal(integer_rows(X)) for X in (first, second)))
    else:
        a, b = (Q.matrix(X).rank() for X in (first, second))
        reason = None if a == b else f"The ranks differ: {a} and {b}"
    if reason:
        return _Answer(False, reason)
    return _Answer(True, f"Both are skew, of one {'Smith form' if integral else 'rank'}", transform)


def _bilinear(
    backend: Backend, first: Matrix, second: Matrix, integral: bool, certify: bool, chosen: str
) -> _Answer:
    """For matrices that are neither symmetric nor skew."""
    if not (verdict := over_complex.congruent(backend, first, second, star=True)):
        return _Answer(False, f"They are not even congruent over R. {verdict.reason}")
    if not integral:
        raise Unsupported(
            "congruence over Q is decided for symmetric and for skew matrices; these are neither, "
            "and congruent(A, B) finds them congruent over R and C"
        )
    Z, A, B = backend.integers, *(list(map(list, integer_rows(X))) for X in (first, second))
    parts = ("A", first, second), ("A + Aᵀ", first + first.T, second + second.T)
    for name, *pair in (*parts, ("A - Aᵀ", first - first.T, second - second.T)):
        if reason := _smith_forms_differ(*(Z.smith_diagonal(integer_rows(X)) for X in pair)):
            return _Answer(False, f"{reason}, for {name} and {name.replace('A', 'B')}")
    if 0 in (form := RationalForm(backend, first + first.T)).signature and form.rank == len(A):
        sign = 1 if form.signature[0] else -1
        found = isometry(backend, *([[sign * x for x in row] for row in G] for G in (A, B)))
        if isinstance(found, str):
            return _Answer(False, found)
        return _Answer(True, "A search finds an isometry", found.value())
    if len(A) == 2:  # P multiplies the skew part by its determinant
        sign = (A[0][1] - A[1][0]) // (B[0][1] - B[1][0])
        answer = _binary(symmetrized(A), symmetrized(B), certify, chosen, (sign,))
        reason = f"The skew parts need det P = {sign}, and the symmetric parts are "
        reason += "not " * (not answer.equivalent) + "congruent by such a P"
        return answer._replace(reason=reason)
    symmetric = _decide(backend, first + first.T, second + second.T, True, certify, chosen)
    if not symmetric.equivalent:
        reason = f"A + Aᵀ and B + Bᵀ are not congruent. {symmetric.reason}"
        return symmetric._replace(reason=reason)
    raise Unsupported(
        "congruence over Z is decided for symmetric and for skew matrices, in order 2, and where "
        "A + Aᵀ is definite; congruent(A, B) finds these congruent over R, and "
        'congruent(A + A.T, B + B.T, over="ZZ") their symmetric parts over Z'
    )


def _with_names(answer: _Answer, first: str | None, second: str | None) -> _Answer:
    if not (first and second):
        return answer
    names = f"Both are {first}" if first == second else f"A is {first}, and B is {second}"
    return answer._replace(reason=f"{answer.reason}. {names}")


def _symmetric_over_integers(
    backend: Backend, A: RationalForm, B: RationalForm, certify: bool, chosen: str
) -> _Answer:
    Z, is_definite = backend.integers, 0 in A.signature
    if (A.rank, A.signature) != (B.rank, B.signature):
        return _Answer(False, invariants_differ(backend, A, B) or "")
    # The primes that need no factoring come first.
    small = sorted({2, *small_factors(abs(A.determinant * B.determinant))[0]})
    local = None if is_definite else symbols_differ(A, B, small)
    reason = _smith_forms_differ(Z.smith_diagonal(A.gram), Z.smith_diagonal(B.gram))
    if reasons := list(filter(None, (reason or _parities_differ(A.gram, B.gram), local))):
        return _Answer(False, ". ".join(reasons))
    if is_definite:
        found = isometry(backend, A.positive, B.positive)
        if isinstance(found, str):
            return _Answer(False, found)
        return _Answer(True, "A search finds an isometry", _extended(found, A, B))
    if A.rank > 2:
        return _indefinite(backend, A, B)
    answer = _binary(A.gram, B.gram, certify, chosen)
    if isinstance(P := answer.transform, Matrix):
        return answer._replace(transform=_extended(backend.rationals.matrix(P), A, B))
    return answer


def _parities_differ(first: Table, second: Table) -> str | None:
    unit = content(first)
    a, b = (all(row[k] % (2 * unit) == 0 for k, row in enumerate(G)) for G in (first, second))
    multiples = "even" if unit == 1 else f"multiples of {short_integer_text(2 * unit)}"
    return None if a == b else f"All values of {'AB'[b]} are {multiples}, but not of {'AB'[a]}"


def _indefinite(backend: Backend, A: RationalForm, B: RationalForm) -> _Answer:
    primes = list(critical_primes(backend, [A]))
    if reason := symbols_differ(A, B, primes):
        return _Answer(False, reason)
    kernel, genus = SpinorKernel(A, primes), genus_of(backend, A).symbol
    reason = f"Both lie in the genus {genus}, which has only one spinor genus"
    if kernel.count > 1:
        reason = f"Both lie in the genus {genus}, which has {kernel.count} spinor genera, "
        if (r := connecting_index(backend, A, B, primes)) not in kernel:
            operator = f"the spinor operator of {kernel.least_like(r)} takes one to the other"
            return _Answer(False, f"{reason}but in different ones: {operator}")
        reason += "and in the same one"
    reason += ". By Eichler's theorem an indefinite spinor genus of rank 3 or more is one class"
    transform: Later[Matrix | None] = Later(backend, _searched, A.matrix, B.matrix)
    return _Answer(True, reason, transform)


def _binary(
    first: Table, second: Table, certify: bool, chosen: str, signs: tuple[int, ...] = (1, -1)
) -> _Answer:
    assumes: set[str] = set()
    for mirror, found in similarities(chosen, first, second, certify, signs):
        if found:  # a missing transform is too long to write down
            transform = None if found.transform is None else found.transform @ mirror
            return _Answer(True, "The two binary forms reduce to one class", transform)
        assumes.update(found.assumes)
    reason = "The binary forms lie in different classes, also if one of them is reflected"
    return _Answer(False, reason, None, tuple(sorted(assumes)))


def _smith_forms_differ(first: list[int], second: list[int]) -> str | None:
    if first == second:
        return None
    a, b = (list(map(short_integer_text, factors)) for factors in (first, second))
    if len(first) <= _QUOTED_FACTORS:
        return f"The Smith forms differ: ({', '.join(a)}) and ({', '.join(b)})"
    k = next(k for k, x in enumerate(first) if x != second[k])
    return f"The Smith forms differ in entry {k + 1}: {a[k]} and {b[k]}"


def _extended(P: Mat, A: RationalForm, B: RationalForm) -> Matrix:
    """A congruence of the matrices, from one of their nonsingular parts."""
    Q = P.field
    whole = Q.matrix(Matrix.direct_sum([P.value(), Matrix.identity(len(A.basis) - A.rank)]))
    return Q.matrix(B.basis).solve(whole.T @ Q.matrix(A.basis)).T.value()


@stored("rational_congruence")
def _rational(backend: Backend, first: Matrix, second: Matrix) -> Matrix:
    A, B = RationalForm(backend, first), RationalForm(backend, second)
    return _extended(rational_isometry(backend, A, B), A, B)


@stored("indefinite_congruence")
def _searched(backend: Backend, first: Matrix, second: Matrix) -> Matrix | None:
    return _searched_once(backend, first, second)


@lru_cache(maxsize=1)  # the certificate asks again
def _searched_once(backend: Backend, first: Matrix, second: Matrix) -> Matrix | None:
    A, B = RationalForm(backend, first), RationalForm(backend, second)
    images = indefinite_isometry(backend, A, B)
    return None if images is None else _extended(backend.rationals.matrix(images).T, A, B)


@stored("skew_congruence")
def _symplectic(backend: Backend, first: Matrix, second: Matrix, integral: bool) -> Matrix:
    Q = backend.rationals
    U, V = (
        Q.matrix(symplectic_basis(backend.integers, integer_rows(X))[0])
        if integral
        else orthogonal_basis(Q.matrix(X), skew=True).basis.T
        for X in (first, second)
    )
    return V.solve(U).T.value()


@stored("ring_congruence_certificate")
def _certificate(
    backend: Backend, first: Matrix, second: Matrix, transform: Matrix | Later[Matrix | None] | None
) -> Certificate:
    P = transform.compute() if isinstance(transform, Later) else transform
    if P is None:
        return certificate(backend, first, second, False)
    return P, Matrix.identity(P.shape[0])
