"""The next steps. Each takes the call and its result, and returns False if something is wrong, or
None if it does not apply."""

import json
import pickle
from collections.abc import Mapping

import casbridge as cb
from benchmarks.census import truth
from benchmarks.census.inputs import assumed
from casbridge.algorithms.layout import details
from casbridge.algorithms.results import Result
from casbridge.backends.values import Element


def values_in(x):
    if isinstance(x, cb.Matrix | Element | cb.ClosedForm):
        yield x
    elif isinstance(x, Result):
        yield from values_in(details(x, witnesses=True))
    elif isinstance(x, Mapping | list | tuple):
        for part in x.values() if isinstance(x, Mapping) else x:
            yield from values_in(part)


def printed(call, found):
    latex = getattr(found, "_repr_latex_", str)()
    return all([repr(found), latex is not None, *map(str, values_in(found))])


def exported(call, found):
    whole = [found] if hasattr(found, "to_sympy") else list(values_in(found))
    return all(x.to_sympy() is not None for x in whole) if whole else None


def verified(call, found):
    return found.verify() if hasattr(found, "verify") else None


def certified(call, found):
    return bool(cb.verify(json.dumps(record_of(call))))


def inverted(call, found):
    P = getattr(found, "transform", None)
    return P.inv().shape == P.shape if isinstance(P, cb.Matrix) else None


def multiplied_out(call, found):
    P = getattr(found, "transform", None)
    if not isinstance(P, cb.Matrix) or not all(isinstance(x, str) for x in call.args):
        return None
    A, *others = map(cb.matrix, call.args)
    B = others[0] if others else found.form
    if call.function in ("jordan_form", "frobenius_form", "similar", "integer_canonical_form"):
        return P @ B @ P.inv() == A
    if call.function in ("congruence_form", "congruence_diagonal", "congruent", "regularize"):
        return P.H @ cb.matrix(A, **assumed(A)) @ P == B
    return None


def given_back(call, found):
    """Each value as it is, as its text and as a pickle."""
    verdicts = []
    for x in values_in(found):
        if 0 not in getattr(x, "shape", ()):
            M = cb.matrix([[x]] if isinstance(x, Element) else x)
            text = str(M)
            verdicts += [cb.matrix(text, **assumed(text)) == M == pickle.loads(pickle.dumps(M))]
    return all(verdicts) if verdicts else None


def by_mpmath(call, found):
    return truth.holds(call, record_of(call)) if call.function in truth.EQUATIONS else None


def record_of(call):
    return cb.certificate(getattr(cb, call.function), *call.args, **call.options)


STEPS = {
    "print": printed,
    "to_sympy": exported,
    "verify": verified,
    "certificate": certified,
    "inverse": inverted,
    "product": multiplied_out,
    "give back": given_back,
    "mpmath": by_mpmath,
}
