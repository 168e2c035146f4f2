"""A rational congruence, as the graph of a maximal isotropic subspace of A ⊕ -B.

The form is first made unimodular at the primes of its determinant, and then reduced, after which
isotropic vectors are short and nothing more is factored (Simon, "Solving quadratic equations using
reduced unimodular quadratic forms", Math. Comp. 74, 2005).
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import count, islice
from math import gcd, isqrt
from random import Random

from casbridge.algorithms.congruence.arithmetic.invariants import (
    RationalForm,
    critical_primes,
    is_square,
)
from casbridge.algorithms.congruence.arithmetic.lattices import dot, gram_of, image, reduced
from casbridge.backends.interface import Backend, Mat
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain.integer_matrices import Table, extended_gcd, identity, transposed
from casbridge.backends.plain.integer_primes import jacobi


def rational_isometry(backend: Backend, A: RationalForm, B: RationalForm) -> Mat:
    """P with Pᵀ·A.gram·P = B.gram, for congruent forms."""
    Z, Q, n = backend.integers, backend.rationals, A.rank
    if A.gram == B.gram:
        return Q.identity(n)
    total = [row + [0] * n for row in A.gram] + [[0] * n + [-x for x in row] for row in B.gram]
    basis, gram = identity(2 * n), [list(row) for row in total]
    determinant = abs(A.determinant * B.determinant)
    for p in critical_primes(backend, [A, B]):
        while determinant % p == 0:
            _enlarge(Z, basis, gram, p)
            determinant //= p * p
    graph = Q.matrix(Z.multiply(_isotropic_subspace(backend, gram), basis)).T.primitive_columns()
    graph = _transversal(graph, total)
    return graph.select(range(n, 2 * n)).T.solve(graph.select(range(n)).T).T


def _enlarge(Z: Integers, basis: Table, gram: Table, p: int) -> None:
    """Adjoin a vector x/p that keeps the form integral, which divides the determinant by p².

    A sum of hyperbolic planes has one until it is unimodular. ``basis`` is kept up to a factor.
    """
    x = _isotropic_modulo(Z, gram, p)
    j = max(k for k, c in enumerate(x) if c % p)
    inverse = pow(x[j], -1, p)
    x = [(c * inverse + p // 2) % p - p // 2 for c in x]
    x[j] = 1
    products = [c // p for c in image(gram, x)]
    products[j] = dot(products, x) // p
    gram[j] = products
    for row, product in zip(gram, products):
        row[j] = product
    new = image(transposed(basis), x)
    if all(c % p == 0 for c in new):
        new = [c // p for c in new]
    else:
        basis[:] = [[p * c for c in row] for row in basis]
    basis[j] = new


def _isotropic_modulo(Z: Integers, gram: Table, p: int) -> list[int]:
    """x ≢ 0 with gram·x ≡ 0 modulo p, and xᵀ·gram·x ≡ 0 modulo p²."""

    def pairing(u: list[int], v: list[int]) -> int:
        return dot(u, image(gram, v)) // p % p

    def root(a: int) -> int:
        return a % p if a % p < 2 else Z.square_root_modulo(a % p, p)

    vectors: Table = []
    values: list[int] = []
    for v in Z.kernel_modulo([[x % p for x in row] for row in gram], p)[:3]:
        for u, a in zip(vectors, values):
            c = pairing(u, v) * pow(a, -1, p)
            v = [(y - c * x) % p for x, y in zip(u, v)]
        if not (value := pairing(v, v)):
            return v
        if vectors:
            # Any three variables have a zero modulo p, and two have one if t = 0 gives it.
            for t in count() if len(vectors) == 2 else [0]:
                square = -(value + values[-1] * t * t) * pow(values[0], -1, p)
                if p == 2 or jacobi(square, p) >= 0:
                    s = root(square)
                    return [s * x + t * y + z for x, y, z in zip(vectors[0], vectors[-1], v)]
        vectors.append(v)
        values.append(value)
    raise ArithmeticError(f"the two forms are not congruent at the prime {p}")


def _isotropic_subspace(backend: Backend, gram: Table) -> Table:
    """One of half the dimension, for a unimodular form of signature 0. After each vector v the
    search goes on in v^⊥/v, which is again such a form."""
    Z, basis, found = backend.integers, identity(len(gram)), []
    while True:
        change, gram = reduced(backend, gram)
        basis, v = Z.multiply(change, basis), next(isotropic_vectors(gram))
        found += Z.multiply([v], basis)
        if len(gram) == 2:
            return found
        change = Z.kernel([image(gram, v), bezout(v)])
        basis, gram = Z.multiply(change, basis), gram_of(Z, change, gram)


def isotropic_vectors(gram: Table, planes: int | None = None) -> Iterator[list[int]]:
    """Primitive ones, from those of so many planes that have a square discriminant."""
    for u, v, a, b, c in islice(_planes(gram), planes):
        if not a:
            w = u
        elif is_square(b * b - a * c):
            s = isqrt(b * b - a * c) - b
            w = [s * x + a * y for x, y in zip(u, v)]
        else:
            continue
        if common := gcd(*w):
            yield [x // common for x in w]


def _planes(gram: Table) -> Iterator[tuple[list[int], list[int], int, int, int]]:
    """Pairs of short vectors with their Gram matrices [a b; b c], without end."""
    n, units, random = len(gram), identity(len(gram)), Random(0)
    pairs = [(i, j) for j in range(n) for i in range(j)]
    for i, j in sorted(pairs, key=lambda pair: sum(abs(gram[k][k]) for k in pair)):
        yield units[i], units[j], gram[i][i], gram[i][j], gram[j][j]
    for attempt in count(2):
        u = [0] * n
        for _ in range(attempt.bit_length()):
            u[random.randrange(n)] += random.choice((-1, 1))
        products = image(gram, u)
        for j in range(n):
            yield u, units[j], dot(u, products), products[j], gram[j][j]


def bezout(v: list[int]) -> list[int]:
    """c with c·v = 1, for a primitive vector."""
    c, common = [0] * len(v), 0
    for k in sorted(range(len(v)), key=lambda k: abs(v[k])):
        if v[k] and common != 1:
            common, old, new = extended_gcd(common, v[k])
            c = [old * x for x in c]
            c[k] = new
    return c


def _transversal(graph: Mat, total: Table) -> Mat:
    """The isotropic subspace, reflected until it is a graph: until its lower half is invertible.
    A reflection in general position raises the rank of that half by one."""
    n, random = graph.shape[1], Random(0)
    rank = graph.select(range(n, 2 * n)).rank()
    for attempt in count(2):
        if rank == n:
            break
        r = [0] * (2 * n)
        for _ in range(attempt.bit_length()):
            r[random.randrange(n)] += random.choice((-1, 1))
            r[n + random.randrange(n)] += random.choice((-1, 1))
        products = image(total, r)
        if norm := dot(r, products):
            step = graph.field.matrix([r]).T @ (graph.field.matrix([products]) @ graph)
            moved = graph - step.scaled(Fraction(2, norm))
            if moved.select(range(n, 2 * n)).rank() > rank:
                graph, rank = moved.primitive_columns(), rank + 1
    return graph
