"""Bugs that leave the core of an answer right, and spoil another field or its text."""

import casbridge as cb
from tests.mutations.planting import Bug

BUGS = [
    Bug("an angle with its arguments swapped", "algorithms.congruence.angle",
        "atan2(z.imag, z.real)", "atan2(z.real, z.imag)",
        cb.canonical_angles, "[1+2i]"),
    Bug("the eigenvalues ±ia called real", "algorithms.similarity.segre",
        "True if len(numbers) == len(self.blocks) else None", "True",
        cb.segre, "[0 a; -a 0]"),
    Bug("a power written upside down", "backends.values.notation",
        "self.power(n, e)", "self.power(e, n)",
        cb.minpoly, "[3 1; -1 1]"),
    Bug("a divisor without its brackets", "backends.values.notation",
        "text if _is_plain(x, text) else self.group(text)", "text",
        cb.spacetime, "ds^2 = -dt^2 + t^2 dz^2 + (dx^2 + dy^2)/y^2"),
    Bug("two keys exchanged", "algorithms.systems.system",
        '("is_stabilizable", "is_detectable")', '("is_detectable", "is_stabilizable")',
        cb.linear_system, "[-1 0; 0 2]", "[1; 0]", "[1 1]"),
    Bug("the torsion as a sum", "algorithms.integer.orders",
        "prod(self.orders)", "sum(self.orders) + 1",
        cb.integer_centralizer, "[0 -1; 1 0]"),
]  # fmt: skip
