"""Section 3.4 of Mountris and Pueyo 2021, on any heart that has its three pipelines."""

import json
from pathlib import Path
from typing import Any

import numpy as np
from runs import Json, print_table

from .study import Study

Array = Any
Mesh = Any

# Long enough for every myocyte to activate, in ms.
DURATIONS = {"healthy": 70, "infarct": 70, "lbbb": 170}

# The paper's mean activation time (ms) by method, and e_LAT of DAETI.
PAPER = {"infarct": ({"DAETI": 27.2, "OST": 27.5}, 4.3e-3), "lbbb": ({"DAETI": 49.3, "OST": 49.9}, 4.4e-3)}

METHODS = {"DAETI": {"type": "daeti", "dt": 0.1, "dt_0": 0.01}, "OST": {"type": "ost", "dt": 0.01}}


def read_vtu(file: Path) -> Mesh:
    import meshio  # only these experiments need it

    return meshio.read(str(file))


def anatomy(study: Study, pipeline: str, changes: Json) -> Mesh:
    """The mesh with its fields, numbered as the maps are."""
    file = (study.out / study.paper / f"{pipeline}-{study.size}.vtu").resolve()
    file.parent.mkdir(parents=True, exist_ok=True)
    only_mesh: Json = {"duration": None, "domains": {}, "couplings": []}
    study.run(pipeline, changes | only_mesh | {"mesh[4]": {"type": "write", "file": str(file)}})
    return read_vtu(file)


def myocytes(mesh: Mesh, run: Json) -> Array:
    """The nodes that are neither connective tissue nor scar."""
    _, _, _, connective, *scars = json.loads((run["folder"] / "pipeline.json").read_text())["tissue"]
    living = mesh.point_data["apicobasal"].ravel() < connective["where"]["min"]
    for scar in scars:
        living &= np.linalg.norm(mesh.points - scar["where"]["center"], axis=1) > scar["where"]["radius"]
    return living


def activation(run: Json) -> Array:
    times = read_vtu(run["folder"] / "maps.vtu").point_data["activation_ms"].ravel()
    return np.where(times < 0, np.nan, times)


def e_lat(reference: Array, other: Array) -> float:
    """Equation 4."""
    return float(
        np.sqrt(np.nanmean((other - reference) ** 2)) / (np.nanmax(reference) - np.nanmin(reference))
    )


def compare_conditions(study: Study, heart: str, by_ost_too: list[str]) -> None:
    size = study.pick({"mesh[1].h": 1.3}, {}, {})
    mesh = anatomy(study, f"{heart}_healthy", size)
    is_left = mesh.point_data["interventricular"].ravel() < 0.5
    rows = []
    for condition, duration in DURATIONS.items():
        changes = size | {"duration": study.pick(1.5, 1, 1) * duration, "observers": ["maps"]}
        names = ["DAETI", "OST"] if condition in by_ost_too else ["DAETI"]
        runs = {n: study.run(f"{heart}_{condition}", changes | {"integrator": METHODS[n]}) for n in names}
        living = myocytes(mesh, runs["DAETI"])
        maps = {name: activation(run)[living] for name, run in runs.items()}
        for name, times in maps.items():
            means, error = PAPER.get(condition, ({}, 0))
            figures = [
                np.nanmean(times),
                np.nanmean(times[is_left[living]]),
                np.nanmean(times[~is_left[living]]),
            ]
            row = [condition, name, f"{np.isnan(times).sum()} of {len(times)}", f"{means.get(name, '')}"]
            row += [f"{figure:.1f}" for figure in [*figures, np.nanmax(times)]]
            is_compared = name == "DAETI" and "OST" in maps
            row += [f"{error:.1e}", f"{e_lat(maps['OST'], times):.1e}"] if is_compared else ["", ""]
            rows.append([*row, f"{runs[name]['cpu_s']:.0f}"])
    header = [
        "Myocytes missed",
        "Mean, paper",
        "Mean",
        "Left",
        "Right",
        "Last",
        "e_LAT, paper",
        "e_LAT",
        "CPU s",
    ]
    print_table([f"{len(mesh.points)} nodes", "Method", *header], rows)
