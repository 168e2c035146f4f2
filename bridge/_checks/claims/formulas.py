"""Claims of polynomials, of formulas for a function of a matrix, and of common zeros."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from casbridge._input.grammar import nodes_of
from casbridge._input.reader import Reader
from casbridge._verifying.claim_data import is_list, is_table, items_in, rows_in
from casbridge._verifying.claims import Claim, Problems, Stated, paired, said
from casbridge.backends.errors import CasbridgeError, InputError, Unsupported, collected_warnings
from casbridge.backends.values import Matrix, divide, domain_of
from casbridge.backends.values.display import shown
from casbridge.backends.values.polynomial import as_polynomial, fraction_parts
from casbridge.backends.values.symbols import PI_NAMES

_LONGEST_EXACT = 400  # characters of an entry


def polynomial(claim: Claim) -> Problems:
    """In any variable and scale; or its coefficients from the highest down, as NumPy has them."""
    true, data = claim.answer, claim.data
    x = domain_of(claim.inputs[0]).variable
    wanted = true.coefficients(x)[::-1]
    if isinstance(data, str):
        data = re.sub(r"=\s*0\s*$", "", data)
    data = data.coeffs if type(data).__name__ == "poly1d" else data
    is_numbers = isinstance(data, str) and not re.search(r"[^\W\deE]", data)
    if is_numbers or is_table(data) or (is_list(data) and not hasattr(data, "variable")):
        given = claim.matrix(items_in(data))
    else:
        data = data.value() if type(data).__name__ == "Factorization" else data
        if len(new := _new_symbols(claim, [[data]])) > 1:
            raise InputError(f"only one of {', '.join(new)} can be the variable")
        given = claim.matrix([data], variable := new[0] if new else x)
        if given.exact is not None:
            top, bottom = fraction_parts(given.exact[0, 0])
            if len(bottom.coefficients(variable)) > 1:
                raise InputError(f"it is no polynomial in {variable}")
            scale = bottom.coefficients(variable)[0]
            row = [divide(c, scale) for c in as_polynomial(top).coefficients(variable)]
            given = Stated(claim, claim.reduced(Matrix([row])))
        given = given.part([0], range(given.shape[1])[::-1])
    problems = []
    if (degree := given.shape[1] - 1) != len(wanted) - 1 or given.has(0, 0, 0):
        problems.append(f"its degree is {degree}, not {len(wanted) - 1}")
    else:
        lead = (
            Reader("decimal").scalar(given.text(0, 0)) if given.exact is None else given.exact[0, 0]
        )
        scaled = claim.reduced(Matrix([wanted]) * lead)
        given.count_digits(scaled)
        for _, k in given.differences(scaled):
            stated = given.text(0, k)
            problems.append(
                f"the coefficient of degree {degree - k} is {said(scaled[0, k])}, not {stated}"
            )
        if lead != 1 and not problems:
            claim.notes.append(f"the claim is {said(lead)} times the monic polynomial")
    yield from [*problems, f"the polynomial is {shown(true)}"] if problems else ()


def multiset(claim: Claim) -> Problems:
    row, true = claim.matrix(items_in(claim.data)), claim.answer
    each = [row.part([0], [j]) for j in range(row.shape[1])]
    if not len(paired(each, [[Matrix([[x]])] for x in true])) == len(each) == len(true):
        yield f"the answer is {', '.join(map(said, true))}"


def closed_form(claim: Claim) -> Problems:
    """Intervals at a few points can only refute it. It is right if the normal forms are equal."""
    true, rows = claim.answer, rows_in(claim.data)
    formula, name = rows_in(true), true.variable
    if [len(row) for row in rows] != [len(row) for row in formula]:
        yield f"A has order {len(formula)}, and the claim has another shape"
        return
    if new := sorted({*_new_symbols(claim, rows)} - {name, *_new_symbols(claim, formula)}):
        option = next((key for key in "tn" if key in claim.options), None)
        advice = f'; if it is the variable, give {option}="{new[0]}"' if option else ""
        advice = "; write its powers as exp(…)" if new[0] in "eE" else advice
        raise InputError(f"it has the symbol {new[0]}, and the question has not{advice}")
    is_free = name and not any(c for c in claim.assumed.inequalities() if name in str(c.value))
    points = ["5/7", "-13/11", "17/5"] if is_free else [""]
    if true.valid_from is not None:
        points = [str(true.valid_from + k) for k in (3, 6, 8, 29)]
    intervals = claim.intervals
    for point in points:
        intervals.point |= {name: intervals.value(point)} if point else {}
        stated, wanted = claim.matrix(rows, exact=False), claim.matrix(formula, exact=False)
        if wrong := stated.differences(wanted):
            for i, j in wrong:
                place = (
                    f"at {name} = {point}, " if point else "at one point, " * bool(intervals.point)
                )
                values = f"{stated.text(i, j)}, not {wanted.text(i, j)}"
                right = f"; it should be {formula[i][j]}" * (len(formula[i][j]) < 100)
                yield f"{place}entry ({i + 1}, {j + 1}) is {values}{right}"
        stated.count_digits(wanted)
        if wrong:
            return
    if not claim.right_digits:
        claim.is_sampled, gap = True, None
        if all(len(x) < _LONGEST_EXACT for row in formula for x in row):
            with suppress(CasbridgeError), collected_warnings():
                found = claim.exactly(rows) - claim.exactly(formula)
                claim.is_sampled, gap = any(map(any, found)), found
        if gap is not None and claim.is_sampled:  # a term too small for the intervals shows here
            for i, j in Stated(claim, intervals.of(gap)).support():
                yield f"entry ({i + 1}, {j + 1}) is too large by {said(gap[i, j])}"


def zeros(claim: Claim) -> Problems:
    true, data = claim.answer, claim.data
    names, points = true.variables, [point.coordinates for point in true.points]
    rows = _points(data, names)
    if not true.rank or true.residual or (len(names) > 1 and true.regular):
        if _new_symbols(claim, rows) or {*names} & {*_symbols(claim, rows)} or not all(rows):
            raise Unsupported("check judges only finitely many solutions; see common_zeros")
        equations = map(shown, true.residual or [f for f, _ in true.regular[:1]] or [0])
        yield f"there are infinitely many solutions: all with {' = '.join(equations)} = 0"
        return
    if not all(len(row) == len(names) for row in rows):
        raise InputError(f"each solution needs a value for each of {', '.join(names)}")
    given = claim.matrix(rows)
    stated = [given.part([i], range(len(names))) for i in range(len(rows))]
    partner = paired(stated, [[Matrix([point])] for point in points])
    for i, S in enumerate(stated):  # a multiple solution may be repeated
        if i not in partner and all(S.differences(Matrix([point])) for point in points):
            yield f"({', '.join(S.text(0, j) for j in range(len(names)))}) is no solution"
    for k, point in enumerate(points):
        if k not in partner.values():
            yield f"the solution ({', '.join(map(said, point))}) is missing"


def _points(data: Any, names: tuple[str, ...]) -> list[list[Any]]:
    """From tuples, or dicts by variable; in one variable also from numbers, or SymPy's roots()."""
    if isinstance(data, Mapping):
        data = [data] if {*map(str, data)} <= {*names} and data else list(data)
    elif isinstance(data, set | frozenset) or getattr(data, "is_FiniteSet", False) is True:
        data = list(data)
    if isinstance(data, list | tuple):
        data = [getattr(point, "coordinates", point) for point in data]
        if data and all(isinstance(point, Mapping) for point in data):
            named = [{str(name): x for name, x in point.items()} for point in data]
            return [[p[name] for name in names] if p.keys() == {*names} else [] for p in named]
    return [[x] for x in items_in(data)] if len(names) == 1 else rows_in(data)


def _symbols(claim: Claim, rows: list[list[Any]]) -> set[str]:
    nodes = (node for row in rows for x in row for node in nodes_of(claim.tree(x)))
    return {
        node.text
        for node in nodes
        if node.kind == "symbol" or (node.kind == "name" and node.text not in ("i", "I", "j"))
    }


def _new_symbols(claim: Claim, rows: list[list[Any]]) -> list[str]:
    return sorted(_symbols(claim, rows) - {*claim.assumed.names, *PI_NAMES})
