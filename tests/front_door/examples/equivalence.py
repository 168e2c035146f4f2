X, Y = "[1 1; 0 1]", "[1 0; 1 1]"

JOBS = [
    {"command": "genus", "inputs": ["[1 0 0; 0 2 0; 0 0 -12]"]},
    {"command": "congruent", "inputs": ["[0 1 0; 1 0 0; 0 0 -1]", "[1 0 0; 0 -1 0; 0 0 -1]"],
     "over": "ZZ"},
    {"command": "congruent", "inputs": ["[-1 1 0; 1 63 0; 0 0 2]", "[-9 1 0; 1 7 0; 0 0 2]"],
     "over": "ZZ"},
    {"command": "congruent", "inputs": ["[0 1; 1 0]", "[2 0; 0 -2]"], "over": "GF(7)"},
    {"command": "congruence-diagonal", "inputs": ["[0 1; 1 0]"], "over": "GF(7)"},
    {"command": "similar", "inputs": ["[0 1/10; 1 0]", "[0 1; 1/10 0]"], "over": "ZZ"},
    {"command": "simultaneously-similar", "inputs": [X, Y, Y, X]},
    {"command": "simultaneously-similar", "inputs": [X, Y, X, "[1 0; 2 1]"], "over": "GF(5)"},
    {"command": "unitarily-similar", "inputs": ["[0 1; 0 0]", "[1/2 -1/2; 1/2 -1/2]"]},
    {"command": "unitarily-similar", "inputs": ["[1 1; 0 2]", "[1 2; 0 2]"]},
]  # fmt: skip
