"""Spectra, common zeros, and the zeros and poles of rational matrices."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from casbridge._checks import at_a_point
from casbridge._declaring.check import (
    Check,
    judge,
)
from casbridge._declaring.lookup import answer_of
from casbridge.algorithms.results import Question
from casbridge.algorithms.spectrum.recheck import derived, spectra
from casbridge.algorithms.spectrum.result import Spectrum, role_of
from casbridge.backends.running.choice import run
from casbridge.backends.values import Domain, Matrix, domain_of


def _domain(question: Question, *matrices: Matrix) -> Domain:
    return Domain(domain_of(*matrices).numbers, tuple(question.options["variables"]))


def _by(job: Any) -> Any:
    """The second method of a function of one matrix, or of one list of them."""

    def recheck(question: Question, found: object) -> Any:
        (given,) = question.inputs
        matrices = [given] if isinstance(given, Matrix) else given
        return run("auto", job, given, _domain(question, *matrices), found)

    return recheck


def _recheck_fraction(question: Question, found: Any) -> list[str]:
    (given,) = question.inputs
    if isinstance(found, Spectrum):  # the zeros alone, or the poles
        part: dict[str, Any] = {role_of(found): found}
        found = replace(answer_of("zeros-and-poles", given, **question.options), **part)
    if isinstance(given, dict):
        system = answer_of("linear-system", given, variable=question.options["variables"])
        if not system.verify():
            return ["the system has another transfer matrix"]
        matrices = [system.transfer]
        domain = _domain(question, *(M for M in given.values() if isinstance(M, Matrix)))
    else:
        matrices = [given] if isinstance(given, Matrix) else given
        domain = _domain(question, *matrices)
    return run("auto", derived.zeros_and_poles, matrices, domain, found)


SPECTRUM = Check(_by(spectra.spectrum), at_a_point=at_a_point.spectrum)
COMMON_ZEROS = replace(SPECTRUM, claim=judge("formulas.zeros"))
MULTIPARAMETER = Check(
    _by(derived.multiparameter), at_a_point=at_a_point.spectrum, claim=judge("formulas.zeros")
)
ZEROS_AND_POLES = Check(_recheck_fraction)
LINEARIZATION = Check(_by(derived.linearization))
