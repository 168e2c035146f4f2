"""The outcome of checking an answer."""

from __future__ import annotations

from dataclasses import dataclass

from casbridge.algorithms.results import Details, Result
from casbridge.backends.plain.stored import stored


@stored("Verification")
@dataclass(frozen=True, repr=False)
class Verification(Result):
    """Whether a record is true: ``ok``, which is also its ``bool``, or else the ``problems``.

    ``method`` is "proof" if the evidence was checked in plain Python and settles the whole answer,
    and "recomputed" if a second method was needed. ``assumes`` lists the unproven hypotheses.

    >>> import casbridge
    >>> casbridge.verify(casbridge.certificate(casbridge.minpoly, "[a 0; 0 a]")).method
    'recomputed'
    """

    method: str
    problems: tuple[str, ...] = ()
    assumes: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return not self.problems

    def __bool__(self) -> bool:
        return self.ok

    def _headline(self) -> str:
        assuming = f", assuming {', '.join(self.assumes)}" if self.assumes else ""
        return f"holds ({self.method}){assuming}" if self.ok else f"DOES NOT HOLD ({self.method})"

    def _details(self) -> Details:
        parts = {"method": self.method, "problems": self.problems, "assumes": self.assumes}
        return {"ok": self.ok, **parts}

    def _shown_details(self) -> Details:
        return {"problems": "\n".join(self.problems)} if self.problems else {}

    def _invariant(self) -> object:
        return self.ok
