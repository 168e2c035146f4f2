"""NumPy's arrays and scalars, and what turns into them: pandas frames and SciPy's matrices."""

from __future__ import annotations

from typing import Any

from casbridge._input import limits
from casbridge._input.floats import from_binary, from_float
from casbridge._input.foreign.common import Source, unreadable
from casbridge.backends.errors import InputError
from casbridge.backends.values import IMAGINARY_UNIT, Scalar


def rows(data: Any) -> Any:
    if not (hasattr(data, "__array__") or hasattr(data, "toarray")) or not getattr(data, "ndim", 0):
        return data
    import numpy

    if data.ndim > 2:
        raise InputError(f"the array has {data.ndim} dimensions, and a matrix has two")
    limits.check_shape(data.shape[0], data.shape[-1])
    if hasattr(data, "toarray"):
        data = data.toarray()
    elif hasattr(data, "to_numpy"):  # by default, one column of floats rounds the others
        data = data.to_numpy(dtype=object)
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

    kind = x.dtype.kind if isinstance(x, numpy.generic | numpy.ndarray) and not x.ndim else None
    if kind in ("i", "u", "b"):
        return int(x)
    if kind == "c":
        return scalar(x.real, source) + scalar(x.imag, source) * IMAGINARY_UNIT
    if kind != "f":
        raise unreadable(x)
    if not numpy.isfinite(x) or x.dtype.char == "d":
        return from_float(float(x), source.floats)
    mantissa, scale = x[()].as_integer_ratio()
    facts = numpy.finfo(x.dtype)
    exponent = 1 - scale.bit_length()
    lost = max(0, int(facts.minexp) + 1 - mantissa.bit_length() - exponent)  # by a subnormal
    return from_binary(mantissa, exponent, int(facts.nmant) + 1 - lost, source.floats)
