"""Everyday slips in a pipeline, under every integrator and at every depth."""

import json

import meshio
import numpy as np
import pytest

CABLE = {"type": "subdomain_grid", "size": [4], "subdomains": [4], "level": 2}
INTEGRATORS = ["ost", "ostar", "daeti", "semi_implicit", "subcycling", "multiscale", "mortar"]
DEEP = {
    "mesh": [{"type": "box", "size": [4], "h": 0.2}],
    "tissue": [
        {
            "cell": {"type": "tt06", "drugs": [{"concentration": 1, "blocks": {"i_Kr": {"ic50": 2}}}]},
            "sigma": 0.1,
        }
    ],
    "integrator": {"type": "semi_implicit", "solver": {"type": "cg", "tolerance": 1e-6}},
    "domains": {
        "fiber": {
            "mesh": [{"type": "box", "size": [2], "h": 0.5}],
            "tissue": [{"cell": "stewart2009", "sigma": 0.9}],
            "stimuli": [
                {
                    "where": {"type": "complement", "of": {"type": "sphere", "center": [0], "radius": 1}},
                    "duration": 1,
                    "amplitude": 50,
                }
            ],
        }
    },
    "couplings": [{"type": "resistive_junctions", "network": "fiber", "resistance": 10}],
    "duration": 1,
}
PLACES = {
    "ic50": "tissue[0].cell.drugs[0].blocks.i_Kr",
    "tolerance": "integrator.solver",
    "radius": "domains.fiber.stimuli[0].where.of",
    "resistance": "couplings[0]",
}


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


@pytest.mark.parametrize("key", PLACES)
def test_a_misspelled_or_repeated_key_is_refused_at_any_depth(attempt, tmp_path, key):
    def refusal(written):
        (tmp_path / "input.json").write_text(json.dumps(DEEP).replace(f'"{key}"', written))
        done = attempt("check", tmp_path / "input.json")
        assert done.returncode == 2
        return done.stderr

    message = refusal(f'"{key}x"')
    assert f"{PLACES[key]}.{key}x" in message and f'Did you mean "{key}"' in message
    message = refusal(f'"{key}": 1,\n"{key}"')
    assert "line 2" in message and f'"{key}" is repeated' in message


@pytest.mark.parametrize(
    ("text", "line"), [("NaN\n3\n", 1), ("n/a\n3\n", 1), ("Nodes\n# mine\n3 # tip\n#N/A\n", 4)]
)
def test_a_missing_number_in_a_vertex_file_is_no_title_or_comment(attempt, tmp_path, text, line):
    (tmp_path / "nodes.csv").write_text(text)
    stimulus = {"where": {"type": "vertices", "file": "nodes.csv"}, "duration": 1, "amplitude": 50}
    (tmp_path / "input.json").write_text(json.dumps(DEEP | {"stimuli": stimulus}))
    done = attempt("check", tmp_path / "input.json")
    assert (done.returncode, f"nodes.csv, line {line}: " in done.stderr) == (2, True), done.stderr


def test_the_threshold_is_the_same_for_a_mesh_in_um_mm_and_cm(run, tmp_path):
    def threshold(unit, per_mm):
        points = [[0.2 * per_mm * node, 0, 0] for node in range(41)]
        file = tmp_path / f"{unit}.vtu"
        meshio.write_points_cells(file, points, [("line", [[node, node + 1] for node in range(40)])])
        pipeline = {
            "mesh": {"type": "read", "file": str(file), "unit": unit},
            "tissue": {"cell": "tt06", "sigma": 0.2},
            "stimuli": {"where": {"type": "box", "max": [1]}, "duration": 1, "times_threshold": 2},
            "duration": 1,
        }
        return summary(run(pipeline))["stimuli"]["0"]["threshold"]

    assert [threshold("um", 1000), threshold("cm", 0.1)] == pytest.approx([threshold("mm", 1)] * 2, rel=1e-9)


@pytest.mark.parametrize("integrator", ["auto", *INTEGRATORS])
def test_pulses_deliver_their_whole_charge_and_samples_keep_their_times(run, integrator):
    # With no current through the membrane, V is the charge so far: 2 mV from each pulse.
    pulses = [(0, 1), (1.234, 0.5), (1.734, 0.5), (3.003, 0.004)]
    out = run(
        {
            "mesh": CABLE,
            "tissue": {"cell": {"type": "linear", "p": 0}, "sigma": 0.01},
            "integrator": {"type": integrator} | ({} if integrator == "auto" else {"dt": 0.1}),
            "stimuli": [{"start": start, "duration": span, "amplitude": 2 / span} for start, span in pulses],
            "duration": 4,
            "observers": {"type": "probes", "points": {"p": [1.5]}, "every": 0.37, "threshold": 50},
        }
    )
    times, v = np.loadtxt(out / "traces.csv", delimiter=",", skiprows=1).T
    assert times[:11] == pytest.approx(0.37 * np.arange(11))
    assert v[[1, 7, 10]] == pytest.approx([0.74, 6, 8], abs=1e-4)


@pytest.mark.parametrize("integrator", INTEGRATORS)
@pytest.mark.parametrize("dt", [1, 10])
def test_a_step_that_is_too_long_is_refused_or_named_and_leaves_no_nan(attempt, tmp_path, integrator, dt):
    pipeline = {
        "mesh": CABLE,
        "tissue": {"cell": "tt06", "sigma": 0.1},
        "integrator": {"type": integrator, "dt": dt},
        "stimuli": {"where": {"type": "box", "max": [1]}, "duration": 2, "amplitude": 60},
        "duration": 50,
        "observers": [{"type": "probes", "points": {"p": [0.5]}, "every": 1}, "maps"],
    }
    (tmp_path / "input.json").write_text(json.dumps(pipeline))
    done = attempt("run", tmp_path / "input.json", "--out", tmp_path / "out", "--ranks", 1)
    words = {0: [], 1: ["t = ", "node ", " mm", "state"], 2: ["integrator.dt", " ms"]}[done.returncode]
    assert all(word in done.stderr for word in words), done.stderr
    if done.returncode != 2:
        assert np.isfinite(np.loadtxt(tmp_path / "out/traces.csv", delimiter=",", skiprows=1)).all()
        assert all(
            np.isfinite(values).all() for values in meshio.read(tmp_path / "out/maps.vtu").point_data.values()
        )
