import casbridge as cb
from tests.mutations.planting import Bug

BLOCKS, SIMILAR = "algorithms.similarity.blocks", "algorithms.similarity.similar"
TWO_ONE_ONE = "[2 1 0 0; 0 2 0 0; 0 0 2 0; 0 0 0 2]"
CUBIC = "[0 0 1; 1 0 1; 0 1 0]"

BUGS = [
    Bug("Weyr's counts for block sizes", BLOCKS,
        "conjugate_partition(weyr + [1] * left)", "tuple(weyr + [1] * left)",
        cb.segre, TWO_ONE_ONE),
    Bug("roots in reverse order", "backends.values.roots",
        "or _compare_real_parts(self, j, self, k)", "or _compare_real_parts(self, k, self, j)",
        cb.segre, "[-3 1 2; 1 -1 0; 1 0 -2]"),
    Bug("invariant factors in reverse order", BLOCKS,
        "return descending[::-1]", "return descending",
        cb.minpoly, TWO_ONE_ONE),
    Bug("the same, with a symbol", BLOCKS,
        "return descending[::-1]", "return descending",
        cb.invariant_factors, TWO_ONE_ONE.replace("2", "a")),
    Bug("Faddeev's coefficients in reverse order", "algorithms.similarity.invariants",
        "descending[::-1]", "descending",
        cb.charpoly, CUBIC, method="faddeev"),
    Bug("a Frobenius form with its blocks in reverse order", BLOCKS,
        "return descending[::-1]", "return descending",
        cb.frobenius_form, "[2 0 0; 0 2 0; 0 0 3]"),
    Bug("a Jordan chain upside down", "algorithms.similarity.chains",
        "vectors += chain", "vectors += chain[::-1]",
        cb.jordan_form, "[3 1; -1 1]"),
    Bug("a false no", SIMILAR,
        ":= _different_sizes(structure, theirs)", ":= (f, (1,), (2,))",
        cb.similar, TWO_ONE_ONE, "[2 0 0 0; 0 2 0 0; 0 0 2 1; 0 0 0 2]"),
    Bug("the metric multiplied, not divided", "algorithms.similarity.segre",
        "g.solve(form)", "(g @ form)",
        cb.segre, "[1 0; 0 4]", metric="[1 0; 0 2]"),
    Bug("eigenvalues in descending order", "algorithms.similarity.eigenvalues",
        "return numbers + sorted(", "return numbers[::-1] + sorted(",
        cb.jordan_form, "[1 1 0; 0 0 2; 0 1 0]"),
]  # fmt: skip
