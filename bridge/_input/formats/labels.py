"""Telling a table's header and row labels from entries that are symbols.

Names are dropped where they can hardly be entries, and kept where they can hardly be labels.
In between, the user is asked.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import chain

from casbridge._input.evaluate import IMAGINARY_NAMES
from casbridge._input.formats import Rows
from casbridge._input.formats.doubts import check_title
from casbridge._input.formats.prose import has_word, is_name, is_prose
from casbridge._input.grammar import is_expression, quoted
from casbridge._input.layout import Layout
from casbridge._input.readings import Doubt
from casbridge._input.spelling import FUNCTIONS, NOT_NUMBERS
from casbridge.backends.errors import InputError
from casbridge.backends.values.display import GREEK_LETTERS

_SYMBOL = re.compile(r"(?![eE](?<=[0-9.].)[-+]?[0-9])[^\W\d]\w*+")
_NUMBERED = re.compile(r"[^\W\d_]{1,2}[ .][0-9]++|[^\W\d]\w*+ ?\[[^]]*+\]|#")  # "x 1", "x [m]"
_TOTAL = re.compile(r"(?:grand |sub)?totals?:?|summe?:?|mean|average", re.IGNORECASE)
_HEADER = "may be a header or entries; give header=1 or header=0"
_LABELS = "may be row labels or entries; give labels=True or labels=False"
_BOTH = "may be labels or entries; give header=1 and labels=True, or header=0 and labels=False"


def without_labels(
    rows: Rows, layout: Layout, variables: Collection[str], *, titled: bool, saved: bool
) -> Rows:
    """``titled`` says that a title stood above the rows, and ``saved`` that they are a file's."""
    if len(rows) > 1 and any(map(_TOTAL.fullmatch, [*rows[-1][:1], *rows[0][-1:]])):
        raise InputError("the table ends with a row or column of totals; remove it")
    if saved and layout.header is None and len(rows) == 1 and all(map(_is_phrase_or_word, rows[0])):
        raise _ambiguous("only row", rows[0], _HEADER)
    labels, headed = layout.labels, titled or bool(layout.header)
    if layout.header is None and len(rows) > 1:
        if labels is not False and _has_frame(rows, variables):
            rows, labels, headed = rows[1:], True, True
        elif labels is None and rows[0][-1:] == [""] and _has_frame(_mirrored(rows), variables):
            rows, labels = [row[:-1] for row in rows[1:]], False
        elif _has_header([row[bool(labels) :] for row in rows], variables, saved):
            check_title(" ".join(rows[0]))
            rows, headed = rows[1:], True
    if labels is None and len(rows) > 1 and len(set(map(len, rows))) == 1 and len(rows[0]) > 1:
        edge = [row[0] for row in rows]
        if headed and len(rows[0]) == len(rows) + 1 and is_counting(edge):
            raise _ambiguous("first column", edge, _LABELS)
        labels = all(map(is_label, edge)) and _is_edge(
            edge, list(zip(*rows))[1:], variables, "first column", _LABELS
        )
    rows = [row[1:] for row in rows] if labels else rows
    if len(rows) > 1 and len(set(map(len, rows))) == 1 and len(rows[0]) > 1:
        if layout.labels is not False and is_name(rows[0][-1]):
            _check_last(list(zip(*rows)), variables, "column", "labels=False")
        if layout.header != 0:
            _check_last(rows, variables, "row", "header=0")
        if layout.header is layout.labels is None:
            _check_numbered(rows)
        if headed and len(rows) == len(rows[0]) + 1:
            _check_units(rows, variables)
    elif saved and layout.header is None and len(rows) == 1 and _are_names(rows[0], variables):
        advice = "For symbols, give header=0 or put the row in brackets"
        Doubt(_line("only row", rows[0]), "symbols", "the header of an empty table", advice).warn()
    return rows


def _mirrored(rows: Rows) -> Rows:
    return [row[-1:] + row[:-1] for row in rows]


def _are_names(cells: Sequence[str], variables: Collection[str]) -> bool:
    return (
        len(cells) > 1
        and all(map(is_name, cells))
        and not {*cells} & {*variables, *IMAGINARY_NAMES}
    )


def _check_units(rows: Rows, variables: Collection[str]) -> None:
    """A row without numbers between the header and a square of numbers."""
    first, *rest = rows
    if _symbols(rest) or any(re.match("[-+]?[0-9.]", cell) or cell in variables for cell in first):
        return
    advice = "Give header=2 to skip it, or put the matrix in brackets"
    doubt = Doubt(_line("row under the header", first), "entries", "units or more names", advice)
    if not all(map(is_expression, first)):
        raise doubt.refusal()
    doubt.warn()


def _check_last(
    lines: Sequence[Sequence[str]], variables: Collection[str], what: str, option: str
) -> None:
    """Labels after the entries are read as symbols."""
    *rest, edge = lines
    if not _are_names(edge, variables):
        return
    symbols = _symbols(rest)
    if any(map(has_word, edge)):
        stands_out = not any(map(has_word, symbols))
    else:
        distinct = len({*edge}) == len(edge)
        stands_out = distinct and len(lines) != len(edge) and not symbols and not _greek(edge)
    if stands_out:
        advice = f"Remove it if so; for symbols, give {option} or put the matrix in brackets"
        Doubt(_line(f"last {what}", edge), "symbols", "labels", advice).warn()


def _check_numbered(rows: Rows) -> None:
    """As a data frame with a name in its corner."""
    edges = rows[0][1:], [row[0] for row in rows[1:]]
    if is_name(rows[0][0]) and all(len(e) > 1 and e[0] == "0" and is_counting(e) for e in edges):
        advice = "Give header=1 and labels=True, or header=0, or put the matrix in brackets"
        Doubt(
            "the first row and column", "entries", "labels: they may number the others", advice
        ).warn()


def _greek(names: Iterable[str]) -> set[str]:
    return {*names} & {*GREEK_LETTERS, *GREEK_LETTERS.values()}


def _has_frame(rows: Rows, variables: Collection[str]) -> bool:
    """Whether there is a header and row labels, as pandas, R and spreadsheets save them."""
    top, body = rows[0], rows[1:]
    if len(set(map(len, body))) > 1 or len(body[0]) < 3 or len(body) < 2:
        return False
    left, names = [row[0] for row in body], top[1 - len(body[0]) :]
    named = [all(map(is_label, edge)) for edge in (names, left)]
    if len(top) == len(body[0]) - 1:
        numbered = top[0] == left[0] == "0" and is_counting(top)
        return (named[0] or numbered) and (named[1] or is_counting(left))
    if len(top) != len(body[0]):
        return False
    if not top[0]:
        return all(is_named or is_counting(e) for is_named, e in zip(named, (names, left)))
    if not (all(named) and is_label(top[0])) or {*top, *left} & {*variables}:
        return False
    if len(set(names)) < len(names) or len(set(left)) < len(left):
        return False
    core = [row[1:] for row in body]
    wordy = any(map(has_word, chain(top, left))) and not any(map(has_word, chain(*core)))
    if _symbols(core) and not wordy:
        return False
    if not wordy or _symbols(core) & {*top, *left}:
        raise _ambiguous("first row and column", top, _BOTH)
    return True


def _has_header(rows: Rows, variables: Collection[str], saved: bool) -> bool:
    top, body = rows[0], rows[1:]
    if not top or len(top) != len(body[-1]):
        return False
    leaves_square = len(body) == len(top) > 1
    if all(map(is_label, top)):
        if top in body and any(map(has_word, top)):
            raise InputError(f"the header {quoted(' '.join(top))} is repeated; remove the copies")
        return _is_edge(top, body, variables, "first row", _HEADER, leaves_square)
    numbered = top[0] == "0" and is_counting(top)  # as pandas does it
    if saved and leaves_square and (numbered or top == ["2", "2"]):  # or the size of the table
        raise _ambiguous("first row", top, _HEADER)
    if any(map(_is_phrase_or_word, top)) and not any(map(has_word, chain(*body))):
        own = _symbols([top]) - _symbols(body) - {*variables}
        if any(map(has_word, own)) and (leaves_square or not _symbols(body)):
            if leaves_square and re.fullmatch("[A-Z][a-z]{4,}", top[0]):  # "Example 1"
                return True
            raise _ambiguous("first row", top, _HEADER)
    return False


def _is_edge(
    edge: Sequence[str],
    rest: Sequence[Sequence[str]],
    variables: Collection[str],
    what: str,
    choice: str,
    short_names_suffice: bool = False,
) -> bool:
    """Whether a first row of names and phrases labels the rest, or a first column likewise."""
    names = set(edge)
    if names & {*variables} or names <= {*IMAGINARY_NAMES}:
        return False
    if not all(map(is_name, edge)):
        return True
    symbols, wordy = _symbols(rest), any(map(has_word, edge))
    if names & symbols or (len(names) < len(edge) and not wordy):
        return False
    if symbols:
        all_names = all(map(is_name, rest[0]))
        stands_out = wordy and not (all_names and any(map(has_word, symbols)))
        if not stands_out and (len(rest) != len(edge) or all_names):
            return False
    else:
        square_as_it_is = len(rest) + 1 == len(edge)
        if (wordy and not square_as_it_is) or (short_names_suffice and not _greek(names)):
            return True
    if what == "first row" and all(has_word(row[-1]) for row in rest):
        choice = f"stands over a last column of text, which must be removed. It {choice}"
    raise _ambiguous(what, edge, choice)


def is_label(cell: str) -> bool:
    return is_name(cell) or bool(_NUMBERED.fullmatch(cell)) or _is_phrase_or_word(cell)


def _is_phrase_or_word(cell: str) -> bool:
    """Not a formula in long names, such as mass/2 or -spring."""
    return is_prose(cell) and not re.fullmatch(
        r"[-0-9.].*|#[A-Z/0]++[!?]?|\w++(?:\s*+[-/]\s*+\w++)++|\w++\(.*", cell
    )


def is_counting(cells: Sequence[str]) -> bool:
    first = 0 if cells[0] == "0" else 1
    return all(cell == str(k) for k, cell in enumerate(cells, first))


def _symbols(rows: Sequence[Sequence[str]]) -> set[str]:
    cells = (cell for row in rows for cell in row if cell.lower() not in NOT_NUMBERS)
    found = set(_SYMBOL.findall(" ".join(cell for cell in cells if not cell.startswith("#"))))
    return found - {*IMAGINARY_NAMES, *FUNCTIONS, "im"}


def _ambiguous(what: str, cells: Sequence[str], choice: str) -> InputError:
    return InputError(f"{_line(what, cells)} {choice}, or put the matrix in brackets")


def _line(what: str, cells: Sequence[str]) -> str:
    return f"the {what}, {quoted(' '.join(cells[:20]))},"
