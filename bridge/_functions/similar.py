"""Similarity over a field or a ring of integers; of tuples; and by a unitary matrix."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from casbridge._checks import equivalence
from casbridge._checks.integer import SIMILAR as OVER_INTEGERS
from casbridge._checks.similarity import SIMILAR as OVER_A_FIELD
from casbridge._declaring.declaration import Argument, asked, declared
from casbridge._declaring.rings import field_option, over_field, read_ring
from casbridge._declaring.rounding import warn_of_close_eigenvalues
from casbridge._input.floats import Floats
from casbridge._input.integers import integer_square, rational_square
from casbridge._input.options import switch
from casbridge._input.reader import Reader
from casbridge.algorithms.integer.deciding import similar_over_integers, similar_two_by_two
from casbridge.algorithms.integer.modular import similar_modulo
from casbridge.algorithms.results import Verdict
from casbridge.algorithms.similarity.similar import similar as similar_over_field
from casbridge.algorithms.tuples import simultaneous, unitary
from casbridge.algorithms.tuples.unitary import UnitaryVerdict
from casbridge.backends.errors import InputError
from casbridge.backends.plain.digits import integer_text
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix

__all__ = ["UnitaryVerdict", "similar", "simultaneously_similar", "unitarily_similar"]


@declared(
    "whether two matrices are similar",
    '"[0 1; 10 0]" "[3 -1; -1 -3]" --over ZZ',
    OVER_INTEGERS,
    *OVER_A_FIELD,
    over="QQ, GF(p), ZZ or ZZ/m; by default the entries' field",
)
def similar(
    A: object,
    B: object,
    over: str | None = None,
    proper: bool = False,
    certify: bool = False,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Verdict:
    """Whether A·T = T·B for some T that is invertible over a ring.

    ``over`` is None for the field of the entries, "QQ", "GF(p)" for a prime p, "ZZ", or "ZZ/m" for
    any m ≥ 2.

    Over Z, det T is ±1, or 1 with ``proper``, and every pair of rational matrices is decided. A
    "no" from class groups has ``assumes == ("GRH",)``, unless ``certify`` is set, which can take
    much longer. A T of very many digits is not written out: ``transform`` is then None.

    >>> import casbridge
    >>> A, B = casbridge.matrix("[0 2; 41 0]"), casbridge.matrix("[0 1; 82 0]")
    >>> T = similar(A, B).transform
    >>> A @ T == T @ B
    True
    >>> bool(similar(A, B, over="ZZ/164")), bool(similar(A, B, over="ZZ"))
    (True, False)
    """
    if proper is not False or certify is not False:
        proper, certify = switch("proper", proper), switch("certify", certify)
    if over == "ZZ" and floats is None and (first := _entries(A)) and (second := _entries(B)):
        asked(
            (first[:2], first[2:]),
            (second[:2], second[2:]),
            over=over,
            proper=proper,
            certify=certify,
        )
        return similar_two_by_two(backend, first, second, proper, certify)
    ring = read_ring(over, floats)
    if proper and ring != 0:
        raise InputError('proper asks for determinant 1 over Z, so it needs over="ZZ"')
    reader = Reader(floats, prime_fields=ring is None)
    if ring is None:
        named = {"A": reader.square(A, "A"), "B": reader.square(B, "B")}
        prime, pair = over_field(reader, over, named)
        asked(*pair, over=field_option(prime, over), proper=proper, certify=certify)
        verdict = run(backend, similar_over_field, *pair, prime)
        if not verdict and not prime:
            warn_of_close_eigenvalues(reader, *pair)
        return verdict
    read = integer_square if ring else rational_square
    matrices = read(reader, A, "A"), read(reader, B, "B")
    name = f"ZZ/{integer_text(ring)}" if ring else "ZZ"
    asked(*matrices, over=name, proper=proper, certify=certify)
    if ring:
        return run(backend, similar_modulo, *matrices, ring)
    return similar_over_integers(backend, *matrices, proper, certify)


def _halves(matrices: list[object]) -> dict[str, Any]:
    half, odd = divmod(len(matrices), 2)
    if odd:
        raise InputError(
            f"give the matrices of one tuple, then as many of the other, not {len(matrices)} in all"
        )
    return {"As": matrices[:half], "Bs": matrices[half:]}


@declared(
    "whether one change of basis takes A1, A2, … to B1, B2, …",
    '"[1 1; 0 1]" "[1 0; 1 1]" "[1 0; 1 1]" "[1 1; 0 1]"',
    *equivalence.SIMULTANEOUS,
    regroup=_halves,
    matrices=Argument("A1, A2, … and then B1, B2, …: files or text", many=True),
    over="QQ or GF(p); by default the entries' field",
)
def simultaneously_similar(
    As: Iterable[object],
    Bs: Iterable[object],
    over: str | None = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Verdict:
    """Whether one invertible T has Aₖ·T = T·Bₖ for every k: whether two representations, or two
    modules, are isomorphic. ``over`` is None for the field of the entries, "QQ" or "GF(p)".

    >>> import casbridge
    >>> X = casbridge.matrix("[1 1; 0 1]")
    >>> T = simultaneously_similar([X, X.T], [X.T, X]).transform
    >>> X @ T == T @ X.T, X.T @ T == T @ X
    (True, True)
    >>> simultaneously_similar([X, X.T], [X, "[1 0; 2 1]"]).reason
    'The traces of A₁·A₂ and B₁·B₂ differ: 3 and 4.'
    """
    if read_ring(over, floats) is not None:
        raise InputError(
            f'tuples are compared over a field, "QQ" or "GF(p)", not over {over!r}; '
            "similar(A, B, over=…) compares single matrices there"
        )
    reader = Reader(floats, prime_fields=True)
    first, second = read_tuple(reader, As, "As"), read_tuple(reader, Bs, "Bs")
    if len(first) != len(second):
        raise InputError(
            f"As and Bs must be equally long, but have {len(first)} and {len(second)} matrices"
        )
    prime, both = over_field(reader, over, first | second)
    pair = tuple(both[: len(first)]), tuple(both[len(first) :])
    asked(*pair, over=field_option(prime, over))
    return run(backend, simultaneous.simultaneously_similar, *pair, prime)


def read_tuple(reader: Reader, given: object, name: str) -> dict[str, Matrix]:
    """One or more square matrices of one order, under their names."""
    if isinstance(given, str | Matrix | Mapping) or not isinstance(given, Iterable):
        raise InputError(f"{name} must be a list of matrices; for one, write [A] or use similar")
    named = {f"{name}[{k}]": reader.square(X, f"{name}[{k}]") for k, X in enumerate(given)}
    orders = [matrix.shape[0] for matrix in named.values()]
    if len(set(orders)) != 1:
        found = f"the orders {', '.join(map(str, orders))}" if orders else "none"
        raise InputError(f"{name} must have one or more matrices of one order, but has {found}")
    return named


@declared("whether U*AU = B for a unitary U", '"[1 1; 0 2]" "[2 0; i 1]"', equivalence.UNITARY)
def unitarily_similar(
    A: object, B: object, *, backend: str = "auto", floats: Floats = None, assume: object = None
) -> UnitaryVerdict:
    """Whether U*AU = B for a unitary U, which for real matrices can be taken real orthogonal.

    >>> import casbridge
    >>> A, B = casbridge.matrix("[1 1; 0 2]"), casbridge.matrix("[2 0; i 1]")
    >>> T = unitarily_similar(A, B).certificate
    >>> A @ T == T @ B, A.H @ T == T @ B.H
    (True, True)
    >>> unitarily_similar(A, "[1 2; 0 2]").reason
    'The traces of A·A* and B·B* differ: 6 and 9.'
    """
    reader = Reader(floats)
    pair = reader.square(A, "A"), reader.square(B, "B")
    asked(*pair)
    return run(backend, unitary.unitarily_similar, *pair)


def _entries(data: Any) -> tuple[int, int, int, int] | None:
    """Those of a 2×2 list of ``int``, which is decided in less time than ``Reader`` takes."""
    if type(data) is list and len(data) == 2:
        top, bottom = data
        if type(top) is type(bottom) is list and len(top) == len(bottom) == 2:
            (a, b), (c, d) = top, bottom
            if type(a) is type(b) is type(c) is type(d) is int:
                return a, b, c, d
    return None
