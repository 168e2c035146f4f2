"""The matrices T with Aₖ·T = T·Bₖ for every k, over a field.

Products of the Bₖ spin a few seed vectors into a basis, and T is fixed by the images of the seeds.
So there are n unknowns for each seed and not n²; most tuples need one seed.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from casbridge.backends.interface import Mat

# For each vector of a spun basis: None for a seed, else (k, j) for Bₖ times vector j.
_Origins = list[tuple[int, int] | None]


def homomorphisms(first: Sequence[Mat], second: Sequence[Mat]) -> Mat:
    """A basis of those T, one in each row."""
    field, n = first[0].field, first[0].shape[0]
    basis, origins = _spun(second)
    seeds, inverse = origins.count(None), basis.inverse()
    # The image of each vector, as a linear function of the unknowns.
    images: list[Mat] = []
    unknowns = field.identity(n * seeds)
    for j, origin in enumerate(origins):
        start = n * origins[:j].count(None)
        images.append(
            unknowns.select(range(start, start + n))
            if origin is None
            else first[origin[0]] @ images[origin[1]]
        )
    # Each product that is not in the basis gives n equations. The first few usually leave so few
    # unknowns that the others are cheap.
    pending = [(k, j) for j in range(n) for k in range(len(first)) if (k, j) not in origins]
    size, moved = seeds, [B @ basis for B in second]
    while pending and (width := images[0].shape[1]):
        batch, pending, size = pending[:size], pending[size:], 8 * size
        relations = inverse @ field.hstack([moved[k].select(None, [j]) for k, j in batch])
        combined = relations.T @ field.vstack(images).reshaped(n, n * width)
        products = field.vstack([first[k] @ images[j] for k, j in batch])
        if not (equations := products - combined.reshaped(*products.shape)).is_zero():
            kernel = equations.primitive().kernel().primitive_columns()
            images = [image @ kernel for image in images]
    width = images[0].shape[1]
    columns = field.hstack([image.T.reshaped(width * n, 1) for image in images])
    return (columns @ inverse).reshaped(width, n * n).rref()[0].T.primitive_columns().T


def _spun(matrices: Sequence[Mat]) -> tuple[Mat, _Origins]:
    field, n, random = matrices[0].field, matrices[0].shape[0], Random(0)
    basis, origins, newest = field.zeros(n, 0), _Origins(), range(0)
    while (known := len(origins)) < n:
        if newest:
            candidates = [B @ basis.select(None, newest) for B in matrices]
            sources: _Origins = [(k, j) for k in range(len(matrices)) for j in newest]
        else:
            candidates, sources = (
                [field.matrix([[random.randint(-1, 2)] for _ in range(n)])],
                [None],
            )
        both = field.hstack([basis, *candidates])
        pivots = both.pivots()
        origins += [sources[k - known] for k in pivots[known:]]
        basis, newest = both.select(None, pivots), range(known, len(pivots))
    return basis, origins
