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
from casbridge.algorithms.lazy import Later, Lazy
from casbridge.algorithms.parameters.cases import Cases, Lines
from casbridge.algorithms.parameters.discussing import cases
from casbridge.algorithms.parameters.regions import SECONDS
from casbridge.algorithms.results import (
    Checked,
    Details,
    File,
    Question,
    Result,
    answering,
    front_door,
)
from casbridge.algorithms.similarity.segre import Segre
from casbridge.backends.errors import Undecided, Unsupported
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.choice import run
from casbridge.backends.values import AlgebraicNumber, Matrix, Polynomial, Scalar, domain_of
from casbridge.backends.values.algebraic import minimal_coefficients
from casbridge.backends.values.display import LatexDisplay, TerminalDisplay, latex_text
from casbridge.backends.values.functions import in_atoms
from casbridge.backends.values.polynomial import fraction_parts

# Above this degree of a point, its eigenvalues take long to find and pages to write.
_WRITTEN_DEGREE = 12
_SECONDS_TO_PRINT = 6
_LONGEST = 600  # characters of a hypersurface in print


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
    """The ``matrix`` has the ``generic`` structure but at special values of its ``parameters``, and
    at the zeros of the ``poles``, where an entry is undefined.

    ``real`` is ``cases(segre, matrix)``. ``hypersurfaces`` are the irreducible polynomials on which
    the structure is another. For one or two parameters and rational entries, ``cases`` lists the
    complex special values: curves, then real points, then the others. Each is computed when read.

    >>> import casbridge
    >>> found = casbridge.degeneracies("[0 1 0; 0 0 1; a b 0]")
    >>> [(case.equations, case.sizes) for case in found.cases]
    [((-4*b^3 + 27*a^2,), ((2,), (1,))), ((a, b), ((3,),))]
    >>> found.hypersurfaces, found.real.at(a=2, b=3).answer
    ((-4*b^3 + 27*a^2,), ((2,), (1,)))
    """

    matrix: Matrix
    parameters: tuple[str, ...]
    generic: Lazy[Segre] = Lazy()
    poles: Lazy[tuple[Any, ...]] = Lazy()
    cases: Lazy[tuple[Degeneracy, ...]] = Lazy()
    hypersurfaces: Lazy[tuple[Any, ...]] = Lazy()
    real: Lazy[Cases] = Lazy()

    def plot(self, file: File = None, *, ax: Any = None) -> Any:
        """Draw the eigenvalues against one real parameter, or the real cases in the plane of two,
        with the special values marked; return the axes.

        The picture is saved to ``file`` if one is given. It needs Matplotlib.
        """
        return front_door().draw(self, file, ax)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Degeneracies)
            and self.matrix == other.matrix
            and invariant(self) == invariant(other)
        )

    def __hash__(self) -> int:
        return hash(self.parameters)

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        if "real" not in state:  # earlier releases had only the complex cases
            vars(self)["real"] = run("auto", Later, real_cases, self.matrix)
            varieties = (c for c in self.cases if c.point is None or len(c.point) == 1)
            vars(self)["hypersurfaces"] = tuple({c.equations[0]: None for c in varieties})

    @cached_property
    def _real_or_why(self) -> Cases | str:
        try:
            return self.real
        except Undecided as error:
            return f"undecided, as {error}"

    @cached_property
    def _shown_real(self) -> Lines | str:
        """Printing does not wait as long as reading does."""
        try:
            if isinstance(later := vars(self)["real"], Later):
                vars(self)["real"] = later.compute(_SECONDS_TO_PRINT)
        except Undecided:
            return "not found quickly; reading .real tries for longer"
        return Lines(self.real)

    def _headline(self) -> str:
        names = ", ".join(self.parameters)
        if len(self.parameters) > 1 or not is_listed(self):
            return f"the Jordan structure at each value of {names}"
        if not self.cases:
            return f"the Jordan structure is the same for all {names}"
        kinds = Counter(map(headline, self.cases))
        counts = ", ".join(f"{n} {kind}{'s' * (n > 1)}" for kind, n in kinds.items())
        return f"special values of {names}: {counts}"

    def _details(self) -> Details:
        parts = {"parameters": self.parameters, "generic": self.generic}
        if is_listed(self):
            return {**parts, "poles": self.poles, "cases": self.cases}
        return {**parts, **self._equations(), "real": self._real_or_why}

    def _equations(self) -> Details:
        try:
            return {"poles": self.poles, "hypersurfaces": self.hypersurfaces}
        except Unsupported:  # roots and absolute values have only real cases
            return {}

    def _shown_details(self) -> Details:
        if len(self.parameters) == 1 and is_listed(self):
            lines = self.cases and _Lines(list(map(shown_details, self.cases)))
            parts = {"poles": self.poles, "cases": lines}
        else:
            parts = {key: x and _Zeros(x) for key, x in self._equations().items()}  # type: ignore[misc]
            parts["real values"] = self._shown_real  # type: ignore[assignment]
        return {"generic": str(self.generic), **{key: part for key, part in parts.items() if part}}

    def _invariant(self) -> object:
        if is_listed(self):
            return self.parameters, invariant(self.generic), self.poles, self.cases
        real = self._real_or_why
        own = real if isinstance(real, str) else invariant(real)
        return self.parameters, invariant(self.generic), self._equations(), own


@dataclass(frozen=True)
class _Zeros(Written):
    polynomials: Any

    def laid_out(self, display: TerminalDisplay) -> str:
        words = latex_text if isinstance(display, LatexDisplay) else str
        texts = [
            f"{text} = 0"
            if len(text := display.write(f)) <= _LONGEST
            else words(f"one of {len(fraction_parts(in_atoms(f))[0].terms)} terms")
            for f in self.polynomials
        ]
        return (words(", ") if words is latex_text or len("".join(texts)) < 70 else "\n").join(
            texts
        )


def is_listed(result: Degeneracies) -> bool:
    """Whether it has the complex ``cases``."""
    return len(result.parameters) <= 2 and not domain_of(result.matrix).has_functions


@stored("real_degeneracies")
def real_cases(backend: Backend, matrix: Matrix, seconds: float = SECONDS) -> Cases:
    return answering(
        Question("cases", ("segre", matrix)), cases(backend, "segre", [matrix], seconds=seconds)
    )
