"""Kills, signals, damage and full disks lose nothing."""

import json
import os
import random
import resource
import signal
import time

import pytest


def wait_for(process, happens):
    while not happens():
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.0002)


def identity(file):
    try:
        return file.stat().st_mtime_ns
    except FileNotFoundError:
        return None


def test_twenty_kills_leave_the_unbroken_result(job, sheet):
    sheet["observers"][0]["every"] = 1
    sheet["observers"][3]["every"] = 0.7
    sheet |= {"duration": 160, "stimuli": [sheet["stimuli"][0] | {"period": 50}]}
    whole, broken = job(sheet), job(sheet)
    whole.run("--set", "observers[0].every=1000")
    chance = random.Random(1)
    partial, latest = broken.out / "checkpoint.h5.partial", broken.out / "checkpoint.h5"
    during_checkpoint = 0
    for kill in range(20):
        before = identity(latest)
        process = broken.start("--resume", ranks=2 if kill % 5 == 4 else 1)
        wait_for(process, lambda before=before: identity(latest) not in (before, None))
        if kill % 2:
            wait_for(process, partial.exists)
        else:
            time.sleep(chance.uniform(0, 0.03))
        process.kill()
        process.communicate()
        during_checkpoint += partial.exists()
    assert during_checkpoint > 0
    broken.run("--resume", ranks=2)
    assert broken.summary()["resumed_at_ms"] >= 20
    broken.assert_results(whole.results(), 1e-9)


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_and_stops(job, sheet, number, ranks):
    sheet |= {"observers": sheet["observers"][1:3], "duration": 1e6}
    stopped = job(sheet)
    process = stopped.start(ranks=ranks, start_new_session=True)
    traces = stopped.out / "traces.csv"
    wait_for(process, lambda: traces.exists() and len(traces.read_text().splitlines()) > 3)
    os.killpg(process.pid, number)
    messages = process.communicate()[1]
    assert process.returncode == 1 and "--resume" in messages, messages
    assert stopped.summary()["status"] == "stopped"

    longer = f"duration={round(stopped.summary()['reached_ms']) + 10}"
    whole = job(sheet)
    whole.run("--set", longer)
    stopped.run("--resume", "--set", longer, "--set", "observers[2]=checkpoint")
    stopped.assert_results(whole.results(), 1e-9)
    finished = stopped.files()
    assert "already finished" in stopped.run("--resume", "--set", longer)
    assert stopped.files() == finished


def test_a_damaged_checkpoint_is_refused_by_name_and_the_one_before_is_kept(job, sheet):
    run = job(sheet)
    run.run()
    unbroken, file = run.results(), run.out / "checkpoint.h5"
    sound = file.read_bytes()
    chance = random.Random(2)
    places = [0, 26, 40, 520, *(chance.randrange(len(sound)) for _ in range(4))]
    flipped = [sound[:k] + bytes([sound[k] ^ 1]) + sound[k + 1 :] for k in places]
    for damaged in [b"", sound[:-1], sound[: len(sound) // 2], *flipped]:
        file.write_bytes(damaged)
        before = run.files()
        messages = run.run("--resume", status=2)
        assert str(file) in messages and "checkpoint-previous.h5" in messages
        assert run.files() == before
    file.unlink()
    run.run("--resume")
    run.assert_results(unbroken, 1e-9)


def test_another_pipeline_is_refused_with_what_differs(job, sheet):
    run = job(sheet)
    run.run()
    before = run.files()
    for change in ["integrator.dt=0.01", "tissue[0].chi=100", "stimuli[0].period=500", "mesh[0].h=0.25"]:
        messages = run.run("--resume", "--set", change, status=2)
        assert "checkpoint.h5" in messages and change.split("=")[0] in messages
    assert "would replace" in run.run(
        "--overwrite", "--set", f"initial_state={run.out}/checkpoint.h5", status=2
    )
    assert run.files() == before

    other = job(sheet | {"initial_state": str(run.out / "checkpoint.h5")})
    assert "another mesh" in other.run("--set", "mesh[0].size=[6,3]", status=2)
    for cell in ["ord2011", "cubic"]:
        assert "another cell model" in other.run("--set", f"tissue[0].cell={cell}", status=2)


def test_another_file_of_the_same_name_is_another_pipeline(job, sheet):
    first, second = job(sheet | {"duration": 1}), job(sheet | {"duration": 2})
    first.run()
    second.run()
    run = job(sheet | {"initial_state": str(first.out / "checkpoint.h5")})
    run.run()
    assert "initial_state" in run.run(
        "--resume", "--set", f"initial_state={second.out}/checkpoint.h5", status=2
    )


def test_fields_whose_index_a_kill_has_spoiled_are_put_back(job, sheet):
    run = job(sheet)
    run.run()
    unbroken = run.results()
    (run.out / "checkpoint.h5").unlink()
    with (run.out / "fields.h5").open("r+b") as file:
        file.write(bytes(800))
    run.run("--resume", ranks=2)
    run.assert_results(unbroken, 1e-9)


@pytest.mark.parametrize("name", ["traces.csv", "fields.h5"])
def test_a_missing_file_is_found_before_anything_is_changed(job, sheet, name):
    run = job(sheet)
    run.run()
    (run.out / name).unlink()
    before = run.files()
    assert name in run.run("--resume", "--set", "duration=20", status=2)
    assert run.files() == before


@pytest.mark.parametrize("name", ["traces.csv", "fields.h5"])
def test_a_file_that_was_saved_again_or_is_another_runs_is_not_continued(job, sheet, name):
    run, other = job(sheet), job(sheet)
    run.run()
    other.run("--set", "tissue[0].chi=100")
    changed = run.files()[name].replace(b"\n", b"\r\n") if name == "traces.csv" else other.files()[name]
    (run.out / name).write_bytes(changed)
    before = run.files()
    assert f"{name} has been changed" in run.run("--resume", "--set", "duration=20", status=2, ranks=2)
    assert run.files() == before


def test_an_input_file_that_has_changed_is_named(job, sheet, tmp_path):
    nodes = tmp_path / "site.txt"
    nodes.write_text("0 1 2 3\n")
    sheet["stimuli"][0]["where"] = {"type": "vertices", "file": str(nodes)}
    run = job(sheet | {"duration": 1})
    run.run()
    assert "has changed" not in run.run("--resume", "--set", "duration=2", ranks=2)
    nodes.write_text("0 1 2 4\n")
    run.run("--resume", "--set", "duration=3", ranks=2)
    assert [warning for warning in run.summary()["warnings"] if "site.txt has changed" in warning]


def test_names_in_another_order_do_not_take_each_others_state(job, sheet):
    cable = {"mesh": [{"type": "box", "size": [1], "h": 0.2}], "tissue": [{"cell": "tt06", "sigma": 0.2}]}
    sheet |= {"duration": 1, "domains": {"x": cable, "y": cable}}
    run = job(sheet)
    run.run()
    swapped = sheet | {"domains": {"y": cable, "x": cable}}
    words = '"y" has another place among the domains'
    assert words in job(swapped | {"initial_state": str(run.out / "checkpoint.h5")}).run(status=2)
    probes = 'observers[1].points={"far": [6, 2], "mid": [3.1, 0.93]}'
    assert "among the points" in run.run("--resume", "--set", probes, status=2)
    run.file.write_text(json.dumps(swapped))
    assert words in run.run("--resume", status=2)


def limited_to(size):
    """The options of a run whose files cannot grow beyond a size."""
    return {
        "preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
        # MPI's start-up would otherwise run into the limit first.
        "env": os.environ | {"PMIX_MCA_gds": "hash", "OMPI_MCA_btl_vader_segment_size": "2097152"},
    }


@pytest.mark.parametrize("ranks", [1, 2])
def test_fields_that_fill_the_disk_end_the_run_and_can_go_on(job, sheet, ranks):
    sheet["mesh"][0]["h"] = 0.1
    sheet["observers"][3]["every"] = 0.02
    whole, run = job(sheet), job(sheet)
    whole.run()
    messages = run.run(status=1, ranks=ranks, **limited_to(len(whole.files()["fields.h5"]) * 9 // 10))
    assert "cannot write" in messages and "fields.h5" in messages
    assert run.summary()["status"] == "failed" and len(run.results()["fields.xdmf"]) > 300
    run.run("--resume")
    run.assert_results(whole.results(), 1e-5)


def test_a_full_disk_is_an_error_that_harms_no_earlier_file(job, sheet):
    sheet["observers"].pop()
    sheet["mesh"][0]["h"] = 0.04
    sheet |= {"integrator": {"type": "daeti", "dt": 0.05}, "duration": 0.5}
    run = job(sheet)
    run.run()
    before = run.files()
    full_disk = limited_to(len(before["checkpoint.h5"]) - 1)
    messages = run.run("--resume", "--set", "duration=1", status=1, **full_disk)
    assert "cannot write" in messages and "checkpoint.h5" in messages
    assert run.files().keys() == before.keys()
    assert run.files()["checkpoint.h5"] == before["checkpoint.h5"]
    assert run.files()["traces.csv"].startswith(before["traces.csv"])
    run.run("--resume", "--set", "duration=1")
