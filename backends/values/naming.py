"""Names for the parts that a long formula repeats."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import count

from casbridge.backends.values import expression as formulas
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.expression import Expression, kind_of, name_of, parts_of, rational_of
from casbridge.backends.values.spelling import HALF, has_calls

Rows = Sequence[Sequence[Expression]]
Definition = tuple[Expression, Expression]
# The least length at which a radical, the base of a power, and any other sum is named.
_RADICAL, _BASE, _OTHER, _MOST_NAMES = 9, 12, 24, 24


def with_named_parts(
    rows: Rows,
    fits: Callable[[Rows], bool],
    length: Callable[[Expression], int],
    taken: Collection[str] = (),
) -> tuple[Rows, list[Definition]]:
    """Radicals are named first, from the inside, and then what saves most, until the rows fit."""
    every = list(formulas.nodes(x for row in rows for x in row))
    taken = {*taken, *map(name_of, every), *Assumptions(map(formulas.number_of, every)).names, "A"}
    bound = {parts_of(x)[1] for x in every if name_of(x) == "rootsum"}
    radicals, others = _names("RSTW", taken), _names("uvwz", taken)
    defined: list[Definition] = []
    while len(defined) < _MOST_NAMES and not fits(rows):
        cells = [x for row in rows for x in row]
        inner = (part for x in [*cells, *(x for _, x in defined)] for part in parts_of(x))
        uses = _uses([*inner, *(x for x in cells if _exponent(x) == HALF)])
        sizes = {x: length(x) for x, n in uses.items() if n > 1}
        roots = [x for x in sizes if _exponent(x) == HALF and sizes[x] >= _RADICAL]
        roots = [x for x in roots if rational_of(parts_of(x)[0]) is None]
        bases = {parts_of(x)[0] for x in uses if kind_of(x) == "power" and _exponent(x) is None}
        long = [x for x in sizes if sizes[x] >= (_BASE if x in bases else _OTHER)]
        long = [x for x in long if x in bases or kind_of(x) in ("sum", "number", "value")]
        long = [x for x in long if not has_calls(x)]
        if not roots and not long:
            break
        part = (
            min(roots, key=sizes.__getitem__)
            if roots
            else max(long, key=lambda x: (uses[x] - 1) * sizes[x])
        )
        name, arguments = (
            next(radicals if roots else others),
            bound.intersection(formulas.nodes([part])),
        )
        short = formulas.undefined(name, arguments) if arguments else formulas.symbol(name)
        replace = _replacing(part, short)
        rows = [[replace(x) for x in row] for row in rows]
        defined = [*((own, replace(x)) for own, x in defined), (short, part)]
    return rows, defined


def _names(letters: str, taken: Collection[str]) -> Iterator[str]:
    names = (f"{letter}{k or ''}" for k in count() for letter in letters[: 1 if k else None])
    return (name for name in names if name not in taken)


def _exponent(x: Expression) -> object:
    return rational_of(parts_of(x)[1]) if kind_of(x) == "power" else None


def _uses(roots: Sequence[Expression]) -> Counter[Expression]:
    """How often each part is written. 1/√d counts as √d."""
    uses: Counter[Expression] = Counter()

    def visit(x: Expression) -> None:
        exponent = rational_of(parts_of(x)[1]) if kind_of(x) == "power" else None
        if exponent is not None and exponent.denominator == 2:
            x = formulas.raise_to(parts_of(x)[0], HALF)
        elif exponent is not None and exponent < 0:
            x = parts_of(x)[0]
        uses[x] += 1
        for part in parts_of(x):
            visit(part)

    for root in roots:
        visit(root)
    return uses


def _replacing(part: Expression, name: Expression) -> Callable[[Expression], Expression]:
    """With R for √d, any power of d is one of R."""
    radicand = parts_of(part)[0] if _exponent(part) == HALF else None

    def rule(x: Expression, parts: list[Expression]) -> Expression:
        exponent = rational_of(parts[1]) if kind_of(x) == "power" else None
        if exponent and exponent.denominator <= 2 and parts_of(x)[0] == radicand:
            return formulas.raise_to(name, 2 * exponent)
        return name if x == part else formulas.with_parts(x, parts)

    return formulas.rebuilt(rule)
