"""Similarity over a field: invariant factors, the Segre characteristic, Jordan and Frobenius forms.

Everything is computed over the field of the entries, once for each irreducible factor of the
characteristic polynomial. Roots appear only when an answer is written down.
"""
