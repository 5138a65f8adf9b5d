"""Runs the commands of docs/tutorials.md, and checks what the page says of their results."""

import csv
import json
import shlex
from pathlib import Path

import pages
import pytest
from conftest import ROOT

SECTIONS = pages.sections("tutorials.md")
READ_HEART = '{"type": "read", "file": "heart.vtu"}'
SMALL_HEART = f'mesh=[{READ_HEART}, {{"type": "transform", "scale": 0.25}}, "fibers", "layers"]'
SHORTER = {
    "niederer.json": ["mesh[0].h=0.5"],
    "virtual_electrodes.json": ["mesh[0].h=0.1", "duration=1"],
    "ventricles.json": [f"mesh[0]={READ_HEART}", "mesh[1].scale=0.08", "duration=15"],
    "ecg.json": [
        SMALL_HEART,
        'stimuli[0].where={"type": "sphere", "center": [6.5, 0, -13.75], "radius": 2}',
        "duration=40",
    ],
    "conduction_system.json": [SMALL_HEART, "domains.purkinje.mesh[0].branch_length=3", "duration=35"],
}
SPEED = "velocities.along.velocity_m_per_s"


def summary(name):
    return json.loads(Path("results", name, "summary.json").read_text())


def rows(file):
    return list(csv.DictReader(Path("results", file).read_text().splitlines()))


def one_cell(printed, _tawara):
    normal, blocked = (summary(name)["last_beat"]["apd90_ms"] for name in ["cell", "blocked"])
    assert 280 < normal < blocked - 10
    assert "APD90" in printed[0] and "i_Kr" in printed[2]
    assert Path("results/cell/trace.svg").exists()


def cable(printed, _tawara):
    assert "auto" in printed[0]
    resumed = summary("cable")
    assert resumed["resumed_at_ms"] == 60
    assert 0.5 < resumed["velocities"]["along"]["velocity_m_per_s"] < 0.7
    assert 250 < resumed["probes"]["b"]["apd90_ms"] < 350


def spacing(printed, tawara):
    errors = {"lumped": [], "corrected": []}
    for row in rows("spacing/results.csv"):
        if row["mesh[0].h"] in ["0.5", "0.25", "0.1"]:
            errors[row["operator.mass"]].append(abs(float(row["error." + SPEED])))
    coarse, middling, fine = errors["lumped"]
    assert coarse > middling > fine
    assert all(corrected < lumped / 2 for lumped, corrected in zip(*errors.values(), strict=True))

    tuned = ["--set", "mesh[0].h=0.25", "--set", "tissue[1]=" + printed[1]]
    tawara("run", "cable.json", *tuned, "--out", "results/tuned", "--ranks", 1)
    assert summary("tuned")["velocities"]["along"]["velocity_m_per_s"] == pytest.approx(0.6, rel=0.02)


def slab(printed, _tawara):
    auto, daeti = summary("slab"), summary("slab_daeti")
    assert (auto["integrator"]["type"], daeti["integrator"]["type"]) == ("auto", "daeti")
    assert daeti["probes"]["P2"]["activation_ms"] == pytest.approx(
        auto["probes"]["P2"]["activation_ms"], rel=0.05
    )
    assert "activation_ms" in printed[2]


def shock(_printed, _tawara):
    rest, *_, pulse = rows("shock/traces.csv")
    assert float(pulse["along.v"]) < float(rest["along.v"]) < float(pulse["across.v"])
    assert "fields.xdmf" in summary("shock")["files"]


def ventricles(_printed, _tawara):
    assert summary("ventricles")["maps"]["activated_fraction"] == 1
    assert Path("results/pictures/activation_ms.png").read_bytes().startswith(b"\x89PNG")


def paced(_printed, _tawara):
    leads = summary("paced")["ecg"]["leads"]
    assert len(leads) == 12
    assert all(leads[name]["min_mV"] < -3 * leads[name]["max_mV"] for name in ["II", "III", "aVF"])


def conducted(_printed, _tawara):
    sinus, blocked = summary("sinus")["maps"], summary("lbbb")["maps"]
    assert sinus["activated_fraction"] == 1
    assert blocked["last_activation_ms"] > sinus["last_activation_ms"] + 3
    assert "retrograde" in {row["outcome"] for row in rows("lbbb/junctions.csv")}


CHECKS = {
    "One cell": one_cell,
    "A cable": cable,
    "Is the mesh fine enough?": spacing,
    "A slab, by two methods": slab,
    "A shock": shock,
    "Ventricles": ventricles,
    "An ECG": paced,
    "A beat from the His bundle": conducted,
}


@pytest.fixture(scope="module")
def heart(tawara, tmp_path_factory):
    """Coarse generated ventricles, made once for all the sections."""
    folder = tmp_path_factory.mktemp("heart")
    stages = [{"type": "ventricles", "h": 5}, {"type": "write", "file": "heart.vtu"}]
    (folder / "input.json").write_text(json.dumps({"mesh": stages}))
    tawara("run", folder / "input.json", "--out", folder / "out")
    return folder / "heart.vtu"


@pytest.mark.parametrize("title", SECTIONS)
def test_the_commands_give_what_the_page_says(tawara, heart, tmp_path, monkeypatch, title):
    monkeypatch.chdir(tmp_path)
    Path("pipelines").symlink_to(ROOT / "pipelines")
    Path("heart.vtu").symlink_to(heart)
    Path("cable.json").write_text(*pages.code(SECTIONS["A cable"], "json"))
    printed = []
    for line in "".join(pages.code(SECTIONS[title], "sh")).replace("\\\n", "").splitlines():
        program, *words = shlex.split(line)
        assert program == "tawara"
        if words[0] == "run":
            words += ["--ranks", "1"]
            for change in SHORTER.get(Path(words[1]).name, []):
                words += ["--set", change]
        printed.append(tawara(*words))
    CHECKS[title](printed, tawara)


def test_every_tutorial_pipeline_has_a_section():
    commands = "".join(pages.code("".join(SECTIONS.values()), "sh"))
    assert not [file.name for file in ROOT.glob("pipelines/tutorials/*") if file.name not in commands]
