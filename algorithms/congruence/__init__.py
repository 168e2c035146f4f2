"""Congruence: A ↦ P*AP, and A ↦ PᵀAP, over the complex numbers.

A matrix is split into nilpotent Jordan blocks and a nonsingular part. That part is classified by
the Jordan structure of a pencil and, under P*AP, by a sign for each block at a real eigenvalue.
"""
