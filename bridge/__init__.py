"""Exact answers about matrices, with a witness or a reason, on PARI, SymPy or FLINT.

The public interface is the names in this module, and ``casbridge.interface``. Importing it imports
no engine, and a subject is loaded when one of its names is first used.

>>> import casbridge as cb
>>> bool(cb.similar([[0, 2], [41, 0]], [[0, 1], [82, 0]]))
True
"""

from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from casbridge import _binding, _pickles, _subjects
from casbridge._version import __version__ as __version__
from casbridge.backends.plain import ports as _ports
from casbridge.backends.plain.stored import PREFIX as _PREFIX

if _TYPE_CHECKING:
    from casbridge._functions.batching import *
    from casbridge._functions.certificates import *
    from casbridge._functions.classifying import *
    from casbridge._functions.congruence import *
    from casbridge._functions.cross_checking import *
    from casbridge._functions.eigen import *
    from casbridge._functions.extending import *
    from casbridge._functions.formulas import *
    from casbridge._functions.integer import *
    from casbridge._functions.linear import *
    from casbridge._functions.parameters import *
    from casbridge._functions.polynomial import *
    from casbridge._functions.similar import *
    from casbridge._functions.similarity import *
    from casbridge._functions.spacetime import *
    from casbridge._functions.spectra import *
    from casbridge._functions.systems import *
    from casbridge._functions.values import *
else:

    def __getattr__(name: str) -> _Any:
        if name.startswith(_PREFIX):
            return _pickles.stored_attribute(name)
        if name == "__all__":
            names = (name for subject in _subjects.loaded_subjects() for name in subject.__all__)
            return globals().setdefault(name, sorted({"__version__", *names}))
        if name == "interface":
            return __import__("casbridge.interface", fromlist=["*"])
        for subject in () if name[:1] == "_" else _subjects.loaded_subjects(name):
            if name in subject.__all__:
                return globals().setdefault(name, getattr(subject, name))
        raise AttributeError(f"module 'casbridge' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})


_ports.BINDERS.append(_binding.bind)
_pickles.install()
