"""The Segre type in any dimension, from the factors of the characteristic polynomial.

Factoring costs more than the invariants that serve in four Lorentzian dimensions. As there, a
Jordan block or a complex pair holds the timelike direction; else the signs of minors find it.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import combinations

from casbridge.algorithms.spacetime import tables
from casbridge.algorithms.spacetime.evidence import Evidence
from casbridge.algorithms.spacetime.metric import Metric
from casbridge.algorithms.spacetime.patches import Patch
from casbridge.algorithms.spacetime.segre_invariants import SignTest
from casbridge.algorithms.spacetime.tables import Table
from casbridge.backends.generic.elementary.budget import TooLarge
from casbridge.backends.generic.elementary.deferred import Deferred
from casbridge.backends.generic.elementary.quotients import Quotient
from casbridge.backends.generic.elementary.zeros import OpenQuestion
from casbridge.backends.values.expression import symbol

Monic = list[Deferred]  # with the leading coefficient first


class Spectrum:
    """The ``factors`` are those for the traceless Ricci operator S, with their multiplicities.
    The patch needs one spare generator."""

    def __init__(self, patch: Patch, metric: Metric, evidence: Evidence) -> None:
        self.S, self._patch, self._metric = tables.traceless(patch.mixed_ricci), patch, metric
        self._is_nonzero = evidence.is_nonzero
        found = factors_of(patch, self.S)
        firsts = [next(q for q in found if _are_equal(p, q)) for p in found]
        self.factors = [(p, firsts.count(p)) for p, first in zip(found, firsts) if p is first]
        self.tests = [self._test()]

    def _test(self) -> SignTest:
        S, factors, metric = self.S, self.factors, self._metric
        gaps = [
            tables.determinant(tables.polynomial_at(p, _companion(q)))
            for (p, _), (q, _) in combinations(factors, 2)
        ]
        discriminants = [_discriminant(p) for p, _ in factors if len(p) > 2]
        if not all(self._is_nonzero([x]) for x in gaps + discriminants):
            raise OpenQuestion("a multiple eigenvalue of the Einstein tensor was not factored out")
        sizes = [m for p, m in factors for _ in p[1:]]
        if metric.negative in (0, len(S)):
            return SignTest((), lambda: _symbol("", sizes))
        values = [tables.polynomial_at(p, S) for p, _ in factors]
        minors, linear = [], []
        for k, (p, m) in enumerate(factors):
            others = [pair for j, pair in enumerate(zip(factors, values)) if j != k]
            powers = (value for (_, count), value in others for _ in range(min(count, 3)))
            onto = reduce(tables.product, powers, tables.polynomial_at(p[:1], S))
            rest, block = onto, 1
            while block < m and self._is_nonzero(
                tables.entries(rest := tables.product(values[k], rest))
            ):
                block += 1
            if not metric.is_lorentzian and (block > 1 or len(p) > 2):
                raise OpenQuestion("with this signature, only real, simple blocks are told apart")
            if block > 1:
                return SignTest((), lambda: _symbol(str(block), sizes, m))  # noqa: B023
            if len(p) == 2 and metric.is_lorentzian and len(factors) > 1:
                minors.append(self._on_eigenspace(onto, m))
                linear.append(m)
        if not metric.is_lorentzian:
            return SignTest((), lambda: _symbol("", sizes))
        irrational = {m for p, m in factors if len(p) > 2 or len(factors) == 1}
        if len(irrational) > 1:
            raise OpenQuestion("cannot tell which irrational eigenvalue is the timelike one")

        def rule(*signs: int) -> str | None:
            timelike = [m for m, sign in zip(linear, signs) if sign < 0]
            if (pairs := signs[len(linear) :].count(-1)) + len(timelike) > 1:
                return None
            if pairs:
                return "[ZZ" + _symbol("", sorted(sizes)[2:])[1:] if sizes.count(1) > 1 else None
            return (
                _symbol("1", sizes, min(timelike or irrational)) if timelike or irrational else None
            )

        return SignTest(minors + discriminants, rule)

    def _on_eigenspace(self, onto: Table[Deferred], dimension: int) -> Deferred:
        """A value that is negative if the image of this multiple of a projector is timelike."""
        form = tables.product(self._patch.g, onto)
        minor, blocks = tables.minors(form), combinations(range(len(form)), dimension)
        value = next(x for x in (minor(p, p) for p in blocks) if x)
        scale = tables.trace(onto).scaled(1 if self._metric.negative == 1 else -1)
        return Deferred.total([value * scale]) if dimension % 2 else value


def _symbol(block: str, sizes: Sequence[int], timelike: int = 0) -> str:
    """The eigenvalue of the multiplicity ``timelike`` has this block."""
    rest = sorted(sizes)
    if timelike:
        rest.remove(timelike)
        ones = "1" * (timelike - int(block))
        block = f"({block},{ones})" if ones else f"{block},"
    return f"[{block}{''.join('1' if m == 1 else '(' + '1' * m + ')' for m in rest)}]".replace(
        ",]", "]"
    )


def _are_equal(p: Monic, q: Monic) -> bool:
    return p is q or (len(p) == len(q) and tables.vanish([x - y for x, y in zip(p, q)]))


def _companion(p: Monic) -> Table[Deferred]:
    n, number = len(p) - 1, p[0].probe.number
    return [[-c for c in p[1:]], *([number(int(i == j)) for j in range(n)] for i in range(n - 1))]


def _discriminant(p: Monic) -> Deferred:
    """The determinant of the sums of powers of the roots."""
    C, n = _companion(p), len(p) - 1
    power, sums = C, [p[0].scaled(n)]
    for _ in range(2 * n - 2):
        sums.append(tables.trace(power))
        power = tables.product(power, C)
    return tables.determinant([sums[k : k + n] for k in range(n)])


def characteristic(a: Table[Deferred]) -> Monic:
    sums, minor = [a[0][0].probe.one], tables.minors(a)
    for n in range(1, len(a) + 1):
        minors = [minor(p, p) for p in combinations(range(len(a)), n)]
        sums.append(Deferred.total(minors).scaled((-1) ** n))
    return sums


def factors_of(patch: Patch, S: Table[Deferred], keep_quadratics: bool = False) -> list[Monic]:
    """Those of the characteristic polynomial, each as often as it occurs."""
    found: list[Monic] = []
    for block in tables.blocks(S):
        part = tables.part(S, block)
        if len(block) == 1 or (len(block) == 2 and not (part[0][1] and part[1][0])):
            found += [[patch.probe.one, -S[k][k]] for k in block]
        elif len(block) == 2 and keep_quadratics:
            found.append(characteristic(part))
        else:
            found += _factored(patch, characteristic(part))
    return found


def _factored(patch: Patch, monic: Monic) -> list[Monic]:
    algebra, leaf = patch.algebra, patch.probe.leaf
    x = patch.region.tower.adjoin.variable(symbol("an eigenvalue"), [])
    (index,) = x.powers
    try:
        with algebra.budget.sparing():
            poly = Quotient.total([c.exact() * x**k for k, c in enumerate(monic[::-1])]).factored()
    except TooLarge:
        return [monic]
    found = []
    for k, exponent in poly.powers.items():
        parts = [leaf(Quotient(algebra, c, {})) for c in algebra.factors[k].coefficients(index)]
        for _ in range(exponent if len(parts) > 1 else 0):
            found.append([Deferred.total([c * parts[-1].inverse()]) for c in parts[::-1]])
    return found
