"""The share of memory bandwidth that a step uses, and a model of a cluster from measured halos."""

import math
import tempfile
import time
from pathlib import Path

import numpy as np
from problems import heart_beat, kept_heart, slab
from runs import Json, print_table, run

STEPS = {"type": "ost", "dt": 0.02}
PRODUCTS_PER_STEP = 2
TT06_STATES, ORD_STATES = 19, 41  # with V

# Assumed, not measured: an InfiniBand network shared by the cores of a node, and a core as fast as ours.
LATENCY_S, BYTES_PER_S = 2e-6, 5e8


def bandwidth() -> float:
    """In bytes a second, of one core that reads and writes back an array far larger than its cache."""
    values, best = np.ones(50_000_000), math.inf
    for _ in range(5):
        start = time.perf_counter()
        values *= 1.000001
        best = min(best, time.perf_counter() - start)
    return float(2 * values.nbytes / best)


def seconds_per_node(result: Json, part: str) -> float:
    return float(result["timing"][part] / result["mesh"]["nodes"] / result["integrator"]["steps"])


def print_bandwidth(box: Json, heart: Json) -> None:
    # A product reads V and writes a rate, and the update reads both and writes V. A row of a tetrahedral
    # mesh has an entry for its node and two for each edge, of which there are about as many as nodes and
    # elements together.
    vectors = 5 * 8
    row = 12 * (3 + 2 * heart["mesh"]["elements"] / heart["mesh"]["nodes"])
    cases = [
        ("Slab, TT06 cells", box, "reaction_s", 16 * TT06_STATES),
        ("Slab, diffusion by a stencil", box, "diffusion_s", PRODUCTS_PER_STEP * vectors),
        ("Heart, O'Hara-Rudy cells", heart, "reaction_s", 16 * ORD_STATES),
        ("Heart, diffusion by a matrix", heart, "diffusion_s", PRODUCTS_PER_STEP * (vectors + row)),
    ]
    limit, rows = bandwidth(), []
    for name, result, part, moved in cases:
        seconds = seconds_per_node(result, part)
        rows.append([name, f"{moved:.0f}", f"{1e9 * seconds:.1f}", f"{moved / seconds / limit:.0%}"])
    print_table(["Per node and step", "Bytes", "ns", f"Share of {limit / 1e9:.1f} GB/s"], rows)


def efficiency(work_s: float, mean_nodes: float, ranks: int, part: Json) -> float:
    """No message is taken to overlap with work. Each step also has one reduction, the check for a blow-up."""
    halo_s = part["most_neighbors"] * LATENCY_S + 8 * part["most_ghosts"] / BYTES_PER_S
    waiting_s = PRODUCTS_PER_STEP * halo_s + 2 * LATENCY_S * math.log2(ranks)
    return float(mean_nodes * work_s / (part["most_nodes"] * work_s + waiting_s))


def print_model(pipeline: Json, alone: Json) -> None:
    nodes, work_s = alone["mesh"]["nodes"], seconds_per_node(alone, "solve_s")
    parts = {ranks: run(pipeline, {"duration": 0}, ranks)["partition"] for ranks in (2, 8, 32)}
    measured = set(parts)
    for ranks in (128, 512, 2048):  # a share's surface goes as its volume to the power 2/3
        shrink, last = 32 / ranks, parts[32]
        parts[ranks] = {
            "most_nodes": last["most_nodes"] * shrink,
            "most_ghosts": last["most_ghosts"] * shrink ** (2 / 3),
            "most_neighbors": 2 * last["most_neighbors"],
        }
    rows = [
        [
            str(ranks),
            "measured" if ranks in measured else "extrapolated",
            *(f"{figure:,.0f}" for figure in part.values()),
            f"{efficiency(work_s, nodes / ranks, ranks, part):.0%}",
        ]
        for ranks, part in parts.items()
    ]
    print_table(["Ranks", "Sizes", "Most nodes", "Most ghosts", "Most neighbors", "Modeled efficiency"], rows)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        pipeline: Json = heart_beat(kept_heart(1, Path(scratch)), STEPS, 1) | {"observers": []}
        heart = run(pipeline)
        print_bandwidth(run(slab(1 / 16, STEPS | {"dt": 0.01}, 0.3)), heart)
        print()
        print_model(pipeline, heart)


if __name__ == "__main__":
    main()
