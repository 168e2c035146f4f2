"""Matrices and polynomials over a field with atoms, on the arithmetic of its values."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

from casbridge.backends.generic.plain_field import PlainField
from casbridge.backends.interface import Poly
from casbridge.backends.plain.ball import proven_rank
from casbridge.backends.values import Scalar, simplest
from casbridge.backends.values.functions import from_atoms, in_atoms, length
from casbridge.backends.values.matrix import Rows
from casbridge.backends.values.services import services


class ElementaryField(PlainField):
    def irreducible_factors(self, f: Poly) -> list[Poly]:
        return (
            [f]
            if f.degree == 1
            else list(map(self.poly, services.function_factors(self.domain, f.coefficients())))
        )

    def least_rank(self, rows: Rows) -> int:
        found = iter(services.discs([x for row in rows for x in row]))
        table = [list(filter(None, islice(found, len(row)))) for row in rows]
        return proven_rank([row for row in table if len(row) == len(rows[0])])

    def pivot_cost(self, x: Scalar) -> int:
        return length(x)

    def primitive_vector(self, vector: Sequence[Scalar]) -> Sequence[Scalar]:
        return [
            simplest(from_atoms(x)) for x in services.primitive_vector(list(map(in_atoms, vector)))
        ]
