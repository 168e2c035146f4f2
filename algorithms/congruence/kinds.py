"""The two kinds of congruence: P*AP (``star``) and PᵀAP. Below, † stands for either."""

from __future__ import annotations

from typing import TypeVar

from casbridge.backends.errors import InputError, Unsupported
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.values import (
    GAUSSIAN,
    RATIONALS,
    AlgebraicNumber,
    Domain,
    Matrix,
    Scalar,
    domain_of,
)
from casbridge.backends.values.algebraic import (
    NumberField,
    coordinates_of,
    field_of,
)
from casbridge.backends.values.display import shown
from casbridge.backends.values.joining import common_field, embed
from casbridge.backends.values.matrix import mapped

AnyMatrix = TypeVar("AnyMatrix", Mat, Matrix)


def adjoint(A: AnyMatrix, star: bool) -> AnyMatrix:
    return A.H if star else A.T


def relation(star: bool) -> str:
    return "P*AP" if star else "P^T A P"


def kind_name(star: bool) -> str:
    return "star" if star else "transpose"


def in_engine(backend: Backend, *matrices: Matrix, star: bool, with_i: bool = False) -> list[Mat]:
    """The matrices over the field of their entries; with ``star``, enlarged until conjugation
    keeps it."""
    domain = domain_of(*matrices)
    if star and domain.symbols:  # a conjugate may bring new atoms
        domain = domain_of(*matrices, *(matrix.H for matrix in matrices))
    numbers = common_field(domain.numbers, GAUSSIAN) if with_i else domain.numbers
    if star and numbers not in (RATIONALS, GAUSSIAN):
        for level in numbers.levels:
            numbers = common_field(numbers, field_of(level.generator.conjugate()))
    field = backend.field(Domain(numbers, domain.symbols))
    if numbers.degree > 2 and not domain.symbols and not field.is_closed:
        matrices = tuple(_written_in(numbers, matrix) for matrix in matrices)
    return [field.matrix(matrix) for matrix in matrices]


def _written_in(numbers: NumberField, matrix: Matrix) -> Matrix:
    """Each distinct entry is moved once: a Fourier matrix has only n."""
    known: dict[object, Scalar] = {}

    def embedded(x: Scalar) -> Scalar:
        if not isinstance(x, AlgebraicNumber) or field_of(x).depth > 1:
            return x
        if (key := (field_of(x), coordinates_of(x))) not in known:
            known[key] = embed(x, numbers)
        return known[key]

    return mapped(matrix, embedded)


def refuse_symbols(what: str, *matrices: Matrix, instead: str = "") -> None:
    """For answers that change with signs and moduli, and so have no generic value."""
    domain = domain_of(*matrices)
    if domain.symbols and set(domain.parameters) <= {"pi"}:
        raise Unsupported(f"{what} needs algebraic entries, and {domain.symbols[0]} is not one")
    if symbols := domain.parameters:
        raise Unsupported(
            f"{what} depends on the value of {', '.join(symbols)}; substitute numbers"
            + (f", or use {instead}, which takes symbols" if instead else "")
        )


def require_self_adjoint(A: Mat, matrix: Matrix, name: str, star: bool) -> None:
    """Refuse a matrix that is not Hermitian or, without ``star``, symmetric. A is its image."""
    gaps = A - adjoint(A, star)
    if gaps.is_zero():
        return
    i, j = next((i, j) for i, row in enumerate(gaps.tolist()) for j, x in enumerate(row) if x)
    mirror = f"{shown(matrix[j, i])} in row {j + 1}, column {i + 1}"
    fault = "real" if i == j else f"the conjugate of {mirror}" if star else mirror
    raise InputError(
        f"{name} is not {'Hermitian' if star else 'symmetric'}: "
        f"{shown(matrix[i, j])} in row {i + 1}, column {j + 1} is not {fault}"
    )
