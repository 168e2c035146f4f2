"""The formulas of one spacetime: one spelling for each name, definitions put in, and the
imaginary unit and differentials where they may stand."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from casbridge._input.floats import Floats
from casbridge._input.function_names import OF_COMPLEX
from casbridge._input.grammar import Node, nodes_of, parse, quoted
from casbridge._input.metrics.algebra import (
    I,
    conjugate,
    is_complex,
    real_and_imaginary,
    times,
)
from casbridge._input.metrics.formulas import FormulaReader
from casbridge._input.metrics.notation import MetricNotation
from casbridge._input.metrics.vocabulary import SPHERE, Vocabulary, key, plain, words
from casbridge._input.printed.latex import is_latex
from casbridge._input.readings import Doubt, divisor_doubt, formula_doubts
from casbridge.backends.errors import InputError
from casbridge.backends.generic.elementary.calculus import Derivative
from casbridge.backends.values import AlgebraicNumber, Scalar, symbols
from casbridge.backends.values.expression import (
    Expression,
    add,
    kind_of,
    multiply,
    name_of,
    names,
    nodes,
    number,
    orders_of,
    parts_of,
    raise_to,
    rational_of,
    rebuilt,
    replaced,
    subtract,
    symbol,
    undefined,
    with_parts,
)
from casbridge.backends.values.symbols import SymbolName

_HALF = Fraction(1, 2)


class Definition(NamedTuple):
    """name(formal)^power = value, where the value is still to be read."""

    formal: tuple[Expression, ...]
    power: int
    value: object


class MetricReader(FormulaReader):
    def __init__(self, floats: Floats = None) -> None:
        super().__init__(floats)
        self.vocabulary = Vocabulary()
        self.axes: tuple[str, ...] = ()
        self.definitions: dict[str, Definition] = {}
        self.used: set[str] = set()
        self.declared: set[str] = set()
        self.printed = self.elides = self.takes_complex = self.takes_forms = False
        self._spellings: dict[str, str] = {}
        self._values: dict[str, Expression] = {}
        self._being_read: list[str] = []
        self._in_prime = False
        self._square_roots: set[Expression] = set()

    def set_coordinates(self, axes: Iterable[str]) -> None:
        self.variables = self.axes = tuple(map(self.spelled, axes))
        self.vocabulary.coordinates = set(map(key, self.axes))

    @property
    def differentials(self) -> list[Expression]:
        return [symbol(f"d {name}") for name in self.axes]

    def spelled(self, name: str) -> str:
        """As the name was first written."""
        return self._spellings.setdefault(key(name), str(name))

    def declare(self, name: str, facts: Sequence[str]) -> None:
        self.declared.add(name)
        self._registered(symbols.declared(name, facts))

    def survey(self, given: Iterable[object]) -> None:
        for x in given:
            if isinstance(x, str):
                try:
                    self.vocabulary.survey(words(plain(x)))
                except InputError:
                    continue  # it is raised again, with its place, when the text is read

    def formula(self, x: object) -> Expression:
        if isinstance(x, Expression):
            return rebuilt(self._read_again)(x)
        if not isinstance(x, str):
            return super().formula(x)
        text = plain(x)
        if not self.printed and "j" not in self.axes and (self.takes_complex or not self.axes):
            text = re.sub(r"(?<![\w.])([0-9.]+)j\b", r"\1*i", text)
        notation = MetricNotation(self.vocabulary, self.printed, self.elides, is_latex(x))
        tree = parse(text := notation.text(words(text)))
        for node in nodes_of(tree) if self.printed else ():
            if node.kind == "invert" and node.value and node.value.close:
                raise divisor_doubt(node.value).refusal()
        self.vocabulary.doubts += formula_doubts(text, tree, (*self.axes, *self.definitions))
        return self._text(tree)

    def real(self, x: object) -> Expression:
        before, self.takes_complex = self.takes_complex, False
        try:
            if is_complex(formula := self.formula(x)):
                raise InputError(f"{quoted(str(x))} is not real, but it must be")
            return formula
        finally:
            self.takes_complex = before

    def defined(self, name: str) -> Expression:
        """The value, in terms of the formal arguments."""
        word = key(name)
        self.used.add(word)
        if word in self._being_read:
            raise InputError(f"the definition of {name} depends on itself")
        if word not in self._values:
            _, power, given = self.definitions[word]
            before, self.takes_complex = self.takes_complex, True
            self._being_read.append(word)
            value = self.formula(given)
            self._being_read.pop()
            self.takes_complex = before
            self._values[word] = value if power == 1 else self._square_root(value)
        return self._values[word]

    def _text(self, node: Node) -> Expression:
        if node.kind != "call" or node.text != "prime" or len(node.children) not in (2, 3):
            return super()._text(node)
        self._in_prime = True
        function = self._text(node.children[0])
        self._in_prime = False
        return self._primed(function, *map(self._text, node.children[1:]))

    def _read_again(self, x: Expression, parts: list[Expression]) -> Expression:
        if kind_of(x) == "symbol":
            return self._symbol(self._registered(name_of(x)))
        if kind_of(x) == "function" and not any(orders_of(x)):
            return self._function(self._registered(name_of(x)), parts)
        return with_parts(x, parts) if parts else x

    def _registered(self, name: str) -> str:
        if (spelled := self.spelled(name)) != name and isinstance(name, SymbolName):
            renamed = SymbolName(spelled)
            vars(renamed).update(vars(name))
            return super()._registered(renamed)
        return super()._registered(name if spelled == name else spelled)

    def _named(self, name: str) -> Expression:
        word = key(name)
        declared = word in self.definitions or word in self.vocabulary.coordinates
        if self.takes_forms and not declared and self.vocabulary.is_differential(name):
            return self._exterior_derivative(self._bare(name[1:]))
        if declared or name == "j":
            return self._symbol(self._registered(name))
        if name in ("i", "I") and self.takes_complex and name not in self._names:
            return I
        x = super()._named(name)
        return self._symbol(self._registered(name)) if x == symbol(name) else x

    def _bare(self, name: str) -> Expression:
        if arguments := self.vocabulary.arguments_of(name):
            return self._call(name, list(map(self._named, arguments)))
        declared = {*self.definitions, *self.vocabulary.coordinates}
        if SPHERE.fullmatch(key(name)) and key(name) not in declared:
            raise InputError("dΩ needs a definition, such as where='dΩ^2 = dθ^2 + sin(θ)^2 dφ^2'")
        return self._named(name)

    def _symbol(self, name: str) -> Expression:
        word = key(name)
        if word in self.definitions:
            formal = {name_of(x) for x in self.definitions[word].formal}
            if not (formal <= set(self.axes) or self._in_prime):
                raise InputError(f"{name} is a function, and needs its argument")
            return self.defined(name)
        stem = word.removesuffix("bar")
        if stem in self.definitions and is_complex(value := self.defined(stem)):
            return conjugate(value)
        return symbol(name)

    def _function(self, name: str, arguments: list[Expression]) -> Expression:
        word = key(name)
        if word not in self.definitions or (
            word in self._being_read and not self.definitions[word].formal
        ):
            return undefined(self._registered(name), self._real_arguments(name, arguments))
        formal, value = self.definitions[word].formal, self.defined(name)
        if len(formal) == len(arguments):
            moved = replaced(value, dict(zip(formal, arguments)))
            return self._square_root(parts_of(moved)[0]) if value in self._square_roots else moved
        listed = [name_of(x) for x in arguments]
        if not formal and set(self._coordinates_in(value)) <= set(listed) <= set(self.axes):
            return value
        raise InputError(
            f"{quoted(name)} is not defined with these arguments; write a product with *, "
            f"and a function as {name}(x) = …"
        )

    def _real_arguments(self, name: str, arguments: list[Expression]) -> list[Expression]:
        """A real function of w and its conjugate is any function of the two real coordinates."""
        planes = [self._coordinates_in(x) for x in arguments if is_complex(x)]
        if planes and (len(planes) != 2 or planes[0] != planes[1] or len(planes[0]) != 2):
            raise InputError(
                f"{name} has a complex argument; write a real function as {name}(w, wbar), and a "
                "holomorphic one as p(x, y) + i*q(x, y) with its equations in where="
            )
        real = iter(planes[0] if planes else ())
        return [self._named(next(real)) if is_complex(x) else x for x in arguments]

    def _call(self, name: str, parts: list[Expression]) -> Expression:
        word = name.lower()
        if key(name) in self.definitions and name != "D":
            return self._function(name, parts)
        if (
            name == "d"
            and self.takes_forms
            and len(parts) == 1
            and name_of(parts[0]) not in self.axes
        ):
            return self._exterior_derivative(parts[0])
        if len(parts) == 1 and (word in OF_COMPLEX or (word == "abs" and is_complex(parts[0]))):
            re, im = real_and_imaginary(parts[0])
            if kind_of(parts[0]) == "symbol":
                advice = "Define a complex one in where=, as in w = x + i*y; else rename it"
                subject = f"{parts[0]} under {word}"
                self.vocabulary.doubts.append(Doubt(subject, "real", "complex, or another", advice))
            if word == "abs":
                return self._square_root(add(times(re, re), times(im, im)))
            return re if word == "re" else im if word == "im" else conjugate(parts[0])
        return super()._call(name, parts)

    def _primed(
        self, f: Expression, order: Expression, argument: Expression | None = None
    ) -> Expression:
        """``f`` is the bare name of an undefined function, or the value of a defined one."""
        if kind_of(f) == "symbol" and argument is not None:
            return self._call(
                "partial",
                [undefined(name_of(f), [argument]), *[number(1)] * int(rational_of(order) or 0)],
            )
        formals = [d.formal for word, d in self.definitions.items() if self._values.get(word) is f]
        variables = next(iter(formals), ()) or tuple(map(symbol, self._coordinates_in(f)))
        if len(variables) != 1 or kind_of(f) == "symbol":
            raise InputError(
                "a prime or a dot needs a function of one variable, as in a'(t); "
                "else write diff(f(t, r), r)"
            )
        slope = self._derivative(f, [variables[0], order])
        return slope if argument is None else replaced(slope, {variables[0]: argument})

    def _derivative(self, x: Expression, variables: Sequence[Expression]) -> Expression:
        """Of R for R(t, r). That of a mere symbol would be 0, which nobody means."""
        if (
            kind_of(x) == "symbol"
            and self.axes
            and name_of(x) not in self.axes
            and x not in variables
        ):
            if x in self._values.values() or kind_of(x := self._bare(name_of(x))) != "symbol":
                return super()._derivative(x, variables)
            raise InputError(f"{x} is a constant; to differentiate it, give it arguments: {x}(…)")
        return super()._derivative(x, variables)

    def _by(self, x: Expression, variable: Expression) -> Expression:
        """By a complex coordinate too, with its conjugate held fixed."""
        plane = self._coordinates_in(variable)
        if not is_complex(variable) or len(plane) != 2:
            return super()._by(x, variable)

        def bracket(f: Expression) -> Expression:
            by_x, by_y = map(Derivative, plane)
            other = conjugate(variable)
            return subtract(times(by_x(f), by_y(other)), times(by_y(f), by_x(other)))

        return multiply(bracket(x), raise_to(bracket(variable), -1))

    def _exterior_derivative(self, x: Expression) -> Expression:
        if set(self.differentials) & set(nodes([x])):
            raise InputError("the exterior derivative of a form has no place in a line element")
        return add(
            *(times(Derivative(name)(x), d) for name, d in zip(self.axes, self.differentials))
        )

    def _square_root(self, x: Expression) -> Expression:
        self._square_roots.add(root := raise_to(x, _HALF))
        return root

    def _power(self, base: Expression, exponent: Expression) -> Expression:
        q = rational_of(exponent)
        if base == I and q != -1:
            raise InputError("i and I are the imaginary unit; give a real symbol another name")
        if base in self._square_roots and q is not None and q % 2 == 0:
            base, exponent = parts_of(base)[0], number(q // 2)
        return super()._power(base, exponent)

    def _value(self, x: Scalar) -> Expression:
        if self.takes_complex and isinstance(x, AlgebraicNumber) and not x.is_real:
            return add(self._value(x.real), multiply(self._value(x.imag), I))
        return super()._value(x)

    def _coordinates_in(self, x: Expression) -> Sequence[str]:
        present = names([x], "symbol")
        return [name for name in self.axes if name in present]
