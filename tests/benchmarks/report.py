"""What the report costs, in time beside its run and in size."""

import statistics
import subprocess
import tempfile
from pathlib import Path

from runs import PROGRAM, Json, children_cpu_seconds, print_table, run


def remaking_s(folder: Path) -> float:
    times = []
    for _ in range(7):
        before = children_cpu_seconds()
        subprocess.run([PROGRAM, "report", folder], capture_output=True, check=True)
        times.append(children_cpu_seconds() - before)
    return statistics.median(times)


def row(name: str, changes: Json, starting_s: float, folder: Path) -> list[str]:
    summary = run("tutorials/niederer", changes, out=folder)
    seconds, size = remaking_s(folder) - starting_s, (folder / "report.html").stat().st_size
    nodes, share = summary["mesh"]["nodes"], seconds / summary["cpu_s"]
    return [name, f"{nodes:,}", f"{1000 * seconds:.0f}", f"{share:.1%}", f"{size / 1e6:.2f}"]


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        run("tutorials/niederer", {"mesh[0].h": 1, "duration": 0}, out=folder)
        starting_s = remaking_s(folder)
        rows = [
            row("0.2 mm, 60 ms", {}, starting_s, folder),
            row(
                "0.0625 mm, 0.2 ms",
                {"mesh[0].h": 0.0625, "duration": 0.2, "integrator.dt": 0.004},
                starting_s,
                folder,
            ),
        ]
    print_table(["Niederer slab", "Nodes", "Report, CPU ms", "Share of the run", "Page, MB"], rows)


if __name__ == "__main__":
    main()
