"""One suite for every adapter, also those from outside. A test takes ``engine``, or its field."""

from fractions import Fraction
from random import Random

import pytest

from casbridge import Unsupported
from casbridge.backends.running import choice
from casbridge.backends.values import domain_of, simplest
from tests.support import entry

GENERATORS = {
    "Q": [],
    "Q(i)": ["i"],
    "Q(sqrt2)": ["sqrt(2)"],
    "cubic": ["root(2*x^3-x-5, 1)"],
    "tower": ["sqrt(2)", "i"],
    "Q(a)": ["a"],
    "Q(a,b)": ["a", "b"],
    "Q(i,a)": ["i", "a"],
}
# What an adapter must cover besides Q; it may refuse the rest.
REQUIRED = dict.fromkeys(["flint", "pari", "sympy"], GENERATORS)


@pytest.fixture(params=choice.backend_names())
def engine(request):
    if not choice.is_available(request.param):
        pytest.skip(f"{request.param} is not installed")
    backend = choice.run(request.param, lambda backend: backend)
    with choice.confined_to(request.param), backend.session():
        yield backend


class Sampler:
    """A field of the engine, with seeded random elements."""

    def __init__(self, engine, name):
        self.generators = [entry(text) for text in GENERATORS[name]]
        self.field = engine.field(domain_of(self.generators))
        self.random = Random(name)

    def scalar(self):
        pick = self.random.randint
        x = Fraction(pick(-4, 4), pick(1, 2))
        return simplest(x + sum(pick(-2, 2) * g for g in self.generators))

    def rows(self, m, n):
        return [[self.scalar() for _ in range(n)] for _ in range(m)]

    def poly(self, degree):
        return self.field.poly([*(self.scalar() for _ in range(degree)), self.scalar() or 1])


@pytest.fixture(params=list(GENERATORS))
def sample(request, engine):
    try:
        return Sampler(engine, request.param)
    except Unsupported:
        assert request.param not in REQUIRED.get(engine.name, {"Q"})
        pytest.skip(f"{engine.name} does not have {request.param}")
