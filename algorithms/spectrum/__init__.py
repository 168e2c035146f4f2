"""Where a matrix in two or three variables loses rank (Kublanovskaya, §2.1.3 to §3).

Points are found one Galois orbit at a time, as polynomials modulo an irreducible one. No root is
isolated until a coordinate is read, or two orbits have to be put in order.
"""
