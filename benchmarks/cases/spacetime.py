"""Classifying a metric, against the time that EinsteinPy takes for the Weyl tensor alone."""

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

    return WeylTensor.from_metric(MetricTensor(*metric)).simplify()


def case(name, title, parameters, target=None):
    return Case(
        name,
        f"Petrov and Segre types of {title} (size: symbolic parameters)",
        kerr_newman,
        sizes=[parameters],
        warm_up=0,
        ours=Contestant("casbridge", lambda metric: cb.classify_metric(*metric), checked_types),
        peers=[Contestant("EinsteinPy, Weyl tensor only", einsteinpy_weyl, needs="einsteinpy")],
        target=target,
    )


CASES = (
    case("reissner-nordstrom", "Reissner-Nordström", 2),
    case("kerr-newman", "Kerr-Newman", 3, target=10),
)
