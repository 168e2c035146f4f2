"""Whether a plane curve has infinitely many real points."""

from __future__ import annotations

from fractions import Fraction

from casbridge.algorithms.similarity.eigenvalues import real_roots
from casbridge.algorithms.spectrum.residue_field import in_powers
from casbridge.backends.generic.functions.sign_search import between
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Domain, Polynomial, domain_of
from casbridge.backends.values.functions import mirrored


@stored("has_real_branch")
def has_real_branch(backend: Backend, equation: Polynomial) -> bool:
    """Real points lie on the conjugate curve too. Above an interval that holds no zero of the
    discriminant or of the leading coefficient, the number of real points is constant."""
    numbers = domain_of([equation, mirrored(equation)]).numbers
    ring, K = backend.ring(Domain(numbers, equation.variables)), backend.field(Domain(numbers))
    f = ring.element(equation).gcd(ring.element(mirrored(equation)))
    if f.is_constant:
        return False
    if f.total_degree % 2:
        return True
    y = min((k for k in (0, 1) if f.degree(k) > 0), key=f.degree)
    by_powers = in_powers(K, f, y)

    def is_met_above(x: Fraction | int) -> bool:
        on_line = K.poly([c(x) for c in by_powers])
        is_ordinary = on_line.radical().degree == f.degree(y)
        return is_ordinary and bool(real_roots(on_line))

    if any(map(is_met_above, (0, 1, -1, 3, -3))):  # which usually spares the discriminant
        return True
    (critical,) = in_powers(K, f.resultant(f.derivative(y), y), y)
    return any(map(is_met_above, between(real_roots(critical))))
