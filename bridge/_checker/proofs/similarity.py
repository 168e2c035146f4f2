"""Similarity over Q and Q(i).

Most of it stands on one fact. Let f₁ | f₂ | … be monic and fⱼ(A)·vⱼ = 0. If the vectors Aᵏ·vⱼ for
k < deg fⱼ are a basis, then the fⱼ are the invariant factors of A.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain, pairwise

from casbridge._checker import matrices
from casbridge._checker import polynomials as poly
from casbridge._checker.matrices import Rows, Table, product, transposed
from casbridge._checker.numbers import integral, quotient
from casbridge._checker.outcomes import Beyond, require
from casbridge._checker.polynomials import Poly
from casbridge._checker.proving import Proof
from casbridge._checker.record import Part, Record
from casbridge._checker.roots import Algebraic, ascend, multiplicity_reaches


def invariant_factors_of(A: Rows, summands: Part) -> list[Poly]:
    """Those that a list of {"factor", "generator"} proves."""
    n = len(A)
    factors = [summand["factor"].polynomial() for summand in summands]
    require_chain(factors, n)
    # The powers of the integer matrix scale·A are cheaper, and span the same spaces.
    entries, scale = integral(chain(*A))
    scaled = [entries[k * n : (k + 1) * n] for k in range(n)]
    basis: Table = []
    for f, summand in zip(factors, summands):
        orbit = [integral(x.number() for x in summand["generator"].items(n))[0]]
        for _ in f[1:]:
            orbit += transposed(product(scaled, [[x] for x in orbit[-1]]))
        weights = [quotient(c, scale**k) for k, c in enumerate(f)]
        require(not any(product([weights], orbit)[0]), "a factor does not annihilate its generator")
        basis += orbit[:-1]
    require(matrices.is_invertible(basis), "the generators do not span the space")
    return factors


def require_chain(factors: Sequence[Poly], order: int) -> None:
    require(all(len(f) > 1 and f[-1] == 1 for f in factors), "a factor is constant or not monic")
    require(sum(len(f) - 1 for f in factors) == order, "the degrees do not add up to the order")
    require(
        all(poly.divides(f, g) for f, g in pairwise(factors)), "a factor does not divide the next"
    )


def require_similar(A: Rows, B: Rows, T: Rows) -> None:
    require(len(A) == len(B) == len(T), "the orders of the matrices and the transform differ")
    require(matrices.is_invertible(T), "the transform is not invertible")
    require(product(A, T) == product(T, B), "the transform does not satisfy its equation")


def require_not_similar(A: Rows, B: Rows, evidence: Part) -> None:
    """By the orders, by det(A - cI) at a "point" c, or by the "summands" of both."""
    if len(A) != len(B):
        return
    if "point" in evidence:
        shifted = (matrices.shifted(X, -evidence["point"].number()) for X in (A, B))
        require(matrices.determinants_differ(*shifted), "the determinants agree at the point")
    else:
        first, second = map(invariant_factors_of, (A, B), evidence["summands"].items(2))
        require(first != second, "the invariant factors agree, so the matrices are similar")


def _factors(record: Record) -> list[Poly]:
    return invariant_factors_of(record.inputs(1)[0].square(), record.evidence["summands"])


def _charpoly(record: Record) -> None:
    true = poly.times(*_factors(record))
    require(record["value"].polynomial() == true, "it is not the characteristic polynomial")


def _minpoly(record: Record) -> None:
    true = _factors(record)[-1]
    require(record["value"].polynomial() == true, "it is not the minimal polynomial")


def _invariant_factors(record: Record) -> None:
    true = _factors(record)
    require([f.polynomial() for f in record["value"]] == true, "they are not the invariant factors")


def _frobenius(record: Record) -> None:
    A, F = record.inputs(1)[0].square(), record["form"].square()
    n = len(F)
    cuts = [0, *(k for k in range(1, n) if not F[k][k - 1]), n]
    factors = [(*(-F[k][end - 1] for k in range(start, end)), 1) for start, end in pairwise(cuts)]
    blocks = matrices.direct_sum(map(matrices.companion, factors))
    require(F == blocks, "the form is not a direct sum of companion matrices")
    require_chain(factors, len(A))
    require_similar(A, F, record["transform"].square())


def _field(record: Record, inputs: Sequence[Rows]) -> str:
    """The name of the field in which similarity is asked for."""
    if record.options.get("over", "QQ") not in ("QQ", "Q"):
        raise Beyond
    is_real = all(poly.is_real(tuple(row)) for row in chain(*inputs))
    require(is_real or "over" not in record.options, "the entries are not rational")
    return "Q" if is_real else "Q(i)"


def _similar(record: Record) -> None:
    A, B = (part.square() for part in record.inputs(2))
    relation = f"similar over {_field(record, [A, B])}"
    require(record["relation"].text() == relation, f"the relation is not {relation}")
    if record["equivalent"].flag():
        require(not record["transform"].is_null, "a yes has no transform")
        require_similar(A, B, record["transform"].square())
    else:
        require(record["transform"].is_null, "a no has a transform")
        require_not_similar(A, B, record.evidence)


def _classify(record: Record) -> None:
    if record.options.get("relation", "similar") != "similar":
        raise Beyond
    inputs = [part.square() for part in record.inputs(1)[0]]
    _field(record, inputs)
    classes: dict[tuple[Poly, ...], list[int]] = {}
    for k, summands in enumerate(record.evidence["summands"].items(len(inputs))):
        classes.setdefault(tuple(invariant_factors_of(inputs[k], summands)), []).append(k)
    stated = [[member.integer() for member in members] for members in record["classes"]]
    require(stated == list(classes.values()), "the invariant factors give other classes")


def require_blocks(factors: Sequence[Poly], blocks: Sequence[tuple[Algebraic, list[int]]]) -> None:
    """That these are the roots of the invariant factors in order, with their multiplicities from
    the last factor down. Distinct roots that fill the whole degree leave room for no other."""
    for _, sizes in blocks:
        require(0 < len(sizes) <= len(factors) and min(sizes) > 0, "the sizes are impossible")
    total = sum(sum(sizes) for _, sizes in blocks)
    require(total == sum(len(f) - 1 for f in factors), "the sizes do not add up to the order")
    for k, (x, sizes) in enumerate(blocks):
        for f, size in zip(reversed(factors), sizes):
            divides = multiplicity_reaches(f, size, x.coefficients, x.modulus)
            require(divides, f"eigenvalue {k} has no block of size {size}")
    require(ascend([x for x, _ in blocks]), "the eigenvalues are repeated or out of order")


def _segre(record: Record) -> None:
    A = record.inputs(1)[0].square()
    if "metric" in record.options:
        g, operator = record.option("metric").square(), record.evidence["operator"].square()
        require(matrices.is_invertible(g) and product(g, operator) == A, "the operator is not g⁻¹A")
        A = operator
    factors = invariant_factors_of(A, record.evidence["summands"])
    blocks = [
        (block["eigenvalue"].algebraic(), [size.integer() for size in block["sizes"]])
        for block in record["blocks"]
    ]
    require_blocks(factors, blocks)
    symbol = "".join(f"({' '.join(map(str, sizes))})" for _, sizes in blocks)
    require(record["segre"].text() == f"[{symbol}]", "the symbol is not that of the blocks")
    require(record["is_real"].flag() == all(x.is_real for x, _ in blocks), "is_real is wrong")


def _jordan(record: Record) -> None:
    """Chains at distinct eigenvalues are independent, and those at one eigenvalue are if their
    eigenvectors are. So each eigenvalue is checked alone, in its own field."""
    A = record.inputs(1)[0].square()
    blocks = _jordan_blocks(record["form"], len(A))
    rows = record["transform"].table(Part.algebraic)
    require(len(rows) == len(A) == len(rows[0]), "the transform has another shape than A")
    columns, checked = zip(*rows), set()
    for x, sizes in blocks:
        own = [next(columns) for _ in range(sum(sizes))]
        if any(entry.root not in (None, x.root) for entry in chain(*own)):
            raise Beyond
        vectors = tuple(tuple(entry.coefficients for entry in column) for column in own)
        if (claim := (x.coefficients, x.modulus, tuple(sizes), vectors)) not in checked:
            _require_chains(A, x, sizes, vectors)
            checked.add(claim)  # it holds at each root of the modulus
    require(ascend([x for x, _ in blocks]), "the eigenvalues are repeated or out of order")


def _jordan_blocks(form: Part, order: int) -> list[tuple[Algebraic, list[int]]]:
    J = form.table(Part.algebraic)
    require(len(J) == order == len(J[0]), "the form has another shape than A")
    blocks: list[tuple[Algebraic, list[int]]] = []
    for k, row in enumerate(J):
        require(not any(x.coefficients for x in row[:k] + row[k + 2 :]), "it is no Jordan matrix")
        link = J[k - 1][k].coefficients if k else ()
        repeats = k > 0 and row[k].is_spelled_as(J[k - 1][k - 1])
        require(not link or (link == (1,) and repeats), "it is no Jordan matrix")
        if not repeats:
            blocks.append((row[k], []))
        sizes = blocks[-1][1]
        sizes.append(sizes.pop() + 1 if link else 1)
    require(all(s == sorted(s, reverse=True) for _, s in blocks), "the sizes do not descend")
    return blocks


def _require_chains(
    A: Rows, x: Algebraic, sizes: Sequence[int], vectors: Sequence[Sequence[Poly]]
) -> None:
    """A vector over K[θ]/(modulus) is a matrix over K, with a column for each power of θ."""
    d = len(x.modulus) - 1
    times_root = transposed(matrices.companion(x.modulus))
    times_x = [[*x.coefficients, *[0] * (d - len(x.coefficients))]]
    while len(times_x) < d:
        times_x += product(times_x[-1:], times_root)
    tables = [[[*entry, *[0] * (d - len(entry))] for entry in vector] for vector in vectors]
    images = product(A, [list(chain(*rows)) for rows in zip(*tables)])
    starts = {sum(sizes[:k]) for k in range(len(sizes))}
    for k, table in enumerate(tables):
        expected = product(table, times_x)
        if k not in starts:
            expected = [[a + b for a, b in zip(*rows)] for rows in zip(expected, tables[k - 1])]
        image = [row[k * d : (k + 1) * d] for row in images]
        require(image == expected, "the transform does not satisfy its equation")
    # If the multiples by 1, θ, … are independent over K, the vectors are so at each root θ.
    multiples = []
    for table in (tables[k] for k in starts):
        for _ in range(d):
            multiples.append(list(chain(*table)))
            table = product(table, times_root)
    require(matrices.rank(multiples) == len(multiples), "the transform is not invertible")


PROOFS = (
    Proof("charpoly", _charpoly, ["method"]),
    Proof("minpoly", _minpoly),
    Proof("invariant-factors", _invariant_factors),
    Proof("frobenius", _frobenius),
    Proof("similar", _similar, ["over", "certify"]),
    Proof("classify", _classify, ["relation", "over", "certify"]),
    Proof("segre", _segre, ["metric"]),
    Proof("jordan", _jordan, in_field=()),
)
