"""The outcome of checking an answer."""

from __future__ import annotations

from dataclasses import dataclass

from casbridge.algorithms.results import Details, Result
from casbridge.backends.plain.stored import stored
from casbridge.backends.plain.words import counted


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


@stored("Judgement")
@dataclass(frozen=True, repr=False)
class Judgement(Verification):
    """Whether somebody else's answer is right: ``ok``, also its ``bool``, or else the ``problems``.

    ``method`` says how casbridge's own ``answer`` was checked. It is "intervals" if an exact claim
    could be compared only to many digits. ``digits`` is the number of right digits of a claim in
    floats, counted in its largest number, and ``notes`` has what else a reader should know.

    >>> import casbridge
    >>> casbridge.check(casbridge.eigensystem, "[0 2; 1 0]", claim="1.414, -1.414").digits
    4
    """

    digits: int | None = None
    notes: tuple[str, ...] = ()
    answer: object = None

    def _headline(self) -> str:
        assuming = f", assuming {', '.join(self.assumes)}" if self.assumes else ""
        digits = f" to {counted(self.digits, 'digit')}" if self.digits and self.ok else ""
        return f"{'right' if self.ok else 'WRONG'}{digits} ({self.method}){assuming}"

    def _details(self) -> Details:
        return {**super()._details(), "digits": self.digits, "notes": self.notes}

    def _shown_details(self) -> Details:
        digits = {} if self.ok or self.digits is None else {"right_digits": self.digits}
        notes = {"note": "\n".join(self.notes)} if self.notes else {}
        return {**super()._shown_details(), **digits, **notes}
