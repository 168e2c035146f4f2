"""Factoring and division in many variables, on planted products."""

from random import Random

import pytest

from casbridge import Unsupported
from casbridge.backends.values import Domain


def irreducible(ring, random):
    """Linear in one variable, with a coefficient and a constant term that are coprime: the first
    is a monomial or a variable plus a number, and the second differs from all its factors."""
    k, *others = random.sample(range(ring.size), random.randint(2, min(ring.size, 4)))
    rest = ring.element(random.randint(5, 9))
    for _ in range(3):
        rest += ring.variable(random.choice(others)) * ring.variable(random.choice(others))
    lead = ring.variable(others[0]) + ring.element(random.randint(0, 1))
    return (lead * ring.variable(k) + rest).monic()


@pytest.mark.parametrize("seed", range(12))
def test_planted_factors(engine, seed):
    random = Random(seed)
    try:
        ring = engine.ring(Domain(symbols=tuple("abcdef"[: 2 + seed % 5])))
    except Unsupported:
        pytest.skip("no such ring")
    planted = [(irreducible(ring, random), random.randint(1, 2)) for _ in range(1 + seed % 3)]
    planted.append((ring.variable(random.randrange(ring.size)), 3))
    product = ring.element(-6)
    for factor, exponent in planted:
        product *= factor**exponent
    found = product.factor()
    assert len(found) == len(planted)
    assert all(pair in found for pair in planted)
    for factor, exponent in planted:
        assert product.divided_by(factor**exponent) * factor**exponent == product
        assert product.divided_by(factor ** (exponent + 1)) is None
