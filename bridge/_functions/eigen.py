"""Eigenvectors, and where parameters change its structure."""

from __future__ import annotations

from casbridge._checks import eigen as checks
from casbridge._declaring.declaration import asked, declared
from casbridge._declaring.engines import engines_for
from casbridge._declaring.rounding import warn_of_close_eigenvalues
from casbridge._input.floats import Floats
from casbridge._input.options import switch
from casbridge._input.reader import Reader
from casbridge._input.variables import variable_names
from casbridge.algorithms.degeneracies.degeneracies import degeneracies as degeneracies_job
from casbridge.algorithms.degeneracies.result import Degeneracies, Degeneracy
from casbridge.algorithms.functions.eigensystem import Eigensystem
from casbridge.algorithms.functions.eigensystem import eigensystem as eigensystem_job
from casbridge.algorithms.similarity.diagonal import nonzero_entries
from casbridge.backends.errors import InputError, Unsupported
from casbridge.backends.running.choice import run
from casbridge.backends.values import (
    AlgebraicNumber,
    Matrix,
    domain_of,
)

__all__ = [
    "Degeneracies",
    "Degeneracy",
    "Eigensystem",
    "degeneracies",
    "eigensystem",
]


@declared(
    "the eigenvalues and eigenvectors",
    "'[a 1; 1 a]'",
    checks.EIGENSYSTEM,
    orthonormal="orthonormal vectors, for a normal matrix",
)
def eigensystem(
    A: object,
    orthonormal: bool = False,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Eigensystem:
    """The eigenvalues λ, at which A - λI is singular, and for each a basis V with A·V = λ·V.

    Symbols in A are parameters, never the unknown. ``orthonormal=True`` needs a normal A.

    >>> found = eigensystem("[a 1; 1 a]")
    >>> found.values
    ((a + 1, 1), (a - 1, 1))
    >>> [V.T.tolist() for V in found.vectors]
    [[[1, 1]], [[1, -1]]]
    """
    matrix = read_square(A, floats)
    asked(matrix, orthonormal=switch("orthonormal", orthonormal))
    return run(backend, eigensystem_job, matrix, bool(orthonormal), order=engines_for(matrix))


@declared(
    "where parameters change the Jordan structure: exceptional points and crossings",
    "'[i*g 1; 1 -i*g]'",
    checks.DEGENERACIES,
    parameters="their names in order, such as a,b",
)
def degeneracies(
    A: object,
    parameters: object = None,
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> Degeneracies:
    """The values of the parameters at which the Jordan structure of A is not the generic one: the
    exceptional points, where A is defective, and the harmless crossings.

    The ``parameters`` are by default the symbols of A in sorted order. They may be angles.

    >>> found = degeneracies("[2 a -1; 0 2 1; -1 8 -1]")
    >>> [(case.point, case.sizes) for case in found.cases]
    [((-27,), ((2,), (1,))), ((5,), ((2,), (1,)))]
    """
    given = () if parameters is None else variable_names(parameters)
    matrix = Reader(floats, given).square(A, "A")
    symbols = {name: name for name in _symbols(matrix)}  # these carry SymPy's assumptions
    names = tuple(symbols.get(name, name) for name in given) or tuple(symbols)
    if not names:
        raise InputError("A has no symbols, so nothing varies; segre(A) gives its structure")
    if others := [name for name in symbols if name not in names]:
        raise Unsupported(
            f"A has symbols besides the parameters: {', '.join(others)}; fix them with .subs, or "
            "list them too"
        )
    asked(matrix, parameters=names)
    return run(backend, degeneracies_job, matrix, names)


def read_square(A: object, floats: Floats) -> Matrix:
    reader = Reader(floats)
    matrix = reader.square(A, "A")
    warn_of_close_eigenvalues(reader, matrix)
    return matrix


def _symbols(matrix: Matrix) -> list[str]:
    entries = (x for _, _, x in nonzero_entries(matrix) if not isinstance(x, AlgebraicNumber))
    return sorted({name for x in entries for name in domain_of([x]).parameters})
