"""The mortar method against the uniformly fine mesh: its shares of the time and of the elements."""

import argparse
import tempfile
from pathlib import Path

from comparisons.pennacchio2004 import CONFORMING
from comparisons.study import compare_maps
from runs import Json, print_table, run

FRONT_PROBES = {"type": "probes", "points": {"a": [1.5, 1.5], "b": [3, 0], "c": [5, 5]}, "threshold": 50}

# The pipeline, its probes, and for each level how often it is timed.
CASES: dict[str, tuple[str, Json, dict[int, int]]] = {
    "small": ("small_front", FRONT_PROBES, {4: 7, 5: 2}),
    "large": ("large_front", FRONT_PROBES, {4: 3, 5: 1}),
    "slab": ("slab", {"include": "observers/niederer_probes"}, {3: 1}),
}


def best_pair(pipeline: str, changes: Json, repeats: int, scratch: Path) -> list[Json]:
    def once(folder: Path, method: Json) -> Json:
        return run(f"pennacchio2004/{pipeline}", changes | method, out=folder) | {"folder": folder}

    pairs = [(once(scratch / "mortar", {}), once(scratch / "fine", CONFORMING)) for _ in range(repeats)]
    return [min(each, key=lambda result: result["cpu_s"]) for each in zip(*pairs, strict=True)]


def error_at_probes(mortar: Json, fine: Json) -> float:
    """The greatest, as a share of that probe's time. One that only the fine run reaches counts as 100%."""
    reached = {
        name: probe["activation_ms"] for name, probe in fine["probes"].items() if probe["activation_ms"]
    }
    return float(
        max(abs((mortar["probes"][name]["activation_ms"] or 0) / time - 1) for name, time in reached.items())
    )


def error_in_map(mortar: Json, fine: Json) -> float:
    """The greatest, as a share of the last activation."""
    return float(compare_maps(fine, mortar)["activation_ms"]["largest"] / fine["maps"]["last_activation_ms"])


def row(case: str, level: int, maps: bool, start_s: float) -> list[str]:
    pipeline, probes, repeats = CASES[case]
    changes: Json = {"mesh[0].level": level} | ({} if maps else {"observers": [probes]})
    with tempfile.TemporaryDirectory() as scratch:
        mortar, fine = best_pair(pipeline, changes, repeats[level], Path(scratch))
        error = error_in_map(mortar, fine) if maps else error_at_probes(mortar, fine)
    elements = mortar["integrator"]["elements"]["mean"] / fine["mesh"]["elements"]
    time = (mortar["cpu_s"] - start_s) / (fine["cpu_s"] - start_s)
    return [
        case,
        str(level),
        f"{fine['cpu_s'] - start_s:.2f}",
        f"{time:.3f}",
        f"{elements:.3f}",
        f"{time / elements:.2f}",
        f"{mortar['integrator']['mean_iterations']:.1f}, {fine['integrator']['mean_iterations']:.1f}",
        f"{error:.3%}",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=f"any of: {', '.join(CASES)}")
    parser.add_argument("--maps", action="store_true", help="also keep, write and draw maps of the fine mesh")
    given = parser.parse_args()
    if unknown := set(given.cases) - set(CASES):
        parser.error(f"there is no case {unknown.pop()!r}")
    start_s = min(run({"mesh": "point"})["cpu_s"] for _ in range(5))
    header = ["Case", "Level", "Fine run (s)", "Share of time", "Share of elements", "Their ratio"]
    print_table(
        [*header, "Iterations: mortar, fine", "Error in activation"],
        [row(case, level, given.maps, start_s) for case in given.cases for level in CASES[case][2]],
    )
    print(f"\nTimes are CPU times, less the {start_s:.3f} s that the program takes to start.")


if __name__ == "__main__":
    main()
