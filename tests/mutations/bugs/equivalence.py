import casbridge as cb
from tests.mutations.planting import Bug

FORMS, TUPLES = "algorithms.congruence.arithmetic.", "algorithms.tuples."
NILPOTENT, ZERO = "[0 1; 0 0]", "[0 0; 0 0]"

BUGS = [
    Bug("a sign that walks without changing the oddity", FORMS + "padic",
        "totals[start] += 4", "totals[start] += 0",
        cb.genus, "[1 0; 0 6]"),
    Bug("a sign left out of the symbol at an odd prime", FORMS + "padic",
        "else jacobi(determinant, p)", "else 1",
        cb.congruent, "[1 0 0; 0 1 0; 0 0 -9]", "[1 0 0; 0 -1 0; 0 0 9]", over="ZZ"),
    Bug("too many spinor norms at 2", FORMS + "spinor",
        "<< abs(exponent - s)", "<< min(abs(exponent - s), 2)",
        cb.congruent, "[-1 1 0; 1 63 0; 0 0 2]", "[-9 1 0; 1 7 0; 0 0 2]", over="ZZ"),
    Bug("a product taken in one order only", FORMS + "isometry",
        "self.pairs.append((transposed(source), transposed(target)))",
        "self.pairs.append((transposed(source), target))",
        cb.congruent, "[-1 1; 0 -1]", "[-1 0; 1 -1]", over="ZZ"),
    Bug("a discriminant from the wrong minor", FORMS + "prime_field",
        "A.select(pivots, pivots).det()", "A.select([0], [0]).det()",
        cb.congruent, "[0 1; 1 0]", "[2 0; 0 -2]", over="GF(7)"),
    Bug("relations left out of the spinning", TUPLES + "spinning",
        "for k in range(len(first)) if (k, j) not in origins",
        "for k in range(1) if (k, j) not in origins",
        cb.simultaneously_similar, ["[1 1; 0 1]", "[1 0; 1 1]"], ["[1 0; 1 1]", "[1 1; 0 1]"]),
    Bug("unitary similarity without the adjoint", TUPLES + "unitary",
        "[A, A.H], [B, B.H]", "[A, A], [B, B]",
        cb.unitarily_similar, "[1 1; 0 2]", "[1 2; 0 2]"),
]  # fmt: skip
