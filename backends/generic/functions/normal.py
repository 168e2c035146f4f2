"""The normal form of a function, and proofs that it is not zero. These are jobs.

The normal form uses only relations that hold at every allowed point. A test for zero, and
factoring, also use those that hold where the arguments of roots and logarithms are positive, such
as √a·√b = √(ab), and warn when they do.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from casbridge.backends.errors import InputError, Undecided, Unsupported, warn
from casbridge.backends.generic.functions.base_point import disc_of, is_apart_from_zero
from casbridge.backends.generic.functions.real import Translation
from casbridge.backends.generic.functions.relations import Relations
from casbridge.backends.interface import Backend
from casbridge.backends.plain.ball import Ball
from casbridge.backends.values import Domain, Scalar, domain_of, simplest
from casbridge.backends.values.assumptions import Assumptions
from casbridge.backends.values.functions import (
    Atom,
    atoms_in,
    from_atoms,
    in_atoms,
    is_call,
    length,
    unknowns_in,
)
from casbridge.backends.values.polynomial import fraction_parts
from casbridge.backends.values.signs import is_positive, real_range
from casbridge.backends.values.substitution import renamed, substitute
from casbridge.backends.values.symbols import PI_NAMES, Condition, facts_of

_ANY_INTEGER = {"integer", "rational", "real"}
_MOST_KEPT = 512
_MOST_BRANCHINGS = 5
_known: dict[object, Relations] = {}


def relations_of(
    backend: Backend,
    domain: Domain,
    exact: bool = False,
    presuming: bool = False,
    branches: tuple[int, ...] = (),
) -> Relations:
    names = [name for name in domain.symbols if is_call(name) or name in PI_NAMES]
    record = Assumptions()
    record.include(domain.symbols)
    key = backend.name, tuple(names), record.key, domain.numbers, exact, presuming, branches
    if (relations := _known.get(key)) is None:
        if len(_known) > _MOST_KEPT:
            _known.clear()
        translation = Translation(record, presuming)
        relations = Relations(backend, names, domain.numbers, exact, translation, branches)
        _known[key] = relations
    return relations


def normal_form(backend: Backend, raw: Scalar) -> Scalar:
    if not (record := Assumptions([raw])).is_uniform:
        return in_atoms(renamed(raw, record.names))
    domain = domain_of([raw])
    relations = relations_of(backend, domain)
    x = relations.written(raw)
    if x and relations.has_numbered_roots and not is_apart_from_zero(x):
        relations = relations_of(backend, domain, exact=True)
        x = relations.written(raw)
    return min(relations.rationalized(x), x, key=length)


def is_nonzero(backend: Backend, raw: Scalar) -> bool:
    def shows(relations: Relations) -> bool:
        x = relations.written(raw)
        return bool(x) and (
            relations.is_proven or (relations.is_complete and is_apart_from_zero(x))
        )

    domain = domain_of([raw])
    if relations_of(backend, domain).is_proven or _is_plainly_nonzero(raw):
        return True
    if _is_nonzero_at_integers(raw):
        return True
    relations = _fullest(backend, domain)
    if shows(relations) or (not relations.presumed and all(map(shows, _branches(backend, domain)))):
        return True
    record = Assumptions([raw])
    if relations.written(raw) and not Translation(record, presuming=True).vanishes(backend, raw):
        return True
    _warn_of_presuming(Translation(record).opaque_in(raw))
    return False


def _is_nonzero_at_integers(raw: Scalar) -> bool:
    """The base point is not allowed to a symbol that is declared an integer, as the n of Aⁿ is."""
    record = Assumptions([raw])
    whole = [name for name in record.names.values() if facts_of(name) == _ANY_INTEGER]
    if not whole or record.conditions:
        return False
    for k in (2, 3):
        with suppress(ZeroDivisionError, Undecided, Unsupported):
            if substitute(from_atoms(raw), dict.fromkeys(whole, k)):
                return True
    return False


def discs(backend: Backend, values: Sequence[Scalar]) -> list[Ball | None]:
    """Around the values at the base point, on one branch of all their roots."""
    relations = _fullest(backend, domain_of(values))
    return [disc_of(relations.written(x)) if relations.is_complete else None for x in values]


def factors(backend: Backend, domain: Domain, monic: Sequence[Scalar]) -> list[list[Scalar]]:
    """The irreducible factors of a squarefree polynomial over the domain.

    If the generators are not proven independent, a factor may split further. Every rank is proven
    all the same, and the roots of one factor can then only have equal ranks.
    """
    wider = domain_of(monic, [level.generator for level in domain.numbers.levels])
    wider = Domain(wider.numbers, tuple(sorted({*domain.symbols, *wider.symbols})))

    def split(relations: Relations, f: Sequence[Scalar]) -> list[list[Scalar]]:
        return relations.factors(backend, list(map(relations.written, f)))

    def stays_whole(f: Sequence[Scalar]) -> bool:
        every = _branches(backend, wider, exact=True)
        return len(f) == 2 or all(r.is_complete and len(split(r, f)) == 1 for r in every)

    found = split(relations := relations_of(backend, wider, exact=True), monic)
    if not relations.is_proven and not all(map(stays_whole, found)):
        found = split(relations := _fullest(backend, wider, exact=True), monic)
        if not relations.is_complete and any(len(f) > 2 for f in found):
            calls = ", ".join(filter(is_call, wider.symbols))
            raise Undecided(f"the identities among {calls} depend on signs, and so may the answer")
        _warn_of_presuming(relations.presumed)
    return [[simplest(from_atoms(c)) for c in factor] for factor in found]


def primitive(backend: Backend, vector: Sequence[Scalar]) -> Sequence[Scalar]:
    return backend.native_field(domain_of(vector)).primitive_vector(vector)


def _is_plainly_nonzero(raw: Scalar) -> bool:
    """A constant that a disc shows, or a product of symbols, exponentials and roots."""
    if not unknowns_in(raw):
        return is_apart_from_zero(raw)
    top = fraction_parts(raw)[0]
    return len(top.terms) == 1 and all(
        a.kind == "exp" or (a.kind in ("radical", "surd", "abs", "conj") and a.arguments[0])
        for a in atoms_in(top)
    )


def _fullest(backend: Backend, domain: Domain, exact: bool = False) -> Relations:
    """With the arguments of roots and logarithms presumed positive, if that settles more."""
    relations = relations_of(backend, domain, exact)
    if relations.opaque and not relations.is_proven:
        with suppress(Undecided):
            presuming = relations_of(backend, domain, exact, presuming=True)
            if presuming.is_complete:
                return presuming
    return relations


def _branches(
    backend: Backend, domain: Domain, exact: bool = False, chosen: tuple[int, ...] = ()
) -> Iterator[Relations]:
    """For each way in which the roots may lie, as abs(a) is a or -a."""
    relations = relations_of(backend, domain, exact, branches=chosen)
    if relations.open_branches and len(chosen) < _MOST_BRANCHINGS:
        for k in range(relations.open_branches):
            yield from _branches(backend, domain, exact, (*chosen, k))
    else:
        yield relations


def _warn_of_presuming(atoms: Iterable[Atom]) -> None:
    record, needed = Assumptions(), []
    bounds = (real_range(a) for a in atoms if a.kind not in ("conj", "root"))
    for x in sorted((x for x in bounds if x is not None), key=length):
        if not is_positive(renamed(x, record.names)):
            needed.append(f"{x} > 0")
            with suppress(InputError):  # which says that there is no such point
                record.require(Condition(x, ">"))
    if where := ", ".join(dict.fromkeys(needed)):
        warn(
            f"the answer is for {where}, since elsewhere a root or a logarithm is not real and "
            f'it may differ. Say which is meant, as in assume="{where}"'
        )
