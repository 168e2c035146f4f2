"""An answer for every value of the parameters.

A question (``questions``) answers at one point, and says which signs it used. ``exploring`` asks at
new points until those conditions cover the space, and ``describing`` finds short ones for each
answer. The results are a ``Region`` and ``Cases``.
"""
