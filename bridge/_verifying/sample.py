"""The text of a record as Arb's intervals, at one random point. It needs python-flint."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from flint import acb, acb_mat, acb_poly, arb, ctx

from casbridge._input.grammar import Node
from casbridge._verifying.point import BITS as BITS
from casbridge._verifying.point import Inconclusive as Inconclusive
from casbridge._verifying.point import Point

_NARROW = arb(2) ** -64
_METHODS = {"conj": "conjugate", "abs": "__abs__"} | {f"bessel{c}": f"bessel_{c}" for c in "jyik"}


class Sample(Point):
    """Its numbers and matrices hold intervals."""

    @property
    def variable(self) -> Any:
        """The value of the variable of a characteristic polynomial."""
        return self.value(self._variable)

    def coefficients(self, text: str) -> list[Any]:
        """Of a polynomial in that variable, constant term first."""
        return list(acb_poly(self.value(text, **{self._variable: acb_poly([0, 1])})).coeffs())

    def identity(self, M: Any) -> Any:
        """That of the order of M."""
        return acb_mat([[int(i == j) for j in range(M.nrows())] for i in range(M.nrows())])

    def adjoint(self, M: Any) -> Any:
        """The conjugate transpose, or the transpose if the options say so."""
        is_plain = self.options.get("kind") == "transpose" or self.options.get("over")
        return M.transpose() if is_plain else M.conjugate().transpose()

    def minor(self, M: Any, order: int) -> Any:
        """A random combination of the minors of this order: zero if the rank is less."""
        if not 0 < order <= min(M.nrows(), M.ncols()):
            return acb(order <= 0)
        left, right = (
            acb_mat([[self._random.randrange(-999, 1000) for _ in range(n)] for _ in range(order)])
            for n in (M.nrows(), M.ncols())
        )
        return (left * M * right.transpose()).det()

    def rank(self, M: Any, rank: int) -> Any:
        """Zero if M has this rank. A lower one cannot be told from a lack of digits."""
        if self.minor(M, rank).contains(0):
            raise Inconclusive("a matrix could not be shown to have its rank")
        return self.minor(M, rank + 1)

    def exp(self, M: Any) -> Any:
        return M.exp()

    def power(self, M: Any, n: int) -> Any:
        return (M if n >= 0 else M.inv()) ** abs(n)

    def gap(self, found: Any, true: Any, trusted: int = 0) -> Any:
        """Their difference, relative to the size of ``true``, which is right to ``trusted`` bits
        if that is given."""
        size = sum((abs(x).upper() for x in true.entries()), arb(1)).upper()
        doubt = arb(0, arb(2) ** -trusted if trusted else 0)
        return acb_mat(
            [[x + acb(doubt, doubt) for x in row] for row in ((found - true) / size).tolist()]
        )

    def centre(self, x: Any) -> Any:
        return x.mid()

    def is_finite(self, x: Any) -> bool:
        return bool(x.is_finite())

    def number(self, real: str | int, imaginary: str | int = 0) -> Any:
        return acb(arb(real), arb(imaginary))

    def matrix(self, rows: Sequence[Sequence[Any]]) -> Any:
        return acb_mat(rows)

    def call(self, name: str, *arguments: Any) -> Any:
        match name, arguments:
            case ["pi", _]:
                return acb.pi()
            case ["power", [x, y]] if y.is_exact() and (whole := y.unique_fmpz()) is not None:
                return x ** int(whole)
            case ["power", [x, y]]:
                return _off_the_cut(x) ** y
            case ["re" | "im", [x]]:
                return acb(x.real if name == "re" else x.imag)
        if not hasattr(acb, method := _METHODS.get(name, name)):
            raise Inconclusive(f"there are no intervals for {name}")
        return acb(getattr(_off_the_cut(arguments[-1]), method)(*arguments[:-1]))

    def _sign(self, x: Any) -> int | None:
        return None if x.contains(0) else 1 if x.real > 0 else -1

    def _ordered_roots(self, p: Node, x: str, at: Mapping[str, Any]) -> list[Any]:
        f = self._evaluated(p, {**at, x: acb_poly([0, 1])})
        try:
            roots = f.roots(tol=arb(2) ** -(ctx.prec // 2), maxprec=4 * ctx.prec)
        except ValueError:
            raise Inconclusive("the roots of a polynomial could not be told apart") from None
        return sorted(map(_off_the_cut, roots), key=_place)


def excludes_zero(values: Iterable[Any]) -> bool:
    """Whether one of these numbers and matrices is proven not to be zero."""
    entries: Sequence[Any] = [
        x for v in values for x in (v.entries() if isinstance(v, acb_mat) else [acb(v)])
    ]
    if any(not x.contains(0) for x in entries):
        return True
    if not all(x.rad() < _NARROW for x in entries):
        raise Inconclusive("the intervals are too wide")
    return False


def _off_the_cut(x: Any) -> Any:
    """A number that is real to very many digits is taken to be, or else its logarithm would be
    that on both sides of the cut."""
    is_real = x.imag.contains(0) and x.imag.rad() < abs(x.real) * _NARROW**4
    return acb(x.real) if is_real else x


def _place(root: Any) -> tuple[object, ...]:
    """The order in which the text counts roots: real ones, then by real and imaginary part."""
    parts = ((part.mid() * 2 ** (BITS // 4) + 0.5).floor() for part in (root.real, root.imag))
    return not root.imag.contains(0), *(part.unique_fmpz() for part in parts)
