"""How a result describes itself, and its layout for a terminal or as LaTeX."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import partial
from textwrap import indent

from casbridge.backends.values import Matrix
from casbridge.backends.values.display import LatexDisplay, TerminalDisplay, displayed, latex_text
from casbridge.backends.values.radicals import in_radicals
from casbridge.backends.values.scalar import SCALAR_TYPES, Scalar, is_number

Details = Mapping[str, object]

_WIDTH = 90


class Described(ABC):
    """Describes itself once, for the terminal, LaTeX, JSON and ``cross_check``.

    Details are text, booleans, None, values, other results, and lists and dicts of those.
    """

    @abstractmethod
    def _headline(self) -> str:
        """The answer, on one line."""

    @abstractmethod
    def _details(self) -> Details:
        """The answer in full. These keys are the JSON format, so they are never renamed."""

    @abstractmethod
    def _invariant(self) -> object:
        """The part on which all backends must agree, for comparison with ``==``."""

    def _latex_headline(self) -> str:
        return latex_text(self._headline())

    def _witnesses(self) -> Details:
        """The parts that are computed only on request; ``str`` leaves them out."""
        return {}

    def _shown_details(self) -> Details:
        """The details that a person wants under the headline."""
        return self._details()


class Written(ABC):
    """A shown detail that lays itself out, naming its roots through the display."""

    @abstractmethod
    def laid_out(self, display: TerminalDisplay) -> str: ...


class Factored(Written):
    """A value with symbols, factored and from a positive term, as in 1 - p - q."""

    def __init__(self, value: Scalar) -> None:
        self._value = value

    def laid_out(self, display: TerminalDisplay) -> str:
        if is_number(self._value) or (spelled := in_radicals(self._value)).has_named_roots:
            return display.write(self._value)
        return display.write(display.abridged(spelled.formula()))


def headline(result: Described) -> str:
    return result._headline()


def details(result: Described, witnesses: bool = False) -> Details:
    """The named parts of a result, as JSON and the exports have them."""
    return {**result._details(), **(result._witnesses() if witnesses else {})}


def shown_details(result: Described, witnesses: bool = False) -> Details:
    """The parts that a person wants under the headline."""
    extra = result._witnesses() if witnesses else {}
    return {**result._shown_details(), **{k: v for k, v in extra.items() if v is not None}}


def invariant(result: Described) -> object:
    return result._invariant()


def as_text(result: object, *, witnesses: bool = False, abbreviate: bool = True) -> str:
    return displayed(partial(_as_text, result, witnesses), TerminalDisplay(abbreviate))


def _as_text(result: object, witnesses: bool, display: TerminalDisplay) -> str:
    def write(x: object) -> str:
        if isinstance(x, Written):
            return x.laid_out(display)
        if isinstance(x, Described):
            x = shown_details(x, witnesses) or headline(x)
        if isinstance(x, Mapping):
            return listed([labelled(str(key), value) for key, value in x.items()], "{}", "\n")
        if isinstance(x, list | tuple):
            items = [write(item) for item in x]
            nested = any(isinstance(item, Described | Mapping) for item in x)
            spaced = any("\n" in item for item in items)
            return listed(items, "{}" if nested else "({})", "\n\n" if spaced else "\n", nested)
        return display.write(x) if _is_value(x) else _word(x)  # type: ignore[arg-type]

    def listed(items: list[str], frame: str, separator: str, always: bool = False) -> str:
        line = ", ".join(items)
        if items and (always or "\n" in line or len(line) > _WIDTH):
            return separator.join(items)
        return frame.format(line)

    def labelled(key: str, value: object) -> str:
        text, label = write(value), key.replace("_", " ")
        if not label:
            return text
        return f"{label}:\n{indent(text, '  ')}" if "\n" in text else f"{label}: {text}"

    if isinstance(result, Described):
        parts = shown_details(result, witnesses)
        lines = [headline(result), *(labelled(key, value) for key, value in parts.items())]
    else:
        lines = [write(result)]
    return "\n".join(lines + [f"where {line}" for line in display.legend()])


def as_latex(result: object, *, witnesses: bool = False, abbreviate: bool = True) -> str:
    """For mathematics mode; it needs amsmath."""
    return displayed(partial(_as_latex, result, witnesses), LatexDisplay(abbreviate))


def _as_latex(result: object, witnesses: bool, display: TerminalDisplay) -> str:
    def write(x: object) -> str:
        if isinstance(x, Written):
            return x.laid_out(display)
        if isinstance(x, Described):
            x = shown_details(x, witnesses) or headline(x)
        if isinstance(x, Mapping):
            return r",\; ".join(labelled(str(key), value) for key, value in x.items())
        if isinstance(x, list | tuple):
            items = [write(item) for item in x]
            if any(isinstance(item, Described | Mapping) for item in x):
                return _lines(items)
            return display.group(r",\; ".join(items))
        return display.write(x) if _is_value(x) else latex_text(_word(x))  # type: ignore[arg-type]

    def labelled(key: str, value: object) -> str:
        return latex_text(key.replace("_", " ") + ": ") * bool(key) + write(value)

    if isinstance(result, Described):
        parts = shown_details(result, witnesses)
        lines = [result._latex_headline(), *(labelled(k, v) for k, v in parts.items())]
    else:
        lines = [write(result)]
    return _lines(lines + display.legend())


def _lines(lines: list[str]) -> str:
    if len(lines) == 1:
        return lines[0]
    return r"\begin{array}{l} " + r" \\ ".join(lines) + r" \end{array}"


def _is_value(x: object) -> bool:
    return isinstance(x, (Matrix, *SCALAR_TYPES)) and not isinstance(x, bool)


def _word(x: object) -> str:
    if isinstance(x, bool):
        return "yes" if x else "no"
    return "none" if x is None else str(x)
