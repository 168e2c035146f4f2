"""Polynomial and rational matrices in one variable, of any shape and rank (Kublanovskaya, §2.1).

Every transform is read off one constant linear system or one fraction-free elimination, never off
a sequence of Euclidean steps, so that degrees and digits grow only polynomially.
"""
