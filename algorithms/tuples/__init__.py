"""Tuples of matrices under one change of basis: simultaneous and unitary similarity."""
