"""Factoring over Q in several variables, by Hensel lifting from a polynomial in one.

PARI's own ``factor`` packs all variables into one, which is exponential in their number. Here an
image in the main variable is factored, and a factor is lifted degree by degree in the others.
Each result is confirmed by a division, and is irreducible because its image is.
"""

from collections.abc import Iterator
from itertools import count
from random import Random
from typing import Any

from casbridge.backends.pari.factoring import factor_over, specialized
from casbridge.backends.pari.library import pari


def exact_quotient(f: Any, g: Any) -> Any | None:
    """f/g if that is a polynomial. An image refutes most others, which would cost PARI a gcd."""
    if g.type() == "t_POL" and f:
        main = g.variable()
        top, bottom = specialized(f, main), specialized(g, main)
        if top is not None and bottom is not None and top % bottom:
            return None
    quotient = pari.simplify(f / g)
    return quotient if _is_polynomial(quotient) else None


def factor_by_lifting(f: Any) -> list[tuple[Any, int]]:
    """The irreducible factors of a polynomial over Q."""
    f = pari.simplify(f)
    if len(symbols := list(pari.variables(f))) <= 1:
        return factor_over(f, None)
    main, *others = symbols
    # The content of f, and of each lifted factor, divides the leading coefficient.
    candidates = [factor for factor, _ in factor_by_lifting(f.pollead())]
    found = []
    for factor in (main, *candidates):
        f, exponent = _divided_out(f, factor)
        found += [(factor, exponent)] if exponent else []
    random = Random(0)
    while pari.poldegree(f, main) > 0:
        if len(pari.variables(f)) <= len(others):
            return [*found, *factor_by_lifting(f)]
        point, image = _good_image(f, others, random)
        if [exponent for _, exponent in image] == [1]:
            return [*found, (f, 1)]
        start, multiplicity = min(image, key=lambda pair: (-pair[1], pair[0].poldegree()))
        simple = f
        for _ in range(multiplicity - 1):
            simple = pari.deriv(simple, main)
        factor = _lifted(simple, start, others, point)
        for candidate in candidates:
            factor = _divided_out(factor, candidate)[0]
        f, exponent = _divided_out(f, factor)
        found += [(factor, exponent)] if exponent else []
    return found


def _is_polynomial(x: Any) -> bool:
    kind = x.type()
    return all(map(_is_polynomial, x.Vec())) if kind == "t_POL" else kind != "t_RFRAC"


def _divided_out(f: Any, factor: Any) -> tuple[Any, int]:
    exponent = 0
    while (quotient := exact_quotient(f, factor)) is not None:
        f, exponent = quotient, exponent + 1
    return f, exponent


def _good_image(f: Any, others: list[Any], random: Random) -> tuple[list[int], Any]:
    """A point and the factors of f there. It is as sparse as can be found among those where f
    splits as it does at a large random point, since a shift by zero adds no terms."""

    def image_at(point: list[int]) -> list[tuple[Any, int]] | None:
        image = pari.substvec(f, others, point)
        same_degree = image and pari.poldegree(image, f.variable()) == f.poldegree()
        return factor_over(image, None) if same_degree else None

    def pattern(image: list[tuple[Any, int]]) -> list[tuple[int, int]]:
        return sorted((int(factor.poldegree()), exponent) for factor, exponent in image)

    def large_points() -> Iterator[list[int]]:
        return ([random.randrange(2**bits) for _ in others] for bits in count(16))

    point, image = next((p, found) for p in large_points() if (found := image_at(p)))
    if pattern(image) != [(f.poldegree(), 1)]:
        for k in range(len(others)):
            for value in (0, random.randint(1, 9)):
                trial = [*point[:k], value, *point[k + 1 :]]
                if (found := image_at(trial)) and pattern(found) == pattern(image):
                    point, image = trial, found
                    break
    return point, image


def _lifted(f: Any, start: Any, others: list[Any], point: list[int]) -> Any:
    """The factor of f with the simple factor ``start`` for its image, if there is one, scaled to
    have the leading coefficient of f."""
    main, lead = f.variable(), f.pollead()
    shifted = [y + a for y, a in zip(others, point)]
    leads = _by_degree(pari.substvec(lead, others, shifted), others)
    target = _by_degree(pari.substvec(f * lead, others, shifted), others)
    g = [start * (leads[0] / start.pollead())]
    h = [target[0] / g[0]]
    if not pari.poldegree(h[0], main):
        return f
    inverse = (1 / pari.Mod(h[0], g[0])).lift()
    tops = main ** g[0].poldegree(), main ** h[0].poldegree()
    for k in range(1, len(target)):
        known_g, known_h = (top * (leads[k] if k < len(leads) else 0) for top in tops)
        error = target[k] - known_g * h[0] - known_h * g[0]
        error -= sum(g[j] * h[k - j] for j in range(1, k))
        change = pari.divrem(error * inverse, g[0], main)[1]
        g.append(pari.simplify(known_g + change))
        h.append(pari.simplify(known_h + pari.divrem(error - change * h[0], g[0], main)[0]))
    return pari.simplify(pari.substvec(sum(g), others, [y - a for y, a in zip(others, point)]))


def _by_degree(f: Any, symbols: list[Any]) -> list[Any]:
    """The homogeneous parts in these symbols, from degree 0 up."""
    f = pari.simplify(f)
    if f.type() != "t_POL":
        return [f]
    symbol = f.variable()
    step = int(symbol in symbols)
    parts: list[Any] = []
    for k, coefficient in enumerate(f.Vecrev()):
        for degree, part in enumerate(_by_degree(coefficient, symbols), k * step):
            parts += [pari(0)] * (degree + 1 - len(parts))
            parts[degree] += part * symbol**k
    return [pari.simplify(part) for part in parts]
