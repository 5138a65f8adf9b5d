"""The manual's links lead somewhere, and what it says of the program is current."""

import json
import re
import subprocess

import pages
import pytest
from conftest import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def prose(page):
    return pages.FENCED.sub("", page.read_text())


def links(page):
    """The file and the anchor of each relative link."""
    targets = re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]*`", "", prose(page)))
    parts = [target.partition("#") for target in targets if not re.match(r"[a-z]+:", target)]
    return [((page.parent / file).resolve() if file else page, anchor) for file, _, anchor in parts]


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_resolves():
    broken = [
        f"{page.relative_to(ROOT)}: {file.name}#{anchor}"
        for page in PAGES
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert not broken, "\n".join(broken)


def test_the_readme_leads_to_every_page():
    listed = {
        file for index in ["README.md", "docs/reference/pipeline.md"] for file, _ in links(ROOT / index)
    }
    assert not set(PAGES[1:]) - listed


def test_every_command_is_listed(tawara):
    commands = set(re.findall(r"^  (\w[\w-]+)  ", tawara("--help"), re.MULTILINE))
    assert set(re.findall(r"`tawara ([a-z-]+)", pages.sections("pipelines.md")["Commands"])) == commands


def test_the_reference_is_current(tawara, tmp_path):
    if "trilinos" not in tawara("list", "solver"):
        pytest.skip("the reference is of a build with Trilinos")
    subprocess.run([ROOT / "scripts/reference", tmp_path], check=True)
    fresh, kept = (
        {page.name: page.read_text() for page in folder.iterdir()}
        for folder in [tmp_path, ROOT / "docs/reference"]
    )
    assert kept == fresh, "run scripts/reference"


@pytest.mark.parametrize(("title", "kind"), [("A cell model", "cell"), ("An integrator", "integrator")])
def test_the_plugin_page_quotes_the_template(title, kind):
    template = " ".join((ROOT / "templates" / kind / "my_plugin.cpp").read_text().split())
    excerpts = pages.code(pages.sections("plugins.md")[title], "cpp")
    assert excerpts
    assert not [excerpt for excerpt in excerpts if " ".join(excerpt.split()) not in template]


def test_the_opencarp_example_runs_on_such_files(tawara, run, tmp_path):
    slab = {"type": "box", "size": [4, 0.4, 0.4], "h": 0.2, "element": "tet"}
    fibers = {"type": "uniform_fibers", "direction": [1, 0, 0]}
    run({"mesh": [slab, fibers, {"type": "write", "file": str(tmp_path / "slab.pts")}]})
    (tmp_path / "slab.tawara").unlink(missing_ok=True)
    points = (tmp_path / "slab.pts").read_text().splitlines()[1:]
    corner = [str(node) for node, point in enumerate(points) if float(point.split()[0]) < 1100]
    (tmp_path / "corner.vtx").write_text("\n".join([str(len(corner)), "intra", *corner, ""]))
    (tmp_path / "slab.json").write_text(*pages.code(pages.sections("opencarp.md")["An example"], "json"))

    tawara("run", tmp_path / "slab.json", "--out", tmp_path / "out", "--ranks", 1)
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert summary["mesh"]["measure"] == pytest.approx(4 * 0.4 * 0.4)
    assert summary["integrator"]["dt"] == pytest.approx(0.02)
    assert summary["maps"]["activated_fraction"] == 1
    assert 4 < summary["maps"]["last_activation_ms"] < 8  # 3 mm at about 0.6 mm/ms
