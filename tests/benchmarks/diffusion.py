"""The cost of diffusion and of set-up on ventricles of 290,000 nodes, and the drift of mixed precision."""

import csv
import tempfile
from pathlib import Path

from runs import Json, print_table, run

HEART: list[Json] = [
    {"type": "ventricles", "h": 3.8},
    {"type": "transform", "scale": 0.3},
    {"type": "refine", "divisions": 4},
    {"type": "fibers"},
]
SLAB: list[Json] = [
    {"type": "box", "size": [20, 7, 3], "h": 0.125},
    {"type": "uniform_fibers", "direction": [1, 0, 0]},
]


def brief_run(mesh: list[Json], mass: str, precision: str, integrator: str) -> Json:
    where = {"type": "random", "fraction": 0.01, "seed": 1}
    return run(
        {
            "mesh": mesh,
            "tissue": [{"cell": "cubic", "diffusion": [0.15, 0.04]}],
            "operator": {"type": "monodomain", "mass": mass, "precision": precision},
            "integrator": {"type": integrator, "dt": 0.005},
            "stimuli": [{"where": where, "duration": 2, "amplitude": 60}],
            "duration": 0.2,
            "observers": [],
        }
    )


def cost_row(name: str, mesh: list[Json], mass: str, precision: str) -> list[str]:
    explicit, implicit = (brief_run(mesh, mass, precision, method) for method in ["ost", "semi_implicit"])

    def nanoseconds(summary: Json, per_step: int) -> str:
        work = summary["mesh"]["nodes"] * summary["integrator"]["steps"] * per_step
        return f"{1e9 * summary['timing']['diffusion_s'] / work:.1f}"

    setup = f"{explicit['timing']['setup_s']:.1f}"
    return [name, f"`{mass}`", f"`{precision}`", nanoseconds(explicit, 2), nanoseconds(implicit, 1), setup]


def last_beat(precision: str, out: Path) -> list[dict[str, str]]:
    """Of a hundred in a cable whose conductances are not round numbers."""
    pulses = {"duration": 2, "amplitude": 60, "period": 400}
    record = ["Na_i", "K_i", "Ca_SR"]
    run(
        {
            "mesh": [{"type": "box", "size": [3.1], "h": 0.2}, {"type": "transform", "scale": 1.01}],
            "tissue": [{"cell": "tt06", "diffusion": 0.0953}],
            "operator": {"type": "monodomain", "precision": precision},
            "integrator": {"type": "ost", "dt": 0.04},
            "stimuli": [{"where": {"type": "box", "min": [0], "max": [1]}} | pulses],
            "duration": 40000,
            "observers": [{"type": "probes", "points": {"p": [3]}, "every": 2, "record": record}],
        },
        out=out,
    )
    with (out / "traces.csv").open() as file:
        return list(csv.DictReader(file))[-200:]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        file = str(Path(scratch, "heart.vtu"))
        made = run({"mesh": [*HEART, {"type": "write", "file": file}]})
        print(f"{made['mesh']['nodes']} nodes, made with their fibers in {made['cpu_s']:.1f} s")
        heart: list[Json] = [{"type": "read", "file": file, "unit": "mm"}]
        masses = ["lumped", "corrected"]
        rows = [cost_row("Box", SLAB, mass, "double") for mass in masses]
        rows += [cost_row("Heart", heart, mass, kind) for mass in masses for kind in ["double", "mixed"]]
        print_table(["Mesh", "Mass", "Precision", "Explicit, ns", "Implicit, ns", "Set-up, s"], rows)

        full, mixed = (last_beat(kind, Path(scratch, kind)) for kind in ["double", "mixed"])
    gaps = {
        name: max(abs(float(a[name]) - float(b[name])) for a, b in zip(full, mixed, strict=True))
        for name in full[0]
        if name != "t_ms"
    }
    print_table(["In beat 100", "Mixed less double, at most"], [[k, f"{gap:.1e}"] for k, gap in gaps.items()])


if __name__ == "__main__":
    main()
