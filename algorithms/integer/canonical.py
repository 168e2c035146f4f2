"""One 2×2 matrix for each class over Z, and the list of the classes.

Without integer eigenvalues, it is the matrix whose form (a, b, c) is reduced and least in its
class: by |a|, then with a > 0, then by |b|, then with b > 0.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, islice, takewhile
from math import gcd, isqrt

from casbridge.algorithms.integer.represent import forms_beginning_with
from casbridge.algorithms.integer.triangular import triangular_form
from casbridge.algorithms.integer.two_by_two import expanded
from casbridge.algorithms.integer.two_by_two_reasons import form_of, rows_of
from casbridge.algorithms.integer.verdicts import Deferred
from casbridge.algorithms.results import Reduction
from casbridge.backends.errors import InputError, Undecided, Unsupported
from casbridge.backends.interface import Backend
from casbridge.backends.interface.integers import Integers
from casbridge.backends.plain import forms
from casbridge.backends.plain.form_equivalence import DISTINCT, GIANT_STEP_REACH, compare_nearby
from casbridge.backends.plain.form_witnesses import Explicit, FormWitness
from casbridge.backends.plain.forms import Form, Square
from casbridge.backends.plain.integer_primes import divisors
from casbridge.backends.values import Matrix
from casbridge.backends.values.display import shown

_LONGEST_WALK = 1_000_000
_LARGEST_LISTED_DISCRIMINANT = 10**13


def canonical_form(backend: Backend, matrix: Square, proper: bool) -> Reduction:
    Z, trace = backend.integers, matrix[0] + matrix[3]
    form = form_of(matrix)
    D = forms.discriminant(form)
    witness: FormWitness | None
    if D >= 0 and isqrt(D) ** 2 == D:
        canonical, transform = triangular_form(matrix, isqrt(D), proper)
        witness = Explicit(transform)
    else:
        least = least_form(Z, form, proper)
        canonical = _matrix_of(least, trace)
        if D > GIANT_STEP_REACH * gcd(*form) ** 2:  # then the cycle has been walked
            witness = (compare_nearby(form, least, proper, _LONGEST_WALK) or DISTINCT).witness
        else:
            witness = Z.compare_forms(form, least, proper, True).witness
    return Reduction(
        form=Matrix(rows_of(canonical)),
        transform=Deferred(expanded, witness),  # type: ignore[arg-type]
        _name="canonical form under SL(2, Z)" if proper else "canonical form over Z",
        _clue=witness,
    )


def least_form(Z: Integers, form: Form, proper: bool) -> Form:
    start = Z.reduced_form(form)
    if forms.discriminant(form) < 0:
        return _signed(start, proper)
    following = islice(Z.cycle(start), 1, _LONGEST_WALK)
    least, length = _signed(start, proper), 1
    for a, b, c in takewhile(start.__ne__, following):
        length += 1
        if abs(a) <= abs(least[0]):
            least = min(least, _signed((a, b, c), proper), key=_size)
    return least if length < _LONGEST_WALK else _least_by_trial(Z, form, proper)


def classes(backend: Backend, trace: int, determinant: int, proper: bool) -> list[Matrix]:
    D = trace * trace - 4 * determinant
    if D == 0:
        root = shown(trace // 2)
        raise InputError(
            f"there are infinitely many classes with the double eigenvalue {root}: "
            f"[{root} k; 0 {root}] for each {'integer k' if proper else 'k ≥ 0'}"
        )
    if abs(D) > _LARGEST_LISTED_DISCRIMINANT:
        raise Unsupported(
            f"listing the classes takes about √|D| steps, too many at D = {shown(D)}; "
            "similar() and integer_canonical_form() reach much further"
        )
    if D > 0 and (gap := isqrt(D)) ** 2 == D:
        alpha = (trace - gap) // 2
        corners = range(gap if proper else gap // 2 + 1)
        return [Matrix([[alpha, j], [0, alpha + gap]]) for j in corners]
    Z = backend.integers
    found: list[Form] = []
    seen: set[Form] = set()
    for form in sorted({_signed(f, proper) for f in _reduced_forms(Z, D)}, key=_size):
        if form not in seen:
            found.append(form)
            if D > 0:
                following = takewhile(form.__ne__, islice(Z.cycle(form), 1, None))
                seen.update(_signed(f, proper) for f in following)
    return [Matrix(rows_of(_matrix_of(form, trace))) for form in found]


def _least_by_trial(Z: Integers, form: Form, proper: bool) -> Form:
    """A long cycle means few classes, so one of the first few forms is in this one."""
    content, primitive = gcd(*form), forms.primitive_part(form)
    D = forms.discriminant(primitive)
    if D > GIANT_STEP_REACH:
        raise Undecided(
            f"the cycle of reduced forms has over {_LONGEST_WALK:,} members, and the discriminant "
            f"{shown(D)} is too large to find the least; similar() may still compare two matrices"
        )
    root = isqrt(D)
    candidates = (
        candidate
        for size in count(1)
        for a in ((size, -size) if proper else (size,))
        for b in sorted(
            root - (root - f[1]) % (2 * size) for f in forms_beginning_with(Z, a, Z.factor(size), D)
        )
        if 2 * size <= root + b
        for candidate in [(a, b, (b * b - D) // (4 * a))]
    )
    a, b, c = next(f for f in candidates if Z.compare_forms(primitive, f, proper, True).witness)
    return a * content, b * content, c * content


def _reduced_forms(Z: Integers, D: int) -> Iterator[Form]:
    """All of them, primitive or not."""
    root = isqrt(D if D > 0 else -D // 3)
    for b in range(D % 2, root + 1, 2):
        product = (b * b - D) // 4
        for a in divisors(Z.factor(abs(product))):
            c = product // a
            if root - b < 2 * a <= root + b if D > 0 else b <= a <= c:
                yield from [(a, b, c), (-a, b, -c)]
                if b < a < c:
                    yield from [(a, -b, c), (-a, -b, -c)]


def _signed(form: Form, proper: bool) -> Form:
    a, b, c = form
    return form if proper or a > 0 else (-a, b, -c)


def _size(form: Form) -> tuple[int, bool, int, bool]:
    a, b, _ = form
    return abs(a), a < 0, abs(b), b < 0


def _matrix_of(form: Form, trace: int) -> Square:
    a, b, c = form
    return (trace - b) // 2, -c, a, (trace + b) // 2
