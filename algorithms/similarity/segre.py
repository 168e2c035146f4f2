"""The Segre characteristic: the sizes of the Jordan blocks at each eigenvalue.

Aminova's method, by the characteristic polynomial and Weyr's ranks, for any order and for
complex eigenvalues too.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from casbridge.algorithms.results import Checked, Details, Question, generic_note, without_pi
from casbridge.algorithms.similarity.balancing import balanced
from casbridge.algorithms.similarity.blocks import Sizes
from casbridge.algorithms.similarity.diagonal import nonzero_entries
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.algorithms.similarity.summands import DirectSum
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend, SingularMatrix
from casbridge.backends.plain.digits import integer_text
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import AlgebraicNumber, Element, Matrix
from casbridge.backends.values.functions import Composite
from casbridge.backends.values.symbols import PI_NAMES


@stored("Segre")
@dataclass(frozen=True, repr=False)
class Segre(Checked):
    """``blocks`` holds (eigenvalue, sizes) pairs, and ``str`` is the symbol, such as [(2 1)(1)].

    ``generic_in`` names the symbols of the input: the answer may change at special values of them.

    >>> import casbridge
    >>> casbridge.segre("[2 1 0; 0 2 0; 0 0 2]").blocks
    ((2, (2, 1)),)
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
        return {"blocks": blocks, **generic_structure(self.generic_in, self._question)}

    def _invariant(self) -> object:
        return self.blocks


def segre(backend: Backend, matrix: Matrix, metric: Matrix | None, prime: int = 0) -> Segre:
    symbols = None
    if metric is not None:
        form, g = over_own_field(backend, matrix, metric, prime=prime)
        try:
            matrix, symbols = g.solve(form).value(), g.field.domain.parameters
        except SingularMatrix:
            raise InputError("the metric is singular, so g⁻¹A does not exist") from None
    whole = DirectSum(backend, balanced(matrix), prime)
    blocks = tuple((shares[0].root, whole.sizes(shares)) for shares in whole.eigenvalues())
    return Segre(blocks, without_pi(symbols or whole.symbols))


def generic_structure(symbols: Sequence[str], question: Question | None) -> Details:
    """The details that mark a Jordan structure as the generic one, if there are symbols."""
    advice = question and special_values(symbols, *question.inputs)
    return {**generic_note(symbols), **({"special_values": advice} if advice else {})}


def field_name(prime: int) -> str:
    return f"GF({integer_text(prime)})"


def special_values(symbols: Sequence[str], *matrices: Matrix) -> str:
    """Where to learn the exceptions to a generic answer, if they can be listed."""
    entries = (x for matrix in matrices for _, _, x in nonzero_entries(matrix))
    if not 0 < len({*symbols} - {*PI_NAMES}) <= len(symbols) < 3 or any(
        isinstance(x, Composite) for x in entries
    ):
        return ""
    return "degeneracies lists where the Jordan structure changes"
