"""Writing down f(A) = Σ f^(k)(α)/k!·N_k(α), with the terms of paired eigenvalues combined."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from casbridge.algorithms.enclosures import imaginary_sign
from casbridge.algorithms.functions.at_eigenvalue import Eigenvalue, combination, taylor_term
from casbridge.algorithms.functions.resolvent import Coefficients, PrincipalPart, parts_of_matrix
from casbridge.algorithms.functions.scalar_functions import (
    ARGUMENT,
    Function,
    has_share,
    is_rational,
)
from casbridge.algorithms.similarity.diagonal import nonzero_entries
from casbridge.algorithms.similarity.eigenvalues import at_root, roots
from casbridge.algorithms.similarity.real_parts import (
    at_complex_root,
    is_upper,
    parts,
    powers_of,
    short_parts,
)
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import (
    AlgebraicFunction,
    AlgebraicNumber,
    Element,
    Matrix,
    Polynomial,
    Scalar,
    divide,
    domain_of,
    residues,
    simplest,
)
from casbridge.backends.values import expression as formulas
from casbridge.backends.values.expression import Expression, held, special, symbol
from casbridge.backends.values.functions import from_atoms, has_real_coefficients, in_atoms
from casbridge.backends.values.newton import power_sums
from casbridge.backends.values.polynomial import fraction_parts, fresh_name
from casbridge.backends.values.radicals import IMAGINARY, Combination, in_radicals
from casbridge.backends.values.scalar import is_number, power
from casbridge.backends.values.spelling import (
    Product,
    as_formula,
    as_product,
    collected,
    factored,
    factors_in,
)
from casbridge.backends.values.symbols import declared

Table = Sequence[Sequence[Expression]]
# Given an entry's numerators in N_0, N_1, …: terms that may combine with others, and the rest.
_Writer = Callable[[Sequence[Coefficients]], tuple[Combination, list[Product]]]
_LISTED_ROOTS = 4
_POLISHED_ORDER = 4  # no factors are collected in a larger block of rational numbers


@stored("formula_of_function")
def formula(
    backend: Backend, function: Function, matrix: Matrix, known: Sequence[PrincipalPart] | None
) -> Table:
    real = all(has_real_coefficients(x) for _, _, x in nonzero_entries(matrix))
    return entries(
        backend, function, known or parts_of_matrix(backend, matrix), matrix.shape[0], real
    )


@stored("closed_form_entries")
def entries(
    backend: Backend, function: Function, principal: Sequence[PrincipalPart], order: int, real: bool
) -> Table:
    """The rows of f(A). Eigenvalues that lie opposite each other are paired if that is shorter."""
    rows: dict[int, list[Expression]] = {}
    kept = (part for part in principal if has_share(function, part))
    for copies, group in groupby(kept, lambda part: part.copies):
        block = list(group)
        variants = [None] if (centre := _centre(function, block)) is None else [centre, None]
        tables = [_block(backend, function, block, real, centre) for centre in variants]
        cells = min(tables, key=lambda table: sum(map(formulas.written_size, table)))
        for places in copies:
            for place, cell in enumerate(cells):
                i, j = divmod(place, len(places))
                rows.setdefault(places[i], [formulas.ZERO] * order)[places[j]] = cell
    zeros = [formulas.ZERO] * order
    return [rows.get(i, zeros) for i in range(order)]


def _centre(function: Function, block: Sequence[PrincipalPart]) -> Scalar | None:
    """That of the roots of linear factors, if they are symmetric about it. Textbooks write
    e^t and e^(3t), not e^(2t)·cosh(t); but they do write cosh(t) and e^(-2it)·cos(t)."""
    found = [-part.factor[0] for part in block if part.degree == 1]
    if len(found) < 2 or any(in_radicals(x).has_named_roots for x in found):
        return None
    centre = simplest(divide(sum(found), len(found)))
    is_plain = not any(isinstance(x, Element) for x in (*found, getattr(function, "rate", 1)))
    is_symmetric = all(2 * centre - x in found for x in found)
    return centre if is_symmetric and not (is_plain and centre) else None


def _block(
    backend: Backend,
    function: Function,
    block: Sequence[PrincipalPart],
    real: bool,
    centre: Scalar | None,
) -> list[Expression]:
    writers = [(p, write) for p in block for write in _writers(backend, function, p, real, centre)]
    weighted = [(p, w) for p, w in writers if isinstance(w, _Weighted) and p.domain.is_rational]
    if len(weighted) == len(writers) and len(block[0].copies[0]) > _POLISHED_ORDER:
        return _plain_sums(weighted)
    cells = []
    for place in range(len(block[0].numerators[0])):
        found = [write([N[place] for N in part.numerators]) for part, write in writers]
        total = Combination(term for shared, _ in found for term in shared.terms.items())
        terms = [*total.written_terms(), *(term for _, own in found for term in own)]
        cells.append(as_formula(collected(terms)))
    return cells


def taylor(function: Function, part: PrincipalPart, x: Eigenvalue) -> list[Scalar | Combination]:
    """f^(k)(x)/k!, for each N_k."""
    return [taylor_term(function, x, k) for k in range(len(part.numerators))]


def _writers(
    backend: Backend, function: Function, part: PrincipalPart, real: bool, centre: Scalar | None
) -> Iterator[_Writer]:
    """The roots of a factor that square roots do not solve are written one by one, unless there
    are more than four, or they hold symbols."""
    is_own_mirror = all(map(has_real_coefficients, part.factor))
    if part.degree > _LISTED_ROOTS and (is_own_mirror or not real):
        yield _summed_over_roots(function, part)
        return
    found = [simplest(x) for x in roots(backend.field(part.domain).poly(part.factor))]
    is_solved = not any(in_radicals(x).has_named_roots for x in found)
    if is_solved:
        mean = simplest(divide(part.factor[-2], -part.degree))
        if part.degree == 1:
            mean = mean if centre is None else centre
        yield _Weighted(_weights(function, part, found, mean))
    elif isinstance(found[0], AlgebraicFunction) or (part.degree > 1 and is_rational(function)):
        yield _summed_over_roots(function, part)
    else:
        for root in found:
            if not real or has_real_coefficients(root):
                yield _of_root(function, part, root)
            elif not isinstance(root, AlgebraicNumber):
                if is_upper((own := parts(root))[1]):
                    yield _of_pair(function, part, root, own)
            elif imaginary_sign(root) > 0:
                yield _of_pair(function, part, root, short_parts(root))


def _weights(
    function: Function, part: PrincipalPart, found: Sequence[Scalar], mean: Scalar
) -> list[list[Combination]]:
    """For each k and j, the sum of α^j/denominator(α)·f^(k)(α)/k! over the roots."""
    weights = [[Combination()] * part.degree for _ in part.numerators]
    for root in found:
        below = at_root(part.denominator, root)  # type: ignore[arg-type]
        shares = [in_radicals(divide(power(root, j), below)) for j in range(part.degree)]
        for row, value in zip(weights, taylor(function, part, Eigenvalue.around(root, mean))):
            row[:] = [w + share * combination(value) for w, share in zip(row, shares)]
    return weights


@dataclass(frozen=True)
class _Weighted:
    """The writer for a factor whose roots are summed in ``weights``."""

    weights: Sequence[Sequence[Combination]]

    def __call__(self, entry: Sequence[Coefficients]) -> tuple[Combination, list[Product]]:
        pairs = ((c, w) for N, row in zip(entry, self.weights) for c, w in zip(N, row) if c)
        shares = (w.products(in_radicals(c) if isinstance(c, Element) else c) for c, w in pairs)
        return Combination(term for share in shares for term in share), []


def _plain_sums(writers: Sequence[tuple[PrincipalPart, _Weighted]]) -> list[Expression]:
    """The entries of a rational block as rational multiples of shared terms, which is quick."""
    sums: list[dict[Expression, Any]] = [{} for _ in writers[0][0].numerators[0]]
    for part, writer in writers:
        for N, row in zip(part.numerators, writer.weights):
            for j, weight in enumerate(row):
                for number, powers in weight.written_terms():
                    shared = as_formula(Product(1, powers))
                    scale = simplest(number)
                    for found, entry in zip(sums, N):
                        found[shared] = found.get(shared, 0) + entry[j] * scale
    return [
        formulas.add(*(formulas.multiply(held(c), *factors_in(x)) for x, c in found.items() if c))
        for found in sums
    ]


def _of_root(function: Function, part: PrincipalPart, root: Scalar) -> _Writer:
    modes = [_product(f) for f in taylor(function, part, Eigenvalue.around(root, root))]
    below = _product(at_root(part.denominator, root)).raised(-1)  # type: ignore[arg-type]

    def write(entry: Sequence[Coefficients]) -> tuple[Combination, list[Product]]:
        pairs = ((N, f) for N, f in zip(entry, modes) if any(N) and f.number)
        return Combination(), [_product(at_root(N, root)).times(below, f) for N, f in pairs]  # type: ignore[arg-type]

    return write


def _of_pair(
    function: Function, part: PrincipalPart, root: Any, own: tuple[Scalar, Scalar] | None
) -> _Writer:
    """For a real matrix: c·f(α) + c̄·f(ᾱ) = Re c·(f(α) + f(ᾱ)) + Im c·i·(f(α) - f(ᾱ))."""
    named = (Combination.holding(special(f, held(root)), True) for f in ("re", "im"))
    a, b = map(in_radicals, own) if own else named
    mirror = root.conjugate() if is_number(root) or not own else 2 * own[0] - root
    upper, lower = (
        list(map(combination, taylor(function, part, Eigenvalue(x, 0, a + b * IMAGINARY * side))))
        for x, side in ((root, 1), (mirror, -1))
    )
    modes = [(_product(f + g), _product((f - g) * IMAGINARY)) for f, g in zip(upper, lower)]
    powers = powers_of(root, own, part.degree) if own else []
    below = simplest(at_root(part.denominator, root))
    p, q = at_complex_root(part.denominator, powers) if own else (1, 0)
    reciprocal = divide(1, p * p + q * q)

    def shares(N: Coefficients) -> list[Product]:
        if not own:
            c = as_formula(_product(at_root(N, root)).times(_product(below).raised(-1)))
            return [as_product(special(f, c)) for f in ("re", "im")]
        u, v = at_complex_root(N, powers)
        return [_product(x * reciprocal) for x in (u * p + v * q, v * p - u * q)]

    def write(entry: Sequence[Coefficients]) -> tuple[Combination, list[Product]]:
        terms = (c.times(f) for N, fs in zip(entry, modes) if any(N) for c, f in zip(shares(N), fs))
        return Combination(), [term for term in terms if term.number]

    return write


def _summed_over_roots(function: Function, part: PrincipalPart) -> _Writer:
    if is_rational(function):
        return _Weighted(_traces(function, part))
    constants = [formulas.number_of(y) for y in formulas.nodes([function.derivative(0)])]
    name = declared(fresh_name([*part.domain.symbols, *domain_of(constants).symbols]), ["complex"])
    x = Polynomial.variable(name)
    modes = [_product(f) for f in taylor(function, part, Eigenvalue.around(x, x))]

    def in_x(coefficients: Coefficients, may_collect: bool = False) -> Product:
        terms = [
            factored(c).times(Product(1, {symbol(name): k} if k else {}))
            for k, c in reversed(list(enumerate(coefficients)))
            if c
        ]
        return (
            collected(terms) if may_collect else as_product(formulas.add(*map(as_formula, terms)))
        )

    factor, below = as_formula(in_x(part.factor)), in_x(part.denominator).raised(-1)

    def write(entry: Sequence[Coefficients]) -> tuple[Combination, list[Product]]:
        terms = [in_x(N, True).times(f) for N, f in zip(entry, modes) if any(N) and f.number]
        body = as_formula(collected(terms).times(below))
        return Combination(), [as_product(special("rootsum", factor, symbol(name), body))][
            : len(terms)
        ]

    return write


def _traces(function: Function, part: PrincipalPart) -> list[list[Combination]]:
    """``_weights`` of a rational function, which need no root."""
    x = Polynomial.variable(ARGUMENT)
    p, sums, weights = part.factor, power_sums(part.factor, 2 * part.degree), []
    for f in taylor(function, part, Eigenvalue.around(x, x)):
        top, bottom = (
            residues.reduce([from_atoms(c) for c in g.coefficients(ARGUMENT)], p)
            for g in fraction_parts(in_atoms(f))  # type: ignore[arg-type]
        )
        bottom = residues.multiply(bottom, residues.reduce(part.denominator, p), p)
        value = residues.multiply(top, residues.invert(bottom, p), p)
        traces = (sum(c * s for c, s in zip(value, sums[j:])) for j in range(part.degree))
        weights.append(list(map(in_radicals, traces)))
    return weights


def _product(x: Scalar | Combination) -> Product:
    return collected(combination(x).written_terms())
