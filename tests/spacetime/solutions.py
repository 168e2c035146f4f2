"""Exact solutions whose types are known in the literature under these names."""

from typing import NamedTuple

SPHERICAL = "t r theta phi"
SPHERE = "r^2, r^2*sin(theta)^2"
VACUUM, MAXWELL, FLUID, RADIATION = "[(1,111)]", "[(1,1)(11)]", "[1,(111)]", "[(2,11)]"


class Solution(NamedTuple):
    g: object
    coordinates: str
    petrov: str
    segre: str


def symmetric(**entries):
    """From entries such as g01="x"."""
    return [[entries.get(f"g{min(a, b)}{max(a, b)}", "0") for b in range(4)] for a in range(4)]


def static(f):
    return f"diag(-({f}), 1/({f}), {SPHERE})"


def rotating(mass):
    """Boyer-Lindquist coordinates, with Δ = r² + a² - mass."""
    rho, s = "(r^2 + a^2*cos(theta)^2)", "sin(theta)^2"
    return symmetric(
        g00=f"-1 + ({mass})/{rho}",
        g03=f"-a*({mass})*{s}/{rho}",
        g11=f"{rho}/(r^2 + a^2 - ({mass}))",
        g22=rho,
        g33=f"(r^2 + a^2 + a^2*({mass})*{s}/{rho})*{s}",
    )


def vaidya(f):
    return symmetric(g00=f"-({f})", g01="-1", g22="r^2", g33="r^2*sin(theta)^2")


def wave(H):
    return symmetric(g00=H, g01="-1", g22="1", g33="1")


def robinson_trautman(mass):
    """With P² = x³, which solves the Robinson-Trautman equation."""
    side = "r^2/x^3"
    return symmetric(g00=f"3*x/2 + 2*{mass}/r", g01="-1", g22=side, g33=side)


NUT = "((r^2 - 2*M*r - l^2)/(r^2 + l^2))"
KASNER = [f"t^(2*({p})/(1 + u + u^2))" for p in ("-u", "1 + u", "u + u^2")]
WAVE = "exp(x)*cos(sqrt(3)*x)"

LISTED = {
    "Schwarzschild": Solution(static("1 - 2*M/r"), SPHERICAL, "D", VACUUM),
    "Kerr": Solution(rotating("2*M*r"), SPHERICAL, "D", VACUUM),
    "Reissner-Nordström": Solution(static("1 - 2*M/r + Q^2/r^2"), SPHERICAL, "D", MAXWELL),
    "FLRW": Solution(
        "diag(-1, a(t)^2/(1 - k*r^2), a(t)^2*r^2, a(t)^2*r^2*sin(theta)^2)", SPHERICAL, "O", FLUID
    ),
    "Vaidya": Solution(vaidya("1 - 2*m(u)/r"), "u r theta phi", "D", RADIATION),
    "pp-wave": Solution(wave("H(u, x, y)"), "u v x y", "N", RADIATION),
    "de Sitter": Solution(static("1 - Lambda*r^2/3"), SPHERICAL, "O", VACUUM),
}
FURTHER = {
    "Kerr-Newman": Solution(rotating("2*M*r - Q^2"), SPHERICAL, "D", MAXWELL),
    "Minkowski": Solution("diag(-1, 1, 1, 1)", "t x y z", "O", VACUUM),
    "Kasner": Solution("diag(-1, t^(-4/7), t^(6/7), t^(12/7))", "t x y z", "I", VACUUM),
    "Kasner family": Solution(f"diag(-1, {', '.join(KASNER)})", "t x y z", "I", VACUUM),
    "Kasner, two equal exponents": Solution(
        "diag(-1, t^(4/3), t^(4/3), t^(-2/3))", "t x y z", "D", VACUUM
    ),
    "Petrov's homogeneous vacuum": Solution(
        symmetric(g00=f"-{WAVE}", g03="-exp(x)*sin(sqrt(3)*x)", g11="1", g22="exp(-2*x)", g33=WAVE),
        "t x y z",
        "I",
        VACUUM,
    ),
    "Curzon-Chazy": Solution(
        "diag(-exp(-2*m/sqrt(x^2 + z^2)), "
        + "exp(2*m/sqrt(x^2 + z^2) - m^2*x^2/(x^2 + z^2)^2), " * 2
        + "x^2*exp(2*m/sqrt(x^2 + z^2)))",
        "t x z phi",
        "I",
        VACUUM,
    ),
    "Robinson-Trautman II": Solution(robinson_trautman("m"), "u r x y", "II", VACUUM),
    "Robinson-Trautman III": Solution(robinson_trautman("0"), "u r x y", "III", VACUUM),
    "plane wave": Solution(wave("f(u)*(x^2 - y^2) + h(u)*x*y"), "u v x y", "N", VACUUM),
    "Kaigorodov": Solution(
        symmetric(g00="x", g01="1/x^2", g22="1/x^2", g33="1/x^2"), "u v x y", "N", VACUUM
    ),
    "Gödel": Solution(
        symmetric(g00="-1", g03="-exp(x)", g11="1", g22="1", g33="-exp(2*x)/2"),
        "t x y z",
        "D",
        FLUID,
    ),
    "Taub-NUT": Solution(
        symmetric(
            g00=f"-{NUT}",
            g03=f"-2*l*cos(theta)*{NUT}",
            g11=f"1/{NUT}",
            g22="r^2 + l^2",
            g33=f"(r^2 + l^2)*sin(theta)^2 - 4*l^2*cos(theta)^2*{NUT}",
        ),
        SPHERICAL,
        "D",
        VACUUM,
    ),
    "Bertotti-Robinson": Solution(
        "diag(-Q^2/r^2, Q^2/r^2, Q^2, Q^2*sin(theta)^2)", SPHERICAL, "O", MAXWELL
    ),
    "charged Vaidya": Solution(
        vaidya("1 - 2*m(u)/r + q(u)^2/r^2"), "u r theta phi", "D", "[2,(11)]"
    ),
    "interior Schwarzschild": Solution(
        f"diag(-(A - B*sqrt(1 - r^2/R^2))^2, 1/(1 - r^2/R^2), {SPHERE})", SPHERICAL, "O", FLUID
    ),
    "static spherical": Solution(f"diag(-A(r), B(r), {SPHERE})", SPHERICAL, "D", "[1,1(11)]"),
    "Bianchi I": Solution("diag(-1, a(t)^2, b(t)^2, c(t)^2)", "t x y z", "I", "[1,111]"),
    "Ellis wormhole": Solution(
        "diag(-1, 1, r^2 + b^2, (r^2 + b^2)*sin(theta)^2)", SPHERICAL, "D", "[(1,11)1]"
    ),
    "anti-de Sitter": Solution(
        "diag(-cosh(r)^2, 1, sinh(r)^2, sinh(r)^2*sin(theta)^2)", SPHERICAL, "O", VACUUM
    ),
}
SOLUTIONS = LISTED | FURTHER
