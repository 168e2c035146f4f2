"""Titles, cells and displays that have a second reading. Those of formulas are in ``readings``."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import chain, pairwise

from casbridge._input.formats import Rows
from casbridge._input.formats.prose import has_word
from casbridge._input.formats.scanning import masked
from casbridge._input.grammar import is_expression, quoted
from casbridge._input.readings import Doubt

_DATE_OR_SIZE = re.compile(
    r"\b(?:[0-9]++/[0-9]++/[0-9]++|(?:19|20)[0-9]{2}/[0-9]{2,4}|[0-9]{1,2}/(?:19|20)[0-9]{2}"
    r"|[0-9]++ ?(?:[x*×]|-?by-?) ?[0-9]++(?![0-9^])|(?:page|sheet|part) [0-9]++/[0-9]++"
    r"|(?:size|order|dim\w*+|rows|col\w*+|rank|[mn]) ?= ?[0-9]++)",
    re.IGNORECASE,
)
_INSTRUCTION = re.compile(
    r"""\b(?: multipl(?:y|ied|ier|iez|izier\w++|icar|icad[oa]s?) | divid(?:ed?|ir|ido|ier\w++)
      | divis[eé][rz]? | geteilt | rows[ ]are[ ]\w*?[ ]?columns | transposed? | invert | negated?
      | subtract | modulo
      | conjugate | reversed? | (?:in|of)[ ](?:thousands|millions|billions|per[ ]?cent|units[ ]of)
      | (?:upper|lower)[ -](?:triangle|half|part) | column[ -]?(?:major|wise) | by[ ]columns?
      | halved? | doubled | (?:opposite|flip|change)[ ](?:the[ ])?signs?
      | (?:take|use)[ ]the[ ]\w++ | times[ ](?:two|three|four|ten|a|one) | in[ ]%
      )(?!\w)
    | \b(?: times | scal\w++ | (?:pre)?fa[ck]tor | mod | modulus | plus | minus | add | over | by
      | denominator | units? | mal | durch | fois | par | por | GF | F_? | Z/ )
      (?:[ ](?:of|is))? [\W_]{0,4} (?:[0-9]|sqrt|√|pi\b)
    | ^(?:add|square|swap|scale|shift|replace|substitute|ignore|omit)
      [ ](?:th(?:e|is)|all|each|rows?)\b
    | \bof:?$ | \b(?:negative|half|twice|quarter)[ ](?:of[ ])?th(?:e|is)\b
    | (?-i:(?<![\w.])0\.[0-9] | \b[A-Z]/[0-9])
    | [0-9][ ]times\b | [0-9][ ]?[/^][ ]?[-({]?(?:[0-9]|sqrt|√) | [¼-¾⅐-⅞] | 10[⁰¹²³⁴-⁹⁻]
    | [*×][ ]?[0-9] | \bx(?:[ ][0-9]|10)
    | (?<![\w.])[0-9.]++e[-+]?[0-9] | \b[^\W\d]\w?[ ]?=[ ]?-?[0-9]
    """,
    re.IGNORECASE | re.VERBOSE,
)
_WORD_THEN_SIGN = re.compile(r"\s*+([^\W\d]++)\s++([-+][0-9.][0-9./]*+)\s*+")
_REMARK = re.compile(
    r"\b(?:about|approx\w*+|around|roughly|circa|ca|nearly|almost|maybe|est|etwa|minus|plus|neg"
    r"|pending|tb[acd]|todo|unknown|error|err|empty|blank|ditto|same|yes|no|zero|one|two|three)\b",
    re.IGNORECASE,
)
_MEASURE = re.compile(
    r"[-+]?[0-9.]++ ?(?:[kmcn]m|[km]g|ms|sec|min|k?Hz|[kM]?Pa|kN|Nm|k[VW]|m[AV]|deg|rad|lbs?|ft"
    r"|USD|EUR|GBP|pcs|pct|(?<= )[mgNVW])"
)
_RANGE = re.compile(r"[0-9.]++-[0-9.]++")
_SET_OFF_SIGN = re.compile(r"(?<=[^\s+*/^-])(?: {2,}+|\t)(?=- [^\s-])")


def check_title(title: str) -> None:
    if _INSTRUCTION.search(_DATE_OR_SIZE.sub(" ", title).strip()):
        Doubt(
            f"the line {quoted(title.strip())}",
            "prose, taken as a title and skipped",
            "more: it may say how to change the entries, which are read as they stand",
            "Make that change in the entries; if it is only a title, remove it or begin it with #",
        ).warn()


def remark_doubt(text: str, variables: Collection[str]) -> Doubt | None:
    """Of an entry such as "about -2", whatever it stands in."""
    match = _WORD_THEN_SIGN.fullmatch(text)
    if not match or match[1] in variables or not (has_word(match[1]) or _REMARK.match(match[1])):
        return None
    word, number = match.groups()
    readings = f"a formula in the symbol {word}", f"the number {number} with a remark"
    return Doubt(quoted(text.strip()), *readings, f"Remove the word, or write {number} + {word}")


def check_cell(cell: str, variables: Collection[str]) -> bool:
    """Warn of a table's cell that is a formula only by accident, and say whether it is one."""
    if not is_expression(cell):
        return False
    if _RANGE.fullmatch(cell):
        readings = "a difference", "a range or a date"
    elif (_MEASURE.fullmatch(cell) or _REMARK.search(cell)) and not remark_doubt(cell, variables):
        if {*re.findall(r"[^\W\d]++", cell)} <= {*variables}:
            return False
        readings = "a formula in symbols", "a number with a remark or a unit"
    else:
        return False
    advice = "Write the number alone; if the formula is meant, put the matrix in brackets"
    Doubt(f"the cell {quoted(cell)}", *readings, advice).warn()
    return True


def with_signs_settled(rows: Rows) -> Rows:
    """Maxima prints the row 1, -2 as [ 1  - 2 ], which is a difference by MATLAB's rule. That
    rule holds unless it leaves the matrix ragged."""
    doubtful = [cell for cell in chain.from_iterable(rows) if "- " in cell and _parts(cell)[1:]]
    if not doubtful:
        return rows
    parted = [[part for cell in row for part in _parts(cell)] for row in rows]
    if len(set(map(len, parted))) > 1:
        return rows
    if len(set(map(len, rows))) > 1:
        return parted
    advice = (
        "For separate entries, remove the space after the sign or paste Maxima's (%o1) label too; "
        "for a difference, put one space on each side"
    )
    readings = "one entry, a difference", "separate entries, as Maxima prints them"
    Doubt(quoted(doubtful[0]), *readings, advice).warn()
    return rows


def _parts(cell: str) -> list[str]:
    if not _SET_OFF_SIGN.search(cell):
        return [cell]
    cuts = [0, *(gap.end() for gap in _SET_OFF_SIGN.finditer(masked(cell))), len(cell)]
    return [cell[start:end].strip() for start, end in pairwise(cuts)]


def check_shown_digits(rows: Rows, rounded: re.Pattern[str], program: str) -> None:
    """``rounded`` finds a number that uses all the digits which the program shows."""
    if number := next(filter(None, map(rounded.search, chain.from_iterable(rows))), None):
        other = f"rounded: {program} rounds what it prints to so many digits"
        advice = "Give the exact entries; if these are exact, write them as [a b; c d]"
        Doubt(number[0], "exactly that decimal", other, advice).warn()
