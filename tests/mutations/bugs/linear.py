import casbridge as cb
from tests.mutations.planting import Bug

HERE = "algorithms.linear."

BUGS = [
    Bug("a rank that is one too high", HERE + "fields",
        "    units = 0\n", "    units = 1\n",
        cb.rank, "[1 a; 2 2a]"),
    Bug("a kernel of the transpose", HERE + "fields",
        "matrix(A).echelon_kernel()", "matrix(A).T.echelon_kernel()",
        cb.null_space, "[1 a; 2 2a]"),
    Bug("a transform that is not inverted", HERE + "fields",
        ".inverse().value()", ".value()",
        cb.echelon_form, "[1 2 3; 4 5 6]"),
    Bug("a solution with the wrong sign", HERE + "fields",
        "particular = -basis", "particular = basis",
        cb.solve, "[1 a]", "[1]"),
    Bug("an obstruction that is integral", HERE + "lattices",
        "y / (2 * next", "y / (1 * next",
        cb.solve, "[1; 1]", "[0; 1]", over="ZZ"),
    Bug("Sylvester's equation with -C", HERE + "matrix_equations",
        "A @ S - C @ P", "A @ S + C @ P",
        cb.sylvester, "[1 2; 0 3]", "[a]", "[1; 1]"),
    Bug("a Hermitian part that is not halved", HERE + "matrix_equations",
        "(X + X.H) / 2", "(X + X.H)",
        cb.lyapunov, "[0 1; -1 0]", "[1 0; 0 -1]"),
    Bug("a pseudoinverse without conjugates", HERE + "fields",
        "adjoint = A.H", "adjoint = A.T",
        cb.pseudoinverse, "[1 2i]"),
    Bug("singular values that ascend", HERE + "singular_values",
        "reversed(values)", "values",
        cb.singular_values, "[3 0; 4 5]"),
]  # fmt: skip
