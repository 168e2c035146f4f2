"""The formats of a matrix as text. Each gives rows of entry texts, and computes nothing.

Where a text has two readings, a format raises ``InputError`` and names the way to choose.
"""

Rows = list[list[str]]
