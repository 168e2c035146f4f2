from random import Random

import pytest

import casbridge as cb


def plant(random, states, inputs, outputs):
    shapes = (states, states), (states, inputs), (outputs, states), (outputs, inputs)
    tables = ([[random.randint(-2, 2) for _ in range(n)] for _ in range(m)] for m, n in shapes)
    return cb.linear_system(*tables)


@pytest.mark.parametrize("seed", range(4))
def test_transfer_matrices_combine_and_all_states_stay(seed):
    random = Random(seed)
    G, H, K = plant(random, 2, 1, 2), plant(random, 1, 1, 2), plant(random, 2, 2, 1)
    g, h, k, one = G.transfer, H.transfer, K.transfer, cb.Matrix.identity(2)
    assert (G * K).transfer == g @ k and (G * K).A.shape == (4, 4)
    assert (G + H).transfer == g + h and (G - 3 * H).transfer == g - 3 * h
    for sign in (1, -1):
        loop = G.feedback(K, sign)
        assert loop.transfer == (one - sign * g @ k).inv() @ g and loop.A.shape[0] >= 4
    assert (G * K).feedback().transfer == (one + g @ k).inv() @ g @ k
    assert (cb.matrix("[1 2]") * G).transfer == cb.matrix("[1 2]") @ g


def test_a_cancelled_unstable_pole_stays_inside():
    G, K = cb.linear_system("1/(s - 1)"), cb.linear_system("(s - 1)/(s + 1)")
    for loop in (G.feedback(K), (G * K).feedback(), (K * G).feedback()):
        assert cb.eigenvalues(loop.A) == ((-2, (1,)), (1, (1,))) and loop.verify()
        assert not (loop.is_stable and loop.is_stabilizable and loop.is_detectable)


def test_improper_parts_and_algebraic_loops():
    G = cb.linear_system("1/(s^2 + 1)")
    assert G.feedback("k*s + 1").transfer == cb.matrix("[1/(s^2 + k*s + 2)]")
    assert (G * "s^3" + 1).transfer == cb.matrix("[s^3/(s^2 + 1) + 1]")
    assert cb.linear_system("s/(s + 1)").feedback(sign=1).transfer == cb.matrix("[s]")
    with pytest.raises(cb.InputError, match="no transfer matrix"):
        (G - G + 1).feedback(sign=1)


def test_times_and_sizes_must_fit():
    G, sampled = cb.linear_system("1/(s + 1)"), cb.linear_system("1/z", dt="1/10")
    assert (cb.linear_system("1/z") * sampled * 2).dt == sampled.dt
    for join, message in [
        (lambda: G * sampled, "continuous"),
        (lambda: G + "1/z", "is in s"),
        (lambda: sampled + cb.linear_system("1/z", dt=2), "sampling times differ"),
        (lambda: G + "[1 2]", "cannot be added"),
        (lambda: G.feedback("[1; 2]"), "in a loop"),
        (lambda: G.feedback(1, 2), "sign"),
    ]:
        with pytest.raises(cb.InputError, match=message):
            join()
