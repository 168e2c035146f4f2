"""dΩ² and dΩ_n² are the unit spheres of 2 and n dimensions. This finds their angles."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence

from casbridge._input.metrics.vocabulary import SPHERE, key
from casbridge._input.metrics.where import Equation
from casbridge._input.printed.words import Word, names_in, word_at
from casbridge._input.readings import Doubt
from casbridge.backends.errors import InputError

_AZIMUTH = re.compile(r"φ|ph|Φ|vp")
_HIGHEST_DIMENSION = 24


def with_spheres(
    items: Sequence[Word],
    defined: Mapping[str, Sequence[Word]],
    differentials: list[str],
    given: Sequence[str] | None,
) -> tuple[list[str], list[Equation]]:
    """The coordinates, and a definition of each sphere among the ``differentials``."""
    present = set(map(key, differentials))
    mentioned = {
        key(x)
        for name in names_in(items)
        for x in (name, *re.findall("[θΩ]", name) * (name[0] != "d"))
    }
    squares = set(map(key, _squared(items, True))) - set(map(key, _squared(items, False)))
    spheres = [x for x in differentials if SPHERE.fullmatch(key(x)) and f"d{key(x)}" in squares]
    if given is not None:
        spheres = [x for x in spheres if key(x) not in map(key, given)]
    elif "Ω" in mentioned & present and len(present) == 4 and "θ" not in mentioned - present:
        spheres = [x for x in spheres if key(x) != "Ω"]  # Misner's time
    axes, equations = [x for x in differentials if x not in spheres], list[Equation]()
    unused = [x for x in given or () if key(x) not in present]
    for name in spheres:
        n = _dimension(name, defined, len(unused) if len(spheres) == 1 else 0)
        if given is None:
            is_shared = "θ" not in present and ("θ" in mentioned or "dφ" not in squares)
            angles = _angles(n, axes, is_shared and not equations)
            if key(name) == "Ω" and {"θ", "φ"} & present and not is_shared:
                taken = f"a sphere with angles of its own, {' and '.join(angles)}"
                Doubt(
                    f"d{name}", taken, "that in θ and φ", "Write it out, or give the coordinates"
                ).warn()
            axes += [x for x in angles if key(x) not in map(key, axes)]
        else:
            angles, unused = unused[:n], unused[n:]
            angles += [x for x in given if _AZIMUTH.fullmatch(key(x)) and x not in angles][
                : n - len(angles)
            ]
            angles.sort(key=lambda x: bool(_AZIMUTH.fullmatch(key(x))))
        if len(angles) == n:
            element = f"d{angles[-1]}^2"
            for angle in angles[-2::-1]:
                element = f"d{angle}^2 + sin({angle})^2 ({element})"
            equations.append(Equation(f"d{name}^2", element))
    if {"Ω1", "Ω2"} <= set(map(key, spheres)):
        Doubt("dΩ_1", "a circle", "the first of two spheres", "Write them out").warn()
    return axes, equations


def _squared(items: Sequence[Word], wanted: bool) -> Iterator[str]:
    """The differentials that stand squared, or those that do not."""
    for k, word in enumerate(items):
        yield from _squared(word.inner, wanted) if word.kind == "group" else ()
        is_apart = k and items[k - 1].text == "d"
        parts = (
            re.findall(r"d(?:(?!d[^\W\d])\w)+", "d" * is_apart + word.text)
            if word.kind == "name"
            else []
        )
        for part in parts:
            if (part is parts[-1] and word_at(items, k + 1).text == "^") == wanted:
                yield "d" + key(part[1:])


def _dimension(name: str, defined: Mapping[str, Sequence[Word]], unused: int) -> int:
    """Without a number of its own, it takes the given coordinates that have no differential."""
    index = key(name)[1:].lstrip("_")
    index = "".join(word.text for word in defined[index]) if index in defined else index
    if not index or (unused and not index.isdecimal()):
        return max(unused, 2)
    if not (index.isdecimal() and 0 < int(index[:9]) <= _HIGHEST_DIMENSION):
        raise InputError(f"d{name} needs a dimension from 1 to {_HIGHEST_DIMENSION}, as in dΩ_3^2")
    return int(index)


def _angles(n: int, axes: Sequence[str], is_shared: bool) -> list[str]:
    """θ and φ, with χ before them or else numbers. A shared φ may have a differential already."""
    taken = set(map(key, axes)) - ({"φ"} if is_shared and n > 1 else set())
    polar = ["χ" if "χ" not in taken else "ψ", "θ"][3 - n :] if n < 4 else []
    if n < 4 and taken.isdisjoint([*polar, "φ"]):
        return [*polar, "φ"]
    thetas, phis = ([x for k in range(1, 99) if key(x := f"{c}_{k}") not in taken] for c in "θφ")
    return [*thetas[: n - 1], phis[0] if "φ" in taken else "φ"]
