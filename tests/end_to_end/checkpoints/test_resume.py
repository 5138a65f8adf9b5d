"""A run that goes on from a checkpoint gives the unbroken run's results."""

import pytest

FIBER = {
    "mesh": [{"type": "box", "size": [8], "h": 0.5}, {"type": "transform", "move": [-7, 1]}],
    "tissue": [{"include": "tissue/purkinje_stewart"}],
    "operator": "purkinje_cable",
    "integrator": {"type": "semi_implicit", "dt": 0.023},
    "stimuli": [{"where": {"type": "box", "max": [-4]}, "duration": 2, "amplitude": 60}],
}
TIGHT = {"tolerance": 1e-11}
CASES = {
    "auto": {"integrator": "auto"},
    "ost": {},
    "ostar": {"integrator": "ostar"},
    "daeti": {"integrator": "daeti"},
    "semi_implicit": {"integrator": {"type": "semi_implicit", "solver": TIGHT}},
    "subcycling": {"integrator": {"type": "subcycling", "solver": TIGHT}},
    "multiscale": {"integrator": {"type": "multiscale", "dt_slow": 0.14, "h_slow": 0.8, "solver": TIGHT}},
    "bidomain": {
        "operator": {"type": "bidomain", "elliptic_solver": TIGHT},
        "integrator": {"type": "semi_implicit", "solver": TIGHT},
    },
    "mortar": {
        "mesh": [
            {"type": "subdomain_grid", "size": [6, 2], "subdomains": [6, 2], "elements": 3, "level": 2},
            {"type": "uniform_fibers", "direction": [2, 1, 0]},
        ],
        "integrator": {"type": "mortar", "solver": TIGHT},
    },
    "timed": {
        "stimuli": [],
        "domains": {"fiber": {"mesh": FIBER["mesh"]}},
        "couplings": [{"type": "timed_junctions", "network": "fiber", "groups": {"all": {}}}],
    },
    "coupled": {
        "stimuli": [],
        "domains": {"fiber": FIBER},
        "couplings": [{"type": "resistive_junctions", "network": "fiber"}],
    },
}


def test_every_integrator_has_a_case(tawara):
    assert {line.split()[0] for line in tawara("list", "integrator").splitlines()[1:]} <= CASES.keys()


@pytest.mark.parametrize("case", CASES)
def test_from_mid_upstroke_on_three_ranks_to_two(job, sheet, case):
    sheet["observers"].append({"type": "ecg", "electrodes": {"A": [9, 9, 1]}, "every": 0.7})
    run = job(sheet | CASES[case])
    run.run(ranks=3)
    unbroken, figures = run.results(), run.summary()
    (run.out / "checkpoint.h5").unlink()
    run.run("--resume", ranks=2)
    resumed = run.summary()
    assert 6 <= resumed["resumed_at_ms"] < 7
    assert resumed["integrator"]["steps"] == figures["integrator"]["steps"]
    assert resumed["probes"]["mid"]["activation_ms"] == pytest.approx(
        figures["probes"]["mid"]["activation_ms"]
    )
    run.assert_results(unbroken, 1e-5)


def test_a_finished_run_can_be_made_longer(job, sheet):
    whole, short = job(sheet), job(sheet | {"duration": 4})
    whole.run()
    short.run()
    short.run("--resume", "--set", "duration=11.5", "--set", "observers[0].every=3")
    short.assert_results(whole.results(), 1e-9)
    assert "already at 11.5 ms" in short.run("--resume", status=2)


def test_with_no_checkpoint_it_starts_again_unless_it_has_finished(job, sheet):
    run = job(sheet | {"observers": ["maps"]})
    assert "from the beginning" in run.run("--resume")
    finished = run.files()
    assert "already finished" in run.run("--resume")
    assert "stimuli[0].amplitude" in run.run("--resume", "--set", "stimuli[0].amplitude=70", status=2)
    assert run.files() == finished
    (run.out / "summary.json").unlink()
    assert "from the beginning" in run.run("--resume")
    assert run.files()["maps.vtu"] == finished["maps.vtu"]


@pytest.mark.parametrize("case", [case for case in CASES if case != "timed"])
def test_a_new_pipeline_starts_from_a_saved_state(job, sheet, case):
    """The saved wave travels on, and a stimulus of the new pipeline counts its time from the state."""
    sheet |= CASES[case]
    second = {"where": {"type": "box", "min": [5.5]}, "duration": 1, "amplitude": 80}
    whole = job(sheet | {"stimuli": [*sheet["stimuli"], second | {"start": 5}]})
    first = job(sheet | {"duration": 4})
    whole.run()
    first.run(ranks=2)
    later = sheet | {"initial_state": str(first.out / "checkpoint.h5"), "stimuli": [second | {"start": 1}]}
    if "domains" in later:
        later["domains"] = {"fiber": FIBER | {"stimuli": []}}
    then = job(later | {"duration": 7.5})
    then.run()
    for name, probe in whole.summary()["probes"].items():
        assert 4 + then.summary()["probes"][name]["activation_ms"] == pytest.approx(
            probe["activation_ms"], abs=0.03
        )


def test_a_pipeline_that_starts_from_a_saved_state_may_divide_its_cells(job, sheet):
    first = job(sheet | {"duration": 4})
    first.run()
    later = sheet | {"initial_state": str(first.out / "checkpoint.h5"), "stimuli": [], "duration": 7}
    region = {"where": {"type": "box", "min": [2, 0]}, "cell_changes": {"scale": {"g_Na": 1}}}
    whole, divided = job(later), job(later | {"tissue": [*sheet["tissue"], region]})
    whole.run()
    divided.run(ranks=2)
    divided.assert_results(whole.results(), 1e-5)
    joined = job(later | {"initial_state": str(divided.out / "checkpoint.h5")})
    assert "for another region" in joined.run(status=2)


def test_a_model_with_no_states_does_not_pass_for_another(job, sheet):
    strip = {"where": {"type": "box", "min": [5, 0]}, "cell": "linear"}
    first = job(sheet | {"duration": 1, "tissue": [*sheet["tissue"], strip]})
    first.run()
    other = job(sheet | {"initial_state": str(first.out / "checkpoint.h5")})
    assert "another cell model" in other.run("--set", "tissue[0].cell=cubic", status=2)
