"""Draws heart-from-images.png: each stage, on slices 17 mm apart through the generated ventricles.

From the project's root: PYTHONPATH=scripts /usr/bin/python3 docs/figures/heart_from_images.py
"""

import tempfile
from pathlib import Path
from typing import Any, TypeAlias

import matplotlib.pyplot as plt
import meshio
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from numpy.typing import NDArray
from runs import Json, run
from ventricles import save

Array: TypeAlias = NDArray[Any]

COLORS = np.array(
    [[0.85, 0.8, 0.72], [0.95, 0.75, 0.3], [0.45, 0.7, 0.85], [0.4, 0.75, 0.45], [0.9, 0.45, 0.4]]
)
NAMES = {2: "epicardium", 3: "lv_endocardium", 4: "rv_endocardium"}
TOWARD_VIEWER = np.array([0.0, -0.85, 0.527])
VIEW = np.array([[1, 0, 0], np.cross(TOWARD_VIEWER, [1, 0, 0]), TOWARD_VIEWER])


def built(stages: list[Json]) -> meshio.Mesh:
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "mesh.vtu")
        run({"mesh": [*stages, {"type": "write", "file": str(file)}]})
        return meshio.read(file)


def triangles(mesh: meshio.Mesh) -> tuple[Array, Array]:
    return mesh.cells_dict["triangle"], mesh.cell_data_dict["label"]["triangle"].ravel().astype(int)


def contours(mesh: meshio.Mesh) -> list[tuple[Array, int]]:
    """Where the triangles' first edges pass through the slices."""
    corners, labels = triangles(mesh)
    a, b = mesh.points[corners[:, 0]], mesh.points[corners[:, 1]]
    return [
        (a[i] + (z - a[i, 2]) / (b[i, 2] - a[i, 2]) * (b[i] - a[i]), labels[i])
        for z in np.arange(-0.5, -80, -17)
        for i in np.flatnonzero((a[:, 2] < z) & (b[:, 2] > z))
    ]


def draw(axes: Axes, corners: Array, labels: Array, edges: bool) -> None:
    seen = corners @ VIEW.T
    normals = np.cross(seen[:, 1] - seen[:, 0], seen[:, 2] - seen[:, 0])
    light = np.abs(normals @ [0.3, 0.4, 0.866]) / (np.linalg.norm(normals, axis=1) + 1e-30)
    order = np.argsort(seen[..., 2].mean(axis=1))
    colors = (COLORS[labels] * (0.5 + 0.5 * light[:, None]))[order]
    outline = 0.55 * colors if edges else colors
    axes.add_collection(
        PolyCollection(seen[order, :, :2], facecolors=colors, edgecolors=outline, linewidths=0.3)
    )


def draw_far_half(axes: Axes, mesh: meshio.Mesh) -> None:
    corners, labels = triangles(mesh)
    places = mesh.points[corners]
    kept = (places[..., 2].min(axis=1) < -0.6) & ((places[..., 1].max(axis=1) > 0) | (labels != 2))
    places[..., 2] = np.minimum(places[..., 2], -0.6)
    places[labels == 2, :, 1] = np.maximum(places[labels == 2, :, 1], 0)
    draw(axes, places[kept], labels[kept], edges=False)


def draw_cut(axes: Axes, mesh: meshio.Mesh) -> None:
    solids = mesh.cells_dict["tetra"]
    solids = solids[mesh.points[solids].mean(axis=1)[:, 1] > 0]
    faces = np.sort(solids[:, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]].reshape(-1, 3))
    faces, uses = np.unique(faces, axis=0, return_counts=True)
    label_of = {tuple(sorted(corners)): label for corners, label in zip(*triangles(mesh), strict=True)}
    faces = faces[uses == 1]
    draw(axes, mesh.points[faces], np.array([label_of.get(tuple(face), 0) for face in faces]), edges=True)


def main() -> None:
    figure, grid = plt.subplots(2, 3, figsize=(10.5, 7))
    panels = dict(
        zip(
            ["contours", "smooth_surfaces", "alpha_shapes", "clip", "remesh", "tetrahedra"],
            grid.flat,
            strict=True,
        )
    )
    points = contours(built([{"type": "ventricles", "h": 3}]))
    seen = np.array([point for point, _ in points]) @ VIEW.T
    panels["contours"].scatter(seen[:, 0], seen[:, 1], s=5, c=0.85 * COLORS[[label for _, label in points]])
    with tempfile.TemporaryDirectory() as scratch:
        table = Path(scratch, "contours.csv")
        table.write_text(
            "x,y,z,structure\n" + "".join(f"{x},{y},{z},{NAMES[label]}\n" for (x, y, z), label in points)
        )
        source: Json = {"type": "contours", "file": str(table)}
        for fit in ("smooth_surfaces", "alpha_shapes"):
            draw_far_half(panels[fit], built([source, {"type": fit}]))
        stages: list[Json] = [source, {"type": "smooth_surfaces"}, {"type": "clip", "spacing": 1.6}]
        for name, more in (("clip", []), ("remesh", [{"type": "remesh", "h": 3.5}])):
            stages += more
            mesh = built(stages)
            corners, labels = triangles(mesh)
            draw(panels[name], mesh.points[corners], labels, edges=True)
        draw_cut(panels["tetrahedra"], built([*stages, {"type": "tetrahedra"}]))
    for name, axes in panels.items():
        axes.set(title=name, xlim=(-40, 69), ylim=(-76, 24), aspect=1)
        axes.axis("off")
    figure.tight_layout()
    save(figure, "heart-from-images.png", colors=256)


if __name__ == "__main__":
    main()
