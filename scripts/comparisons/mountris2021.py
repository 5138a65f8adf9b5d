"""Mountris and Pueyo 2021: OST, OSTAR and DAETI."""

import numpy as np
from runs import ROOT, Json, print_table

from .slab import POINTS, activations, cells
from .study import Study, compare_maps, shown
from .whole_heart import compare_conditions

# Section 3.1: the step of OST (ms), then velocity (m/s) and APD90 (ms) by method.
SHEETS = {
    "ventricular": (0.01, {"OST": (0.60, 227.0), "OSTAR": (0.60, 227.0), "DAETI": (0.60, 227.0)}),
    "atrial": (0.005, {"OST": (0.53, 209.0), "OSTAR": (0.55, 207.6), "DAETI": (0.56, 208.0)}),
}

# By h (um): nodes, dt_s (ms), and the mean distance (mV) of DAETI and of OSTAR from OST.
TABLE_1 = {
    200: (63001, 0.113, 0.193, 0.156),
    180: (77284, 0.091, 0.165, 0.124),
    160: (97969, 0.072, 0.143, 0.115),
    140: (128164, 0.059, 0.131, 0.112),
    120: (173889, 0.044, 0.105, 0.084),
    100: (251001, 0.028, 0.092, 0.071),
}

# Activation in ms, by h (mm).
TABLE_2 = {
    0.5: [1, 49, 22, 58, 94, 109, 98, 111, 54],
    0.2: [1, 31, 11, 35, 35, 51, 39, 54, 25],
    0.1: [1, 29, 8, 31, 27, 41, 29, 43, 20],
}


def methods(dt_0: float) -> dict[str, Json]:
    adaptive = {"dt": 10 * dt_0, "dt_0": dt_0}
    return {
        "OST": {"type": "ost", "dt": dt_0},
        "OSTAR": {"type": "ostar"} | adaptive,
        "DAETI": {"type": "daeti"} | adaptive,
    }


def strip(width: float) -> Json:
    """The changes that narrow a sheet. Its plane wave is the same at any width."""
    probes = {"left": 12.5, "center": 25, "right": 37.5}
    return {"mesh[0].size[1]": width} | {
        f"observers[0].points.{n}": [x, width / 2] for n, x in probes.items()
    }


# Not what the paper states, but what its velocities suggest. Diffusion is in mm^2/ms.
HALF_DIFFUSION: dict[str, Json] = {
    "ventricular": {"tissue[0].diffusion": [0.085, 0.017], "tissue[0].cell.sodium_current": "tt06"},
    "atrial": {"tissue[0].diffusion": [0.175, 0.035]},
}


def sheets(study: Study) -> None:
    """Section 3.1: velocity (m/s) and APD90 (ms) in the sheets, and equation 4 against OST"""
    width = study.pick(0.1, 0.5, 50)
    rows = []
    cases = [(tissue, tissue, strip(width)) for tissue in SHEETS]
    cases += [(f"{tissue}, D/2", tissue, strip(0.1) | half) for tissue, half in HALF_DIFFUSION.items()]
    for label, tissue, changes in cases:
        dt_0, paper = SHEETS[tissue]
        results = {
            name: study.run(f"{tissue}_sheet", changes | {"integrator": integrator})
            for name, integrator in methods(dt_0).items()
        }
        for name, result in results.items():
            velocities = [paper[name][0], result["velocities"]["along"]["velocity_m_per_s"]]
            durations = [paper[name][1], result["probes"]["center"]["apd90_ms"]]
            found = compare_maps(results["OST"], result)
            errors = [found["activation_ms"]["nrmse"], found["apd90_ms"]["rms"]]
            distances = ["", ""] if name == "OST" else [shown(errors[0], ".1e"), shown(errors[1])]
            rows.append([label, name, *cells(velocities, ".3f"), *cells(durations, ".1f"), *distances])
    header = ["Method", "CV, paper", "CV", "APD90, paper", "APD90", "e_LAT", "APD90 rms (ms)"]
    print_table([f"50 x {width} mm", *header], rows)


def spiral_pipeline(micrometers: int) -> str:
    return "fibrotic_spiral" if micrometers == 100 else f"fibrotic_spiral_{micrometers}um"


def aligned_distance(reference: Json, other: Json) -> float:
    """The mean distance between two runs' traces at their one probe, once their first upstrokes coincide."""
    (t, v), (other_t, other_v) = (
        np.loadtxt(run["folder"] / "traces.csv", delimiter=",", skiprows=1, unpack=True)
        for run in (reference, other)
    )
    lag = other["probes"]["center"]["activation_ms"] - reference["probes"]["center"]["activation_ms"]
    return float(np.mean(np.abs(np.interp(t + lag, other_t, other_v) - v)))


def meshes(study: Study) -> None:
    """Table 1: the fibrotic meshes, and the mean distance (mV) of V at the center from OST"""
    rows = []
    for micrometers, (nodes, dt_s, *distances) in TABLE_1.items():
        pipeline, h = spiral_pipeline(micrometers), micrometers / 1000
        whole = study.run(pipeline, {"duration": 0, "observers": []})
        size = [round(cells_along * h, 3) for cells_along in study.pick((20, 4), (50, 12), (0, 0))]
        # A piece is too small for a spiral, and has S1 alone.
        piece = {
            "mesh[0].size": size,
            "stimuli[1].amplitude": 0,
            "observers": [{"type": "probes", "points": {"center": [side / 2 for side in size]}}],
        }
        results = {
            name: study.run(pipeline, study.pick(piece, piece, {}) | {"integrator": integrator})
            for name, integrator in methods(0.01).items()
        }
        row = [f"{micrometers}", f"{nodes}", f"{whole['mesh']['nodes']}"]
        row += [f"{dt_s}", f"{whole['integrator']['dt_s']:.4f}"]
        for name, paper in zip(("DAETI", "OSTAR"), distances, strict=True):
            row += cells([paper, aligned_distance(results["OST"], results[name])], ".3f")
        rows.append(row)
    columns = [name + whose for name in ("Nodes", "dt_s", "DAETI", "OSTAR") for whose in (", paper", "")]
    print_table(["h (um)", *columns], rows)


def spiral_run(study: Study) -> Json:
    return study.run(spiral_pipeline(study.pick(200, 100, 100)), {"duration": study.pick(500, 800, 800)})


def spiral(study: Study) -> None:
    """Section 3.2: the spiral wave, which the paper shows sustained until 500 ms"""
    run = spiral_run(study)
    tips, beats = run["singularities"], run["probes"]["center"]["beats"]["activation_ms"]
    rows = [
        ["Nodes", f"{run['mesh']['nodes']}"],
        ["Simulated (ms)", f"{run['reached_ms']:g}"],
        ["First and last singularity (ms)", " and ".join(cells([tips["first_ms"], tips["last_ms"]], "g"))],
        ["Singularities at the end", f"{tips['at_end']}"],
        ["Longest track (ms)", shown(tips["longest_life_ms"], "g")],
        ["Activations at the center (ms)", ", ".join(cells(beats, ".0f"))],
    ]
    print_table(["Figure", "Tawara"], rows)


def slab(study: Study) -> None:
    """Table 2: activation (ms) in the slab by DAETI at 0.1 ms"""
    rows = []
    for h, paper in TABLE_2.items():
        if h >= study.pick(0.2, 0.1, 0.1):
            run = study.run("slab", {"mesh[0].h": h, "duration": {0.5: 130, 0.2: 60, 0.1: 50}[h]})
            rows.append([f"{h}", "paper", *cells(paper, "g")])
            rows.append(["", "Tawara", *cells(activations(run), ".1f")])
    print_table(["h (mm)", "", *POINTS], rows)


def heart(study: Study) -> None:
    """Section 3.4: activation (ms) of the generated ventricles in health, infarct and block"""
    compare_conditions(study, "heart", study.pick([], [], ["infarct", "lbbb"]))


def real_heart(study: Study) -> None:
    """Section 3.4: the same of the human ventricles mesh115, and DAETI against OST"""
    folder = ROOT.parent / "shared/geometry/biv_mesh115"
    if folder.exists():
        compare_conditions(study, "needs_data/mesh115", study.pick([], ["infarct"], ["infarct", "lbbb"]))
    else:
        print(f"Left out: it needs {folder}.")


EXPERIMENTS = [sheets, meshes, spiral, slab, heart, real_heart]
