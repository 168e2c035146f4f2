"""A diagonal change of basis that takes radicals out of a symbolic matrix."""

from casbridge.algorithms.similarity.diagonal import assembled, nonzero_entries
from casbridge.backends.values import AlgebraicNumber, Matrix, Scalar, divide, domain_of, simplest
from casbridge.backends.values.matrix import is_rational
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.scalar import is_number


def balanced(matrix: Matrix) -> Matrix:
    """D⁻¹·A·D for a constant diagonal D, if that lies over a smaller field; else A.

    Couplings such as √3·v on both sides of the diagonal become v and 3·v. An engine's symbolic
    arithmetic is far slower over the field of all such radicals.
    """
    entries = [] if is_rational(matrix) else nonzero_entries(matrix)
    if all(is_number(x) for _, _, x in entries):
        return matrix
    domain = domain_of(x for _, _, x in entries)
    if domain.has_functions or domain.numbers.degree == 1:
        return matrix
    ratios: dict[int, list[tuple[int, Scalar]]] = {}  # those that would make each entry monic
    for i, j, x in entries:
        terms = fraction_parts(x)[0].terms
        lead = terms[max(terms)] if isinstance(terms[max(terms)], AlgebraicNumber) else 1
        ratios.setdefault(i, []).append((j, divide(1, lead)))
        ratios.setdefault(j, []).append((i, lead))
    scales: dict[int, Scalar] = {}
    for start in ratios:
        waiting: list[tuple[int, Scalar]] = [(start, 1)]
        for i, scale in waiting:
            if i not in scales:
                scales[i] = simplest(scale)
                waiting += [(j, scales[i] * ratio) for j, ratio in ratios[i] if j not in scales]
    scaled = [(i, j, simplest(x * simplest(divide(scales[j], scales[i])))) for i, j, x in entries]
    is_smaller = domain_of(x for _, _, x in scaled).numbers.degree < domain.numbers.degree
    return assembled(matrix.shape[0], scaled) if is_smaller else matrix
