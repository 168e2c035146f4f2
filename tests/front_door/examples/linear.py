JOBS = [
    {"command": "rank", "inputs": ["[1 1 0; 0 1 1; 1 0 1]"], "over": "GF(2)"},
    {"command": "rank", "inputs": ["[1 a; a 1]"]},
    {"command": "null-space", "inputs": ["[1 2 3; 4 5 6]"]},
    {"command": "null-space", "inputs": ["[6 10 15]"], "over": "ZZ"},
    {"command": "echelon-form", "inputs": ["[1 2 3; 4 5 7]"]},
    {"command": "echelon-form", "inputs": ["[2 4; 3 5]"], "over": "ZZ"},
    {"command": "solve", "inputs": ["[1 2; 3 4]", "[1; i]"]},
    {"command": "solve", "inputs": ["[2 4; 6 8]", "[1; 0]"], "over": "ZZ"},
    {"command": "sylvester", "inputs": ["[1 2; 0 3]", "[4]", "[1; 1]"]},
    {"command": "lyapunov", "inputs": ["[0 -2; 1 -3]", "[1 0; 0 1]"]},
    {"command": "pseudoinverse", "inputs": ["[1 2; 2 4; 0 0]"]},
]
