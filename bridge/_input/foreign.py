"""Matrices and scalars of other libraries. A library is imported only if the user's object
comes from it, and no object is ever turned into text for an evaluator."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from operator import add, mul
from typing import Any

from casbridge._input.evaluate import raised, reciprocal
from casbridge._input.floats import Floats, from_float, from_literal, from_other_float
from casbridge._input.grammar import quoted
from casbridge.backends.errors import InputError
from casbridge.backends.values import IMAGINARY_UNIT, Polynomial, Scalar
from casbridge.backends.values.algebraic import from_root
from casbridge.backends.values.polynomial import SymbolName
from casbridge.backends.values.scalar import horner, ratio


def library_of(x: object) -> str:
    """The top-level package that defines the type of x, or a base of it."""
    packages = [kind.__module__.partition(".")[0] for kind in type(x).__mro__]
    return next((name for name in packages if name in _SCALAR_READERS), packages[0])


def foreign_rows(data: Any) -> Any:
    """The rows of another library's matrix; anything else is returned as it is."""
    library = library_of(data)
    if library == "sympy":
        if hasattr(data, "to_Matrix"):
            data = data.to_Matrix()
        return data.tolist() if hasattr(data, "tolist") else data
    if library == "flint":
        return data.tolist() if hasattr(data, "tolist") else data
    if library == "cypari2":
        if data.type() == "t_MAT":
            return [list(row) for row in data.mattranspose()]
        return list(data) if data.type() in ("t_VEC", "t_COL") else data
    if hasattr(data, "toarray"):  # a SciPy sparse matrix
        data = data.toarray()
    if hasattr(data, "__array__") and getattr(data, "ndim", 0) > 0:
        import numpy

        if numpy.ma.is_masked(data):
            raise InputError("the array has masked entries")
        array = numpy.asarray(data)
        # tolist() would widen float32, and with it the number of digits that look meant.
        if array.dtype.kind in "fc" and array.dtype not in (numpy.float64, numpy.complex128):
            return [list(row) if array.ndim > 1 else row for row in array]
        return array.tolist()
    return data


class ForeignScalars:
    """Reads the scalars of one call, and sees that no two symbols in it share a name."""

    def __init__(self, floats: Floats) -> None:
        self._floats = floats
        self._symbols: dict[str, Any] = {}

    def read(self, x: object) -> Scalar:
        reader = _SCALAR_READERS.get(library_of(x))
        if reader is None:
            raise _unreadable(x)
        return reader(self, x)

    def _numpy(self, x: Any) -> Scalar:
        kind = x.dtype.kind if hasattr(x, "dtype") and not x.ndim else None
        if kind in ("i", "u", "b"):
            return int(x)
        if kind == "f":
            return from_other_float(x, self._floats)
        if kind == "c":
            return self._numpy(x.real) + self._numpy(x.imag) * IMAGINARY_UNIT
        raise _unreadable(x)

    def _flint(self, x: Any) -> Scalar:
        match type(x).__name__:
            case "fmpz" | "fmpq":
                return ratio(int(x.numerator), int(x.denominator))
            case "fmpz_poly" | "fmpq_poly":
                return Polynomial.univariate([self._flint(c) for c in x.coeffs()])
            case "fmpz_mpoly" | "fmpq_mpoly":
                terms = {tuple(map(int, e)): self._flint(c) for e, c in x.terms()}
                return Polynomial(x.context().names(), terms)
        raise _unreadable(x)

    def _pari(self, x: Any) -> Scalar:
        match x.type():
            case "t_INT" | "t_FRAC":
                return ratio(int(x.numerator()), int(x.denominator()))
            case "t_REAL":
                return from_literal(str(x.abs()).replace(" ", ""), self._floats) * int(x.sign())
            case "t_COMPLEX":
                return self._pari(x.real()) + self._pari(x.imag()) * IMAGINARY_UNIT
            case "t_POL":
                variable = Polynomial.variable(str(x.variable()))
                return horner([self._pari(c) for c in x.Vecrev()], variable)
            case "t_RFRAC":
                return self._pari(x.component(1)) * reciprocal(self._pari(x.component(2)))
            case "t_QUAD":
                constant, linear, _ = map(int, x.component(1).Vecrev())
                root = (raised(linear**2 - 4 * constant, Fraction(1, 2)) - linear) * Fraction(1, 2)
                return self._pari(x.real()) + self._pari(x.imag()) * root
            case "t_POLMOD":
                raise InputError(
                    "a PARI Mod does not say which complex root is meant; write root(polynomial, k)"
                )
        raise InputError(f"a PARI {x.type()} is not an entry that casbridge reads")

    def _sympy(self, x: Any) -> Scalar:
        import sympy

        if hasattr(x, "as_expr"):
            x = x.as_expr()
        if not isinstance(x, sympy.Expr):
            raise _unreadable(x)
        if x.is_Rational:
            return ratio(int(x.p), int(x.q))
        if x.is_Float:
            if x._prec <= 53:
                return from_float(float(x), self._floats)
            return from_literal(str(abs(x)), self._floats) * (-1 if x < 0 else 1)
        if x.is_Symbol:
            return Polynomial.variable(self._symbol_name(x))
        if x is sympy.I:
            return IMAGINARY_UNIT
        if x.is_Add or x.is_Mul:
            total: Scalar = reduce(add if x.is_Add else mul, map(self._sympy, x.args))
            return total
        if x.is_Pow and x.exp.is_Rational:
            return raised(self._sympy(x.base), self._sympy(x.exp))
        if isinstance(x, sympy.CRootOf):
            from casbridge.backends.sympy.export import root_of

            return from_root(root_of(x))
        if x in (sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
            raise InputError(
                f"{'NaN' if x is sympy.nan else 'infinity'} is not a number to compute with"
            )
        return self._sympy_constant(x)

    def _sympy_constant(self, x: Any) -> Scalar:
        """Algebraic numbers that SymPy writes with functions, such as cos(2π/7)."""
        import sympy

        if x in (sympy.GoldenRatio, sympy.TribonacciConstant):
            return self._sympy(x.rewrite(sympy.sqrt))
        if x.func in (sympy.exp, sympy.cos, sympy.sin, sympy.tan):
            turn = x.args[0] / sympy.pi / (sympy.I if x.func is sympy.exp else 1)
            if turn.is_Rational:
                z = raised(-1, self._sympy(turn))
                if x.func is sympy.exp:
                    return z
                cosine = (z + reciprocal(z)) * Fraction(1, 2)
                if x.func is sympy.cos:
                    return cosine
                sine = self._sympy(sympy.cos(sympy.pi * (sympy.S.Half - turn), evaluate=False))
                return sine if x.func is sympy.sin else sine * reciprocal(cosine)
        raise InputError(
            f"{quoted(str(x))} is neither an algebraic number nor a rational function of symbols; "
            "put a symbol in its place for the generic answer"
        )

    def _symbol_name(self, symbol: Any) -> str:
        if self._symbols.setdefault(symbol.name, symbol) != symbol:
            raise InputError(f"two different SymPy symbols are both called {quoted(symbol.name)}")
        if not symbol.is_commutative:
            raise InputError(f"the symbol {quoted(symbol.name)} is not commutative")
        name = SymbolName(symbol.name)
        name.assumptions = tuple(symbol.assumptions0.items())
        return name


_SCALAR_READERS: dict[str, Callable[[ForeignScalars, Any], Scalar]] = {
    "numpy": ForeignScalars._numpy,
    "flint": ForeignScalars._flint,
    "cypari2": ForeignScalars._pari,
    "sympy": ForeignScalars._sympy,
}


def _unreadable(x: object) -> InputError:
    return InputError(f"a value of type {type(x).__name__} is not an exact number or expression")
