"""The many ways to spell one sign, letter or number, each brought to a single one."""

from __future__ import annotations

import re
import unicodedata

from casbridge.backends.values.display import GREEK_LETTERS

FUNCTIONS = frozenset(
    {"sqrt", "root", "polyval", "exp", "log", "ln", "abs"}
    | {f"{a}{f}{h}" for a in ("", "a", "arc") for f in ("sin", "cos", "tan") for h in ("", "h")}
    | {"cot", "sec", "csc", "coth"}
)
# What programs write where there is no number, in lower case, and what to call it.
NOT_NUMBERS = {
    **dict.fromkeys(("nan", "indeterminate", "undefined"), "NaN"),
    **dict.fromkeys(("inf", "infinity", "oo", "zoo", "complexinfinity", "∞"), "infinity"),
    **dict.fromkeys(("null", "none", "na", "n/a", "nil", "missing"), "a missing value"),
    **dict.fromkeys(("true", "false"), "a truth value"),
}

_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–‐‑‒", "-"),
        **dict.fromkeys("×·⋅∗∙", "*"),
        **dict.fromkeys("÷∕⁄", "/"),
        **dict.fromkeys("“”„", '"'),
        **dict.fromkeys("‘’", "'"),
        **dict.fromkeys("\x85\u2028\u2029", "\n"),
        **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060", None),
    }
)
# Full-width forms, italic and bold mathematical letters, and twins such as the micro sign.
_TWINS = re.compile("[\uff01-\uff5e\U0001d400-\U0001d7ffµϕϵϑϱ\u2126ℎⅈⅉ\u3000]")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+")
_VULGAR = re.compile(r"(?<![0-9\s])\s*+[¼-¾⅐-⅞]")
_MATHEMATICA_LETTER = re.compile(r"\\\[(Capital)?(?:Curly)?([A-Za-z]+)\]")
_MODULE = re.compile(
    r"\b(?:np|numpy|sp|sympy|c?math)\.(?:(?P<euler>[eE]\b)|(?:float|int|complex)[0-9]++(?=\()"
    r"|(?=(?:pi|I)\b|\w++\())"
)
_PRECISION_MARK = re.compile(r"(?<=[0-9.])``?(?:[0-9]+\.?[0-9]*)?")
_DIVISOR_RATIO = re.compile(r"(?<=[^/]/)([0-9]++)//([0-9]++)")  # Julia's // binds before /
# Mathematica's 1.5*^3, Fortran's 1.5D+03 and PARI's 1.5 E3.
_EXPONENT_MARK = re.compile(
    r"(?<![\w.])([0-9]++\.?+[0-9]*+(?=\*\^)|[0-9]*+\.[0-9]++(?= E|[dD][-+][0-9]{2}))"
    r"(?:\*\^| E|[dD])(?=[-+]?[0-9])"
)


def plain_signs(text: str) -> str:
    """ASCII for the signs that word processors and web pages put in its place."""
    if text.isascii():
        return text
    text = unicodedata.normalize("NFC", text.translate(_SIGNS))
    return _TWINS.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)


def plain_entry(text: str) -> str:
    """One entry, in the spelling of the grammar."""
    if not text.isascii():
        text = text.replace("ℯ", "exp(1)").replace("ℜ", "re").replace("ℑ", "im")
        text = _RAISED.sub(lambda m: f"^({m[0].translate(_SUPERSCRIPTS)})", plain_signs(text))
        text = _VULGAR.sub(lambda m: f"({plain_signs(unicodedata.normalize('NFKC', m[0]))})", text)
    if "\\" in text:
        text = _MATHEMATICA_LETTER.sub(_letter, text)
    if "//" in text:
        text = _DIVISOR_RATIO.sub(r"(\1/\2)", text).replace("//", "/")
    if "%" in text:  # as Maxima and Scilab write it
        text = re.sub(r"(?<![\w)])%i\b", "sqrt(-1)", text)
    if "p." in text or "y." in text or "h." in text:
        text = _MODULE.sub(lambda m: "exp(1)" if m["euler"] else "", text)
    if "S(" in text:
        text = re.sub(r"\bS(?=\(-?[0-9]++\) ?/)", "", text)  # SymPy's S(1)/2
    if "`" in text:
        text = _PRECISION_MARK.sub("", text)
    return _EXPONENT_MARK.sub(r"\1e", text) if "." in text or "*^" in text else text


def _letter(match: re.Match[str]) -> str:
    if match[2] in ("ImaginaryI", "ImaginaryJ"):
        return " I "
    return GREEK_LETTERS.get(match[2] if match[1] else match[2].lower(), match[0])
