"""Sums and multiples as SymPy has them, where its own way to them is slow or does not end."""

from functools import cmp_to_key
from typing import Any

import sympy


class RootSum(sympy.RootSum):  # type: ignore[misc]
    """SymPy sums a rational function over the roots, as it must at t = 0, by symmetric functions
    of them all, which does not end from about degree 8."""

    @classmethod
    def over(cls, p: Any, x: Any, f: Any) -> Any:
        """For a squarefree p, which SymPy would first factor."""
        return super()._new(sympy.PurePoly(p, x), sympy.Lambda(x, f))

    @classmethod
    def _rational_case(cls, poly: Any, func: Any) -> Any:
        """The sum of f over the roots of p is the top coefficient of f·p′ modulo a monic p."""
        (x,), (top, bottom) = func.variables, sympy.together(func.expr).as_numer_denom()
        (p, top, bottom), _ = sympy.parallel_poly_from_expr(
            [poly.as_expr(x), top, bottom], x, field=True, extension=True
        )
        p = p.monic()
        return (top * bottom.invert(p) * p.diff(x)).rem(p).nth(p.degree() - 1)

    def _eval_evalf(self, prec: int) -> Any:
        """With guard digits, and without the imaginary dust of a sum that is real."""
        if self.free_symbols:
            return self
        value = super()._eval_evalf(prec + 64).evalf(prec // 3 + 10)
        (x,), body = self.fun.variables, self.fun.expr
        has_branch = any(
            x in p.base.free_symbols and not p.exp.is_Integer for p in body.atoms(sympy.Pow)
        )
        is_real = all(c.is_real for c in self.poly.coeffs())
        return (
            sympy.re(value) if is_real and not has_branch and _has_real_constants(body) else value
        )


def _has_real_constants(body: Any) -> bool:
    return all(part.is_real for part in sympy.preorder_traversal(body) if part.is_number)


def multiple(coefficient: Any, product: Any) -> Any:
    """What ``*`` gives for a rational other than 0 and 1, without sorting the product again."""
    factors = sympy.Mul.make_args(product)
    if factors[0].is_Number or product.is_Add:
        return coefficient * product
    return sympy.Mul(coefficient, *factors, evaluate=False)


def total(*terms: Any) -> Any:
    """What ``+`` gives. Where nothing combines, that spares deducing facts about each number."""
    monomials = {term.as_coeff_Mul()[1] for term in terms}
    if len(monomials) < len(terms) or any(term.is_Add or term is sympy.S.Zero for term in terms):
        return sympy.Add(*terms)
    others = sorted((x for x in terms if not x.is_Number), key=cmp_to_key(sympy.Basic.compare))
    return sympy.Add(*(x for x in terms if x.is_Number), *others, evaluate=False)
