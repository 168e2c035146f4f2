"""Julia's displays and literals, and its name for the imaginary unit."""

from __future__ import annotations

import re
from collections.abc import Collection

from casbridge._input.formats import Rows, abbreviated, side_by_side
from casbridge._input.formats.doubts import check_shown_digits
from casbridge._input.formats.scanning import split, words
from casbridge._input.formats.sessions import check_preamble
from casbridge._input.grammar import quoted
from casbridge.backends.errors import InputError

NUMBER_TYPE = (
    r"(?:(?:Rational|Complex)\{){0,3}+(?:Int|Float|ComplexF|BigInt|BigFloat|Rational|Complex|Real"
    r"|Number|Any|Num)[0-9]*+\}*+"
)
_HEADER = re.compile(
    r"(?m)^[ \t]*+(?:([0-9]{1,9})[×x*?\ufffd]([0-9]{1,9})|([0-9]{1,9})-element) "
    r"([\w.]++[{(].*|BitMatrix):[ \t]*+$"
)
_MODULAR_TYPE = re.compile(r"Mod|GF|Galois|\b[Ff][pq]|Residue|[Pp]adic")
_SIX_DIGITS = re.compile(r"(?<![0-9.])(?:0\.0*+[0-9]{6}|(?=[0-9.]{7})[1-9][0-9]*+\.[0-9]*[1-9])")
_UNSTORED = re.compile(r"(?<!\S)[⋅·](?!\S)")  # a zero of a sparse or structured matrix
_SINGLE = re.compile(r"(?<![\w.])([0-9]++\.[0-9]++)f(?=-?[0-9])")
_IM = re.compile(r"(?<![\w.])([0-9.]++(?:e[-+]?[0-9]++)?)?im\b(?![(\[])")
_RE = re.compile(r"(?<![^\W\d])re\b")
_EVIDENCE = re.compile(
    rf"(?<![\w.])[0-9.]++(?:e[-+]?[0-9]++)?im\b|[0-9]//[0-9]|julia>|{NUMBER_TYPE}[\[}}]"
)


def read_display(text: str) -> Rows | None:
    """The rows under a line such as 2×3 Matrix{Int64}:."""
    if ":" not in text or not (header := _HEADER.search(text)):
        if "⋅" in text and re.search(r"(?m)^ *+⋅ |  ⋅ *+$", text):  # it can be no product
            return [words(_UNSTORED.sub("0", line)) for line in text.split("\n") if line.strip()]
        return None
    check_preamble(text[: header.start()].split("\n"))
    if _MODULAR_TYPE.search(header[4]):
        raise InputError(
            f"the entries of {quoted(header[4])} are residues; write each as Mod(a, p)"
        )
    body = text[header.end() :]
    if any(mark in body for mark in ("…", "⋮", "⋱", "...")):
        raise abbreviated()
    height, width = int(header[1] or header[3]), int(header[2] or 1)
    rows = []
    for line in filter(None, map(str.strip, body.split("\n"))):
        line = _UNSTORED.sub("0", line)
        cells = re.split(r"\s{2,}+", line)
        rows.append(cells if len(cells) == width else words(line))
    if len(rows) != height or any(len(row) != width for row in rows):
        raise InputError(f"the entries do not fill the stated size {height}×{width}")
    check_shown_digits(rows, _SIX_DIGITS, "Julia")
    return rows


def columns(inside: str, mask: str) -> Rows | None:
    """[1; 2;; 3; 4] lists the columns."""
    if ";;" not in mask or ";;;" in mask or "," in mask:
        return None
    listed: Rows = [[]]
    for piece in split(inside.strip().removesuffix(";;"), ";"):
        if not piece.strip():
            listed.append([])
        elif len(words(piece)) > 1:
            return None
        else:
            listed[-1].append(piece.strip())
    return side_by_side([[[entry] for entry in column] for column in listed])


def is_evident(text: str) -> bool:
    """Whether only Julia writes so: 2im, 1//2, or the name of one of its types."""
    return bool(_EVIDENCE.search(text)) and not _RE.search(text)


def plain_rows(rows: Rows, text: str, variables: Collection[str]) -> Rows:
    """One entry that is evidently Julia's settles the others, and so does a symbol re."""
    if not (("im" in text or "f" in text) and _EVIDENCE.search(text)):
        return rows
    if _RE.search(text):
        return [[re.sub(r"(?<=[0-9.])im\b", " im", entry) for entry in row] for row in rows]
    return [[plain(entry, variables) for entry in row] for row in rows]


def plain(entry: str, variables: Collection[str]) -> str:
    """An entry that is known to be Julia's, where 1/2im divides by 2im."""

    def unit(match: re.Match[str]) -> str:
        if not match[1]:
            return "sqrt(-1)"
        number = f"{match[1]}*sqrt(-1)"
        return (
            f"({number})" if match.string[match.start() - 1] in "/^" and match.start() else number
        )

    entry = _SINGLE.sub(r"\1e", entry)
    return entry if "im" in variables else _IM.sub(unit, entry)
