"""The rank over any ring."""

from __future__ import annotations

from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.algorithms.linear.results import Over
from casbridge.algorithms.linear.sparse import without_units
from casbridge.backends.interface import Backend
from casbridge.backends.values import Matrix
from casbridge.backends.values.matrix import is_integer


def rank(backend: Backend, A: Matrix, over: Over) -> int:
    units = 0
    if is_integer(A):
        units, core = without_units(integer_rows(A))
        if over.modulus and not over.is_field:
            diagonal = backend.integers.smith_diagonal(core) if any(core) else []
            return units + sum(d % over.modulus != 0 for d in diagonal)
        A = Matrix(core)
    return units + over.field(backend, A).matrix(A).rank()
