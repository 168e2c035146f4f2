"""The Lorentzian Segre type of a symmetric tensor of real algebraic numbers.

It is the Jordan structure of g⁻¹T, with the place of the timelike direction: in a complex pair,
in a block of size 2 or 3, or in the one block of size 1 whose sign characteristic is negative.
"""

from __future__ import annotations

from itertools import groupby

from casbridge.algorithms.congruence.inertia import inertia_of
from casbridge.algorithms.congruence.signs import sign_characteristic
from casbridge.algorithms.similarity.invariants import over_own_field
from casbridge.backends.errors import InputError
from casbridge.backends.generic.elementary.adjoining import in_real_field
from casbridge.backends.interface import Backend
from casbridge.backends.values import AlgebraicNumber, Matrix, Scalar
from casbridge.backends.values.matrix import mapped


def segre_type(backend: Backend, tensor: Matrix, metric: Matrix) -> str:
    """Both are real, symmetric and of one size."""
    T, g = over_own_field(backend, mapped(tensor, _real_entry), mapped(metric, _real_entry))
    positive, negative, zero = inertia_of(g)
    if zero:
        raise InputError("the metric is degenerate: its determinant is zero")
    if 1 not in (positive, negative):
        signature = "-" * negative + "+" * positive
        raise InputError(f"the metric is not Lorentzian: its signature is ({signature})")
    characteristic = sign_characteristic(g if negative == 1 else -g, g.solve(T))
    timelike, spacelike = "ZZ", []
    for _, group in groupby(characteristic, key=lambda signs: signs.eigenvalue):
        families = list(group)
        blocks = sum(signs.positive + signs.negative for signs in families)
        first = families[0]
        if first.size == 1 and not first.negative:
            spacelike.append(blocks)
        else:
            timelike = f"({first.size},{'1' * (blocks - 1)})" if blocks > 1 else f"{first.size},"
    groups = ("1" if blocks == 1 else f"({'1' * blocks})" for blocks in sorted(spacelike))
    return f"[{timelike}{''.join(groups)}]"


def unmarked_type(backend: Backend, tensor: Matrix, metric: Matrix) -> str:
    """For any other signature: the blocks of the real eigenvalues, with no comma."""
    T, g = over_own_field(backend, mapped(tensor, _real_entry), mapped(metric, _real_entry))
    families = groupby(sign_characteristic(g, g.solve(T)), key=lambda signs: signs.eigenvalue)
    blocks = ("".join(str(x.size) * (x.positive + x.negative) for x in xs) for _, xs in families)
    return f"[{''.join(x if len(x) == 1 else f'({x})' for x in sorted(blocks, key=len))}]"


def _real_entry(x: Scalar) -> Scalar:
    return in_real_field(x) if isinstance(x, AlgebraicNumber) else x
