"""Isolating roots with Arb, whose iteration never ends on a tight cluster: so it is shown each
cluster magnified, one at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from math import prod
from threading import RLock
from typing import Any

import flint
from flint import acb, acb_poly, arb

from casbridge.backends.generic.root_discs import certified_discs, searched_discs
from casbridge.backends.plain.ball import Ball, precisions

_PRECISION_LOCK = RLock()  # python-flint has one working precision for all threads
# Up to this degree a discriminant costs far less than an attempt of Arb's that fails.
_SCREENED_DEGREE = 24
_CLUSTER_BITS = 200
_BLUR = 24  # bits; noise of this size spreads a cluster enough for Arb to see its members


@contextmanager
def working_precision(bits: int) -> Iterator[None]:
    with _PRECISION_LOCK, flint.ctx.workprec(bits):
        yield


def isolate_roots(coefficients: Sequence[int], bits: int) -> list[Ball]:
    methods = [_by_arb, _magnified]
    for method in methods[::-1] if _looks_clustered(coefficients) else methods:
        with suppress(ValueError):
            return method(coefficients, bits)
    return searched_discs(coefficients, bits)  # clusters inside clusters


def _magnified(coefficients: Sequence[int], bits: int) -> list[Ball]:
    return certified_discs(coefficients, bits, _Magnifier(coefficients, bits))


def _looks_clustered(coefficients: Sequence[int]) -> bool:
    """Whether the product of the roots' squared distances is tiny."""
    n, lead = len(coefficients) - 1, coefficients[-1].bit_length()
    if n > _SCREENED_DEGREE or lead * (2 * n - 2) < _CLUSTER_BITS:
        return False
    discriminant = flint.fmpz_poly(list(coefficients)).discriminant()
    return bool(discriminant.bit_length() < lead * (2 * n - 2) - _CLUSTER_BITS - 2 * n)


def _by_arb(coefficients: Sequence[int], bits: int) -> list[Ball]:
    """With a bound on the precision, which ``fmpz_poly.complex_roots`` does not take."""
    n, lead = len(coefficients) - 1, coefficients[-1].bit_length()
    size = max((c.bit_length() - lead) // (n - k) for k, c in enumerate(coefficients[:-1]))
    for precision in precisions(bits + 32):
        bound = 3 * precision + 16 * (100 + n + max(0, size))
        with working_precision(bound):
            boxes = acb_poly(list(coefficients)).roots(arb(2) ** -precision, bound)
        discs = [disc_around(box, precision) for box in boxes]
        # Arb's boxes are disjoint, but the discs around them need not be.
        if all(disc.is_within(bits) for disc in discs) and not any(
            a.meets(b) for k, a in enumerate(discs) for b in discs[:k]
        ):
            break
    return discs


class _Magnifier:
    """An ``Approximate`` for ``certified_discs``. It gives up with ``ValueError``."""

    def __init__(self, coefficients: Sequence[int], bits: int) -> None:
        self._coefficients = list(coefficients)
        self._guard = 2 * max(c.bit_length() for c in coefficients) + 64
        self._most = 4 * (self._guard + bits)
        with working_precision(self._guard):
            self._points = _near_roots(acb_poly(self._coefficients))

    def __call__(self, precision: int) -> list[tuple[int, int]]:
        if precision > self._most:
            raise ValueError("the approximations do not converge to different roots")
        with working_precision(precision + self._guard):
            f = acb_poly(self._coefficients)
            self._points = [_newton(f, z, precision) for z in self._points]
        return [disc_around(z, precision)[:2] for z in self._points]


def _near_roots(f: Any) -> list[Any]:
    n = f.degree()
    centre = (-f[n - 1] / (n * f[n])).mid()
    if n == 1:
        return [centre]
    shifted = [(c / f[n]).mid() for c in f(acb_poly([centre, 1])).coeffs()]
    scale = max(abs(c).root(n - k).mid() for k, c in enumerate(shifted[:-1]) if c != 0)
    g = acb_poly([(c * scale ** (k - n)).mid() for k, c in enumerate(shifted)])
    with flint.ctx.workprec(128):
        noisy = acb_poly([(+c).mid() for c in (g + acb(1, 2) / 2**_BLUR).coeffs()])
        points = [z.mid() for z in noisy.roots(2.0**-_BLUR / 256, 1024)]
    found = []
    for group in _overlapping(g, points):
        if len(group) == 1:
            found += group
            continue
        if len(group) == n:
            raise ValueError("magnifying does not part the roots")
        # The centre of m close roots is near a simple root of the (m-1)-th derivative.
        slope = g
        for _ in group[1:]:
            slope = slope.derivative()
        middle = _newton(slope, (sum(group, acb(0)) / len(group)).mid(), flint.ctx.prec - 16)
        local = acb_poly(g(acb_poly([middle, 1])).coeffs()[: len(group) + 1])
        found += [middle + z for z in _near_roots(local)]
    return [(centre + scale * z).mid() for z in found]


def _overlapping(monic: Any, points: list[Any]) -> list[list[Any]]:
    """The groups of points whose Gershgorin discs, made wider, are connected."""
    groups: list[list[tuple[Any, Any]]] = []
    for z in points:
        radius = 4 * len(points) * abs(monic(z) / prod(z - w for w in points if w is not z))
        near = [g for g in groups if any(not abs(z - w) > radius + r for w, r in g)]
        merged = [(z, radius), *(member for g in near for member in g)]
        groups = [g for g in groups if all(g is not h for h in near)] + [merged]
    return [[z for z, _ in group] for group in groups]


def _newton(f: Any, z: Any, bits: int) -> Any:
    slope, small = f.derivative(), arb(2) ** -bits
    for _ in range(bits.bit_length() + 4):
        if not (step := (f(z) / slope(z)).mid()).is_finite():
            raise ValueError("Newton's iteration has met a critical point")
        z = (z - step).mid()
        if abs(step) < small:
            break
    return z


def disc_around(box: Any, bits: int) -> Ball:
    def floor(exact: Any) -> int:
        mantissa, exponent = map(int, exact.man_exp())
        shift = exponent + bits
        return int(mantissa << shift if shift >= 0 else mantissa >> -shift)

    re, im = box.real, box.imag
    return Ball(floor(re.mid()), floor(im.mid()), floor(re.rad()) + floor(im.rad()) + 4, bits)
