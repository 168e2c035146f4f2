import casbridge as cb
from tests.mutations.planting import Bug

HERE, CELLS = "algorithms.parameters.", "backends.generic.semialgebraic.cells"

# fmt: off
BUGS = [
    Bug("an isolated point lost", CELLS,
        "if len(f.names) == 2:", "if len(f.names) == 3:",
        cb.cases, "rank", "[a^2+b^2]"),
    Bug("an open end made closed", HERE + "describing",
        "(beyond == k)", "(beyond == beyond)",
        cb.cases, "inertia", "[1 a; a 4]"),
    Bug("Descartes' rule the wrong way round", HERE + "questions",
        "sum(a != b for", "sum(a == b for",
        cb.cases, "inertia", "[1 a; a 4]"),
    Bug("a double root on the axis called marginal", HERE + "numbers",
        "edge + edge.derivative()", "edge**0",
        cb.stability, "[0 1; 0 0]"),
    Bug("the smallest block for the largest", HERE + "numbers",
        "sizes[0] == 1", "sizes[-1] == 1",
        cb.is_diagonalizable, "[1 1 0; 0 1 0; 0 0 1]"),
    Bug("real eigenvalues without multiplicity", HERE + "numbers",
        "k * _count_real_roots(g)", "_count_real_roots(g)",
        cb.count_real_eigenvalues, "[1 1; 0 1]"),
    Bug("the whole matrix for each of its blocks", "algorithms.similarity.diagonal",
        "len(places) == len(rows)", "len(places) != len(rows)",
        cb.count_real_eigenvalues, "[0 1 0; -1 0 0; 0 0 2]"),
]
