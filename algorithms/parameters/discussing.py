"""From matrices with symbols to their cases, or to their one answer."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial
from itertools import chain, combinations, islice
from random import Random
from typing import Any

from casbridge.algorithms.congruence.kinds import in_engine, require_self_adjoint
from casbridge.algorithms.congruence.verdict import CongruenceVerdict
from casbridge.algorithms.lazy import Later
from casbridge.algorithms.parameters import numbers, questions
from casbridge.algorithms.parameters.cases import Case, Cases, in_words
from casbridge.algorithms.parameters.describing import descriptions, length_of
from casbridge.algorithms.parameters.exploring import (
    UNDEFINED,
    Boundary,
    Exploration,
    Finding,
    Problem,
    polynomials_of,
)
from casbridge.algorithms.parameters.landmarks import landmarks
from casbridge.algorithms.parameters.questions import NOT_HERMITIAN, Question
from casbridge.algorithms.parameters.regions import (
    PROBES,
    SECONDS,
    nowhere,
    regions_of,
    values_at,
)
from casbridge.algorithms.parameters.trial import Trial, Workshop
from casbridge.algorithms.parameters.writing import Writer
from casbridge.backends.errors import InputError, Undecided, Unsupported
from casbridge.backends.generic.semialgebraic.algebra import Algebra
from casbridge.backends.generic.semialgebraic.points import Point
from casbridge.backends.generic.semialgebraic.search import Search
from casbridge.backends.generic.semialgebraic.space import Space
from casbridge.backends.interface import Backend, MPoly
from casbridge.backends.plain.sign_formulas import Factor, all_of, factors_in, negated
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.progress import stage
from casbridge.backends.values import Matrix
from casbridge.backends.values.display import TerminalDisplay, displayed
from casbridge.backends.values.functions import unknowns_in
from casbridge.backends.values.matrix import is_rational

QUESTIONS: dict[str, type[Question]] = {
    "rank": questions.Rank,
    "solve": questions.Solve,
    "inertia": questions.Inertia,
    "congruent": questions.Congruent,
    "segre": questions.Segre,
    "is_diagonalizable": questions.Diagonalizable,
    "similar": questions.Similar,
    "count_real_eigenvalues": questions.CountReal,
    "stability": questions.Stability,
}
_QUOTED = 400  # the length of a condition that a message still has
_SHORT = 12  # terms
_GOOD_FIRST = ("stable", "marginal", True)


class Discussion(Exploration):
    """Of a function at some matrices. ``strictly``, not being Hermitian is an answer."""

    def __init__(
        self,
        backend: Backend,
        function: str,
        inputs: Sequence[Matrix],
        discrete: bool,
        one_turn: bool = True,
    ) -> None:
        entries = [x for M in inputs for row in M for x in row]
        space = Space(entries, one_turn)
        pieces = space.pieces(entries)
        self.algebra = algebra = Algebra(backend, space, SECONDS)
        self.function, self._inputs, self._shop = function, inputs, Workshop(algebra)
        self._kind = questions.DiscreteStability if discrete else QUESTIONS[function]
        self._pieces = [(algebra.guard(p), algebra.poles(p), p) for p in pieces]
        self._question = cache(self._question_for)
        self._unhermitian = UNDEFINED if one_turn else NOT_HERMITIAN
        super().__init__(
            Search(algebra, PROBES), Problem(self._explain, self._boundary, self._hints)
        )
        if isinstance(first := self._question(0), questions.Inertia):
            for name, M, H in zip("AB" if inputs[1:] else "H", inputs, first.tables):
                if any(map(algebra.reduced, first.asymmetries(H))):
                    require_self_adjoint(in_engine(backend, M, star=True)[0], M, name, True)

    def _question_for(self, k: int) -> Question:
        algebra, piece = self.algebra, self._pieces[k][2]
        fractions = [_over_a_real(algebra, *map(algebra.element, pair)) for pair in piece.fractions]
        scale = algebra.one
        for _, bottom in fractions:
            scale *= bottom // scale.gcd(bottom)
        if issubclass(self._kind, questions.Inertia | questions.Stability):
            for f, exponent in scale.factor():
                scale *= f ** (exponent % 2)
        entries = (algebra.reduced(top * (scale // bottom)) for top, bottom in fractions)
        tables = [[list(islice(entries, M.shape[1])) for _ in M] for M in self._inputs]
        return self._kind(self._shop, tables, algebra.reduced(scale))

    def _explain(self, point: Point, is_noting: bool) -> Finding:
        k, guard, poles = next(
            (k, g, p) for k, (g, p, _) in enumerate(self._pieces) if point.holds(g)
        )
        if point.holds(poles):
            return Finding(UNDEFINED, all_of([guard, poles]))
        trial = Trial(self._shop, point, is_noting)
        answer = self._question(k).answer(trial)
        answer = self._unhermitian if answer == NOT_HERMITIAN else answer
        return Finding(answer, all_of([guard, negated(poles), *trial.reasons]))

    def _boundary(self) -> Boundary | None:
        algebra, question = self.algebra, self._question(0)
        parts = [algebra.parts(f) for f in question.boundary()] if len(self._pieces) == 1 else []
        if not parts or not all(map(any, parts)):
            return None
        orders = dict.fromkeys(factors_in(self._pieces[0][1]), 2)
        pairs: list[tuple[Factor, Factor]] = []
        for re, im in parts:
            common = re.gcd(im)
            for f, exponent in algebra.factored(common)[1]:
                orders[f] = orders.get(f, 0) + exponent
            first, second = ([f for f, _ in algebra.factored(g // common)[1]] for g in (re, im))
            pairs += [(f, g) for f in first for g in second]
        plain = {*algebra.space.coordinates}
        if not all(plain.issuperset(f.names) for pair in pairs for f in pair):
            return None
        # Over a coordinate, a sine or a root can double the order of a zero.
        is_smooth = not any(v.degree for v in algebra.space.variables.values())
        simple = [
            f for f, k in orders.items() if k == 1 and is_smooth and plain.issuperset(f.names)
        ]
        return Boundary(list(orders), simple, pairs, question.rest)

    def _hints(self) -> list[Factor]:
        """Short polynomials that a description is likely to want."""
        algebra = self.algebra
        xs = list(map(algebra.variable, algebra.space.coordinates))
        known = [algebra.element(f) for f in polynomials_of(self) if len(f.terms) <= _SHORT]
        places = [algebra.names.index(name) for name in algebra.space.coordinates]
        slopes = (f.derivative(k) for f in known if f.total_degree == 2 for k in places)
        sums = (g for x, y in combinations(xs, 2) if len(xs) <= 5 for g in (x - y, x + y))
        on_planes = (
            plane.resultant(f, next(k for k in places if plane.degree(k) > 0))
            for plane in known
            if plane.total_degree == 1 and any(plane.degree(k) > 0 for k in places)
            for f in known
            if f.total_degree > 1
        )
        found = chain(xs, self._question(0).hints(), sums, slopes, on_planes)
        return factors_in(
            *(algebra.vanishes(f) for f in islice(found, 300) if f.term_count <= _SHORT)
        )

    def generic_points(self) -> Iterator[Point]:
        random, space = Random(0), self.algebra.space
        for reach in (*[1] * 20, *[9] * 20):
            values = {
                name: Fraction(random.randint(-97 * reach, 97 * reach), 101)
                for name in space.coordinates
            }
            for point in (
                Point(space, values),
                Point(space, {n: abs(x) for n, x in values.items()}),
            ):
                if point.holds(self.algebra.domain):
                    yield point

    def too_large(self, error: Undecided) -> Undecided:
        """With the answer at a generic point, and its bounds."""
        known = ""
        self.algebra.allow(2)
        with suppress(Undecided):
            if self.algebra.space.is_exact and (point := next(self.generic_points(), None)):
                known = displayed(partial(self._generic, point, self._explain(point, True)))
        return Undecided(
            f"{error}.{known} Fix some symbols with .subs, or narrow them with assume="
        )

    def _generic(self, point: Point, found: Finding, display: TerminalDisplay) -> str:
        writer, factors = Writer(self.algebra.space, display), factors_in(found.condition)
        if length_of(found.condition) <= _QUOTED:
            where = f"wherever {writer.write(found.condition)}"
        else:
            degrees = ", ".join(str(f.degree) for f in factors)
            place = writer.point(values_at(self.algebra, point))
            where = f"from {place} up to the zeros of polynomials of degree {degrees}"
        return f' The answer is "{in_words(self.function, found.answer)}" {where}.'


def _over_a_real(algebra: Algebra, top: MPoly, bottom: MPoly) -> tuple[MPoly, MPoly]:
    if bottom.degree(1) <= 0:
        return top, bottom
    mirror = algebra.conjugate(bottom)
    return top * mirror, algebra.reduced(bottom * mirror) or algebra.one


def has_symbols(*inputs: Matrix) -> bool:
    return any(
        map(unknowns_in, (x for M in inputs if not is_rational(M) for row in M for x in row))
    )


@stored("cases")
def cases(
    backend: Backend,
    function: str,
    inputs: Sequence[Matrix],
    discrete: bool = False,
    one_turn: bool = True,
    seconds: float = SECONDS,
) -> Cases:
    if not has_symbols(*inputs):
        found = Exploration(
            Search(algebra := Algebra(backend, Space(()), SECONDS), 1),
            Problem(
                lambda *_: Finding(numbers.answer(backend, function, inputs, discrete), all_of([]))
            ),
        )
    else:
        found = Discussion(backend, function, inputs, discrete, one_turn)
        algebra = found.algebra
        algebra.allow(seconds)
    try:
        with stage("the cases"):
            answers = list(dict.fromkeys(row.answer for row in found.answers()))
        with stage("short conditions"):
            algebra.allow(SECONDS / 2)
            formulas = descriptions(found, answers)
            algebra.allow(SECONDS / 2)
            regions = regions_of(found, formulas)
    except Undecided as error:
        raise (found.too_large(error) if isinstance(found, Discussion) else error) from None
    if not regions:
        raise InputError(f"assume: no values satisfy {algebra.space.record}")
    undefined = regions.pop(UNDEFINED, (0, nowhere(algebra)))[1]
    order = sorted(regions, key=lambda answer: (-regions[answer][0], _place_of(function, answer)))
    return Cases(
        undefined=undefined,
        _cases=tuple(Case(answer=a, where=regions[a][1], _function=function) for a in order),
        _function=function,
        _landmarks=tuple(landmarks(found)),
        _wide=sum(dimension == len(algebra.space.coordinates) for dimension, _ in regions.values()),
        _solving=Later(backend, numbers.solution_near, *inputs) if function == "solve" else None,
    )


def _place_of(function: str, answer: Any) -> Any:
    """From the regular to the degenerate."""
    if function == "solve":
        return answer is None, answer
    if function == "segre":
        return -len(answer), sum(map(len, answer)), answer
    if isinstance(answer, str | bool):
        return [answer != good for good in _GOOD_FIRST]
    return (answer[2], answer[1]) if function == "inertia" else -answer


def only_answer(
    backend: Backend, function: str, inputs: Sequence[Matrix], discrete: bool = False
) -> Any:
    """The answer, if it is the same at all allowed values at which the entries are defined."""
    if not has_symbols(*inputs):
        return numbers.answer(backend, function, inputs, discrete)
    found = Discussion(backend, function, inputs, discrete, one_turn=False)
    space = found.algebra.space
    met: dict[Hashable, Point] = {}
    try:
        probes = (
            (p, found.problem.explain(p, False).answer) for p in islice(found.generic_points(), 6)
        )
        for point, answer in chain(probes, ((row.point, row.answer) for row in found.answers())):
            if answer != UNDEFINED and len(met := {answer: point} | met) > 1:
                break
    except Undecided as error:
        raise found.too_large(error) from None
    if len(met) > 1 and not (space.is_exact and not space.declared("rational")):
        # Some of those points may stand for no values of the symbols.
        met = {
            case.answer: met.get(case.answer, point)
            for case in cases(backend, function, inputs, discrete, False)
        }
    if not met:
        raise InputError("no allowed values of the symbols give all entries a value")
    if len(met) == 1 and NOT_HERMITIAN not in met:
        return next(iter(met))
    first, second, *_ = (in_words(function, a) for a in [*met, NOT_HERMITIAN])
    names = ", ".join("AB"[: len(inputs)] if function != "inertia" else "H")
    raise Unsupported(
        f'the answer depends on the value of {", ".join(space.symbols)}: "{first}" and "{second}" '
        f"both occur; cases({function}, {names}{', discrete=True' * discrete}) says where, and "
        "assume= narrows the values"
        + '; kind="transpose" has a generic answer'
        * (function == "congruent")
    )


def hermitian_congruence(backend: Backend, A: Matrix, B: Matrix) -> CongruenceVerdict:
    """Of Hermitian matrices with symbols. No one transform need serve for all their values."""
    equivalent = only_answer(backend, "congruent", [A, B])
    reason = f"The inertias {'agree' if equivalent else 'differ'} at all allowed values."
    return CongruenceVerdict(equivalent=equivalent, reason=reason, _relation="congruent under P*AP")
