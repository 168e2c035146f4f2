"""Whether U*AU = B for a unitary U.

That holds just when (A, A*) and (B, B*) are simultaneously similar. Then T*T commutes with B, so
the unitary factor T·(T*T)^(-1/2) of T is such a U.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from casbridge.algorithms.congruence.gaussian import transformed
from casbridge.algorithms.congruence.kinds import in_engine, refuse_symbols
from casbridge.algorithms.congruence.witness.approximate import (
    ApproximateTransform,
    approximated,
    checked_digits,
    largest,
    rounded_up,
)
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.results import Details, Verdict
from casbridge.algorithms.tuples.simultaneous import Refutation, isomorphism
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix, divide, simplest
from casbridge.backends.values.algebraic import square_root


@stored("ApproximateUnitary")
class _ApproximateUnitary(ApproximateTransform):
    def verify(self) -> bool:
        """Recheck the bounds on P*AP - B and on P*P - I exactly, on no backend."""
        return super().verify() and _residual(self.transform, *self._pair) <= self.residual

    def _errors(self) -> str:
        return "P*AP - B or P*P - I"


@stored("UnitaryVerdict")
@dataclass(frozen=True, repr=False, kw_only=True)
class UnitaryVerdict(Verdict):
    """A ``Verdict`` whose ``certificate`` is an invertible T with A·T = T·B and A*·T = T·B*.

    The ``transform`` is an exact unitary U with U*AU = B where T*T is a rational scalar, and else
    None. Every "yes" has an ``approximate_transform``.

    >>> import casbridge
    >>> casbridge.unitarily_similar("[0 1; 0 0]", "[1/2 -1/2; 1/2 -1/2]").transform.tolist()
    [[sqrt(2)/2, sqrt(2)/2], [sqrt(2)/2, -sqrt(2)/2]]
    """

    certificate: Lazy[Matrix | None] = Lazy()

    def approximate_transform(self, digits: int = 15) -> ApproximateTransform:
        """A P with decimal entries, for which no entry of P*AP - B or of P*P - I exceeds
        10^-digits in modulus, which is proven."""
        digits = checked_digits(digits)
        if (T := self.certificate) is None:
            raise InputError("the matrices are not unitarily similar, so there is no transform")
        assert self._question is not None
        A, B = self._question.inputs
        refuse_symbols("an approximate transform", A, B)
        one, scale = Matrix.identity(A.shape[0]), len(str(int(A.shape[0] ** 2 * largest(A))))
        for attempt in count():
            P = approximated(one, one, True, (T, T.H @ T), (digits + scale) << attempt).transform
            if (residual := Fraction(rounded_up(_residual(P, A, B)))) * 10**digits <= 1:
                break
        return _ApproximateUnitary(transform=P, residual=residual, digits=digits, _pair=(A, B))

    def _witnesses(self) -> Details:
        return {"transform": self.transform, "certificate": self.certificate}


def unitarily_similar(backend: Backend, first: Matrix, second: Matrix) -> UnitaryVerdict:
    A, B = in_engine(backend, first, second, star=True)
    found = isomorphism(backend, [A, A.H], [B, B.H], lambda k: "*" * k)
    common = {"generic_in": A.field.domain.parameters, "_relation": "unitarily similar"}
    if isinstance(found, Refutation):
        reason = found.reason
        if found.word is None and A.shape == B.shape:
            reason = "No invertible T has both A·T = T·B and A*·T = T·B*."
        return UnitaryVerdict(equivalent=False, reason=reason, _clue=found.word, **common)  # type: ignore[arg-type]
    return UnitaryVerdict(
        equivalent=True,
        reason="An invertible T has A·T = T·B and A*·T = T·B*, and so has its unitary factor.",
        transform=Later(backend, _exact_unitary, T := found.value()),
        certificate=T,
        **common,  # type: ignore[arg-type]
    )


@stored("exact_unitary")
def _exact_unitary(backend: Backend, certificate: Matrix) -> Matrix | None:
    (T,) = in_engine(backend, certificate, star=True)
    square = T.H @ T
    c = simplest(square.select([0], [0]).trace())
    if not isinstance(c, int | Fraction) or not square.shifted(-c).is_zero():
        return None
    return certificate * divide(square_root(c), c)


def _residual(P: Matrix, A: Matrix, B: Matrix) -> Fraction:
    one = Matrix.identity(A.shape[0])
    return max(largest(transformed(X, P, True) - Y) for X, Y in ((A, B), (one, one)))
