"""Two meshes against one for each ionic model, in a monodomain slab of 8 x 4 x 2 mm at 0.1 mm."""

from comparisons.whiteley2008 import gains
from runs import Json, print_table, run

MODELS = ["noble1998", "tt06", "ord2011", "maleckar2008"]


def slab(cell: str, integrator: Json) -> Json:
    corner = {"type": "box", "min": [0, 0, 0], "max": [1.5, 1.5, 1.5]}
    return run(
        {
            "mesh": [{"type": "box", "size": [8, 4, 2], "h": 0.1, "element": "tet"}],
            "tissue": [{"cell": cell, "diffusion": 0.1}],
            "integrator": integrator | {"dt": 0.05},
            "stimuli": [{"where": corner, "duration": 2, "amplitude": 50}],
            "duration": 30,
            "observers": [{"type": "probes", "points": {"far": [8, 4, 2]}, "threshold": -20}],
        }
    )


def main() -> None:
    rows = []
    for cell in MODELS:
        one = slab(cell, {"type": "semi_implicit"})
        two = slab(cell, {"type": "multiscale", "h_slow": 0.5, "dt_slow": 1})
        late = two["probes"]["far"]["activation_ms"] / one["probes"]["far"]["activation_ms"] - 1
        memory = " to ".join(f"{each['peak_memory_bytes'] / 1e6:.0f}" for each in (one, two))
        rows.append([cell, f"{late:+.1%}", *gains(one, two), memory])
    print_table(["Model", "Activation", "Gain in the cells", "Gain in all", "Peak memory (MB)"], rows)


if __name__ == "__main__":
    main()
