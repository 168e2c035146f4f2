"""Rechecking a Jordan form on no engine."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise, starmap

from casbridge.algorithms.similarity.checks import are_independent, intertwines
from casbridge.algorithms.similarity.diagonal import Entry, diagonal_blocks, nonzero_entries
from casbridge.algorithms.similarity.real_parts import is_upper
from casbridge.backends.values import (
    AlgebraicFunction,
    AlgebraicNumber,
    Element,
    Matrix,
    NumberField,
    Scalar,
    domain_of,
)
from casbridge.backends.values.algebraic import algebraic, compare, coordinates_of, field_of
from casbridge.backends.values.matrix import is_rational, product, rows_of
from casbridge.backends.values.scalar import is_number
from casbridge.backends.values.signs import counts_as_real


@dataclass(frozen=True)
class JordanCheck:
    """A·T = T·J column by column, since different eigenvalues live in different fields. Chains
    are independent when their eigenvectors are, and only those of one eigenvalue can fail to be.
    """

    matrix: Matrix
    prime: int = 0
    real: bool = False

    def confirms(self, form: Matrix, transform: Matrix) -> bool:
        n = self.matrix.shape[0]
        if form.shape != (n, n) or transform.shape != (n, n):
            return False
        if self.real:
            return self._confirms_real(form, transform)
        cells = {(i, j): x for i, j, x in nonzero_entries(form)}
        if any(
            i != j and (j != i + 1 or x != 1 or form[i, i] != form[j, j])
            for (i, j), x in cells.items()
        ):
            return False
        heads = [j for j in range(n) if (j - 1, j) not in cells]
        blocks = [(form[j, j], end - j) for j, end in pairwise([*heads, n])]
        if not all(starmap(_may_precede, pairwise(blocks))):
            return False
        # Equal numbers are now known to be neighbours, and hashing one would isolate its roots.
        runs = enumerate(groupby(heads, key=lambda j: form[j, j]))
        labels = {j: k if is_number(x) else (x,) for k, (x, run) in runs for j in run}
        return self._intertwines(form, transform) and _are_independent(
            transform, labels, self.prime
        )

    def _confirms_real(self, form: Matrix, transform: Matrix) -> bool:
        """The first two columns of a block at a ± b·i span an eigenvector at each of them."""
        entries = (x for matrix in (form, transform) for _, _, x in nonzero_entries(matrix))
        blocks = real_blocks(form)
        if not blocks or not all(
            isinstance(x, AlgebraicFunction) or counts_as_real(x) for x in entries
        ):
            return False
        start, eigenvalues = 0, dict[int, Hashable]()
        for a, b, size in blocks:
            eigenvalues |= dict.fromkeys(range(start, start + (2 if b else 1)), (a, b))
            start += 2 * size if b else size
        return intertwines(self.matrix, transform, form) and _are_independent(
            transform, eigenvalues, 0
        )

    def _intertwines(self, form: Matrix, transform: Matrix) -> bool:
        n = form.shape[0]
        if is_rational(form) or len(diagonal_blocks(self.matrix)[0][1][0]) < n:
            return intertwines(self.matrix, transform, form, self.prime)
        own, columns, checked = domain_of(self.matrix).numbers, list(transform.T), set()
        for j, column in enumerate(columns):
            x, previous = form[j, j], columns[j - 1] if j and form[j - 1, j] else (0,) * n
            equation = _up_to_conjugation(own, x, [*column, *previous])
            if equation not in checked:
                image = product(rows_of(self.matrix), [[entry] for entry in column])
                if any(left != x * v + w for (left,), v, w in zip(image, column, previous)):
                    return False
                checked.add(equation)
        return True


def _may_precede(first: tuple[Scalar, int], second: tuple[Scalar, int]) -> bool:
    """For the (eigenvalue, size) of two blocks. Expressions in symbols come last, in any order."""
    (x, size), (y, following) = first, second
    if is_number(x) and is_number(y):
        return (compare(algebraic(x), algebraic(y)) or following - size) <= 0
    return size >= following if x == y else not is_number(y)


def _are_independent(transform: Matrix, eigenvalues: Mapping[int, Hashable], prime: int) -> bool:
    """Whether those of the given columns are, that have one eigenvalue."""
    labels: dict[Hashable, int] = {}
    label = {j: labels.setdefault(x, len(labels)) for j, x in eigenvalues.items()}
    groups: list[list[Entry]] = [[] for _ in labels]
    for entry in nonzero_entries(transform):
        if entry[1] in label:
            groups[label[entry[1]]].append(entry)
    counts = Counter(label.values())
    return all(are_independent(entries, counts[k], prime) for k, entries in enumerate(groups))


def real_blocks(form: Matrix) -> list[tuple[Scalar, Scalar, int]] | None:
    """(a, b, size) for each block of a real Jordan matrix, or None if it is not one. A block has
    a, or [a b; -b a] with b > 0, on its diagonal, and I above it."""
    cells = {(i, j): x for i, j, x in nonzero_entries(form)}
    expected: dict[tuple[int, int], Scalar] = {}
    blocks: list[tuple[Scalar, Scalar, int]] = []
    j = 0
    while j < form.shape[0]:
        a, b = cells.get((j, j), 0), -cells.get((j + 1, j), 0)
        if b and not is_upper(b):
            return None
        step, size = 2 if b else 1, 1
        expected |= {(j, j + 1): b, (j + 1, j): -b, (j + 1, j + 1): a} if b else {}
        expected[j, j] = a
        if (j - step, j) in cells and blocks[-1][:2] == (a, b):
            expected |= {(k - step, k): 1 for k in range(j, j + step)}
            size += blocks.pop()[2]
        blocks.append((a, b, size))
        j += step
    return blocks if cells == {place: x for place, x in expected.items() if x} else None


def _up_to_conjugation(own: NumberField, eigenvalue: Scalar, entries: Sequence[Scalar]) -> object:
    """A key that is equal for equations that differ only in which root of a modulus they use."""
    if not isinstance(eigenvalue, AlgebraicNumber) or len(coordinates_of(eigenvalue)) <= 2:
        return object()
    field = field_of(eigenvalue)
    if field.base != own or not all(
        field.extends(field_of(x)) if isinstance(x, AlgebraicNumber) else not isinstance(x, Element)
        for x in entries
    ):
        return object()
    spelled = tuple(
        coordinates_of(x) if isinstance(x, AlgebraicNumber) and field_of(x) == field else x
        for x in (eigenvalue, *entries)
    )
    return field.base, field.modulus, spelled
