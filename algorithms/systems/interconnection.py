"""Systems in series, in parallel and in a loop. Every state is kept, hidden or not."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import Self

from casbridge.algorithms.results import front_door
from casbridge.algorithms.systems.analysis import Analysis
from casbridge.algorithms.systems.structure import StateSpace
from casbridge.backends.errors import InputError
from casbridge.backends.plain.words import counted
from casbridge.backends.values import Matrix, Scalar, domain_of
from casbridge.backends.values.display import shown
from casbridge.backends.values.matrix import from_blocks


class Connectable(ABC):
    """The other operand is a system, or anything that ``linear_system`` takes as one argument, such
    as a gain. The states of the left operand come first."""

    __array_ufunc__ = None  # so that an array on the left is one gain
    _analysis: Analysis

    @abstractmethod
    def _realized(
        self, given: StateSpace, dt: Scalar | None, positive: tuple[str, ...]
    ) -> Self: ...

    def __mul__(self, other: object) -> Self:
        """In series, with the product of the transfer matrices: ``other`` acts first."""
        return self._joined(_series, other)

    def __rmul__(self, other: object) -> Self:
        return self._joined(lambda G, H: _series(H, G), other)

    def __add__(self, other: object) -> Self:
        """In parallel, with the sum of the transfer matrices."""
        return self._joined(_parallel, other)

    def __radd__(self, other: object) -> Self:
        return self._joined(lambda G, H: _parallel(H, G), other)

    def __neg__(self) -> Self:
        return -1 * self

    def __sub__(self, other: object) -> Self:
        return self._joined(lambda G, H: _parallel(G, H._replace(C=-H.C, D=-H.D)), other)

    def __rsub__(self, other: object) -> Self:
        return other + -self

    def feedback(self, K: object = 1, sign: int = -1) -> Self:
        """The loop u = r + sign·K·y, from r to y: its transfer matrix is (I - sign·G·K)⁻¹·G.

        It is stable inside if it ``is_stable``, ``is_stabilizable`` and ``is_detectable``.

        >>> import casbridge
        >>> loop = casbridge.linear_system("1/(s - 1)").feedback("(s - 1)/(s + 1)")
        >>> casbridge.eigenvalues(loop.A)
        ((-2, (1,)), (1, (1,)))
        """
        if type(sign) is bool or sign not in (1, -1):
            raise InputError(f"sign must be 1 or -1, not {sign!r}")
        return self._joined(partial(_loop, int(sign)), K)

    def _joined(self, join: Callable[[StateSpace, StateSpace], StateSpace], other: object) -> Self:
        ours = self._analysis
        system = other if isinstance(other, Connectable) else front_door().read_system(other, ours)
        theirs, is_read = system._analysis, system is other
        G, H, dt = ours.state_space, theirs.state_space, ours.dt
        if H.A.shape[0]:  # a gain has no time
            dt = _common_time(dt, theirs.dt) if G.A.shape[0] else theirs.dt
        symbols = domain_of(*filter(None, H)).parameters
        if not is_read and {"s", "z"} & {*symbols} - {*domain_of(*filter(None, G)).parameters}:
            raise InputError(f"the system is in {ours.variable}, but the other operand is not")
        if ours.variable in symbols:
            raise InputError(f"{ours.variable} is one system's variable and the other's gain")
        return self._realized(join(G, H), dt, (*ours.positive, *theirs.positive))


def _common_time(first: Scalar | None, second: Scalar | None) -> Scalar | None:
    if (first is None) != (second is None):
        raise InputError("one system is continuous and the other discrete; nothing is resampled")
    if first is not True and second is not True and first != second:
        raise InputError(f"the sampling times differ: {shown(first or 0)} and {shown(second or 0)}")
    return second if first is True else first


def _scaled_up(G: StateSpace, size: int) -> StateSpace:
    """A number as that multiple of the identity."""
    if G.A.shape[0] or G.D.shape != (1, 1):
        return G
    D = Matrix.identity(size) * G.D[0, 0]
    return StateSpace(G.A, D[:0], D[:, :0], D)


def _require(fits: bool, how: str, G: StateSpace, H: StateSpace) -> None:
    if not fits:
        shapes = G.D.shape, H.D.shape
        first, second = (f"{counted(m, 'input')} and {counted(p, 'output')}" for p, m in shapes)
        raise InputError(f"a system with {first} cannot be {how} one with {second}")


def _side_by_side(G: StateSpace, H: StateSpace) -> StateSpace:
    E = [S.E or Matrix.identity(S.A.shape[0]) for S in (G, H)]
    A, B, C, D, both = map(Matrix.direct_sum, (*zip(G[:4], H[:4]), E))
    return StateSpace(A, B, C, D, both if G.E or H.E else None)


def _series(G: StateSpace, H: StateSpace) -> StateSpace:
    H = _scaled_up(H, G.D.shape[1])
    G = _scaled_up(G, H.D.shape[0])
    _require(G.D.shape[1] == H.D.shape[0], "fed by", G, H)
    A = from_blocks([[G.A, G.B @ H.C], [_zeros(H.A.shape[0], G.A.shape[0]), H.A]])
    B, C = from_blocks([[G.B @ H.D], [H.B]]), from_blocks([[G.C, G.D @ H.C]])
    return StateSpace(A, B, C, G.D @ H.D, _side_by_side(G, H).E)


def _parallel(G: StateSpace, H: StateSpace) -> StateSpace:
    _require(G.D.shape == H.D.shape, "added to", G, H)
    B, C = from_blocks([[G.B], [H.B]]), from_blocks([[G.C, H.C]])
    return _side_by_side(G, H)._replace(B=B, C=C, D=G.D + H.D)


def _loop(sign: int, G: StateSpace, K: StateSpace) -> StateSpace:
    """With x the states of both, x' = Ax + Bu and y = Cx + Du; the loop adds W·u = r + F·x."""
    (outputs, inputs), n = G.D.shape, G.A.shape[0]
    K = _scaled_up(K, inputs) if inputs == outputs else K
    _require(K.D.shape == (inputs, outputs), "in a loop with", G, K)
    k, one = K.A.shape[0], Matrix.identity(inputs)
    A = from_blocks([[G.A, _zeros(n, k)], [K.B @ G.C, K.A]])
    B, C = from_blocks([[G.B], [K.B @ G.D]]), from_blocks([[G.C, _zeros(outputs, k)]])
    F, W = from_blocks([[K.D @ G.C, K.C]]) * sign, one - K.D @ G.D * sign
    E = _side_by_side(G, K).E
    if W.rank() == inputs:
        B, D = B @ (inverse := W.inv()), G.D @ inverse
        return StateSpace(A + B @ F, B, C + D @ F, D, E)
    # The loop is algebraic, so u stays, as a state without a derivative.
    E = Matrix.direct_sum([E or Matrix.identity(n + k), one * 0])
    A, B = from_blocks([[A, B], [F, -W]]), from_blocks([[B * 0], [one]])
    return StateSpace(A, B, from_blocks([[C, G.D]]), G.D * 0, E)


def _zeros(rows: int, columns: int) -> Matrix:
    return Matrix([[0] * columns] * rows, columns)
