"""Draws mortar_front.png, the paper's square at level 3 with its mesh. It needs scripts/ on PYTHONPATH."""

import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import meshio
import numpy as np
from runs import run
from ventricles import save

TIMES = (10, 20, 30)
SUBDOMAINS, ELEMENTS, LEVEL = 10, 3, 3


def main() -> None:
    observers = [{"type": "fields", "every": 10, "record": ["mesh_level"]}]
    with tempfile.TemporaryDirectory() as scratch:
        run("pennacchio2004/large_front", {"mesh[0].level": LEVEL, "observers": observers}, out=Path(scratch))
        with meshio.xdmf.TimeSeriesReader(Path(scratch, "fields.xdmf")) as series:
            series.read_points_cells()
            frames = {round(time): data for time, data, _ in map(series.read_data, range(series.num_steps))}

    per_subdomain = ELEMENTS << (LEVEL - 1)
    shape = (SUBDOMAINS * per_subdomain + 1, -1)
    figure, panels = plt.subplots(1, len(TIMES), figsize=(10, 3.4), sharey=True, layout="constrained")
    for time, panel in zip(TIMES, panels, strict=True):
        v, levels = (frames[time][name].reshape(shape) for name in ("v", "mesh_level"))
        image = panel.imshow(v, origin="lower", extent=(0, 10, 0, 10), cmap="Wistia", vmin=0, vmax=100)
        for y, x in np.ndindex(SUBDOMAINS, SUBDOMAINS):
            level = round(float(levels[y * per_subdomain + 1, x * per_subdomain + 1]))
            lines = np.linspace(0, 1, (ELEMENTS << (level - 1)) + 1)
            panel.vlines(x + lines, y, y + 1, colors="black", linewidths=0.25)
            panel.hlines(y + lines, x, x + 1, colors="black", linewidths=0.25)
        panel.set(title=f"{time} ms", xlabel="x (mm)")
    panels[0].set_ylabel("y (mm)")
    figure.colorbar(image, ax=panels, label="V (mV)", shrink=0.8)
    save(figure, "mortar_front.png", dpi=130, colors=160)


if __name__ == "__main__":
    main()
