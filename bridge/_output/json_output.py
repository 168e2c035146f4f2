"""Results as JSON. What users store in this format must stay readable: add keys, rename none."""

from __future__ import annotations

from collections.abc import Mapping

from casbridge.algorithms.layout import details
from casbridge.algorithms.results import Details, Result
from casbridge.backends.plain.digits import integer_text
from casbridge.backends.values import Matrix
from casbridge.backends.values.notation import Notation
from casbridge.backends.values.scalar import SCALAR_TYPES

FORMAT_VERSION = 1

_PLAIN = (str, bool, float, type(None))
_SEQUENCES = (list, tuple, Matrix)


def document(
    command: str, result: object, witnesses: bool = True, note: Details | None = None
) -> dict[str, object]:
    """The JSON object for a command's result."""
    parts = {**named_parts(result, witnesses), **(note or {})}
    body = {str(key): encode(part, witnesses) for key, part in parts.items()}
    return {"format_version": FORMAT_VERSION, "command": command, **body}


def named_parts(result: object, witnesses: bool = True) -> Details:
    """A result that has none goes under "value"."""
    if isinstance(result, Result):
        return details(result, witnesses)
    return result if isinstance(result, Mapping) else {"value": result}


def encode(x: object, witnesses: bool = True) -> object:
    """Plain data for ``json.dumps``. Exact numbers become text in casbridge's own grammar."""
    if type(x) is int:
        return integer_text(x)
    if isinstance(x, _PLAIN):
        return x
    if isinstance(x, SCALAR_TYPES):
        return Notation().write(x)
    if isinstance(x, Result):
        x = details(x, witnesses)
    if isinstance(x, Mapping):
        return {str(key): encode(value, witnesses) for key, value in x.items()}
    if isinstance(x, _SEQUENCES):
        return [encode(item, witnesses) for item in x]
    raise TypeError(f"no JSON form for {type(x).__name__}")
