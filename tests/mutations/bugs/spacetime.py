import casbridge as cb
from tests.mutations.planting import Bug

HERE = "algorithms.spacetime."
FLAT = "diag(-1, 1, 1, 1)"
COSMOS = "ds^2 = -dt^2 + t (dx^2 + dy^2 + dz^2)"
SPHERES = "ds^2 = -dt^2 + t^2 dz^2 + (dx^2 + dy^2)/y^2"
OPEN = "ds^2 = exp(k*t + x) (-dt^2 + dx^2 + dy^2 + dz^2)"
KASNER = "ds^2 = -dt^2 + t^4 (dx^2 + dy^2) + dz^2/t^2"

BUGS = [
    Bug("Petrov types N and III exchanged", HERE + "petrov_type",
        '    return by_blocks\n', '    return {"N": "III"}.get(by_blocks, by_blocks)\n',
        cb.petrov_type, [0, 0, 0, 0, 1]),
    Bug("the timelike direction in the wrong block", HERE + "segre_type",
        "g if negative == 1 else -g", "g",
        cb.segre_type, "diag(3, 1, 1, 1)", "diag(1, -1, -1, -1)"),
    Bug("type II for D", HERE + "petrov_invariants",
        "(i * i).scaled(Fraction(-1, 3))", "(i * i).scaled(Fraction(-1, 2))",
        cb.classify_metric, KASNER),
    Bug("a wrong sign in the Riemann tensor", HERE + "curvature",
        "[-(x * y) for x, y in zip(lower[b, d]", "[(x * y) for x, y in zip(lower[b, d]",
        cb.spacetime, COSMOS),
    Bug("a tachyonic fluid for a perfect one", HERE + "segre_invariants",
        "if min(signs) > 0 else", "if min(signs) < 0 else",
        cb.classify_metric, COSMOS),
    Bug("the same, for a tensor with a symbol", HERE + "segre_invariants",
        "if min(signs) > 0 else", "if min(signs) < 0 else",
        cb.segre_type, "diag(a, 1, 1, 1)", FLAT),
    Bug("inequalities the wrong way round", HERE + "cases",
        "known * v[k]", "-known * v[k]",
        cb.spacetime, OPEN),
    Bug("a case left out", HERE + "cases",
        "for answer in sorted({row.answer for row in rows}, key=SEGRE_TYPES.index):",
        "for answer in sorted({row.answer for row in rows}, key=SEGRE_TYPES.index)[:1]:",
        cb.spacetime, OPEN),
    Bug("a wrong factor in the Kretschmann scalar", HERE + "working",
        "mixed).scaled(4)", "mixed).scaled(2)",
        cb.spacetime, COSMOS),
    Bug("Weyl scalars of the wrong sign", HERE + "null_frames",
        "sign = -self._observer.sign(", "sign = self._observer.sign(",
        cb.spacetime, SPHERES),
    Bug("a pressure for the density", HERE + "stresses",
        "if observer.sign(minor) < 0:", "if observer.sign(minor) > 0:",
        cb.spacetime, SPHERES),
]  # fmt: skip
