"""Sorting many matrices into classes by their invariants."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from functools import partial
from typing import Any, cast

from casbridge._checks.classifying import CLASSES
from casbridge._declaring.declaration import Argument, asked, declared
from casbridge._declaring.rings import field_option, over_field, read_ring
from casbridge._functions.congruence import congruence_key, congruent, genus
from casbridge._functions.similar import (
    read_tuple,
    similar,
    simultaneously_similar,
    unitarily_similar,
)
from casbridge._input.floats import Floats
from casbridge._input.integers import integer_square, rational_square
from casbridge._input.reader import Reader
from casbridge.algorithms.integer.class_key import class_key
from casbridge.algorithms.integer.verdicts import cleared_of_denominators
from casbridge.algorithms.results import (
    Details,
    Verdict,
    Verifiable,
    generic_note,
)
from casbridge.algorithms.similarity.invariants import invariant_factors
from casbridge.algorithms.tuples.simultaneous import trace_key
from casbridge.backends.errors import InputError, Undecided
from casbridge.backends.plain.stored import stored
from casbridge.backends.plain.words import joined
from casbridge.backends.running.choice import check_name, run
from casbridge.backends.values import Matrix, domain_of

__all__ = ["Classes", "classify"]

_RELATIONS: dict[str, tuple[Callable[..., Any], tuple[str, ...]]] = {
    "similar": (similar, ("over", "proper", "certify")),
    "congruent": (congruent, ("kind", "over", "certify")),
    "genus": (genus, ()),
    "simultaneously-similar": (simultaneously_similar, ("over",)),
    "unitarily-similar": (unitarily_similar, ()),
}

# An invariant of a matrix, and whether matrices that share it are sure to be equivalent.
_Key = Callable[[tuple[Matrix, ...]], tuple[Hashable, bool]]


@stored("Classes")
class Classes(Verifiable, list[list[int]]):
    """A list of classes, each a list of positions in the input, both in ascending order.

    ``assumes`` lists the unproven hypotheses on which keeping two classes apart rests, and
    ``generic_in`` the symbols for whose generic values the classes hold.

    >>> classify(["[1 0; 0 2]", "[1 0; 0 1]", "[2 1; 0 1]"]).labels
    [0, 1, 0]
    """

    assumes: tuple[str, ...] = ()
    generic_in: tuple[str, ...] = ()

    @property
    def labels(self) -> list[int]:
        """For each matrix, the position of its class."""
        label = {member: k for k, members in enumerate(self) for member in members}
        return [label[member] for member in range(len(label))]

    def _headline(self) -> str:
        return f"{len(self)} {'class' if len(self) == 1 else 'classes'}"

    def _details(self) -> Details:
        return {"assumes": self.assumes, **self._shown_details()}

    def _shown_details(self) -> Details:
        assumes = {"assumes": self.assumes} if self.assumes else {}
        return {"classes": list(self), **assumes, **generic_note(self.generic_in)}

    def _invariant(self) -> object:
        return list(self)


def _flags(
    matrices: list[object],
    relation: str = "similar",
    over: str | None = None,
    proper: bool = False,
    certify: bool = False,
    kind: str | None = None,
) -> dict[str, Any]:
    given = {"over": over, "proper": proper, "certify": certify, "kind": kind}
    return {"matrices": matrices, "relation": relation, **{k: x for k, x in given.items() if x}}


@declared(
    "sort matrices into classes, and list their positions from 0",
    '"[1 1; 0 6]" "[1 2; 0 6]" "[6 0; 1 1]" --over ZZ',
    CLASSES,
    regroup=_flags,
    matrices=Argument("the matrices: files or text", many=True),
    relation=Argument("the relation (default similar)", choices=tuple(_RELATIONS)),
    over="QQ, GF(p) or ZZ; for similar also ZZ/m",
    kind="for congruent: star or transpose",
)
def classify(
    matrices: Iterable[object],
    relation: str | Callable[..., object] = "similar",
    *,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
    **options: Any,
) -> Classes:
    """The equivalence classes among the matrices, as lists of positions.

    ``relation`` is ``similar``, ``congruent``, ``genus``, ``unitarily_similar`` or, for tuples,
    ``simultaneously_similar``: the function, a ``functools.partial`` of it, or its name. Its
    options (``over``, ``proper``, ``certify``, ``kind``) are passed on. Each matrix gets one
    invariant. Only where that may not be complete are matrices that share it compared, and then
    with one member of each class.

    >>> matrices = ["[1 1; 0 6]", "[1 2; 0 6]", "[6 0; 1 1]", "[1 0; 0 1]"]
    >>> list(classify(matrices)), list(classify(matrices, "similar", over="ZZ"))
    ([[0, 1, 2], [3]], [[0, 2], [1], [3]])
    """
    check_name(backend)
    if isinstance(relation, partial) and not relation.args:
        options = {**relation.keywords, **options}
        relation = relation.func
    names = (
        name
        for name, (function, _) in _RELATIONS.items()
        if relation in (function, name, function.__name__)
    )
    if (name := next(names, None)) is None:
        raise InputError(
            f"relation must be similar or congruent, genus, simultaneously_similar or "
            f"unitarily_similar, not {relation!r}"
        )
    function, known = _RELATIONS[name]
    if unknown := [option for option in options if option not in known]:
        raise InputError(f"{name} has no option {unknown[0]}; it has {', '.join(known) or 'none'}")
    if isinstance(matrices, str | Matrix) or not isinstance(matrices, Iterable):
        raise InputError("classify takes a list of matrices")
    of_tuples, one = function is simultaneously_similar, [[1]]
    # Bad options are refused in the relation's own words.
    if options:
        function(*[[one] if of_tuples else one] * 2, backend=backend, **options)
    over, prime = options.get("over"), 0
    ring = read_ring(over, floats)
    reader = Reader(floats, prime_fields=ring is None and "over" in known)
    read = (
        Reader.square
        if ring is None
        else rational_square
        if (name, ring) == ("similar", 0)
        else integer_square
    )
    items = [
        read_tuple(reader, data, f"tuple {k}")
        if of_tuples
        else {f"matrix {k}": read(reader, data, f"matrix {k}")}
        for k, data in enumerate(matrices)
    ]
    if len(lengths := set(map(len, items))) > 1:
        raise InputError(
            f"the tuples must be equally long, not {joined(map(str, sorted(lengths)))} long"
        )
    named = {place: matrix for item in items for place, matrix in item.items()}
    if ring is None:
        prime, reduced = over_field(reader, over, named)
        named = dict(zip(named, reduced))
        options = {**options, "over": field_option(prime, over)} if prime else options
    tuples = [tuple(named[place] for place in item) for item in items]
    values: list[Any] = tuples if of_tuples else list(named.values())
    asked(tuple(values), relation=name, **options)

    def key(matrices: tuple[Matrix, ...]) -> tuple[Hashable, bool]:
        A = matrices[0]
        if name == "genus":
            return genus(A, backend=backend), True
        if name == "congruent":
            return congruence_key(A, backend, prime, **options)
        if name != "similar":
            return run(backend, trace_key, matrices if of_tuples else (A, A.H), prime), False
        if ring is None:
            return tuple(f.coefficients() for f in run(backend, invariant_factors, A, prime)), True
        scale, (A,) = cleared_of_denominators(A)
        found, complete = run(backend, class_key, A, ring or None, options.get("proper", False))
        return (scale, found), complete

    def compare(j: int, k: int) -> Verdict:
        return cast(Verdict, function(values[j], values[k], backend=backend, **options))

    return _sorted_into_classes(tuples, key, compare)


def _sorted_into_classes(
    items: list[tuple[Matrix, ...]], key: _Key, compare: Callable[[int, int], Verdict]
) -> Classes:
    classes = Classes()
    candidates: dict[Hashable, list[list[int]]] = {}
    assumes: set[str] = set()

    def class_among(known: list[list[int]], k: int) -> list[int] | None:
        open_question = None
        for members in known:
            try:
                verdict = compare(members[0], k)
            except Undecided as error:
                open_question = f"matrices {members[0]} and {k}: {error}"
                continue
            if verdict:
                return members
            assumes.update(verdict.assumes)
        if open_question:
            raise Undecided(open_question)
        return None

    for k, item in enumerate(items):
        invariant, complete = key(item)
        known = candidates.setdefault((item[0].shape, invariant), [])
        members = known[0] if known and complete else class_among(known, k)
        if members is None:
            members = []
            known.append(members)
            classes.append(members)
        members.append(k)
    classes.assumes = tuple(sorted(assumes))
    classes.generic_in = tuple(sorted({s for m in items for s in domain_of(*m).parameters}))
    return classes
