"""What a Segre type of the Einstein tensor says about the source of the field."""

import re

_VIOLATION = "matter that violates the null energy condition"
_MATTER = {
    "[1,111]": "anisotropic fluid with three different principal pressures",
    "[1,1(11)]": "anisotropic fluid with two equal principal pressures",
    "[(1,1)11]": "anisotropic fluid with one principal tension equal to its density",
    "[(1,1)(11)]": "non-null electromagnetic field with vacuum energy, or a string fluid",
    "[1,(111)]": "perfect fluid",
    "[(1,11)1]": "tachyonic fluid, such as a scalar field with a spacelike gradient",
    "[(1,111)]": "vacuum with a cosmological constant",
    "[ZZ11]": f"{_VIOLATION}, with no rest frame",
    "[ZZ(11)]": f"{_VIOLATION}, with no rest frame and two equal pressures",
    "[2,11]": "pure radiation in a background with different transverse pressures",
    "[2,(11)]": "pure radiation with a non-null electromagnetic field or a string fluid",
    "[(2,1)1]": "pure radiation in a tachyonic fluid",
    "[(2,11)]": "pure radiation with vacuum energy",
    "[3,1]": f"{_VIOLATION}, with a null stress",
    "[(3,1)]": f"{_VIOLATION}, with a null stress and one eigenvalue",
}
SEGRE_TYPES = tuple(_MATTER)
_TRACELESS = {
    "[(1,111)]": "vacuum",
    "[(1,1)(11)]": "non-null electromagnetic field",
    "[(2,11)]": "pure radiation (null dust or a null electromagnetic field)",
}


_IN_ANY_DIMENSION = {
    r"\(1,?1+\)": "[(1,111)]",
    r"1,\(1+\)": "[1,(111)]",
    r"\(2,1+\)": "[(2,11)]",
    r"\(?2.*": "pure radiation with other matter",
    r"\(?[3Z].*": _VIOLATION,
}


def place_of(segre: str) -> tuple[int, str]:
    """For the order of cases: a simple timelike eigenvalue comes first."""
    rank = SEGRE_TYPES.index(segre) if segre in _MATTER else int(not segre.startswith("[1,"))
    return rank + 100 * ("Z" in segre), segre


def matter(segre: str, traceless: bool) -> str:
    """The kind of source with this algebraic form. Its own field equations, and the sign of its
    energy, are not examined."""
    if segre in _MATTER:
        return _TRACELESS[segre] if traceless and segre in _TRACELESS else _MATTER[segre]
    if segre in ("[(1,1)]", "[(11)]") and not traceless:
        return "none, as the Einstein tensor is zero in two dimensions"
    for pattern, like in _IN_ANY_DIMENSION.items():
        if re.fullmatch(pattern, segre[1:-1]):
            return matter(like, traceless) if like in _MATTER else like
    return "anisotropic fluid" if "," in segre else "stresses that differ by direction"
