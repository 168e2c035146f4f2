"""Text with two readings: the one way to warn of it or refuse it, and the doubts about formulas.

Where the manual prefers a reading, that is taken with a warning; else the text is refused.
Matrices, systems and metrics all ask here, about the same tree.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from string import ascii_letters
from typing import NamedTuple

from casbridge._input.function_names import ELEMENTARY
from casbridge._input.grammar import JOINT, LooseDivisor, Node, nodes_of, quoted
from casbridge.backends.errors import InputError, warn
from casbridge.backends.values.display import GREEK_LETTERS

_GLUED_UNIT = re.compile(  # x+iy, a+bi, exp(it)
    r"(?<![\w.*/^])[a-z0-9] ?[-+] ?[0-9]*+([ij][abktvwxyz])\b|\b[acx] ?[-+] ?([bdy]i)\b"
    r"|exp\(-?[0-9]*+([ij][abktwxy]{1,2})\b"
)
_DIGITS_IN_BRACKETS = re.compile(r"\s*+[-+]?[0-9]*+\.[0-9]*+\([0-9]++\)\s*+")
_DEGREES = ("30", "45", "60", "90", "120", "135", "150", "180", "270", "360")
_RENAME = "for a symbol, choose another name"


class Doubt(NamedTuple):
    """The reading that is ``taken`` of some text, any ``other`` one, and how to choose."""

    text: str
    taken: str
    other: str
    advice: str

    def warn(self) -> None:
        but = self.other and f", but may be {self.other}"
        warn(f"{self.text} is read as {self.taken}{but}. {self.advice}")

    def refusal(self) -> InputError:
        return refusal(self.text, self.other, self.taken, self.advice[0].lower() + self.advice[1:])


def refusal(text: str, first: str, second: str, advice: str = "write which") -> InputError:
    return InputError(f"{text} may mean {first} or {second}; {advice}")


def divisor_doubt(loose: LooseDivisor) -> Doubt:
    """In print r/2M is r/(2M), and to a program (r/2)·M."""
    a, b = (re.sub(rf"{JOINT}|(?<!\w)\((\d+)\)", r"\1", part)[:40] for part in loose[:2])
    return Doubt(f"/{a} {b}", f"/{a}*{b}", f"/({a}*{b})", "Write it in one of these ways")


def formula_doubts(text: str, tree: Node, variables: Collection[str]) -> Iterator[Doubt]:
    """A name among the ``variables`` is meant as it stands."""
    glued = _GLUED_UNIT.search(text) if "i" in text or "j" in text else None
    if glued and (name := glued[glued.lastindex or 0]) not in variables:
        yield product_doubt(name, name, "a product with the imaginary unit")
    if _DIGITS_IN_BRACKETS.fullmatch(text):
        other = "a number with repeating digits or an uncertainty"
        yield Doubt(quoted(text.strip()), "a product", other, "Write a fraction, or the * sign")
    for node in nodes_of(tree):
        match node:
            case Node("invert", _, _, LooseDivisor() as loose):
                yield divisor_doubt(loose)
            case Node("name", "im") if "im" not in variables:
                advice = f"For the unit write i or 1im; {_RENAME}"
                yield Doubt("im", "a symbol", "the imaginary unit in Julia", advice)
            case Node("name", name) if name in ELEMENTARY and name not in variables:
                if re.search(rf"\b{name}(?:\^\(?[0-9]\)?)? ++\w", text):
                    yield Doubt(name, "a symbol", "a function", f"Write {name}(…), or the * sign")
            case Node("call", "log" | "ln", [Node("name", "e")]) if "e" not in variables:
                yield euler_doubt("e")
            case Node("power", _, [Node("name", block), Node("name", "T" | "H" as mark)]):
                if re.fullmatch(r"[A-Z]\w{0,2}", block) and mark not in variables:
                    advice = "Write out the block's entries; for a power, rename the exponent"
                    yield Doubt(f"{block}^{mark}", "a power", "a transposed block", advice)
            case Node("call", "cos" | "sin" | "tan", [Node("negate", _, [x]) | x]):
                if x.kind == "number" and x.text in _DEGREES:
                    advice = "For degrees, multiply by pi/180; for radians, write it with .0"
                    yield Doubt(f"the angle {x.text}", "radians", "degrees", advice)


def name_doubts(written: Iterable[str], names: Collection[str]) -> Iterator[Doubt]:
    """Of the ``written`` ones, which all ``names`` of the call suggest to be something else."""
    spellings: dict[str, list[str]] = {}
    for name in sorted(names):
        spellings.setdefault(_printed(name), []).append(name)
    for name in sorted(written):
        if len(twins := spellings.get(_printed(name), [])) > 1:
            advice = "Spell it alike everywhere; for two symbols, rename one"
            yield Doubt(f"the pair {twins[0]} and {twins[1]}", "two symbols", "one", advice)
        is_timed = name[0] in names and re.fullmatch("[αβγλμνσω]t", name)
        is_short = len(name) in (2, 3) or (len(name) == 4 and not name.islower())
        if is_short and name not in GREEK_LETTERS and (is_timed or {*name} <= {*names}):
            yield product_doubt(name, name)


def unit_doubts(units: Collection[str], names: Collection[str]) -> Iterator[Doubt]:
    """Of i, I and j as whole entries, as in the matrix of the letters a to i."""
    for unit in sorted(units):
        k = ascii_letters.index(unit)
        if any({*ascii_letters[start : start + 3]} <= {*names, *units} for start in (k - 2, k - 1)):
            other = "a symbol like the letters next to it"
            yield Doubt(unit, "the imaginary unit", other, f"For the unit, write 1i; {_RENAME}")


def product_doubt(name: str, factors: Iterable[str], other: str = "a product") -> Doubt:
    return Doubt(name, "one symbol", other, f"Write {'*'.join(factors)}; {_RENAME}")


def euler_doubt(letter: str) -> Doubt:
    return Doubt(letter, "a symbol", "Euler's number", f"For the number, write exp(1); {_RENAME}")


def _printed(name: str) -> str:
    """What theta_1, θ1 and θ₁ have in common."""
    parts = re.findall(r"[^\W\d_]++|[0-9]++", unicodedata.normalize("NFKC", name))
    spelled = " ".join("π" if part == "Pi" else GREEK_LETTERS.get(part, part) for part in parts)
    return spelled if name[-1].isalnum() else name
