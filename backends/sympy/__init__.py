"""The adapter for SymPy's ``DomainMatrix``, polynomial rings and domains."""
