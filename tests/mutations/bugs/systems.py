import casbridge as cb
from tests.mutations.planting import Bug

HERE = "algorithms.systems."
HIDDEN = "[-1 0 0; 0 2 0; 0 0 -3]", "[1; 0; 1]", "[1 1 0]"

BUGS = [
    Bug("an unobservable mode left among the poles", HERE + "structure",
        "if not seen.outside.is_empty:", "if False:",
        cb.linear_system, *HIDDEN),
    Bug("poles on the axis called stable", HERE + "stability",
        "[renamed(c, record.names) for c in coefficients]", "[c or 1 for c in coefficients]",
        cb.linear_system, [1], [1, 3, 2, 6]),
    Bug("uncontrollable and unobservable exchanged", HERE + "structure",
        "reached.outside, seen.outside", "seen.outside, reached.outside",
        cb.linear_system, *HIDDEN),
    Bug("a hidden mode with the wrong value", HERE + "kalman",
        "A.select(free, free) - basis", "A.select(free, free) + basis",
        cb.linear_system, "[0 1; 1 0]", "[1; 1]", "[1 0]"),
    Bug("an order at infinity off by one", HERE + "structure",
        "[size - 1 for size in found.infinite]", "[size for size in found.infinite]",
        cb.linear_system, *HIDDEN),
    Bug("a controllability index too large", HERE + "structure",
        "_positive(pencil_structure(*pencil).right_indices)",
        "_positive([k + 1 for k in pencil_structure(*pencil).right_indices])",
        cb.linear_system, -1, 1, 1, E=2),
    Bug("the polynomial part with the wrong sign", HERE + "realization",
        "-C @ fast", "C @ fast",
        cb.linear_system, "[1 0; 0 1]", "[0; 1]", "[1 0]", E="[0 1; 0 0]"),
    Bug("the half-plane for the disc", HERE + "stability",
        "from_disc(f) if discrete else f", "f",
        cb.linear_system, "1/(z + 2)"),
    Bug("a gain whose sign is taken for granted", HERE + "stability",
        "is_positive(x) is not False", "bool(is_positive(x))",
        cb.linear_system, "1/(s - k)"),
    Bug("a zero that cancels is kept", HERE + "structure",
        "tops.append(invariant // common)", "tops.append(invariant)",
        cb.linear_system, "[1/s 0; 0 1]"),
    Bug("stable for all k, though not for one", HERE + "stability",
        "if not is_positive(c)]", "if not is_positive(c * 10**30 + 1)]",
        cb.linear_system, "1/(s + (k-1)^2)"),
]  # fmt: skip
