"""The ring of a question, and the results that have several parts."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from casbridge.algorithms.generic import proviso
from casbridge.algorithms.lazy import Lazy
from casbridge.algorithms.results import Checked, Details
from casbridge.backends.interface import Backend, Field
from casbridge.backends.plain.digits import integer_text
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Domain, Matrix, Scalar, domain_of


@stored("LinearRing")
class Over(NamedTuple):
    """By default the field of the entries. With a ``modulus`` it is GF(p) or Z/m."""

    is_field: bool = True
    modulus: int = 0

    @property
    def option(self) -> str | None:
        """In its one spelling."""
        size = integer_text(self.modulus)
        if self.is_field:
            return f"GF({size})" if self.modulus else None
        return f"ZZ/{size}" if self.modulus else "ZZ"

    def field(self, backend: Backend, *matrices: Matrix) -> Field:
        """For Z, that is Q."""
        prime = self.modulus
        return backend.field(Domain(characteristic=prime) if prime else domain_of(*matrices))

    def words(self) -> str:
        return f" over {self.option.replace('ZZ', 'Z')}" if self.option else ""


@stored("EchelonForm")
@dataclass(frozen=True, repr=False, kw_only=True)
class EchelonForm(Checked):
    """``form`` = ``transform``·A, with the first entries of its rows in the columns ``pivots``.

    ``transform`` is computed when first read. With the symbols ``generic_in``, all this holds
    wherever none of the values in ``nonzero`` vanishes.

    >>> import casbridge
    >>> E = casbridge.echelon_form("[1 a; a 1]")
    >>> E.pivots, E.nonzero
    ((0, 1), (a + 1, a - 1))
    """

    form: Matrix
    pivots: tuple[int, ...]
    transform: Lazy[Matrix] = Lazy()
    nonzero: Lazy[tuple[Scalar, ...]] = Lazy()
    generic_in: tuple[str, ...] = ()
    _over: Over = field(default=Over())

    def _headline(self) -> str:
        name = "Howell" if self._over.modulus else "Hermite"
        return f"{'reduced row echelon' if self._over.is_field else name} form{self._over.words()}"

    def _details(self) -> Details:
        return {"form": self.form, "pivots": self.pivots, **proviso(self.generic_in, self.nonzero)}

    def _witnesses(self) -> Details:
        return {"transform": self.transform}

    def _invariant(self) -> object:
        return self.form


@stored("LinearSolution")
@dataclass(frozen=True, repr=False, kw_only=True)
class Solution(Checked):
    """All solutions of a linear equation. Its ``bool`` says whether there is one.

    They are ``particular`` plus the combinations of the ``kernel``: of its columns for ``solve``,
    and of its matrices for ``sylvester`` and ``lyapunov``. If there is none, both are None, and
    ``obstruction`` is a combination of the equations that cannot hold. With the symbols
    ``generic_in``, all this is true wherever none of the values in ``nonzero`` vanishes.

    >>> import casbridge
    >>> S = casbridge.solve("[1; 1]", "[a; b]")
    >>> bool(S), S.obstruction.tolist(), S.nonzero
    (False, [[1, -1]], (a - b,))
    """

    particular: Matrix | None = None
    kernel: Any = None
    obstruction: Matrix | None = None
    nonzero: Lazy[tuple[Scalar, ...]] = Lazy()
    generic_in: tuple[str, ...] = ()
    _over: Over = field(default=Over())

    def __bool__(self) -> bool:
        return self.particular is not None

    def _freedom(self) -> int:
        return self.kernel.shape[1] if isinstance(self.kernel, Matrix) else len(self.kernel or ())

    def _headline(self) -> str:
        count = "many solutions" if self._freedom() else "one solution" if self else "no solution"
        return count + self._over.words()

    def _details(self) -> Details:
        parts = {key: getattr(self, key) for key in ("particular", "kernel", "obstruction")}
        return {"solvable": bool(self), **parts, **proviso(self.generic_in, self.nonzero)}

    def _shown_details(self) -> Details:
        hidden = {"solvable"} if self._freedom() else {"solvable", "kernel"}
        return {key: x for key, x in self._details().items() if key not in hidden and x is not None}

    def _invariant(self) -> object:
        is_unique = not self._freedom()
        return bool(self), self._freedom(), self.particular if is_unique else None
