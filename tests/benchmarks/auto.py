"""The error and cost of auto on the Niederer slab, by tolerance, beside other methods."""

from comparisons.slab import activations
from runs import Json, print_table, run

PLAIN = {"operator": {"type": "monodomain", "mass": "lumped"}, "mesh[0].h": 0.2, "mesh[0].element": "tet", "duration": 60}


def slab(integrator: Json, precision: str = "double") -> Json:
    return run("tutorials/niederer", PLAIN | {"integrator": integrator, "tissue[0].cell.precision": precision})


def main() -> None:
    wanted = activations(slab({"type": "ost", "dt": 0.005}))
    results = {
        "`ost`, 0.02 ms": slab({"type": "ost", "dt": 0.02}),
        "`daeti`": slab({"type": "daeti"}),
        "`auto`, 0.04": slab({"type": "auto", "tolerance": 0.04}),
        "`auto`": slab({"type": "auto"}),
        "`auto`, mixed precision": slab({"type": "auto"}, "mixed"),
        "`auto`, 0.001": slab({"type": "auto", "tolerance": 0.001}),
    }
    rows = []
    for name, result in results.items():
        # The first probe is under the stimulus.
        error = max(abs(time / exact - 1) for time, exact in zip(activations(result)[1:], wanted[1:], strict=True))
        method = result["integrator"]
        steps = method.get("steps_per_cell", method["steps"] * method.get("mean_substeps", 1))
        gain = results["`ost`, 0.02 ms"]["cpu_s"] / result["cpu_s"]
        rows.append([name, f"{error:.2%}", f"{steps:.0f}", f"{gain:.1f}"])
    print_table(["Method", "Largest error", "Steps of each cell", "Speed over `ost`"], rows)


if __name__ == "__main__":
    main()
