"""The names of functions that only a metric takes, and those that nothing does."""

from __future__ import annotations

from casbridge.backends.values.function_table import BESSEL as BESSEL
from casbridge.backends.values.function_table import ELEMENTARY as ELEMENTARY

DERIVATIVES = ("diff", "derivative", "deriv", "differentiate", "pdiff")
INTEGRALS = ("int", "integral", "integrate", "antiderivative")
OF_COMPLEX = ("conj", "conjugate", "re", "im")

# Reading one of these as an undefined function would give the type of another metric.
SPECIAL = {
    *(a + f for a in ("a", "ar", "arc") for f in ("cot", "sech", "csch", "tg", "ctg")),
    *("atan2", "arctan2", "sinc", "signum", "csgn", "tg", "ctg", "sh", "ch", "lg", "pow", "power"),
    *("erfi", "erfinv", "ei", "si", "ci", "li", "sn", "cn", "dn", "surd", "nthroot", "square"),
    *("heaviside", "dirac", "diracdelta", "piecewise", "floor", "ceil", "ceiling", "round"),
    *("min", "max", "mod", "factorial", "binomial", "sum", "product", "limit", "subs", "eval"),
    *("rational", "arg", "norm", "grad", "laplacian", "simplify", "expand", "factor", "rootof"),
    *("jv", "yv", "iv", "kv", "dilog", "expm1", "log1p", "hypot", "real", "imag"),
}
_FAMILIES = (
    *("airy", "bessel", "chebyshev", "elliptic", "fresnel", "hankel", "hermite", "heun", "hyper"),
    *("jacobi", "kummer", "laguerre", "legendre", "mathieu", "polylog", "spherical"),
    *("weierstrass", "whittaker"),
)


def is_reserved(name: str) -> bool:
    """Whether the name is that of a particular function, known here or not. Two letters with a
    capital, such as Si, are reserved; SI and sN are not."""
    word = name.lower()
    if len(name) == 2 and name[1].isupper():
        return False
    known = (ELEMENTARY, BESSEL, DERIVATIVES, INTEGRALS, OF_COMPLEX, SPECIAL)
    return any(word in names for names in known) or word.startswith(_FAMILIES)
