"""Solving ax² + bxy + cy² = n in integers, for every form and every n."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from math import gcd, isqrt, prod

from casbridge.algorithms.results import Details, Question, Verifiable, answering
from casbridge.backends.errors import Undecided
from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain import forms
from casbridge.backends.plain.digits import integer_text
from casbridge.backends.plain.form_equivalence import GIANT_STEP_REACH
from casbridge.backends.plain.form_witnesses import Comparison, FormWitness
from casbridge.backends.plain.forms import Form, Square
from casbridge.backends.plain.integer_matrices import extended_gcd
from casbridge.backends.plain.integer_primes import divisors, jacobi
from casbridge.backends.plain.stored import stored

_LONGEST_SOLUTION = 1_000_000  # digits

Point = tuple[int, int]


@stored("Solution")
class Representation(tuple[int, int], Verifiable):
    """The tuple (x, y). Engines may find different ones, so a cross-check verifies each."""

    def __new__(cls, point: Point, *equation: object) -> Representation:
        """Earlier releases pickled the form and n with the point."""
        found = super().__new__(cls, point)
        return answering(Question("represent", equation), found) if equation else found

    def __repr__(self) -> str:
        return f"({integer_text(self[0])}, {integer_text(self[1])})"

    def _headline(self) -> str:
        return "a solution"

    def _details(self) -> Details:
        return {"value": tuple(self)}

    def _shown_details(self) -> Details:
        return {"x": self[0], "y": self[1]}

    def _invariant(self) -> object:
        return "solvable"


def represent(backend: Backend, form: Form, n: int) -> Representation | None:
    found = _solve(backend.integers, form, n, _LONGEST_SOLUTION)
    if isinstance(found, Comparison):
        raise Undecided(
            f"there is a solution, but the one found has more than {_LONGEST_SOLUTION:,} digits"
            if found.witness
            else "there is no solution if GRH holds, and the discriminant is too large for a proof"
        )
    if found is None:
        return None
    solution = Representation(max(found, (-found[0], -found[1])))
    if forms.value(form, *solution) != n:
        raise ArithmeticError("a representation fails its check")
    return solution


def represents(Z: Integers, form: Form, n: int) -> bool:
    """Whether there is a solution; for a huge discriminant, "no" may rest on GRH."""
    found = _solve(Z, form, n, 0)
    return found.witness is not None if isinstance(found, Comparison) else found is not None


def forms_beginning_with(Z: Integers, a: int, factors: dict[int, int], D: int) -> Iterator[Form]:
    """The primitive forms (a, b, c) of discriminant D, one for each b modulo 2a."""
    # With b = 2t + parity, 4ac = b² - D says that t is a root of a quadratic modulo a.
    parity = D % 2
    quadratic = 1, parity, (parity - D) // 4
    residues = []
    for p, exponent in factors.items():
        rest = abs(a) // p**exponent
        unit = rest * pow(rest, -1, p**exponent)
        residues.append([t * unit for t in _roots(Z, quadratic, p, exponent)])
    for parts in product(*residues):
        b = 2 * (sum(parts) % abs(a)) + parity
        if gcd(*(form := (a, b, (b * b - D) // (4 * a)))) == 1:
            yield form


def _solve(Z: Integers, form: Form, n: int, most_digits: int) -> Point | Comparison | None:
    """A ``Comparison`` stands for a solution that is too long, or a refutation that is unproven."""
    if not (content := gcd(*form)):
        return None if n else (0, 0)
    if n % content:
        return None
    form, n = forms.primitive_part(form), n // content
    D = forms.discriminant(form)
    if D >= 0 and isqrt(D) ** 2 == D:
        return _solve_reducible(Z, form, n, isqrt(D))
    if n == 0:
        return 0, 0
    if D < 0 and form[0] * n < 0:
        return None
    factors = Z.factor(abs(n))
    change = 1, 0, 0, 1
    for p in factors:
        # At a prime of the conductor, the form is a square modulo p: its zeros are a sublattice.
        while factors[p] and D % (p * p) == 0 and D // (p * p) % 4 < 2:
            if factors[p] == 1:
                return None
            a, b, _ = form
            zero = form[2] if p == 2 else -b * pow(2 * a, -1, p) if a % p else 0
            step = (p, zero % p, 0, 1) if a % p else (1, 0, 0, p)
            form = forms.primitive_part(forms.substituted(form, step))
            change, D, n = forms.times(change, step), D // p**2, n // p**2
            factors[p] -= 2
    found = _solve_irreducible(Z, form, n, factors, most_digits)
    if found is None or isinstance(found, Comparison):
        return found
    return _applied(change, *found)


def _solve_irreducible(
    Z: Integers, form: Form, n: int, factors: dict[int, int], most_digits: int
) -> Point | Comparison | None:
    """Coprime x and y give the value m exactly when they are the first column of a matrix that
    takes the form to some (m, b, c) (Lagrange, Gauss; by continued fractions, Matthews)."""
    if (solutions := Z.represent_quickly(form, n)) is not None:
        return (solutions[0][0], solutions[0][1]) if solutions else None
    D = forms.discriminant(form)
    unusable = None
    for halves in product(*(range(k // 2 + 1) for k in factors.values())):
        common = prod(p**half for p, half in zip(factors, halves))
        rest = {p: k - 2 * half for (p, k), half in zip(factors.items(), halves) if k > 2 * half}
        for goal in forms_beginning_with(Z, n // common**2, rest, D):
            answer = Z.compare_forms(form, goal, True, D <= GIANT_STEP_REACH)
            witness: FormWitness | None = answer.witness
            if witness is not None and (matrix := witness.matrix(most_digits)):
                return _applied(matrix, common, 0)
            if witness is not None or (answer.assumes and unusable is None):
                unusable = answer
    return unusable


def _solve_reducible(Z: Integers, form: Form, n: int, root: int) -> Point | None:
    """In a basis that begins with a zero of the primitive form, it is y·(bx + cy)."""
    a, b, _ = form
    x, y = (root - b, 2 * a) if a else (1, 0)
    common, v, u = extended_gcd(x, -y)
    change = x // common, u, y // common, v
    _, b, c = forms.substituted(form, change)
    if n == 0:
        return _applied(change, 1, 0)
    if b == 0:  # then c = ±1
        y = isqrt(abs(n))
        return _applied(change, 0, y) if c * y * y == n else None
    for y in [1] if abs(b) == 1 else divisors(Z.factor(abs(n))):
        x, remainder = divmod(n // y - c * y, b)
        if not remainder:
            return _applied(change, x, y)
    return None


def _roots(Z: Integers, quadratic: Form, p: int, exponent: int) -> list[int]:
    """Of t² + bt + c modulo a power of a prime."""
    _, b, c = quadratic
    D = b * b - 4 * c
    if p == 2:
        roots = [t for t in (0, 1) if (t + b * t + c) % 2 == 0]
    elif (symbol := jacobi(D, p)) < 0:
        return []
    else:
        root = Z.square_root_modulo(D % p, p) if symbol else 0
        roots = sorted({(s - b) * (p + 1) // 2 % p for s in (root, -root)})
    for k in range(1, exponent):
        power = p**k
        lifted: list[int] = []
        for t in roots:
            excess, slope = forms.value(quadratic, t, 1) // power, 2 * t + b
            if slope % p:
                lifted.append(t + -excess * pow(slope, -1, p) % p * power)
            elif excess % p == 0:
                lifted += range(t, p * power, power)
        roots = lifted
    return roots


def _applied(matrix: Square, x: int, y: int) -> Point:
    p, q, r, s = matrix
    return p * x + q * y, r * x + s * y
