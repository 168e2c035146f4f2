"""Zeros found modulo primes, on products of planes, whose zeros Cramer's rule gives."""

import pickle
from itertools import product
from math import prod
from random import Random

import pytest

import casbridge as cb
from casbridge.algorithms.spectrum import algebra
from casbridge.algorithms.spectrum.macaulay import parametrization
from casbridge.backends.running.choice import run
from casbridge.backends.values.polynomial import terms_in

FIRST_PRIME, SECOND_PRIME = 2**62 - 57, 2**62 - 87
x, y, z = map(cb.Polynomial.variable, "xyz")


def planes(seed, degrees=(3, 3, 3)):
    random = Random(seed)
    return [[[random.randint(-99, 99) for _ in range(4)] for _ in range(d)] for d in degrees]


def equations(groups):
    return [prod(a * x + b * y + c * z - d for a, b, c, d in group) for group in groups]


def meeting_points(groups):
    tables = map(cb.Matrix, product(*groups))
    return {next(iter((M[:, :3].inv() @ M[:, 3]).T)) for M in tables if M[:, :3].det()}


def found(system, backend="auto"):
    return {p.coordinates for p in cb.common_zeros(system, "x y z", backend=backend).points}


def is_modular(system):
    return bool(run("auto", parametrization, [terms_in(f, ("x", "y", "z")) for f in system]))


@pytest.mark.parametrize("degrees", [(2, 3, 4), pytest.param((3, 3, 3), marks=pytest.mark.slow)])
def test_planted_points(degrees, backend, monkeypatch):
    monkeypatch.delattr(algebra.QuotientRing, "points")
    groups = planes(0, degrees)
    assert found(equations(groups), backend) == meeting_points(groups)


@pytest.mark.parametrize("prime", [FIRST_PRIME, SECOND_PRIME])
def test_a_zero_that_a_prime_sends_to_infinity_is_kept(prime):
    groups = planes(1)
    groups[0][0] = [prime, 2 * prime, -prime, 1]
    assert is_modular(equations(groups)) == (prime == SECOND_PRIME)
    assert found(equations(groups)) == meeting_points(groups)


def test_an_equation_that_holds_only_modulo_the_prime():
    f, g, h = equations(planes(2))
    assert is_modular([f, g, h, f * x + g]) and not found([f, g, h, f * x + g + FIRST_PRIME])


@pytest.mark.slow
def test_multiple_zeros_and_zeros_at_infinity_are_left_to_the_basis():
    double, parallel = planes(3), planes(4)
    double[0][0], parallel[0][0][:3] = double[0][1], parallel[1][0][:3]
    for groups in (double, parallel):
        assert not is_modular(equations(groups))
        assert found(equations(groups)) == meeting_points(groups)


def test_irrational_points_print_verify_and_pickle():
    system = [x**3 + y * z - 2 + y, y**3 - x * z + x + 1, z**3 + x * y * z - 3 * y + z]
    zeros = pickle.loads(pickle.dumps(cb.common_zeros(system)))
    assert is_modular(system) and len(zeros.points) == 27 and "root" in str(zeros)
    assert zeros.verify() and all(f(*zeros.points[0].coordinates) == 0 for f in system)
