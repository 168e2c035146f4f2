"""Poles, zeros and hidden modes of linear systems."""

from __future__ import annotations

from functools import partial
from types import SimpleNamespace
from typing import Any

from casbridge._checks.systems import SYSTEM
from casbridge._declaring.declaration import Argument, asked, declared
from casbridge._declaring.rounding import Values, warn_of_close_values
from casbridge._input.floats import Floats
from casbridge._input.systems import by_position, is_system, plain_inputs, read_system
from casbridge.algorithms.systems import system
from casbridge.algorithms.systems.lyapunov import LARGE_ORDER
from casbridge.algorithms.systems.structure import StateSpace
from casbridge.algorithms.systems.system import LinearSystem
from casbridge.backends.errors import InputError
from casbridge.backends.plain.stored import stored
from casbridge.backends.running.choice import run
from casbridge.backends.values import Matrix

__all__ = ["LinearSystem", "linear_system"]


@declared(
    "poles, zeros, hidden modes and stability of a linear system",
    '"[-1 0; 0 2]" "[1; 0]" "[1 1]" 0',
    SYSTEM,
    regroup=lambda system: plain_inputs(system),
    vet=plain_inputs,
    system=Argument("A B C D; or num den; or a transfer matrix; or a .mat file", many=True),
    E=Argument("the matrix E of a descriptor system", "source"),
    dt="the sampling time of a discrete system, or true",
    variable="that of the transfer matrix; s or z",
    positive="symbols that are positive, such as 'm,k'",
)
def linear_system(
    *parts: object,
    A: object = None,
    B: object = None,
    C: object = None,
    D: object = None,
    E: object = None,
    num: object = None,
    den: object = None,
    transfer: object = None,
    dt: object = None,
    variable: object = None,
    positive: object = None,
    backend: str = "auto",
    floats: Floats = None,
    assume: object = None,
) -> LinearSystem:
    """The system with the transfer matrix C(sE - A)⁻¹B + D, from any one of:

    - ``A, B, C, D``, and perhaps ``E``; D may be 0 or left out;
    - ``A=A, B=B``, by keyword: a pair, with C = I;
    - ``num, den``: coefficients from the highest power down, nested as [output][input] for several;
    - a rational matrix in s or z, or in the ``variable``; other symbols are gains;
    - a system of python-control, SciPy or SymPy, or SciPy's tuple for one;
    - the path of a .mat or .npz file, or a dict, with those names.

    ``dt`` is the sampling time of a discrete system, or True. A transfer matrix in z is discrete
    unless ``dt=0``. Gains are real; name those that are ``positive``.

    >>> plant = linear_system([1, -1], [1, 3, 2])
    >>> plant.zeros, plant.poles
    (((1, (1,)),), ((-2, (1,)), (-1, (1,))))
    >>> plant.is_stable, plant.is_minimum_phase
    (True, False)
    """
    named = {"A": A, "B": B, "C": C, "D": D}
    if len(parts) > 4 or any(named[name] is not None for name in "ABCD"[: len(parts)]):
        raise TypeError("linear_system() takes each of A, B, C and D once, and no more by position")
    named |= by_position(parts)
    named |= {"E": E, "num": num, "den": den, "transfer": transfer, "dt": dt}
    read = read_system(named | {"variable": variable, "positive": positive}, floats)
    question = system.question_for(read.given, read.variable, read.dt, read.positive)
    asked(*question.inputs, **question.options)
    found = run(backend, system.linear_system, *read[:5])
    if read.rounding:
        warning = partial(_warn_of_rounding, backend, *read[:3], dict(read.rounding))
        if isinstance(read.given, StateSpace) and read.given.A.shape[0] >= LARGE_ORDER:
            system.analysis_of(found).postpone(warning)  # ``is_stable`` needs no poles
        else:
            warning()
    return found


def operand(given: object, beside: Any) -> LinearSystem:
    """A plain list is a matrix of gains here, and never a list of coefficients."""
    if given is None:
        raise InputError("the other operand is None; give a system or a gain")
    if is_system(given):
        return linear_system(given, dt=beside.dt or 0)
    return linear_system(transfer=given, dt=beside.dt or 0, variable=beside.variable)


@stored("warn_of_rounded_system")
def _warn_of_rounding(backend: str, given: Any, variable: str, dt: Any, rounding: Any) -> None:
    def values(matrices: Any) -> Values:
        form = matrices if isinstance(matrices, Matrix) else StateSpace(*matrices)
        other = run(backend, system.linear_system, form, variable, dt)
        return {"pole": other.poles, "zero": other.zeros}

    reader = SimpleNamespace(rounding=rounding)
    warn_of_close_values(reader, values, given, edge="circle" if dt else "axis")
