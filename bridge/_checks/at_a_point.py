"""What each answer says at a point, as numbers and matrices that must be zero there.

Each function takes a ``Sample``. An answer without a witness, such as a "no", may say nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from math import prod
from typing import Any

Zeros = Iterator[Any]


def _shifted(s: Any, A: Any, x: Any) -> Any:
    return s.identity(A) * x - A


def _rank(s: Any, M: Any) -> int:
    return max(k for k in range(M.nrows() + 1) if not s.minor(M, k).contains(0))


def _regular(s: Any, *matrices: Any) -> Zeros:
    return (s.rank(M, M.nrows()) for M in matrices)


def charpoly(s: Any) -> Zeros:
    stated = s["value"]
    whole = prod(stated) if isinstance(stated, list) else stated
    yield _shifted(s, s.inputs[0], s.variable).det() - whole


def minpoly(s: Any) -> Zeros:
    (A,), text = s.inputs, s.record["value"]
    value = A * 0
    for c in reversed(s.coefficients(text)):
        value = value * A + s.identity(A) * c
    yield value


def reduction(s: Any) -> Zeros:
    """Also for a verdict of similarity."""
    if s.record["transform"] is not None:
        A, B, T = s.inputs[0], s["form"] if "form" in s.record else s.inputs[1], s["transform"]
        yield A * T - T * B
        yield from _regular(s, T)


def segre(s: Any) -> Zeros:
    (A,), metric = s.inputs, s.options.get("metric")
    A = s.value(metric).solve(A) if metric else A
    blocks = [(s.value(b["eigenvalue"]), list(map(int, b["sizes"]))) for b in s.record["blocks"]]
    yield _shifted(s, A, s.variable).det() - prod((s.variable - x) ** sum(k) for x, k in blocks)
    for x, sizes in blocks:
        for power in range(1, sizes[0] + 1) if sum(sizes) > 1 else ():
            nullity = sum(min(size, power) for size in sizes)
            yield s.rank(_shifted(s, A, x) ** power, A.nrows() - nullity)


def eigensystem(s: Any) -> Zeros:
    (A,) = s.inputs
    for value, V in zip(s.record["values"], s["vectors"]):
        N = _shifted(s, A, s.value(value["eigenvalue"]))
        yield from (N * V, s.rank(V, V.ncols()), s.rank(N, A.nrows() - V.ncols()))


def degeneracies(s: Any) -> Zeros:
    for case in s.record.get("cases", ()):
        if case["point"] and case["eigenvalues"]:
            at = dict(zip(s.record["parameters"], s.value(case["point"])))
            A = s.value(s.record["inputs"][0], **at)
            for x, sizes in zip(s.value(case["eigenvalues"]), case["sizes"]):
                yield s.rank(_shifted(s, A, x), A.nrows() - len(sizes))


def congruence(s: Any) -> Zeros:
    """For a form with its transform, or a verdict."""
    if s.record["transform"] is not None:
        A, B, P = s.inputs[0], s["form"] if "form" in s.record else s.inputs[1], s["transform"]
        yield s.adjoint(P) * A * P - B
        yield from _regular(s, P)


def congruence_form(s: Any) -> Zeros:
    """The rank, and the eigenvalues that the blocks give the cosquare."""
    (A,) = s.inputs
    angles = [{"type": "Delta", "parameter": a["point"]} for a in s.record.get("angles", ())]
    blocks = s.record.get("blocks", angles)
    nullity = int(s.record.get("nullity", sum(block["type"] == "J" for block in blocks)))
    yield s.rank(A, A.nrows() - nullity)
    for block in blocks:
        if block["type"] in ("Delta", "H"):
            x = s.value(block["parameter"])
            rank = _rank(s, A - s.adjoint(A) * s.value("anywhere"))
            yield s.minor(A - s.adjoint(A) * (x * x if block["type"] == "Delta" else x), rank)


def cosquare(s: Any) -> Zeros:
    yield s.adjoint(s.inputs[0]) * s["value"] - s.inputs[0]


def toeplitz_parts(s: Any) -> Zeros:
    H, S = s["value"]
    yield from (H + S * s.value("sqrt(-1)") - s.inputs[0], H - s.adjoint(H), S - s.adjoint(S))


def inertia(s: Any) -> Zeros:
    """By Descartes' rule, which is exact where all roots are real. A coefficient that may be zero
    lies between two of opposite signs, or at the end."""
    (H,), (positive, negative, _) = s.inputs, map(int, s.record["value"])
    signs = [c.real > 0 for c in H.charpoly().coeffs() if not c.contains(0)]
    yield from (H - s.adjoint(H), s.rank(H, positive + negative))
    yield sum(a != b for a, b in pairwise(signs)) - positive


def equivalence(s: Any) -> Zeros:
    """left·F·right = form, with transforms that are regular."""
    if s.record.get("left"):
        left, right, form = s["left"], s["right"], s["form"]
        pairs = zip(s.inputs, form if isinstance(form, list) else [form])
        yield from (left * F * right - G for F, G in pairs)
        yield from _regular(s, left, right)


def strict_equivalence(s: Any) -> Zeros:
    if s.record["transform"] is not None:
        P, Q = s["transform"]
        yield from (P * A * Q - B for A, B in zip(*s.inputs))
        yield from _regular(s, P, Q)


def eigenvalues(s: Any) -> Zeros:
    """Each lowers the rank by the number of its partial multiplicities."""
    (given,), name = s.record["inputs"], s.options.get("variables")

    def matrix(x: Any) -> Any:
        F = s.value(given, **{name: x} if name else {})
        if isinstance(F, list):
            return sum((C * x**k for k, C in enumerate(F)), F[0] * 0)
        return F if name else _shifted(s, F, x)

    rank = _rank(s, matrix(s.value("anywhere")))
    yield int(s.record.get("rank", rank)) - rank
    for x, sizes in s.record.get("value", None) or map(dict.values, s.record.get("finite", ())):
        yield s.rank(matrix(s.value(x)), rank - len(sizes))


def null_basis(s: Any) -> Zeros:
    (F,), count = s.inputs, len(s.record["value"][0])
    yield s.rank(F, F.ncols() - count)
    if count:
        yield from (F * s["value"], s.rank(s["value"], count))


def delta_w(s: Any) -> Zeros:
    padded = [[*row, *["0"] * (len(s.record["W"]) - len(row))] for row in s.record["delta"]]
    yield from (s.inputs[0] * s["W"] - s.value(padded), *_regular(s, s["W"]))


def nabla_v(s: Any) -> Zeros:
    yield from (s["nabla"] * s["V"] - s.inputs[0], s.rank(s.inputs[0], int(s.record["rank"])))


def spectrum(s: Any) -> Zeros:
    """The rank falls at each point: in each matrix, for a multiparameter problem."""
    for point in s.record.get("points") or ():
        at = dict(zip(s.record["variables"], s.value(point["coordinates"])))
        given = s.value(s.record["inputs"][0], **at)
        if isinstance(given, list):
            yield from (W.det() for W in given)
        else:
            yield s.minor(given, int(s.record["rank"]))


def transfer(s: Any) -> Zeros:
    if len(given := s.inputs) == 1:
        yield given[0] - s["transfer"]
    else:
        A, B, C, D = given
        E = s.value(s.options["E"]) if "E" in s.options else s.identity(A)
        yield C * (E * s.value(s.record["variable"]) - A).solve(B) + D - s["transfer"]
