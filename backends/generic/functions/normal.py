"""The normal form of a function, and proofs that it is not zero. These are jobs."""

from __future__ import annotations

from collections.abc import Sequence

from casbridge.backends.errors import Undecided
from casbridge.backends.generic.functions.base_point import disc_of, is_apart_from_zero
from casbridge.backends.generic.functions.real import vanishes
from casbridge.backends.generic.functions.relations import Relations
from casbridge.backends.interface import Backend
from casbridge.backends.plain.ball import Ball
from casbridge.backends.values import Domain, Scalar, domain_of, simplest
from casbridge.backends.values.functions import PI_NAMES, from_atoms, is_call, length
from casbridge.backends.values.symbols import SymbolName

_MOST_KEPT = 512
_known: dict[object, Relations] = {}


def relations_of(backend: Backend, domain: Domain, exact: bool = False) -> Relations:
    names = [name for name in domain.symbols if is_call(name) or name in PI_NAMES]
    assumptions = tuple((n, n.assumptions) for n in domain.symbols if isinstance(n, SymbolName))
    key = backend.name, tuple(names), assumptions, domain.numbers, exact
    if (relations := _known.get(key)) is None:
        if len(_known) > _MOST_KEPT:
            _known.clear()
        relations = _known[key] = Relations(backend, names, domain.numbers, exact)
    return relations


def normal_form(backend: Backend, raw: Scalar) -> Scalar:
    domain = domain_of([raw])
    relations = relations_of(backend, domain)
    x = relations.written(raw)
    if x and relations.has_numbered_roots and not is_apart_from_zero(x):
        relations = relations_of(backend, domain, exact=True)
        x = relations.written(raw)
    return min(relations.rationalized(x), x, key=length)


def is_nonzero(backend: Backend, raw: Scalar) -> bool:
    relations = relations_of(backend, domain_of([raw]))
    if relations.is_proven or (
        relations.is_complete and is_apart_from_zero(relations.written(raw))
    ):
        return True
    return not vanishes(backend, raw)


def discs(backend: Backend, values: Sequence[Scalar]) -> list[Ball | None]:
    """Around the values at the base point, on one branch of all their roots."""
    relations = relations_of(backend, domain_of(values))
    return [disc_of(relations.written(x)) if relations.is_complete else None for x in values]


def factors(backend: Backend, domain: Domain, monic: Sequence[Scalar]) -> list[list[Scalar]]:
    """The irreducible factors of a squarefree polynomial over the domain.

    If the generators are not proven independent, a factor may split further. Every rank is proven
    all the same, and the roots of one factor can then only have equal ranks.
    """
    wider = domain_of(monic, [storey.generator for storey in domain.numbers.storeys])
    symbols = tuple(sorted({*domain.symbols, *wider.symbols}))
    relations = relations_of(backend, Domain(wider.numbers, symbols), exact=True)
    found = relations.factors(backend, list(map(relations.written, monic)))
    if not relations.is_complete and any(len(factor) > 2 for factor in found):
        calls = ", ".join(filter(is_call, symbols))
        raise Undecided(f"the identities among {calls} depend on signs, and so may the answer")
    return [[simplest(from_atoms(c)) for c in factor] for factor in found]


def primitive(backend: Backend, vector: Sequence[Scalar]) -> Sequence[Scalar]:
    return backend.native_field(domain_of(vector)).primitive_vector(vector)
