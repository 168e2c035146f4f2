"""An orbit of special points as values, with what is computed for all of them on request."""

from __future__ import annotations

from casbridge.algorithms.degeneracies.family import Family
from casbridge.algorithms.degeneracies.local import classes_at
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.similarity.blocks import Sizes, by_multiplicity
from casbridge.algorithms.similarity.eigenvalues import at_root, roots
from casbridge.algorithms.spectrum.conjugates import Conjugates
from casbridge.algorithms.spectrum.orbit import Coefficients, Orbit
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import (
    AlgebraicNumber,
    Matrix,
    Scalar,
    algebraic,
    domain_of,
    simplest,
    towers,
)
from casbridge.backends.values.algebraic import enclosure, from_root, root_of

# Up to this degree an orbit is written in one of its coordinates, as a spectrum's are.
_SMALL_DEGREE = 12
# Up to this degree over Q, an eigenvalue is written as a root of its minimal polynomial.
_NAMED_DEGREE = 24

_Classes = list[tuple[list[Coefficients], Sizes]]


@stored("DegeneracySite")
class Site:
    classes: Lazy[_Classes] = Lazy()

    def __init__(self, family: Family, matrix: Matrix, orbit: Orbit) -> None:
        self.parameters, self.degree = family.ring.domain.symbols, orbit.modulus.degree
        orbit = orbit.in_a_coordinate() if self.degree <= _SMALL_DEGREE else orbit
        self.conjugates = Conjugates(orbit, matrix, self.parameters)
        polynomials = [
            f.coefficients() for f in (orbit.modulus, orbit.denominator, *orbit.numerators)
        ]
        self.classes = Later(family.backend, _classes, matrix, self.parameters, polynomials)
        self._naming = Later(family.backend, _eigenvalues)

    def names(self, index: int) -> tuple[AlgebraicNumber, ...]:
        """The coordinates of a point, each as a root of its own minimal polynomial."""
        return tuple(self.conjugates.name(index, k) for k in range(len(self.parameters)))

    def eigenvalues(self, index: int, simple_too: bool) -> tuple[AlgebraicNumber, ...]:
        classes = [found for found in self.classes if simple_too or found[1] != (1,)]
        return self._naming.compute(classes, self.conjugates.roots[index])


@stored("degeneracy_classes")
def _classes(
    backend: Backend, matrix: Matrix, parameters: tuple[str, ...], polynomials: list[Coefficients]
) -> _Classes:
    """Those of A itself: its eigenvalues are those of the numerator, over the denominator."""
    family = Family(backend, matrix, parameters)
    w, bottom, *tops = map(family.numbers.poly, polynomials)
    orbit, found = Orbit(w, tops, bottom), []
    scale = orbit.value(family.denominator.terms()).inverse_mod(w)
    for g, sizes in classes_at(family, orbit):
        scaled = (c * scale ** (len(g) - 1 - k) % w for k, c in enumerate(g))
        found.append(([c.coefficients() or [0] for c in scaled], sizes))
    return found


@stored("degeneracy_eigenvalues")
def _eigenvalues(
    backend: Backend, classes: _Classes, t: AlgebraicNumber
) -> tuple[AlgebraicNumber, ...]:
    found: dict[Sizes, list[AlgebraicNumber]] = {}
    for g, sizes in classes:
        found.setdefault(sizes, []).extend(_roots(backend, [at_root(c, t) for c in g]))
    return tuple(x for sizes in by_multiplicity(found) for x in sorted(found[sizes], key=_place))


def _place(x: AlgebraicNumber) -> tuple[bool, int, int]:
    """Real numbers first, then by their digits: proving that real parts tie would take long."""
    re, im = enclosure(x, 96).centre
    return not x.is_real, round(re * 3**40), round(im * 3**40)


def _roots(backend: Backend, monic: list[Scalar]) -> list[AlgebraicNumber]:
    domain = domain_of(map(simplest, monic))
    if domain.numbers.degree * (len(monic) - 1) > _NAMED_DEGREE:
        return towers.unordered_roots(monic)
    factors = backend.field(domain).poly(monic).factor()
    return [from_root(root_of(algebraic(x))) for factor, _ in factors for x in roots(factor)]
