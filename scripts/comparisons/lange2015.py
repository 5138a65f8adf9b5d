"""Lange et al. 2015: Purkinje networks, by Hermite elements with explicit gap junctions."""

import csv
from dataclasses import dataclass
from itertools import pairwise
from math import cos, log2, sinh, sqrt

from runs import Json, print_table

from .study import Study, shown


def direct(placement: str, precision: str = "double") -> Json:
    return {"type": "cholesky", "placement": placement, "precision": precision}


PLACEMENTS = {
    "host": direct("host"),
    "hybrid": direct("hybrid"),
    "hybrid, mixed": direct("hybrid", "mixed"),
    "device": direct("device"),
    "device, mixed": direct("device", "mixed"),
}
TISSUES = {"DiFrancesco-Noble": "purkinje_difrancesco_noble", "Stewart": "purkinje_stewart"}


@dataclass
class Equilibrium:
    name: str
    spacing_key: str
    k: float
    kappa: float
    reach: float

    def exact(self, distance: float) -> float:
        if distance <= 1:
            return cos(self.k * distance)
        return cos(self.k) * sinh(self.kappa * (self.reach - distance)) / sinh(self.kappa * (self.reach - 1))

    def error(self, study: Study, h: float, solver: Json) -> float:
        """The probes are named by their distance from the middle, where V is scaled to 1."""
        run = study.run(f"equilibrium_{self.name}", {self.spacing_key: h, "integrator.solver": solver})
        last = list(csv.DictReader((run["folder"] / "traces.csv").read_text().splitlines()))[-1]
        v = {name: float(last[f"{name}.v"]) for name in run["probes"]}
        return max(abs(value / v["0"] - self.exact(float(name))) for name, value in v.items())


EQUILIBRIA = [
    Equilibrium("line", "mesh[0].h", sqrt(0.2785391), sqrt(0.0946441), 20),
    Equilibrium("fork", "mesh[1].h", sqrt(1.1596576), 1, 10),
]


def equilibrium(study: Study) -> None:
    """Figure 5: the largest error at the probes; the paper's order is above 1 (line) and 1 (fork)"""
    spacings = (0.5, 0.25, 0.125)
    rows = []
    for problem in EQUILIBRIA:
        for name, solver in PLACEMENTS.items():
            errors = [problem.error(study, h, solver) for h in spacings]
            orders = ", ".join(f"{log2(coarse / fine):.2f}" for coarse, fine in pairwise(errors))
            rows.append([problem.name, name, *(f"{error:.2e}" for error in errors), orders])
    print_table(["Problem", "Placement", *(f"h = {h}" for h in spacings), "Orders"], rows)


def pulse(study: Study) -> None:
    """Figure 6: the speed of the traveling pulse; exactly 1.2, and 1.20132 in the paper"""
    spacings = study.pick([0.25, 0.125], [0.25, 0.125, 0.0625, 0.03125], [0.125, 0.0625, 0.03125, 0.015625])
    rows = []
    for name, solver in PLACEMENTS.items():
        runs = [study.run("traveling_pulse", {"mesh[0].h": h, "integrator.solver": solver}) for h in spacings]
        rows.append([name, *(shown(run["velocities"]["ab"]["velocity_m_per_s"], ".5f") for run in runs)])
    print_table(["Placement", *(f"h = {h}" for h in spacings)], rows)


def timing(study: Study) -> None:
    """Figure 7: the cells' time on the host, and the diffusion's time over it by solver"""
    duration = study.pick(0.2, 1, 50)
    solvers = PLACEMENTS | {"GMRES, ILU": {"include": "solvers/gmres_ilu"}}
    rows = []
    for cell, tissue in TISSUES.items():
        for network in range(1, study.pick(2, 4, 4) + 1):
            changes = {"tissue": [{"include": f"tissue/{tissue}"}], "duration": duration, "observers": []}
            runs = [
                study.run(f"network_{network}", changes | {"integrator.solver": solver})
                for solver in solvers.values()
            ]
            host = runs[0]
            each = (
                1e9 * host["timing"]["reaction_s"] / host["operator"]["cells"] / host["integrator"]["steps"]
            )
            ratios = [run["timing"]["diffusion_s"] / run["timing"]["reaction_s"] for run in runs]
            rows.append([cell, f"{host['mesh']['nodes']:,}", f"{each:.0f}", *(f"{r:.2f}" for r in ratios)])
    print_table(["Cells", "Nodes", "A cell's step (ns)", *solvers], rows)


EXPERIMENTS = [equilibrium, pulse, timing]
