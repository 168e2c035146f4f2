"""A linear system in any of the forms in which engineers have one."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any

from casbridge._input.assumptions import declaring_positive
from casbridge._input.declarations import OTHER_SPELLING
from casbridge._input.files import named_variables
from casbridge._input.floats import Floats
from casbridge._input.grammar import names_of
from casbridge._input.nesting import depth_of, exact_json, is_flat, is_table, one_level, unwrapped
from casbridge._input.pencils import is_whole_matrix, possibly_empty
from casbridge._input.reader import Reader, naming
from casbridge._input.readings import Doubt
from casbridge._input.system_objects import library_of_system, parts_of_object
from casbridge._input.transfer import (
    FORMS,
    SystemInput,
    from_roots,
    not_constant,
    numbers,
    of_coefficients,
    of_formulas,
    of_transfer,
    variable_doubts,
)
from casbridge._input.variables import variable_names
from casbridge.algorithms.systems.structure import StateSpace
from casbridge.algorithms.systems.system import LinearSystem, given_as
from casbridge.backends.errors import InputError, collected_warnings, warn
from casbridge.backends.values import Matrix, Scalar, domain_of
from casbridge.backends.values.algebraic import AlgebraicNumber
from casbridge.backends.values.display import shown
from casbridge.backends.values.functions import PI_NAMES
from casbridge.backends.values.matrix import size_text
from casbridge.backends.values.symbols import facts_of

_STORED_NAMES = {name.lower(): name for name in (*"ABCDE", "num", "den", "dt", "transfer")}
_STORED_NAMES["ts"] = "dt"
_DELAY = re.compile(r"(?:input|output|io|internal|transport)_?delay(?:s|matrix)?", re.IGNORECASE)


class _TwoArguments(tuple[object, ...]):
    """Alone they are num and den, while A and B by name are a pair."""


def is_system(x: object) -> bool:
    """A system object, ours too, or SciPy's tuple (num, den), (zeros, poles, gain) or (A, B, C, D).
    A tuple of two equally long rows is also a matrix."""
    if isinstance(x, LinearSystem) or library_of_system(x):
        return True
    if not isinstance(x, tuple):
        return False
    if len(x) == 2 and (all(map(is_flat, x)) or all(depth_of(part) == 3 for part in x)):
        return True
    has_number = len(x) in range(2, 6) and any(not depth_of(p) and not is_table(p) for p in x)
    return has_number or _is_zeros_poles_gain(x) or (len(x) == 4 and is_whole_matrix(x[0]))


def plain_inputs(inputs: Sequence[object]) -> dict[str, Any]:
    """The positional arguments of a job or a record, by name. They are data from a stranger."""
    if len(inputs) > 4:
        raise InputError(f"a system has at most four inputs, not {len(inputs)}; E is an option")
    if any(map(_names_a_file, inputs)):
        raise InputError("text does not name a file here; give the matrices, or a pathlib.Path")
    return by_position(inputs)


def by_position(inputs: Sequence[object]) -> dict[str, Any]:
    given = {name: x for name, x in zip("ABCD", inputs) if x is not None}
    return {"A": _TwoArguments(given.values())} if list(given) == ["A", "B"] else given


def read_system(arguments: Mapping[str, object], floats: Floats) -> SystemInput:
    """From the arguments of ``linear_system``."""
    given = {name: x for name, x in arguments.items() if x is not None}
    variable, positive = given.pop("variable", None), given.pop("positive", None)
    parts = _named(given)
    declared = variable_names(positive) if positive else ()
    signs = (*parts.pop("positive", ()), *declared)
    dt = _sampling_time(parts.pop("dt", None), floats)
    if (own := _sampling_time(parts.pop("own_dt", None), floats)) is not None:
        if dt is not None and (
            bool(dt) != bool(own) or not (dt is True or own is True or dt == own)
        ):
            has = f"has dt = {own}" if own else "is continuous"
            raise InputError(f"dt is {dt}, but the system {has}; nothing is resampled here")
        dt = own if dt is None or dt is True else dt
    chosen = None if variable is None else _one_name(variable)
    written = _one_name(parts.pop("written_in")) if "written_in" in parts else chosen
    with declaring_positive(signs):
        reader = Reader(floats, [written] if written else ())
        reader.factors = ("s", "z", "K", "k", *signs)
        found = _read(reader, parts, written, chosen, dt)
    names = names_of(*reader.trees.values())
    letter = written or ("s" if "s" in names and found.variable not in names else found.variable)
    if "transfer" in parts or ("num" in parts and letter in names):
        meant = (*reader.variables, *filter(facts_of, domain_of(*found.given).parameters))
        for doubt in variable_doubts(reader.trees.values(), letter, meant):
            doubt.warn()
    found = found._replace(positive=_positive(found, signs, declared))
    if isinstance(found.given, Matrix) and reader.rounding:  # its entries are put together here
        entries = (x for row in found.given for x in row)
        return found._replace(rounding=dict.fromkeys(entries, max(reader.rounding.values())))
    return found._replace(rounding=reader.rounding)


def _read(
    reader: Reader, parts: Mapping[str, Any], written: str | None, chosen: str | None, dt: Any
) -> SystemInput:
    keys = parts.keys() - {"unnamed"}  # which marks those that came by position
    if "A" in keys and keys <= {*"ABCDE"}:
        system = _state_space(reader, parts)
        name = chosen or written or ("z" if dt else "s")
        for letter, matrix in zip("ABCDE", system):
            if matrix is not None and name in domain_of(matrix).symbols:
                raise not_constant(letter, name)
        return SystemInput(system, name, dt or None)
    if keys == {"transfer"}:
        return of_formulas(reader, parts["transfer"], written, chosen, dt, "unnamed" not in parts)
    if keys == {"zeros", "poles", "gain"}:
        name = chosen or ("z" if dt else "s")
        top, bottom = (from_roots(reader, parts[key], key, name) for key in ("zeros", "poles"))
        with naming("gain"):
            gain = reader.scalar(unwrapped(parts["gain"]))
        if dt is None and "unnamed" in parts and _may_be_sampled(parts):
            other = "num, den and a sampling time"
            advice = "Pass dt=0 if that is meant; else use linear_system(num, den, dt=dt)"
            Doubt("the triple", "zeros, poles and gain", other, advice).warn()
        return of_transfer(Matrix([[gain * top]]), Matrix([[bottom]]), name, chosen, dt)
    if keys == {"num", "den"}:
        return of_coefficients(reader, parts, written, chosen, dt)
    raise InputError(f"{FORMS}; not {', '.join(x for x in parts if x in keys) or 'nothing'}")


def _of_pair(A: object, B: object) -> dict[str, Any]:
    """With C = I if A is square. A flat list, a bare number before one, and a polynomial in s or z
    are num, as they are by position."""
    if depth_of(A) < 3 and (is_whole_matrix(A) or not (depth_of(A) or depth_of(B))):
        with collected_warnings():
            matrix = _block(Reader("decimal"), A, "A")
        n, columns = matrix.shape
        if n == columns and (n > 1 or not {"s", "z"} & {*domain_of(matrix).symbols}):
            return {"A": A, "B": B, "C": Matrix.identity(n)}
    return {"num": A, "den": B}


def _may_be_sampled(parts: Mapping[str, Any]) -> bool:
    """SciPy's (num, den, dt) has the shape of (zeros, poles, gain). Only the values can speak
    against it: an empty or a complex list, or a gain of 1 or more with all poles negative."""
    reader, lists = Reader("decimal"), (parts["zeros"], parts["poles"], [unwrapped(parts["gain"])])
    num, den, (step,) = (numbers(reader, x, "", "") for x in lists)
    if not (num and den and den[0]) or any(
        isinstance(x, AlgebraicNumber) and not x.is_real for x in (*num, *den)
    ):
        return False
    is_stable = all(not isinstance(x, int | Fraction) or x < 0 for x in den)
    is_time = isinstance(step, int | Fraction) and step > 0 and (step < 1 or not is_stable)
    return is_time or parts["gain"] is True


def _positive(found: SystemInput, named: Sequence[str], declared: Sequence[str]) -> tuple[str, ...]:
    """The symbols that are named, and those that SymPy takes for positive."""
    matrices = [found.given] if isinstance(found.given, Matrix) else found.given
    domain = domain_of(*(M for M in matrices if M is not None))
    present = {*domain.parameters, *(OTHER_SPELLING.get(x, x) for x in domain.parameters)}
    if absent := [name for name in declared if name not in present]:
        warn(f"positive: {', '.join(absent)} is no symbol of the system; check the spelling")
    named = (*named, *(OTHER_SPELLING.get(x, x) for x in named), *PI_NAMES)
    return tuple(
        name
        for name in domain.symbols
        if name != found.variable and (name in named or "positive" in facts_of(name))
    )


def _names_a_file(x: object) -> bool:
    return isinstance(x, str) and x.lower().removesuffix(".gz").endswith((".mat", ".npz"))


def _named(parts: dict[str, Any]) -> dict[str, Any]:
    """The arguments under the names of what they are, whichever places they came in."""
    rest = {key: parts.pop(key) for key in ("dt", "E") if key in parts}
    if isinstance(parts.get("A"), _TwoArguments) and len(parts) > 1:
        parts = dict(zip("AB", parts.pop("A"))) | parts
    if list(parts) == ["A"]:
        parts = _unpacked(parts["A"])
        if "dt" in parts:
            parts["own_dt"] = parts.pop("dt")
        if "E" in parts and "E" in rest:
            raise InputError("E is given twice")
    elif list(parts) == ["A", "B"]:
        parts = _of_pair(**parts)
    elif list(parts) == ["A", "B", "C"]:
        parts = _in_order(list(parts.values()))
    return parts | rest


def _in_order(parts: Sequence[object]) -> dict[str, Any]:
    if len(parts) == 2:
        return {"num": parts[0], "den": parts[1], "unnamed": True}
    if _is_zeros_poles_gain(parts):
        return {**dict(zip(("zeros", "poles", "gain"), parts)), "unnamed": True}
    return dict(zip("ABCD", parts))


def _unpacked(x: Any) -> dict[str, Any]:
    if isinstance(x, LinearSystem):
        given = given_as(x)
        parts = {"transfer": given} if isinstance(given, Matrix) else given._asdict()
        parts = {key: part for key, part in parts.items() if part is not None}
        return {**parts, "dt": x.dt or 0, "written_in": x.variable, "positive": x.positive}
    if library_of_system(x):
        return parts_of_object(x)
    x = Path(x) if _names_a_file(x) else x
    if isinstance(x, PathLike):
        with naming(str(x)):
            if variables := named_variables(x):
                return _stored(variables)
    if isinstance(x, str) and re.match(r'\s*\{\s*"(?i:a|num|transfer|dt)"\s*:', x):
        x = exact_json(x)
    if isinstance(x, Mapping):
        return _stored(x)
    if isinstance(x, tuple) and len(x) > 2 and is_system(x):
        return _of_tuple(x)
    if isinstance(x, list | tuple):
        if _ends_with_dt(x):
            return _in_order(x[:-1]) | {"dt": x[-1]}
        if is_system(x) or _is_no_matrix(x):
            return _in_order(x)
    return {"transfer": x, "unnamed": True}


def _of_tuple(parts: tuple[object, ...]) -> dict[str, Any]:
    """SciPy's, in which a bare number may stand for a list or a matrix."""
    if len(parts) == 5 or _ends_with_dt(parts):
        return _in_order(parts[:-1]) | {"dt": parts[-1]}
    if len(parts) == 4 or depth_of(parts[2]) or any(map(is_whole_matrix, parts)):
        return _in_order(parts)
    roots = _in_order([*(x if depth_of(x) else [x] for x in parts[:2]), parts[2]])
    if depth_of(parts[0]) or not depth_of(parts[1]) or not _may_be_sampled(roots):
        return roots
    advice = "Use linear_system(num, den, dt=dt), or put the one zero in a list"
    Doubt("the triple", "num, den and dt", "zeros, poles and gain", advice).warn()
    return _in_order(parts[:2]) | {"dt": parts[2]}


def _ends_with_dt(parts: Sequence[object]) -> bool:
    """As SciPy's ``cont2discrete`` gives a system."""
    return list(map(depth_of, parts)) in ([2, 1, 0], [1, 1, 0, 0], [2, 2, 2, 2, 0])


def _is_no_matrix(parts: Sequence[Any]) -> bool:
    """Whether these are (num, den) or (A, B, C, D), and cannot be the rows of one matrix."""
    if len(parts) == 2 and all(map(is_flat, parts)):
        return len(parts[0]) != len(parts[1])
    if len(parts) == 2:
        return isinstance(parts, tuple) or depth_of(parts[0]) > 1
    return len(parts) in (3, 4) and is_whole_matrix(parts[0])


def _stored(variables: Mapping[str, Any]) -> dict[str, Any]:
    """From the variables of a file or the fields of its one struct. Capitals go first, and
    MATLAB's empty E is the identity."""
    groups: dict[str, dict[str, Any]] = {}  # the key of each part
    for key in sorted(variables, key=str, reverse=True):
        owner, _, field = str(key).rpartition(".")
        if field.lower() in _STORED_NAMES:
            groups.setdefault(owner, {})[_STORED_NAMES[field.lower()]] = key
    systems = {
        owner: keys
        for owner, keys in groups.items()
        if any(keys.keys() >= needed for needed in ({*"ABC"}, {"num", "den"}, {"transfer"}))
    }
    if len(systems) > 1:
        raise InputError(f"there are several systems: {', '.join(x or 'A, B, C' for x in systems)}")
    if not systems:
        found = ", ".join(map(str, variables)) or "nothing"
        raise InputError(f"a system needs A, B and C, or num and den; this has {found}")
    ((owner, keys),) = systems.items()
    for key, value in variables.items():
        home, _, field = str(key).rpartition(".")
        if home == owner and _DELAY.fullmatch(field) and not _is_zero(value):
            raise InputError(
                f"{key} is not zero, and a delay is not rational; absorb it into the "
                "model, or replace it by a Padé approximant"
            )
    parts = {name: variables[key] for name, key in keys.items()}
    for name, fellows in ("D", "BC"), ("E", "A"):
        cases = {str(keys[x])[-1].islower() for x in fellows if x in keys}
        if name in keys and cases and str(keys[name])[-1].islower() not in cases:
            if (twin := str(keys[name])[:-1] + str(keys[name])[-1].swapcase()) in variables:
                parts[name] = variables[twin]
            elif str(keys[name])[-1].islower():
                advice = f"If it is, call it {name}; else remove it"
                Doubt(keys[name], "another variable and skipped", name, advice).warn()
                del parts[name]
    if "E" in parts and (parts["E"] is None or 0 in getattr(parts["E"], "shape", ())):
        del parts["E"]
    if "dt" in parts and unwrapped(parts["dt"]) == -1:  # MATLAB's unspecified sampling time
        parts["dt"] = True
    return parts


def _is_zero(x: Any) -> bool:
    return all(map(_is_zero, one_level(x))) if depth_of(x) else unwrapped(x) in (0, "0", None)


def _sampling_time(dt: object, floats: Floats) -> Scalar | None:
    """0 for continuous time. It decides nothing, so a rounded one is not refused."""
    dt = unwrapped(dt)
    if isinstance(dt, str) and dt.strip().lower() == "true":
        return True
    if dt is None or dt is True:
        return dt
    with naming("dt"):
        try:
            step = Reader(floats).scalar(dt)
        except InputError:
            step = Reader(floats or "rational").scalar(dt)
        if domain_of([step]).symbols:
            return step
        if (isinstance(step, AlgebraicNumber) and not step.is_real) or step < 0:  # type: ignore[operator]
            raise InputError(f"{shown(step)} is no sampling time; give a positive number, or True")
    return step


def _state_space(reader: Reader, parts: Mapping[str, Any]) -> StateSpace:
    if missing := [name for name in "BC" if name not in parts]:
        raise InputError(f"a state-space system needs {' and '.join(missing)} too")
    A, B, C = (_block(reader, parts[name], name) for name in "ABC")
    n = A.shape[0]
    if A.shape != (n, n):
        raise InputError(f"A must be square, but it is {size_text(A)}")
    B = B.T if is_flat(parts["B"]) and B.shape[1] == n != 1 else B
    C = C.T if is_flat(parts["C"]) and n == 1 else C
    D = _block(reader, parts.get("D", 0), "D")
    if not n:  # libraries disagree about the shapes of empty matrices
        if 0 not in B.shape or 0 not in C.shape:
            raise InputError("A is empty, so B and C must be empty too")
        return StateSpace(A, Matrix([], D.shape[1]), Matrix([()] * D.shape[0]), D)
    if B.shape[0] != n:
        raise InputError(f"A is {n}×{n}, so B must have {n} rows, but it is {size_text(B)}")
    if C.shape[1] != n:
        raise InputError(f"A is {n}×{n}, so C must have {n} columns, but it is {size_text(C)}")
    shape = C.shape[0], B.shape[1]
    if 0 in D.shape or (D.shape == (1, 1) and not D[0, 0]):
        D = Matrix([[0] * shape[1]] * shape[0], shape[1])
    D = D.T if is_flat(parts.get("D")) and D.shape != shape else D
    if D.shape != shape:
        raise InputError(
            f"B is {size_text(B)} and C is {size_text(C)}, so D must be {shape[0]}×{shape[1]}, "
            f"not {size_text(D)}"
        )
    E = _block(reader, parts["E"], "E") if "E" in parts else None
    if E is not None and E.shape != A.shape:
        raise InputError(f"A is {n}×{n}, but E is {size_text(E)}")
    return StateSpace(A, B, C, D, None if E is None or Matrix.identity(n) == E else E)


def _block(reader: Reader, data: Any, name: str) -> Matrix:
    """A number is 1×1, and a flat list is one row."""
    if is_flat(data) and len(data):
        data = [data]
    elif not is_table(data) and not is_flat(data):
        data = [[unwrapped(data)]]
    return possibly_empty(reader, data, name)


def _is_zeros_poles_gain(parts: Sequence[object]) -> bool:
    if len(parts) != 3 or (isinstance(parts[2], str) and is_whole_matrix(parts[2])):
        return False
    return is_flat(parts[0]) and is_flat(parts[1]) and not depth_of(parts[2])


def _one_name(variable: object) -> str:
    names = variable_names(variable)
    if len(names) > 1:
        raise InputError(f"a transfer matrix has one variable, not {', '.join(names)}")
    return names[0]
