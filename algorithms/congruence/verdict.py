"""The answer of ``congruent``, over any ring."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from casbridge.algorithms.congruence.kinds import refuse_symbols
from casbridge.algorithms.congruence.witness.approximate import (
    ApproximateTransform,
    approximated,
    checked_digits,
)
from casbridge.algorithms.congruence.witness.certificate import Certificate, certificate
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.results import Details, Verdict
from casbridge.backends.errors import InputError
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix


@stored("CongruenceVerdict")
@dataclass(frozen=True, repr=False, kw_only=True)
class CongruenceVerdict(Verdict):
    """A ``Verdict`` whose ``transform`` P has P*AP = B (or PᵀAP = B).

    Over C that is None unless the regular parts are Hermitian, symmetric, skew, diagonal or equal:
    a transform usually needs eigenvectors. But every "yes" has an ``approximate_transform``, and a
    ``certificate`` (S, M) without new roots but i. S is invertible, S*AS = BM = M*B, and M has no
    eigenvalue in (-∞, 0], so that P = S·M^(-1/2). With transposes M need only be invertible.

    >>> import casbridge
    >>> A, B = casbridge.matrix("[1 1; 0 1]"), casbridge.matrix("[2 0; -2i 2]")
    >>> S, M = casbridge.congruent(A, B).certificate
    >>> S.H @ A @ S == B @ M == M.H @ B
    True
    """

    certificate: Lazy[Certificate | None] = Lazy()
    _is_long: Later[bool] | None = field(default=None, compare=False)

    def approximate_transform(self, digits: int = 15) -> ApproximateTransform:
        """A P with decimal entries and |P*AP - B| ≤ 10^-digits in every entry, which is proven."""
        digits = checked_digits(digits)
        if "GF" in self._relation:
            raise InputError("over GF(p) nothing is approximate; read .transform")
        if not self.equivalent:
            raise InputError("the matrices are not congruent, so there is no transform")
        first, second, star = self._asked()
        refuse_symbols("an approximate transform", first, second)
        assert self.certificate is not None
        return approximated(first, second, star, self.certificate, digits)

    def __setstate__(self, state: dict[str, Any]) -> None:
        state.pop("_approximate", None)
        super().__setstate__(state)
        if "certificate" not in state:  # format 1 had none
            later: object = run("auto", Later, certificate, *self._asked()) if self else None
            vars(self)["certificate"] = later

    def _witnesses(self) -> Details:
        if has_long_transform(self):
            note = "The transform is too long to print; in Python, read .transform."
            return {"reason": f"{self.reason} {note}", "transform": None}
        return super()._witnesses()

    def _asked(self) -> tuple[Matrix, Matrix, bool]:
        assert self._question is not None
        _, (first, second), options = self._question
        return first, second, options["kind"] == "star"


def has_long_transform(verdict: CongruenceVerdict) -> bool:
    """Whether the transform is left out of the output."""
    return verdict._is_long is not None and verdict._is_long.compute()


def is_pending(verdict: CongruenceVerdict, witness: str = "certificate") -> bool:
    """Whether the witness has yet to be computed."""
    return isinstance(vars(verdict)[witness], Later)
