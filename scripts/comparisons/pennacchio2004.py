"""Pennacchio 2004: the mortar method against conforming elements that are fine everywhere."""

from runs import Json, print_table

from .slab import POINTS, activations, cells
from .study import Study, compare_maps

CONFORMING = {"integrator.type": "semi_implicit"}

# By level: the fewest and most elements of the mortar mesh, and the seconds with it and with the fine one.
Table = dict[int, tuple[int, int, float, float]]
TABLE_1: Table = {
    1: (900, 900, 11.3, 5.9),
    2: (927, 1332, 17, 22),
    3: (1035, 3060, 26, 98),
    4: (1467, 9972, 62, 584),
    5: (3195, 37620, 220, 2887),
}
TABLE_2: Table = {
    1: (900, 900, 34.2, 17.9),
    2: (927, 2115, 66, 67),
    3: (1035, 6975, 150, 290),
    4: (1467, 26415, 613, 1510),
    5: (3195, 104175, 2679, 8558),
}


def seconds(run: Json) -> float:
    """Without the start of the program, which takes longer than the low levels do."""
    return float(run["timing"]["setup_s"] + run["timing"]["solve_s"])


def saving(mortar: float, fine: float) -> str:
    return f"{1 - mortar / fine:.0%}" if mortar < fine else "none"


def compare_levels(study: Study, pipeline: str, table: Table) -> None:
    rows = []
    for level in range(1, study.pick(3, 5, 5) + 1):
        fewest, most, *paper_seconds = table[level]
        mortar = study.run(pipeline, {"mesh[0].level": level})
        fine = study.run(pipeline, {"mesh[0].level": level} | CONFORMING)
        elements = mortar["integrator"]["elements"]
        rows.append(
            [
                str(level),
                str(fine["mesh"]["elements"]),
                f"{fewest} to {most}",
                f"{elements['min']:.0f} to {elements['max']:.0f}",
                saving(*paper_seconds),
                saving(seconds(mortar), seconds(fine)),
                f"{compare_maps(fine, mortar)['activation_ms']['mean_relative']:.2%}",
            ]
        )
    header = ["Level", "Fine elements", "Mortar's, paper", "Mortar's, Tawara"]
    print_table([*header, "Saving, paper", "Saving, Tawara", "Activation differs by"], rows)


def small(study: Study) -> None:
    """Table 1: the small front, to 10 ms"""
    compare_levels(study, "small_front", TABLE_1)


def large(study: Study) -> None:
    """Table 2: the large front, to 30 ms"""
    compare_levels(study, "large_front", TABLE_2)


def slab(study: Study) -> None:
    """Beyond the paper: activation (ms) of TT06 on the Niederer slab"""
    level: Json = {"mesh[0].level": study.pick(2, 3, 4)}
    rows = []
    for name, changes in {"mortar": level, "fine everywhere": level | CONFORMING}.items():
        run = study.run("slab", changes)
        rows.append([name, *cells(activations(run)), f"{seconds(run):.1f}"])
    print_table(["", *POINTS, "Seconds"], rows)


EXPERIMENTS = [small, large, slab]
