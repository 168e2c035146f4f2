"""Plain tables: a row a line, with commas, semicolons, tabs, bars or spaces between entries."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import chain, groupby

from casbridge._input import limits
from casbridge._input.formats import Rows, abbreviated
from casbridge._input.formats.cells import plain_cells
from casbridge._input.formats.doubts import check_cell, check_shown_digits, check_title
from casbridge._input.formats.labels import without_labels
from casbridge._input.formats.prose import is_prose
from casbridge._input.formats.scanning import masked, split, unquoted, words
from casbridge._input.formats.surroundings import without_assignment
from casbridge._input.grammar import quoted
from casbridge._input.layout import DELIMITERS, FileText, Layout
from casbridge._input.readings import Doubt
from casbridge.backends.errors import InputError

_EMPTY_LINE = re.compile(r"""[\s,;|"']*+|[\s|:+]*+[-=]{3}[-=\s|:+]*+""")  # or a rule
_MATLAB_DISPLAY = re.compile(
    r"\s*+(?:Columns? [0-9]+(?: through [0-9]+)?:?|1\.0e[-+][0-9]+ \*)\s*+"
)
_FOUR_DECIMALS = re.compile(r"(?<=[ -]{2})[0-9]++\.[0-9]{3}[1-46-9](?![0-9])")
_DECIMAL_COMMAS = re.compile(r"\s*+(?:[-+]?[0-9.]++(?:,[0-9]++)?(?:[eE][-+]?[0-9]++)?(?:\s++|$))++")
_GROUPED_BY_THIN_SPACE = re.compile(r"[0-9][\xa0\u2009\u202f][0-9]{3}(?![0-9])")
_LEADING_ZERO = re.compile(r",(?<=[0-9],)0[0-9]")
_BARE_NUMBERS = re.compile(r"[-0-9./,]*+")
_INTEGERS_ONLY = re.compile(r"[-0-9\s,;|]*+")
_NOT_ONLY_NUMBERS = re.compile(r"[A-Za-z]{2}|[0-9.]-")
_MOST_HEADER_LINES = 100


def read(text: str, file: FileText | None, variables: Collection[str]) -> Rows:
    layout = Layout() if file is None else file.layout
    delimiter = DELIMITERS.get(layout.delimiter or "")
    if declared := re.match(r'"?sep=([,;|\t])"?\n', text):  # Excel's
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    if '"' in text:
        text = re.sub(r'"[^"]*+"', lambda match: match[0].replace("\n", " "), text)
    whole, text = text, text if layout.header else without_assignment(text)
    if len(text) < len(whole):
        check_shown_digits([[whole]], _FOUR_DECIMALS, "MATLAB")
    lines = [line for line in text.split("\n") if not _EMPTY_LINE.fullmatch(line)]
    lines = lines[layout.header or 0 :]
    if not lines:
        return []
    limits.check_shape(len(lines) - _MOST_HEADER_LINES, 0)
    if any(map(_MATLAB_DISPLAY.fullmatch, lines)):
        raise InputError("MATLAB has scaled or wrapped this display; print it with mat2str")
    masks = list(map(_tolerant_mask, lines))
    if delimiter is None and _semicolons_end_rows(masks, file):
        lines = [row for line, mask in zip(lines, masks) for row in split(line, ";", mask)]
        lines = [line for line in lines if line.strip()]
        limits.check_shape(len(lines), 0)
        if len(masks) == 1:
            layout = Layout(decimal=layout.decimal, header=0, labels=layout.labels or False)
        masks = list(map(_tolerant_mask, lines))
    guessed = delimiter is None
    delimiter = delimiter or _delimiter(masks, layout.decimal)
    rows = [_cells(line, mask, delimiter) for line, mask in zip(lines, masks)]
    titles = 0 if layout.header is not None else _count_titles(rows)
    if guessed:
        for mask in masks[titles:]:
            _check_guess(mask, delimiter)
    if (".." in text or "…" in text) and any(
        re.fullmatch(r"\.\.+|…", cell) for row in rows[titles:] for cell in row
    ):
        raise abbreviated()
    for title in lines[:titles]:
        check_title(title)
    rows = _without_empty_columns(rows[titles:], delimiter == "\t")
    rows = without_labels(rows, layout, variables, titled=titles > 0, saved=file is not None)
    if len(rows) > len(rows[0] if rows else ()) > 1:
        _check_one_table(text, len(rows[0]))
    if _INTEGERS_ONLY.fullmatch(text) and not _has_suspect_integers(text, delimiter):
        return rows
    rows = plain_cells(rows, layout.decimal, delimiter, variables)
    if len(set(map(len, rows))) > 1:
        return rows
    for cell in filter(_NOT_ONLY_NUMBERS.search, dict.fromkeys(chain.from_iterable(rows))):
        if check_cell(cell, variables):
            break
    return rows


def _check_one_table(text: str, width: int) -> None:
    runs = groupby(text.split("\n"), lambda line: bool(line.strip(" \t,;")))
    heights = [len(list(run)) for filled, run in runs if filled]
    if len(heights) > 1 and set(heights) == {width}:
        other = f"{len(heights)} square ones, parted by its empty lines"
        Doubt("the table", "one matrix", other, "Give one at a time, or remove those lines").warn()


def _has_suspect_integers(text: str, delimiter: str) -> bool:
    """Whether digits and separators alone could still make a date or a grouped number."""
    if (delimiter != "," and "," in text) or not text.isascii():
        return True
    return bool(
        re.search(r"-(?<=[0-9]-)", text)
        or (delimiter != " " and re.search(r" (?<=[0-9] )[0-9]", text))
    )


def _tolerant_mask(line: str) -> str:
    """A title need not balance its brackets, and an entry that does not is refused later."""
    try:
        return masked(line)
    except InputError:
        return line


def _semicolons_end_rows(masks: list[str], file: FileText | None) -> bool:
    """As in "1 2; 3 4", and not as in CSV."""
    if len(masks) > 1:
        return any(";" in mask for mask in masks) and not any(
            ";" in mask.rstrip().removesuffix(";") for mask in masks[-2:]
        )
    if ";" not in masks[0]:
        return False
    cells = masks[0].split(";")
    if file is None or any(len(words(cell, cell)) > 1 or cell.count(",") > 1 for cell in cells):
        return True
    if file.layout.decimal == "," or (file.suffix == ".csv" and "," not in masks[0]):
        return False
    if file.suffix == ".csv":
        raise InputError(
            f"{quoted(masks[0])} may be several rows, or one with decimal commas; "
            'put the rows on lines, or give delimiter=";"'
        )
    return True


def _delimiter(masks: list[str], decimal: str | None) -> str:
    """The one that the rows use; a title above them may hold any."""
    lines = [mask.strip() for mask in masks]

    def used(mark: str) -> bool:
        return mark in lines[-1] or 2 * sum(mark in line for line in lines) > len(lines)

    if used(";") or used("|"):
        return ";" if used(";") else "|"
    if used("\t") and not used(",\t") and not used("\t,"):
        return "\t"
    if not used(",") or (decimal == "," and not used('","')):
        return " "
    numbers = [line for line in lines if _DECIMAL_COMMAS.fullmatch(line)]
    spaced = len(numbers) > 1 and lines[-1] in numbers and all(len(n.split()) > 1 for n in numbers)
    return " " if spaced and decimal is None else ","


def _check_guess(mask: str, delimiter: str) -> None:
    if delimiter == " " and not mask.isascii() and (found := _GROUPED_BY_THIN_SPACE.search(mask)):
        raise InputError(
            f"the special space in {quoted(found[0])} may separate thousands or entries; "
            'remove it, or give delimiter="space"'
        )
    if delimiter == "," and _LEADING_ZERO.search(mask):
        raise InputError(
            f"in {quoted(mask.strip())} a comma seems to stand inside a number; remove thousands "
            'separators, or give decimal="," or delimiter=","'
        )
    if delimiter in ",;\t" and (" " in mask.strip() or "\t" in mask):
        for cell in mask.split(delimiter):
            if re.fullmatch(r"\s*+[-+]?[0-9./]++(?:\s++[-+][0-9./]++)++\s*+", cell):
                raise InputError(
                    f"{quoted(cell.strip())} may be one entry or several; separate all entries "
                    'alike, or give delimiter (and decimal="," for decimal commas)'
                )


def _cells(line: str, mask: str, delimiter: str) -> list[str]:
    if delimiter == "," and _BARE_NUMBERS.fullmatch(line):
        return line.split(",")
    return unquoted(words(line, mask) if delimiter == " " else split(line, delimiter, mask), line)


def _count_titles(rows: Rows) -> int:
    """Phrases above the table that do not have its width. A header, which has, comes later."""
    width = sum(map(bool, rows[-1]))
    for count, row in enumerate(rows[:-1]):
        filled = [cell for cell in row if cell]
        is_header = (
            len(filled) == width
            or len(filled) == len(rows[-1])
            or (len(filled) == width - 1 > 1 and not row[0])
        )
        short_start = len(filled) > 2 and re.fullmatch("[A-Z][a-z]?", filled[0])  # "A matrix of"
        if is_header or not filled or not is_prose(filled[bool(short_start)]):
            return count
        if len(filled) > 1 and is_prose(rows[-1][0]) and filled[-1].lstrip("-").isdigit():
            return count  # a labelled row of the wrong length
    return len(rows) - 1


def _without_empty_columns(rows: Rows, anywhere: bool) -> Rows:
    """Those at the sides; with tabs, which also serve to align, those in between too."""
    if all(map(all, rows)):
        return rows
    used = {j for row in rows for j, cell in enumerate(row) if cell}
    if not used:
        return []
    kept = sorted(used) if anywhere else range(min(used), max(used) + 1)
    limits.check_shape(0, len(kept) - 1)
    return [[row[j] for j in kept if j < len(row)] for row in rows]
