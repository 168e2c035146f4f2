"""Reading matrices, and writing results for other systems."""

from __future__ import annotations

import os
from collections.abc import Mapping
from contextlib import AbstractContextManager
from typing import cast

from casbridge._input.assumptions import assuming
from casbridge._input.files import load, part_names
from casbridge._input.floats import CHOICES, Floats
from casbridge._input.layout import Layout
from casbridge._input.limits import Limits, applied, changed, current
from casbridge._input.options import check_option
from casbridge._input.reader import Reader, naming
from casbridge.algorithms.layout import as_latex
from casbridge.algorithms.results import Reduction, Result, Verdict
from casbridge.backends.errors import (
    CasbridgeError,
    CasbridgeWarning,
    InputError,
    Undecided,
    Unsupported,
)
from casbridge.backends.values import (
    AlgebraicFunction,
    AlgebraicNumber,
    ElementaryFunction,
    Matrix,
    Polynomial,
    RationalFunction,
)
from casbridge.backends.values.approximation import Approximation
from casbridge.backends.values.scalar import SCALAR_TYPES

__all__ = [
    "AlgebraicFunction",
    "AlgebraicNumber",
    "Approximation",
    "CasbridgeError",
    "CasbridgeWarning",
    "ElementaryFunction",
    "InputError",
    "Limits",
    "Matrix",
    "Polynomial",
    "RationalFunction",
    "Reduction",
    "Undecided",
    "Unsupported",
    "Verdict",
    "export",
    "limits",
    "matrix",
    "read_matrix",
]

EXPORT_FORMATS = ("gp", "sage", "mathematica", "latex")


def matrix(data: object, floats: Floats = None, *, assume: object = None) -> Matrix:
    """An exact ``Matrix`` from nested sequences, text, or another library's matrix.

    A float with more than 12 significant digits is refused unless ``floats`` says how to read
    it: "decimal" (as printed), "binary" (as stored) or "rational" (the simplest fraction that
    rounds to it). ``assume`` says what the symbols are, as in "a > 0, 0 < p < 1, z is complex,
    n is integer"; the matrix keeps that.

    >>> matrix("[1 1/2; 0.25 -3]").tolist()
    [[1, Fraction(1, 2)], [Fraction(1, 4), -3]]
    """
    with assuming(assume):
        return Reader(floats).matrix(data)


def read_matrix(
    path: str | os.PathLike[str],
    name: str | None = None,
    floats: Floats = None,
    *,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    header: int | None = None,
    labels: bool | None = None,
) -> Matrix:
    """The matrix in a file: a plain table such as CSV, a spreadsheet, .mat, .npy, .npz, JSON,
    Matrix Market, or any text that ``matrix`` reads, compressed or not. The content tells the
    format. ``name`` picks a sheet or a variable where the file has several; a choice for
    ``floats`` may stand in its place.

    Where a file has two readings, ``InputError`` names the option that chooses: the ``encoding``
    of a file without a byte-order mark; and for a plain table its ``delimiter`` (one of , ; |
    "tab" "space"), its ``decimal`` mark ("." or ","), the number of ``header`` lines to skip, and
    whether its first column holds ``labels``.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "A.csv")
    ...     _ = path.write_text("first;second\\n1,5;2\\n3;4\\n")
    ...     read_matrix(path) == matrix("[3/2 2; 3 4]")
    True
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected a path, not a value of type {type(path).__name__}")
    place = os.fsdecode(path)
    with naming(place):
        if floats is None and name in CHOICES and name not in part_names(path):
            name, floats = None, cast(Floats, name)
    reader = Reader(floats)
    layout = Layout(
        name=name,
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        header=header,
        labels=labels,
    )
    with naming(place):
        content = load(path, layout)
    return reader.matrix(content, place)


def limits(**changes: int) -> AbstractContextManager[Limits]:
    """Change fields of ``Limits`` inside a ``with`` block, for this thread or task only.

    For a whole process and its workers, set CASBRIDGE_LIMITS, as in "order=9000,degree=5000".

    >>> with limits(degree=5000) as in_force:
    ...     matrix("[x^5000]")[0, 0].degree, in_force.nesting
    (5000, 100)
    """
    return applied(changed(current(), changes))


def export(result: object, format: str, *, transform: bool = True) -> str:
    """Any result or value as exact code for "gp", "sage" or "mathematica", or as "latex".

    The code defines the symbols and roots that it needs, and ends with one expression. A result
    with named parts becomes a Map, a dict or an Association with the keys of its JSON form;
    ``transform=False`` leaves out the parts that are computed only on request.

    >>> A = matrix("[1/2 i; 0 x]")
    >>> print(export(A, "mathematica"))
    {{1/2, I}, {0, x}}
    >>> matrix(export(A, "gp")) == A
    True
    """
    # Imported here, since few runs of the command need them.
    from casbridge._output.gp import Gp
    from casbridge._output.mathematica import Mathematica
    from casbridge._output.sage import Sage

    check_option("format", format, EXPORT_FORMATS)
    if not (
        result is None
        or isinstance(result, (Result, Matrix, str, list, tuple, Mapping, *SCALAR_TYPES))
    ):
        raise InputError(f"a value of type {type(result).__name__} is no result to export")
    if format == "latex":
        return as_latex(result, witnesses=transform, abbreviate=False)
    dialect = Gp() if format == "gp" else Sage() if format == "sage" else Mathematica()
    return dialect.program(result, transform)
