"""Similarity over Z and Z/m, and the lattices and quadratic forms behind it.

A matrix A makes Zⁿ a module over Z[x], and similarity is isomorphism of such modules. Order 2
comes down to binary quadratic forms (Shevchenko and Sidorov), and a squarefree characteristic
polynomial to ideal classes (Latimer and MacDuffee). Matrices here are lists of rows of ``int``.
"""
