"""A 500 ms beat of O'Hara-Rudy ventricles under auto and daeti, with errors against short steps of rk2."""

import argparse
import tempfile
from pathlib import Path

from comparisons.study import compare_maps
from problems import heart_beat, kept_heart
from runs import Json, print_table, run


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scale", type=float, default=0.25, choices=(0.25, 0.5, 1), help="1 is life size")
    parser.add_argument("--ranks", type=int, default=1)
    parser.add_argument("--no-errors", action="store_true", help="leave out the reference, which costs most")
    options = parser.parse_args()
    methods: dict[str, tuple[Json, Json]] = {
        "`daeti`": ({"type": "daeti", "dt": 0.1, "dt_0": 0.01}, {}),
        "`auto`": ({"type": "auto"}, {}),
        "`auto`, mixed precision": ({"type": "auto"}, {"precision": "mixed"}),
    }
    with tempfile.TemporaryDirectory() as scratch:
        mesh = kept_heart(options.scale, Path(scratch))

        def beat(integrator: Json, cell: Json) -> Json:
            folder = Path(tempfile.mkdtemp(dir=scratch), "out")
            pipeline = heart_beat(mesh, integrator, 500, **cell)
            return run(pipeline, ranks=options.ranks, out=folder) | {"folder": folder}

        results = {name: beat(*method) for name, method in methods.items()}
        # Under the first-order scheme, even these steps would make APDs almost 1 ms short.
        reference = None if options.no_errors else beat({"type": "ost", "dt": 0.01}, {"scheme": "rk2"})
        rows = []
        for name, result in results.items():
            timing = result["timing"]
            errors = ["-", "-"]
            if reference:
                differences = compare_maps(reference, result)
                errors = [f"{differences[array]['rms']:.2f}" for array in ("activation_ms", "apd90_ms")]
            gain = results["`daeti`"]["cpu_s"] / result["cpu_s"]
            seconds = [f"{timing['setup_s'] + timing['solve_s']:.1f}", f"{timing['setup_s']:.1f}"]
            rows.append([name, *seconds, f"{gain:.2f}", *errors])
    print(f"{results['`auto`']['mesh']['nodes']} nodes on {options.ranks} rank(s)")
    header = [
        "Method",
        "Time (s)",
        "Of it set-up",
        "Speed over `daeti`",
        "Activation, rms (ms)",
        "APD90, rms (ms)",
    ]
    print_table(header, rows)


if __name__ == "__main__":
    main()
