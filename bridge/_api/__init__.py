"""The public functions: each checks its input, then runs one job on the chosen backend."""
