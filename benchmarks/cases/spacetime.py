"""Classifying a metric and its curvature, against the time that EinsteinPy takes for one tensor."""

import casbridge as cb
from benchmarks.harness import Case, Contestant


def kerr_newman(parameters):
    """In Boyer-Lindquist coordinates, with that many of M, Q and a symbolic and the others 0."""
    import sympy

    t, r, theta, phi = sympy.symbols("t r theta phi")
    M, Q, a = [*sympy.symbols("M Q a")[:parameters], 0, 0, 0][:3]
    rho, mass, s = r**2 + a**2 * sympy.cos(theta) ** 2, 2 * M * r - Q**2, sympy.sin(theta) ** 2
    g = sympy.diag(
        mass / rho - 1, rho / (r**2 + a**2 - mass), rho, (r**2 + a**2 + a**2 * mass * s / rho) * s
    )
    g[0, 3] = g[3, 0] = -a * mass * s / rho
    return g.tolist(), (t, r, theta, phi)


def checked_types(found):
    # Without parameters the metric is flat.
    assert found.verify() and found.petrov == ("D" if found.degenerate_where else "O")
    return found.petrov, found.segre


def einsteinpy_weyl(metric):
    from einsteinpy.symbolic import MetricTensor, WeylTensor

    return WeylTensor.from_metric(MetricTensor(*metric[:2])).simplify()


PEER = Contestant("EinsteinPy, Weyl tensor only", einsteinpy_weyl, needs="einsteinpy")


def case(name, title, parameters, target=None):
    return Case(
        name,
        f"Petrov and Segre types of {title} (size: symbolic parameters)",
        kerr_newman,
        sizes=[parameters],
        warm_up=0,
        ours=Contestant("casbridge", lambda metric: cb.classify_metric(*metric), checked_types),
        peers=[PEER],
        target=target,
    )


def tolman(free):
    """Lemaître and Tolman's dust. The peer takes no constraint, so it has only the metric."""
    import sympy

    t, r, theta, phi = sympy.symbols("t r theta phi")
    R = sympy.Function("R")(t, r) if free else r * t
    M, E = [*(sympy.Function(name)(r) for name in "ME"[:free]), 0, 0][:2]
    g = sympy.diag(-1, R.diff(r) ** 2 / (1 + 2 * E), R**2, (R * sympy.sin(theta)) ** 2)
    where = [sympy.Eq(R.diff(t) ** 2, 2 * M / R + 2 * E)] if free else None
    return g.tolist(), (t, r, theta, phi), where


def szekeres(arguments):
    """With two free functions of that many coordinates, and no field equations."""
    import sympy

    axes = sympy.symbols("t z x y")
    A, B = (sympy.exp(2 * sympy.Function(name)(*axes[:arguments])) for name in "AB")
    return sympy.diag(-1, A, B, B).tolist(), axes, None


def petrov_case(name, title, make, size, warm_up):
    def petrov(metric):
        return cb.spacetime(*metric).petrov

    return Case(
        name,
        title,
        make,
        sizes=[size],
        warm_up=warm_up,
        ours=Contestant("casbridge", petrov, str),
        peers=[PEER],
        target=1,
    )


def myers_perry(spins):
    """In five dimensions, with that many of its two spins."""
    import sympy

    _, r, theta, _, _ = axes = sympy.symbols("t r theta phi psi")
    mu, (a, b) = sympy.Symbol("mu"), [*sympy.symbols("a b")[:spins], 0, 0][:2]
    s, c = sympy.sin(theta) ** 2, sympy.cos(theta) ** 2
    rho, delta = r**2 + a**2 * c + b**2 * s, (r**2 + a**2) * (r**2 + b**2) / r**2 - mu
    k = sympy.Matrix([1, 0, 0, -a * s, -b * c])
    g = sympy.diag(-1, rho / delta, rho, (r**2 + a**2) * s, (r**2 + b**2) * c) + mu / rho * k * k.T
    return g.tolist(), axes


def tensors(metric):
    found = cb.spacetime(*metric)
    return found, found.christoffel, found.riemann


def checked_vacuum(answer):
    assert answer[0].matter == "vacuum" and answer[0].verify()
    return "vacuum"


def einsteinpy_riemann(metric):
    from einsteinpy.symbolic import ChristoffelSymbols, MetricTensor, RiemannCurvatureTensor

    christoffel = ChristoffelSymbols.from_metric(MetricTensor(*metric))
    return christoffel.simplify(), RiemannCurvatureTensor.from_christoffels(christoffel).simplify()


CASES = (
    Case(
        "myers-perry",
        "Christoffel symbols and Riemann tensor of Myers-Perry in five dimensions (size: spins)",
        myers_perry,
        sizes=[2],
        warm_up=0,
        ours=Contestant("casbridge", tensors, checked_vacuum),
        peers=[Contestant("EinsteinPy", einsteinpy_riemann, needs="einsteinpy")],
        target=50,
    ),
    petrov_case(
        "tolman-dust", "Petrov type under a constraint (size: free functions)", tolman, 2, 0
    ),
    petrov_case("szekeres", "Petrov type of a generic metric (size: arguments)", szekeres, 4, 1),
    case("reissner-nordstrom", "Reissner-Nordström", 2),
    case("kerr-newman", "Kerr-Newman", 3, target=10),
)
