"""The bidomain's cost by form and solver, and its iterations by mesh size and rank count.

The tissue and the step are those of Whiteley 2008, and each run ends while the wave is still under way.
"""

from runs import Json, print_table, run

COUPLED: Json = {"type": "bidomain"}
IMPLICIT: Json = {"type": "semi_implicit", "dt": 0.1, "theta": 1}
WAYS: dict[str, tuple[Json, Json]] = {
    "Coupled, the default": (COUPLED, IMPLICIT),
    "Coupled, tolerance 1e-3": (COUPLED, IMPLICIT | {"solver": {"tolerance": 1e-3}}),
    "Coupled, GMRES and ILU at 1e-4": (
        COUPLED,
        IMPLICIT | {"solver": {"include": "solvers/gmres_ilu", "tolerance": 1e-4}},
    ),
    "Decoupled": (COUPLED | {"form": "decoupled"}, IMPLICIT),
    "`daeti`": (COUPLED, {"type": "daeti", "dt": 0.1}),
}


def wave(
    size: list[float], h: float, element: str, duration: float, operator: Json, integrator: Json
) -> Json:
    return {
        "mesh": [
            {"type": "box", "size": size, "h": h, "element": element},
            {"type": "uniform_fibers", "direction": [1, 0, 0]},
        ],
        "tissue": [{"cell": "noble1998", "sigma_i": [0.13, 0.026], "sigma_e": [0.13, 0.065]}],
        "operator": operator,
        "integrator": integrator,
        "stimuli": [{"where": {"type": "box", "min": 0, "max": [1.5] * 3}, "duration": 2, "amplitude": 50}],
        "duration": duration,
        "observers": [],
    }


def iterations(result: Json) -> float:
    mean: float = result["operator" if "operator" in result else "integrator"]["mean_iterations"]
    return mean


def cost(size: list[float], element: str, operator: Json, integrator: Json) -> list[str]:
    def stepping(spatial: Json, method: Json) -> Json:
        """The run, with the CPU time of one ms of it. GMRES would take minutes over the usual length."""
        duration = 1 if "include" in method.get("solver", {}) else 15
        whole, set_up = (run(wave(size, 0.1, element, end, spatial, method)) for end in (duration, 0))
        return whole | {"cpu_s": (whole["cpu_s"] - set_up["cpu_s"]) / duration}

    both = stepping(operator, integrator)
    one = stepping(
        {"type": "monodomain"}, {key: value for key, value in integrator.items() if key != "solver"}
    )
    return [f"{iterations(both):.1f}", f"{both['cpu_s'] / one['cpu_s']:.1f}"]


def main() -> None:
    rows = [
        [name, *cost([20, 20], "quad", *way), *cost([5, 3, 2], "tet", *way)] for name, way in WAYS.items()
    ]
    columns = [f"{what}, {mesh}" for mesh in ("sheet", "slab") for what in ("Iterations", "Time")]
    print_table(["Method", *columns], rows)
    print()

    rows = []
    for name, size, element, h in (
        ("Sheet", [6.0, 4.0], "quad", 0.1),
        ("Slab", [4.0, 2.0, 1.0], "tet", 0.2),
    ):
        cases = [(h, 1), (h / 2, 1), (h / 4, 1), (h / 4, 2), (h / 4, 4)]
        results = [run(wave(size, each, element, 4, COUPLED, IMPLICIT), ranks=ranks) for each, ranks in cases]
        rows.append([f"{name}, h = {h} mm", *(f"{iterations(result):.2f}" for result in results)])
    print_table(["Iterations", "h", "h / 2", "h / 4", "h / 4, 2 ranks", "h / 4, 4 ranks"], rows)


if __name__ == "__main__":
    main()
