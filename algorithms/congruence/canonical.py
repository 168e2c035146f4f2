"""The canonical forms for congruence.

Horn and Sergeichuk, "Canonical forms for complex matrix congruence and *congruence", Linear
Algebra Appl. 416 (2006) 1010-1032.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cmp_to_key
from typing import NamedTuple

from casbridge.algorithms.congruence.angle import Angle
from casbridge.algorithms.congruence.kinds import in_engine, refuse_symbols, relation
from casbridge.algorithms.congruence.pencil import Pencil, transpose_pencil
from casbridge.algorithms.congruence.regularize import jordan_block
from casbridge.algorithms.congruence.rotation import Rotation
from casbridge.algorithms.congruence.singular_part import Splitting
from casbridge.algorithms.congruence.summands import summands
from casbridge.algorithms.enclosures import imaginary_sign, quotient, sign_of_real_part
from casbridge.algorithms.results import Checked, Details
from casbridge.algorithms.similarity.blocks import fully_split
from casbridge.algorithms.similarity.eigenvalues import ordered_roots
from casbridge.backends.interface import Backend
from casbridge.backends.plain.ball import Ball
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import IMAGINARY_UNIT, AlgebraicNumber, Matrix, Scalar
from casbridge.backends.values.algebraic import algebraic, compare, enclosure, from_root, root_of
from casbridge.backends.values.roots import locate


@stored("CongruenceBlock")
class CongruenceBlock(NamedTuple):
    """One summand of a canonical form; ``size`` is its order.

    ``type`` is "Delta" for λ·Δ_size, with the ``parameter`` λ; "H" for H_size(μ), with the
    parameter μ; "J" for the nilpotent Jordan block, with the parameter 0; and, under PᵀAP, "Gamma"
    for Γ_size, with none.

    >>> CongruenceBlock("Gamma", 2, None).matrix.tolist()
    [[0, -1], [1, 1]]
    """

    type: str
    size: int
    parameter: AlgebraicNumber | None

    @property
    def matrix(self) -> Matrix:
        n, x = self.size, self.parameter
        if x is None:
            return _antidiagonals([[(-1) ** (n - 1 - j)] * 2 for j in range(n)])
        if self.type == "Delta":
            return _antidiagonals([[x, x * IMAGINARY_UNIT if n > 1 else 0]] * n)
        if self.type == "J":
            return jordan_block(0, n)
        rows = Matrix.direct_sum([jordan_block(x, n // 2), Matrix.identity(n // 2)]).tolist()
        return Matrix(rows[n // 2 :] + rows[: n // 2])


def _antidiagonals(pairs: list[list[Scalar]]) -> Matrix:
    """Row j has its pair on the antidiagonal and just to the right of it."""
    n = len(pairs)
    return Matrix([*[0] * (n - 1 - j), *pair, *[0] * n][:n] for j, pair in enumerate(pairs))


@stored("CongruenceForm")
@dataclass(frozen=True, repr=False, kw_only=True)
class CongruenceForm(Checked):
    """``blocks`` are the summands, in a fixed order, and ``form`` is their direct sum.

    Two of these, or their ``blocks``, are equal exactly when the matrices are congruent.

    >>> import casbridge
    >>> casbridge.congruence_form("[0 1; 1 0]") == casbridge.congruence_form("[3 0; 0 -5]")
    True
    """

    blocks: tuple[CongruenceBlock, ...]
    _star: bool

    @property
    def form(self) -> Matrix:
        return Matrix.direct_sum(block.matrix for block in self.blocks)

    def _headline(self) -> str:
        return f"canonical form under {relation(self._star)}"

    def _details(self) -> Details:
        return {"blocks": [block._asdict() for block in self.blocks]}

    def _invariant(self) -> object:
        return self.blocks


def congruence_form(backend: Backend, matrix: Matrix, star: bool) -> CongruenceForm:
    refuse_symbols("the canonical form", matrix, instead='congruent with kind="transpose"')
    blocks = canonical_blocks(backend, matrix, star)
    return CongruenceForm(blocks=blocks, _star=star)


def canonical_blocks(backend: Backend, matrix: Matrix, star: bool) -> tuple[CongruenceBlock, ...]:
    blocks: list[CongruenceBlock] = []
    for part, copies in summands(matrix):
        blocks += (recognised(part, star) or _blocks(backend, part, star)) * copies
    return tuple(sorted(blocks, key=_place))


def _place(block: CongruenceBlock) -> tuple[object, ...]:
    kind, size, x = block
    if x is None or kind == "J":
        return kind, -size
    return kind, Angle(x) if kind == "Delta" else cmp_to_key(compare)(x), -size


def recognised(matrix: Matrix, star: bool) -> list[CongruenceBlock]:
    """The block that the matrix is as it stands, if any: a parameter of high degree then needs
    no arithmetic."""
    n = matrix.shape[0]
    corner, middle = matrix[0, n - 1], matrix[n // 2, 0]
    for kind, x in ("Delta", corner), ("H", middle if n % 2 == 0 else 0):
        if (
            isinstance(x, AlgebraicNumber)
            and (block := CongruenceBlock(kind, n, x)).matrix == matrix
        ):
            if kind == "Delta":
                is_canonical = star and _is_on_the_circle(x)
            else:
                is_canonical = _precedes_its_inverse(x) and not (star and _is_on_the_circle(x))
            if is_canonical:
                return [block]
    return []


def _blocks(backend: Backend, matrix: Matrix, star: bool) -> list[CongruenceBlock]:
    (A,) = in_engine(backend, matrix, star=star, with_i=star)
    splitting = Splitting(A, star)
    if star:
        regular = list(_star_blocks(Rotation([splitting.regular])))
    else:
        regular = _transpose_blocks(transpose_pencil(splitting.regular))
    return [*regular, *(CongruenceBlock("J", size, algebraic(0)) for size in splitting.sizes)]


def _star_blocks(rotation: Rotation) -> Iterator[CongruenceBlock]:
    (pencil,) = rotation.pencils
    for point, size in rotation.circle_blocks(pencil):
        yield CongruenceBlock("Delta", size, point)
    for family in pencil.families:
        for t in family.nonreal:
            if imaginary_sign(t) < 0:
                mu = rotation.cosquare_eigenvalue(t)
                yield from (CongruenceBlock("H", 2 * size, mu) for size in family.sizes)


def _transpose_blocks(pencil: Pencil) -> list[CongruenceBlock]:
    """The cosquare of Γ_k is one block at (-1)^(k+1), and that of H_2k(μ) two, at μ and 1/μ."""
    found = []
    for root, sizes in ordered_roots(fully_split(pencil.structure)):
        mu = algebraic(root)
        if mu in (1, -1):
            for size, blocks in Counter(sizes).items():
                if mu == (-1) ** (size + 1):
                    found += [CongruenceBlock("Gamma", size, None)] * blocks
                else:
                    found += [CongruenceBlock("H", 2 * size, mu)] * (blocks // 2)
        elif _precedes_its_inverse(mu):
            found += [CongruenceBlock("H", 2 * size, from_root(root_of(mu))) for size in sizes]
    return found


def _is_on_the_circle(z: AlgebraicNumber) -> bool:
    """For an irrational number. There 1/z̄ = z, which takes a polynomial that is its own reverse."""
    root = root_of(z)
    reflected = quotient(lambda bits: Ball(1, 0, 0, 0), lambda bits: enclosure(z, bits).conjugate())
    return root.polynomial == root.polynomial[::-1] and locate(root.polynomial, reflected) == root


def _precedes_its_inverse(mu: AlgebraicNumber) -> bool:
    """Whether |μ| > 1, or |μ| = 1 and Im μ > 0; μ is not ±1."""
    if _is_on_the_circle(mu):
        return imaginary_sign(mu) > 0

    def excess(bits: int) -> Ball:
        disc = enclosure(mu, bits)
        return disc.times(disc.conjugate()).minus(Ball(1, 0, 0, 0))

    return sign_of_real_part(excess) > 0
