"""A printed pandas DataFrame, or an R matrix with names: each column ends where its name does,
and nothing stands above the labels of the rows."""

from __future__ import annotations

import re
from itertools import chain, pairwise
from typing import NamedTuple

from casbridge._input.formats import Rows, abbreviated, side_by_side
from casbridge._input.formats.cells import plain_cells
from casbridge._input.formats.doubts import check_shown_digits
from casbridge._input.formats.labels import is_counting, is_label
from casbridge._input.formats.prose import is_prose
from casbridge._input.formats.scanning import words
from casbridge._input.formats.sessions import check_preamble
from casbridge.backends.errors import InputError

_FOOTER = re.compile(r"\[([0-9]{1,9}) rows x ([0-9]{1,9}) columns\]")
_SIX_DECIMALS = re.compile(r"(?<![0-9])[0-9]++\.[0-9]{5}[0-9]?[1-9](?![0-9])")
_NOT_A_FRAME = re.compile(r"[\t;|{}]|^ *+[\[(#%]|,", re.MULTILINE)
_MOST_TITLES = 3
_MOST_PADDING = 10


class _Block(NamedTuple):
    names: list[str]
    labels: tuple[str, ...]
    rows: Rows


def read(text: str) -> Rows | None:
    lines = [line.rstrip() for line in text.split("\n") if line.strip()]
    footer = _FOOTER.fullmatch(lines[-1].strip()) if lines else None
    lines = lines[:-1] if footer else lines
    if footer and ".." in text:
        raise abbreviated()
    for start in range(min(_MOST_TITLES + 1, len(lines) - 1)):
        if rows := _blocks(lines[start:]):
            check_preamble(lines[:start])
            if footer and (len(rows), len(rows[0])) != (int(footer[1]), int(footer[2])):
                raise abbreviated()
            check_shown_digits(rows, _SIX_DECIMALS, "a data frame")
            return plain_cells(rows, ".", " ")
        if not (is_prose(lines[start]) or lines[start].lstrip().startswith("#")):
            break
    return None


def _blocks(lines: list[str]) -> Rows | None:
    """A wide frame comes in blocks of columns, each with the same labels."""
    margin = _indent(lines[-1])
    starts = [k for k, line in enumerate(lines) if not k or _indent(line) > margin]
    blocks = []
    for start, end in pairwise([*starts, len(lines)]):
        if not (block := _block(lines[start:end])):
            return None
        blocks.append(block)
    if len({block.labels for block in blocks}) > 1:
        return None
    names = [name for block in blocks for name in block.names]
    if not _is_frame(lines, names, blocks[0].labels):
        return None
    return side_by_side([block.rows for block in blocks])


def _is_frame(lines: list[str], names: list[str], labels: tuple[str, ...]) -> bool:
    """As opposed to a ragged matrix, or one under a title, that happens to line up."""
    named_rows = all(map(is_label, labels))
    indexed = named_rows or is_counting(labels) or labels == tuple(names)
    stripped = not _indent(lines[0])  # as the first line of a pasted text often is
    if not all(map(is_label, names)):
        two_spaces = re.match(r"  | -", lines[-1].lstrip()[len(labels[-1]) :])  # as in pandas
        counted = is_counting(names)
        return indexed and bool(two_spaces or named_rows) and (counted or not stripped)
    if len(names) == 1 and is_prose(names[0]):
        return indexed and (named_rows or (len(labels) > 2 and labels[0] == "0"))
    if stripped:
        single_words = len(labels) > 1 and all(" " not in name for name in names)
        return indexed and ("  " in lines[0] or single_words)
    return indexed or len(names) > 1


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())


def _aligned(header: str, body: list[str]) -> str:
    """pandas pads the numbers of the columns on the right, all to one length."""
    if not re.fullmatch("[-0-9. ]++", header):
        return header
    moved = ""
    for name in re.finditer(r"\S++", header):
        end, last = name.end(), min(len(body[0]), name.end() + _MOST_PADDING)
        while end < last and all(line[end] != " " for line in body):
            end += 1
        moved += name[0].rjust(end - len(moved))
    return moved


def _block(lines: list[str]) -> _Block | None:
    header, *body = lines
    header = header.removesuffix("\\").rstrip()
    if len(body) > 1 and len(body[0]) < len(body[1]):  # the name of the index
        corner = re.match(r" *+(\S++)(?= )", header)  # and perhaps that of the columns
        if corner and corner.start(1) < len(body[0]) and len(header) == len(body[1]):
            header = header[corner.end() :].rjust(len(header))
        index, *body = body
        if not is_label(index.strip()) or len(index) > len(body[0]) - len(header.lstrip()):
            return None
    if len(set(map(len, body))) != 1 or len(header) > len(body[0]):
        return None
    header = _aligned(header if _indent(header) else header.rjust(len(body[0])), body)
    edges = _edges(header, body) if len(header) == len(body[0]) else []
    if len(edges) < 2:
        return None
    names, *rows = [[line[a:b].strip() for a, b in pairwise(edges)] for line in (header, *body)]
    labels = tuple(line[: edges[0]].strip() for line in body)
    try:
        for line, label, row in zip(body, labels, rows):
            if not label or len(words(line)) != len(words(label)) + len(row):
                return None
    except InputError:
        return None
    if len(set(labels)) < len(labels) or any("  " in cell for cell in chain(names, *rows)):
        return None
    return _Block(names, labels, rows)


def _edges(header: str, body: list[str]) -> list[int]:
    """Where the labels end, and then each column."""
    indent = _indent(header)
    if not body[0][:indent].strip() or _NOT_A_FRAME.search("\n".join(body)):
        return []
    columns = list(map("".join, zip(header, *body)))
    ink = "".join(" " if c.isspace() else "#" if " " in c else "|" for c in columns)
    gaps = list(re.finditer(r"(?<=\S) ++", ink[:indent]))
    wide = [gap for gap in gaps if len(gap[0]) > 1 or "-" in columns[gap.end()]]
    if not gaps:
        return []
    cut = (wide[0] if wide else gaps[-1]).start()
    return [cut, *(edge.end() for edge in re.finditer(r"\|(?= |$)", ink) if edge.end() > cut)]
