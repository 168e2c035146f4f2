"""Numbers as spreadsheets write them: decimal commas, grouped digits, and lookalikes."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from itertools import chain, filterfalse

from casbridge._input.formats import Rows
from casbridge._input.formats.prose import has_word
from casbridge._input.formats.scanning import masked
from casbridge._input.grammar import UNSIGNED_NUMBER, quoted
from casbridge._input.readings import Doubt
from casbridge.backends.errors import InputError

_PLAIN_NUMBER = re.compile(f"-?{UNSIGNED_NUMBER}(?:/[0-9]++)?")
_WORD = r"[^\W\d_]{3,9}+"
_DATE = re.compile(
    r"[0-9]{4}([-/])[0-9]{1,2}\1[0-9]{1,2}|[0-9]{1,2}([-/])[0-9]{1,2}\2[0-9]{2,4}"
    r"|(?:[0-9]{1,4} ?[年月日년월일] ?){2,3}"
)
# A day or a year beside a word, which is a month in some language, unless it is a symbol.
_WITH_MONTH = re.compile(
    rf"(?:[12][0-9]|3[01]|0?[1-9])(?:-|\. ?|(?<=0.)/)(?P<after>{_WORD})"
    r"\.?(?:[-./ ]++[0-9]{2,4})?"
    rf"|(?P<before>{_WORD})\.?[-. ](?:[0-9]{{2}}|[0-9]{{4}}|(?P<short>[1-9]))"
)
_IS_DATE = (
    "is a date; a spreadsheet may have made it of a fraction. If it is a formula, put spaces "
    "around its sign"
)
_SIDE_BY_SIDE = re.compile(r"[\w)][ \t]\w")
_ACCOUNTING = re.compile(r"\([0-9][0-9.,]*+\)")
_SPACED_GROUPS = re.compile(
    r"[-+]?[1-9][0-9]{0,2}(?:[ '\xa0\u2009\u202f][0-9]{3})++(?:[.,][0-9]++)?"
)
_MARKED_NUMBER = re.compile(r"(?<![\w.,])[0-9]*+(?:[.,][0-9]++)++")
# By decimal mark: the numbers that can be read with it, the other mark grouping thousands.
_READABLE = {
    mark: re.compile(rf"(?:[1-9][0-9]{{0,2}}(?:[{other}][0-9]{{3}})++|[0-9]*+)(?:[{mark}][0-9]++)?")
    for mark, other in (".,", ",.")
}


def plain_cells(
    rows: Rows, decimal: str | None, delimiter: str, variables: Collection[str] = ()
) -> Rows:
    """The cells in the grammar of entries. One decimal mark holds for the whole table."""
    plain = {cell: cell for cell in chain.from_iterable(rows)}
    others = list(filterfalse(_PLAIN_NUMBER.fullmatch, plain))
    symbols = {*re.findall(_WORD, " ".join(filterfalse(_WITH_MONTH.fullmatch, others))), *variables}
    for cell in others:
        if _DATE.fullmatch(cell) or _is_date_with_month(cell, symbols):
            raise _at(rows, cell, _IS_DATE)
        if _SIDE_BY_SIDE.search(cell) and has_word(cell):
            raise _at(rows, cell, "is text, not an entry; write a product with *")
        if cell.endswith("-") and _PLAIN_NUMBER.fullmatch(cell[:-1]):
            raise _at(rows, cell, "has its sign at the end; write it in front")
        if _ACCOUNTING.fullmatch(cell):
            raise _at(rows, cell, "may be an accountant's negative number; write it with a sign")
        if _SPACED_GROUPS.fullmatch(cell) and not (delimiter == "\t" and " " in cell):
            plain[cell] = re.sub(r"[\s']", "", cell)
    commas = any("," in cell for cell in plain)
    if decimal == "," or commas or (delimiter == ";" and decimal is None):
        decimal = decimal or _decimal_mark(rows, plain)
        plain = {cell: _with_point(rows, cell, text, decimal) for cell, text in plain.items()}
    if all(cell == text for cell, text in plain.items()):
        return rows
    return [[plain[cell] for cell in row] for row in rows]


def _is_date_with_month(cell: str, symbols: Collection[str]) -> bool:
    """No formula is written 02-janv or 2. Mrz, and hardly one 1-Sept; 12-janv may well be one."""
    if not (match := _WITH_MONTH.fullmatch(cell)):
        return False
    word = match["after"] or match["before"]
    if word in (*symbols, "eps") or not has_word(word) or (match["short"] and word.islower()):
        return False
    if re.search(r"\b0|\.|[0-9]-.*-", cell) or (word.istitle() and not match["short"]):
        return True
    advice = "For a formula, put spaces around its sign"
    Doubt(f"the cell {quoted(cell)}", "a difference", "a date", advice).warn()
    return False


def _numbers(cell: str) -> Iterable[re.Match[str]]:
    """Commas between a function's arguments are no decimal marks."""
    try:
        hidden = re.search(r"\w[(\[]", cell) and "," in cell and "," not in masked(cell)
    except InputError:
        hidden = True
    return () if hidden else _MARKED_NUMBER.finditer(cell)


def _decimal_mark(rows: Rows, plain: dict[str, str]) -> str:
    """Any number with one reading settles it; 1,234 and 1.234 have two."""
    proofs: dict[str, str] = {}
    doubt = None
    for cell, text in plain.items():
        for number in _numbers(text):
            marks = [mark for mark in ".," if _READABLE[mark].fullmatch(number[0])]
            if len(marks) == 1:
                proofs.setdefault(marks[0], cell)
            elif marks:
                doubt = doubt or cell
    if len(proofs) == 2:
        raise _at(rows, proofs[","], f"has a decimal comma, but {quoted(proofs['.'])} a point")
    if doubt and not proofs:
        raise _at(rows, doubt, 'may have decimals or thousands; give decimal="." or decimal=","')
    return next(iter(proofs), ".")


def _with_point(rows: Rows, cell: str, text: str, decimal: str) -> str:
    pieces, done = [], 0
    for number in _numbers(text):
        if not _READABLE[decimal].fullmatch(number[0]):
            raise _at(rows, cell, f'is not a number with decimal="{decimal}"')
        digits = number[0].replace("," if decimal == "." else ".", "")
        pieces += [text[done : number.start()], digits.replace(",", ".")]
        done = number.end()
    return "".join(pieces) + text[done:]


def _at(rows: Rows, cell: str, cause: str) -> InputError:
    i = next(i for i, row in enumerate(rows) if cell in row)
    return InputError(f"row {i + 1}, column {rows[i].index(cell) + 1}: {quoted(cell)} {cause}")
