"""The Segre characteristic: the sizes of the Jordan blocks at each eigenvalue.

Aminova's method, by the characteristic polynomial and Weyr's ranks, for any order and for
complex eigenvalues too.
"""

from __future__ import annotations

from dataclasses import dataclass

from casbridge.algorithms.results import Details, Result, generic_note
from casbridge.algorithms.similarity.blocks import Sizes, primary_structure
from casbridge.algorithms.similarity.eigenvalues import ordered_roots
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend, SingularMatrix
from casbridge.backends.values import AlgebraicNumber, Element, Matrix


@dataclass(frozen=True, repr=False)
class Segre(Result):
    """``blocks`` holds (eigenvalue, sizes) pairs, and ``str`` is the symbol, such as [(2 1)(1)].

    ``generic_in`` names the symbols of the input: the answer may change at special values of them.
    """

    blocks: tuple[tuple[Element, Sizes], ...]
    generic_in: tuple[str, ...] = ()

    @property
    def is_real(self) -> bool | None:
        """Whether all eigenvalues are real; None if only the values of symbols could tell."""
        numbers = [x for x, _ in self.blocks if isinstance(x, AlgebraicNumber)]
        if not all(x.is_real for x in numbers):
            return False
        return True if len(numbers) == len(self.blocks) else None

    def __str__(self) -> str:
        return self._headline()

    def _headline(self) -> str:
        return "[" + "".join(f"({' '.join(map(str, sizes))})" for _, sizes in self.blocks) + "]"

    def _details(self) -> Details:
        return {"segre": str(self), "is_real": self.is_real, **self._shown_details()}

    def _shown_details(self) -> Details:
        blocks = [{"eigenvalue": x, "sizes": sizes} for x, sizes in self.blocks]
        return {"blocks": blocks, **generic_note(self.generic_in)}

    def _invariant(self) -> object:
        return self.blocks


def segre(backend: Backend, matrix: Matrix, metric: Matrix | None) -> Segre:
    if metric is None:
        (A,) = over_own_field(backend, matrix)
    else:
        form, g = over_own_field(backend, matrix, metric)
        try:
            A = g.solve(form)
        except SingularMatrix:
            raise InputError("the metric is singular, so g⁻¹A does not exist") from None
    return Segre(tuple(ordered_roots(primary_structure(A))), A.field.domain.symbols)
