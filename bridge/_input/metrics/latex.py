"""The LaTeX of a line element or an equation, as the plain text that one would type for it."""

from __future__ import annotations

import re

from casbridge._input import limits
from casbridge._input.grammar import quoted
from casbridge._input.metric_functions import ELEMENTARY, is_reserved
from casbridge.backends.errors import InputError
from casbridge.backends.values.display import GREEK_LETTERS

JOINT = "\u2063"  # between two names that stand side by side
_LAYOUT = re.compile(
    r"\\(?:begin|end)\{(?:equation|align|aligned|eqnarray|gather|multline|split|displaymath)\*?\}"
    r"|\\(?:label|tag)\{[^{}]*+\}|\\(?:left|right)\.|\\\\(?:\[[-0-9.]++ ?[a-z]{2}\])?"
    r"|\\[][()!]|[$&]"
    r"|\\(?:left|right|[bB]igg?[lrm]?|displaystyle|textstyle|nonumber|notag|rm)(?![A-Za-z])\s*+"
)
_SPACE = re.compile(r"\\q?quad(?![A-Za-z])|\\[,;: ]|~")
_TOKEN = re.compile(r"\\[A-Za-z]++\s*+|\\.|[A-Za-z]{2,}+|[0-9.]++|\s++|.", re.DOTALL)
_LETTERS = {
    **{f"\\{var}{name}": letter for name, letter in GREEK_LETTERS.items() for var in ("", "var")},
    r"\ell": "ℓ",
    r"\hbar": "ħ",
    r"\imath": "i",
    r"\dd": "d",
    r"\diff": "d",
}
_SIGNS = {
    r"\cdot": "*",
    r"\times": "*",
    r"\otimes": "*",
    r"\{": "(",
    r"\}": ")",
    r"\prime": "'",
    r"\lvert": "|",
    r"\rvert": "|",
    r"\vert": "|",
    r"\partial": "∂",
    r"\equiv": "=",
    r"\le": "<=",
    r"\leq": "<=",
    r"\ge": ">=",
    r"\geq": ">=",
    r"\lt": "<",
    r"\gt": ">",
}
_FONTS = ("mathrm", "mathit", "mathbf", "mathcal", "mathsf", "text", "textrm", "operatorname")
_ACCENTS = {"bar": "bar", "overline": "bar", "tilde": "tilde", "hat": "hat"}
DOT = "˙"


def is_latex(text: str) -> bool:
    return bool(re.search(r"\\[A-Za-z,]|\A\s*\$", text))


def from_latex(text: str) -> str:
    for name in ("phi", "theta", "rho", "epsilon", "sigma"):
        if f"\\var{name}" in text and f"\\{name}" in text:
            raise InputError(f"\\{name} and \\var{name} are read as one letter; rename one of them")
    text = _SPACE.sub(" ", _LAYOUT.sub("", text.replace("\n", " ")))
    text = re.sub(r"\^\{?((?:\\prime\s*)+)\}?", r"\1", text)
    text = re.sub(r"(\^(?:\w|\{\w\}))(_(?:\w|\{\w+\}))", r"\2\1", text)
    return _Translator(text).until("").strip()


class _Translator:
    def __init__(self, text: str) -> None:
        self._text, self._room = text, limits.current().nesting
        words = (t if _is_word(t) or not t.isalpha() else list(t) for t in _TOKEN.findall(text))
        self._tokens = [t for w in words for t in ([w] if isinstance(w, str) else w)][::-1]

    def until(self, closer: str) -> str:
        text, numerator = "", None
        while (token := self._next()) != closer:
            if token == r"\over":
                numerator, text = text, ""
                continue
            piece = self._piece(token)
            if re.search(r"(?<!\w)d\s*\Z", text) and piece[:1].isalpha():
                text = text.rstrip() + piece
            elif piece[:1] == "(" and re.search(r"[^\W\d]\w*\s+\Z", text):
                text = text.rstrip() + piece  # a space means nothing here
            else:
                text += JOINT * bool(re.match(r"\w", text[-1:]) and re.match(r"\w", piece)) + piece
        return text if numerator is None else f"({numerator})/({text})"

    def _next(self) -> str:
        token = self._tokens.pop() if self._tokens else ""
        return token.strip() or (token[:1] and " ")

    def _piece(self, token: str) -> str:
        self._room -= 1
        if self._room < 0:
            raise limits.exceeded("nesting", f"{quoted(self._text)} is nested too deep")
        piece = self._translated(token)
        self._room += 1
        return piece

    def _translated(self, token: str) -> str:
        command = token[1:] if token[:1] == "\\" else ""
        if token == "{":
            inside = self.until("}").strip()
            return (
                self._subscripted(inside) if inside.isidentifier() else inside and f"{{{inside}}}"
            )
        if token == "^":
            return f"^({self._argument()})"
        if command in ("frac", "dfrac", "tfrac"):
            top, bottom = self._argument(), self._argument()
            is_derivative = re.match(r"[d∂]", top) and re.fullmatch(
                r"[d∂]\s*\w+(\^\(\d\))?", bottom
            )
            return f"{{{top}/{bottom}}}" if is_derivative else f"{{({top})/({bottom})}}"
        if command == "sqrt":
            if self._tokens[-1:] != ["["]:
                return f"sqrt({self._argument()})"
            self._next()
            index = self.until("]")
            return f"{{({self._argument()})^(1/({index}))}}"
        if command in ("dot", "ddot"):
            return self._subscripted(self._argument()) + DOT * command.count("d")
        if command in _ACCENTS:
            inside = self._argument()
            if not inside.isidentifier() and _ACCENTS[command] == "bar":
                return f"conj({inside})"
            return self._subscripted(self._name(inside) + _ACCENTS[command])
        if command in _FONTS:
            inside = self._argument()
            if re.fullmatch(r"where|with|and", word := inside.replace(JOINT, "")):
                return ", "
            return self._subscripted(word) if word.isidentifier() else inside
        if token in _LETTERS or token.isalpha():
            return self._subscripted(_LETTERS.get(token, token))
        if command.lower() in ELEMENTARY:
            return command
        if token == r"\partial" and self._tokens[-1:] == ["_"]:
            return self._subscripted("∂") + " "
        if token in _SIGNS or (token and token[0] not in "\\}_"):
            return _SIGNS.get(token, token)
        cause = f"unexpected {quoted(token)}" if token else "it ends too early"
        raise InputError(f"cannot read {quoted(self._text.strip())}: {cause}")

    def _argument(self) -> str:
        """Without braces TeX takes one character, as in \\frac12."""
        while (token := self._next()) == " ":
            pass
        if token[:1].isdigit() and token[1:]:
            self._tokens.append(token[1:])
            return token[0]
        if token == "{":
            return self.until("}").strip()
        return (
            _LETTERS.get(token, token)
            if token in _LETTERS or token.isalpha()
            else self._piece(token)
        )

    def _subscripted(self, name: str) -> str:
        if self._tokens[-1:] != ["_"]:
            return name
        self._next()
        subscript = self._argument().replace(JOINT, "").replace(" ", "")
        if subscript[:1] == ",":  # R_{,t}
            return f"diff({', '.join([name, *subscript[1:].replace(',', '')])})"
        signs = {"+": "plus", "-": "minus", "*": "star"}
        return f"{name}_{self._name(signs.get(subscript, subscript))}"

    def _name(self, text: str) -> str:
        if not re.fullmatch(r"\w+", text):
            raise InputError(f"cannot read {quoted(self._text.strip())}: {quoted(text)} is no name")
        return text


def _is_word(letters: str) -> bool:
    """Letters side by side are a product, unless a backslash was evidently left out."""
    return len(letters) > 2 and (
        is_reserved(letters) or letters in (*GREEK_LETTERS, "where", "diag")
    )
