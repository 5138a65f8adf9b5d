"""The report as Chromium shows it, and its pictures as matplotlib reads them."""

import base64
import io
import json
import re
import time

import matplotlib
import matplotlib.image
import meshio
import numpy as np
import pytest
from browser import Browser

VIRIDIS = matplotlib.colormaps["viridis"](np.linspace(0, 1, 256))[:, :3]
HOSTILE = "</script><img src=x onerror=\"document.title='run'\"><!-- @SCRIPT@ & µ,\n"


def wave(size, element, **changes):
    """From the corner at the origin."""
    pipeline = {
        "mesh": {"type": "box", "size": size, "h": 0.25, "element": element},
        "tissue": {"cell": "tt06", "sigma": 0.4},
        "stimuli": {"where": {"type": "box", "min": [0], "max": [1, 1, 1]}, "duration": 2, "amplitude": 80},
        "integrator": {"type": "ost", "dt": 0.02},
        "duration": 10,
        "observers": [{"type": "probes", "points": {"p": [2]}}, "maps"],
    }
    return {key: value for key, value in (pipeline | changes).items() if value is not None}


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    chromium = Browser(tmp_path_factory.mktemp("profile"))
    yield chromium
    chromium.close()


def text_of(browser):
    return browser.value("document.querySelector('main').innerText")


def canvas_of(browser):
    url = browser.value("document.querySelector('canvas').toDataURL()")
    return matplotlib.image.imread(io.BytesIO(base64.b64decode(url.split(",")[1])))[..., :3]


def body_in(picture):
    """The part that holds the mesh: the first run of rows that are not white."""
    inked = (picture < 0.95).any(axis=2)
    rows = inked.any(axis=1)
    top = rows.argmax()
    bottom = top + rows[top:].argmin()
    columns = np.flatnonzero(inked[top:bottom].any(axis=0))
    return picture[top:bottom, columns[0] : columns[-1] + 1]


def at(picture, right, down):
    return picture[int(down * len(picture)), int(right * picture.shape[1])]


def require_colors_of(folder, picture, size, height=0):
    """Seen from above, each node has the color that matplotlib gives its activation time."""
    maps = meshio.read(folder / "maps.vtu")
    times, body = maps.point_data["activation_ms"], body_in(picture)
    assert body.shape[1] / body.shape[0] == pytest.approx(size[0] / size[1], rel=0.01)
    inner = [(0 < x < size[0]) and (0 < y < size[1]) and z == height for x, y, z in maps.points]
    assert sum(inner) > 50
    for (x, y, _), value in zip(maps.points[inner], times[inner], strict=True):
        shown = np.linalg.norm(VIRIDIS - at(body, x / size[0], 1 - y / size[1]), axis=1).argmin() / 255
        assert shown == pytest.approx((value - times.min()) / np.ptp(times), abs=0.02)


@pytest.mark.parametrize("element", ["tri", "quad", "tet", "hex"])
def test_page_and_picture_give_each_node_its_color(run, tawara, browser, element):
    size, height = ([4, 2], 0) if element in ("tri", "quad") else ([4, 2, 0.5], 0.5)
    folder = run(wave(size, element), ranks=2 if element == "tet" else 1)
    style = ["--map", "activation_ms", "--view", "0,90", "--isolines", 0, "--size", "900x600"]
    tawara("report", folder, "--pictures", folder / "figures", *style)
    picture = matplotlib.image.imread(folder / "figures/activation_ms.png")
    assert picture.shape == (600, 900, 3)
    require_colors_of(folder, picture, size, height)
    if height == 0:
        browser.open(folder / "report.html")
        browser.value("document.querySelector('input[type=checkbox]').click()")
        require_colors_of(folder, canvas_of(browser), size)


def test_dragging_turns_the_view_and_the_command_shown_draws_it(run, tawara, browser):
    folder = run(wave([4, 2, 1], "tet"))
    browser.open(folder / "report.html")
    assert browser.value("document.createElement('canvas').getContext('webgl')") is None
    before = canvas_of(browser)
    box = browser.value("document.querySelector('canvas').getBoundingClientRect().toJSON()")
    x, y = box["x"] + box["width"] / 2, box["y"] + 200
    browser.mouse("Moved", x, y)
    assert 0 < float(browser.value("document.querySelector('output').textContent")) < 10
    browser.drag(x, y, -150, 60)
    browser.value(
        "{const cut = document.querySelectorAll('[type=range]')[1]; cut.value = 0.3; cut.oninput()}"
    )
    browser.require_quiet()
    after = canvas_of(browser)
    assert np.abs(after - before).mean() > 0.05

    options = browser.value("document.querySelector('code').textContent").split()[5:]
    tawara("report", folder, "--pictures", folder / "figures", "--size", 700, *options)
    bodies = body_in(after), body_in(matplotlib.image.imread(folder / "figures/activation_ms.png"))
    places = np.random.default_rng(1).random((400, 2))
    alike = [np.abs(at(bodies[0], *place) - at(bodies[1], *place)).max() < 0.06 for place in places]
    assert np.mean(alike) > 0.9
    assert (np.abs(bodies[1] * 255 - [138, 127, 124]).max(axis=2) < 1).mean() > 0.1, "the cut's face"


def test_users_text_stays_text(run, tawara, browser):
    observers = [{"type": "probes", "points": {HOSTILE: [1], "=1+1": [2], "../up": [3]}}, "maps"]
    folder = run(wave([4], "line", description=HOSTILE, observers=observers))
    browser.open(folder / "report.html")
    assert browser.value("[document.title, document.images.length]") == ["out: Tawara report", 0]
    assert text_of(browser).count(HOSTILE.strip()) >= 3  # the description, the legend and the table
    assert "Along the cable" in text_of(browser)
    assert "=1+1" in browser.value("[...document.querySelectorAll('svg text')].map(text => text.textContent)")
    assert "traces.v.png" in tawara("report", folder, "--pictures", folder / "figures", "--size", 400)


def test_the_buttons_save_pictures(run, browser, tmp_path):
    browser.open(run(wave([4, 2], "quad")) / "report.html")
    browser.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(tmp_path))
    for button, name in [(1, "activation_ms.png"), (2, "traces.v.png")]:
        click = f"document.querySelectorAll('button')[{button}].click()"
        browser.call("Runtime.evaluate", expression=click, userGesture=True)
        deadline = time.monotonic() + 60
        while not (tmp_path / name).exists() and time.monotonic() < deadline:
            browser.settle()
        assert matplotlib.image.imread(tmp_path / name).shape[1] >= 2400
    browser.require_quiet()


def test_a_failed_run_has_a_report_with_its_error(attempt, browser, tmp_path):
    (tmp_path / "input.json").write_text(json.dumps(wave([4], "line")))
    done = attempt(
        "run", tmp_path / "input.json", "--out", tmp_path, "--ranks=1", "--set=stimuli.amplitude=1e8"
    )
    assert done.returncode == 1
    browser.open(tmp_path / "report.html")
    assert json.loads((tmp_path / "summary.json").read_text())["error"] in text_of(browser)
    assert "failed" in text_of(browser)


def test_a_mesh_alone_is_shown_and_the_report_is_remade_alike(run, tawara, browser):
    folder = run({"mesh": [{"type": "ventricles", "h": 6}, "fibers"]})
    first = (folder / "report.html").read_bytes()
    browser.open(folder / "report.html")
    assert "transmural" in text_of(browser)
    assert canvas_of(browser).std() > 0.1
    (folder / "report.html").unlink()
    tawara("report", folder)
    assert (folder / "report.html").read_bytes() == first


def test_twelve_leads_and_further_domains_are_shown(run, tawara, browser):
    cable = wave([4], "line", duration=None)
    folder = run(wave([4, 2], "quad", domains={"strand": cable}))
    leads = ["I", "II", "III", "aVR", "aVL", "aVF", *(f"V{n}" for n in range(1, 7))]
    np.savetxt(
        folder / "ecg.csv",
        np.outer(range(9), range(1, 14)),
        "%g",
        ",",
        header="t_ms," + ",".join(leads),
        comments="",
    )
    summary = json.loads((folder / "summary.json").read_text())
    (folder / "summary.json").write_text(
        json.dumps(summary | {"files": [*summary["files"], "ecg.csv", "gone.csv"]})
    )
    tawara("report", folder)
    browser.open(folder / "report.html")
    titles = browser.value(
        "[...document.querySelectorAll('svg [font-weight]')].map(text => text.textContent)"
    )
    assert sorted(filter(None, titles)) == sorted(leads)
    for words in ("ECG", "Domain strand", "strand/traces.csv", "gone.csv cannot be read"):
        assert words in text_of(browser)
    both = canvas_of(browser)
    browser.value("document.querySelectorAll('[type=checkbox]')[1].click()")
    assert canvas_of(browser).mean() > both.mean() + 0.1


def test_the_page_of_a_large_mesh_is_bounded(run, browser):
    mesh = {"type": "box", "size": [60, 50], "h": 0.1, "element": "tri"}
    folder = run(wave([], "", mesh=mesh, tissue={"cell": "tt06", "sigma": 0.1}, duration=0.04))
    assert (folder / "report.html").stat().st_size < 2.5e6
    browser.open(folder / "report.html")
    assert re.search(r"shown at \d+ of the 301101 nodes", text_of(browser))


def test_a_report_that_cannot_be_written_does_not_cost_the_run(attempt, tmp_path):
    (tmp_path / "input.json").write_text(json.dumps(wave([4], "line")))
    (tmp_path / "report.html.partial/in the way").mkdir(parents=True)
    assert attempt("run", tmp_path / "input.json", "--out", tmp_path, "--ranks", 1).returncode == 0
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["status"] == "finished" and "there is no report" in summary["warnings"][-1]


def test_wrong_requests_are_refused_and_nothing_is_replaced(run, attempt):
    folder = run(wave([4], "line"))
    (folder / "report.html").write_text("mine")
    (folder / "activation_ms.png").write_text("mine")
    drawing = [folder, "--pictures", folder]
    for arguments, words in [
        ([folder / "absent"], "has no summary.json"),
        ([folder], "not a report that Tawara wrote"),
        ([folder, "--view", "1,2"], "Add --pictures"),
        (drawing, "activation_ms.png already exists"),
        ([*drawing, "--map", "activation"], 'Did you mean "activation_ms"'),
        ([*drawing, "--domain", "tree"], "Choose from: main"),
        ([*drawing, "--size", "1e9"], "200 to 8000"),
        ([*drawing, "--range", "5,5"], "LOW,HIGH"),
        ([*drawing, "--view", "nan,0"], "degrees"),
    ]:
        done = attempt("report", *arguments)
        assert (done.returncode, words in done.stderr) == (2, True), done.stderr
    assert {(folder / name).read_text() for name in ("report.html", "activation_ms.png")} == {"mine"}
    assert len(list(folder.glob("*.png"))) == 1
