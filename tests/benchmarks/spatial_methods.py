"""The speed of a TT06 upstroke in a cable under rival methods with equal nodes, in a model of its own."""

from typing import Any

import numpy as np
from numpy.polynomial import legendre
from runs import print_table

Array = Any
Method = tuple[Array, Array]  # the nodes, and the matrix that stands for -d2/dx2, at unit mean spacing

CELLS = 60
SPACINGS = np.array([0.3, 0.45, 0.65, 0.9, 1.25, 1.8, 2.5])  # in units of sqrt(D * 1 ms)


def lumped_elements(degree: int) -> Method:
    """With nodes at the Gauss-Lobatto points, so that the mass is diagonal."""
    highest = legendre.Legendre.basis(degree)
    points = np.r_[-1, np.sort(highest.deriv().roots()), 1]
    weights = 1 / ((degree + 1) * highest(points) ** 2)
    powers = np.vander(points, increasing=True)
    slopes = np.c_[0 * points, powers[:, :-1] * np.arange(1, degree + 1)] @ np.linalg.inv(powers) * 2 / degree
    nodes, mass, stiffness = np.zeros(CELLS + 1), np.zeros(CELLS + 1), np.zeros((CELLS + 1, CELLS + 1))
    for first in range(0, CELLS, degree):
        held = slice(first, first + degree + 1)
        nodes[held] = first + (points + 1) * degree / 2
        mass[held] += weights
        stiffness[held, held] += slopes.T @ np.diag(weights) @ slopes
    return nodes, stiffness / mass[:, None]


def rates(v: Array, m: Array, h: Array) -> Array:
    """Of V and the two fast gates of ten Tusscher and Panfilov 2006, under I_Na and I_K1 alone."""
    e, x = np.exp, v + 85.5
    tau_m = (0.1 / (1 + e((v + 35) / 5)) + 0.1 / (1 + e((v - 50) / 200))) / (1 + e((-60 - v) / 5))
    low = 0.057 * e(-(v + 80) / 6.8) + 2.7 * e(0.079 * v) + 3.1e5 * e(0.3485 * v)
    per_tau_h = np.where(v < -40, low, 0.77 / (0.13 * (1 + e(-(v + 10.66) / 11.1))))
    alpha = 0.1 / (1 + e(0.06 * (x - 200)))
    beta = (3 * e(0.0002 * (x + 100)) + e(0.1 * (x - 10))) / (1 + e(-0.5 * x))
    current = 14.838 * 0.7 * m**3 * h * (v - 73) + 5.405 * alpha / (alpha + beta) * x
    steady_m, steady_h = (1 + e((-56.86 - v) / 9.03)) ** -2, (1 + e((v + 71.55) / 7.43)) ** -2
    return np.array([-current, steady_m, 1 / tau_m, steady_h, per_tau_h])


def speeds(method: Method, spacings: Array, dt: float = 0.002) -> Array:
    nodes, matrix = method
    v = np.where(nodes < CELLS / 6, 10.0, -85.4)[:, None] + 0 * spacings
    m, h, before = 0 * v + 0.0017, 0 * v + 0.75, 0 * v
    near, far = 28, 48
    while (v[far] < 0).any():
        reaction, steady_m, per_tau_m, steady_h, per_tau_h = rates(v, m, h)
        m, h = (
            steady_m + (m - steady_m) * np.exp(-dt * per_tau_m),
            steady_h + (h - steady_h) * np.exp(-dt * per_tau_h),
        )
        after = v + dt * (reaction - matrix @ v / spacings**2)
        before += dt * np.where(v < 0, np.where(after < 0, 1, v / np.minimum(v - after, -1e-30)), 0)
        v = after
    return np.array((nodes[far] - nodes[near]) * spacings / (before[far] - before[near]))


def main() -> None:
    nodes, s = lumped_elements(1)
    one = np.eye(CELLS + 1)
    methods = {
        "Lumped": (nodes, s),
        "Consistent": (nodes, np.linalg.solve(one - s / 6, s)),
        "Blended": (nodes, np.linalg.solve(one - s / 12, s)),
        "Elements of degree 2": lumped_elements(2),
        "Elements of degree 4": lumped_elements(4),
        "Corrected": (nodes, s + s @ s / 12 + (np.pi**2 - 16 / 3) / 64 * s @ s @ s),
    }
    exact = speeds((nodes, s + s @ s / 12 + s @ s @ s / 90), np.array([0.15]))
    found = {name: speeds(method, SPACINGS) for name, method in methods.items()}
    found["Lumped, refined 3 times"] = speeds(methods["Lumped"], SPACINGS / 3)
    rows = [[name, *(f"{error:+.1%}" for error in row / exact - 1)] for name, row in found.items()]
    print_table(["h / sqrt(D ms)", *map(str, SPACINGS)], rows)


if __name__ == "__main__":
    main()
