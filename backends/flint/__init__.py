"""The adapter for FLINT, through python-flint."""
