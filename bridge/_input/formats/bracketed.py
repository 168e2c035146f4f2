"""Matrices in brackets, as MATLAB, GP, Mathematica, Maple, Sage, Python and JSON write them."""

from __future__ import annotations

import re

from casbridge._input import limits
from casbridge._input.formats import Rows, abbreviated, constructors, julia, r, side_by_side
from casbridge._input.formats.doubts import check_shown_digits
from casbridge._input.formats.euler import with_euler
from casbridge._input.formats.scanning import masked, split, unquoted, words
from casbridge._input.grammar import is_expression, quoted
from casbridge.backends.errors import InputError

_GROUP = re.compile(r"[\[{(]_*+[\]})]")
_TYPED = re.compile(rf"^{julia.NUMBER_TYPE}(?=\[)")  # Julia's Int[1 2; 3 4]
_ELEMENTWISE = re.compile(r"\.(?<!\.\.)(?=[*/^])")  # MATLAB's and Julia's .* on numbers
_NUMPY_DISPLAY = re.compile(r"array\(\[\[|\[\[[^,\]]*+\]\n")
_EIGHT_DECIMALS = re.compile(r"(?<![0-9])[0-9]++\.[0-9]{7}[1-46-9](?![0-9])")
_RULE = re.compile(r"-[-+]*+")  # between the blocks of a subdivided Sage matrix
_PARI_EXPONENT = re.compile(r"(?<=[0-9]{9}) (?=E-?[0-9])")
_NUMPY_COMPLEX = re.compile(r"(?<=[0-9.]) ++(?=[-+][0-9]++\.[0-9]*+(?:e[-+][0-9]++)?j)")


def read(code: str) -> Rows | None:
    """None if a parenthesis only begins the first entry of a plain table."""
    if code.startswith("<"):
        return _maple(code.translate(str.maketrans("<>", "[]")), 0)
    if r.is_call(code):
        return r.read_call(code)
    code = _ELEMENTWISE.sub("", _TYPED.sub("", code, count=1))
    if _NUMPY_DISPLAY.match(code) and "." in code:
        check_shown_digits([[code]], _EIGHT_DECIMALS, "NumPy")
    if code[0] not in "[{(":
        return constructors.read(code, _lists)
    if code[0] == "(" and not _parenthesized_rows(code):
        return None
    rows = _lists(code)
    if code[0] == "{" and "Pi" in code:
        rows = [[re.sub(r"\bPi\b", "pi", entry) for entry in row] for row in rows]
    return with_euler(rows, "E") if code[0] == "{" and "E" in code else rows


def _parenthesized_rows(code: str) -> bool:
    mask = masked(code)
    first = _GROUP.match(mask)
    assert first is not None
    inside = code[1 : first.end() - 1]
    if re.fullmatch(r"\s*[0-9]+,[0-9]+\s*", inside) and mask[first.end() :][:1] == ";":
        return False  # an accountant's negative number
    several = len(words(inside)) > 1 or any(mark in masked(inside) for mark in ",;")
    return several and not _GROUP.sub("", mask).strip(",; \t\n")


def _lists(code: str) -> Rows:
    groups = _groups(code, bare=True)
    if groups is None:
        extra = _GROUP.sub(" ", masked(code)).strip(",; \t\n")
        raise InputError(
            f"unexpected {quoted(extra)} outside the brackets; give one matrix, with nothing "
            "applied to it"
        )
    if len(groups) == 1:
        inner = _groups(groups[0], bare=False)
        if inner is None:
            return _flat(groups[0], code[0] == "{")
        groups = inner
    return _listed(groups, code[0] == "{")


def _groups(text: str, bare: bool) -> list[str] | None:
    """The insides of the brackets, if the text is nothing but bracketed rows."""
    mask = masked(text)
    gaps = _GROUP.split(mask)
    if len(gaps) == 1 or any(gap.strip().strip(",;").strip() for gap in gaps):
        if not bare and re.search(r"^ *+\.\.\.,?$", mask, re.MULTILINE) and len(gaps) > 1:
            raise abbreviated()
        return None
    found = list(_GROUP.finditer(mask))
    groups = [text[match.start() + 1 : match.end() - 1] for match in found]
    if not bare and found[0][0][0] == "(" and "," not in masked(groups[0]):
        return None  # entries in parentheses
    kinds = {"".join(gap.split()) or ("\n" if "\n" in gap else " ") for gap in gaps[1:-1]}
    if len(kinds) > 1 or not kinds <= {",", ";", "\n", " "} or (" " in kinds and "(" in mask):
        raise InputError(
            "the bracketed rows are not separated alike; a matrix of blocks or of pairs is not read"
        )
    return groups


def _listed(groups: list[str], mathematica: bool) -> Rows:
    """Each row has its own brackets, and either all use commas or none does."""
    limits.check_shape(len(groups), 0)
    masks = [masked(group) for group in groups]
    if any("..." in mask for mask in masks):
        raise abbreviated()
    if mathematica or any("," in mask for mask in masks):
        return [_between_commas(group, mask, mathematica) for group, mask in zip(groups, masks)]
    if all("j" in group for group in groups):
        # NumPy pads a real part with spaces: [1. +2.j] is one number.
        joined = [words(_NUMPY_COMPLEX.sub("", group)) for group in groups]
        if all(entry.endswith("j") and "." in entry for row in joined for entry in row):
            return joined
    return [
        unquoted(words(group.replace("|", " ")), group)
        for group in groups
        if not _RULE.fullmatch(group) or len(group) < 2
    ]


def _between_commas(row: str, mask: str, mathematica: bool) -> list[str]:
    entries = split(row, ",", mask)
    if not entries[-1].strip():
        entries.pop()
    if mathematica and "(" in row:  # its functions take square brackets, so x (y + 1) is a product
        entries = [re.sub(r"(?<=\w)\s++(?=\()", "*", entry) for entry in entries]
    return unquoted(entries, row)


def _flat(inside: str, mathematica: bool) -> Rows:
    """One pair of brackets, with rows that end at a semicolon or with the line."""
    inside = re.sub(r"\.\.\.[ \t]*+\n", " ", inside)
    if " E" in inside:
        inside = _PARI_EXPONENT.sub("", inside)
    mask = masked(inside)
    if "..." in mask:
        raise abbreviated()
    if (rows := julia.columns(inside, mask)) is not None:
        return rows
    if ";" in mask:  # a line that stops at a comma goes on, as in GP
        mask = re.sub(r",[ \t]*+\n", lambda match: match[0][:-1] + " ", mask)
    mask = mask.replace("\n", ";")
    limits.check_shape(sum(map(bool, map(str.strip, mask.split(";")))), 0)
    return [
        _between_commas(row, masked(row), True) if mathematica and "," in row else _row(row)
        for row in split(inside, ";", mask)
        if row.strip()
    ]


def _row(row: str) -> list[str]:
    mask = masked(row)
    if "," not in mask:
        return unquoted(words(row, mask), row)
    cells = _between_commas(row, mask, False)
    if not re.search(r"[^\s,]\s++[^\s,]", mask):
        return cells
    entries: list[str] = []
    for cell in split(row.rstrip().removesuffix(","), ","):
        parts = words(cell)
        # MATLAB would split at this space, and GP would not.
        if len(parts) > 1 and (is_expression(cell) or re.search(r"[0-9],[0-9]", mask)):
            raise InputError(
                f"{quoted(cell.strip())} is ambiguous in a row with commas: put a comma between "
                "entries, or spaces on both sides of a sign, and write decimals with a point"
            )
        entries += parts or [""]
    return unquoted(entries, row)


def _maple(code: str, depth: int) -> Rows:
    """Its commas stack and its bars put side by side: <a,b|c,d> has the columns a,b and c,d."""
    code = code.strip()
    if not code.startswith("["):
        return [[code]]
    if depth > 2 or not _GROUP.fullmatch(masked(code)):
        raise InputError("cannot read Maple's <…>: give one matrix, with nothing applied to it")
    inside = code[1:-1]
    mask = masked(inside)
    if ";" in mask:
        if "|" in mask or "[" in mask:
            raise InputError("in Maple's <…>, write rows as <a, b; c, d> or <<a | b>, <c | d>>")
        return [unquoted(split(row, ","), row) for row in split(inside, ";")]
    blocks = [
        [row for part in split(column, ",") for row in _maple(part, depth + 1)]
        for column in split(inside, "|")
    ]
    return side_by_side(blocks)
