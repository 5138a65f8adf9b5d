"""The slab, the heart and the hand-fused loop that several benchmarks time."""

import subprocess
from pathlib import Path

from runs import ROOT, Json, run

BASELINE = ROOT.parent / "shared/baseline/slab.cpp"
FIXED_STEPS = {"type": "ost", "dt": 0.05}
LUMPED = {"type": "monodomain", "mass": "lumped"}

APICAL_ENDOCARDIUM = {
    "type": "intersection",
    "of": [
        {"type": "field", "name": "transmural", "max": 0.2},
        {"type": "field", "name": "apicobasal", "max": 0.33},
    ],
}


def built_baseline(folder: Path) -> Path:
    program = folder / "slab"
    flags = ["-O3", "-march=native", "-fno-math-errno"]
    subprocess.run(["g++", *flags, str(BASELINE), "-lmvec", "-o", str(program)], check=True)
    return program


def slab(h: float, integrator: Json, duration: float, precision: str = "double") -> Json:
    """Niederer's, with a lumped mass, probes and maps."""
    return {
        "include": str(ROOT / "pipelines/tutorials/niederer.json"),
        "mesh": [
            {"type": "box", "size": [20, 7, 3], "h": h, "element": "tet"},
            {"type": "uniform_fibers", "direction": [1, 0, 0]},
        ],
        "tissue": [{"include": "tissue/niederer", "cell": {"precision": precision}}],
        "operator": LUMPED,
        "integrator": integrator,
        "duration": duration,
    }


def heart_mesh(scale: float) -> list[Json]:
    """Generated ventricles, of life size at a scale of 1. The elements keep their size as they shrink."""
    return [
        {"type": "ventricles", "h": 3.6},
        {"type": "transform", "scale": scale},
        {"type": "refine", "h": 1},
        {"type": "fibers"},
        {"type": "layers", "ratio": [0.5, 0.2, 0.3]},
    ]


def kept_heart(scale: float, folder: Path) -> list[Json]:
    """The same, made once and then read from a file."""
    file = str(folder / f"heart_{scale}.vtu")
    run({"mesh": [*heart_mesh(scale), {"type": "write", "file": file}]})
    return [{"type": "read", "file": file, "unit": "mm"}]


def heart_beat(
    mesh: list[Json],
    integrator: Json,
    duration: float,
    precision: str = "double",
    scheme: str = "rush_larsen",
) -> Json:
    """Layered O'Hara-Rudy cells. Their original sodium current would not conduct on so coarse a mesh."""
    cell = {"type": "ord2011", "sodium_current": "tt06", "precision": precision, "scheme": scheme}
    layers = [
        {"where": {"type": "layer", "layer": layer}, "cell": cell | {"variant": layer}}
        for layer in ("mid", "epi")
    ]
    return {
        "mesh": mesh,
        "tissue": [{"cell": cell | {"variant": "endo"}, "diffusion": [0.2, 0.05]}, *layers],
        "operator": LUMPED | {"precision": precision},
        "integrator": integrator,
        "stimuli": [{"where": APICAL_ENDOCARDIUM, "duration": 2, "amplitude": 60}],
        "duration": duration,
    }
