"""The function f of ``matrix_function``, as it is written."""

from __future__ import annotations

from fractions import Fraction

from casbridge._input.arithmetic import Arithmetic
from casbridge._input.declarations import with_declared_units
from casbridge._input.evaluate import evaluate
from casbridge._input.floats import Floats
from casbridge._input.formats import latex
from casbridge._input.grammar import Node, nodes_of, parse, quoted
from casbridge._input.reader import Reader
from casbridge._input.readings import formula_doubts
from casbridge.backends.errors import InputError
from casbridge.backends.values import Element, Polynomial
from casbridge.backends.values import expression as formulas
from casbridge.backends.values.expression import Expression, held, special
from casbridge.backends.values.function_table import BESSEL, ELEMENTARY

_NOT_ANALYTIC = {
    **dict.fromkeys(("re", "im", "arg", "atan2", "conj", "conjugate"), ""),
    **dict.fromkeys(("sign", "sgn"), "; the matrix sign function is x/sqrt(x^2)"),
    **dict.fromkeys(("cbrt", "surd"), "; the principal cube root is x^(1/3)"),
    "abs": "; for real eigenvalues it is sqrt(x^2)",
}


def read_function(given: object, variable: str, floats: Floats) -> Expression:
    """A formula whose one symbol is the variable; each part without it is held as a value."""
    if isinstance(given, Expression) and formulas.names([given], "symbol") == {variable}:
        return given
    known = with_declared_units([variable])
    tree, arithmetic = _tree(given, variable, floats), Arithmetic()

    def varies(node: Node) -> bool:
        return any(y.kind in ("name", "symbol") and y.text == variable for y in nodes_of(node))

    def formula(node: Node) -> Expression:
        if not varies(node):
            return held(evaluate(node, arithmetic, floats, known))
        parts = list(map(formula, node.children))
        match node.kind:
            case "name" | "symbol":
                return formulas.symbol(str(variable))
            case "sum" | "product":
                return (formulas.add if node.kind == "sum" else formulas.multiply)(*parts)
            case "negate":
                return formulas.multiply(formulas.MINUS_ONE, *parts)
            case "invert":
                return formulas.raise_to(parts[0], -1)
            case "power":
                if not varies(node.children[0]) or formulas.rational_of(parts[1]) is not None:
                    _admit_power(arithmetic, *parts)
                return formulas.raise_to(*parts)
        name = node.text.lower()
        if name in _NOT_ANALYTIC:
            raise InputError(
                f"{name} is not analytic, so it has no value at a matrix{_NOT_ANALYTIC[name]}"
            )
        if name in BESSEL and len(parts) == 2 and not varies(node.children[0]):
            return special(BESSEL[name], *parts)
        if name not in ELEMENTARY or len(parts) != 1 or node.kind == "undefined":
            raise InputError(
                f"cannot read {quoted(node.text + '(…)')}: the functions are sqrt, exp, log, the "
                "circular and hyperbolic ones and their inverses, erf, LambertW and Bessel's"
            )
        return special(name, *parts) if name in ("cosh", "sinh") else ELEMENTARY[name](*parts)

    if not varies(tree):
        raise InputError(
            f"it does not hold {variable}, which stands for A; write it as in "
            f'"sqrt({variable})", or name another symbol with variable='
        )
    return formula(tree)


def _admit_power(arithmetic: Arithmetic, base: Expression, exponent: Expression) -> None:
    """The limits and the doubts of an entry's powers hold here too."""
    if isinstance(q := formulas.rational_of(exponent), int | Fraction):
        arithmetic.raised(1, abs(q.numerator))
    else:
        arithmetic.raised(formulas.number_of(base), Polynomial.variable("x"))


def _tree(given: object, variable: str, floats: Floats) -> Node:
    if isinstance(given, Element | Expression):
        given = str(given)
    if isinstance(given, str):
        if given.strip().lower() in ELEMENTARY:
            given = f"{given}({variable})"
        tree = parse(latex.formula(given) if latex.is_formula(given) else given, [variable])
        for doubt in list(formula_doubts(given, tree, [variable]))[:1]:
            doubt.warn()
        return tree
    if not type(given).__module__.startswith("sympy"):
        raise InputError(
            f'expected text such as "sqrt({variable})" or a SymPy expression, not a value of type '
            f"{type(given).__name__}"
        )
    if callable(given) and not getattr(given, "is_Symbol", False):  # sympy.sin, or a Lambda
        import sympy

        given = given(sympy.Symbol(variable))
    return Reader(floats).foreign.tree(given)
