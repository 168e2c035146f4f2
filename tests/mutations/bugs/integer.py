import casbridge as cb
from tests.mutations.planting import Bug

PICARD, SUBJECT = "backends.pari.class_groups.picard", "algorithms.integer"
# Two sums of ideals of Z[∛421] with one Steinitz class; a search finds no transform for them.
IDEALS = (
    "[337 -181 31 -13 -285 -194; 1013 -1054 127 281 -471 -773; 0 -2072 130 1295 1554 -777;"
    " -506 1056 -96 -471 -160 586; 928 -1144 127 369 -299 -776; -1688 1938 -223 -581 650 1357]",
    "[451 1087 -228 -590 720 760; 9535 9754 -659 -6651 3769 13768; 914 1690 -300 -969 1018 1456;"
    " 12744 13109 -903 -8921 5101 18415; -4264 -3961 170 2799 -1334 -6081;"
    " 299 -168 129 0 -292 350]",
)
# The couplings have one determinant modulo 1009.
GLUED = tuple(
    f"[0 0 0 {top}; 0 0 0 {middle}; 0 0 0 {bottom}; 0 0 0 1009 0 0; 0 0 0 0 1009 0; 0 0 0 0 0 1009]"
    for top, middle, bottom in [
        ("513 428 395", "113 74 780", "549 637 383"), ("1 0 0", "0 1 0", "0 0 53")
    ]
)  # fmt: skip

BUGS = [
    Bug("a false no of order 2", f"{SUBJECT}.two_by_two",
        "if form == other:", "if form == other and not form[1]:",
        cb.similar, "[1 1; 0 6]", "[6 0; 1 1]", over="ZZ"),
    Bug("a false no from too few determinants", "backends.pari.class_groups.determinants",
        "if order > 1:\n", "if order < 1:\n",
        cb.similar, *GLUED, over="ZZ"),
    Bug("a false no from class groups", PICARD,
        "if not any(difference := ", "if any(difference := ",
        cb.similar, *IDEALS, over="ZZ"),
    Bug("a false local obstruction", f"{SUBJECT}.pairs",
        "found if isinstance(found, int) else None", "found if isinstance(found, int) else 2",
        cb.similar, *GLUED, over="ZZ"),
    Bug("a false no modulo m", f"{SUBJECT}.local",
        "if found is None:", "if found is None or part == 4:",
        cb.similar, "[0 1 0; 0 0 2; 0 0 0]", "[0 0 0; 2 0 0; 0 1 0]", over="ZZ/12"),
    Bug("a transform that ignores proper", f"{SUBJECT}.triangular",
        "if not proper and (2 *", "if (2 *",
        cb.similar, "[1 1; 0 6]", "[1 4; 0 6]", over="ZZ", proper=True),
    Bug("a canonical form that is not the least", f"{SUBJECT}.canonical",
        "least = min(least,", "least = max(least,",
        cb.integer_canonical_form, "[3 7; 2 -1]"),
    Bug("a class of order 2 left out", f"{SUBJECT}.canonical",
        "if b < a < c:", "if b < a < c < 0:",
        cb.integer_classes, "x^2 + 14"),
    Bug("the classes of an over-order left out", "backends.pari.class_groups.ideal_monoid",
        "for choice in product(*local):", "for choice in list(product(*local))[1:]:",
        cb.integer_classes, "x^3 - 16"),
    Bug("a centralizer of index 2", PICARD,
        "unit = units.times(units.one, column)",
        "unit = units.times(units.one, column * (1 + len(generators)))",
        cb.integer_centralizer, "[2 1; 1 1]"),
    Bug("a sublattice of the intertwiners", f"{SUBJECT}.intertwiners",
        "for S in Z.hermite(basis)]", "for S in Z.hermite([[2 * x for x in r] for r in basis])]",
        cb.intertwiners, "[0 2; 5 0]", "[0 1; 10 0]"),
    Bug("a minor left out of an ideal", f"{SUBJECT}.invariants",
        "for f in generators)", "for f in generators[:1])",
        cb.integer_invariants, "[1 2; 0 3]"),
    Bug("a Smith form in reverse order", "algorithms.linear.smith",
        "diagonal_matrix(diagonal, matrix.shape)", "diagonal_matrix(diagonal[::-1], matrix.shape)",
        cb.smith_form, "[2 4; 6 8]"),
    Bug("a period in reverse order", f"{SUBJECT}.continued_fraction",
        "tuple(terms[start:])", "tuple(terms[start:][::-1])",
        cb.continued_fraction, 0, 1, 7),
]  # fmt: skip
