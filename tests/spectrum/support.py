import casbridge as cb
from casbridge.backends.values.polynomial import as_polynomial


def at(matrix, variables, coordinates):
    """A polynomial matrix at a point, in plain Python."""
    variables = tuple(variables)
    return cb.Matrix(
        [cb.Polynomial(variables, as_polynomial(f)._in(variables))(*coordinates) for f in row]
        for row in matrix
    )
