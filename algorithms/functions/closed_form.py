"""f(A), e^(tA) and Aⁿ as results."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, cast

from casbridge.algorithms.functions import evaluation, exact
from casbridge.algorithms.functions.formulas import Table, formula
from casbridge.algorithms.functions.resolvent import PrincipalPart, parts_of_matrix
from casbridge.algorithms.functions.scalar_functions import (
    Analytic,
    Exponential,
    Function,
    Power,
    X,
    has_share,
)
from casbridge.algorithms.layout import Written
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import (
    Checked,
    Details,
    Question,
    front_door,
    generic_note,
    without_pi,
)
from casbridge.backends.errors import InputError, Unsupported
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, Polynomial, Scalar, domain_of
from casbridge.backends.values import expression as formulas
from casbridge.backends.values.display import (
    LatexDisplay,
    TerminalDisplay,
    Typeset,
    latex,
    latex_text,
    shown,
)
from casbridge.backends.values.expression import Expression, FormulaMatrix, symbol
from casbridge.backends.values.functions import PI_NAMES, unknowns_in
from casbridge.backends.values.polynomial import fresh_name
from casbridge.backends.values.radicals import in_radicals
from casbridge.backends.values.spelling import factors_in
from casbridge.backends.values.substitution import value_of
from casbridge.backends.values.symbols import declared

_WIDTH = 96


@stored("ClosedForm")
@dataclass(frozen=True, repr=False, kw_only=True)
class ClosedForm(Checked, FormulaMatrix):
    """f(A), e^(tA) or Aⁿ as a formula: Σ f⁽ᵏ⁾(α)/k!·Nₖ(α) over the eigenvalues α. It can be given
    wherever a matrix can, and ``casbridge.matrix`` makes one of it.

    ``variable`` is the t or n, or the one symbol that f has and A has not. The formula for Aⁿ holds
    for all integers n ≥ ``valid_from``, and for negative ones too if A is invertible; for other
    functions ``valid_from`` is None. ``generic_in`` names the symbols of A: at special values of
    them a denominator may vanish.

    >>> import casbridge
    >>> casbridge.matrix_exp("[0 1; -1 0]").at(1, digits=4)
    [[0.5403, 0.8415], [-0.8415, 0.5403]]
    """

    variable: str | None
    valid_from: int | None
    generic_in: tuple[str, ...]
    _matrix: Matrix  # for an exponential, times the factor of its variable
    _parts: Sequence[PrincipalPart] = field(compare=False)
    _writing: Later[Table] = field(compare=False)
    _evaluating: Later[evaluation.Values] = field(compare=False)
    _other: Power | Analytic | None = None  # None for e^(tA) and for plain Aⁿ
    _formula: list[list[str]] | None = field(default=None, compare=False)  # as a record states it

    @property
    def formula(self) -> list[list[str]]:
        """The rows as exact text, as JSON has them."""
        return self._formula or [list(map(Typeset().write, row)) for row in self._formulas()]

    def at(self, value: object = None, digits: int = 15) -> evaluation.Values:
        """The rows of the matrix at one value of the variable, rounded so that each nonzero part
        of each entry has ``digits`` correct digits. A float counts as the decimal that it shows.
        """
        if type(digits) is not int or digits < 1:
            raise InputError(f"digits must be a positive integer, not {digits!r}")
        f = self._function
        if symbols := [
            name for name in self._parameters() if name not in (*PI_NAMES, self.variable)
        ]:
            names = ", ".join(symbols)
            raise InputError(f"the matrix has the symbols {names}; give them values with .subs")
        if (value is None) != (self.variable is None):
            needs = f"a value of {self.variable}" if self.variable else "no value here"
            raise InputError(f"at() takes {needs}")
        x = 1 if value is None else front_door().read_scalar(value, "decimal")
        if unknowns_in(x):
            raise InputError(f"{self.variable} must be a number, not {shown(x)}")
        if isinstance(f, Analytic):
            return (
                self.subs({f.variable: x}).at(None, digits)
                if f.variable
                else self._evaluating.compute(f, digits)
            )
        if isinstance(f, Power):
            if not isinstance(x, int):
                raise InputError(f"{self.variable} must be an integer, not {shown(x)}")
            if (x := f.step * x + f.shift) < 0 and self._is_bounded:
                raise InputError("the matrix is singular, so it has no negative powers")
        return self._evaluating.compute(x, digits)

    def subs(
        self, mapping: Mapping[Any, Any] | Iterable[tuple[Any, Any]] = (), **named: Any
    ) -> ClosedForm:
        """The closed form with values for symbols of A or for the variable, given as to
        ``Matrix.subs``. It is computed anew, so it is right where a denominator would vanish.

        >>> import casbridge
        >>> casbridge.matrix_exp("[0 1; -w^2 0]").subs(w=0).formula
        [['1', 't'], ['0', '1']]
        """
        if self._question is None:
            raise Unsupported("this result does not hold its input; compute it again")
        return cast(
            ClosedForm, front_door().with_values(self._question, {**dict(mapping), **named})
        )

    def limit(self) -> Matrix | None:
        """The matrix to which e^(tA) or Aⁿ tends as the variable grows, or None if there is none.
        If that depends on the symbols, it raises ``Undecided``.

        >>> import casbridge
        >>> casbridge.matrix_power("[1/2 1/2; 1/4 3/4]").limit()
        [1/3 2/3]
        [1/3 2/3]
        """
        if isinstance(self._function, Analytic) or self.variable is None:
            raise InputError("only e^(tA) in a variable t, and A^n in an integer n, have a limit()")
        return self._writing.beside(exact.limit, self._function, self._parts, self._order).compute()

    @property
    def _function(self) -> Function:
        """That which is applied to ``_matrix``."""
        is_power = self.valid_from is not None
        return self._other or (
            Power(str(self.variable)) if is_power else Exponential(self.variable)
        )

    @property
    def _order(self) -> int:
        return self._matrix.shape[0]

    @cached_property
    def _rows(self) -> Table:
        return self._writing.compute()

    def _formulas(self) -> Table:
        return self._rows

    def _entries(self) -> Matrix:
        """From the formula, which has radicals, unless it names roots."""
        f, whole = self._function, {}
        if isinstance(f, Power):
            f = f._replace(variable=declared(f.variable, ["integer"]))
            whole = {symbol(self.variable or ""): symbol(f.variable)}
        parts = formulas.nodes(x for row in self._rows for x in row)
        if any(_names_a_root(x) for x in parts):
            return self._writing.beside(exact.value, f, self._parts, self._order).compute()
        return Matrix(
            [cast(Scalar, value_of(formulas.replaced(x, whole))) for x in row] for row in self._rows
        )

    def _parameters(self) -> list[str]:
        values = map(formulas.number_of, formulas.nodes([self._function.derivative(0)]))
        return sorted({*self.generic_in, *domain_of(values).parameters})

    def _headline(self) -> str:
        bound = f" for {self.variable} ≥ {self.valid_from}" * self._is_bounded
        return Typeset().write(self._asked) + bound

    def _latex_headline(self) -> str:
        bound = f" for {self.variable} ≥ {self.valid_from}" * self._is_bounded
        return latex(self._asked) + (bound and latex_text(bound))

    @property
    def _is_bounded(self) -> bool:
        return self.valid_from is not None and any(p.factor == [0, 1] for p in self._parts)

    @property
    def _asked(self) -> Expression:
        if not isinstance(self._function, Exponential):
            return formulas.replaced(self._function.derivative(0), {X: symbol("A")})
        t = in_radicals(self._question.options["t"] if self._question else 1).formula()
        return Expression("exp", (formulas.multiply(*factors_in(t), symbol("A")),))

    def _details(self) -> Details:
        return {
            "variable": self.variable and str(self.variable),
            "formula": self.formula,
            "valid_from": self.valid_from,
            "principal_parts": list(map(self._described, self._parts)),
            **generic_note(self.generic_in),
        }

    def _described(self, part: PrincipalPart) -> Details:
        x, n = fresh_name(self.generic_in), len(part.copies[0])
        tables = ([Polynomial.univariate(entry, x) for entry in N] for N in part.numerators)
        return {
            "blocks": part.copies,
            "factor": Polynomial.univariate(part.factor, x),
            "denominator": Polynomial.univariate(part.denominator, x),
            "numerators": [Matrix(N[i : i + n] for i in range(0, n * n, n)) for N in tables],
        }

    def _shown_details(self) -> Details:
        table = _Laid(self._rows)
        return {"formula": table, **generic_note(self.generic_in)}

    def _invariant(self) -> object:
        parts = {
            (tuple(part.copies[0]), *part.factor): (part.denominator, part.numerators)
            for part in self._parts
        }
        return self.variable, self.valid_from, parts


@dataclass(frozen=True)
class _Laid(Written):
    """A matrix in aligned columns or, if that is too wide, one entry on each line."""

    rows: Table

    def laid_out(self, display: TerminalDisplay) -> str:
        rows = display.with_named_parts(self.rows, _fits)
        cells = [[display.write(x) for x in row] for row in rows]
        if isinstance(display, LatexDisplay):
            return display.table(cells)
        if _fits(cells):
            widths = [max(map(len, column)) for column in zip(*cells)]
            return "\n".join(f"[{', '.join(map(str.rjust, row, widths))}]" for row in cells)
        places = ((i, j, x) for i, row in enumerate(cells, 1) for j, x in enumerate(row, 1))
        return "\n".join(f"({i}, {j}): {x}" for i, j, x in places)


def _fits(cells: list[list[str]]) -> bool:
    return sum(max(map(len, column)) + 2 for column in zip(*cells)) <= _WIDTH


def _names_a_root(x: formulas.Expression) -> bool:
    is_number = (
        formulas.kind_of(x) == "number" and in_radicals(formulas.number_of(x)).has_named_roots
    )
    return is_number or formulas.name_of(x) == "rootsum"


def parts_of(result: ClosedForm) -> Sequence[PrincipalPart]:
    return result._parts


def closed_form(
    backend: Backend, matrix: Matrix, function: Function, question: Question
) -> ClosedForm:
    rate = function.rate if isinstance(function, Exponential) else 1
    scaled = matrix if rate == 1 else matrix * rate
    parts = parts_of_matrix(backend, scaled)
    value: Any = evaluation.exponential_at
    valid_from = None
    if isinstance(function, Power):
        index = max((len(p.numerators) for p in parts if not has_share(function, p)), default=0)
        if index and function.step < 0:
            raise InputError("the matrix is singular, so it has no negative powers")
        value, valid_from = (
            evaluation.power_at,
            index and -((function.shift - index) // function.step),
        )
    elif isinstance(function, Analytic):
        exact.require_values(backend, function, parts)
        value = evaluation.function_at
    is_plain = isinstance(function, Exponential) or function == Power(str(function.variable))
    return ClosedForm(
        variable=function.variable,
        valid_from=valid_from,
        generic_in=without_pi(domain_of(scaled).parameters),
        _matrix=scaled,
        _other=None if is_plain else cast(Power | Analytic, function),
        _question=question,
        _parts=parts,
        # The roots of a Hamiltonian are simpler than those of -i times it.
        _writing=Later(backend, formula, function, matrix, parts if rate == 1 else None),
        _evaluating=Later(backend, value, scaled, parts),
    )
