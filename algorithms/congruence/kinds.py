"""The two kinds of congruence: P*AP (``star``) and PᵀAP. Below, † stands for either."""

from __future__ import annotations

from typing import TypeVar

from casbridge.backends.errors import Unsupported
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.values import GAUSSIAN, RATIONALS, Domain, Matrix, domain_of
from casbridge.backends.values.algebraic import field_of, from_root
from casbridge.backends.values.towers import join

AnyMatrix = TypeVar("AnyMatrix", Mat, Matrix)


def adjoint(A: AnyMatrix, star: bool) -> AnyMatrix:
    return A.H if star else A.T


def relation(star: bool) -> str:
    return "P*AP" if star else "P^T A P"


def in_engine(backend: Backend, *matrices: Matrix, star: bool, with_i: bool = False) -> list[Mat]:
    """The matrices over the field of their entries; with ``star``, enlarged until conjugation
    keeps it."""
    domain = domain_of(*matrices)
    numbers = join(domain.numbers, GAUSSIAN) if with_i else domain.numbers
    if star and numbers not in (RATIONALS, GAUSSIAN):
        for root in numbers.roots:
            if not root.is_real:
                numbers = join(numbers, field_of(from_root(root.conjugate())))
    field = backend.field(Domain(numbers, domain.symbols))
    return [field.matrix(matrix) for matrix in matrices]


def refuse_symbols(what: str, *matrices: Matrix, instead: str = "") -> None:
    """For answers that change with signs and moduli, and so have no generic value."""
    if symbols := domain_of(*matrices).symbols:
        raise Unsupported(
            f"{what} depends on the value of {', '.join(symbols)}; substitute numbers"
            + (f", or use {instead}, which takes symbols" if instead else "")
        )
