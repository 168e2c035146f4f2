"""The kinds of record for similarity over a field that the other examples leave out."""

DEROGATORY = "[3 1 0; -1 1 0; 1 1 2]"
GAUSSIAN = "[i 1 0; 0 i 1; 2 0 1/2]"
SYMBOLIC = "[a 1; 1 2*a]"

JOBS = [
    {"command": "similar", "inputs": ["[1 2; 3 4]", "[1 2; 3 5]"]},
    {"command": "similar", "inputs": [DEROGATORY, "[2 1 0; 0 2 1; 0 0 2]"], "over": "QQ"},
    {"command": "similar", "inputs": ["[a 1; 0 2]", "[2 0; 3 a]"]},
    {"command": "similar", "inputs": ["[a 1; 0 a]", "[a 0; 0 a]"]},
    {"command": "segre", "inputs": ["[0 1; 1 2]"], "metric": "[-1 0; 0 1]"},
    {"command": "segre", "inputs": ["[sqrt(2) 1; 0 1]"]},
    {"command": "jordan", "inputs": [DEROGATORY]},
    {"command": "jordan", "inputs": [GAUSSIAN]},
    {"command": "jordan", "inputs": ["[1 1; 1 0]"]},
    {"command": "jordan", "inputs": [SYMBOLIC]},
    {"command": "frobenius", "inputs": [SYMBOLIC]},
    {"command": "charpoly", "inputs": [SYMBOLIC]},
    {"command": "minpoly", "inputs": [DEROGATORY]},
    {"command": "classify", "inputs": ["[1 1; 0 6]", "[1 0; 0 1]", "[6 0; 1 1]"]},
    {"command": "classify", "inputs": ["[1 1; 0 6]", "[1 2; 0 6]", "[6 0; 1 1]"], "over": "ZZ"},
    {"command": "classify", "inputs": ["[1 0; 0 -1]", "[0 1; 1 0]", "[1 0; 0 2]"],
     "relation": "congruent"},
    {"command": "cases", "inputs": ["solve", "[a 1; 1 a]", "[1; 1]"]},
]  # fmt: skip
