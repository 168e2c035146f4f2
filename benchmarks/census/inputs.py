"""Seeded calls of every declared function, with entries as people type them."""

import re
import shlex
from random import Random
from typing import NamedTuple

import casbridge as cb
from casbridge._cli.arguments import keyword_arguments, parse
from casbridge._declaring.lookup import declarations

KINDS = {
    "integers": ["-2", "4", "5", "-3", "7"],
    "decimals": ["0.5", "-1.25", "1/3", "0.07", "-2/7"],
    "complex": ["i", "-i", "1+i", "2-i"],
    "radical": ["sqrt(2)", "-sqrt(2)", "1+sqrt(2)"],
    "radicals": ["sqrt(2)", "-sqrt(2)", "sqrt(3)", "-sqrt(3)/2"],
    "pi": ["pi", "-pi", "2*pi"],
    "symbol": ["a", "-a", "2*a", "1-a"],
    "symbols": ["a", "b", "-b", "c"],
    "angle": ["cos(a)", "sin(a)", "-sin(a)"],
    "phase": ["exp(i*a)", "exp(-i*a)"],
    "amplitudes": ["sqrt(p)", "-sqrt(p)", "sqrt(1-p)"],
}
PLAIN = ["1", "1", "-1", "2", "3"]


class Call(NamedTuple):
    function: str
    kind: str
    order: int
    args: list
    options: dict

    def __str__(self):
        words = [*map(repr, self.args), *(f"{key}={x!r}" for key, x in self.options.items())]
        return f"{self.function}({', '.join(words)})"


class Draw:
    """Matrices as text. They are dense or half empty, and four entries in ten are of the kind."""

    def __init__(self, random, kind, order):
        self.random, self.kind, self.n = random, kind, order
        self.zeros = random.choice([0, 0.25, 0.55])

    def entry(self):
        if self.random.random() < self.zeros:
            return "0"
        return self.random.choice(KINDS[self.kind] if self.random.random() < 0.4 else PLAIN)

    def matrix(self, rows=None, columns=None, entry=None):
        rows, columns, entry = rows or self.n, columns or self.n, entry or self.entry
        lines = (", ".join(entry() for _ in range(columns)) for _ in range(rows))
        return f"[{'; '.join(lines)}]"

    def hermitian(self):
        text = self.matrix()
        A = cb.matrix(text, **assumed(text))
        return str(A + A.H)

    def basis(self):
        L = cb.Matrix(
            [self.random.randint(-1, 1) if j < i else int(i == j) for j in range(self.n)]
            for i in range(self.n)
        )
        return L @ L.T

    def similar(self, count=1):
        P, given = self.basis(), [self.matrix() for _ in range(count)]
        return given, [str(P @ cb.matrix(A) @ P.inv()) for A in given]

    def congruent(self):
        P, A = self.basis(), self.matrix()
        return [A, str(P.T @ cb.matrix(A) @ P)]

    def polynomial(self, rows=None, columns=None, terms=("", "", "+x", "*x")):
        return self.matrix(rows, columns, lambda: f"({self.entry()}){self.random.choice(terms)}")

    def family(self):
        """With one parameter at least."""
        A = self.matrix()
        return A if self.kind.startswith("symbol") else A.replace(",", "+g,", 1)


# By the name of a function, or else by those of its required parameters.
RECIPES = {
    "A": lambda d: [d.matrix()],
    "H": lambda d: [d.hermitian()],
    "A B": lambda d: [d.matrix(), d.matrix()],
    "A B C": lambda d: [d.matrix(), d.matrix(), d.matrix()],
    "A B C D": lambda d: [(d.matrix(), d.matrix())] * 2,
    "A Q": lambda d: [d.matrix(), d.hermitian()],
    "A f": lambda d: [d.matrix(), d.random.choice(["sqrt(x)", "log(x)", "cos(t*x)"])],
    "A parameter": lambda d: [d.family(), "a" if d.kind.startswith("symbol") else "g"],
    "simultaneously_similar": lambda d: list(d.similar(2)),
    "cases": lambda d: [d.random.choice(["rank", "stability", "segre"]), d.family()],
    "multiparameter_eigenvalues": lambda d: [
        [d.polynomial(2, 2, ("+x", "+y", "+x+y")) for _ in "xy"],
        "x y",
    ],
    "F": lambda d: [d.polynomial(d.n - d.random.randint(0, 1))],
    "R": lambda d: [d.polynomial(terms=("", "", "/x", "/(x+1)"))],
    "similar": lambda d: [A for (A,) in d.similar()],
    "intertwiners": lambda d: [A for (A,) in d.similar()],
    "congruent": Draw.congruent,
    "congruence_diagonal": lambda d: [d.hermitian()],
    "quadratic_invariants": lambda d: [d.hermitian()],
    "genus": lambda d: [d.hermitian()],
    "degeneracies": lambda d: [d.family()],
    "classify": lambda d: [[*map(cb.matrix, [d.matrix(), *(A for (A,) in d.similar())])]],
    "linear_system": lambda d: [d.matrix(), d.matrix(d.n, 1), d.matrix(1, d.n)],
    "spectrum": lambda d: [d.polynomial(d.n, d.n + 1, ("", "+x", "+y"))],
    "linearize": lambda d: [d.polynomial(d.n, d.n + 1, ("", "+x", "+y")), "x"],
    "common_zeros": lambda d: [[f"x^2 + ({d.entry()})*y - 1", f"y^2 + ({d.entry()})*x*y - 2"]],
    "segre_type": lambda d: [Draw(d.random, d.kind, 4).hermitian(), "diag(-1, 1, 1, 1)"],
    "petrov_type": lambda d: [[d.entry() for _ in range(5)]],
}


def calls(seed, names=(), kinds=(), orders=(2, 3, 4, 5)):
    """Without end, in rounds that each have every function with every kind. One that takes no
    matrix is asked its own example, in the first round."""
    known = {each.body.__name__.lstrip("_"): each for each in declarations()}
    pairs = [(name, kind) for name in sorted(names or known) for kind in kinds or KINDS]
    random, asked = Random(seed), set()
    while pairs:
        for name, kind in random.sample(pairs, len(pairs)):
            required = " ".join(x.name for x in known[name].arguments if x.required)
            if recipe := RECIPES.get(name) or RECIPES.get(required):
                order = random.choice(orders)
                args = recipe(Draw(random, kind, order))
                yield _with_options(Call(name, kind, order, args, {}), known[name], required)
            elif name not in asked:
                asked.add(name)
                yield _example(name, known[name])
        pairs = [pair for pair in pairs if pair[0] not in asked]


def _with_options(call, declaration, required):
    offered = {x.name for x in declaration.arguments}
    options = {}
    if required[:1] in ("F", "R") and (key := {"variable", "variables"} & offered):
        options[min(key)] = "x y" if call.function in ("spectrum", "linearize") else "x"
    if call.function == "common_zeros":
        options["variables"] = "x y"
    return call._replace(options=options | (assumed(call.args) if "assume" in offered else {}))


def assumed(given):
    return {"assume": "0 < p < 1"} if re.search(r"\bp\b", str(given)) else {}


def _example(name, declaration):
    options = parse([declaration.name, *shlex.split(declaration.example)])
    return Call(name, "example", 0, [], keyword_arguments(declaration, options))
