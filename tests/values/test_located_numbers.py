from casbridge.backends.values import RATIONALS
from casbridge.backends.values.towers import roots_of_irreducible


def test_a_locator_is_asked_once_and_agrees_with_the_computed_root():
    root = roots_of_irreducible([-1, -1, 0, 1], RATIONALS)[1]
    computed, located, calls = root * root + 1, root * root + 1, []
    located._locator = lambda: calls.append(1) or computed._root()
    assert (located.minpoly, hash(located)) == (computed.minpoly, hash(computed))
    assert not located.is_real
    assert calls == [1]
