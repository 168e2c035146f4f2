"""Exact answers about matrices, with a witness or a reason, on PARI, SymPy or FLINT.

The public interface is the names in this module. Importing it imports no engine.

>>> import casbridge as cb
>>> bool(cb.similar([[0, 2], [41, 0]], [[0, 1], [82, 0]]))
True
"""

# ruff: noqa: F401, F403
from casbridge._api.batching import *
from casbridge._api.classifying import *
from casbridge._api.congruence import *
from casbridge._api.cross_checking import *
from casbridge._api.integer import *
from casbridge._api.polynomial import *
from casbridge._api.similar import *
from casbridge._api.similarity import *
from casbridge._api.spacetime import *
from casbridge._api.values import *
from casbridge._version import __version__
from casbridge.algorithms.results import Reduction, Verdict
from casbridge.backends.errors import CasbridgeError, InputError, Undecided, Unsupported
from casbridge.backends.values import (
    AlgebraicFunction,
    AlgebraicNumber,
    Matrix,
    Polynomial,
    RationalFunction,
)
