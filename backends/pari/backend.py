"""PARI as a backend."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from functools import cached_property

from casbridge.backends.generic.engine import Engine
from casbridge.backends.generic.root_discs import certified_discs
from casbridge.backends.interface import Backend, Field, Ring
from casbridge.backends.interface.class_groups import ClassGroups
from casbridge.backends.interface.integers import Integers
from casbridge.backends.interface.quadratic import QuadraticForms
from casbridge.backends.pari.field import PariField
from casbridge.backends.pari.integers import PariIntegers, PariQuadraticForms
from casbridge.backends.pari.library import Session, pari, variable
from casbridge.backends.pari.ring import PariRing
from casbridge.backends.plain.ball import Ball
from casbridge.backends.values import Domain


class PariBackend(Engine):
    name = "pari"

    def version(self) -> str:
        return "PARI " + ".".join(map(str, pari.version()[:3]))

    def session(self) -> AbstractContextManager[object]:
        return Session()

    def native_field(self, domain: Domain) -> Field:
        return PariField(self, domain)

    def ring(self, domain: Domain) -> Ring:
        return PariRing(self, domain)

    @cached_property
    def integers(self) -> Integers:
        return PariIntegers(self.rationals)

    @cached_property
    def quadratic_forms(self) -> QuadraticForms:
        return PariQuadraticForms()

    @cached_property
    def class_groups(self) -> ClassGroups:
        from casbridge.backends.pari.class_groups.capability import PariClassGroups

        return PariClassGroups()

    def isolate_roots(self, coefficients: Sequence[int], bits: int) -> list[Ball]:
        polynomial = pari.Polrev(list(coefficients), variable(0))

        def approximate(precision: int) -> list[tuple[int, int]]:
            # With its second argument, round() does not insist on knowing every digit.
            points, _ = (pari.polroots(polynomial, precision + 64) * 2**precision).round(True)
            return [(int(z.real()), int(z.imag())) for z in points]

        return certified_discs(coefficients, bits, approximate)


def create() -> Backend:
    return PariBackend()
