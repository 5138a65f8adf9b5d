"""The error and cost of auto on the Niederer slab, by tolerance, beside other methods."""

from comparisons.slab import activations
from problems import slab
from runs import Json, print_table, run


def timed(integrator: Json, precision: str = "double") -> Json:
    return run(slab(0.2, integrator, 60, precision))


def main() -> None:
    wanted = activations(timed({"type": "ost", "dt": 0.005}))
    results = {
        "`ost`, 0.02 ms": timed({"type": "ost", "dt": 0.02}),
        "`daeti`": timed({"type": "daeti"}),
        "`auto`, 0.04": timed({"type": "auto", "tolerance": 0.04}),
        "`auto`": timed({"type": "auto"}),
        "`auto`, mixed precision": timed({"type": "auto"}, "mixed"),
        "`auto`, 0.001": timed({"type": "auto", "tolerance": 0.001}),
    }
    rows = []
    for name, result in results.items():
        # The first probe is under the stimulus.
        error = max(
            abs(time / exact - 1) for time, exact in zip(activations(result)[1:], wanted[1:], strict=True)
        )
        method = result["integrator"]
        steps = method.get("steps_per_cell", method["steps"] * method.get("mean_substeps", 1))
        gain = results["`ost`, 0.02 ms"]["cpu_s"] / result["cpu_s"]
        rows.append([name, f"{error:.2%}", f"{steps:.0f}", f"{gain:.1f}"])
    print_table(["Method", "Largest error", "Steps of each cell", "Speed over `ost`"], rows)


if __name__ == "__main__":
    main()
