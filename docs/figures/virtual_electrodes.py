"""Draws virtual_electrodes.png from runs of pipelines/tutorials/virtual_electrodes.json."""

import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import meshio
import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "scripts"))
from runs import Json, run
from ventricles import save

TIME = 1
CASES: dict[str, Json] = {
    "Cathode": {},
    "Anode": {"stimuli[0].current": 100},
    "Cathode, equal anisotropy": {"tissue[0].sigma_e": [0.2, 0.02]},
}
LEVELS = [-64, -16, -4, -1, 1, 4, 16, 64]
COLORS = ["#08306b", "#2171b5", "#6baed6", "#c6dbef", "#ffffff", "#fcbba1", "#fb6a4a", "#cb181d", "#67000d"]


def main() -> None:
    figure, panels = plt.subplots(1, 3, figsize=(9, 2.8), sharey=True, layout="constrained")
    for (title, changes), panel in zip(CASES.items(), panels, strict=True):
        with tempfile.TemporaryDirectory() as folder:
            run("tutorials/virtual_electrodes", changes | {"duration": TIME}, out=Path(folder, "out"))
            with meshio.xdmf.TimeSeriesReader(Path(folder, "out", "fields.xdmf")) as series:
                points, _ = series.read_points_cells()
                change = series.read_data(series.num_steps - 1)[1]["v"] - series.read_data(0)[1]["v"]
        image = panel.tricontourf(*points[:, :2].T, np.ravel(change), LEVELS, colors=COLORS, extend="both")
        panel.set(xlim=(-2, 2), ylim=(-1.6, 1.6), aspect="equal", xlabel="x, along the fibers (mm)")
        panel.set_title(title, fontsize=10)
    panels[0].set_ylabel("y (mm)")
    figure.colorbar(image, ax=panels, label=f"Change of V after {TIME} ms (mV)", shrink=0.9)
    save(figure, "virtual_electrodes.png", dpi=100, colors=64)


if __name__ == "__main__":
    main()
