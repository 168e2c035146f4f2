"""A transform between indefinite forms that are known to be congruent over Z.

Both forms are reduced in more and more ways, until two of the results agree, or show equal
orthogonal summands of rank 1 or hyperbolic planes. The search then goes on in the complements. Two
definite complements of a plane are joined by a chain of Kneser's neighbours. For unimodular forms
this always ends with a transform; for others the number of steps is bounded.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, count
from math import gcd, inf
from random import Random

from casbridge.algorithms.congruence.arithmetic.approximation import denominator, integral_at
from casbridge.algorithms.congruence.arithmetic.binary import similarities
from casbridge.algorithms.congruence.arithmetic.genus import symbols_differ
from casbridge.algorithms.congruence.arithmetic.invariants import RationalForm, critical_primes
from casbridge.algorithms.congruence.arithmetic.isometry import isometry
from casbridge.algorithms.congruence.arithmetic.isotropic import (
    bezout,
    isotropic_vectors,
    rational_isometry,
)
from casbridge.algorithms.congruence.arithmetic.lattices import (
    complement,
    content,
    dot,
    gram_of,
    image,
    is_even,
    reduced,
)
from casbridge.algorithms.integer.verdicts import integer_rows
from casbridge.backends.interface import Backend
from casbridge.backends.plain.integer_matrices import Table, flattened, identity, transposed
from casbridge.backends.running.progress import stage
from casbridge.backends.values import Matrix

_PLANE = [[0, 1], [1, 0]]
# The search may reduce forms this often, divided by their rank; a comparison counts as several.
_EFFORT, _COMPARISON = 9000, 10
# Definite complements are searched for an isometry if the rank is low, or the norms are.
_LOW_RANK, _MIDDLE_RANK, _LOW_NORM = 8, 18, 4
# Up to this determinant, binary forms are quickly decided, and have transforms of a bearable size.
_SHORT_CYCLES = 10**8


def indefinite_isometry(backend: Backend, A: RationalForm, B: RationalForm) -> Table | None:
    """A basis in which A is B; None if the search fails."""
    with stage(f"a transform between two indefinite forms of rank {A.rank}"):
        search = _Search(backend, list(critical_primes(backend, [A])))
        return search.images(A.gram, B.gram)


class _Search:
    def __init__(self, backend: Backend, primes: list[int]) -> None:
        self.backend, self.Z, self.primes = backend, backend.integers, primes
        self.random, self.effort = Random(0), 0

    def images(self, A: Table, B: Table) -> Table | None:
        """For indefinite forms of one genus."""
        Z, unit = self.Z, content(A)
        A, B = ([[x // unit for x in row] for row in G] for G in (A, B))
        is_unimodular = abs(Z.determinant(A)) == 1
        if A == B:
            return identity(len(A))
        if len(A) == 2 and 1 < abs(Z.determinant(A)) < _SHORT_CYCLES:
            for mirror, verdict in similarities("auto", A, B, False):
                if verdict.transform is not None:
                    return transposed(integer_rows(verdict.transform @ mirror))
            return None
        seen: tuple[dict[object, Table], ...] = {}, {}
        for pair in zip(self._reductions(A), self._reductions(B)):
            self.effort += len(A)
            if self.effort > (inf if is_unimodular else _EFFORT):
                return None
            fresh = {}
            for side, (basis, gram) in enumerate(pair):
                for piece, vectors in _summands(gram).items():
                    seen[side][piece] = fresh[piece] = Z.multiply(vectors, basis)
            for piece in sorted(fresh, key=len, reverse=True):
                if piece in seen[0] and piece in seen[1]:
                    found = self._extended(A, B, seen[0][piece], seen[1][piece], is_unimodular)
                    if found is not None:
                        return found
        raise AssertionError("there is no end to the reductions")

    def _extended(self, A: Table, B: Table, U: Table, V: Table, sure: bool) -> Table | None:
        """A transform that takes the summand U to the equal summand V."""
        Z, k = self.Z, len(U)
        if k < len(A):
            self.effort += _COMPARISON
            (X, a), (Y, b) = complement(self.backend, A, U), complement(self.backend, B, V)
            first, second = (RationalForm(self.backend, Matrix(gram)) for gram in (a, b))
            if symbols_differ(first, second, self.primes):
                return None
            found = self._isometry(first, second) if 0 in first.signature else self.images(a, b)
            # Neighbours give long entries, so they come last.
            is_due = is_even(A) if sure else first.rank > _LOW_RANK or self.effort > _EFFORT / 8
            if found is not None:
                U = U + Z.multiply(found, X)
            elif k == 2 and is_due:
                U = Z.multiply(self._by_neighbours(first, second), U + X)
            else:
                return None
            V = V + Y
        return Z.solve(V, U)[0]

    def _isometry(self, A: RationalForm, B: RationalForm) -> Table | None:
        """Of definite forms, if it is cheap."""
        norm = max(abs(row[k]) for form in (A, B) for k, row in enumerate(form.gram))
        if A.gram == B.gram:
            return identity(A.rank)
        if A.rank > (_MIDDLE_RANK if norm <= _LOW_NORM else _LOW_RANK):
            return None
        self.effort += _COMPARISON * A.rank
        found = isometry(self.backend, A.positive, B.positive)
        return None if isinstance(found, str) else transposed(integer_rows(found.value()))

    def _by_neighbours(self, A: RationalForm, B: RationalForm) -> Table:
        """A basis in which U ⊕ A is U ⊕ B. Place B in the rational space of A. For a vector x of
        it, and the plane's e and f, the complement of a plane through the isotropic x + f - x²e/2
        is a neighbour of A that holds x, and all that A and B had in common."""
        backend, Z, Q, gram = self.backend, self.Z, self.backend.rationals, A.gram
        primes = [p for p in self.primes if A.determinant % p == 0 or not is_even(gram)]
        P = integral_at(backend, gram, B.gram, rational_isometry(backend, A, B), primes)
        X, n, basis = P.T, A.rank, identity(A.rank + 2)
        for k in range(n):
            if (d := denominator(x := X.select([k]))) == 1:
                continue
            x = x.scaled(1 + B.gram[k][k] % 2)
            (v,) = map(list, integer_rows(x.scaled(d).value()))
            whole = [[0, 1] + [0] * n, [1, 0] + [0] * n, *([0, 0, *row] for row in gram)]
            u = [-dot(v, image(gram, v)) // (2 * d), d, *v]
            w = bezout(image(whole, u))
            if dot(w, image(whole, w)) % 2:
                w = [(1 - d) * c + (j == 0) for j, c in enumerate(w)]
            moved = Q.hstack([-(X @ Q.matrix(gram) @ x.T), Q.zeros(n, 1), X])
            plane = [u, _shortened(whole, u, w)]
            rest, gram = complement(backend, whole, plane)
            X = Q.matrix(plane + rest).T.solve(moved.T).T.select(None, range(2, n + 2))
            basis = Z.multiply(plane + rest, basis)
        return basis[:2] + Z.multiply(integer_rows(X.value()), basis[2:])

    def _reductions(self, gram: Table) -> Iterator[tuple[Table, Table]]:
        """Reduced bases with their Gram matrices. Each starts from a random earlier one, so that
        the entries grow only with the logarithm of their number."""
        Z, n, random = self.Z, len(gram), self.random
        known = [reduced(self.backend, gram)]
        for _ in count():
            yield known[-1]
            basis = list(random.choice(known)[0])
            for _ in range(2 * n):
                (i, j), c = random.sample(range(n), 2), random.choice((-1, 1))
                basis[i] = [x + c * y for x, y in zip(basis[i], basis[j])]
            change, small = reduced(self.backend, gram_of(Z, basis, gram))
            known.append((Z.multiply(change, basis), small))


def _summands(gram: Table) -> dict[tuple[int, ...], Table]:
    """Orthogonal summands in sight, under their Gram matrices: the whole in a standard order,
    vectors, and hyperbolic planes."""
    n, units = len(gram), identity(len(gram))
    order, signs = sorted(range(n), key=lambda k: gram[k][k]), dict[int, int]()
    for k in order:
        signs[k] = (
            -1 if next((gram[k][j] * s for j, s in signs.items() if gram[k][j]), 0) < 0 else 1
        )
    whole = tuple(signs[i] * signs[j] * gram[i][j] for i in order for j in order)
    found = {whole: [[signs[k] * x for x in units[k]] for k in order]}
    sums = (
        [x + c * y for x, y in zip(units[i], units[j])]
        for i, j in combinations(range(n), 2)
        for c in (1, -1)
        if abs(gram[i][i] + gram[j][j] + 2 * c * gram[i][j])
        == gcd(*(x + c * y for x, y in zip(gram[i], gram[j])))
    )
    vectors = [*(units[k] for k in range(n) if abs(gram[k][k]) == gcd(*gram[k])), *sums]
    unit_steps = (v for v in isotropic_vectors(gram, 2 * n * n) if gcd(*image(gram, v)) == 1)
    if (v := next(unit_steps, None)) is not None:
        products = image(gram, v)
        partners = [w := bezout(products)]
        for k in [k for k in range(n) if gram[k][k] % 2][:1]:  # for one of the other parity
            partners.append([x + y - products[k] * x for x, y in zip(w, units[k])])
        for w in (_shortened(gram, v, w) for w in partners):
            if dot(w, image(gram, w)):
                vectors += [w, [x - y for x, y in zip(w, v)]]
            else:
                found.setdefault(tuple(flattened(_PLANE)), [v, w])
    for v in vectors:
        found.setdefault((dot(v, image(gram, v)),), [v])
    return found


def _shortened(gram: Table, v: list[int], w: list[int]) -> list[int]:
    """For an isotropic v with v·w = 1: w less a multiple of v, of the norm 0 or 1."""
    half = dot(w, image(gram, w)) // 2
    return [x - half * y for x, y in zip(w, v)]
