"""A display that is too wide for Maxima, which then draws Col 1 = […] Col 2 = […] in turn."""

from __future__ import annotations

import re
from itertools import groupby, pairwise

from casbridge._input import limits
from casbridge._input.formats.sessions import check_preamble
from casbridge._input.formats.typeset import Box
from casbridge.backends.errors import InputError
from casbridge.backends.plain.integer_matrices import transposed

LABEL = re.compile(r"\bCol ([0-9]{1,9}) = (?=\[)")


def drawn_entries(text: str) -> list[list[Box]]:
    """The lines of each entry, row by row."""
    lines = text.split("\n")
    labels = [(k, label) for k, line in enumerate(lines) for label in LABEL.finditer(line)]
    limits.check_shape(0, len(labels))
    if [int(label[1]) for _, label in labels] != list(range(1, len(labels) + 1)):
        raise InputError("Maxima's columns are not numbered 1, 2, …; paste the whole display")
    boxes: dict[tuple[int, int], Box] = {}
    rest = [list(LABEL.sub(lambda label: " " * len(label[0]), line)) for line in lines]
    for k, label in labels:
        if (k, left := label.end()) in boxes:
            continue
        right = lines[k].find("]", left)
        top, bottom = (_last_framed(lines, k, step, left, right) for step in (-1, 1))
        marks = [j for j, other in labels if other.end() == left and top <= j <= bottom]
        insides = [line[left + 1 : right] for line in lines[top : bottom + 1]]
        parts = _parted(insides, [j - top for j in marks])
        boxes.update(((j, left), part) for j, part in zip(marks, parts))
        for line in rest[top : bottom + 1]:
            line[left : right + 1] = " " * (right + 1 - left)
    outside = [re.sub(r"\(%o[0-9]++\)(?:/[RT]/)?", "", "".join(line)) for line in rest]
    check_preamble(outside[: labels[0][0]])
    columns = [bands(boxes[k, label.end()]) for k, label in labels]
    if "".join(outside[labels[0][0] :]).strip() or len(set(map(len, columns))) > 1:
        raise _unclear()
    return transposed(columns)


def bands(box: Box) -> list[Box]:
    """The lines of each row; empty lines part them."""
    return [list(band) for filled, band in groupby(box, lambda line: bool(line.strip())) if filled]


def _last_framed(lines: list[str], k: int, step: int, left: int, right: int) -> int:
    if right < 0:
        raise _unclear()
    while 0 <= k + step < len(lines) and lines[k + step][left : right + 1 : right - left] == "[]":
        k += step
    return k


def _parted(box: Box, marks: list[int]) -> list[Box]:
    """Columns of one width touch when they are stacked. Each has its label on its middle line,
    or on the lower of two, and begins and ends with an entry."""
    if len(marks) == 1:
        return [box]
    ways: list[list[int]] = [[0]]
    for mark in marks:
        ways = [
            [*cuts, end]
            for cuts in ways
            for end in (2 * mark - cuts[-1], 2 * mark - cuts[-1] + 1)
            if cuts[-1] <= mark < end <= len(box) and box[cuts[-1]].strip() and box[end - 1].strip()
        ]
        if len(ways) > 64:
            raise _unclear()
    found = [[box[a:b] for a, b in pairwise(cuts)] for cuts in ways if cuts[-1] == len(box)]
    if len(found) != 1:
        raise _unclear()
    return found[0]


def _unclear() -> InputError:
    return InputError(
        "cannot follow the columns of Maxima's display; paste it unchanged, with nothing applied "
        "to it, or set display2d: false"
    )
