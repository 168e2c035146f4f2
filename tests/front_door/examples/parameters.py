JOBS = [
    {"command": "cases", "inputs": ["solve", "[a 1; 1 a]", "[1; 1]"]},
    {"command": "cases", "inputs": ["stability", "[0 1; -b -a]"], "discrete": True},
    {"command": "stability", "inputs": ["[0 1; -2 -3]"]},
    {"command": "is-diagonalizable", "inputs": ["[1 1; 0 1]"]},
    {"command": "count-real-eigenvalues", "inputs": ["[0 1 0; -1 0 0; 0 0 2]"]},
]
