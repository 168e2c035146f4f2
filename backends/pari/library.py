"""The one PARI instance of the process, shared politely with a user who has their own."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import cypari2

from casbridge.backends.errors import Unsupported
from casbridge.backends.values import Rational, Scalar
from casbridge.backends.values.scalar import ratio, rational

pari: Any = cypari2.Pari()

# Address space only: PARI commits memory as its stack grows.
_STACK_LIMIT = 2**33
_OUT_OF_MEMORY = ("e_STACK", "e_STACKTHREAD", "e_MEM")
# No notes on a growing stack, and no worker threads, whose own stacks would not grow.
_SETTINGS = {"debugmem": 0, "nbthreads": 1}
_variables: list[Any] = []


def variable(rank: int) -> Any:
    """A private variable; those of higher rank have the higher priority."""
    while len(_variables) <= rank:
        _variables.append(pari.varhigher(f"casbridge{len(_variables)}"))
    return _variables[rank]


def to_pari(x: Scalar) -> Any:
    """A rational number, built from integers: cypari2 would parse the text of a ``Fraction``."""
    x = rational(x)
    return pari(x) if isinstance(x, int) else pari(x.numerator) / x.denominator


def from_pari(x: Any) -> Rational:
    return int(x) if x.type() == "t_INT" else ratio(int(x.numerator()), int(x.denominator()))


@contextmanager
def session() -> Iterator[None]:
    """Give PARI room and a fixed seed for one job, then restore the user's seed and settings."""
    if pari.stacksizemax() < _STACK_LIMIT:
        pari.allocatemem(pari.stacksize(), _STACK_LIMIT, silent=True)
    seed = pari.getrand()
    settings = {name: int(pari.default(name)) for name in _SETTINGS}
    try:
        pari.setrand(1)
        for name, value in _SETTINGS.items():
            pari.default(name, value)
        yield
    except cypari2.PariError as error:
        if str(pari.errname(error.errdata())) not in _OUT_OF_MEMORY:
            raise
        raise Unsupported(
            f"PARI ran out of memory (its stack may grow to {pari.stacksizemax() >> 20} MB); "
            "raise the limit with cypari2.Pari().allocatemem, or use another backend"
        ) from None
    finally:
        pari.setrand(seed)
        for name, value in settings.items():
            pari.default(name, value)
