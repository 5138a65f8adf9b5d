"""Draws ventricles_fibers.png and ventricles_activation.png.

tawara run pipelines/tutorials/ventricles.json --out DIR --set 'mesh[5]={"type": "write", "file": "MESH.vtu"}'
/usr/bin/python3 docs/figures/ventricles.py MESH.vtu DIR/maps.vtu
"""

import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import meshio
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from PIL import Image
from scipy.spatial import cKDTree

HERE = Path(__file__).parent
Array = Any


def save(figure: Figure, name: str, dpi: int = 90, colors: int = 128) -> None:
    figure.savefig(HERE / name, dpi=dpi)
    Image.open(HERE / name).convert("RGB").quantize(colors, dither=Image.Dither.NONE).save(HERE / name)


def skin(tetrahedra: Array) -> Array:
    faces = np.sort(tetrahedra[:, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]].reshape(-1, 3), axis=1)
    keys = np.ravel_multi_index(faces.T, [faces.max() + 1] * 3)
    _, first, counts = np.unique(keys, return_index=True, return_counts=True)
    return faces[first[counts == 1]]


def camera(turn: float, tilt: float) -> Array:
    """Rows that point right, up and at the viewer, who looks along y when both angles are zero."""
    a, b = np.radians([turn, tilt])
    right = np.array([np.cos(a), np.sin(a), 0])
    toward = np.array([np.sin(a) * np.cos(b), -np.cos(a) * np.cos(b), np.sin(b)])
    return np.array([right, np.cross(toward, right), toward])


def paint(axes: Axes, points: Array, faces: Array, colors: Array, shadow: float) -> None:
    corners = points[faces]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    light = 1 - shadow * (1 - np.abs(normals[:, 2]) / np.linalg.norm(normals, axis=1))
    order = np.argsort(corners[:, :, 2].mean(axis=1))
    shaded = (colors[:, :3] * light[:, None])[order]
    axes.add_collection(PolyCollection(corners[order, :, :2], facecolors=shaded, edgecolors=shaded, lw=0.3))
    axes.autoscale()
    axes.set_aspect(1)
    axes.axis("off")


def streaks(mesh: meshio.Mesh, tetrahedra: Array, fibers: Array, seeds: Array) -> Array:
    """Short lines that follow the fibers from each seed."""
    nearest = cKDTree(mesh.points[tetrahedra].mean(axis=1))
    path, heading = [seeds], fibers[nearest.query(seeds)[1]]
    for _ in range(12):
        fiber = fibers[nearest.query(path[-1])[1]]
        heading = fiber * np.sign((fiber * heading).sum(axis=1))[:, None]
        path.append(path[-1] + 0.15 * heading)
    return np.stack(path, axis=1)


def draw_fibers(mesh: meshio.Mesh) -> None:
    tetrahedra, fibers = mesh.cells_dict["tetra"], mesh.cell_data_dict["fiber"]["tetra"]
    centers = mesh.points[tetrahedra].mean(axis=1)
    depth = mesh.point_data["transmural"].ravel()[tetrahedra].mean(axis=1)
    figure, panels = plt.subplots(1, 3, figsize=(10, 3.2), layout="constrained")
    view, outline = camera(0, 0), skin(tetrahedra)
    for axes, wanted in zip(panels, [0.1, 0.5, 0.9], strict=True):
        # Of the shell at this depth, what the viewer sees is the nearest in each small square.
        shell = np.flatnonzero(np.abs(depth - wanted) < 0.06)
        shell = shell[np.argsort(centers[shell, 1])]
        _, first = np.unique(np.floor(centers[shell][:, [0, 2]] / 0.7), axis=0, return_index=True)
        front = shell[first][centers[shell[first], 1] < 0]
        lines = LineCollection(
            (streaks(mesh, tetrahedra, fibers, centers[front]) @ view.T)[:, :, :2], cmap="viridis", lw=0.9
        )
        lines.set_array(mesh.point_data["interventricular"].ravel()[tetrahedra[front, 0]])
        lines.set_clim(-0.25, 1.4)
        paint(axes, mesh.points @ view.T, outline, np.full((len(outline), 3), 0.95), 0.1)
        axes.add_collection(lines)
        axes.set_title(f"transmural {wanted}")
    save(figure, "ventricles_fibers.png")


def draw_activation(mesh: meshio.Mesh, maps: meshio.Mesh) -> None:
    tetrahedra = maps.cells_dict["tetra"]
    whole, half = skin(tetrahedra), skin(tetrahedra[maps.points[tetrahedra, 1].mean(axis=1) > 0])
    times = maps.point_data["activation_ms"].ravel()
    bands = plt.get_cmap("turbo", int(np.ceil(times.max() / 2)))
    scale = plt.cm.ScalarMappable(plt.Normalize(0, 2 * bands.N), bands)
    layers = mesh.point_data["layer"].ravel()[cKDTree(mesh.points).query(maps.points)[1]]
    layer_colors = ListedColormap(["#c8553d", "#f2d0a4", "#588b8b"])(np.median(layers[half], axis=1) / 2.01)

    figure, panels = plt.subplots(1, 3, figsize=(10, 3.2), layout="constrained")
    paint(panels[0], maps.points @ camera(0, 20).T, half, layer_colors, 0.15)
    paint(panels[1], maps.points @ camera(0, 20).T, half, scale.to_rgba(times[half].mean(axis=1)), 0.15)
    paint(panels[2], maps.points @ camera(15, 30).T, whole, scale.to_rgba(times[whole].mean(axis=1)), 0.3)
    for axes, title in zip(panels, ["endo, mid and epi", "activation, cut open", "activation"], strict=True):
        axes.set_title(title)
    figure.colorbar(scale, ax=panels[2], label="ms", shrink=0.8)
    save(figure, "ventricles_activation.png")


if __name__ == "__main__":
    heart = meshio.read(sys.argv[1])
    draw_fibers(heart)
    draw_activation(heart, meshio.read(sys.argv[2]))
