"""Sweeps, and their table as Python's csv module reads it."""

import csv
import json
import random
import signal
import subprocess
import time

import pytest

CABLE = {
    "mesh": [{"type": "box", "size": [4], "h": 0.2}],
    "tissue": [{"cell": "tt06", "sigma": 0.2}],
    "stimuli": [{"where": {"type": "box", "min": [0], "max": [1]}, "duration": 2, "amplitude": 60}],
    "integrator": {"type": "ost", "dt": 0.02},
    "duration": 10,
    "observers": [{"type": "probes", "points": {"far": [3]}}, "maps"],
}


class Sweeper:
    def __init__(self, attempt, folder):
        self.attempt, self.folder, self.out = attempt, folder, folder / "sweep"
        self.pipeline = folder / "cable.json"
        self.pipeline.write_text(json.dumps(CABLE))

    def __call__(self, *arguments, status=0):
        done = self.attempt("sweep", self.pipeline, "--out", self.out, *arguments)
        assert done.returncode == status, done.stderr
        return done.stderr

    def column(self, name, kind=str):
        with (self.out / "results.csv").open(newline="") as table:
            return [kind(row[name]) for row in csv.DictReader(table, strict=True)]

    def listing(self, content):
        (self.folder / "list.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return f"--list={self.folder / 'list.csv'}"


@pytest.fixture
def sweep(attempt, tmp_path):
    return Sweeper(attempt, tmp_path)


def test_a_grid_over_methods_has_the_results_and_errors_of_separate_runs(sweep, run, tawara):
    fine = {"type": "ost", "dt": 0.005}
    sweep(
        "--vary=integrator.dt=0.04,0.02",
        "--vary=integrator=ost,daeti",
        f"--reference=integrator={json.dumps(fine)}",
    )
    assert sweep.column("run") == ["1", "2", "3", "4", "reference 1"]
    assert sweep.column("integrator.type") == ["ost", "daeti", "ost", "daeti", "ost"]
    assert sweep.column("result.integrator.dt", float) == [0.04, 0.04, 0.02, 0.02, 0.005]

    alone, reference = (
        run(CABLE | {"integrator": {"type": "daeti", "dt": 0.04}}),
        run(CABLE | {"integrator": fine}),
    )
    got, wanted = (
        json.loads((at / "summary.json").read_text())["probes"]["far"]["activation_ms"]
        for at in (alone, reference)
    )
    assert sweep.column("probes.far.activation_ms", float)[1] == pytest.approx(got, rel=1e-11)
    assert sweep.column("error.probes.far.activation_ms", float)[1] == pytest.approx(got - wanted, rel=1e-9)
    compared = json.loads(tawara("compare", reference, alone, "--json"))["arrays"]["activation_ms"]["nrmse"]
    assert sweep.column("error.maps.activation_ms.nrmse", float)[1] == pytest.approx(compared, rel=1e-9)

    sweep("--vary=integrator.dt=0.04", "--set=integrator=daeti", "--reference", reference)
    assert sweep.column("error.maps.activation_ms.nrmse", float) == [pytest.approx(compared, rel=1e-9)]


def test_each_run_can_have_its_own_reference_and_other_meshes_are_compared_at_probes(sweep):
    grid = ["--vary=mesh[0].h=0.2,0.25", "--vary=integrator.dt=0.02,0.01"]
    sweep(*grid, "--reference=integrator.dt=10 us")
    assert len(set(sweep.column("reference"))) == 2
    sweep(*grid, "--reference=integrator.dt=0.01")
    assert sweep.column("reference") == ["2", "2", "4", "4"]
    sweep(*grid, "--reference=2")
    assert sweep.column("error.maps.activation_ms.rms")[1:] == ["0", "", ""]
    assert "different meshes" in sweep.column("messages")[3]
    assert sweep.column("error.probes.far.activation_ms", float)[3] != 0


def test_finished_runs_are_kept_and_changed_definitions_are_noticed(sweep):
    nodes = sweep.folder / "nodes.txt"
    nodes.write_text("0\n1\n2\n3\n4\n5\n")
    where = "--set=stimuli[0].where=" + json.dumps({"type": "vertices", "file": str(nodes)})
    sweep(where, "--vary=integrator.dt=0.02,0.04")
    first = (sweep.out / "runs/1/summary.json").read_bytes()
    assert "2 finished before, 1 to do" in sweep(
        where, "--vary=integrator.dt=0.04,0.01,2e-2", "--set=duration=10.0"
    )
    assert sweep.column("folder") == ["runs/2", "runs/3", "runs/1"]
    earlier = sweep.column("probes.far.activation_ms", float)[2]

    nodes.write_text("0\n1\n2\n3\n4\n5\n6\n7\n")
    assert "other settings, input files" in sweep(where, "--vary=integrator.dt=0.02")
    assert sweep.column("probes.far.activation_ms", float)[0] < earlier
    sweep.pipeline.write_text(json.dumps(CABLE | {"duration": 9}))
    assert "0 finished before" in sweep(where, "--vary=integrator.dt=0.02")
    assert (sweep.out / "runs/1/summary.json").read_bytes() == first


def test_a_run_that_was_made_longer_by_hand_is_left_alone(sweep, tawara):
    arguments = ["--vary=duration=1", "--set=observers[2]=checkpoint"]
    sweep(*arguments)
    tawara("run", sweep.out / "runs/1.json", "--out", sweep.out / "runs/1", "--resume", "--set=duration=2")
    sweep(*arguments)
    assert (sweep.column("folder"), sweep.column("reached_ms")) == (["runs/2"], ["1"])


def test_failed_and_refused_runs_do_not_lose_the_others(sweep):
    rows = "name,stimuli[0].amplitude,integrator,integrator.dt\nblows,1e8\ntypo,,ots\nlong,,,5\ngood,60\n"
    sweep(sweep.listing(rows), "--reference=good", status=1)
    assert sweep.column("status") == ["failed", "refused", "refused", "finished"]
    for message, words in zip(sweep.column("messages"), ["node", '"ost"', "stability", ""], strict=True):
        assert words in message
    assert sweep.column("error.maps.activation_ms.rms") == ["", "", "", "0"]


def test_no_cell_is_a_formula(sweep):
    names = ["=1+1", "+cmd|' /C calc'!A0", "@SUM(A1)", "-2+3", 'a,"b";$(c)']
    with (sweep.folder / "list.csv").open("w", newline="") as table:
        csv.writer(table).writerows(
            [["name", "description", "stimuli[0].amplitude"], *([name, name, -1] for name in names)]
        )
    sweep("--list", sweep.folder / "list.csv")
    assert (
        sweep.column("run") == sweep.column("description") == [*("'" + name for name in names[:4]), names[4]]
    )
    assert set(sweep.column("stimuli[0].amplitude")) == {"-1"}


@pytest.mark.parametrize(
    ("note", "encoding"),
    [
        ("Mean: of ten hearts", "utf-8"),
        ("Größe „Maß“ des Gewebes", "cp1252"),
        ("QUALITÉ\u00a0: très bonne", "cp1252"),
        ("Мій шлуночок. Ві", "cp1251"),
        ("心室の興奮伝播", "shift_jis"),
        ("心室传导速度", "gbk"),
    ],
)
def test_a_note_does_not_spoil_a_list(sweep, note, encoding):
    rows = f"name,duration,notes\nlow,1\nhigh,2,{note}\n".encode(encoding)
    assert "duration=2" in sweep(sweep.listing(rows), "--dry-run")


def test_a_list_is_read_as_people_save_it(sweep):
    rows = [
        ["integrator.dt", "mesh[0].size", "tissue[0].sigma"],
        ["0.04", "[4.5]", "0.25"],
        ["0.01", "", "2.5 mS/cm"],
    ]
    clean = sweep(sweep.listing("\n".join(map(",".join, rows))), "--dry-run")
    assert "integrator.dt=0.01, tissue[0].sigma=2.5 mS/cm" in clean and not sweep.out.exists()
    draw = random.Random(1)
    for _ in range(25):
        separator, quote, case = draw.choice(",;\t|"), draw.choice(["", '"']), draw.choice([str, str.upper])
        mark = draw.choice(".,") if quote or separator != "," else "."
        cells = [
            map(case, rows[0]),
            *([cell if "[" in cell else cell.replace(".", mark) for cell in row] for row in rows[1:]),
        ]
        lines = [
            separator.join(quote + cell + quote for cell in row) + draw.choice(["", separator])
            for row in cells
        ]
        lines.insert(draw.randrange(4), draw.choice(["", 3 * separator, "# a remark"]))
        text = draw.choice(["\n", "\r\n", "\r"]).join(
            [draw.choice(["", "Série de pas", "Mesh study", f"sep={separator}"]), *lines]
        )
        assert (
            sweep(sweep.listing(text.encode(draw.choice(["utf-8-sig", "utf-16", "cp1252"]))), "--dry-run")
            == clean
        )
    planned = sweep(sweep.listing('Integrator.dt (us),Notes\n20,"two\nlines"\n'), "--dry-run")
    assert planned.endswith("once\nwould make run 1 (integrator.dt=20 us)\n")
    assert "run mean" in sweep(sweep.listing("name,duration\nlow,1\nmean,2\nhigh,3\n"), "--dry-run")


def test_the_unit_of_a_heading_holds_for_the_numbers_in_a_list(sweep):
    rows = 'tissue[0].sigma (mS/cm)\n2\n"[2, 1]"\n"[""0.2 S/m"", 1]"\n'
    sweep(sweep.listing(rows))
    times = sweep.column("probes.far.activation_ms", float)
    assert times == pytest.approx(3 * times[:1], rel=1e-9)


def test_a_remark_in_a_heading_is_no_unit_and_objects_get_none(sweep):
    header = "tissue[0].sigma (along, across);mesh[0].size (cm);stimuli[0].where (mm)"
    planned = sweep(sweep.listing(header + '\n[0.2,0.1];[0.4,];{"type": "box", "max": [1]}\n'), "--dry-run")
    assert 'sigma=[0.2,0.1], mesh[0].size=["0.4 cm"]' in planned
    assert "line 2: the heading's mm is not given" in planned


def test_rows_of_one_column_outlast_what_looks_like_a_header(sweep):
    assert "3 to do" in sweep(sweep.listing("duration\n1\n2\n# duration, integrator.dt\n3\n"), "--dry-run")


@pytest.mark.parametrize("title", ["Notes", "Duration", "Notes\nof the second try"])
def test_a_title_that_is_a_key_is_no_header(sweep, title):
    rows = 'name,duration,notes\na,1,5" probe\nb,2,6" probe\n'
    clean = sweep(sweep.listing(rows), "--dry-run")
    assert "duration=1" in clean and "duration=2" in clean
    assert sweep(sweep.listing(f"{title}\n{rows}"), "--dry-run") == clean


def test_a_varied_value_that_a_fixed_one_replaces_is_named(sweep):
    fixed = ["--set=integrator.dt=0.01", "--dry-run"]
    assert "replaces what run 2" in sweep(*fixed, '--vary=integrator=daeti,{"type": "ost", "dt": 0.02}')
    assert "warning" not in sweep(*fixed, '--vary=integrator=daeti,{"type": "ost", "dt": 0.01}')


def test_a_row_that_is_taken_for_a_comment_is_named(sweep):
    planned = sweep(sweep.listing('name,duration\n# slow, then fast\n#1,5\n"#2",6\n'), "--dry-run")
    assert "list.csv: line 3: rows that begin with #" in planned
    assert "duration=6" in planned and "duration=5" not in planned


@pytest.mark.parametrize(
    ("rows", "arguments", "words"),
    [
        (None, [], "say what to sweep"),
        (None, ["--vary=integrator.td=1,2"], 'Did you mean "dt"'),
        (None, ["--vary=duration=1,,2"], "a value is empty"),
        (None, ["--vary=mesh[0].size=[1,2"], "not matched"),
        (None, ["--vary=duration=1,2", "--reference=3"], '"1" to "2"'),
        (None, [f"--vary={key}={','.join(map(str, range(400)))}" for key in "ab"], "limit of 100000"),
        ("duration\n1\n", ["--vary=duration=2"], "varied twice"),
        ("duration,integrater.dt\n1,2\n", [], 'Did you mean "integrator"'),
        ("duration;name\n1,250;a\n", [], "line 2"),
        ("duration;integrator.dt\n1.250;0,02\n", [], "between thousands"),
        ("name,mesh[0].size\na,[4,2]\n", [], "double quotes"),
        ("duration\n", [], "no row"),
        ("name,duration\na,1\nb,2\n\nTotal,3\n", [], 'line 5: "Total" may be a run'),
        ("duration,notes\n1\n2\n1.5,AVERAGE:\n", [], "may sum up the rows above"),
        (b"name,duration\n5 \xc2\xb5m,1\ncaf\xe9,2\n", [], "line 3 has the byte 0xE9"),
        ('name,duration\n"a,1\nb,2\n', [], "never closed"),
    ],
)
def test_a_wrong_sweep_is_refused_before_anything_is_written(sweep, rows, arguments, words):
    assert words in sweep(*arguments, *([sweep.listing(rows)] if rows else []), status=2)
    assert not sweep.out.exists()


def test_another_table_is_not_replaced(sweep):
    sweep.out.mkdir()
    (sweep.out / "results.csv").write_text("mine")
    assert "no sweep wrote it" in sweep("--vary=duration=1", status=2)
    assert (sweep.out / "results.csv").read_text() == "mine"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGUSR1])
def test_an_interrupt_keeps_what_is_done_and_the_same_command_goes_on(sweep, program, number):
    arguments = ["--vary=duration=1,2500,2", "--jobs=1"]
    command = [program, "sweep", sweep.pipeline, "--out", sweep.out, *arguments]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        while not (sweep.out / "runs/2/traces.csv").exists():
            assert process.poll() is None
            time.sleep(0.002)
        process.send_signal(number)
    assert process.returncode == 1
    assert sweep.column("status") == ["finished", "stopped", "waiting"]
    assert r"\"status\": \"stopped\"" in (sweep.out / "runs/2/report.html").read_text()
    assert "1 finished before, 2 to do" in sweep(*arguments)
    assert sweep.column("reached_ms", float) == [1, 2500, 2]
    assert 0 < float(sweep.column("resumed_at_ms")[1]) < 2500
