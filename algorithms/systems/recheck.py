"""A linear system's fields, each from its definition by the second method of ``compressions``."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial, reduce
from itertools import chain
from random import Random

from casbridge.algorithms.parameters.discussing import Discussion
from casbridge.algorithms.parameters.exploring import UNDEFINED
from casbridge.algorithms.polynomial import compressions
from casbridge.algorithms.polynomial.polymat import fraction_coefficients
from casbridge.algorithms.polynomial.recheck import Roots, root_problems
from casbridge.algorithms.similarity.companion import companion
from casbridge.algorithms.similarity.eigenvalues import roots
from casbridge.algorithms.systems.stability import as_assumed, presume_real
from casbridge.algorithms.systems.structure import StateSpace
from casbridge.algorithms.systems.system import LinearSystem, analysis_of
from casbridge.backends.errors import Undecided
from casbridge.backends.interface import Backend, Field, Mat, Poly
from casbridge.backends.values import (
    IMAGINARY_UNIT,
    Domain,
    Matrix,
    Scalar,
    algebraic,
    divide,
    domain_of,
)
from casbridge.backends.values.algebraic import compare_by_real_part, enclosure, sign
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.functions import PI_NAMES
from casbridge.backends.values.signs import holds
from casbridge.backends.values.substitution import substitute
from casbridge.backends.values.symbols import Condition, facts_of

_SAMPLES = 6  # of the symbols, for a verdict that is to hold at all their values
_SECONDS = 3


def linear_system(backend: Backend, given: StateSpace | Matrix, found: LinearSystem) -> list[str]:
    matrices = [given] if isinstance(given, Matrix) else [M for M in given if M is not None]
    domain = domain_of(*matrices)
    symbols = tuple(name for name in domain.symbols if name != found.variable)
    field = backend.field(Domain(domain.numbers, symbols))
    fractions = _fractions(field, found.transfer, found.variable)
    factors, true = _of_transfer(field, fractions, found.transfer.shape)
    degree, blocks = true["mcmillan_degree"], len(true["infinite_poles"])  # type: ignore[arg-type]
    state_space = StateSpace(found.A, found.B, found.C, found.D, found.E)
    problems = []
    if given != (found.transfer if isinstance(given, Matrix) else state_space):
        problems.append("it is another system")
    A, B, C, D = (field.matrix(M) for M in state_space[:4])
    E = field.identity(A.shape[0]) if found.E is None else field.matrix(found.E)
    if not _has_transfer(A, B, C, D, E, fractions):
        problems.append("the transfer matrix is not C(sE - A)⁻¹B + D")
    true["is_minimal"] = A.shape[0] == degree + blocks  # type: ignore[operator]
    pencils = {
        "uncontrollable": [field.hstack([A, B]), field.hstack([E, B.scaled(0)])],
        "unobservable": [field.hstack([A.T, C.T]), field.hstack([E.T, C.T.scaled(0)])],
        "invariant_zeros": [
            field.blocks([[A, B], [C, D]]),
            field.blocks([[E, B.scaled(0)], [C.scaled(0), D.scaled(0)]]),
        ],
    }
    if true["is_minimal"]:
        factors |= {"uncontrollable": [], "unobservable": [], "invariant_zeros": factors["zeros"]}
    else:
        factors |= {
            name: compressions.invariants([M, -N]).factors for name, (M, N) in pencils.items()
        }
    for name, hidden, pair in (
        ("controllability_indices", "uncontrollable", (A, B)),
        ("observability_indices", "unobservable", (A.T, C.T)),
    ):
        indices = (
            _by_ranks(*pair) if found.E is None else compressions.right_indices(pencils[hidden])
        )
        true[name] = tuple(sorted(filter(None, indices), reverse=True))
    problems += [f"{name} should be {x}" for name, x in true.items() if getattr(found, name) != x]
    for name, some in factors.items():
        problems += root_problems(name, some, getattr(found, name))
    return problems or list(_verdict_problems(found, factors))


def _fractions(field: Field, transfer: Matrix, variable: str) -> list[list[Poly]]:
    """The numerator and the denominator of each entry, row by row."""
    pairs = (fraction_coefficients(x, variable) for x in chain.from_iterable(transfer))
    return [list(map(field.poly, pair)) for pair in pairs]


def _of_transfer(
    field: Field, fractions: Sequence[Sequence[Poly]], shape: tuple[int, int]
) -> tuple[dict[str, list[Poly]], dict[str, object]]:
    """By the Smith form of the numerator, and its structure at infinity."""
    one = field.poly([1])
    d = reduce(lambda f, g: f * (g // f.gcd(g)), (bottom for _, bottom in fractions), one).monic()
    tops = [top * (d // bottom) for top, bottom in fractions]
    grade = max([0, *(f.degree for f in tops)])
    by_power = list(zip(*(f.padded(grade + 1) for f in tops))) or [()]
    rank, some, infinite = compressions.invariants(
        [field.matrix([row]).reshaped(*shape) for row in by_power]
    )
    diagonal = some + [one] * (rank - len(some))
    growth = [grade - d.degree - k for k in (*infinite, *[0] * (rank - len(infinite)))]
    poles = [d // f.gcd(d) for f in reversed(diagonal)]
    zeros = [f // f.gcd(d) for f in diagonal]
    infinite_poles = tuple(k for k in reversed(growth) if k > 0)
    return {"poles": poles, "zeros": zeros}, {
        "rank": rank,
        "infinite_poles": infinite_poles,
        "infinite_zeros": tuple(-k for k in growth if k < 0),
        "mcmillan_degree": sum(f.degree for f in poles) + sum(infinite_poles),
    }


def _has_transfer(
    A: Mat, B: Mat, C: Mat, D: Mat, E: Mat, fractions: Sequence[Sequence[Poly]]
) -> bool:
    point = Random(2).randrange(2**60)
    values = [divide(top(point), bottom(point)) for top, bottom in fractions]
    stated = A.field.matrix([values]).reshaped(*D.shape)
    return stated == C @ (E.scaled(point) - A).solve(B) + D


def _by_ranks(A: Mat, B: Mat) -> list[int]:
    """As many indices exceed k as AᵏB raises the rank of [B, …, Aᵏ⁻¹B]."""
    columns = A.field.zeros(A.shape[0], 0)
    indices, rank, step = [0] * B.shape[1], 0, A.primitive()
    while gain := (columns := A.field.hstack([columns, B])).rank() - rank:
        indices[:gain] = [k + 1 for k in indices[:gain]]
        rank, B = rank + gain, (step @ B).primitive_columns()
    return indices


def _verdict_problems(found: LinearSystem, factors: dict[str, list[Poly]]) -> Iterator[str]:
    """By the places of the roots, and not by Routh's table."""
    for name, kind in (
        ("is_stable", "poles"),
        ("is_minimum_phase", "zeros"),
        ("is_stabilizable", "uncontrollable"),
        ("is_detectable", "unobservable"),
    ):
        try:
            stated = getattr(found, name)
        except Undecided:
            if not any(domain_of(f.coefficients()).symbols for f in factors[kind]):
                yield f"{name} depends on no symbol"
            continue
        is_proper = kind != "poles" or not found.infinite_poles
        for values in _samples(found, getattr(found, kind), factors[kind]):
            if stated != (is_proper and all(_is_inside(x, found.dt is not None) for x in values)):
                yield f"{name} should be {not stated}"
                break


def holds_everywhere(backend: Backend, found: LinearSystem, name: str) -> bool:
    """Whether this verdict is right at all values of the symbols. Z3 covers them with the
    conditions that ``cases`` has for a companion matrix, which do not come from Routh's table."""
    steps, stated = analysis_of(found), getattr(found, name)
    kinds = {"is_stable": steps.poles, "is_minimum_phase": steps.zeros}
    kinds |= zip(("is_stabilizable", "is_detectable"), steps.hidden)
    monic = as_assumed([f for f, _ in kinds[name].factors], found.positive)
    if not domain_of(*monic).symbols or (name == "is_stable" and found.infinite_poles):
        return True  # one sample tells all
    blocks = list(map(companion, monic))
    for A in blocks if stated else [Matrix.direct_sum(blocks)]:
        fresh = Discussion(backend, "stability", [A], found.dt is not None, one_turn=False)
        fresh.algebra.allow(_SECONDS)
        space = fresh.algebra.space
        for row in fresh.by_points(partial(fresh.search.solve, whole=space.declared("integer"))):
            if row.answer != UNDEFINED and (row.answer == "stable") != stated:
                if space.is_exact and space.declared("rational") == space.declared("integer"):
                    return False
                raise Undecided("a point that contradicts it may be no value of the symbols")
    return True


def _samples(found: LinearSystem, listed: Roots, factors: Sequence[Poly]) -> Iterator[list[Scalar]]:
    if not factors or not Field.of(factors[0]).domain.symbols:
        yield [x for x, _ in listed]
        return
    random, backend = Random(3), Field.of(factors[0]).backend
    for _ in range(_SAMPLES):
        point = {
            name: Fraction(random.randrange(1, 2**20), 2 ** random.randint(15, 23))
            * (1 if name in found.positive else random.choice((-1, 1)))
            * (IMAGINARY_UNIT if "imaginary" in facts_of(name) else 1)
            for name in found.generic_in
            if name not in PI_NAMES
        }
        if not _is_allowed(point, factors[0].coefficients()):
            continue
        coefficients = [substitute(c, point) for c in factors[0].coefficients()]
        if is_rounded := bool(domain_of(coefficients).symbols):
            coefficients = list(map(_rounded, coefficients))
        f = backend.field(domain_of(coefficients)).poly(coefficients)
        values: list[Scalar] = [x for factor, _ in f.factor() for x in roots(factor)]
        if not is_rounded or all(_is_clear(complex(algebraic(x)), found) for x in values):
            yield values


def _is_allowed(point: Mapping[str, Scalar], values: Sequence[Scalar]) -> bool:
    """Roots that are not proven real are presumed to be, as in the verdict."""
    record = Assumptions(values)
    presume_real(record, values)
    at_point = (Condition(substitute(c.value, point), c.relation) for c in record.inequalities())
    return all(map(holds, at_point))


def _rounded(x: Scalar) -> Scalar:
    """A transcendental number, as an algebraic one near it."""
    near = complex(x)
    return Fraction(near.real) + Fraction(near.imag) * IMAGINARY_UNIT


def _is_clear(root: complex, found: LinearSystem) -> bool:
    """Whether it is too far from the boundary for rounding to have moved it across."""
    return abs(root.real if found.dt is None else abs(root) - 1) > (1 + abs(root)) / 1000


def _is_inside(x: Scalar, discrete: bool) -> bool:
    if not discrete:
        return compare_by_real_part(algebraic(x), algebraic(0)) < 0
    for bits in (64, 1024):
        re, im = enclosure(x, bits).centre
        if abs(excess := re * re + im * im - 1) * 2 ** (bits - 8) > 1 + abs(excess):
            return excess < 0
    return sign(x * x.conjugate() - 1) < 0
