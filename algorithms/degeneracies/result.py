"""The special values of the parameters, as results."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from casbridge.algorithms.degeneracies.local import Structure
from casbridge.algorithms.degeneracies.site import Site
from casbridge.algorithms.layout import Written, headline, invariant, shown_details
from casbridge.algorithms.lazy import Lazy
from casbridge.algorithms.results import Checked, Details, File, Result, front_door
from casbridge.algorithms.similarity.segre import Segre
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import AlgebraicNumber, Matrix, Polynomial, Scalar
from casbridge.backends.values.algebraic import minimal_coefficients
from casbridge.backends.values.display import LatexDisplay, TerminalDisplay, latex_text

# Above this degree of a point, its eigenvalues take long to find and pages to write.
_WRITTEN_DEGREE = 12


@stored("Degeneracy")
@dataclass(frozen=True, repr=False, eq=False)
class Degeneracy(Result):
    """A point or a curve on which the ``equations`` vanish and A has Jordan blocks of these
    ``sizes``: a descending tuple for each distinct eigenvalue, the highest multiplicity first.

    A curve has that structure at all its points but the poles and the listed points.

    >>> import casbridge
    >>> (case,) = casbridge.degeneracies("[1 a; 0 1]").cases
    >>> case.point, case.sizes, case.eigenvalues, case.is_defective
    ((0,), ((1, 1),), (1,), False)
    """

    sizes: Structure
    _equation: Polynomial | None = None
    _has_real_branch: Lazy[bool] = Lazy()
    _site: Site | None = None
    _index: int = 0

    @cached_property
    def equations(self) -> tuple[Polynomial, ...]:
        """One for a curve or for one parameter; else the minimal polynomial of each coordinate."""
        if self._equation is not None:
            return (self._equation,)
        assert self._site is not None
        pairs = zip(self._site.names(self._index), self._site.parameters)
        return tuple(Polynomial.univariate(minimal_coefficients(x), name) for x, name in pairs)

    @cached_property
    def point(self) -> tuple[AlgebraicNumber, ...] | None:
        """The values of the parameters, in their order; None for a curve."""
        if self._site is None:
            return None
        if self._site.degree <= 2 or len(self._site.parameters) == 1:
            return self._site.names(self._index)
        return self._site.conjugates.coordinates(self._index)

    @cached_property
    def eigenvalues(self) -> tuple[AlgebraicNumber, ...] | None:
        """The distinct eigenvalues at a point, in the order of ``sizes``; None for a curve."""
        return self._site.eigenvalues(self._index, simple_too=True) if self._site else None

    @property
    def is_real(self) -> bool:
        """Whether the point is real, or the curve has infinitely many real points."""
        if self._site is None:
            return self._has_real_branch
        return all(x.is_real for x in self._site.names(self._index))

    @property
    def is_defective(self) -> bool:
        """Whether some block has size 2 or more, so that A cannot be diagonalized here."""
        return any(sizes[0] > 1 for sizes in self.sizes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Degeneracy) and invariant(self) == invariant(other)

    def __hash__(self) -> int:
        return hash(self.sizes)

    def _headline(self) -> str:
        kind = "defective" if self.is_defective else "diagonalizable"
        return f"{kind} {'point' if self._site else 'curve'}"

    def _details(self) -> Details:
        site = self._site
        return {
            "equations": self.equations,
            "point": site and site.names(self._index),
            "is_real": self.is_real,
            "sizes": self.sizes,
            "eigenvalues": self.eigenvalues if site and site.degree <= _WRITTEN_DEGREE else None,
            "is_defective": self.is_defective,
        }

    def _shown_details(self) -> Details:
        symbol = "[" + "".join(f"({' '.join(map(str, sizes))})" for sizes in self.sizes) + "]"
        parts: dict[str, object] = {"sizes": symbol, "defective": self.is_defective}
        if (site := self._site) is None:
            return {"curve": _Equalities([(self.equations[0], 0)]), **parts}
        if site.degree <= _WRITTEN_DEGREE:
            parts["repeated"] = site.eigenvalues(self._index, simple_too=False)
        names = map(Polynomial.variable, site.parameters)
        return {"point": _Equalities(list(zip(names, site.names(self._index)))), **parts}

    def _invariant(self) -> object:
        return self._site.names(self._index) if self._site else self._equation, self.sizes


@dataclass(frozen=True)
class _Equalities(Written):
    sides: Sequence[tuple[Scalar, Scalar]]

    def laid_out(self, display: TerminalDisplay) -> str:
        return ", ".join(f"{display.write(a)} = {display.write(b)}" for a, b in self.sides)


@dataclass(frozen=True)
class _Lines(Written):
    """The shown details of the cases, one case on each line."""

    cases: Sequence[Mapping[str, Any]]

    def laid_out(self, display: TerminalDisplay) -> str:
        is_latex = isinstance(display, LatexDisplay)
        words = latex_text if is_latex else str
        lines = []
        for case in self.cases:
            place = (case.get("point") or case["curve"]).laid_out(display)
            kind = "defective" if case["defective"] else "diagonalizable"
            line = place + words(f": {case['sizes']}, {kind}")
            if repeated := case.get("repeated"):
                line += words(", at the eigenvalue" + ("s " if len(repeated) > 1 else " "))
                line += ", ".join(map(display.write, repeated))
            lines.append(line)
        if is_latex:
            return r"\begin{array}{l} " + r" \\ ".join(lines) + r" \end{array}"
        return "\n".join(lines)


@stored("Degeneracies")
@dataclass(frozen=True, repr=False, kw_only=True)
class Degeneracies(Checked):
    """The ``matrix`` has the ``generic`` structure at all complex values of its ``parameters``
    but those of the ``cases``, and the zeros of the ``poles``, where an entry is undefined.

    Curves come first, then real points, then the others, each in the order of their coordinates.

    >>> import casbridge
    >>> found = casbridge.degeneracies("[0 1 0; 0 0 1; a b 0]")
    >>> [(case.equations, case.sizes) for case in found.cases]
    [((-4*b^3 + 27*a^2,), ((2,), (1,))), ((a, b), ((3,),))]
    """

    matrix: Matrix
    parameters: tuple[str, ...]
    generic: Segre
    poles: tuple[Polynomial, ...]
    cases: tuple[Degeneracy, ...]

    def plot(self, file: File = None, *, ax: Any = None) -> Any:
        """Draw the eigenvalues against one real parameter, or the real curves in the plane of
        two, with the cases marked; return the axes.

        The picture is saved to ``file`` if one is given. It needs Matplotlib.
        """
        return front_door().draw(self, file, ax)

    def _headline(self) -> str:
        names = ", ".join(self.parameters)
        if not self.cases:
            return f"the Jordan structure is the same for all {names}"
        kinds = Counter(map(headline, self.cases))
        counts = ", ".join(f"{n} {kind}{'s' * (n > 1)}" for kind, n in kinds.items())
        return f"special values of {names}: {counts}"

    def _details(self) -> Details:
        return {
            "parameters": self.parameters,
            "generic": self.generic,
            "poles": self.poles,
            "cases": self.cases,
        }

    def _shown_details(self) -> Details:
        lines = self.cases and _Lines(list(map(shown_details, self.cases)))
        parts = {"generic": str(self.generic), "poles": self.poles, "cases": lines}
        return {key: part for key, part in parts.items() if part}

    def _invariant(self) -> object:
        return self.parameters, invariant(self.generic), self.poles, self.cases
