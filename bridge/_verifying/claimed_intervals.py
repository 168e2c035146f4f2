"""Somebody's rounded numbers, and formulas that have no exact value here, as Arb's intervals."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from math import ceil, floor, inf
from typing import Any

from flint import acb, acb_mat, acb_poly, arb

from casbridge._input.evaluate import refuse_non_number
from casbridge._input.grammar import Node, nodes_of
from casbridge._output.json_output import encode
from casbridge._verifying.sample import BITS, Inconclusive, Sample
from casbridge.backends.plain.elimination import by_division, eliminate
from casbridge.backends.values import AlgebraicNumber, Matrix
from casbridge.backends.values.algebraic import enclosure
from casbridge.backends.values.assumptions import Assumptions

_DOUBLE_DIGITS = range(15, 18)  # so many are a double printed whole, whose last ones are noise
_JUST_UNDER = 1 - 2.0**-20


class Intervals(Sample):
    """A decimal stands for all that lies within one unit of its last digit."""

    is_widening = False

    def __init__(self, assumed: Assumptions, seed: int) -> None:
        self._seed = seed
        super().__init__({"options": {}}, assumed, seed)

    def call(self, name: str, *arguments: Any) -> Any:
        if name == "kroneckerdelta":  # in SymPy's powers of a singular matrix
            return acb((arguments[0] - arguments[1]).contains(0))
        return super().call(name, *arguments)

    def _drawn(self, name: str, attempt: int) -> Any:
        """With a seed, of either sign."""
        return super()._drawn(name, attempt + 21 * bool(self._seed))

    def of(self, x: object) -> Any:
        """Of an exact scalar, or a matrix."""
        if isinstance(x, Matrix):
            return acb_mat(*x.shape, [self.of(entry) for row in x for entry in row])
        if isinstance(x, AlgebraicNumber):
            re, im, radius, bits = enclosure(x, BITS // 2)
            return acb(arb(re, radius), arb(im, radius)) * arb(2) ** -bits
        return acb(x) if type(x) is int else self.value(encode(x))

    def table(
        self, trees: Sequence[Node], bits: int, digits: int | None, variable: str = ""
    ) -> tuple[list[Any], int]:
        """An interval for each formula, or for each coefficient of a polynomial in the variable,
        and how many digits they show. ``bits`` is the precision of binary floats among them."""
        decimals = [Decimal(n.text) for tree in trees for n in nodes_of(tree) if is_decimal(n)]
        shown = max((len(x.as_tuple().digits) for x in decimals), default=0)
        bits = bits or 53 * (shown in _DOUBLE_DIGITS)
        self.is_widening = digits is None
        try:
            at = {variable: acb_poly([0, 1])} if variable else {}
            values = [self._evaluated(tree, at) for tree in trees]
        finally:
            self.is_widening = False
        values = acb_poly(values[0]).coeffs() if variable else values
        if not all(x.is_finite() for x in values):
            raise Inconclusive("a formula has no value at the point that was tried")
        if not (bits or decimals):
            return values, 0
        largest = max((abs(x.mid()).mid() for x in values), default=arb(0))
        if digits is not None:
            least = arb(10) ** (_magnitude(largest) + 1 - digits) * _JUST_UNDER if largest else 0
        else:  # three quarters of a float's digits, which is 12 for a double
            least = largest * arb(10) ** -round(bits * 0.226) if bits else 0
        # Beside decimals, 2 is short for 2.000; and an imaginary part of 0.000 is left out.
        unit = max((arb(10) ** min(_place(x), -1) for x in decimals), default=arb(0))
        whole = unit * _JUST_UNDER * (digits is None and not bits)

        def widened(x: Any) -> Any:
            re, im = (part.rad() * (part.rad() > _noise()) for part in (x.real, x.imag))
            more = (least + (0 if a else b if b else whole) for a, b in ((re, im), (im, re)))
            return x + acb(*(arb(0, radius) for radius in more))

        return list(map(widened, values)), max(shown, ceil(bits * 0.301))

    def shaped(self, rows: int, columns: int, entries: Sequence[Any]) -> Any:
        return acb_mat(rows, columns, entries)

    def is_narrow(self, x: Any) -> bool:
        return bool(x.rad() < _noise())

    def right_digits(self, stated: Any, errors: Sequence[Any]) -> float:
        """Up to which digit of the largest stated number the errors are less than one unit."""
        largest, worst = (
            max(abs(x.mid()).mid() for x in entries) for entries in (stated.entries(), errors)
        )
        if worst < _noise():
            return inf
        return max(_magnitude(largest) - _magnitude(worst), 0) if largest else 0

    def off(self, space: Any, vectors: Any) -> Any:
        """The parts of the vectors that are orthogonal to the independent columns of the space."""
        if not space.ncols():
            return vectors
        adjoint = space.conjugate().transpose()
        return (self.identity(space) - space * (adjoint * space).solve(adjoint)) * vectors

    def proven_rank(self, M: Any) -> int:
        def largest(column: list[Any]) -> int | None:
            k = max(range(len(column)), key=lambda k: column[k].abs_lower())
            return None if column[k].contains(0) else k

        clearing = by_division(
            lambda row: [x / row[0] for x in row],
            lambda row, c, top: [x - c * y for x, y in zip(row, top)],
        )
        return len(eliminate(M.tolist(), clearing, largest).rows)

    def _evaluated(self, node: Node, at: Mapping[str, Any]) -> Any:
        if is_decimal(node) and self.is_widening:
            unit = arb(10) ** _place(Decimal(node.text)) * _JUST_UNDER
            return acb(arb(node.text) + arb(0, unit))
        if node.kind == "value":
            return self.of(node.value)
        if node.kind in ("symbol", "pi"):
            node = Node("name", node.text or "pi")
        elif node.kind == "name" and node.text in ("I", "j") and node.text not in self._symbols:
            return acb(0, 1)
        elif node.kind in ("special", "undefined") and not node.children:
            raise Inconclusive(f"there are no intervals for {node.text}")
        elif node.kind == "name" and node.text not in self.point:
            refuse_non_number(node.text)
        return super()._evaluated(node, at)


def is_decimal(node: Node) -> bool:
    """As 2.50 or 1e-3, but not NumPy's "2.", whose zeros are left out."""
    return node.kind == "number" and not node.text.rstrip(".").isdigit()


def _noise() -> Any:
    return arb(2) ** -(BITS // 4)


def _place(x: Decimal) -> int:
    return int(x.as_tuple().exponent)


def _magnitude(x: Any) -> int:
    return floor(float(x.log() / arb(10).log()) + 1e-9)
