"""The one function that decides similarity, over a field or over a ring of integers."""

from __future__ import annotations

from typing import Any

from casbridge._checks.integer import SIMILAR as OVER_INTEGERS
from casbridge._checks.similarity import SIMILAR as OVER_A_FIELD
from casbridge._declaring.declaration import asked, declared
from casbridge._declaring.rings import field_option, over_field, read_ring
from casbridge._declaring.rounding import warn_of_close_eigenvalues
from casbridge._input.floats import Floats
from casbridge._input.integers import integer_square
from casbridge._input.options import switch
from casbridge._input.reader import Reader
from casbridge.algorithms.integer.deciding import similar_over_integers, similar_two_by_two
from casbridge.algorithms.integer.modular import similar_modulo
from casbridge.algorithms.results import Verdict
from casbridge.algorithms.similarity.similar import similar as similar_over_field
from casbridge.backends.errors import InputError
from casbridge.backends.plain.digits import integer_text
from casbridge.backends.running.choice import run

__all__ = ["similar"]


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

    Over Z, det T is ±1, or 1 with ``proper``, and every pair is decided. A "no" from class groups
    has ``assumes == ("GRH",)``, unless ``certify`` is set, which can take much longer. A T of very
    many digits is not written out: ``transform`` is then None.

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
    matrices = integer_square(reader, A, "A"), integer_square(reader, B, "B")
    name = f"ZZ/{integer_text(ring)}" if ring else "ZZ"
    asked(*matrices, over=name, proper=proper, certify=certify)
    if ring:
        return run(backend, similar_modulo, *matrices, ring)
    return similar_over_integers(backend, *matrices, proper, certify)


def _entries(data: Any) -> tuple[int, int, int, int] | None:
    """Those of a 2×2 list of ``int``, which is decided in less time than ``Reader`` takes."""
    if type(data) is list and len(data) == 2:
        top, bottom = data
        if type(top) is type(bottom) is list and len(top) == len(bottom) == 2:
            (a, b), (c, d) = top, bottom
            if type(a) is type(b) is type(c) is type(d) is int:
                return a, b, c, d
    return None
