"""What finding a stimulus's threshold costs, beside the run that it is for."""

from runs import ROOT, Json, print_table, run

SLAB: Json = {
    "include": str(ROOT / "pipelines/tutorials/niederer.json"),
    "mesh": [
        {"type": "box", "size": [20, 7, 3], "h": 0.2, "element": "tet"},
        {"type": "uniform_fibers", "direction": [1, 0, 0]},
    ],
    "operator": {"type": "monodomain", "mass": "lumped"},
    "integrator": {"type": "ost", "dt": 0.02},
}
CORNER: Json = {"where": {"type": "box", "min": [0, 0, 0], "max": [1.5, 1.5, 1.5]}, "duration": 2}
SHEET: Json = {
    "mesh": [
        {"type": "box", "size": [50, 50], "h": 0.2, "element": "quad"},
        {"type": "uniform_fibers", "direction": [1, 0, 0]},
    ],
    "tissue": [{"cell": "ord2011", "diffusion": [0.17, 0.034]}],
    "duration": 20,
}
EDGE: Json = {"where": {"type": "box", "min": [0, 0, 0], "max": [0.4, 50, 0]}, "duration": 1}


def row(name: str, pipeline: Json, stimulus: Json) -> list[str]:
    found = run(pipeline, {"stimuli": [stimulus | {"times_threshold": 2}], "duration": 0})
    given = {"stimuli": [stimulus | {"amplitude": found["stimuli"]["0"]["amplitude"]}]}
    setting_up, whole = run(pipeline, given | {"duration": 0})["cpu_s"], run(pipeline, given)
    as_long_as_ms = whole["reached_ms"] * (found["cpu_s"] - setting_up) / (whole["cpu_s"] - setting_up)
    return [name, f"{found['stimuli']['0']['threshold']:.1f}", f"{as_long_as_ms:.1f}"]


def main() -> None:
    print_table(
        ["Tissue and stimulus", "Threshold, uA/uF", "The search takes as long as this many ms of the run"],
        [row("Niederer slab, corner", SLAB, CORNER), row("5 cm ord2011 sheet, one edge", SHEET, EDGE)],
    )


if __name__ == "__main__":
    main()
