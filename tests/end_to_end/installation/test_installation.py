"""The installed product needs neither the source nor the build tree, wherever it is moved."""

import json
import math
import os
import platform
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
KINDS = sorted({folder.name for folder in (ROOT / "templates").iterdir()} - {"common"})


def call(*words, status=0, **options):
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, check=False, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def build(program):
    return Path(program).resolve().parents[1]


@pytest.fixture(scope="module")
def installed(build, tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    call("cmake", "--install", build, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved here")


def test_the_package_runs_the_slab_and_a_cellml_model(build, tmp_path):
    call("cpack", "--config", build / "CPackConfig.cmake", "-B", tmp_path, cwd=tmp_path)
    (package,) = tmp_path.glob("tawara_*.deb")
    assert "libhdf5" in call("dpkg-deb", "--field", package, "Depends")
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    prefix = tmp_path / "root/usr"
    for binary in [prefix / "bin/tawara", *prefix.glob("lib/**/*.so")]:
        assert str(build) not in call("readelf", "--dynamic", binary), binary

    slab = prefix / "share/tawara/pipelines/tutorials/niederer.json"
    call(prefix / "bin/tawara", "run", slab, "--out", "slab", "--ranks", 2, cwd=tmp_path)
    far_corner = json.loads((tmp_path / "slab/summary.json").read_text())["probes"]["P8"]["activation_ms"]
    assert far_corner == pytest.approx(42.1, rel=0.03)

    cell = {"type": "cellml", "file": str(Path(__file__).with_name("leak.cellml"))}
    probes = {"type": "probes", "points": {"p": [0]}}
    pipeline = {"mesh": "point", "tissue": [{"cell": cell}], "duration": 10, "observers": [probes]}
    (tmp_path / "leak.json").write_text(json.dumps(pipeline | {"integrator": {"type": "ost", "dt": 0.001}}))
    variables = os.environ | {"TAWARA_CACHE_DIR": str(tmp_path / "cache")}
    call(prefix / "bin/tawara", "run", "leak.json", "--out", "leak", cwd=tmp_path, env=variables)
    last = (tmp_path / "leak/traces.csv").read_text().splitlines()[-1].split(",")
    assert float(last[1]) == pytest.approx(-80 + 100 / math.e, abs=0.01)


def test_the_installed_manual_finds_the_files_that_it_links_to(installed):
    pages = list((installed / "share/doc/tawara/docs").glob("*.md"))
    links = [(page, link) for page in pages for link in re.findall(r"\]\((\.\./[^)#]+)", page.read_text())]
    assert links and not [link for page, link in links if not (page.parent / link).exists()]


def test_every_kind_has_a_template(tawara):
    assert [line for line in tawara("list").splitlines() if line and line[0] != " "] == KINDS


@pytest.mark.parametrize("kind", KINDS)
def test_a_new_plugin_builds_and_passes_its_test(installed, tmp_path, kind):
    call(installed / "bin/tawara", "new-plugin", kind, "first_try", cwd=tmp_path)
    project = tmp_path / "first_try"
    unoptimized = ["-DCMAKE_BUILD_TYPE=None", "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror"]
    call(
        "cmake",
        "-S",
        ".",
        "-B",
        "build",
        "-G",
        "Ninja",
        f"-DCMAKE_PREFIX_PATH={installed}",
        *unoptimized,
        cwd=project,
    )
    call("cmake", "--build", "build", cwd=project)
    call("ctest", "--test-dir", "build", "--output-on-failure", "--no-tests=error", cwd=project)


def test_new_plugin_refuses_bad_names_and_spares_what_exists(program, tmp_path):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/README.md").write_text("kept")
    for words, cause in [
        (["cel", "a"], "cell"),
        (["cell", 'a");system("x'], "letter"),
        (["cell", "../up"], "letter"),
        (["cell", "TT06"], "already installed"),
        (["cell", "mine"], "already exists"),
    ]:
        assert cause in call(program, "new-plugin", *words, status=2, cwd=tmp_path)
    assert [file.read_text() for file in tmp_path.glob("**/*.*")] == ["kept"]


def test_a_processor_that_lacks_the_instructions_is_told_so(program):
    if platform.machine() != "x86_64" or "%ymm" not in call(
        "objdump", "-d", Path(program).parents[1] / "lib/tawara/plugins/cell.cubic.so"
    ):
        pytest.skip("needs a build for an x86-64 processor with AVX")
    without_avx = os.environ | {"GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX,-AVX2"}
    assert "with AVX instructions" in call(program, "--version", status=1, env=without_avx)
