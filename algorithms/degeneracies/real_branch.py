"""Whether a plane curve has infinitely many real points."""

from __future__ import annotations

from casbridge.backends.generic.semialgebraic.algebra import Algebra
from casbridge.backends.generic.semialgebraic.cells import Cells
from casbridge.backends.generic.semialgebraic.space import Space
from casbridge.backends.interface import Backend
from casbridge.backends.plain.sign_formulas import ZERO, factors_in
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Polynomial
from casbridge.backends.values.functions import mirrored

_SECONDS = 600


@stored("has_real_branch")
def has_real_branch(backend: Backend, equation: Polynomial) -> bool:
    """The curve is irreducible, so it must be its own conjugate."""
    f = Polynomial("xy", equation.terms)  # without what is assumed of the parameters
    if (f * mirrored(lead := f.terms[max(f.terms)])) != mirrored(f) * lead:
        return False
    if f.degree % 2:
        return True
    space = Space(map(Polynomial.variable, "xy"))
    pieces = space.pieces([f])
    cells = Cells(algebra := Algebra(backend, space, _SECONDS))
    on_it = algebra.condition(pieces, ZERO)
    return any(point.holds(on_it) for point, _ in cells.wide(cells.curves(factors_in(on_it))))
