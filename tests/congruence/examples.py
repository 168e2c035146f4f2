"""The two examples of Ikramov and Nazari, and a pair that their fan cannot separate."""

from fractions import Fraction

import casbridge as cb
from casbridge.backends.values import IMAGINARY_UNIT as i


def diagonal(*entries):
    return cb.matrix(
        [[x if j == k else 0 for j in range(len(entries))] for k, x in enumerate(entries)]
    )


def circulant(tenths):
    return cb.matrix([[Fraction(tenths[(j - k) % 5], 10) for j in range(5)] for k in range(5)])


D, E, F = diagonal(2, -2, -3, 2, 3), diagonal(2, -2, 2, 3, -3), diagonal(1, -1, 1, -1, 1)
_FIRST, _SECOND = circulant([2, 3, 0, 5, 5]), circulant([6, 0, 8, 5, 1]) * (1 - 4 * i)
EXAMPLE_1 = D @ _FIRST @ D * (1 - 3 * i), E @ (_FIRST - circulant([6] * 5)) @ E * (1 - 3 * i)
EXAMPLE_2 = D @ _SECOND @ D, E @ F @ _SECOND @ F @ E
CLOSE_ANGLES = diagonal("1000+1001i", "-1000-1002i"), diagonal("-1000-1001i", "1000+1002i")
