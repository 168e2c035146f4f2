"""NumPy's arrays and scalars, and what turns into them: pandas frames and SciPy's matrices."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from casbridge._input import limits
from casbridge._input.floats import from_binary, from_float
from casbridge._input.foreign.common import Source, unreadable
from casbridge._input.readings import Doubt
from casbridge._input.residues import Residue, extension_field
from casbridge._input.sparse import Sparse
from casbridge.backends.errors import InputError, warn
from casbridge.backends.values import IMAGINARY_UNIT, Scalar


def rows(data: Any) -> Any:
    if not (hasattr(data, "__array__") or hasattr(data, "toarray")) or not getattr(data, "ndim", 0):
        return data
    import numpy

    if data.ndim > 2:
        raise InputError(f"the array has {data.ndim} dimensions, and a matrix has two")
    limits.check_shape(data.shape[0], data.shape[-1])
    if hasattr(type(data), "iloc"):
        return _frame(data) if data.ndim == 2 else _series(data)
    if hasattr(type(data), "irreducible_poly"):
        return numpy.frompyfunc(_residues(type(data)), 1, 1)(numpy.asarray(data)).tolist()
    if hasattr(data, "tocoo") and data.ndim == 2:  # repeated truth values do not add up
        return Sparse.of_scipy(data.tocsr() if data.dtype.kind == "b" else data)
    if hasattr(data, "toarray"):
        data = data.toarray()
    _check_unit(data)
    if numpy.ma.is_masked(data):
        raise InputError("the array has masked entries")
    array = numpy.asarray(data)
    if array.dtype.kind not in "biufcOUT":
        raise InputError(f"the array holds {array.dtype}, not numbers")
    # tolist() would widen float32, and with it the number of digits that look meant.
    if array.dtype.kind in "fc" and array.dtype.char not in "dD":
        return [list(row) if array.ndim > 1 else row for row in array]
    return array.tolist()


def scalar(x: Any, source: Source) -> Scalar:
    import numpy

    if hasattr(type(x), "irreducible_poly") and not x.ndim:
        return source.lift(_residues(type(x))(x))
    if numpy.ma.is_masked(x):
        raise InputError("the entry is masked")
    _check_unit(x)
    kind = x.dtype.kind if isinstance(x, numpy.generic | numpy.ndarray) and not x.ndim else None
    x = numpy.asarray(x)[()] if kind else x
    if kind in ("i", "u", "b"):
        return int(x)
    if kind == "c":
        return scalar(x.real, source) + scalar(x.imag, source) * IMAGINARY_UNIT
    if kind != "f":
        raise unreadable(x)
    if not numpy.isfinite(x) or x.dtype.char == "d":
        return from_float(float(x), source.floats)
    mantissa, scale = x.as_integer_ratio()
    facts = numpy.finfo(x.dtype)
    exponent = 1 - scale.bit_length()
    lost = max(0, int(facts.minexp) + 1 - mantissa.bit_length() - exponent)  # by a subnormal
    return from_binary(mantissa, exponent, int(facts.nmant) + 1 - lost, source.floats)


def _frame(frame: Any) -> list[Any]:
    """Column by column, since a common type would round integers or widen a float32."""
    index, columns = list(frame.index), list(frame.columns)
    named = all(isinstance(label, str) for label in index)
    if named and index != columns and len(index) == len(columns) and {*index} == {*columns}:
        warn(
            "the DataFrame has the same labels on its rows and columns, but in different orders; "
            "it is read by position. To match the labels, give frame[frame.index]; to keep the "
            "positions, frame.to_numpy()"
        )
    entries = [_series(column) for _, column in frame.items()]
    texts = [k for k, column in enumerate(entries) if any(isinstance(x, str) for x in column)]
    if texts in ([0], [len(columns) - 1]) and len(columns) != len(index) > 1:
        cells, name = entries[texts[0]], columns[texts[0]]
        if all(str(x).isidentifier() for x in cells) and len(columns) > 1:
            advice = f"For labels give frame.set_index({name!r}), and for symbols frame.to_numpy()"
            Doubt(f"the column {name!r}", "symbols", "labels", advice).warn()
    return list(zip(*entries))


def _series(series: Any) -> list[Any]:
    narrow = series.dtype.kind in "fc" and not series.hasnans
    entries: list[Any] = rows(series.to_numpy(dtype=None if narrow else object))
    return entries


def _residues(field: Any) -> Callable[[Any], Residue]:
    """For the elements of a field of the galois package."""
    prime = int(field.characteristic)
    if field.degree > 1:
        raise extension_field("the galois array", prime, field.degree)
    return lambda x: Residue(int(x), prime, f"the galois array over {field.name}")


def _check_unit(data: Any) -> None:
    if unit := str(getattr(data, "unit", "")):
        warn(
            f"the unit {unit} is ignored and the bare numbers are read, not the quantities; "
            "convert to the unit that you mean and give the array's .value"
        )
