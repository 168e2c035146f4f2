"""All classes with a squarefree characteristic polynomial f, and the centralizer of a matrix.

By the theorem of Latimer and MacDuffee, the classes are the ideal classes of Z[x]/(f). The integer
matrices that commute with A are the ring of multipliers of its ideal, an order in Q[x]/(f).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

from casbridge.algorithms.integer.intertwiners import intertwiner_basis
from casbridge.algorithms.integer.layers import Factor, Layered, factors_of
from casbridge.algorithms.integer.pairs import combination
from casbridge.algorithms.integer.verdicts import LONGEST_TRANSFORM, integer_rows
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.results import Checked, Details
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend
from casbridge.backends.interface.class_groups import UnitGroup
from casbridge.backends.plain.integer_matrices import Table, flattened, identity, transposed
from casbridge.backends.plain.rationals import cleared
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, Polynomial
from casbridge.backends.values.display import shown
from casbridge.backends.values.scalar import rational


@stored("IntegerClassList")
class ClassList(list[Matrix]):
    """That it has each class exactly once may rest on ``assumes``."""

    assumes: tuple[str, ...] = ()


def classes_assume(backend: Backend, monic: Sequence[int], certify: bool) -> tuple[str, ...]:
    """Order 2 and the field Q need no hypothesis."""
    if certify or len(monic) <= 3:
        return ()
    return ("GRH",) * any(f.degree > 1 for f, _ in backend.rationals.poly(monic).factor())


def classes(backend: Backend, monic: Sequence[int], proper: bool, certify: bool) -> list[Matrix]:
    """Smallest entries first. A class that is two under SL(n, Z) is followed by its mirror."""
    if len(monic) == 2:
        return [Matrix([[-monic[0]]])]
    factors = backend.rationals.poly(monic).factor()
    for f, multiplicity in factors:
        if multiplicity > 1:
            raise InputError(
                f"there are infinitely many classes: the factor {shown(f.value())} is repeated"
            )
    found = ClassList()
    found.assumes = classes_assume(backend, monic, certify)
    ideals = backend.class_groups.ideal_classes(
        [cleared(map(rational, f.coefficients()))[0] for f, _ in factors], certify
    )
    for A, reversible in sorted(ideals, key=lambda x: (sum(a * a for a in flattened(x[0])), x[0])):
        found.append(Matrix(A))
        if proper and not reversible:
            signs = [-1] + [1] * (len(A) - 1)
            found.append(
                Matrix([s * t * a for t, a in zip(signs, row)] for s, row in zip(signs, A))
            )
    return found


@stored("IntegerCentralizer")
@dataclass(frozen=True, repr=False, kw_only=True)
class IntegerCentralizer(Checked):
    """The group of the unimodular U with A·U = U·A: a finite group of order ``torsion``, times
    ``rank`` infinite cyclic groups.

    It is the direct product of the cyclic groups of the ``generators``. The first of those have
    the finite ``orders``, each dividing the next; the last ``rank`` have infinite order. They are
    computed when first read, and are None if one has over 100,000 digits. That they generate the
    whole group may rest on ``assumes``.

    >>> import casbridge
    >>> group = casbridge.integer_centralizer("[0 -1; 1 0]")
    >>> group.rank, group.torsion, group.orders
    (0, 4, (4,))
    """

    rank: int
    orders: tuple[int, ...]
    generators: Lazy[tuple[Matrix, ...] | None] = Lazy()
    assumes: tuple[str, ...] = ()

    @property
    def torsion(self) -> int:
        return prod(self.orders)

    def _headline(self) -> str:
        free = ["Z" if self.rank == 1 else f"Z^{self.rank}"] * (self.rank > 0)
        return "centralizer " + " × ".join([f"Z/{shown(n)}" for n in self.orders] + free)

    def _details(self) -> Details:
        return {**self._shown_details(), "orders": self.orders, "assumes": self.assumes}

    def _shown_details(self) -> Details:
        assumes = {"assumes": self.assumes} if self.assumes else {}
        return {"rank": self.rank, "torsion": self.torsion, **assumes}

    def _witnesses(self) -> Details:
        return {"generators": self.generators}

    def _invariant(self) -> object:
        return self.rank, self.orders


def centralizer(backend: Backend, matrix: Matrix, certify: bool) -> IntegerCentralizer:
    group, _ = _unit_group(backend, matrix, certify, 0)
    return IntegerCentralizer(
        rank=group.rank,
        orders=tuple(group.orders),
        generators=Later(backend, _generators, matrix),
        assumes=group.assumes,
    )


@stored("centralizer_generators")
def _generators(backend: Backend, matrix: Matrix) -> tuple[Matrix, ...] | None:
    group, basis = _unit_group(backend, matrix, False, LONGEST_TRANSFORM)
    if group.generators is None:
        return None
    found = [Matrix(combination(backend.integers, row, basis)) for row in group.generators]
    finite = len(group.orders)
    return (*found[:finite], *(-U if rational(U.trace()) < 0 else U for U in found[finite:]))


def _unit_group(
    backend: Backend, matrix: Matrix, certify: bool, most_digits: int
) -> tuple[UnitGroup, list[Table]]:
    Z, A = backend.integers, integer_rows(matrix)
    factors = _simple(factors_of(backend, A))
    basis, layered = intertwiner_basis(Z, A, A), Layered(backend, A, A, factors)
    ((_, *one),) = Z.kernel(transposed(map(flattened, [identity(len(A), -1), *basis])))
    maps = list(map(layered.maps, basis))
    return backend.class_groups.unit_group(layered.pairs, maps, one, certify, most_digits), basis


def _simple(factors: list[Factor]) -> list[Factor]:
    for coefficients, sizes in factors:
        if sizes != (1,):
            raise InputError(
                f"A has the repeated factor {shown(Polynomial.univariate(coefficients))} in its "
                "characteristic polynomial, which must be squarefree; intertwiners(A, A) gives a "
                "basis of all integer matrices that commute with A"
            )
    return factors
