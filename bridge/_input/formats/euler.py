"""The letter e, which is a symbol until it is raised to a power that is no number."""

from __future__ import annotations

import re
from itertools import chain

from casbridge._input.formats import Rows
from casbridge._input.grammar import Node, nodes_of, parse
from casbridge.backends.errors import InputError


def with_euler(rows: Rows, letter: str) -> Rows:
    """In print, and in Mathematica, e^t shows that every e of the matrix is Euler's number."""
    raised = re.compile(rf"{letter} *+(?:\^|\*\*)")
    if not any(_is_exponential(x, letter) for x in filter(raised.search, chain(*rows))):
        return rows
    alone = re.compile(rf"(?<![\w.]){letter}\b")
    return [[alone.sub("exp(1)", entry) for entry in row] for row in rows]


def _is_exponential(entry: str, letter: str) -> bool:
    try:
        powers = [node for node in nodes_of(parse(entry)) if node.kind == "power"]
    except InputError:  # reported later, with its place
        return False
    exponents = (node.children[1] for node in powers if node.children[0] == Node("name", letter))
    return any(node.kind in ("name", "call") for tree in exponents for node in nodes_of(tree))
