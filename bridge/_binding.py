"""Gives the lower layers the functions that they declare as ports. Each loads what it needs when it
is first called, which keeps ``import casbridge`` short."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any


def bind() -> None:
    from casbridge.algorithms import results
    from casbridge.backends.running.borrowing import lend_engines
    from casbridge.backends.values import matrix, scalar

    lend_engines()
    matrix.readings_of.bind(_deferred("_input.operands", "readings"))
    scalar.read_sympy.bind(_deferred("_input.operands", "entry_or_none"))
    matrix.with_values.bind(_deferred("_input.operands", "with_values"))
    matrix.as_matrix.bind(_deferred("_input.pencils", "operand"))
    matrix.principal_power.bind(_deferred("_functions.formulas", "principal_power"))
    results.front_door.bind(_FrontDoor)


def _deferred(module: str, function: str) -> Callable[..., Any]:
    return lambda *args: getattr(import_module(f"casbridge.{module}"), function)(*args)


class _FrontDoor:
    verifies = staticmethod(_deferred("_verifying.checking", "verifies"))
    draw = staticmethod(_deferred("_plots.drawing", "draw_any"))
    read_scalar = staticmethod(_deferred("_input.operands", "read_scalar"))
    read_system = staticmethod(_deferred("_functions.systems", "operand"))
    for_control = staticmethod(_deferred("_output.control", "for_control"))
    for_sympy = staticmethod(_deferred("_output.regions", "for_sympy"))
    with_values = staticmethod(_deferred("_functions.formulas", "with_values"))
    upgrade = staticmethod(_deferred("_upgrading", "upgrade"))
