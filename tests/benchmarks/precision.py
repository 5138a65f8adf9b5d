"""The cost of a TT06 cell's fixed step on the Niederer slab, in double and in mixed precision."""

import re
import statistics
import subprocess
import tempfile
from pathlib import Path

from problems import BASELINE, FIXED_STEPS, built_baseline, slab
from runs import print_table, run


def nanoseconds(precision: str) -> float:
    """The cells' share of the CPU time."""
    summary = run(slab(0.2, FIXED_STEPS, 60, precision), {"observers": []})
    timing = summary["timing"]
    seconds = summary["cpu_s"] * timing["reaction_s"] / (timing["setup_s"] + timing["solve_s"])
    return float(1e9 * seconds / (summary["mesh"]["nodes"] * summary["integrator"]["steps"]))


def baseline_nanoseconds(program: Path) -> float:
    found = re.search(
        r"cell ([\d.]+)", subprocess.check_output([program, "0.2", str(FIXED_STEPS["dt"]), "60"], text=True)
    )
    return float(found[1]) if found else float("nan")


def main() -> None:
    if not BASELINE.exists():
        raise SystemExit("needs ../shared/baseline")
    with tempfile.TemporaryDirectory() as scratch:
        program = built_baseline(Path(scratch))
        rounds = [
            (nanoseconds("double"), baseline_nanoseconds(program), nanoseconds("mixed")) for _ in range(3)
        ]
    rows = []
    for name, column in (("`double`", 0), ("`mixed`", 2)):
        time = statistics.median(times[column] for times in rounds)
        ratio = statistics.median(times[column] / times[1] for times in rounds)
        rows.append([name, f"{time:.1f}", f"{ratio:.2f}"])
    print_table(["Precision", "ns per cell and step", "Over a hand-fused loop in double"], rows)


if __name__ == "__main__":
    main()
