"""The error in the speed of a TT06 plane wave at 0.2 mm, by mass matrix, mesh and angle to the fibers."""

import itertools
import math
import tempfile
from pathlib import Path

import meshio
import numpy as np
from runs import Json, print_table, run
from scipy.spatial import Delaunay

H, LENGTH = 0.2, 6
ALONG, ACROSS = 0.0953, 0.01257  # the Niederer slab's, in mm^2/ms
MASSES = ["lumped", "consistent", "blended", "corrected"]


def write_irregular_bar(file: Path) -> None:
    """Delaunay's tetrahedra on a lattice whose points are moved at random, along the walls if on any."""
    cells = np.array([round(LENGTH / H), 5, 5])
    lattice = np.array(list(itertools.product(*(range(n + 1) for n in cells))))
    moves = np.random.default_rng(1).uniform(-0.3, 0.3, lattice.shape)
    points = H * (lattice + moves * ((lattice > 0) & (lattice < cells)))
    corners = Delaunay(points).simplices
    volumes = np.linalg.det(points[corners[:, 1:]] - points[corners[:, :1]])
    meshio.write(file, meshio.Mesh(points, [("tetra", corners[abs(volumes) > 1e-9 * H**3])]))


def speed(mesh: Json, mass: str, degrees: float, scale: float, middle: list[float]) -> float:
    """Over the root of the diffusion coefficient of a sealed strip, which is the inverse of a resistivity."""
    cosine, sine = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    root = math.sqrt(scale / (cosine**2 / ALONG + sine**2 / ACROSS))
    summary = run(
        {
            "mesh": [mesh, {"type": "uniform_fibers", "direction": [cosine, sine, 0]}],
            "tissue": [{"cell": "tt06", "diffusion": [scale * ALONG, scale * ACROSS]}],
            "operator": {"type": "monodomain", "mass": mass},
            "integrator": {"type": "semi_implicit", "dt": 0.01, "splitting": "strang"},
            "stimuli": [
                {"where": {"type": "box", "min": [0, 0, 0], "max": [1, 9, 9]}, "duration": 2, "amplitude": 60}
            ],
            "duration": 3 + 4 / root,
            "observers": [{"type": "probes", "points": {"near": [3, *middle], "far": [5, *middle]}}],
        }
    )
    near, far = (summary["probes"][name]["activation_ms"] for name in ["near", "far"])
    return 0 if far is None else float(2 / (far - near) / root)


def main() -> None:
    exact = speed({"type": "box", "size": [LENGTH], "h": 0.01}, "lumped", 0, 1, [])
    with tempfile.TemporaryDirectory() as scratch:
        write_irregular_bar(bar := Path(scratch, "bar.vtu"))
        sheet: Json = {"type": "box", "size": [LENGTH, 2.4], "h": H, "element": "tri"}
        irregular: Json = {"type": "read", "file": str(bar), "unit": "mm"}
        rows = [
            [name, str(angle), f"{scale:g}"]
            + [f"{speed(mesh, mass, angle, scale, middle) / exact - 1:+.1%}" for mass in MASSES]
            for name, mesh, middle, angles in [
                ("Box", sheet, [1.2], [0, 30, -30, 90]),
                ("Irregular", irregular, [0.5, 0.5], [0, 30, 90]),
            ]
            for angle in angles
            for scale in [1, 0.5]
        ]
    print_table(["Mesh", "Fibers, degrees", "Conductivity", *(f"`{mass}`" for mass in MASSES)], rows)


if __name__ == "__main__":
    main()
