"""The genus of an integer form: its class over R and over the p-adic integers for every p."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass

from casbridge.algorithms.congruence.arithmetic.invariants import RationalForm, critical_primes
from casbridge.algorithms.congruence.arithmetic.padic import (
    Symbol,
    blocks_at,
    symbol_of,
    symbol_terms,
)
from casbridge.algorithms.congruence.kinds import require_self_adjoint
from casbridge.algorithms.results import Checked, Details
from casbridge.backends.errors import InputError
from casbridge.backends.interface import Backend
from casbridge.backends.plain.digits import integer_text
from casbridge.backends.plain.stored import stored
from casbridge.backends.values import Matrix


@stored("Genus")
@dataclass(frozen=True, repr=False, kw_only=True)
class Genus(Checked):
    """Two are equal just when the forms are congruent over R and modulo every integer.

    It prints as its ``symbol``, Conway and Sloane's: I or II for an odd or an even form, the
    ``signature``, and the Jordan constituents but the unimodular ones. ``local`` has the whole
    canonical symbol at each prime of twice the ``determinant``.

    >>> import casbridge
    >>> found = casbridge.genus("[2 -1; -1 2]")
    >>> found, found.local
    (II_{2,0}(3^-1), {2: '1^-2_II', 3: '1^-1 3^-1'})
    """

    signature: tuple[int, int]
    determinant: int
    _symbols: tuple[tuple[int, Symbol], ...]

    @property
    def rank(self) -> int:
        """The order of the matrix."""
        return sum(self.signature)

    @property
    def is_even(self) -> bool:
        """Whether all values of the form are even."""
        first = self._symbols[0][1][0]
        return first.exponent > 0 or first.oddity is None

    @property
    def local(self) -> dict[int, str]:
        """The symbol at each prime of twice the determinant."""
        return {p: " ".join(symbol_terms(symbol, p)) for p, symbol in self._symbols}

    @property
    def symbol(self) -> str:
        """The symbol of the genus, as text."""
        terms = (term for p, symbol in self._symbols for term in symbol_terms(symbol, p))
        inner = " ".join(term for term in terms if not term.startswith("1^"))
        head = "{}_{{{},{}}}".format("II" if self.is_even else "I", *self.signature)
        return f"{head}({inner})" if inner else head

    def _repr_latex_(self) -> str:
        text = re.sub(r"([_^])([-+]?[0-9]+|II)", r"\1{\2}", self.symbol).replace(" ", r"\,")
        return "$" + re.sub("I+", r"\\mathrm{\g<0>}", text) + "$"

    def _headline(self) -> str:
        return self.symbol

    def _details(self) -> Details:
        local = [{"prime": p, "symbol": text} for p, text in self.local.items()]
        numbers = {"signature": self.signature, "determinant": self.determinant}
        return {"symbol": self.symbol, **numbers, "is_even": self.is_even, "local": local}

    def _shown_details(self) -> Details:
        return {}

    def _invariant(self) -> object:
        return self.signature, self.determinant, self._symbols


def symbols_of(found: Genus) -> dict[int, Symbol]:
    return dict(found._symbols)


def genus(backend: Backend, matrix: Matrix) -> Genus:
    require_self_adjoint(backend.rationals.matrix(matrix), matrix, "A", star=False)
    form = RationalForm(backend, matrix)
    if form.rank < matrix.shape[0]:
        raise InputError(
            f"A is singular, of rank {form.rank}, and so has no genus; "
            'congruent(A, B, over="ZZ") compares singular forms too'
        )
    return genus_of(backend, form)


def genus_of(backend: Backend, form: RationalForm) -> Genus:
    """That of the nonsingular part."""
    symbols = tuple((p, _symbol(form, p)) for p in sorted(critical_primes(backend, [form])))
    return Genus(signature=form.signature, determinant=form.determinant, _symbols=symbols)


def symbols_differ(A: RationalForm, B: RationalForm, primes: Iterable[int]) -> str | None:
    """The reason, if one of the primes tells the forms apart."""
    found = []
    for p in primes:
        if (a := _symbol(A, p)) != (b := _symbol(B, p)):
            both = " and ".join(" ".join(symbol_terms(symbol, p)) for symbol in (a, b))
            found.append(f"at the prime {integer_text(p)}, with the symbols {both}")
    return f"The genera differ {'; and '.join(found)}" if found else None


def _symbol(form: RationalForm, p: int) -> Symbol:
    return symbol_of(blocks_at(form.gram, form.determinant, p), p)
