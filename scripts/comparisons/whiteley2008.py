"""Whiteley 2008: the fast sodium current on a fine mesh and the rest on a coarse one, in a bidomain sheet."""

import csv
import math
from itertools import pairwise

from runs import Json, print_table

from .study import Study, compare_maps

# By h_slow and dt_slow: v_F, v_PF and v_N in mm/s, and the upstroke in mV/ms (printed as 1.737).
TABLE_1 = {
    (0.1, 0.1): (718.9, 243.2, 246.7, 173.7),
    (0.5, 0.1): (717.7, 245.8, 236.6, 173.6),
    (1.0, 0.1): (727.5, 244.0, 238.7, 172.1),
    (0.1, 1.0): (730.1, 248.5, 231.9, 174.1),
    (0.5, 1.0): (724.7, 249.8, 218.3, 172.0),
    (1.0, 1.0): (747.0, 246.3, 249.0, 173.2),
}
ONE_MESH = (0.1, 0.1)
MEASURES = ["v_F", "v_PF", "v_N", "Upstroke"]
ROW = ["h_slow (mm)", "dt_slow (ms)"]
H = 0.1
PIPELINES = ["as_published", "two_meshes"]

Row = tuple[float, float]


def sheets(study: Study, pipeline: str) -> dict[Row, Json]:
    """A run for each row. The quick size is a monodomain square of a quarter the side."""
    size: Json = {}
    if study.size == "quick":
        points = {"center": (2, 2), "along": (5, 2), "across": (2, 5), "left": (1.9, 2), "above": (2, 2.1)}
        size = {f"observers[0].points.{name}": [*at, 0] for name, at in points.items()}
        size |= {"mesh[0].size": [5, 5], "operator.type": "monodomain", "duration": 280}
    return {
        row: study.run(pipeline, size | {"integrator.h_slow": row[0], "integrator.dt_slow": row[1]})
        for row in TABLE_1
    }


def upstroke(run: Json) -> float:
    """The top of a parabola through the steepest step and its neighbors.

    The steepest step alone differs by 3% between adjacent nodes, by where the steps fall in the upstroke.
    """
    with (run["folder"] / "traces.csv").open() as file:
        trace = [(float(row["t_ms"]), float(row["center.v"])) for row in csv.DictReader(file)]
    slopes = [(v1 - v0) / (t1 - t0) for (t0, v0), (t1, v1) in pairwise(trace)]
    steepest = slopes.index(max(slopes))
    before, top, after = slopes[steepest - 1 : steepest + 2]
    return top + (after - before) ** 2 / (8 * (2 * top - before - after))


def measures(run: Json) -> list[float]:
    at = {name: probe["activation_ms"] for name, probe in run["probes"].items()}
    slowness = math.hypot(at["center"] - at["left"], at["above"] - at["center"]) / H
    velocities = [run["velocities"][name]["velocity_m_per_s"] for name in MEASURES[:2]]
    return [1000 * velocity for velocity in (*velocities, 1 / slowness)] + [upstroke(run)]


def differences(one: Json, run: Json) -> list[str]:
    """Of each measure, and then the largest of APD90 at any node, over the mean."""
    shares = [f"{got / wanted - 1:+.1%}" for got, wanted in zip(measures(run), measures(one), strict=True)]
    apd = compare_maps(one, run)["apd90_ms"]
    if apd["nodes"] < one["mesh"]["nodes"]:
        raise SystemExit("the run ends before every node has repolarized")
    return [*shares, f"{apd['largest'] / apd['reference_mean']:.1%}"]


def values(study: Study) -> None:
    """Table 1: velocities (mm/s) and upstroke (mV/ms) as published, with the paper's in brackets"""
    runs, rows = sheets(study, "as_published"), []
    for row, paper in TABLE_1.items():
        pairs = zip(measures(runs[row]), paper, strict=True)
        rows.append([*map(str, row), *(f"{ours:.1f} ({theirs})" for ours, theirs in pairs)])
    print_table([*ROW, *MEASURES], rows)
    print(f"\nAPD90 at the center is {runs[ONE_MESH]['probes']['center']['apd90_ms']:.0f} ms (179).")


def accuracy(study: Study) -> None:
    """Tables 1 and 2: differences from the run on one mesh"""
    rows = [["the paper's largest", "", "", "3.9%", "2.7%", "11.5%", "1.0%", "2.1%"]]
    for pipeline in PIPELINES:
        runs = sheets(study, pipeline)
        one = runs.pop(ONE_MESH)
        rows += [[pipeline, *map(str, row), *differences(one, run)] for row, run in runs.items()]
    print_table(["", *ROW, *MEASURES, "APD, worst node"], rows)


def cells_share(run: Json) -> float:
    timing = run["timing"]
    return float(timing["reaction_s"] / (timing["setup_s"] + timing["solve_s"]))


def gains(one: Json, run: Json) -> list[str]:
    """In the cells and in all, by CPU time."""
    in_all = one["cpu_s"] / run["cpu_s"]
    return [f"{in_all * cells_share(one) / cells_share(run):.1f}", f"{in_all:.2f}"]


def timing(study: Study) -> None:
    """Figure 8: time and memory. The paper gains over 13 times at 0.5 mm and 0.1 ms"""
    rows = []
    for pipeline in PIPELINES:
        runs = sheets(study, pipeline)
        for row, run in runs.items():
            times = [f"{run['cpu_s']:.1f}", f"{cells_share(run):.0%}", *gains(runs[ONE_MESH], run)]
            rows.append([pipeline, *map(str, row), *times, f"{run['peak_memory_bytes'] / 1e6:.0f}"])
    header = ["CPU (s)", "Cells' share", "Gain in the cells", "Gain in all", "Peak memory (MB)"]
    print_table(["", *ROW, *header], rows)


EXPERIMENTS = [values, accuracy, timing]
