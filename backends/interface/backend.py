"""One engine, as algorithms see it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from typing import TypeVar

from casbridge.backends.errors import Unsupported, unsupported_by
from casbridge.backends.interface.class_groups import ClassGroups
from casbridge.backends.interface.field import Field
from casbridge.backends.interface.integers import Integers
from casbridge.backends.interface.quadratic import QuadraticForms
from casbridge.backends.interface.ring import Ring
from casbridge.backends.plain.ball import Ball
from casbridge.backends.values import QQ, Domain
from casbridge.backends.values.triangular import Extension, Monomials

T = TypeVar("T")


class Backend(ABC):
    """An engine. It raises ``Unsupported`` for what it lacks, and "auto" then tries the next."""

    name: str

    @abstractmethod
    def version(self) -> str:
        """The engine's name and version, for people."""

    @abstractmethod
    def field(self, domain: Domain) -> Field:
        """Matrices and polynomials in one variable over the domain; or, where that is a number
        field of high degree, over all algebraic numbers."""

    @abstractmethod
    def native_field(self, domain: Domain) -> Field:
        """The same in the engine's own data, and over exactly that field, whatever it costs."""

    @abstractmethod
    def ring(self, domain: Domain) -> Ring:
        """Polynomials in the domain's symbols over its numbers."""

    @abstractmethod
    def isolate_roots(self, coefficients: Sequence[int], bits: int) -> list[Ball]:
        """Disjoint discs of radius at most 2^-bits, each proven to hold exactly one root.

        The polynomial, given constant term first, is squarefree and of degree 2 or more. The
        discs come in any order, and all have the same ``bits``.
        """

    def function_disc(self, name: str, x: Ball, order: int) -> Ball | None:
        """A disc around "pi", or around a function of the table at x; ``order`` is that of a
        Bessel function. None leaves it to the series in ``generic/elementary``."""
        return None

    def tower_product(self, field: Extension, x: Monomials, y: Monomials) -> Monomials | None:
        """Of two long numbers, reduced by the tower's moduli. None leaves it to plain Python."""
        return None

    @cached_property
    def rationals(self) -> Field:
        return self.native_field(QQ)

    @cached_property
    def integers(self) -> Integers:
        """Lattices, primes and quadratic forms; in plain Python unless the adapter has its own."""
        return Integers()

    @cached_property
    def quadratic_forms(self) -> QuadraticForms:
        return QuadraticForms()

    @property
    def class_groups(self) -> ClassGroups:
        raise Unsupported("this needs class groups, which only the pari backend has")

    def session(self) -> AbstractContextManager[object]:
        """Surrounds each job: sets the engine up, and puts the user's settings back."""
        return nullcontext()

    def perform(self, job: Callable[..., T], args: Sequence[object]) -> T:
        """Run the job. An adapter whose engine can give up starts it again another way."""
        return job(self, *args)

    def shared_engine(self) -> str | None:
        """The name of another backend whose arithmetic this one runs on, if any."""
        return None

    def unsupported(self, what: str) -> Unsupported:
        return unsupported_by(self.name, what)
