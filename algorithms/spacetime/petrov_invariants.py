"""The Petrov type of a symbolic curvature tensor, with no tetrad and no square root.

The Weyl tensor acts on the three-dimensional space of self-dual bivectors as a traceless matrix
Q. With I = tr Q² and J = tr Q³, the type is I if I³ ≠ 6J². Otherwise, if I ≠ 0, Q has the
eigenvalues λ, λ, -2λ with λ = -J/I, and the type is D if (Q - λ)(Q + 2λ) = 0, else II. If I = 0
too, Q is nilpotent, and the type is O, N or III as Q, Q² or only Q³ vanishes.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import combinations

from casbridge.algorithms.spacetime import tables
from casbridge.algorithms.spacetime.complexes import Complex
from casbridge.algorithms.spacetime.curvature import AXES, PLANES, on_planes
from casbridge.algorithms.spacetime.evidence import Evidence, size
from casbridge.algorithms.spacetime.patches import Patch
from casbridge.algorithms.spacetime.tables import Table
from casbridge.backends.generic.elementary.deferred import Deferred
from casbridge.backends.plain.integer_matrices import transposed

_PLANES_OF_THREE = ((1, 2), (2, 0), (0, 1))


def _weyl_operator(patch: Patch) -> tuple[Table[Complex], Deferred]:
    """Q in the basis Z = B + ι·K·B, where B are the three planes of a hypersurface that is not
    null, K/√(-det g) is the Hodge star and ι² = 1/det g.

    On self-dual bivectors the Riemann tensor is the Weyl tensor plus a multiple of the identity.
    The metric on them is 2·adj h, for the metric h of the hypersurface; det h is returned too.
    """
    g, curvature, square = patch.g, patch.riemann, patch.determinant.inverse()
    u, h, volume = _hypersurface(g)
    B = [
        [patch.probe.number(u[i][a] * u[j][b] - u[i][b] * u[j][a]) for i, j in _PLANES_OF_THREE]
        for a, b in PLANES
    ]
    G = on_planes(g, g)
    KB = tables.product(G[3:] + G[:3], B)
    RB, RKB = tables.product(curvature, B), tables.product(curvature, KB)
    plain, mixed = (tables.product(transposed(B), x) for x in (RB, RKB))
    starred = tables.product(transposed(KB), RKB)
    three = range(3)
    re = [[plain[i][j] + starred[i][j] * square for j in three] for i in three]
    im = [[mixed[i][j] + mixed[j][i] for j in three] for i in three]
    scale = volume.scaled(2).inverse()
    raising = [[x * scale for x in row] for row in h]
    re, im = tables.product(raising, re), tables.product(raising, im)
    Q = [[Complex(re[i][j], im[i][j], square) for j in three] for i in three]
    return tables.traceless(Q), volume


def petrov_type(patch: Patch, evidence: Evidence) -> str:
    Q, volume = _weyl_operator(patch)
    found = _type_of(Q, evidence)
    if found in ("II", "III", "N"):  # these rest on entries of Q, and so on its basis
        evidence.is_nonzero([volume])
    return found


def _type_of(Q: Table[Complex], evidence: Evidence) -> str:
    is_nonzero = evidence.is_nonzero
    if tables.vanish(tables.entries(Q)):
        return "O"
    parts = tables.blocks(Q)
    gaps = tables.resultants(Q, parts)
    gaps += [tables.discriminant(tables.part(Q, block)) for block in parts if len(block) > 1]
    square = tables.product(Q, Q)
    i = tables.trace(square)
    # A short cut, where there are no blocks to keep the discriminant small.
    if len(parts) == 1 and i.shows and tables.quadratic_slope(Q, square) and is_nonzero([i]):
        return "D"
    if all(gaps) and all(is_nonzero([gap]) for gap in gaps):
        return "I"
    # A double eigenvalue that lies in two blocks has two eigenvectors.
    if len(parts) > 1 and (len(parts) == 3 or not gaps[0]) and is_nonzero([i]):
        return "D"
    if is_nonzero([i]):
        j, rest = tables.trace_of_product(square, Q), (i * i).scaled(Fraction(-1, 3))
        # I·(Q - λ)(Q + 2λ) = I·Q² - J·Q - I²/3
        terms = [[i * x - j * y for x, y in zip(*rows)] for rows in zip(square, Q)]
        return "II" if is_nonzero(tables.entries(tables.shifted(terms, rest))) else "D"
    if is_nonzero(tables.entries(square)):
        return "III"
    is_nonzero(tables.entries(Q))
    return "N"


def _hypersurface(g: Table[Deferred]) -> tuple[list[list[int]], Table[Deferred], Deferred]:
    """Three vectors, their Gram matrix and its determinant, which is not zero.

    If every coordinate hypersurface is null, one of those where x_a - x_b is constant is not.
    """
    probe = g[0][0].probe
    for leaving in ([(a, a) for a in AXES], combinations(AXES, 2)):
        found = []
        for a, b in leaving:
            u = [[int(k == c or (k, c) == (a, b)) for k in AXES] for c in AXES if c != a]
            if a == b:
                h = tables.part(g, [c for c in AXES if c != a])
            else:
                U = [[probe.number(x) for x in row] for row in u]
                h = tables.product(U, tables.product(g, transposed(U)))
            if volume := tables.determinant(h):
                found.append((u, h, volume))
        if found:
            best = min(found, key=lambda candidate: size(candidate[2].exact()))
            best[2].is_zero()
            return best
    raise AssertionError("the metric is degenerate")
