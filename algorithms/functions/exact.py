"""What a closed form gives as exact values: the matrix itself, its limit, and projectors."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from casbridge.algorithms.functions.at_eigenvalue import Eigenvalue, taylor_term
from casbridge.algorithms.functions.expansion import continued_coefficient, taylor_coefficient
from casbridge.algorithms.functions.resolvent import PrincipalPart, parts_of_matrix
from casbridge.algorithms.functions.scalar_functions import Function, Power, has_share, is_entire
from casbridge.algorithms.similarity.diagonal import assembled
from casbridge.algorithms.similarity.eigenvalues import at_root, roots
from casbridge.backends.errors import InputError, Undecided
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import AlgebraicFunction, Element, Matrix, Scalar, divide, simplest
from casbridge.backends.values.conjugates import total
from casbridge.backends.values.display import shown
from casbridge.backends.values.scalar import is_number, power
from casbridge.backends.values.signs import has_sign, is_proven_real
from casbridge.backends.values.symbols import POSITIVE

Located = list[tuple[PrincipalPart, list[Element]]]


def with_roots(backend: Backend, parts: Sequence[PrincipalPart]) -> Located:
    return [(part, roots(backend.field(part.domain).poly(part.factor))) for part in parts]


def exact_term(function: Function, x: Scalar, k: int) -> Scalar:
    """f^(k)(x)/k! as a value."""
    try:
        return taylor_coefficient(function, x, k)
    except ZeroDivisionError:
        return continued_coefficient(function, x, k)


def require_values(backend: Backend, function: Function, parts: Sequence[PrincipalPart]) -> None:
    """f(A) exists if f has as many derivatives at each eigenvalue as its largest block needs."""
    if is_entire(function):
        return
    for part, found in with_roots(backend, parts):
        for root in map(simplest, found):
            for k in range(size := len(part.numerators)):
                try:
                    taylor_term(function, Eigenvalue.around(root, root), k)
                except ZeroDivisionError:
                    lacks = f"derivative{f' of order {k}' * (k > 1)}" if k else "value"
                    raise InputError(
                        f"f(A) is not defined: A has a Jordan block of size {size} at the "
                        f"eigenvalue {shown(root)}, where f has no {lacks}"
                    ) from None


def spectral_sum(located: Located, order: int, weight: Callable[[Scalar, int], Scalar]) -> Matrix:
    """Σ weight(α, k)·N_k(α)."""
    terms: dict[tuple[int, int], list[Scalar]] = {}
    for part, found in located:
        for root in found:
            below = at_root(part.denominator, root)
            for k, numerator in enumerate(part.numerators):
                if is_number(w := weight(simplest(root), k)) and not w:
                    continue
                scale = divide(w, below)
                for place, entry in enumerate(numerator):
                    for places in part.copies if any(entry) else ():
                        i, j = (places[k] for k in divmod(place, len(places)))
                        terms.setdefault((i, j), []).append(at_root(entry, root) * scale)
    return assembled(order, ((i, j, total(x)) for (i, j), x in terms.items()))


def value(
    backend: Backend, function: Function, parts: Sequence[PrincipalPart], order: int
) -> Matrix:
    located = with_roots(backend, [part for part in parts if has_share(function, part)])
    return spectral_sum(located, order, lambda x, k: exact_term(function, x, k))


@stored("spectral_projectors")
def projectors(backend: Backend, matrix: Matrix, values: Sequence[Scalar]) -> tuple[Matrix, ...]:
    located = with_roots(backend, parts_of_matrix(backend, matrix))
    shares = ([(p, [x for x in found if x == own]) for p, found in located] for own in values)
    return tuple(spectral_sum(own, matrix.shape[0], lambda _, k: int(not k)) for own in shares)


def limit(
    backend: Backend, function: Function, parts: Sequence[PrincipalPart], order: int
) -> Matrix | None:
    """Each mode must die away or be constant."""
    step, shift = (function.step, function.shift) if isinstance(function, Power) else (0, 0)
    lasting: Located = []
    doubts = []
    for part, found in with_roots(backend, parts):
        for root in found:
            if power(root, step) == 1 if step and root else not (step or root):
                if len(part.numerators) > 1:
                    return None
                lasting.append((part, [root]))
                continue
            for margin in _margins(part, root, step):
                if (
                    verdict := margin is not None and has_sign(margin, POSITIVE)
                ) is False and margin is not None:
                    return None
                doubts += [] if verdict else [root]
    if doubts:
        raise Undecided(
            f"whether the mode of the eigenvalue {shown(doubts[0])} dies away depends on the "
            "symbols, or is not proven; bound them with assume=, or give them values with .subs"
        )
    return spectral_sum(lasting, order, lambda x, k: power(x, shift))


def _margins(part: PrincipalPart, root: Element, step: int) -> Iterator[Scalar | None]:
    """What is positive if and only if the mode dies away, or both of a real quadratic do."""
    if not isinstance(root, AlgebraicFunction):
        x = simplest(root)
        if step and is_proven_real(x) and step > 0:
            yield from (1 - x, 1 + x)
        else:
            yield (1 - x * x.conjugate()) * step if step else -x - x.conjugate()
    elif part.degree == 2 and step >= 0 and all(map(is_proven_real, part.factor)):
        q, p, _ = part.factor
        yield from (1 - q, 1 + q + p, 1 + q - p) if step else (p, q)
    else:
        yield None
