"""Zeros and poles of a rational matrix, from a coprime fraction S·T⁻¹ (§3.3)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from casbridge.algorithms.lazy import Later
from casbridge.algorithms.polynomial.bareiss import determinant
from casbridge.algorithms.polynomial.polymat import PolyMat
from casbridge.algorithms.polynomial.rank_factorization import RankFactorization
from casbridge.algorithms.polynomial.smith import diagonal_matrix
from casbridge.algorithms.results import Checked, Details, File, Question, front_door
from casbridge.algorithms.spectrum.free_basis import saturation
from casbridge.algorithms.spectrum.minors import in_ring, minor_ideal
from casbridge.algorithms.spectrum.result import Source, Spectrum, in_order, in_role
from casbridge.algorithms.spectrum.spectrum import spectrum
from casbridge.algorithms.systems.system import LinearSystem, factors_of, given_as, linear_system
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Domain, Matrix, Scalar, domain_of
from casbridge.backends.values.matrix import rows_of
from casbridge.backends.values.polynomial import fraction_parts


@stored("ZerosAndPoles")
@dataclass(frozen=True, repr=False)
class ZerosAndPoles(Checked):
    """``zeros`` is the spectrum of S and ``poles`` that of T, for R = S·T⁻¹ with S and T free of
    any common right factor. Neither depends on which such pair is taken.

    >>> import casbridge
    >>> found = casbridge.zeros_and_poles("[(s + 1)/(s + 5)^2]")
    >>> [(point.coordinates, point.multiplicity) for point in found.poles.points]
    [((-5,), 2)]
    """

    zeros: Spectrum
    poles: Spectrum

    def plot(self, file: File = None, *, ax: Any = None) -> Any:
        """Draw both spectra as ``Spectrum.plot`` does, and return the axes."""
        return front_door().draw(self, file, ax)

    def _headline(self) -> str:
        return f"zeros and poles in ({', '.join(self.zeros.variables)})"

    def _details(self) -> Details:
        return {"zeros": self.zeros, "poles": self.poles}

    def _invariant(self) -> object:
        return self


def with_question(question: Question, found: ZerosAndPoles) -> ZerosAndPoles:
    zeros, poles = (
        in_role(question, found.zeros, "zeros"),
        in_role(question, found.poles, "poles"),
    )
    return ZerosAndPoles(zeros, poles)


def of_system(backend: Backend, system: LinearSystem) -> ZerosAndPoles:
    """Of one without symbols. No coprime fraction is made until a kernel is read."""
    given = given_as(system)
    matrices = [given] if isinstance(given, Matrix) else [M for M in given if M is not None]
    domain = Domain(domain_of(*matrices).numbers, (system.variable,))
    inputs = (given if isinstance(given, Matrix) else given.D).shape[1]
    K, spectra = backend.field(Domain(domain.numbers)), []
    for side, (modes, rank) in enumerate(zip(factors_of(system), (system.rank, inputs))):
        primary = [(K.poly(c), sizes) for c, sizes in modes.factors]
        if not K.domain.is_rational:  # the system may have been solved in a smaller field
            primary = [(g, sizes) for f, sizes in primary for g, _ in f.factor()]
        factors = [(f.value(system.variable), sizes) for f, sizes in primary]
        falls = tuple((f, len(sizes)) for f, sizes in factors)
        source = Source(domain, Later(backend, _coprime_factor, system, side), falls)
        regular = in_order((f, sum(sizes)) for f, sizes in factors)
        spectra.append(Spectrum(domain.symbols, rank, regular, (), (), source))
    return ZerosAndPoles(*spectra)


@stored("coprime_factor")
def _coprime_factor(backend: Backend, system: LinearSystem, side: int) -> Matrix:
    return system.coprime_factors[side]


def of_rational_matrix(backend: Backend, R: Matrix, variables: tuple[str, ...]) -> ZerosAndPoles:
    if len(variables) == 1:
        return of_system(backend, linear_system(backend, R, variables[0], None))
    return of_fraction(backend, *as_fraction(backend, R, variables), variables)


def as_fraction(backend: Backend, R: Matrix, variables: tuple[str, ...]) -> tuple[Matrix, Matrix]:
    """R = S·T⁻¹ with a diagonal T."""
    ring = backend.ring(Domain(domain_of(R).numbers, variables))
    columns: list[list[Scalar]] = []
    denominators: list[Scalar] = []
    for column in R.T:
        fractions = [tuple(map(ring.element, fraction_parts(x))) for x in column]
        common = ring.element(1)
        for _, bottom in fractions:
            common *= bottom // common.gcd(bottom)
        columns.append([(top * (common // bottom)).value() for top, bottom in fractions])
        denominators.append(common.value())
    T = diagonal_matrix(denominators, (len(columns), len(columns)))
    return Matrix(columns).T, T


def of_fraction(
    backend: Backend, S: Matrix, T: Matrix, variables: tuple[str, ...]
) -> ZerosAndPoles:
    domain = Domain(domain_of(S, T).numbers, variables)
    return ZerosAndPoles(*(spectrum(backend, M, domain) for M in coprime(backend, S, T, variables)))


def coprime(
    backend: Backend, S: Matrix, T: Matrix, variables: tuple[str, ...]
) -> tuple[Matrix, Matrix]:
    """The same fraction, with the common right factors cancelled."""
    stacked, n = Matrix([*T, *S]), T.shape[0]
    ring, table = in_ring(backend, stacked, variables)
    if not determinant(table[:n], ring.element(1)):
        raise InputError("T is singular, so S·T⁻¹ does not exist")
    if len(variables) == 1:
        split = RankFactorization(PolyMat.read(backend, stacked.T, variables[0]))
        stacked = split.V.T.value(variables[0])
    elif not minor_ideal(ring, table).divisor.is_constant:
        stacked = saturation(backend, stacked, variables)
    return Matrix(rows_of(stacked)[n:]), Matrix(rows_of(stacked)[:n])
