import casbridge as cb
from tests.support import entry


def test_a_generator_hashes_like_the_same_number_in_another_field():
    root = entry("root(x^3 - x^2 - 5, 0)")
    square = cb.segre([[0, 0, 25], [1, 0, 10], [0, 1, 1]]).blocks[0][0]
    assert square == root * root and hash(square) == hash(root * root)
