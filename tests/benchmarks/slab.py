"""Time and memory of explicit TT06 on the Niederer slab."""

import statistics
import subprocess
import tempfile
from pathlib import Path

from problems import BASELINE, FIXED_STEPS, built_baseline, slab
from runs import children_cpu_seconds, print_table, run

SLAB = slab(0.2, FIXED_STEPS, 60)


def baseline_seconds(program: Path) -> float:
    before = children_cpu_seconds()
    subprocess.run([program, "0.2", "0.05", "60"], check=True, capture_output=True)
    return children_cpu_seconds() - before


def against_baseline() -> str:
    if not BASELINE.exists():
        return "skipped: needs ../shared/baseline"
    with tempfile.TemporaryDirectory() as scratch:
        program = built_baseline(Path(scratch))
        changes = {"observers": [{"type": "probes", "points": {"P8": [20, 7, 3]}}]}
        ratios = [run(SLAB, changes)["cpu_s"] / baseline_seconds(program) for _ in range(3)]
    return f"{statistics.median(ratios):.2f}"


def main() -> None:
    one = run(SLAB)
    node_steps = one["mesh"]["nodes"] * one["integrator"]["steps"]
    fine = {"mesh[0].h": 0.1, "mesh[0].element": "hex", "integrator.dt": 0.02, "duration": 3}
    memory = run(SLAB, fine)
    print_table(
        ["Figure", "Value"],
        [
            ["CPU time over that of a hand-fused loop", against_baseline()],
            ["Cells, ns per node and step", f"{1e9 * one['timing']['reaction_s'] / node_steps:.1f}"],
            ["Diffusion, ns per node and step", f"{1e9 * one['timing']['diffusion_s'] / node_steps:.1f}"],
            [
                "Peak bytes per node, hexahedra of 0.1 mm",
                f"{memory['peak_memory_bytes'] / memory['mesh']['nodes']:.0f}",
            ],
        ],
    )


if __name__ == "__main__":
    main()
