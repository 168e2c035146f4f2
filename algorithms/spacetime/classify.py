"""The Petrov and Segre types of a symbolic metric, and the Segre type of a symbolic tensor."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import combinations

from casbridge.algorithms.results import Checked, Details, generic_note
from casbridge.algorithms.spacetime import petrov_invariants, tables
from casbridge.algorithms.spacetime.cases import (
    SegreCase,
    SignTests,
    conditions,
    deciding,
    segre_rows,
)
from casbridge.algorithms.spacetime.completion import completed
from casbridge.algorithms.spacetime.evidence import Evidence
from casbridge.algorithms.spacetime.formulas import texts
from casbridge.algorithms.spacetime.matter import matter
from casbridge.algorithms.spacetime.metric import (
    Formulas,
    Metric,
    advising,
    hypotheses,
    patches_of,
)
from casbridge.algorithms.spacetime.patches import Patch, patches
from casbridge.algorithms.spacetime.recheck import confirms_types
from casbridge.algorithms.spacetime.segre_invariants import SegreTests
from casbridge.algorithms.spacetime.signature import signature_text
from casbridge.algorithms.spacetime.spectrum import Spectrum
from casbridge.backends.errors import Unsupported
from casbridge.backends.generic.elementary.regions import Setting
from casbridge.backends.generic.elementary.zeros import OpenQuestion, brief
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.choice import run
from casbridge.backends.running.progress import stage
from casbridge.backends.values.expression import Expression, kind_of, name_of, nodes


@stored("MetricClassification")
@dataclass(frozen=True, repr=False, kw_only=True)
class MetricClassification(Checked):
    """The ``petrov`` type of the Weyl tensor, the ``segre`` type of the Einstein tensor, and the
    ``matter`` that has this Segre type, in words.

    The types hold wherever the metric is regular and Lorentzian and none of the expressions in
    ``degenerate_where`` is zero. ``generic_in`` names the symbols and functions without a value,
    and ``assumes`` the unproven hypotheses.

    >>> import casbridge
    >>> casbridge.classify_metric("diag(-1, t, t, t)", "t x y z")
    Petrov type O, Segre type [1,(111)]
    matter: perfect fluid
    """

    petrov: str
    segre: str
    matter: str
    degenerate_where: tuple[Expression, ...]
    generic_in: tuple[str, ...]
    assumes: tuple[str, ...] = ()
    _metric: Metric = field(compare=False)

    def _headline(self) -> str:
        return f"Petrov type {self.petrov}, Segre type {self.segre}"

    def _details(self) -> Details:
        return {
            "petrov": self.petrov,
            "segre": self.segre,
            "matter": self.matter,
            "degenerate_where": texts(self.degenerate_where),
            **generic_note(self.generic_in),
            **({"assumes": self.assumes} if self.assumes else {}),
        }

    def _shown_details(self) -> Details:
        return {"matter": self.matter, **caveats(self.degenerate_where, self.assumes)}

    def _invariant(self) -> object:
        return self.petrov, self.segre, self.matter


def caveats(degenerate_where: Sequence[Expression], assumes: Sequence[str]) -> Details:
    zeros = [f"{brief(x)} = 0" for x in degenerate_where]
    parts = {"may_degenerate_where": zeros, "assumes": "\n".join(assumes)}
    return {key: part for key, part in parts.items() if part}


class Classifier:
    """The steps for one metric, which gather the evidence for ``degenerate_where`` as they go."""

    def __init__(self, backend: Backend, metric: Metric) -> None:
        self._metric, spare = metric, int(not metric.has_petrov_type)
        self.found = {patch: Evidence() for patch in patches_of(backend, metric, spare=spare)}

    def petrov(self) -> str:
        with stage("the Petrov type"):
            types = {p: petrov_invariants.petrov_type(p, e) for p, e in self.found.items()}
        for (first, a), (second, b) in combinations(types.items(), 2):
            if a != b:
                mine, theirs = first.region.choices, second.region.choices
                factor = next(f for f, sign in mine.items() if theirs.get(f) == -sign)
                positive, negative = (a, b) if mine[factor] > 0 else (b, a)
                raise OpenQuestion(
                    f"the type depends on the sign of {brief(factor)}, which the assumptions "
                    f"leave open: the Petrov type can be {positive} with that positive, and "
                    f"{negative} with it negative"
                )
        return min(types.values())

    def segres(self) -> dict[Patch, SegreTests | Spectrum]:
        """The Einstein tensor differs from the Ricci tensor by a multiple of the metric."""
        return {p: segre_tests(p, self._metric, evidence) for p, evidence in self.found.items()}

    def cases(self) -> tuple[SegreCase, ...]:
        with stage("the Segre type"):
            questions = [SignTests(patch, segre.tests) for patch, segre in self.segres().items()]
            found = []
            for name, where in conditions(segre_rows(questions)).items():
                traces = (
                    tables.trace(q.patch.mixed_ricci) for q in questions if name in q.possible
                )
                found.append(SegreCase(where, name, matter(name, all(x.is_zero() for x in traces))))
        return tuple(found)

    def degenerate_where(self) -> tuple[Expression, ...]:
        places = []
        for patch, evidence in self.found.items():
            poles = {k for x in patch.entries for k, e in x.exact().powers.items() if e < 0}
            places += evidence.factors(singular=poles | set(patch.determinant.exact().powers))
        return tuple(dict.fromkeys(places))


def segre_tests(patch: Patch, metric: Metric, evidence: Evidence) -> SegreTests | Spectrum:
    if metric.has_petrov_type:
        return SegreTests(patch, patch.mixed_ricci, evidence)
    return Spectrum(patch, metric, evidence)


def free_names(found: Sequence[Patch]) -> tuple[str, ...]:
    formulas = (g.expression for p in found for g in p.algebra.generators if g.kind == "variable")
    named = (x for x in nodes(formulas) if kind_of(x) in ("symbol", "function"))
    return tuple(sorted({str(name_of(x)) for x in named}))


def classify_metric(backend: Backend, metric: Metric) -> MetricClassification:
    with advising(metric):
        metric = completed(backend, metric)
        classifier = Classifier(backend, metric)
        petrov = classifier.petrov()
        try:
            case, *others = cases = classifier.cases()
        except OpenQuestion as question:
            raise OpenQuestion(
                f"the Petrov type is {petrov}; for the Segre type, {question}"
            ) from None
        if others:
            signs = (x for c in cases for w in c.where for part in w.alternatives for x in part)
            shown = " and ".join(dict.fromkeys(map(brief, signs)))
            raise OpenQuestion(
                f"the type depends on the sign of {shown}, which the assumptions leave open. "
                f"The Petrov type is {petrov}, and the Segre type is "
                f"{', and '.join(map(repr, cases))}; spacetime() gives these cases"
            )
        return MetricClassification(
            petrov=petrov,
            segre=case.segre,
            matter=case.matter,
            degenerate_where=classifier.degenerate_where(),
            generic_in=free_names(list(classifier.found)),
            assumes=hypotheses(metric),
            _metric=metric,
        )


@stored("metric_petrov")
def petrov_of(backend: Backend, metric: Metric) -> str:
    if not metric.has_petrov_type:
        raise Unsupported(
            "the Petrov type, the Weyl scalars and the null directions need four dimensions and a "
            f"Lorentzian signature, not ({signature_text(metric.negative or 0, len(metric.g))}); "
            "the Weyl tensor is in .weyl"
        )
    with advising(metric):
        return Classifier(backend, metric).petrov()


@stored("metric_cases")
def cases_of(backend: Backend, metric: Metric) -> tuple[SegreCase, ...]:
    with advising(metric):
        return Classifier(backend, metric).cases()


@stored("metric_degenerate_where")
def degenerate_where(backend: Backend, metric: Metric) -> tuple[Expression, ...]:
    with advising(metric), stage("the places where a type may change"):
        classifier = Classifier(backend, metric)
        if metric.has_petrov_type:
            classifier.petrov()
        classifier.segres()
        return classifier.degenerate_where()


def symbolic_segre_type(backend: Backend, T: Formulas, g: Formulas, setting: Setting) -> str:
    questions = []
    for patch in patches(backend, [x for row in (*g, *T) for x in row], setting, "T"):
        operator = tables.product(patch.inverse, patch.tables[1])
        questions.append(SignTests(patch, SegreTests(patch, operator, Evidence()).tests))
    rows = segre_rows(questions)
    if len(types := conditions(rows)) > 1:
        cases = (repr(SegreCase(where, name, "")) for name, where in types.items())
        raise OpenQuestion(
            f"the type depends on the sign of {deciding(rows)}, which the assumptions leave open: "
            f"it is {', and '.join(cases)}"
        )
    return rows[0].answer


def is_classification(found: MetricClassification) -> bool:
    """Recompute both types by another route: the curvature at a point of exact numbers, from
    the Christoffel symbols, and then Jordan blocks and signs."""
    case = SegreCase((), found.segre, found.matter)
    return run("auto", confirms_types, found._metric, found.petrov, [case])
