"""What an ``algorithm`` may ask of an engine, and what an engine from outside implements.

These classes will never lose or change a method.
"""

from casbridge.backends.published.interface import Backend, Field, Integers, Mat, Poly

__all__ = ["Backend", "Field", "Integers", "Mat", "Poly"]
