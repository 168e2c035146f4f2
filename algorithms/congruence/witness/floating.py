"""Complex matrices rounded to any precision. They only propose: every outcome is checked."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain
from math import isqrt, log2

from casbridge.algorithms.congruence.gaussian import gaussian_matrix, has_gaussian_entries, product
from casbridge.algorithms.congruence.gaussian import integer_parts as parts_of
from casbridge.backends.plain.ball import precisions
from casbridge.backends.plain.integer_matrices import Table, folded, identity, transposed
from casbridge.backends.values import Matrix, Scalar
from casbridge.backends.values.algebraic import enclosure


@dataclass(frozen=True)
class FloatMat:
    """(re + i·im)·2^exponent. Results keep ``bits`` binary digits of their largest entry."""

    re: Table
    im: Table
    exponent: int
    bits: int

    @staticmethod
    def of(matrix: Matrix, bits: int) -> FloatMat:
        """Each part of each entry is off by less than 4 units of the last place."""
        entries, width = list(chain.from_iterable(matrix)), matrix.shape[1]
        if has_gaussian_entries(matrix):
            re, im, d = parts_of(entries)
            places = max(0, bits + d.bit_length() - _length([re, im]))
            re, im = ([(x << places) // d for x in part] for part in (re, im))
        else:
            for places in precisions(bits):
                discs = [enclosure(x, places + 1) for x in entries]
                re, im = ([(d[k] << places) >> d.bits for d in discs] for k in (0, 1))
                if _length([re, im]) > bits:
                    break
        return FloatMat(folded(re, width), folded(im, width), -places, bits).cut(bits)

    @staticmethod
    def number(x: Scalar, bits: int) -> FloatMat:
        return FloatMat.of(Matrix([[x]]), bits)

    def value(self, unit: int = 0) -> Matrix:
        """The exact matrix or, with a ``unit``, the nearest multiples of 1/unit."""
        down = max(0, -self.exponent)
        if not unit:
            return gaussian_matrix(*self._at(-down), 1 << down)
        half = 1 << down >> 1
        re, im = ([[(x * unit + half) >> down for x in row] for row in p] for p in self._at(-down))
        return gaussian_matrix(re, im, unit)

    @property
    def magnitude(self) -> int:
        """All parts of entries are below 2 to this power, and one is at least half of that."""
        return _length(self.re + self.im) + self.exponent

    @property
    def is_zero(self) -> bool:
        return not _length(self.re + self.im)

    @property
    def H(self) -> FloatMat:
        im = [[-x for x in row] for row in transposed(self.im)]
        return FloatMat(transposed(self.re), im, self.exponent, self.bits)

    def identity(self) -> FloatMat:
        n = len(self.re[0])
        return FloatMat(identity(n), identity(n, 0), 0, self.bits)

    def cut(self, bits: int) -> FloatMat:
        exponent = max(self.exponent, self.magnitude - bits)
        return FloatMat(*self._at(exponent), exponent, self.bits)

    def doubled(self, times: int) -> FloatMat:
        return FloatMat(self.re, self.im, self.exponent + times, self.bits)

    def columns(self, indices: Iterable[int]) -> FloatMat:
        indices = list(indices)
        re, im = ([[row[j] for j in indices] for row in part] for part in (self.re, self.im))
        return FloatMat(re, im, self.exponent, self.bits)

    def __add__(self, other: FloatMat) -> FloatMat:
        if self.is_zero or other.is_zero:
            return other if self.is_zero else self
        exponent = max(self.magnitude, other.magnitude) - self.bits
        re, im = (
            [[x + y for x, y in zip(*rows)] for rows in zip(*parts)]
            for parts in zip(self._at(exponent), other._at(exponent))
        )
        return FloatMat(re, im, exponent, self.bits)

    def __sub__(self, other: FloatMat) -> FloatMat:
        return self + other * FloatMat([[-1]], [[0]], 0, self.bits)

    def __mul__(self, scalar: FloatMat) -> FloatMat:
        """The product with a 1×1 matrix."""
        (c,), (d,), pairs = *scalar.re, *scalar.im, list(zip(self.re, self.im))
        re = [[a * c - b * d for a, b in zip(*rows)] for rows in pairs]
        im = [[a * d + b * c for a, b in zip(*rows)] for rows in pairs]
        return FloatMat(re, im, self.exponent + scalar.exponent, self.bits).cut(self.bits)

    def __matmul__(self, other: FloatMat) -> FloatMat:
        re, im = product((self.re, self.im), (other.re, other.im))
        return FloatMat(re, im, self.exponent + other.exponent, self.bits).cut(self.bits)

    def inverse_root(self) -> FloatMat:
        """1/√|Re x|, for a 1×1 matrix."""
        exponent = self.magnitude - 2 * self.bits & ~1
        root = isqrt(abs(self._at(exponent)[0][0][0]))
        return FloatMat([[(1 << 2 * self.bits) // root]], [[0]], 0, self.bits).doubled(
            -2 * self.bits - exponent // 2
        )

    def inverse(self) -> FloatMat:
        return self.inverse_and_size()[0]

    def inverse_and_size(self) -> tuple[FloatMat, float]:
        """The inverse, and log₂|det|; raises ``ZeroDivisionError``. By Gauss and Jordan."""
        n, bits = len(self.re), self.bits
        exponent, size = self.magnitude - bits, float(n * (self.magnitude - bits))
        rows = [
            (a + unit, b + [0] * n)
            for a, b, unit in zip(*self._at(exponent), identity(n, 1 << bits))
        ]
        for k in range(n):
            j = max(range(k, n), key=lambda j: abs(rows[j][0][0]) + abs(rows[j][1][0]))
            (c, *top_re), (d, *top_im) = rows[j]
            norm = c * c + d * d
            c, d = (c << 2 * bits) // norm, (-d << 2 * bits) // norm
            size += log2(norm) / 2
            top = [(x * c - y * d >> bits, x * d + y * c >> bits) for x, y in zip(top_re, top_im)]
            rows[j] = rows[k]
            rows = [
                (
                    [x - (a * u - b * v >> bits) for x, (u, v) in zip(re, top)],
                    [y - (a * v + b * u >> bits) for y, (u, v) in zip(im, top)],
                )
                for (a, *re), (b, *im) in rows
            ]
            rows[k] = [u for u, _ in top], [v for _, v in top]
        parts = [row[0] for row in rows], [row[1] for row in rows]
        return FloatMat(*parts, -2 * bits - exponent, bits).cut(bits), size

    def _at(self, exponent: int) -> tuple[Table, Table]:
        shift = self.exponent - exponent
        if not shift:
            return self.re, self.im
        re, im = (
            [[x << shift if shift > 0 else x >> -shift for x in row] for row in part]
            for part in (self.re, self.im)
        )
        return re, im


def rough_root(x: Scalar, bits: int) -> Fraction:
    """A short number near the square root of a positive one."""
    root = FloatMat.number(x, bits + 16).inverse_root().inverse().cut(bits + 1)
    return (root.re[0][0] + 1) // 2 * Fraction(2) ** (root.exponent + 1)


def _length(rows: Table) -> int:
    return max(map(int.bit_length, chain.from_iterable(rows)))
