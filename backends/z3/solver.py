"""Sign conditions in Z3. Terms are built through its API, and no user's name reaches it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import Any

import z3

from casbridge.backends.errors import Undecided
from casbridge.backends.interface.real_solver import Isolated
from casbridge.backends.plain.digits import integer_text
from casbridge.backends.plain.sign_formulas import And, Factor, Formula, Not, Or, Sign

# Z3 counts its own steps, so that it gives up at the same place on every machine. It does not
# count the arithmetic of long numbers, so a clock stands behind the count.
_STEPS_A_SECOND, _CLOCK_MARGIN = 2_000_000, 2


class Z3Solver:
    def point(
        self, formula: Formula, names: Sequence[str], effort: float, whole: Collection[str] = ()
    ) -> list[Fraction | Isolated] | None:
        terms = _Terms(whole)
        variables = list(map(terms.variable, names))
        # The order of the variables decides whether it takes a moment or for ever.
        attempts = [(0.1, 0), (0.1, 1), (0.1, 2), (0.1, 3), (0.6, 0)]
        model = terms.solved(
            terms.of(formula), "qfnia" if whole else "qfnra-nlsat", effort, attempts
        )
        if model is None:
            return None
        return [_number(model.eval(x, model_completion=True)) for x in variables]

    def takes_an_interval(self, formula: Formula, name: str, effort: float) -> bool:
        terms = _Terms(())
        body, x = terms.of(formula), terms.variable(name)
        others = [v for key, v in terms.variables.items() if key != name]
        low, high = z3.Reals("low high", terms.context)
        inside = z3.Implies(z3.And(low < x, x < high), z3.Exists(others, body) if others else body)
        claim = z3.And(low < high, z3.ForAll([x], inside))
        return terms.solved(claim, "nlqsat", effort, [(1, 0)]) is not None


class _Terms:
    """Each question has a context of its own: one cannot be shared among threads, and what it has
    seen before would change the answer's point."""

    def __init__(self, whole: Collection[str]) -> None:
        self.context, self._whole = z3.Context(), whole
        self.variables: dict[str, Any] = {}
        self._known: dict[object, Any] = {}

    def variable(self, name: str) -> Any:
        if name not in self.variables:
            label, context = f"v{len(self.variables)}", self.context
            is_whole = name in self._whole
            made = z3.ToReal(z3.Int(label, context)) if is_whole else z3.Real(label, context)
            self.variables[name] = made
        return self.variables[name]

    def of(self, formula: Formula) -> Any:
        if isinstance(formula, And | Or):
            join = z3.And if isinstance(formula, And) else z3.Or
            return join(*map(self.of, formula.parts), self.context)
        if not isinstance(formula, Sign):
            return (
                z3.Not(self.of(formula.part)) if isinstance(formula, Not) else self.of(formula.part)
            )
        if formula not in self._known:
            x = self._joined(z3.Z3_mk_mul, list(map(self._polynomial, formula.factors)))
            each = (x < 0 if s < 0 else x > 0 if s else x == 0 for s in sorted(formula.signs))
            self._known[formula] = z3.Or(*each, self.context)
        return self._known[formula]

    def solved(
        self, claim: Any, tactic: str, effort: float, attempts: Sequence[tuple[float, int]]
    ) -> Any:
        """A model, or None. Each attempt has its share of the effort, and a seed."""
        for share, seed in attempts:
            method = z3.Tactic(tactic, self.context)
            if seed and tactic == "qfnra-nlsat":
                method = z3.With(method, shuffle_vars=True, seed=seed)
            solver = method.solver()
            solver.set("rlimit", max(1, int(effort * share * _STEPS_A_SECOND)))
            solver.set("timeout", max(100, int(effort * share * _CLOCK_MARGIN * 1000)))
            solver.add(claim)
            if (verdict := solver.check()) != z3.unknown:
                return solver.model() if verdict == z3.sat else None
            if "keyboard" in solver.reason_unknown():
                raise KeyboardInterrupt
        raise Undecided("Z3 gave up on the conditions")

    def _polynomial(self, f: Factor) -> Any:
        if f not in self._known:
            variables, terms = list(map(self.variable, f.names)), []
            for exponents, c in f.terms:
                powers = [x for x, e in zip(variables, exponents) for _ in range(e)]
                number = z3.RealVal(integer_text(c), self.context)
                terms.append(self._joined(z3.Z3_mk_mul, [number, *powers]))
            self._known[f] = self._joined(z3.Z3_mk_add, terms)
        return self._known[f]

    def _joined(self, operation: Any, parts: Sequence[Any]) -> Any:
        """``z3.Sum`` and ``z3.Product`` take ten times as long, to compare sorts."""
        array = (z3.Ast * len(parts))(*(part.as_ast() for part in parts))
        return z3.ArithRef(operation(self.context.ref(), len(parts), array), self.context)


def _number(x: Any) -> Fraction | Isolated:
    if z3.is_algebraic_value(x):
        return Isolated(tuple(int(c.as_string()) for c in x.poly()), x.index() - 1)
    return Fraction(x.as_string())
