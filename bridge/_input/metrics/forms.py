"""A metric from its line element, or from a null tetrad."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, product

from casbridge._input.grammar import quoted
from casbridge._input.metrics.algebra import (
    I,
    cofactor,
    determinant,
    halved,
    negated,
    quadratic_terms,
    real_and_imaginary,
    times,
)
from casbridge._input.metrics.reader import MetricReader
from casbridge._input.metrics.spheres import with_spheres
from casbridge._input.metrics.vocabulary import SPHERE, differentials_in, key, plain, words
from casbridge._input.metrics.where import Equation, equations_in, head_of, statements
from casbridge._input.printed.words import names_in
from casbridge._input.readings import refusal
from casbridge.algorithms.spacetime.constraints import Identity
from casbridge.algorithms.spacetime.curvature import AXES, symmetric
from casbridge.algorithms.spacetime.metric import Formulas
from casbridge.backends.errors import InputError
from casbridge.backends.generic.elementary.zeros import brief
from casbridge.backends.values.expression import (
    ONE,
    ZERO,
    Expression,
    add,
    names,
    number,
    raise_to,
    subtract,
)

_INTERVAL = re.compile(r"-?(?:c\^\(?2\)?\*?)?d(?:s|S|l|τ|tau|σ|sigma)(?:\^[({]?2[)}]?|2)|g")
_LOOKS_LIKE_ONE = re.compile(r"d\W{0,3}\w+\W{0,2}(?:\^|\*\*|²)|ds\s*2\s*:?=")
_NOT_ONE = re.compile(r"\\begin\s*\{(?:\w*matrix|array)|\A[^=]*\bdiag\b|\A\s*[\[{][^=]*\Z")
_USUAL_ORDER = "tτηuvrρχxyθφz"


def line_element_in(g: object) -> tuple[str, list[Equation]] | None:
    """The right side, and any equations after it. None if it is a matrix."""
    if (
        not isinstance(g, str)
        or _NOT_ONE.search(g)
        or not (_LOOKS_LIKE_ONE.search(g) or "=" not in g)
    ):
        return None
    try:
        first, *others = statements(g)
        *lefts, right = re.split(r":?=", first)
        is_sum = "\n" not in g.strip() and re.search(r"\^|\*\*|²|d\w+[\s*]*d\w", right)
        is_likely = (
            len(differentials_in(words(right))) > 2 or is_sum or _LOOKS_LIKE_ONE.search(right)
        )
        if not lefts and (not is_likely or (others and "=" not in g)):
            return None
    except (InputError, ValueError):
        if "=" in g or _LOOKS_LIKE_ONE.search(g):
            raise
        return None
    for left in lefts:
        if not _INTERVAL.fullmatch(re.sub(r"[\s\u2063]|\*(?=\*)", "", left).replace("s*", "s^")):
            if not differentials_in(words(first)):
                return None
            raise InputError(f"a line element is written ds^2 = …, not {quoted(left.strip())} = …")
    return right, list(equations_in(others))


def coordinates_of(
    element: str, equations: Sequence[Equation], given: Sequence[str] | None
) -> tuple[Sequence[str], list[Equation]]:
    """Unless they are given, those whose differentials occur, directly or through definitions. With
    them come the definitions of any unit spheres."""
    heads = [
        (head, e.right) for e in equations if (head := head_of(e)) and isinstance(e.right, str)
    ]
    defined = {key(head.name): words(plain(right)) for head, right in heads}
    defined |= {f"d{key(head.name[1:])}": [] for head, _ in heads if head.name[0] == "d"}
    found: dict[str, str] = {}
    items = [*words(element), *(w for _, right in heads for w in words(plain(right)))]
    for name in differentials_in(items):
        word = key(name)
        stem = word if word in defined else word.removesuffix("bar")
        if SPHERE.fullmatch(word) and word in defined and f"d{word}" not in defined and not given:
            raise refusal(f"d{name}", f"the differential of your {name}", "a sphere", "rename one")
        if stem in defined:
            inside = (x for x in names_in(defined[stem]) if len(key(x)) == 1 and x not in "iI")
            found |= {key(x): x for x in inside if key(x) not in found}
        elif f"d{word}" not in defined:
            found.setdefault(word, name)
    axes, spheres = with_spheres(items, defined, list(found.values()), given)
    return given or _in_order(axes), spheres


def _in_order(axes: list[str]) -> list[str]:
    if len(axes) < 2:
        raise InputError(
            f"the differentials give {', '.join(axes) or 'none'}; give two or more names, "
            'such as "t, r, theta, phi"'
        )
    if all(re.fullmatch(rf"{re.escape(key(axes[0])[0])}[0-9]", key(name)) for name in axes):
        return sorted(axes, key=key)
    usual = all(len(key(name)) == 1 and key(name) in _USUAL_ORDER for name in axes)
    return sorted(axes, key=lambda name: _USUAL_ORDER.index(key(name))) if usual else axes


def conjugate_pairs(axes: Sequence[str]) -> list[tuple[int, int]]:
    """The positions of complex coordinates w and wbar."""
    keys = list(map(key, axes))
    return [(k, keys.index(f"{word}bar")) for k, word in enumerate(keys) if f"{word}bar" in keys]


def components(element: str, reader: MetricReader) -> Formulas:
    whole = reader.formula(element)
    terms = quadratic_terms(whole, reader.differentials)
    strays = sorted(x for x in names([whole], "symbol") if re.fullmatch(r"d(?!elta)\w+", x))
    if terms is None or any(len(m) != 2 and c != ZERO for m, c in terms.items()):
        if strays:
            axes = ", ".join(reader.axes)
            raise InputError(f"{strays[0]} is not the differential of one of {axes}")
        lower = [c for m, c in (terms or {}).items() if len(m) < 2 and c != ZERO]
        example = f"; that with {quoted(brief(lower[0]))} does not" if lower else ""
        raise InputError(f"each term must be a multiple of two differentials{example}")
    g = symmetric(len(reader.axes), lambda a, b: terms.get((a, b), ZERO))
    return [[x if a == b else halved(x) for b, x in enumerate(row)] for a, row in enumerate(g)]


def real_frame(
    tetrad: Formulas, planes: Sequence[tuple[int, int]]
) -> tuple[Formulas, list[Identity]]:
    """The rows l, n, Re m and Im m, and what must hold for the tetrad to have this form.
    In ``planes``, the components along w and wbar become those along Re w and Im w."""
    for row, (k, j) in product(tetrad, planes):
        row[k], row[j] = halved(add(row[k], row[j])), halved(times(I, subtract(row[j], row[k])))
    (l, n, m, bar) = ([real_and_imaginary(x) for x in row] for row in tetrad)  # noqa: E741
    identities = [
        Identity(im, "tetrad: the first two rows, l and n, must be real") for _, im in l + n
    ]
    for (re_m, im_m), (re_bar, im_bar) in zip(m, bar):
        fault = "tetrad: the fourth row must be the conjugate of the third"
        identities += [Identity(subtract(re_m, re_bar), fault), Identity(add(im_m, im_bar), fault)]
    return [*([x[0] for x in row] for row in (l, n, m)), [x[1] for x in m]], identities


def metric_of(frame: Formulas) -> Formulas:
    """With the signature (-+++): its inverse is -l⊗n - n⊗l + m⊗m̄ + m̄⊗m."""
    l, n, re, im = ([cofactor(frame, i, a) for a in AXES] for i in AXES)  # noqa: E741
    if (volume := determinant(frame)) == ZERO:
        raise InputError("its four vectors are linearly dependent")
    upper = {}
    for a, b in combinations_with_replacement(AXES, 2):
        across = halved(add(times(re[a], re[b]), times(im[a], im[b])))
        along = negated(add(times(l[a], n[b]), times(n[a], l[b])))
        upper[a, b] = times(add(across, along), raise_to(volume, -2))
    return [[upper[min(a, b), max(a, b)] for b in AXES] for a in AXES]


def null_products(frame: Formulas, g: Formulas) -> Iterator[Identity]:
    def dot(i: int, j: int) -> Expression:
        return add(*(times(g[a][b], frame[i][a], frame[j][b]) for a, b in product(AXES, AXES)))

    start = "tetrad: it is no null tetrad of the metric, with upper indices, as"
    for name, pairs in {
        "l·l": [(0, 0)],
        "n·n": [(1, 1)],
        "l·m": [(0, 2), (0, 3)],
        "n·m": [(1, 2), (1, 3)],
        "m·m": [(2, 3)],
    }.items():
        yield from (Identity(dot(*pair), f"{start} {name} must be 0") for pair in pairs)
    yield Identity(subtract(dot(2, 2), dot(3, 3)), f"{start} m·m must be 0")
    yield Identity(subtract(raise_to(dot(0, 1), 2), ONE), f"{start} l·n must be 1 or -1")
    yield Identity(add(times(number(2), dot(2, 2)), dot(0, 1)), f"{start} m·m̄ must be -l·n")
