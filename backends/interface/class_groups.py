"""Class groups and unit groups of orders: a capability that only some engines declare.

Everything crosses this boundary as Python integers, as in ``integers``.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from casbridge.backends.plain.integer_matrices import Table, Vectors

LayerMap = Sequence[Vectors]  # a matrix for each layer


class LayerPair(NamedTuple):
    """Two matrices on which a monic irreducible ``factor``, given constant term first, vanishes.

    A map on the layer is an X with target·X = X·source. It enters the determinant of the whole
    map as (det X)^size.
    """

    name: str
    factor: Sequence[int]
    target: Vectors
    source: Vectors
    size: int = 1


class Principality(NamedTuple):
    """Whether a lattice of maps holds an isomorphism.

    If so, ``coordinates`` are those of one in the lattice's basis, or None if they are too long
    or were ``postponed``. ``logarithms`` are close to ln|σ(det)| for its determinant over each
    field in turn, up to a rational factor if the rank is 1; real places σ come first, ascending.

    If not, ``obstruction`` says why, and the proof may rest on ``assumes``. Either answer comes
    from these ``layers``, modulo ``modulus``.
    """

    obstruction: str | None
    coordinates: list[int] | None = None
    logarithms: Sequence[Fraction] = ()
    assumes: tuple[str, ...] = ()
    layers: tuple[LayerPair, ...] = ()
    modulus: int = 1
    postponed: bool = False


class UnitGroup(NamedTuple):
    """A product of cyclic groups of the ``orders``, and ``rank`` infinite ones.

    ``generators`` has the coordinates of one for each, or is None if they are too long.
    """

    orders: list[int]
    rank: int
    generators: Table | None
    assumes: tuple[str, ...]


class ClassGroups(ABC):
    pay_from: int  # the discriminant from which they beat giant steps

    @abstractmethod
    def compare_steinitz_classes(self, layers: Sequence[LayerPair], certify: bool) -> Principality:
        """The first obstruction over the maximal orders of the layers' fields, if there is one.

        The answer is ``postponed`` if there is none and all the lattices are modules over those
        orders: each layer then has an isomorphism.
        """

    @abstractmethod
    def find_isomorphism(
        self,
        layers: Sequence[LayerPair],
        basis: Sequence[LayerMap],
        invertible_at: Callable[[int], Sequence[int]],
        sign: int | None,
        certify: bool,
        most_digits: int | None,
        hurry: bool = False,
    ) -> Principality:
        """Whether a combination of the basis is unimodular on every layer, and has this sign if
        one is given. With ``most_digits`` None, only the answer is wanted.

        The lattice has full rank among the maps. For each prime, ``invertible_at`` gives the
        coefficients of an S in it that is invertible there, and lattice·S⁻¹ is locally a ring.
        ``hurry`` postpones a witness that needs long discrete logarithms, if the answer does not.
        """

    @abstractmethod
    def unit_group(
        self,
        layers: Sequence[LayerPair],
        basis: Sequence[LayerMap],
        one: Sequence[int],
        certify: bool,
        most_digits: int,
    ) -> UnitGroup:
        """Of a commutative ring of maps from the layers to themselves, in which the identity has
        the coefficients ``one``."""

    @abstractmethod
    def ideal_classes(self, factors: Vectors, certify: bool) -> list[tuple[Table, bool]]:
        """The matrix of x on one lattice of each class in Q[x]/(f), where f is the product of the
        distinct monic irreducible factors. With each, whether it has an automorphism of
        determinant -1."""

    @abstractmethod
    def samples_admit_isomorphism(
        self,
        A: Vectors,
        B: Vectors,
        factors: Sequence[tuple[Sequence[int], Sequence[int]]],
        samples: Sequence[Vectors],
        modulus: int,
        oriented: bool,
    ) -> bool:
        """A second method for ``find_isomorphism``, from many random S with A·S = S·B that are
        invertible modulo the modulus. It looks at these factors, each with its block sizes."""

    @abstractmethod
    def lists_each_class_once(
        self, factors: Vectors, matrices: Sequence[Vectors], proper: bool
    ) -> bool:
        """A second method for ``ideal_classes``."""

    @abstractmethod
    def centralizer_shape(
        self, factors: Vectors, A: Vectors, generators: Sequence[Vectors]
    ) -> tuple[list[int], int, bool]:
        """A second method for ``unit_group``. For unimodular matrices that commute with A: the
        orders and the rank of the group that they generate, and whether it holds all of them."""
