"""Making matrices."""

from __future__ import annotations

import os
from pathlib import Path

from casbridge._input.floats import Floats
from casbridge._input.reader import Reader
from casbridge.backends.values import Matrix

__all__ = ["matrix", "read_matrix"]


def matrix(data: object, floats: Floats = None) -> Matrix:
    """An exact ``Matrix`` from nested sequences, text, or another library's matrix.

    A float with more than 12 significant digits is refused unless ``floats`` says how to read
    it: "decimal" (as printed), "binary" (as stored) or "rational" (the simplest fraction that
    rounds to it).

    >>> matrix("[1 1/2; 0.25 -3]").tolist()
    [[1, Fraction(1, 2)], [Fraction(1, 4), -3]]
    """
    return Reader(floats).matrix(data)


def read_matrix(path: str | os.PathLike[str], floats: Floats = None) -> Matrix:
    """The matrix in a file."""
    return Reader(floats).matrix(Path(path), os.fspath(path))
