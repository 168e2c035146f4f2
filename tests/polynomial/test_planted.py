"""Every kind of planted problem, in one variable and in several, on every backend."""

from random import Random

import pytest

from casbridge._selfcheck.polynomial import PLANTERS

each_planter = pytest.mark.parametrize("planter", PLANTERS, ids=lambda planter: planter.__name__)


def check(planter, backend, seeds, largest):
    for seed in seeds:
        problem = planter(Random(seed), 1 + seed % largest)
        result = problem.function(**problem.arguments, backend=backend)
        assert problem.is_right(result), (seed, problem.planted, result)


@each_planter
def test_planted_structure_is_recovered(planter, backend):
    check(planter, backend, range(8), 4)


@pytest.mark.slow
@each_planter
def test_long_sweep(planter, backend):
    check(planter, backend, range(100, 200), 5)
