"""One LaTeX matrix environment, perhaps with a scalar in front."""

from __future__ import annotations

import re

from casbridge._input import limits
from casbridge._input.formats import Rows, each_cell
from casbridge._input.formats.doubts import check_title
from casbridge._input.formats.euler import with_euler
from casbridge._input.formats.legend import with_definitions
from casbridge._input.formats.prose import has_word
from casbridge._input.grammar import is_expression, parse, quoted
from casbridge._input.printed.latex import LAYOUT, SPACE, is_latex, variant_doubt
from casbridge._input.printed.notation import entry_of_latex
from casbridge._input.readings import Doubt
from casbridge.backends.errors import InputError

_BEGIN = re.compile(r"\\begin\s*+\{([pbBvV]?(?:small)?matrix\*?|array|tabular)\}")
_COLUMNS = re.compile(r"\s*+(?:\[[lcrtb]\])?\s*+(?:\{(?:[^{}]|\{[^{}]*+\})*+\})?")
_ROW_END = re.compile(r"\\\\\*?(?:\[[-0-9.]++ ?[a-z]{2}\])?|\\cr\b")
_FRAME = re.compile(r"\\(?:begin|end)\{array\}(?:\{l\})?")
_LEGEND = re.compile(
    r"(\\hat\\alpha_\{[0-9]++\}) = \\operatorname\{root\}_\{([0-9]++)\}\\left\((.*?)\\right\)"
    r"(?: \\approx \\text\{[^{}]*+\}|(?=\s*+(?:\\\\|\\end|\$|$)))"
)
_SEVERAL = re.compile(r'[\n&"#]|(?<!\\)[,;](?![^{}]*+\})|\A\[')
# A word, or the number of an equation or an exercise.
_WORDS = re.compile(r"\\(?:text|operatorname)|\{[Tt]r\}|\A\(?[0-9]++[.)]\Z")
_SURROUNDINGS = "[]()|.," + " \t\n"


def read(text: str) -> Rows:
    text = re.sub(r"(\\.)|%.*", lambda match: match[1] or "", text)
    begins = list(_BEGIN.finditer(text))
    if not begins:
        raise InputError("the LaTeX has no matrix or array environment")
    begin = begins[-1]
    body, end, after = text[begin.end() :].partition(f"\\end{{{begin[1]}}}")
    if not end:
        raise InputError(f"\\end{{{begin[1]}}} is missing")
    if begin[1] in ("array", "tabular") or (begin[1][-1] == "*" and body.startswith("[")):
        columns = _COLUMNS.match(body) if begin[1][-1] != "*" else re.match(r"\[[lcr]\]|", body)
        body = body[columns.end() :] if columns else body
    definitions = {
        entry_of_latex(name): f"root({entry_of_latex(polynomial)}, {k})"
        for name, k, polynomial in _LEGEND.findall(after)
    }
    title, _, before = text[: begin.start()].rpartition("=")
    if "\\end" in title + before:
        raise InputError("the LaTeX holds more than one matrix")
    if extra := _visible(_LEGEND.sub("", after)).strip(_SURROUNDINGS):
        raise _applied(extra)
    check_title(title)
    if doubt := variant_doubt(before + body):
        doubt.warn()
    lines = [row for row in _ROW_END.split(body) if "&" in row or _visible(row)]
    limits.check_shape(len(lines), max((line.count("&") + 1 for line in lines), default=0))
    rows = each_cell((line.split("&") for line in lines), entry_of_latex)
    if _visible(before).strip(_SURROUNDINGS):
        scalar = _scalar(_visible(before), begin[1])
        rows = [[entry and f"({scalar})*({entry})" for entry in row] for row in rows]
    return with_definitions(with_euler(rows, "e"), definitions)


def is_formula(text: str) -> bool:
    """Whether it is one entry in LaTeX, perhaps with a name, as in G(s) = \\frac{1}{s}."""
    is_marked = is_latex(text) or "^{" in text or "_{" in text
    return is_marked and not _SEVERAL.search(text.strip())


def formula(text: str) -> str:
    named = re.fullmatch(r"[\s$]*+\\?\w++(?:_\{?\w++\}?)?(?:\(\w\))?\s*+=(.*)", text, re.DOTALL)
    if doubt := variant_doubt(text):
        doubt.warn()
    return with_euler([[entry_of_latex(named[1] if named else text)]], "e")[0][0]


def _visible(text: str) -> str:
    return SPACE.sub(" ", LAYOUT.sub("", _FRAME.sub("", text))).strip()


def _scalar(text: str, environment: str) -> str:
    """The factor in front: a product, and no sum, word or function. Bars mean a determinant."""
    factor = text if environment[0] in "pbB" else re.sub(r"[(\[]$", "", text)
    factor = re.sub(r"(?:\\cdot|\\times)\s*+$", "", factor)
    words = re.sub(r"_\{[^{}]*+\}|\^\{[^{}]*+\}|\\[A-Za-z]++", " ", factor)
    if environment[0] in "vV" or has_word(words) or _WORDS.search(factor):
        raise _applied(text)
    try:
        scalar = entry_of_latex(factor + "1" * (factor.strip() in "+-"))
    except InputError:
        raise _applied(text) from None
    if not is_expression(scalar) or parse(scalar).kind == "sum":
        raise _applied(text)
    if re.fullmatch("[A-Z]", scalar):
        advice = "For a scalar, put it in brackets; else multiply the matrices out"
        Doubt(f"{scalar} in front of the matrix", "a scalar", "a matrix", advice).warn()
    return scalar


def _applied(extra: str) -> InputError:
    return InputError(
        f"unexpected {quoted(extra)} outside the matrix; give one, with nothing applied to it but "
        "a scalar in front"
    )
