"""e^(tA) and Aⁿ as results."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from casbridge.algorithms.functions import evaluation
from casbridge.algorithms.functions.formulas import Function, Power, entries
from casbridge.algorithms.functions.resolvent import PrincipalPart, principal_parts
from casbridge.algorithms.functions.terms import Table, times
from casbridge.algorithms.layout import Written
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.results import Checked, Details, Question, front_door, generic_note
from casbridge.algorithms.similarity.diagonal import nonzero_entries
from casbridge.algorithms.similarity.summands import DirectSum
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, Polynomial
from casbridge.backends.values.display import LatexDisplay, TerminalDisplay, shown
from casbridge.backends.values.expression import FormulaMatrix
from casbridge.backends.values.functions import PI_NAMES, has_real_coefficients, unknowns_in
from casbridge.backends.values.notation import Notation
from casbridge.backends.values.polynomial import fresh_name
from casbridge.backends.values.signs import is_proven_real

_WIDTH = 96


@stored("ClosedForm")
@dataclass(frozen=True, repr=False, kw_only=True)
class ClosedForm(Checked, FormulaMatrix):
    """e^(tA) or Aⁿ as a formula in its ``variable``: Σ f⁽ᵏ⁾(α)/k!·Nₖ(α) over the eigenvalues α.

    The formula for Aⁿ holds for all integers n ≥ ``valid_from``, and for negative ones too if that
    is 0; for e^(tA), ``valid_from`` is None. ``generic_in`` names the symbols of A: at special
    values of them a denominator may vanish.

    >>> import casbridge
    >>> casbridge.matrix_exp("[0 1; -1 0]").at(1, digits=4)
    [[0.5403, 0.8415], [-0.8415, 0.5403]]
    """

    variable: str | None
    valid_from: int | None
    generic_in: tuple[str, ...]
    _matrix: Matrix
    _parts: Sequence[PrincipalPart] = field(compare=False)
    _writing: Later[Table] = field(compare=False)
    _evaluating: Later[evaluation.Values] = field(compare=False)

    def at(self, value: object = None, digits: int = 15) -> evaluation.Values:
        """The rows of the matrix at one value of the variable, rounded so that each nonzero part
        of each entry has ``digits`` correct digits. A float counts as the decimal that it shows.
        """
        if type(digits) is not int or digits < 1:
            raise InputError(f"digits must be a positive integer, not {digits!r}")
        if symbols := [name for name in self.generic_in if name not in PI_NAMES]:
            names = ", ".join(symbols)
            raise InputError(f"the matrix has the symbols {names}; give them values with .subs")
        if (value is None) != (self.variable is None):
            needs = f"a value of {self.variable}" if self.variable else "no value: t was given"
            raise InputError(f"at() takes {needs}")
        x = 1 if value is None else front_door().read_scalar(value, "decimal")
        if unknowns_in(x):
            raise InputError(f"{self.variable} must be a number, not {shown(x)}")
        if self.valid_from is not None:
            if not isinstance(x, int):
                raise InputError(f"{self.variable} must be an integer, not {shown(x)}")
            if x < 0 < self.valid_from:
                raise InputError("the matrix is singular, so it has no negative powers")
        return self._evaluating.compute(x, digits)

    def _formulas(self) -> Table:
        return self._writing.compute()

    def _headline(self) -> str:
        if self.valid_from is None:
            t = self._question.options["t"] if self._question else 1
            return f"exp({Notation().write(times(t, Polynomial.variable('A')))})"
        bound = f" for {self.variable} ≥ {self.valid_from}" if self.valid_from else ""
        return f"A^{self.variable}{bound}"

    def _details(self) -> Details:
        notation = Notation()
        rows = [[notation.write(x) for x in row] for row in formula_rows(self)]
        return {
            "variable": self.variable,
            "formula": rows,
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
        table = _Laid(formula_rows(self))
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
        cells = [[display.write(x) for x in row] for row in self.rows]
        if isinstance(display, LatexDisplay):
            return display.table(cells)
        widths = [max(map(len, column)) for column in zip(*cells)]
        if sum(widths) + 2 * len(widths) <= _WIDTH:
            return "\n".join(f"[{', '.join(map(str.rjust, row, widths))}]" for row in cells)
        places = ((i, j, x) for i, row in enumerate(cells, 1) for j, x in enumerate(row, 1))
        return "\n".join(f"({i}, {j}): {x}" for i, j, x in places)


def formula_rows(result: ClosedForm) -> Table:
    return result._writing.compute()


def parts_of(result: ClosedForm) -> Sequence[PrincipalPart]:
    return result._parts


def closed_form(
    backend: Backend, matrix: Matrix, function: Function, question: Question
) -> ClosedForm:
    whole = DirectSum(backend, matrix)
    parts = [part for summand in whole.summands for part in principal_parts(summand)]
    is_power = isinstance(function, Power)
    # Cosines and sines of an exponential are right at complex values too; an argument is not.
    is_like_real = is_proven_real if is_power else has_real_coefficients
    real = all(is_like_real(x) and has_real_coefficients(x) for _, _, x in nonzero_entries(matrix))
    left_out = [len(part.numerators) for part in parts if not function.keeps(part)]
    value = evaluation.power_at if is_power else evaluation.exponential_at
    return ClosedForm(
        variable=function.variable,
        valid_from=max(left_out, default=0) if is_power else None,
        generic_in=whole.symbols,
        _matrix=matrix,
        _question=question,
        _parts=parts,
        _writing=Later(backend, entries, function, parts, matrix.shape[0], real),
        _evaluating=Later(backend, value, matrix, parts),
    )
