"""A small job for each command, as a batch takes it."""

JORDAN = "[-3 1 2; 1 -1 0; 1 0 -2]"
UNITOID = "[1 1; 0 1+i]"
PENCIL = "[x 1 0; 0 x x^2]"
RATIONAL = "[1/s 0; 1 (s+1)/(s-2)]"
MINKOWSKI = "[-1 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1]"

JOBS = [
    {"command": "similar", "inputs": ["[0 2; 41 0]", "[0 1; 82 0]"]},
    {"command": "similar", "inputs": ["[0 2; 41 0]", "[0 1; 82 0]"], "over": "ZZ"},
    {"command": "similar", "inputs": ["[1 2; 0 1]", "[1 10; 0 1]"], "over": "ZZ/12"},
    {"command": "similar", "inputs": ["0 0 2; 1 0 0; 0 1 0", "0 1 0; 0 0 1; 2 0 0"], "over": "ZZ"},
    {"command": "segre", "inputs": ["[0 0 1; 1 0 1; 0 1 0]"]},
    {"command": "jordan", "inputs": [JORDAN]},
    {"command": "frobenius", "inputs": [JORDAN]},
    {"command": "charpoly", "inputs": [JORDAN], "method": "faddeev"},
    {"command": "minpoly", "inputs": ["[a 0; 0 a]"]},
    {"command": "invariant-factors", "inputs": [JORDAN]},
    {"command": "integer-canonical-form", "inputs": ["[3 7; 2 -1]"], "proper": True},
    {"command": "integer-classes", "inputs": ["x^2-10"]},
    {"command": "integer-invariants", "inputs": ["[0 2; 41 0]"]},
    {"command": "intertwiners", "inputs": ["[0 2; 41 0]", "[0 1; 82 0]"]},
    {"command": "represent", "inputs": [[1, 0, -2], 7]},
    {"command": "continued-fraction", "inputs": [0, 1, 82]},
    {"command": "smith", "inputs": ["[2 4; 6 8]"]},
    {"command": "congruent", "inputs": [UNITOID, "[1 0; 0 i]"]},
    {"command": "congruence-form", "inputs": [UNITOID]},
    {"command": "regularize", "inputs": ["[0 1 0; 0 0 0; 1 0 2]"], "kind": "transpose"},
    {"command": "is-unitoid", "inputs": [UNITOID]},
    {"command": "canonical-angles", "inputs": [UNITOID]},
    {"command": "cosquare", "inputs": [UNITOID]},
    {"command": "toeplitz-parts", "inputs": [UNITOID]},
    {"command": "inertia", "inputs": ["[1 i; -i -2]"]},
    {"command": "sector-test", "inputs": [UNITOID, "[1 0; 0 i]"], "M": 30, "N": 10},
    {"command": "spectrum", "inputs": ["[x y-1 0; 0 x+y x^2-2]"]},
    {"command": "common-zeros", "inputs": ["x^2+y^2-1", "x-y"], "variables": ["x", "y"]},
    {"command": "zeros-and-poles", "inputs": [RATIONAL]},
    {"command": "linearize", "inputs": ["[x*y-1 x+y]"], "lead": "x"},
    {"command": "eigenvalues", "inputs": [PENCIL]},
    {"command": "kronecker", "inputs": ["[1 0 0; 0 0 2]", "[0 1 0; 0 0 1]"]},
    {"command": "null-basis", "inputs": [PENCIL]},
    {"command": "delta-w", "inputs": [PENCIL]},
    {"command": "nabla-v", "inputs": [PENCIL]},
    {"command": "trapezoidal-form", "inputs": [PENCIL]},
    {"command": "smith-mcmillan", "inputs": [RATIONAL]},
    {"command": "segre-type", "inputs": ["[2 0 0 0; 0 1 0 0; 0 0 1 0; 0 0 0 1]", MINKOWSKI]},
    {"command": "petrov-type", "inputs": ["0 0 1+i 0 0"]},
    {"command": "classify-metric", "inputs": ["diag(-1, t, t, t)"], "coordinates": "t, x, y, z"},
]  # fmt: skip
