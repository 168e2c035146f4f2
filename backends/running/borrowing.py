"""Lends values an engine for what plain Python does not do: that of the running job, or any."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from typing import Any, Concatenate, ParamSpec, TypeVar

from casbridge.backends.errors import Unsupported
from casbridge.backends.generic import assistance, long_formulas, pair_sums, root_discs
from casbridge.backends.generic.functions import base_point, normal, real, sign_search
from casbridge.backends.generic.symbolic_roots import symbolic_roots
from casbridge.backends.interface import Backend
from casbridge.backends.plain.current import NAMED_BACKEND, on_main_thread
from casbridge.backends.running.choice import is_available, real_solver, run, run_on_current
from casbridge.backends.values import (
    NumberField,
    Scalar,
    display,
    joining,
    matrix,
    quotient,
    radicals,
    substitution,
    towers,
)
from casbridge.backends.values.services import provider

P = ParamSpec("P")
T = TypeVar("T")

_LARGE_FIELD = 8


def _job(job: Callable[Concatenate[Backend, P], T]) -> staticmethod[P, T]:
    return staticmethod(partial(run_on_current, job))


def _fastest_job(job: Callable[Concatenate[Backend, P], T]) -> staticmethod[P, T]:
    """On the fastest engine, unless the user has named one. PARI's gcd of long polynomials in
    several variables may not end, and only FLINT has the other routines."""

    def on_fastest(*args: Any) -> T:
        return (
            run("auto", job, *args) if NAMED_BACKEND.get() == "auto" else run_on_current(job, *args)
        )

    return staticmethod(on_fastest)  # type: ignore[arg-type]


class _Provider:
    isolate = _job(assistance.isolate)
    count_pair_sums = _job(pair_sums.count_pair_sums)
    naming_discs = staticmethod(root_discs.naming_discs)
    minimal_polynomial = _job(assistance.minimal_polynomial)
    inverse = _job(assistance.inverse)
    tower_product = _fastest_job(assistance.tower_product)
    primitive_element = _job(assistance.primitive_element)
    rational_multiple = _job(assistance.rational_multiple)
    common_field = staticmethod(joining.common_field)
    embed = staticmethod(joining.embed)
    conjugate_generator = staticmethod(joining.conjugate_generator)
    undivided = staticmethod(quotient.quotient)
    principal_root = staticmethod(towers.principal_root)
    cancelled = _job(assistance.cancelled)
    factored = _job(assistance.factored)
    symbolic_roots = _job(symbolic_roots)
    matrix_operation = _job(assistance.matrix_operation)
    matrix_product = _fastest_job(long_formulas.product)
    echelon_form = _fastest_job(long_formulas.echelon_form)
    resultant = _fastest_job(long_formulas.resultant)
    charpoly = _fastest_job(long_formulas.charpoly)
    inverse_mod = _fastest_job(long_formulas.inverse_mod)
    multiplied = _fastest_job(long_formulas.multiplied)
    reduced = _fastest_job(long_formulas.reduced)
    uniform = staticmethod(substitution.uniform)
    at_matrix = staticmethod(matrix.polynomial_at)
    normal_form = _job(normal.normal_form)
    is_nonzero = _job(normal.is_nonzero)
    function_factors = _job(normal.factors)
    function_disc = _fastest_job(assistance.function_disc)
    discs = _job(normal.discs)
    plain_disc = staticmethod(base_point.disc_of)
    primitive_vector = _job(normal.primitive)
    nearest_complex = staticmethod(base_point.nearest_complex)
    constant_sign = _job(real.constant_sign)
    possible_signs = _job(sign_search.possible_signs)
    conjugate = staticmethod(substitution.conjugate)
    value_of = staticmethod(substitution.value_of)
    as_nested_radicals = staticmethod(radicals.as_nested_radicals)
    simplified = _job(real.simplified)
    written = staticmethod(display.written)

    real_solver = staticmethod(real_solver)

    def factors(self, field: NumberField, f: Sequence[Scalar]) -> list[list[Scalar]]:
        """FLINT has no number fields of its own, and in a large one ours are far behind PARI's."""
        is_free = NAMED_BACKEND.get() == "auto" and on_main_thread() and is_available("pari")
        if is_free and field.degree >= _LARGE_FIELD:
            return run("pari", assistance.factors, field, f)
        return run_on_current(assistance.factors, field, f)

    def converted(self, value: object, engine: str) -> Any:
        if engine == "pari" and not on_main_thread():
            raise Unsupported("cypari2 works on the main thread only; call .to_pari() there")
        if not is_available(engine):
            raise Unsupported(f"the {engine} backend is not installed here; use .to_sympy()")
        return import_module(f"casbridge.backends.{engine}.export").export(value)


def lend_engines() -> None:
    provider.bind(_Provider)
