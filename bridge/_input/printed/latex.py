"""The one translator of LaTeX: a formula or an equation, as the text that one would type for it."""

from __future__ import annotations

import re

from casbridge._input import limits
from casbridge._input.function_names import BESSEL, ELEMENTARY, is_reserved
from casbridge._input.grammar import JOINT, quoted
from casbridge._input.readings import Doubt, refusal
from casbridge._input.spelling import FUNCTIONS
from casbridge.backends.errors import InputError
from casbridge.backends.values.display import GREEK_LETTERS

DOT = "˙"
LAYOUT = re.compile(
    r"\\(?:begin|end)\{(?:equation|align|aligned|eqnarray|gather|multline|split|displaymath|math"
    r"|center)\*?\}|\\(?:label|tag|[hv]?phantom)\{[^{}]*+\}|\\(?:left|right)\.|\{\}|\\[][()!]|[$&]"
    r"|\\\\(?:\[[-0-9.]++ ?[a-z]{2}\])?|\\(?:left|right|[bB]igg?[lrm]?|(?:display|text)style"
    r"|nonumber|notag|hline|(?:top|mid|bottom)rule)(?![A-Za-z])\s*+"
)
SPACE = re.compile(r"\\q?quad(?![A-Za-z])|\\[,;: ]|~")
_RESPELLED = [
    (r"\{([-+])\}(?<![_^]...)", r"\1"),
    (r"\{\\(?:rm|it)\b\s*+([^{}]*+)\}", r"{\\mathrm{\1}}"),
    (r"\\rm\b", ""),
    (r"\^(\{)?\s*+((?:\\prime\s*+)++)(?(1)\})", r"\2"),
    (r"\^\{\s*+((?:\\prime\s*+)++)", r"\1^{"),
    (r"\\prime\s*+", "'"),
    (r"\^(\{)?\s*+(?:\*|\\ast\b|\\star\b)(?(1)\s*+\})", "^*"),
    (r"\^\{\s*+(?:\*|\\ast\b|\\star\b)", "^*^{"),
    (r"(?<=\^\*)\s*+(?=\*)", " "),
    (r"(\^(?:[\w*]|\{\w\})|'++)(_(?:[-+\w]|\\[A-Za-z]++|\{[^{}]++\}))", r"\2\1 "),
    (r"/\s*+([0-9]++)\s++(?=[A-Za-z]|\\[A-Za-z])", r"/{\1} "),  # this space does not show in print
]
_TOKEN = re.compile(r"\\[A-Za-z]++\s*+|\\.|\^\*|[A-Za-z]{2,}+|[0-9.]++|\s++|.", re.DOTALL)
_LETTERS = {
    **{f"\\{var}{name}": letter for name, letter in GREEK_LETTERS.items() for var in ("", "var")},
    r"\ell": "ℓ",
    r"\hbar": "ħ",
    r"\imath": "i",
    r"\jmath": "j",
}
_SIGNS = {
    r"\cdot": "*",
    r"\times": "*",
    r"\div": "/",
    r"\{": "(",
    r"\}": ")",
    r"\infty": "∞",
    **dict.fromkeys((r"\lvert", r"\rvert", r"\vert"), "|"),
    r"\le": "<=",
    r"\leq": "<=",
    r"\ge": ">=",
    r"\geq": ">=",
    r"\lt": "<",
    r"\gt": ">",
    r"\equiv": "=",
}
_SIGNS_OF_FORMS = {r"\otimes": "*", r"\partial": "∂", r"\dd": "d", r"\diff": "d"}
_IN_NAMES = {
    "+": "plus",
    "-": "minus",
    "*": "star",
    "'": "prime",
    ",": "_",
    r"\_": "_",
    r"\|": "parallel",
    **{rf"\{word}": word for word in ("pm", "mp", "perp", "parallel", "infty", "max", "min")},
    r"\uparrow": "up",
    r"\downarrow": "down",
    r"\ast": "star",
    r"\star": "star",
    r"\bot": "perp",
}
_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac")
_UPRIGHT = ("mathrm", "mathit", "mathtt", "text", "textrm", "operatorname")
_OTHER_FONTS = ("mathbf", "mathcal", "mathsf")
_ACCENTS = {"bar": "bar", "overline": "bar", "widetilde": "tilde", "widehat": "hat"}
_ACCENTS |= {name: name for name in ("tilde", "hat", "check", "breve")}
_PARTS = {"Re": "ℜ", "Im": "ℑ"}
_MIXED_NUMBER = re.compile(r"(?<![\w.])[0-9]++\s*+\{\([0-9]++\)/\([0-9]++\)\}")
_LABEL = re.compile(r"\(\w++\)|[A-Za-z]{2,}+")


def is_latex(text: str) -> bool:
    return bool(re.search(r"\\[A-Za-z,]|\A\s*\$", text))


def is_function(name: str) -> bool:
    return name.lower() in ELEMENTARY or name in BESSEL or name in _PARTS.values()


def variant_doubt(text: str) -> Doubt | None:
    for name in re.findall(r"\\var([a-z]++)", text):
        if re.search(rf"\\{name}(?![a-z])", text):
            return Doubt(rf"\{name} beside \var{name}", "one symbol", "two", "For two, rename one")
    return None


def from_latex(text: str, *, of_forms: bool) -> str:
    """Letters side by side are a product. Among a metric's ``forms``, d and ∂ differentiate, and a
    barred letter is a name, which may be that of a coordinate; elsewhere it is a conjugate."""
    plain = SPACE.sub(" ", LAYOUT.sub("", text.replace("\n", " ")))
    for pattern, replacement in _RESPELLED:
        plain = re.sub(pattern, replacement, plain)
    plain = _Translator(plain, text.strip(), of_forms).until("").strip()
    if _MIXED_NUMBER.search(plain):
        raise refusal(quoted(text.strip()), "a mixed number", "a product")
    return plain


class _Translator:
    def __init__(self, text: str, source: str, of_forms: bool) -> None:
        self._source, self._of_forms = source, of_forms
        self._room = limits.current().nesting
        self._signs = _SIGNS | _SIGNS_OF_FORMS if of_forms else _SIGNS
        self._tokens: list[str] = []
        for token in reversed(_TOKEN.findall(text)):
            is_product = token.isalpha() and not (of_forms and _is_word(token))
            self._tokens += token[::-1] if is_product else [token.strip() or " "]

    def until(self, closer: str) -> str:
        pieces, numerator, last = list[str](), None, ""
        while (token := self._next()) != closer:
            if token == r"\over" and numerator is None:
                numerator, pieces, last = "".join(pieces), [], ""
                continue
            piece = self._raised(last) if token == "^" else self._piece(token)
            is_form = self._of_forms and last == "d" and piece[:1].isalpha()
            if is_form or (piece[:1] == "(" and last.isidentifier()):
                while pieces[-1] == " ":  # a space means nothing here
                    pieces.pop()
            elif pieces and re.match(r"\w\w", pieces[-1][-1:] + piece[:1]):
                pieces.append(JOINT)
            pieces.append(piece)
            last = "d" + piece if is_form else piece.strip() or last
        return "".join(pieces) if numerator is None else f"({numerator})/({''.join(pieces)})"

    def _next(self) -> str:
        return self._tokens.pop() if self._tokens else ""

    def _ahead(self) -> str:
        """The next token but for spaces, which are dropped."""
        while self._tokens[-1:] == [" "]:
            self._tokens.pop()
        return "".join(self._tokens[-1:])

    def _follows(self, token: str) -> bool:
        ahead = next((t for t in reversed(self._tokens) if t != " "), "")
        return ahead == token and bool(self._ahead() and self._next())

    def _piece(self, token: str, is_argument: bool = False) -> str:
        self._room -= 1
        if self._room < 0:
            raise limits.exceeded("nesting", f"{quoted(self._source)} is nested too deep")
        piece = self._command(token[1:]) if token[:1] == "\\" else None
        if piece is None:
            is_group = is_argument and token == "{"
            piece = self.until("}").strip() if is_group else self._plain(token)
        self._room += 1
        return piece

    def _plain(self, token: str) -> str:
        if token == "{":
            inside = self.until("}").strip()
            return (
                self._subscripted(inside) if inside.isidentifier() else inside and f"{{{inside}}}"
            )
        if token in _LETTERS or token.isalpha():
            return self._subscripted(_LETTERS.get(token, token))
        if token == r"\partial" and self._of_forms and self._follows("_"):
            return f"∂_{self._name()} "
        if token in self._signs or (token and token[0] not in "\\}_"):
            return self._signs.get(token, token)
        raise self._unreadable(f"unexpected {quoted(token)}" if token else "it ends too early")

    def _command(self, command: str) -> str | None:
        if command in _FRACTIONS:
            top, bottom = self._argument(), self._argument()
            by = self._of_forms and re.fullmatch(r"[d∂]\s*\w+(\^\(\d\))?", bottom)
            return f"{{{top}/{bottom}}}" if by and top[:1] in "d∂" else f"{{({top})/({bottom})}}"
        if command == "sqrt":
            index = self.until("]") if self._follows("[") else None
            return f"surd({self._argument()}, {index})" if index else f"sqrt({self._argument()})"
        if command in ("dot", "ddot"):
            return self._subscripted(self._letter(self._argument())) + DOT * command.count("d")
        if command in _ACCENTS:
            return self._accented(self._argument(), _ACCENTS[command])
        if command in _UPRIGHT or (self._of_forms and command in _OTHER_FONTS):
            return self._upright(command)
        if command == "mathcal":
            return self._accented(self._argument(), "cal")
        name = _PARTS.get(command, command)
        return self._function(name) if is_function(name) else None

    def _upright(self, font: str) -> str:
        word = self._argument().replace(JOINT, "") if self._of_forms else self._name()
        if self._of_forms and word in ("where", "with", "and"):
            return ", "
        if word == "Re" and font != "operatorname" and self._ahead() != "(":  # Reynolds's number
            if self._ahead()[-1:].isalpha():
                advice = r"Write \Re for the real part, or \cdot for a product"
                Doubt(rf"\{font}{{Re}}", "a symbol", "the real part", advice).warn()
        elif word in _PARTS or (word in ("re", "im") and font == "operatorname"):
            word = _PARTS[word.capitalize()]
        if is_function(word):
            is_plain = font == "text" and not self._of_forms and word not in FUNCTIONS
            if is_plain and self._ahead() != "(":
                return f"({word})"  # as a symbol of that name is exported
            return self._function(word)
        return self._subscripted(word) if word.isidentifier() else word

    def _function(self, name: str) -> str:
        """With its power, and with its argument if that is in braces."""
        name += f"^({self._argument()})" if self._follows("^") else ""
        return f"{name}({self.until('}')})" if self._follows("{") else name

    def _accented(self, inside: str, accent: str) -> str:
        if accent != "bar" or (self._of_forms and inside.isidentifier()):
            stem, mark, subscript = self._letter(inside).replace("π", "pi").partition("_")
            name = inside + accent if self._of_forms else stem + accent + mark + subscript
            return self._subscripted(name)
        if not any(map(str.isalpha, inside)):
            raise refusal(quoted(self._source), "a conjugate", "digits that repeat")
        return f"conj({self._subscripted(inside) if inside.isidentifier() else inside})"

    def _raised(self, base: str) -> str:
        """A superscript in brackets or in upright letters is a label as often as a power."""
        exponent = self._argument()
        is_label = _LABEL.fullmatch(exponent) and exponent not in GREEK_LETTERS
        if is_label and base.isidentifier() and base != "e":
            advice = "write a label as a subscript, and a power without brackets"
            raise refusal(f"{base}^{{{exponent}}}", "a symbol with a label", "a power", advice)
        if exponent == "0" and base.isidentifier():
            Doubt(f"{base}^0", "a power, 1", "a component", "Write a label as a subscript").warn()
        return f"^({exponent})"

    def _single(self) -> str:
        """Without braces TeX takes one character, as in \\frac12."""
        token = self._ahead() and self._next()
        if token[:1].isdigit() and token[1:]:
            self._tokens.append(token[1:])
            return token[0]
        return token

    def _argument(self) -> str:
        token = self._single()
        if token in _LETTERS or token.isalpha():  # a subscript after it would not be its own
            return _LETTERS.get(token, token)
        return self._piece(token, is_argument=True)

    def _subscripted(self, name: str) -> str:
        if not self._follows("_"):
            return name
        subscript = self._name()
        if self._of_forms and subscript[0] == "_":  # R_{,t}
            return f"diff({', '.join([name, *subscript.replace('_', '')])})"
        is_joined = subscript[0].isdigit() and not self._of_forms
        return name + subscript if is_joined else f"{name}_{subscript}"

    def _name(self) -> str:
        """The next argument, run together, whatever its fonts."""
        parts, depth = [], 0
        while token := self._next() if depth else self._single():
            depth += (token == "{") - (token == "}")
            if token[1:] in _UPRIGHT or token[1:] in _OTHER_FONTS:
                continue
            parts += [] if token in "{ }" else [_IN_NAMES.get(token, _LETTERS.get(token, token))]
            if depth <= 0:
                break
        if depth or not re.fullmatch(r"\w+", name := "".join(parts)):
            raise self._unreadable(f"{quoted(''.join(parts))} is no name")
        return name

    def _letter(self, text: str) -> str:
        if not text.isidentifier():
            raise self._unreadable(f"{quoted(text)} is no name")
        return text

    def _unreadable(self, cause: str) -> InputError:
        return InputError(f"cannot read {quoted(self._source)}: {cause}")


def _is_word(letters: str) -> bool:
    """Whether a backslash was evidently left out."""
    return len(letters) > 2 and (
        is_reserved(letters) or letters in (*GREEK_LETTERS, "where", "diag")
    )
