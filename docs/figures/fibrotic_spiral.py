"""Draws fibrotic_spiral.png from the results of `scripts/papers mountris2021 spiral`, given their folder."""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import meshio
import numpy as np
from ventricles import save

TIMES = (100, 250, 300, 400, 600, 800)


def main() -> None:
    folder = Path(sys.argv[1])
    tips = np.loadtxt(folder / "singularities.csv", delimiter=",", skiprows=1)
    figure, panels = plt.subplots(2, 3, figsize=(8, 5), sharex=True, sharey=True, layout="constrained")
    with meshio.xdmf.TimeSeriesReader(folder / "fields.xdmf") as series:
        points, _ = series.read_points_cells()
        frames = {round(time): data["v"] for time, data, _ in map(series.read_data, range(series.num_steps))}
    side, length = round(len(points) ** 0.5), points[:, 0].max()
    for time, panel in zip(TIMES, panels.flat, strict=True):
        v = frames[time].reshape(side, side)
        image = panel.imshow(v, origin="lower", extent=(0, length, 0, length), vmin=-90, vmax=30)
        now = tips[tips[:, 0] == time]
        panel.scatter(now[:, 2], now[:, 3], c="white", edgecolors="black", s=25)
        panel.set_title(f"{time} ms", fontsize=10)
    panels[1, 1].set_xlabel("x, along the fibers (mm)")
    for panel in panels[:, 0]:
        panel.set_ylabel("y (mm)")
    figure.colorbar(image, ax=panels, label="V (mV)", shrink=0.7)
    save(figure, "fibrotic_spiral.png", dpi=100)


if __name__ == "__main__":
    main()
