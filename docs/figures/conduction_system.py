"""Draws conduction_system.png and heart_activation.png.

tawara run pipelines/tutorials/conduction_system.json --out DIR
scripts/papers mountris2021 heart --size quick
/usr/bin/python3 docs/figures/conduction_system.py DIR HEALTHY_DIR INFARCT_DIR LBBB_DIR

ecg_conducted.svg is DIR/ecg.svg, and ecg_paced.svg is the same of pipelines/tutorials/ecg.json.
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import meshio
import numpy as np
from matplotlib.collections import LineCollection
from ventricles import camera, paint, save, skin


def draw_network(run: Path) -> None:
    muscle, network = meshio.read(run / "maps.vtu"), meshio.read(run / "purkinje/maps.vtu")
    lines, times = network.cells_dict["line"], network.point_data["activation_ms"].ravel()
    tetrahedra = muscle.cells_dict["tetra"]
    figure, panels = plt.subplots(1, 2, figsize=(9, 4.2), layout="constrained")
    for axes, side, title in zip(panels, [1, -1], ["anterior half", "posterior half"], strict=True):
        view = camera(90 - 90 * side, 0)
        half = skin(tetrahedra[side * muscle.points[tetrahedra, 1].mean(axis=1) > 0])
        paint(axes, muscle.points @ view.T, half, np.full((len(half), 3), 0.95), 0.15)
        seen = lines[side * network.points[lines, 1].mean(axis=1) > -1.5]
        drawn = LineCollection((network.points @ view.T)[seen, :2], cmap="turbo", lw=1.2, capstyle="round")
        drawn.set_array(times[seen[:, 1]])
        drawn.set_clim(0, times.max())
        axes.add_collection(drawn)
        axes.autoscale()
        axes.set_title(title)
    figure.colorbar(drawn, ax=panels, label="activation, ms", shrink=0.8)
    save(figure, "conduction_system.png")


def draw_activation(runs: list[Path]) -> None:
    bands = plt.get_cmap("turbo", 20).with_extremes(under="0.8")
    scale = plt.cm.ScalarMappable(plt.Normalize(0, 200), bands)
    figure, panels = plt.subplots(2, 3, figsize=(10, 5.4), layout="constrained")
    for column, run, title in zip(
        panels.T, runs, ["healthy", "infarct", "left bundle branch block"], strict=True
    ):
        maps = meshio.read(run / "maps.vtu")
        tetrahedra, times = maps.cells_dict["tetra"], maps.point_data["activation_ms"].ravel()
        behind = tetrahedra[maps.points[tetrahedra, 1].mean(axis=1) < 5]
        for axes, faces in zip(column, [skin(tetrahedra), skin(behind)], strict=True):
            colors = scale.to_rgba(np.median(times[faces], axis=1))
            paint(axes, maps.points @ camera(180, 15).T, faces, colors, 0.15)
        column[0].set_title(title)
    figure.colorbar(scale, ax=panels, label="activation, ms (gray: never)", shrink=0.8)
    save(figure, "heart_activation.png")


if __name__ == "__main__":
    draw_network(Path(sys.argv[1]))
    draw_activation([Path(folder) for folder in sys.argv[2:]])
