"""SymPy's matrices, expressions and elements of domains. A formula becomes the grammar's tree."""

from __future__ import annotations

from itertools import chain
from typing import Any

from casbridge._input import limits
from casbridge._input.evaluate import evaluate
from casbridge._input.floats import from_binary, not_a_number
from casbridge._input.foreign.common import Source, no_root_chosen, unreadable
from casbridge._input.grammar import Node, quoted
from casbridge._input.residues import Residue, extension_field, modular
from casbridge.backends.errors import InputError
from casbridge.backends.plain.rationals import ratio
from casbridge.backends.values import IMAGINARY_UNIT, Scalar
from casbridge.backends.values.algebraic import from_root
from casbridge.backends.values.symbols import SymbolName, from_sympy


def rows(data: Any) -> Any:
    import sympy

    if isinstance(data, sympy.Tuple):
        return list(data)
    shape = getattr(data, "shape", ())
    if len(shape) == 2 and all(isinstance(n, int | sympy.Integer) for n in shape):
        limits.check_shape(*map(int, shape))
        domain = getattr(data, "domain", None)
        if hasattr(data, "to_list") and domain is not None:
            _check_ring(domain, prime_field=True)
            # An expression would forget a modulus, and the last bits of a float.
            if domain.is_FiniteField:
                modulus = int(domain.characteristic())
                return [
                    [Residue(int(x), modulus, f"SymPy's {domain}") for x in row]
                    for row in data.to_list()
                ]
            if not domain.is_Exact:
                return data.to_list()
            return [list(map(domain.to_sympy, row)) for row in data.to_list()]
        if hasattr(data, "to_Matrix"):
            _check_ring(domain)
            data = data.to_Matrix()
        elif isinstance(data, sympy.MatrixExpr):
            data = data.as_explicit()
    return data.tolist() if hasattr(data, "tolist") else data


def scalar(x: Any, source: Source) -> Scalar:
    return evaluate(tree(x, source), source.arithmetic)


def tree(x: Any, source: Source) -> Node:
    import sympy

    def parts(*given: Any) -> tuple[Node, ...]:
        return tuple(tree(part, source) for part in given)

    if not isinstance(x, sympy.Expr) or isinstance(x, sympy.AlgebraicNumber):
        if hasattr(x, "as_expr"):
            owner = getattr(x, "ring", getattr(x, "field", x))
            _check_ring(getattr(x, "ext", None) or getattr(owner, "domain", None))
            x = x.as_expr()
        elif type(x).__name__ == "PythonMPQ":
            return Node("value", value=ratio(x.numerator, x.denominator))
        elif hasattr(x, "quadrant"):  # a Gaussian integer or rational
            x = x.parent().to_sympy(x)
        elif hasattr(x, "val") and hasattr(x, "mod"):
            residue = Residue(int(x.val), int(x.mod), f"SymPy's GF({x.mod})")
            return Node("value", value=source.lift(residue))
    if not isinstance(x, sympy.Expr) or x.is_Matrix:
        raise unreadable(x)
    if (number := _number(x, source)) is not None:
        return Node("value", value=number)
    kind = type(x).__name__
    if kind == "BaseScalarField":  # a coordinate of sympy.diffgeom
        x = x._coord_sys.symbols[x._index]
    if x.is_Symbol or kind == "MatrixElement":
        return Node("symbol", _symbol_name(x, source))
    if x.is_Add or x.is_Mul or x.is_Pow:
        return Node("sum" if x.is_Add else "product" if x.is_Mul else "power", "", parts(*x.args))
    if x in (sympy.GoldenRatio, sympy.TribonacciConstant):
        return tree(x.rewrite(sympy.sqrt), source)
    if x is sympy.pi or x is sympy.E:
        return Node("pi") if x is sympy.pi else Node("call", "exp", parts(sympy.S.One))
    if isinstance(x, sympy.core.function.AppliedUndef):
        name = SymbolName(x.name)  # SymPy tells functions apart by the assumptions as given
        name.assumptions = tuple(sorted(x.func._kwargs.items()))
        return Node("undefined", name, parts(*x.args))
    if isinstance(x, sympy.Derivative) and all(n.is_Integer for _, n in x.variable_count):
        return Node("special", "diff", parts(x.expr, *chain(*x.variable_count)))
    if isinstance(x, sympy.Subs):
        return Node("substitution", kind, parts(x.expr, *chain(*zip(x.variables, x.point))))
    if isinstance(x, sympy.Integral):
        node = tree(x.function, source)
        for limit in x.limits:
            node = Node("special", "integral", (node, *parts(*limit)))
        return node
    if x.is_Function and all(isinstance(part, sympy.Expr) for part in x.args):
        return Node("special", "conj" if kind == "conjugate" else kind, parts(*x.args))
    return Node("special", kind)


def _number(x: Any, source: Source) -> Scalar | None:
    import sympy

    if x.is_Rational:
        return ratio(int(x.p), int(x.q))
    if x.is_Float:
        negative, mantissa, exponent, _ = x._mpf_
        return from_binary(int(mantissa) * (-1) ** negative, exponent, x._prec, source.floats)
    if isinstance(x, sympy.CRootOf):
        from casbridge.backends.sympy.roots import root_of

        return from_root(root_of(x))
    if x in (sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
        raise not_a_number("NaN" if x is sympy.nan else "infinity")
    return IMAGINARY_UNIT if x is sympy.I else None


def _symbol_name(symbol: Any, source: Source) -> str:
    """The entry A[0, 1] of a ``MatrixSymbol`` is the symbol A_0_1."""
    if type(symbol).__name__ == "MatrixElement":
        name = SymbolName("_".join(map(str, symbol.args)))
        if not name.isidentifier():
            raise InputError(f"{quoted(str(symbol))} is no plain entry of a MatrixSymbol")
        place = (*symbol.parent.shape, symbol.i, symbol.j)
        if all(n.is_Integer for n in place):
            name.origin = str(symbol.parent), tuple(map(int, place))
    else:
        name = from_sympy(symbol.name, symbol.assumptions0, getattr(symbol, "dummy_index", None))
    if source.symbols.setdefault(name, symbol) != symbol:
        raise InputError(f"two different SymPy symbols are both called {quoted(name)}")
    if not symbol.is_commutative:
        raise InputError(f"the symbol {quoted(name)} is not commutative")
    return name


def _check_ring(domain: Any, prime_field: bool = False) -> None:
    """Refuse a ring whose modulus, a number or a polynomial, an expression would forget."""
    ground = domain
    while getattr(ground, "is_Composite", False):
        ground = getattr(ground, "domain", None)
    if getattr(ground, "is_FiniteExtension", False):
        if prime := int(ground.domain.characteristic()):
            raise extension_field(f"SymPy's {ground}", prime, ground.rank)
        raise no_root_chosen(f"SymPy's {ground}")
    if getattr(ground, "is_FiniteField", False) and not (prime_field and ground is domain):
        raise modular(f"SymPy's {domain}")
