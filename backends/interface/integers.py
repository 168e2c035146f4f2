"""Lattices, primes and binary quadratic forms inside an engine.

Everything crosses this boundary as Python integers: a matrix is a nonempty list of rows, and a
lattice is the span of its rows. The class itself is complete, in plain Python; an adapter overrides
what its engine has, and ``verify()`` uses it as it stands.

>>> Integers().hermite([[2, 4], [3, 5]])
[[1, 1], [0, 2]]
"""

from __future__ import annotations

from collections.abc import Iterator
from math import gcd, isqrt

from casbridge.backends.errors import Unsupported
from casbridge.backends.plain import forms, integer_matrices, integer_primes, integer_smith
from casbridge.backends.plain.form_cycles import principal_distance
from casbridge.backends.plain.form_equivalence import DISTINCT, GIANT_STEP_REACH, compare_nearby
from casbridge.backends.plain.form_witnesses import Comparison, PowerProduct, quotient_class
from casbridge.backends.plain.forms import Form
from casbridge.backends.plain.integer_matrices import (
    Table,
    Vectors,
    beside,
    identity,
    leading_column,
    transposed,
)
from casbridge.backends.values import linear


class Integers:
    """The ring Z, as algorithms see it."""

    def multiply(self, a: Vectors, b: Vectors, modulus: int = 0) -> Table:
        """The product, reduced if there is a modulus."""
        return integer_matrices.multiply(a, b, modulus)

    def echelon(self, rows: Vectors) -> tuple[Table, int]:
        """d times the nonzero rows of the reduced echelon form over Q, and that d ≠ 0."""
        return integer_matrices.echelon(rows)

    def determinant(self, rows: Vectors) -> int:
        result = linear.determinant(rows)
        assert isinstance(result, int)
        return result

    def solve(self, square: Vectors, right: Vectors) -> tuple[Table, int]:
        """X and the least d > 0 with square·X = d·right; the square matrix is nonsingular."""
        rows, scale = self.echelon(beside(square, right))
        rows = [row[len(square) :] for row in rows]
        common = gcd(scale, *(gcd(*row) for row in rows)) * (1 if scale > 0 else -1)
        return [[x // common for x in row] for row in rows], scale // common

    def hermite(self, rows: Vectors) -> Table:
        """The echelon basis with positive pivots, and entries in [0, pivot) above each."""
        return integer_matrices.hermite(rows)

    def hermite_modulo(self, rows: Vectors, modulus: int) -> Table:
        """The Hermite basis of the lattice plus modulus·Zⁿ; it is square."""
        return integer_matrices.hermite_modulo(rows, modulus)

    def kernel(self, rows: Vectors) -> Table:
        """The Hermite basis of the integer solutions x of rows·x = 0."""
        width = len(rows[0])
        # With the columns reversed, the free coordinates are the pivots of the result.
        reduced, scale = self.echelon([row[::-1] for row in rows])
        common = gcd(scale, *(gcd(*row) for row in reduced))
        bound = {width - 1 - leading_column(row): row[::-1] for row in reduced}
        free = [j for j in range(width) if j not in bound]
        if not free or not bound:
            return identity(len(free))
        # The free coordinates must make the others integral.
        scale //= common
        solved = [[-row[j] // common for j in free] for row in bound.values()]
        basis = self.hermite_modulo(
            [[0] * len(free), *self.kernel_modulo(solved, abs(scale))], abs(scale)
        )
        others = self.multiply(basis, transposed(solved))
        places = {j: k for k, j in enumerate([*free, *bound])}
        vectors = beside(basis, [[x // scale for x in row] for row in others])
        return [[vector[places[j]] for j in range(width)] for vector in vectors]

    def kernel_modulo(self, rows: Vectors, modulus: int) -> Table:
        """Generators of the solutions x of rows·x ≡ 0; none if x ≡ 0 is the only one."""
        height = len(rows)
        basis = self.hermite_modulo(beside(transposed(rows), identity(len(rows[0]))), modulus)
        return [row[height:] for row in basis[height:] if any(x % modulus for x in row)]

    def smith(self, rows: Vectors) -> tuple[list[int], Table, Table]:
        """The diagonal of left·rows·right, and those unimodular matrices. Each entry of the
        diagonal is nonnegative and divides the next."""
        return integer_smith.smith(rows, self.hermite)

    def smith_diagonal(self, rows: Vectors) -> list[int]:
        return self.smith(rows)[0]

    def lll(self, rows: Vectors) -> Table:
        """An LLL-reduced basis of the lattice of independent rows."""
        return integer_matrices.lll(rows)

    def factor(self, n: int) -> dict[int, int]:
        """The primes of n ≥ 1, ascending, with their exponents."""
        return integer_primes.factor(n)

    def square_root_modulo(self, a: int, prime: int) -> int:
        """A square root of a nonzero square modulo an odd prime."""
        return integer_primes.square_root_modulo(a, prime)

    def continued_fraction(self, p: int, q: int, d: int) -> Iterator[tuple[int, bool]]:
        """The endless terms of an irrational (p + √d)/q, each with whether a period starts."""
        return forms.continued_fraction(p, q, d)

    def reduced_form(self, form: Form) -> Form:
        """A reduced form that is properly equivalent; see ``forms.reduced``."""
        return forms.reduced(form, isqrt(max(0, forms.discriminant(form))), [])

    def cycle(self, form: Form) -> Iterator[Form]:
        """The reduced indefinite form, and all that follow it, round and round."""
        return forms.cycle(form, isqrt(forms.discriminant(form)))

    def compare_forms(self, first: Form, second: Form, proper: bool, certify: bool) -> Comparison:
        """Whether first∘M = det(M)·second for an M of determinant 1, or -1 unless ``proper``.

        The forms have one discriminant, not a square. With ``certify`` nothing is assumed.
        """
        answer = compare_nearby(first, second, proper)
        if answer is None:
            first, second = forms.primitive_part(first), forms.primitive_part(second)
            answer = self._compare_far_apart(first, second, proper, certify)
        return answer

    def represent_quickly(self, form: Form, n: int) -> Table | None:
        """One [x, y] with form(x, y) = n ≠ 0 in a list, which is empty if there is none; None if
        the engine has no quick routine for it. The form is primitive and irreducible."""
        return None

    def _compare_far_apart(
        self, first: Form, second: Form, proper: bool, certify: bool
    ) -> Comparison:
        """For primitive indefinite forms on long cycles."""
        if forms.discriminant(first) > GIANT_STEP_REACH:
            raise Unsupported(
                "the two forms are not close on a cycle, and no small prime separates their "
                "genera; a discriminant this large needs class groups, which only the pari "
                "backend has"
            )
        return compare_by_giant_steps(first, second, proper)


def compare_by_giant_steps(first: Form, second: Form, proper: bool) -> Comparison:
    distance = principal_distance(quotient_class(first, second)[0], proper)
    if distance is None:
        return DISTINCT
    return Comparison(PowerProduct(first, second, distance, proper))
