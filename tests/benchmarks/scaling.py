"""Two cores against one by component, and the cost of a node at ten times the nodes."""

import argparse
import os
import tempfile
from pathlib import Path

from problems import FIXED_STEPS, heart_beat, kept_heart, slab
from runs import Json, print_table, run

PARTS = {"All steps": "solve_s", "Cells": "reaction_s", "Diffusion": "diffusion_s", "Set-up": "setup_s"}
HFE = {"type": "subcycling", "dt": 0.1, "method": "hfe", "substeps": 10, "threshold": 10}


def steps_alone(pipeline: Json, ranks: int = 1) -> Json:
    """With no observers, since writing their files would count as time in the steps."""
    return run(pipeline | {"observers": []}, ranks=ranks)


def on_cores(pipeline: Json, cores: int, by_threads: bool) -> Json:
    """The quicker of two runs."""
    os.environ["OMP_NUM_THREADS"] = str(cores if by_threads else 1)
    results = [steps_alone(pipeline, 1 if by_threads else cores) for _ in range(2)]
    if by_threads and results[0]["threads"] != cores:
        raise SystemExit("--threads needs TAWARA to name a program that was built with OpenMP")
    timing: Json = min((result["timing"] for result in results), key=lambda times: times["solve_s"])
    return timing


def two_cores(cases: dict[str, Json], by_threads: bool) -> None:
    rows = []
    for name, pipeline in cases.items():
        one, two = (on_cores(pipeline, cores, by_threads) for cores in (1, 2))
        rows.append(
            [name, f"{one['solve_s']:.1f}", *(f"{one[key] / two[key]:.2f}" for key in PARTS.values())]
        )
    print_table([f"Two {'threads' if by_threads else 'ranks'} over one", "Steps on one (s)", *PARTS], rows)


def per_node(pipeline: Json) -> tuple[int, float, float]:
    result = steps_alone(pipeline)
    nodes = result["mesh"]["nodes"]
    return (
        nodes,
        1e9 * result["timing"]["solve_s"] / nodes / result["integrator"]["steps"],
        result["peak_memory_bytes"] / nodes,
    )


def ten_times(cases: dict[str, list[Json]]) -> None:
    rows = []
    for name, pipelines in cases.items():
        small, large = (per_node(pipeline) for pipeline in pipelines)
        pairs = [f"{a:,.0f}, {b:,.0f}" for a, b in zip(small, large, strict=True)]
        rows.append(
            [name, pairs[0], pairs[1], f"{large[1] / small[1]:.2f}", pairs[2], f"{large[2] / small[2]:.2f}"]
        )
    print_table(["", "Nodes", "ns per node and step", "Ratio", "Peak bytes per node", "Ratio"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", action="store_true", help="compare threads, and not ranks or sizes")
    by_threads = parser.parse_args().threads
    with tempfile.TemporaryDirectory() as scratch:
        small, large = (kept_heart(scale, Path(scratch)) for scale in (0.465, 1))
        steps = {"type": "ost", "dt": 0.02}
        cases = {
            "Slab, `ost`": slab(0.2, FIXED_STEPS, 60),
            "Slab, `subcycling`": slab(0.2, HFE, 20),
            "Slab at 0.125 mm, `auto`": slab(0.125, {"type": "auto"}, 45),
            "Heart, `auto`": heart_beat(large, {"type": "auto"}, 15),
        }
        two_cores(cases, by_threads)
        if by_threads:
            return
        print()
        ten_times(
            {
                "Slab": [slab(0.2, steps, 10), slab(1 / 11, steps, 1)],
                "Heart": [heart_beat(small, steps, 10), heart_beat(large, steps, 1)],
            }
        )


if __name__ == "__main__":
    main()
