"""The zeros of a system over Q that has none at infinity, found modulo primes and then proven.

Macaulay's matrix holds the multiples of the equations. Its pivots modulo one prime are pivots over
Q, so the D monomials that they leave span the quotient ring, and there are at most D zeros. The
images of x's characteristic polynomial w, and of the other coordinates times w′, give D distinct
points. Once these satisfy the equations exactly, they are all the zeros, and each is simple.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count, product
from math import isqrt
from typing import cast

from casbridge.algorithms.spectrum.groebner import grevlex
from casbridge.backends.errors import Unsupported
from casbridge.backends.interface import Backend, Field, Mat, Poly
from casbridge.backends.interface.ring import Terms
from casbridge.backends.plain.integer_primes import is_strong_probable_prime
from casbridge.backends.values import Domain, Scalar
from casbridge.backends.values.polynomial import Exponents

_FEWEST_ZEROS = 20  # below this, a Gröbner basis over Q is as quick
_MARGIN = 24  # bits by which fractions must be shorter than the modulus to be tried
_UNITS = (0, 0, 0), (0, 1, 0), (0, 0, 1)


def parametrization(backend: Backend, system: Sequence[Terms]) -> list[Poly] | None:
    """w, and y·w′ and z·w′ as polynomials in x, for a system in x, y and z. None if it has few
    zeros, multiple ones, two with the same x, or some at infinity."""
    Q = backend.rationals
    system = [dict(zip(f, Q.primitive_vector(list(f.values())))) for f in system if f]
    with suppress(Unsupported):  # by an engine without prime fields
        primes = filter(is_strong_probable_prime, count(2**62 - 1, -2))  # a proof at this size
        fields = (backend.field(Domain(characteristic=p)) for p in primes)
        matrix = _Macaulay(Q, first := next(fields), system)
        image = matrix.image(first) if matrix.is_usable else None
        if image and _solves(image, system):
            found = _lifted(Q, image, filter(None, map(matrix.image, fields)))
            return found if _solves(found, system) else None
    return None


class _Macaulay:
    """For each degree, the multiples that are independent in it, and their pivot monomials."""

    def __init__(self, Q: Field, F: Field, system: Sequence[Terms]) -> None:
        self._Q, degrees = Q, [max(map(sum, f)) for f in system]
        rows: dict[int, list[Terms]] = {}
        pivots: dict[int, list[Exponents]] = {}
        self._standard: list[Exponents] = []
        self.is_usable = False
        for k in range(sum(sorted(degrees)[-3:]) - 1 if len(system) > 2 else 0):
            monomials = _monomials(k)
            multiples: list[Terms] = [
                {(a + i, b + j, c + h): x for (a, b, c), x in f.items()}
                for f, degree in zip(system, degrees)
                for i, j, h in _monomials(k - degree)
            ]
            top = _table(Q, monomials, multiples).modulo(F)
            if multiples:
                rows[k] = [multiples[j] for j in top.pivots()]
                pivots[k] = [monomials[i] for i in top.T.pivots()]
            if not (left := [e for e in monomials if e not in pivots.get(k, ())]):
                self.is_usable = len(self._standard) >= _FEWEST_ZEROS and min(degrees) > 1
                break
            self._standard += left
        if self.is_usable:
            self._arrange(rows, pivots, max(degrees))

    def _arrange(
        self, rows: dict[int, list[Terms]], pivots: dict[int, list[Exponents]], reach: int
    ) -> None:
        """Multiplying by x mostly shifts the standard monomials; only the others are reduced."""
        Q, standard = self._Q, self._standard
        shifted: list[Terms] = [{(i + 1, j, k): 1} for i, j, k in standard]
        outside = sorted({e for f in shifted for e in f} - {*standard})
        self._shift, self._places = _table(Q, standard, shifted), _table(Q, outside, shifted)
        self._units = _table(Q, standard, [{e: 1} for e in _UNITS])
        groups = {**pivots, -1: standard}
        self._targets = {k: _table(Q, g, [{e: 1} for e in outside]) for k, g in groups.items()}
        self._blocks = {
            k: {j: _table(Q, g, rows[k]) for j, g in groups.items() if k - reach <= j <= k or j < 0}
            for k in sorted(rows, reverse=True)
        }

    def image(self, F: Field) -> list[Poly] | None:
        """The parametrization modulo a prime, unless that is unlucky."""
        rest = {k: target.modulo(F) for k, target in self._targets.items()}
        with suppress(ZeroDivisionError):
            for k, blocks in self._blocks.items():
                weights = -blocks[k].modulo(F).solve(rest[k])
                for j in blocks.keys() - {k}:
                    rest[j] += blocks[j].modulo(F) @ weights
            by_x = (self._shift.modulo(F) + rest[-1] @ self._places.modulo(F)).T
            w, size, units = by_x.charpoly(), len(self._standard), self._units.modulo(F).T
            # A linear form on the g·xᵏ gives a series N/w, and N at a root is g times a weight.
            form, values = F.matrix([[pow(3, k * k, 2**31 - 1)] for k in range(size)]), []
            for _ in range(size):
                values.append([x for (x,) in (units @ form).tolist()])
                form = by_x @ form
            one, *others = (
                F.poly((F.poly(s[::-1]) * w).padded(2 * size)[size:]) for s in zip(*values)
            )
            if w.gcd(w.derivative()).degree == 0:
                return [w, *one.quotients_mod([g * w.derivative() for g in others], w)]
        return None


def _monomials(degree: int) -> list[Exponents]:
    """Descending, with x the least variable."""
    pairs = product(range(degree + 1), repeat=2)
    found = [(degree - j - k, j, k) for j, k in pairs if j + k <= degree]
    return sorted(found, key=lambda e: grevlex(e[::-1]), reverse=True)


def _table(Q: Field, monomials: Sequence[Exponents], columns: Sequence[Terms]) -> Mat:
    rows: dict[Exponents, list[Scalar]] = {e: [0] * len(columns) for e in monomials}
    for j, f in enumerate(columns):
        for e in f.keys() & rows.keys():
            rows[e][j] = f[e]
    return Q.matrix(list(rows.values()), len(columns))


def _lifted(Q: Field, first: list[Poly], images: Iterator[list[Poly]]) -> list[Poly]:
    """Chinese remainders, until one denominator makes all of them short. It is left out."""
    length, modulus, image = first[0].degree + 1, 1, first
    residues = [0] * (len(first) * length)
    while True:
        p = image[0].field.domain.characteristic
        step, digits = pow(modulus, -1, p), (cast(int, c) for f in image for c in f.padded(length))
        residues = [r + modulus * ((c - r) * step % p) for r, c in zip(residues, digits)]
        modulus *= p
        denominator, half = 1, modulus // 2
        for r in residues[length - 1 :: -1] + residues[length:]:  # the shortest first
            if abs((r * denominator + half) % modulus - half) >= modulus >> _MARGIN:
                near = Fraction(r * denominator, modulus).limit_denominator(isqrt(half))
                if (denominator := denominator * near.denominator) > half:
                    break
        whole = [(r * denominator + half) % modulus - half for r in residues]
        if denominator <= half and max(map(abs, whole)) < modulus >> _MARGIN:
            return [Q.poly(whole[k : k + length]) for k in range(0, len(whole), length)]
        image = next(images)


def _solves(found: Sequence[Poly], system: Sequence[Terms]) -> bool:
    """Whether w is squarefree, and the equations hold at (x, Y/w′, Z/w′) for all its roots x."""
    w, Y, Z = found
    field, slope, degree = w.field, w.derivative(), max(sum(e) for f in system for e in f)
    powers = [[field.poly([1])]]  # Yʲ·Zᵏ, by j + k and k
    for _ in range(degree):
        powers.append([powers[-1][0] * Y, *(g * Z for g in powers[-1])])
    for f in system:
        value = field.poly([])
        for d, products in enumerate(powers):
            value *= slope
            for k, g in enumerate(products):
                value += g * field.poly([f.get((i, d - k, k), 0) for i in range(degree + 1 - d)])
        if value.gcd(w).degree < w.degree:
            return False
    return w.gcd(slope).degree == 0
