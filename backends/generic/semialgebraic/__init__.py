"""Sets of real points that conditions on signs define, and the search for a point in one.

``space`` turns symbols and functions into real variables, and ``algebra`` their polynomials into
formulas. ``cells`` cuts the line or the plane; ``search`` uses that, or else the real solver.
"""
