"""Congruence: P*AP (``kind="star"``) and PᵀAP (``kind="transpose"``), over C, Q, Z or GF(p).

For real matrices, "star" is also congruence over the real numbers. For complex
symbols, see ``assume``.
"""

from __future__ import annotations

from collections.abc import Hashable
from operator import index
from typing import SupportsIndex, cast

from casbridge._checks import congruence as checks
from casbridge._checks import equivalence
from casbridge._declaring.declaration import Argument, asked, declared
from casbridge._declaring.rings import field_option, is_finite_field, over_field
from casbridge._input.floats import Floats
from casbridge._input.integers import checked_integers, checked_rationals
from casbridge._input.options import check_option, switch
from casbridge._input.reader import Reader
from casbridge.algorithms.congruence import angles, canonical, diagonal, parts, sector
from casbridge.algorithms.congruence.angle import Angle
from casbridge.algorithms.congruence.angles import CanonicalAngles
from casbridge.algorithms.congruence.arithmetic import invariants
from casbridge.algorithms.congruence.arithmetic.deciding import (
    class_key,
    congruent_modulo,
    congruent_over,
)
from casbridge.algorithms.congruence.arithmetic.genus import Genus
from casbridge.algorithms.congruence.arithmetic.genus import genus as genus_job
from casbridge.algorithms.congruence.arithmetic.invariants import QuadraticInvariants
from casbridge.algorithms.congruence.arithmetic.prime_field import key_modulo
from casbridge.algorithms.congruence.canonical import CongruenceBlock, CongruenceForm
from casbridge.algorithms.congruence.congruent import congruent as congruent_job
from casbridge.algorithms.congruence.diagonal import CongruenceDiagonal
from casbridge.algorithms.congruence.regularize import Regularization
from casbridge.algorithms.congruence.regularize import regularize as regularize_job
from casbridge.algorithms.congruence.sector import PAPER_M, PAPER_N, SectorTest
from casbridge.algorithms.congruence.verdict import CongruenceVerdict
from casbridge.algorithms.congruence.witness.approximate import ApproximateTransform
from casbridge.algorithms.parameters.discussing import (
    has_symbols,
    hermitian_congruence,
    only_answer,
)
from casbridge.backends.errors import InputError
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix

__all__ = [
    "Angle",
    "ApproximateTransform",
    "CanonicalAngles",
    "CongruenceBlock",
    "CongruenceDiagonal",
    "CongruenceForm",
    "CongruenceVerdict",
    "Genus",
    "QuadraticInvariants",
    "Regularization",
    "SectorTest",
    "canonical_angles",
    "congruence_diagonal",
    "congruence_form",
    "congruent",
    "cosquare",
    "genus",
    "inertia",
    "is_unitoid",
    "quadratic_invariants",
    "regularize",
    "sector_test",
    "toeplitz_parts",
]

KINDS = ("star", "transpose")
_KIND = Argument("star for P*AP (default), transpose for P^T A P", choices=KINDS)


@declared(
    "split off the singular part by congruence",
    '"[0 1 0; 0 1 1; 0 1 1]"',
    checks.REGULARIZE,
    kind=_KIND,
)
def regularize(
    A: object,
    kind: str = "star",
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Regularization:
    """The SN-decomposition P*AP = regular ⊕ J_sizes[0] ⊕ …, by rational operations.

    ``regular`` is nonsingular, and J_n is the nilpotent Jordan block of order n.

    >>> import casbridge
    >>> A = casbridge.matrix("[0 1 0; 0 1 1; 0 1 1]")
    >>> R = regularize(A)
    >>> R.sizes, R.regular.shape, R.transform.H @ A @ R.transform == R.form
    ((2,), (1, 1), True)
    """
    return run(backend, regularize_job, _read(A, floats, kind=kind), _is_star(kind))


@declared(
    "whether two matrices are congruent",
    '"[1 0; 0 1]" "[2 0; 0 2]" --over QQ',
    equivalence.CONGRUENT_MODULO,
    checks.CONGRUENT,
    kind=_KIND,
    over="QQ, ZZ or GF(p), for a P that is invertible there",
    certify="assume nothing, however long it takes",
)
def congruent(
    A: object,
    B: object,
    kind: str = "star",
    over: str | None = None,
    certify: bool = False,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> CongruenceVerdict:
    """Whether P*AP = B (or PᵀAP = B) for an invertible P.

    Without ``over``, P is complex, and any two square matrices are decided. With ``over="QQ"`` or
    ``"GF(p)"`` it lies in that field, and the matrices are symmetric or skew. With ``over="ZZ"`` it
    is unimodular, and they are symmetric, skew, of order 2, or have definite symmetric parts.

    Between indefinite forms that are not unimodular, ``transform`` is None if a bounded search
    finds none. For binary forms of a huge discriminant a "no" ``assumes`` GRH, unless ``certify``
    is set.

    >>> bool(congruent("[1 0; 0 -1]", "[0 1; 1 0]")), bool(congruent("[1 0; 0 -1]", "[1 0; 0 1]"))
    (True, False)
    >>> bool(congruent("[1 0; 0 -1]", "[1 0; 0 1]", kind="transpose"))
    True
    >>> [bool(congruent("[1 0; 0 1]", "[2 0; 0 2]", over=ring)) for ring in ("QQ", "ZZ")]
    [True, False]
    """
    star, ring = _is_star(kind), _ring(over)
    prime, (first, second) = _over_prime_field(floats, over, A=A, B=B)
    asked(
        first, second, kind=kind, over=field_option(prime, over), certify=switch("certify", certify)
    )
    if prime:
        return run(backend, congruent_modulo, first, second, prime)
    if ring is None:
        if star and has_symbols(first, second) and first == first.H and second == second.H:
            return run(backend, hermitian_congruence, first, second)
        return run(backend, congruent_job, first, second, star)
    pair = _in_ring(first, "A", ring), _in_ring(second, "B", ring)
    return congruent_over(backend, *pair, ring == "Z", certify)


def congruence_key(
    matrix: Matrix,
    backend: str,
    prime: int,
    kind: str = "star",
    over: str | None = None,
    certify: bool = False,
) -> tuple[Hashable, bool]:
    """For ``classify``: an invariant, and whether it is complete among matrices of one order."""
    if prime:
        return run(backend, key_modulo, matrix, prime)
    if (ring := _ring(over)) is None:
        return congruence_form(matrix, kind, backend=backend).blocks, True
    return run(backend, class_key, matrix, ring == "Z")


@declared(
    "a diagonal matrix that is congruent to a Hermitian one",
    '"[2 i; -i 2]"',
    equivalence.DIAGONAL_MODULO,
    checks.DIAGONAL,
    kind=_KIND,
    over="work in the prime field GF(p) for an odd p, such as 'GF(7)'",
)
def congruence_diagonal(
    A: object,
    kind: str = "star",
    over: str | None = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> CongruenceDiagonal:
    """A diagonal ``form`` = P*AP of a Hermitian matrix, and P = ``transform``, without new roots.

    With ``kind="transpose"`` it is PᵀAP, of a symmetric matrix. So it is with ``over="GF(p)"``,
    for an odd prime p.

    >>> import casbridge
    >>> A = casbridge.matrix("[2 i; -i 2]")
    >>> D = congruence_diagonal(A)
    >>> D.entries, D.transform.H @ A @ D.transform == D.form
    ((2, Fraction(3, 2)), True)
    """
    star, ring = _is_star(kind), _ring(over)
    prime, (matrix,) = _over_prime_field(floats, over, A=A)
    if ring == "Z" or prime == 2:
        raise InputError(
            f"over {'GF(2)' if prime else 'Z'}, [0 1; 1 0] and others have no diagonal form; "
            "congruent(A, B, over=…) compares forms there"
        )
    asked(
        checked_rationals(matrix, "A") if ring else matrix,
        kind=kind,
        **({"over": field_option(prime, over)} if prime else {}),
    )
    return run(backend, diagonal.congruence_diagonal, matrix, star and not prime, prime)


@declared(
    "the genus of an integer form, as Conway and Sloane's symbol",
    '"[2 -1; -1 2]"',
    equivalence.GENUS,
    A="a nonsingular symmetric integer matrix",
)
def genus(A: object, *, backend: str = "auto", floats: Floats = None) -> Genus:
    """The genus of a nonsingular symmetric integer matrix. Those of A and B are equal just when
    PᵀAP = B for a real P, and modulo every m for a P that is invertible there.

    >>> genus("[1 0 0; 0 1 0; 0 0 -9]"), genus("[1 0 0; 0 -1 0; 0 0 9]")
    (I_{2,1}(9^-1), I_{2,1}(9^+1))
    >>> genus("[1 0; 0 -82]") == genus("[2 0; 0 -41]")
    True
    """
    return run(backend, genus_job, checked_integers(_read(A, floats), "A"))


@declared(
    "the rank, signature, discriminant and Hasse invariants over Q",
    '"[3 0; 0 1/3]"',
    checks.QUADRATIC_INVARIANTS,
    A="a rational symmetric matrix",
)
def quadratic_invariants(
    A: object, *, backend: str = "auto", floats: Floats = None
) -> QuadraticInvariants:
    """The ``rank``, ``signature``, ``discriminant`` and ``hasse`` primes of a rational symmetric
    matrix. They agree for A and B of one order just when PᵀAP = B for an invertible rational P.

    >>> found = quadratic_invariants("[2 1 0; 1 2 0; 0 0 -5]")
    >>> found.rank, found.signature, found.discriminant, found.hasse
    (3, (2, 1), -15, (3, 5))
    """
    matrix = _in_ring(_read(A, floats), "A", "Q")
    return run(backend, invariants.quadratic_invariants, matrix)


@declared(
    "the canonical form under congruence", '"[0 1 0; 4 0 0; 0 0 -7i]"', checks.FORM, kind=_KIND
)
def congruence_form(
    A: object,
    kind: str = "star",
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> CongruenceForm:
    """The Horn-Sergeichuk ``blocks`` whose direct sum is P*AP for some invertible complex P.

    Under P*AP they are λΔ_n with |λ| = 1, by ascending angle; H_2n(μ) with |μ| > 1; and J_n.
    Under PᵀAP they are Γ_n; H_2n(μ) with |μ| > 1, or |μ| = 1 and Im μ ≥ 0; and J_n.

    >>> F = congruence_form("[0 1 0; 4 0 0; 0 0 -7i]")
    >>> [tuple(block) for block in F.blocks]
    [('Delta', 1, -i), ('H', 2, 4)]
    >>> bool(congruent("[0 1 0; 4 0 0; 0 0 -7i]", F.form))
    True
    """
    return run(backend, canonical.congruence_form, _read(A, floats, kind=kind), _is_star(kind))


@declared("whether congruence can diagonalize a matrix", '"[1 1; 0 1]"', checks.IS_UNITOID)
def is_unitoid(
    A: object, *, backend: str = "auto", floats: Floats = None, assume: object = None
) -> bool:
    """Whether P*AP is diagonal for some invertible complex P.

    >>> is_unitoid("[1 1; 0 1]"), is_unitoid("[1 2; 0 1]")
    (True, False)
    """
    return run(backend, angles.is_unitoid, _read(A, floats))


@declared("the canonical angles of a unitoid", '"[1 1; 0 1]"', checks.ANGLES)
def canonical_angles(
    A: object, *, backend: str = "auto", floats: Floats = None, assume: object = None
) -> CanonicalAngles:
    """The θ in (-π, π], ascending, with P*AP = diag(e^(iθ₁), e^(iθ₂), …, 0, …) for a unitoid A.

    >>> [(round(float(angle), 4), angle.point) for angle in canonical_angles("[3+4i 0; 0 -2]")]
    [(0.9273, 3/5 + 4*i/5), (3.1416, -1)]
    """
    return run(backend, angles.canonical_angles, _read(A, floats))


@declared("the cosquare", '"[1 i; 2 3]"', checks.COSQUARE, kind=_KIND)
def cosquare(
    A: object,
    kind: str = "star",
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Matrix:
    """The C with A*·C = A (or Aᵀ·C = A), for a nonsingular A.

    >>> import casbridge
    >>> A = casbridge.matrix("[1 i; 2 3]")
    >>> A.H @ cosquare(A) == A
    True
    """
    return run(backend, parts.cosquare, _read(A, floats, kind=kind), _is_star(kind))


@declared("the Hermitian H and S with A = H + iS", '"[1 i; 2 3]"', checks.TOEPLITZ_PARTS)
def toeplitz_parts(
    A: object, *, backend: str = "auto", floats: Floats = None, assume: object = None
) -> tuple[Matrix, Matrix]:
    """The Hermitian H and S with A = H + iS.

    >>> import casbridge
    >>> A, i = casbridge.matrix("[1 i; 2 3]"), casbridge.matrix("[i 0; 0 i]")
    >>> H, S = toeplitz_parts(A)
    >>> H + i @ S == A, H.H == H, S.H == S
    (True, True, True)
    """
    return run(backend, parts.toeplitz_parts, _read(A, floats))


@declared(
    "the numbers of positive, negative and zero eigenvalues",
    '"[0 i; -i 0]"',
    checks.INERTIA,
    H="a Hermitian matrix",
)
def inertia(
    H: object, *, backend: str = "auto", floats: Floats = None, assume: object = None
) -> tuple[int, int, int]:
    """How many eigenvalues of a Hermitian matrix are (positive, negative, zero).

    With symbols, the answer must be the same at all their values; see ``cases``.

    >>> inertia("[0 i 0; -i 0 0; 0 0 0]")
    (1, 1, 1)
    """
    if has_symbols(matrix := _read(H, floats, "H")):
        return cast("tuple[int, int, int]", run(backend, only_answer, "inertia", [matrix]))
    return run(backend, parts.inertia, matrix)


@declared(
    "a heuristic that can refute congruence, but never prove it",
    '"[1 1; 0 1]" "[2 0; -2i 2]"',
    checks.SECTOR_TEST,
    is_no=lambda test: not test,
    M="the last m of the steep lines (default 43)",
    N="the last n of the shallow lines (default 20)",
)
def sector_test(
    A: object,
    B: object,
    M: int = PAPER_M,
    N: int = PAPER_N,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> SectorTest:
    """The heuristic of Ikramov and Nazari. It can refute P*AP = B but never prove it: for a proof
    use ``congruent``.

    It compares the cosquares, and then the inertias of S - tH, where A = H + iS, at the slopes
    t = ±(m² - 4)/4m for m = 5, 7, …, M and t = ±(2n + 1)/(2n(n + 1)) for n = 1, …, N.

    >>> sector_test("[1+i]", "[-1-i]").separated
    True
    >>> A, B = "[1000+1001i 0; 0 -1000-1002i]", "[-1000-1001i 0; 0 1000+1002i]"
    >>> sector_test(A, B).separated, bool(congruent(A, B))
    (False, False)
    """
    M, N = _at_least("M", M, 5), _at_least("N", N, 1)
    reader = Reader(floats)
    pair = reader.square(A, "A"), reader.square(B, "B")
    asked(*pair, M=M, N=N)
    return run(backend, sector.sector_test, *pair, M, N)


def _read(A: object, floats: Floats, name: str = "A", **options: object) -> Matrix:
    matrix = Reader(floats).square(A, name)
    asked(matrix, **options)
    return matrix


def _is_star(kind: str) -> bool:
    check_option("kind", kind, KINDS)
    return kind == "star"


def _ring(over: object) -> str | None:
    """Q or Z; None for C and for GF(p)."""
    if over is None or is_finite_field(over):
        return None
    if not isinstance(over, str) or over.strip() not in ("QQ", "Q", "ZZ", "Z"):
        raise InputError(
            f'over must be "QQ", "ZZ" or "GF(p)", or be left out for C and R, not {over!r}'
        )
    return over.strip()[0]


def _over_prime_field(floats: Floats, over: object, **given: object) -> tuple[int, list[Matrix]]:
    """The characteristic that the option or the entries name, or 0, and the matrices in it."""
    is_modular = is_finite_field(over)
    reader = Reader(floats, prime_fields=is_modular or over is None)
    named = {name: reader.square(data, name) for name, data in given.items()}
    return over_field(reader, over if is_modular else None, named)


def _in_ring(matrix: Matrix, name: str, ring: str) -> Matrix:
    return (checked_integers if ring == "Z" else checked_rationals)(matrix, name)


def _at_least(name: str, value: object, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex) or index(value) < least:
        raise InputError(f"{name} must be an integer of at least {least}, not {value!r}")
    return index(value)
