"""Testing printed formulas at a point: by Arb's intervals, or without python-flint in floats."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib.util import find_spec
from typing import Any

from casbridge._input.grammar import Node, nodes_of
from casbridge._verifying.point import BITS, Inconclusive, Point
from casbridge.backends.errors import InputError, Undecided
from casbridge.backends.values.assumptions import Assumptions

_NAMES = {"abs": "fabs", "pi": "mpf"}
_KNOWN = "exp log sqrt sin cos sinh cosh atan asin erf lambertw re im arg abs conj power pi"


def is_refuted(
    record: Mapping[str, Any],
    assumed: Assumptions,
    zeros: Callable[[Any], Iterable[Any]],
    more_bits: int = 0,
) -> bool:
    """Whether one of the ``zeros`` is none. The point depends on the whole record, so that no
    formula can be fitted to it."""
    try:
        if not find_spec("flint"):
            gaps = zeros(Floats(record, assumed, repr(record), BITS // 2 + more_bits))
            return not all(gap < 2**-64 for gap in gaps)
        from casbridge._verifying.sample import Sample, excludes_zero
        from casbridge.backends.flint.roots import working_precision

        with working_precision(BITS + more_bits):
            return excludes_zero(list(zeros(Sample(record, assumed, repr(record)))))
    except (Inconclusive, ZeroDivisionError) as error:
        raise Undecided(f"the formula could not be tested at a point: {error}") from None
    except InputError:  # it is no formula
        return True


class Floats(Point):
    """mpmath's numbers, with what closed forms need of ``Sample``."""

    def __init__(self, record: Mapping[str, Any], assumed: Assumptions, seed: str, bits: int):
        import mpmath

        self._mp = mpmath.mp.clone()
        self._mp.prec = bits
        super().__init__(record, assumed, seed)

    def number(self, real: str | int, imaginary: str | int = 0) -> Any:
        return self._mp.mpc(real, imaginary)

    def matrix(self, rows: Sequence[Sequence[Any]]) -> Any:
        return self._mp.matrix(rows)

    def call(self, name: str, *arguments: Any) -> Any:
        if name not in _KNOWN.split() and name[:-1] != "bessel":
            raise Inconclusive(f"there are no values for {name}")
        function = getattr(self._mp, _NAMES.get(name, name))
        return self._mp.mpc(function(*map(self.centre, arguments or [self._mp.pi])))

    def exp(self, M: Any) -> Any:
        return self._mp.expm(M)

    def power(self, M: Any, n: int) -> Any:
        return M**n

    def gap(self, found: Any, true: Any, trusted: int = 0) -> Any:
        return self._mp.mnorm(found - true, 1) / (self._mp.mnorm(true, 1) or 1)

    def centre(self, x: Any) -> Any:
        """Without the imaginary dust that would take it across a branch cut."""
        return x.real if abs(x.imag) <= self._mp.ldexp(abs(x), -self._mp.prec // 2) else x

    def is_finite(self, x: Any) -> bool:
        return bool(self._mp.isfinite(x))

    def _sign(self, x: Any) -> int | None:
        return int(self._mp.sign(x.real))

    def _ordered_roots(self, p: Node, x: str, at: Mapping[str, Any]) -> list[Any]:
        """The coefficients come from the values at roots of unity."""
        mp = self._mp
        powers = (y.children for y in nodes_of(p) if y.kind == "power")
        count = 1 + max([1, *(int(e.text) for base, e in powers if base.text == x)])
        values = [(w, self._evaluated(p, {**at, x: w})) for w in mp.unitroots(count)]
        coefficients = [mp.fsum(y / w**k for w, y in values) for k in reversed(range(count))]
        try:
            found = mp.polyroots(coefficients, maxsteps=mp.prec, extraprec=mp.prec)
        except mp.NoConvergence:
            raise Inconclusive("the roots of a polynomial were not found") from None
        roots = [mp.mpc(self.centre(root)) for root in found]
        return sorted(roots, key=lambda z: (bool(z.imag), mp.nint(z.real * 2**128), z.imag))
