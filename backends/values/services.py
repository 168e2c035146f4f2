"""All that values cannot do in plain Python. ``running/borrowing.py`` provides it, on the engine
of the job in progress or on any that can."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, cast

from casbridge.backends.plain.ports import Port

if TYPE_CHECKING:
    from casbridge.backends.interface.real_solver import RealSolver
    from casbridge.backends.plain.ball import Ball
    from casbridge.backends.values.algebraic import AlgebraicNumber, NumberField
    from casbridge.backends.values.domain import Domain
    from casbridge.backends.values.expression import Expression
    from casbridge.backends.values.matrix import Matrix, Rows
    from casbridge.backends.values.polynomial import Polynomial
    from casbridge.backends.values.scalar import Scalar, Value
    from casbridge.backends.values.symbols import Signs
    from casbridge.backends.values.towers import PowerBasis
    from casbridge.backends.values.triangular import Extension, Monomials

    Coefficients = Sequence[Scalar]
    Terms = Mapping[tuple[int, ...], Scalar]


class Services(Protocol):
    # Algebraic numbers

    def isolate(self, polynomial: tuple[int, ...], bits: int, /) -> list[Ball]:
        """``Backend.isolate_roots``."""

    def count_pair_sums(self, polynomials: Sequence[tuple[int, ...]], /) -> int:
        """How many values a + b takes, for two roots of the same one of the polynomials."""

    def naming_discs(self, coefficients: Callable[[int], list[Ball]], /) -> list[Ball]:
        """Discs that ``are_far_apart`` around the roots of a squarefree polynomial."""

    def minimal_polynomial(self, x: AlgebraicNumber, /) -> tuple[int, ...]:
        """Over Z."""

    def inverse(self, x: Any, /) -> Scalar | None:
        """1/x; None if x vanishes at other roots of its tower's moduli."""

    def tower_product(self, field: Extension, x: Monomials, y: Monomials, /) -> Monomials | None:
        """``Backend.tower_product``."""

    def factors(self, field: NumberField, f: Coefficients, /) -> list[list[Scalar]]:
        """The monic irreducible factors of a polynomial over a proven field."""

    def primitive_element(self, field: NumberField, /) -> PowerBasis: ...

    def rational_multiple(self, field: NumberField, f: Coefficients, /) -> tuple[int, ...]:
        """The minimal polynomial over Z of the roots of a polynomial that is irreducible there."""

    def common_field(self, first: NumberField, second: NumberField, /) -> NumberField:
        """A tower that holds both, found without costly factoring; it may not be proven."""

    def embed(self, x: Scalar, field: NumberField, /) -> Scalar:
        """The number x, which lies in the field, written in the field's own tower."""

    def conjugate_generator(self, field: NumberField, /) -> AlgebraicNumber: ...

    def undivided(self, top: Scalar, bottom: Scalar, /) -> AlgebraicNumber:
        """The quotient in the common field of the two, not written out."""

    def principal_root(self, x: Scalar, n: int, /) -> AlgebraicNumber: ...

    # Polynomials and matrices

    def cancelled(self, top: Polynomial, bottom: Polynomial, /) -> tuple[Polynomial, Polynomial]:
        """Both divided by their gcd."""

    def factored(self, p: Polynomial, /) -> list[tuple[Polynomial, int]]:
        """``Polynomial.factor``."""

    def symbolic_roots(self, domain: Domain, monic: Coefficients, /) -> list[Scalar]:
        """Of an irreducible polynomial, on an engine with the larger field that they may need."""

    def matrix_operation(self, name: str, matrix: Matrix, /) -> object:
        """The "det", "rank" or "inverse"."""

    def uniform(self, matrix: Matrix, /) -> Matrix:
        """With all that any entry assumes of a symbol in every entry."""

    def at_matrix(self, p: Polynomial, matrix: object, /) -> Matrix:
        """p(A)."""

    # Long formulas. Each gives None where plain Python must serve, as over a large number field.

    def multiplied(self, variables: tuple[str, ...], f: Terms, g: Terms, /) -> Terms | None: ...

    def reduced(
        self, raw: Scalar, moduli: Mapping[str, Coefficients], raised: Sequence[str] = (), /
    ) -> Scalar | None:
        """In lowest terms, with each variable below the degree of its monic modulus, in turn.
        The ``raised`` ones, of degree 2, leave the denominator."""

    def inverse_mod(self, f: Coefficients, monic: Coefficients, /) -> list[Scalar] | None: ...

    def resultant(self, f: Coefficients, g: Coefficients, /) -> Scalar | None: ...

    def matrix_product(self, a: Rows, b: Rows, /) -> list[list[Scalar]] | None: ...

    def charpoly(self, rows: Rows, /) -> list[Scalar] | None: ...

    def echelon_form(self, rows: Rows, /) -> tuple[list[list[Scalar]], list[int]] | None: ...

    # Functions

    def normal_form(self, raw: Scalar, /) -> Scalar:
        """Reduced by the relations that hold among its atoms at every allowed point."""

    def is_nonzero(self, raw: Scalar, /) -> bool:
        """Of a normal form with atoms. It may raise ``Undecided``."""

    def function_factors(self, domain: Domain, monic: Coefficients, /) -> list[list[Scalar]]:
        """The irreducible factors of a squarefree polynomial over a field with atoms."""

    def function_disc(self, name: str, x: Ball, order: int, /) -> Ball | None:
        """``Backend.function_disc``."""

    def discs(self, values: Sequence[Scalar], /) -> list[Ball | None]:
        """Around the values at one fixed point."""

    def plain_disc(self, raw: Scalar, /) -> Ball | None:
        """The same for one value as it is written, with no look at relations."""

    def primitive_vector(self, vector: Sequence[Scalar], /) -> Sequence[Scalar]:
        """``Field.primitive_vector``, with atoms for variables."""

    def nearest_complex(self, x: Scalar, /) -> complex:
        """Of a constant such as π or exp(1)."""

    def constant_sign(self, x: Scalar, /) -> int:
        """Of a real constant such as exp(1) - pi. It may raise ``Undecided``."""

    def possible_signs(self, x: Scalar, /) -> Signs | None:
        """See ``signs.possible_signs``."""

    def real_solver(self) -> RealSolver | None:
        """None if none is installed."""

    def conjugate(self, x: Scalar, /) -> Scalar:
        """Of a value with complex symbols or with atoms."""

    def value_of(self, x: Expression, /) -> Scalar | None:
        """The normal form of a formula; None if it has undefined functions or integrals."""

    def as_nested_radicals(self, x: Scalar, /) -> Scalar:
        """x without its numbered root, if that is one of a quadratic in (x - m)²."""

    def simplified(self, x: Expression, /) -> Expression:
        """A real formula, factored and as one fraction, if one such form holds everywhere."""

    # Conversion

    def converted(self, value: object, engine: str, /) -> Any:
        """The value as an object of the engine."""

    def written(self, value: Value | Expression, style: str, /) -> str:
        """The value as exact "text", for a "terminal", or as "latex"."""


@Port
def provider() -> Services:
    raise NotImplementedError


class _Borrowed:
    """Stands for the provider, which is loaded when it is first needed."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        return vars(self).setdefault(name, getattr(provider(), name))


services = cast(Services, _Borrowed())
