"""Users' own algorithms and engines."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import wraps
from inspect import Parameter, signature
from numbers import Number
from typing import Any

from casbridge._declaring.declaration import asked, declared
from casbridge._declaring.rings import over_field
from casbridge._input.floats import Floats
from casbridge._input.reader import Reader
from casbridge.backends import interface as internal
from casbridge.backends.errors import InputError
from casbridge.backends.published.interface import Backend, BackendView, as_values, viewed
from casbridge.backends.running import choice, outside
from casbridge.backends.running.shipping import Shipped
from casbridge.backends.values import Matrix, domain_of

__all__ = ["algorithm", "register_backend"]

_GAINED = {"backend": "auto", "floats": None, "assume": None}


def algorithm(function: Callable[..., object]) -> Callable[..., Any]:
    """Turns ``function(backend, *matrices, **options)``, written on ``casbridge.interface``, into a
    function like casbridge's own: it takes ``backend=``, ``floats=`` and ``assume=``, and works in
    ``cross_check`` and ``batch``.

    Its positional arguments are read as any matrix is, over one field, and arrive as ``Mat``s.
    The ``Mat``s and ``Poly``s in its result, also inside tuples, lists and dicts, come back as
    values.

    >>> @algorithm
    ... def commutator(backend, A, B):
    ...     return A @ B - B @ A
    >>> commutator("[0 a; 0 0]", "[0 0; 1 0]").tolist()
    [[a, 0], [0, -a]]
    """
    parameters = list(signature(function).parameters.values())
    if not parameters or parameters.pop(0).kind > Parameter.POSITIONAL_OR_KEYWORD:
        raise InputError("an algorithm takes the backend as its first argument")
    if taken := [p.name for p in parameters if p.name in _GAINED]:
        raise InputError(f"every algorithm gains {taken[0]}=, so give its own option another name")
    own = signature(function).replace(parameters=parameters)
    positional = [p for p in own.parameters.values() if p.kind <= p.POSITIONAL_OR_KEYWORD]

    @wraps(function)
    def body(
        *args: object,
        backend: str = "auto",
        floats: Floats = None,
        assume: object = None,
        **options: object,
    ) -> object:
        own.bind(*args, **options)
        names = [p.name for p in positional] + [f"matrix {k}" for k in range(len(args))]
        given = dict(zip(names, args))
        for p in positional[len(args) :]:  # a needed one may be given by its name
            if p.default is p.empty and not isinstance(options[p.name], Number | None):
                given[p.name] = options.pop(p.name)
        reader = Reader(floats, prime_fields=True)
        read = {name: reader.matrix(data, name) for name, data in given.items()}
        prime, matrices = over_field(reader, None, read)
        asked(*matrices, **options)
        by_name = list(given)[len(args) :]
        return choice.run(backend, _users_job, Shipped(function), matrices, by_name, prime, options)

    gained = [Parameter(name, Parameter.KEYWORD_ONLY, default=x) for name, x in _GAINED.items()]
    ordered = sorted([*own.parameters.values(), *gained], key=lambda p: p.kind)
    vars(body)["__signature__"] = own.replace(parameters=ordered)
    return declared("", "")(body)


def _users_job(
    backend: internal.Backend,
    function: Callable[..., object],
    matrices: Sequence[Matrix],
    last_names: Sequence[str],
    prime: int,
    options: Mapping[str, object],
) -> object:
    read = viewed(backend.field(replace(domain_of(*matrices), characteristic=prime)), matrices)
    split = len(read) - len(last_names)
    named = dict(zip(last_names, read[split:]))
    return as_values(function(BackendView(backend), *read[:split], **named, **options))


def register_backend(name: str, factory: Callable[[], Backend]) -> None:
    """Adds an engine: ``factory()`` returns its ``casbridge.interface.Backend``, or raises
    ``ImportError`` if it is not installed. An entry point in the group ``casbridge.backends`` does
    the same for a whole installation.

    It then serves as ``backend=name`` and in every cross-check; "auto" never takes it.

    >>> register_backend("pari", object)
    Traceback (most recent call last):
    casbridge.backends.errors.InputError: the name pari is taken by casbridge's own backends
    """
    if not (isinstance(name, str) and re.fullmatch(r"[\w.-]+", name)):
        raise InputError(f"a backend's name is one word, not {name!r}")
    if name in ("auto", *choice.ADAPTERS):
        raise InputError(f"the name {name} is taken by casbridge's own backends")
    if not callable(factory):
        raise InputError("the factory must be a class or a function that makes the backend")
    outside.REGISTERED[name] = factory
    choice.forget(name)
