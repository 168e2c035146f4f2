"""The system objects of python-control, SciPy and SymPy, taken apart into named arrays."""

from __future__ import annotations

from typing import Any

from casbridge.backends.errors import InputError

_HOMES = ("control", "scipy.signal", "sympy.physics.control")


def library_of_system(x: object) -> str | None:
    """The library, if this is one of its systems. None of them is imported."""
    modules = [f"{base.__module__}." for base in type(x).__mro__]
    return next((home for home in _HOMES if any(m.startswith(f"{home}.") for m in modules)), None)


def parts_of_object(x: Any) -> dict[str, Any]:
    """Keyword arguments of ``linear_system``, or zeros, poles and gain; dt is 0 if continuous."""
    library = library_of_system(x)
    if library == "sympy.physics.control":
        return _of_sympy(x)
    dt = getattr(x, "dt", None)
    time = {"dt": 0 if dt is None and library == "scipy.signal" else dt}
    if library == "control" and hasattr(x, "num"):  # it rounds to floats even what it keeps as int
        num, den = (
            [[c.astype(complex) if c.dtype.kind in "iu" else c for c in row] for row in part]
            for part in (x.num, x.den)
        )
        return {"num": num, "den": den} | time
    if library == "control" and hasattr(x, "A"):
        return dict(zip("ABCD", _as_given([x.A, x.B, x.C, x.D]))) | time
    for names in (("A", "B", "C", "D"), ("num", "den"), ("gain", "zeros", "poles")):
        if all(hasattr(x, name) for name in names):
            return {name: getattr(x, name) for name in names} | time
    raise InputError(
        f"a {type(x).__name__} has neither state-space matrices nor a transfer function"
    )


def _as_given(arrays: list[Any]) -> list[Any]:
    """python-control widens float32 to doubles, in which 0.1 then has 17 digits. It did so if all
    entries fit a float32, and one fills it: a double hardly does that by chance."""
    entries = [float(x) for array in arrays for x in array.flat if array.dtype.kind == "f"]
    ratios = [x.as_integer_ratio() for x in entries if 1e-37 < abs(x) < 1e38]
    lengths = [(top // (top & -top)).bit_length() for top, _ in ratios]
    is_full = any(n > 17 and bottom > 2**12 for n, (_, bottom) in zip(lengths, ratios))
    is_single = is_full and max(lengths) <= 24 and len(ratios) == sum(map(bool, entries))
    return [array.astype("float32") if is_single else array for array in arrays]


def _of_sympy(x: Any) -> dict[str, Any]:
    """Interconnections are multiplied out. One class serves both kinds of time, unless it has a
    sampling time."""
    if not hasattr(x, "state_matrix"):
        x = x.doit()
    time = {"dt": x.sampling_time} if getattr(x, "sampling_time", 0) else {}
    if hasattr(x, "state_matrix"):
        matrices = x.state_matrix, x.input_matrix, x.output_matrix, x.feedforward_matrix
        return dict(zip("ABCD", matrices)) | time
    rows = [[x]] if hasattr(x, "num") else [[g.doit() for g in row] for row in x.args[0]]
    num, den = ([[[getattr(g, part)] for g in row] for row in rows] for part in ("num", "den"))
    return {"num": num, "den": den, "written_in": x.var, **time}
