"""The printed text of an answer, put into its equation by mpmath at a random point.

Python's own parser reads the text, so this shares no code with casbridge.
"""

import ast
import operator
import re
from random import Random

import mpmath
from mpmath import mp

_OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_FUNCTIONS = {"abs": abs, "polyval": lambda *x: mpmath.polyval(x[:-1], x[-1])}


class Point:
    """``point[key]`` is that part of the record, as a number or a matrix."""

    def __init__(self, call, record):
        self.record, self.args, self._random = record, call.args, Random(str(call))
        self.values, self._roots = {"i": mp.j, "pi": +mp.pi, "n": 7}, {}
        self.A = self.of(record["inputs"][0])

    def __getitem__(self, key):
        return self.of(self.record[key])

    def of(self, data, **at):
        if isinstance(data, list):
            return mp.matrix([[self.of(x, **at) for x in row] for row in data])
        text = re.sub(r"\blambda\b", "lambda_", str(data)).replace("^", "**")
        return self._value(ast.parse(text, mode="eval").body, at)

    def _value(self, node, at):
        match node:
            case ast.Constant(value):
                return mp.mpf(str(value))
            case ast.Name(name):
                drawn = mp.mpf(self._random.uniform(0.1, 0.9))
                return at[name] if name in at else self.values.setdefault(name, drawn)
            case ast.UnaryOp(ast.USub(), x):
                return -self._value(x, at)
            case ast.BinOp(x, sign, y):
                return _OPERATORS[type(sign)](self._value(x, at), self._value(y, at))
            case ast.Call(ast.Name("root"), [p, k]):
                names = {x.id for x in ast.walk(p) if isinstance(x, ast.Name)}
                return self._zeros(p, max(x for x in names if x.rstrip("_") == "x"), at)[k.value]
            case ast.Call(ast.Name("rootsum"), [p, ast.Name(x), term]):
                return sum(self._value(term, {**at, x: r}) for r in self._zeros(p, x, at))
            case ast.Call(ast.Name(name), arguments):
                function = _FUNCTIONS.get(name) or getattr(mpmath, name)
                return function(*(self._value(x, at) for x in arguments))
        raise NotImplementedError(ast.dump(node))

    def _zeros(self, p, x, at):
        """Real ones first, then by real and imaginary part. The coefficients are a Fourier
        transform of the values on a circle."""
        if (text := ast.unparse(p)) not in self._roots:
            size = 1 + max(map(int, re.findall(rf"\b{x} \*\* (\d+)", text)))
            circle = mp.unitroots(size)
            values = [self._value(p, {**at, x: z}) for z in circle]
            f = [
                mp.chop(sum(y / z**k for y, z in zip(values, circle)) / size, 1e-120)
                for k in range(size)
            ]
            while not f[-1]:
                f.pop()
            roots = [mp.chop(z, 1e-80) for z in mp.polyroots(f[::-1], 900, extraprec=900)]
            self._roots[text] = sorted(
                roots, key=lambda z: (z.imag != 0, mp.nint(z.real * 10**60), z.imag)
            )
        return self._roots[text]


def _similarity(s):
    if s.record["transform"]:
        B = s["form"] if "form" in s.record else s.of(s.record["inputs"][1])
        yield s["transform"] * B * s["transform"] ** -1, s.A


def _congruence(s):
    if s.record["transform"]:
        B = s["form"] if "form" in s.record else s.of(s.record["inputs"][1])
        yield s["transform"].H * s.A * s["transform"], B


def _determinant(s):
    return mp.det(s.of("x") * mp.eye(s.A.rows) - s.A)


def _segre(s):
    x, blocks = s.of("x"), s.record["blocks"]
    powers = ((x - s.of(b["eigenvalue"])) ** sum(map(int, b["sizes"])) for b in blocks)
    yield mp.fprod(powers), _determinant(s)


def _eigensystem(s):
    for value, V in zip(s.record["values"], map(s.of, s.record["vectors"])):
        yield s.A * V, V * s.of(value["eigenvalue"])


def _equivalence(s):
    if s.record.get("left"):
        yield s["left"] * s.A * s["right"], s["form"]


def _transfer(s):
    B, C, D = map(s.of, s.record["inputs"][1:])
    yield C * (s.of("s") * mp.eye(s.A.rows) - s.A) ** -1 * B + D, s["transfer"]


def _kernel(s):
    if s.record["value"] and s.record["value"][0]:
        yield s.A * s["value"], 0


def _solution(equation):
    def pairs(s):
        if s.record["solvable"]:
            yield equation(s["particular"], *map(s.of, s.record["inputs"]))

    return pairs


def _function(s):
    F, A = s["formula"], s.A
    match s.record["options"]["f"]:
        case "sqrt(x)":
            yield F * F, A
        case "log(x)":
            yield mp.expm(F), A
        case _:
            yield F, mp.cosm(A * s.of("t"))


def _singular_values(s):
    squares = (s.of("x") - s.of(x) ** 2 for x in s.record["value"])
    yield mp.fprod(squares), mp.det(s.of("x") * mp.eye(s.A.rows) - s.A.H * s.A)


def _rank(s):
    return sum(x > 1e-40 for x in mp.svd(s.A * mp.j, compute_uv=False))


# Each gives pairs that must be equal.
EQUATIONS = {
    **dict.fromkeys(["jordan_form", "frobenius_form", "similar"], _similarity),
    **dict.fromkeys(["congruence_diagonal", "congruent"], _congruence),
    **dict.fromkeys(["smith_form", "smith_mcmillan"], _equivalence),
    "segre": _segre,
    "eigensystem": _eigensystem,
    "linear_system": _transfer,
    **dict.fromkeys(["null_basis", "null_space"], _kernel),
    "solve": _solution(lambda X, A, B: (A * X, B)),
    "sylvester": _solution(lambda X, A, B, C: (A * X + X * B, C)),
    "lyapunov": _solution(lambda X, A, Q: (A * X + X * A.H, -Q)),
    "matrix_function": _function,
    "singular_values": _singular_values,
    "rank": lambda s: [(s["value"], _rank(s))],
    "echelon_form": lambda s: [(s["transform"] * s.A, s["form"])],
    "pseudoinverse": lambda s: [(s.A * s["value"] * s.A, s.A)],
    "charpoly": lambda s: [(s["value"], _determinant(s))],
    "invariant_factors": lambda s: [(mp.fprod(map(s.of, s.record["value"])), _determinant(s))],
    "cosquare": lambda s: [(s.A.H * s["value"], s.A)],
    "matrix_exp": lambda s: [(s["formula"], mp.expm(s.A * s.of("t")))],
    "matrix_power": lambda s: [(s["formula"], s.A**7)],
    "nabla_v": lambda s: [(s["nabla"] * s["V"], s.A)] if int(s.record["rank"]) else [],
}


def holds(call, record):
    """None if the answer has nothing to put in."""
    with mp.workdps(150):
        gaps = [x - y for x, y in EQUATIONS[call.function](Point(call, record))]
        return all(mp.norm(gap) < 1e-40 for gap in gaps) if gaps else None
