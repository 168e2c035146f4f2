"""The adapter for PARI, through cypari2. No text is ever given to PARI to evaluate."""
