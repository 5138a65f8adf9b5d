"""Two cores against one by component, and the cost of a node at ten times the nodes."""

import argparse
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from operator import itemgetter
from pathlib import Path

from problems import FIXED_STEPS, heart_beat, kept_heart, slab
from runs import Json, print_table, run

PARTS = {"All steps": "solve_s", "Cells": "reaction_s", "Diffusion": "diffusion_s", "Set-up": "setup_s"}
HFE = {"type": "subcycling", "dt": 0.1, "method": "hfe", "substeps": 10, "threshold": 10}


def steps_alone(pipeline: Json, ranks: int = 1) -> Json:
    """With no observers, since writing their files would count as time in the steps."""
    return run(pipeline | {"observers": []}, ranks=ranks)


def on_cores(pipeline: Json, cores: int, by_threads: bool) -> Json:
    os.environ["OMP_NUM_THREADS"] = str(cores if by_threads else 1)
    result = steps_alone(pipeline, 1 if by_threads else cores)
    if by_threads and result["threads"] != cores:
        raise SystemExit("--threads needs TAWARA to name a program that was built with OpenMP")
    timing: Json = result["timing"]
    return timing


def side_by_side(pipeline: Json) -> Json:
    """The slower of two separate runs at once, which shows what the machine allows."""
    with ThreadPoolExecutor() as pool:
        return max(pool.map(lambda _: on_cores(pipeline, 1, False), range(2)), key=itemgetter("solve_s"))


def two_cores(cases: dict[str, Json], by_threads: bool, tries: int) -> None:
    rows = []
    for name, pipeline in cases.items():
        rounds = [
            (on_cores(pipeline, 1, by_threads), on_cores(pipeline, 2, by_threads), side_by_side(pipeline))
            for _ in range(tries)
        ]
        one, two, apart = (min(timings, key=itemgetter("solve_s")) for timings in zip(*rounds, strict=True))
        gains = [one[key] / two[key] for key in PARTS.values()] + [2 * one["solve_s"] / apart["solve_s"]]
        rows.append([name, f"{one['solve_s']:.1f}", *(f"{gain:.2f}" for gain in gains)])
    title = f"Two {'threads' if by_threads else 'ranks'} over one"
    print_table([title, "Steps on one (s)", *PARTS, "Separate runs"], rows)


def per_node(pipeline: Json, tries: int) -> tuple[int, float, float]:
    result = min((steps_alone(pipeline) for _ in range(tries)), key=lambda each: each["timing"]["solve_s"])
    nodes = result["mesh"]["nodes"]
    return (
        nodes,
        1e9 * result["timing"]["solve_s"] / nodes / result["integrator"]["steps"],
        result["peak_memory_bytes"] / nodes,
    )


def ten_times(cases: dict[str, list[Json]], tries: int) -> None:
    rows = []
    for name, pipelines in cases.items():
        small, large = (per_node(pipeline, tries) for pipeline in pipelines)
        pairs = [f"{a:,.0f}, {b:,.0f}" for a, b in zip(small, large, strict=True)]
        rows.append(
            [name, pairs[0], pairs[1], f"{large[1] / small[1]:.2f}", pairs[2], f"{large[2] / small[2]:.2f}"]
        )
    print_table(["", "Nodes", "ns per node and step", "Ratio", "Peak bytes per node", "Ratio"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", action="store_true", help="compare threads, and not ranks or sizes")
    parser.add_argument("--tries", type=int, default=2, help="of which the quickest counts")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        large = kept_heart(1, Path(scratch))
        steps = {"type": "ost", "dt": 0.02}
        cases = {
            "Slab, `ost`": slab(0.2, FIXED_STEPS, 60),
            "Slab, `subcycling`": slab(0.2, HFE, 20),
            "Slab at 0.125 mm, `auto`": slab(0.125, {"type": "auto"}, 45),
            "Heart, `auto`": heart_beat(large, {"type": "auto"}, 10),
        }
        two_cores(cases, options.threads, options.tries)
        if options.threads:
            return
        print()
        small = kept_heart(0.465, Path(scratch))
        ten_times(
            {
                "Slab": [slab(0.2, steps, 10), slab(1 / 11, steps, 2)],
                "Heart": [heart_beat(small, steps, 10), heart_beat(large, steps, 2)],
            },
            options.tries,
        )


if __name__ == "__main__":
    main()
