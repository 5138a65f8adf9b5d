import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item, call):
    """A build without Trilinos skips the tests that it says need it."""
    report = (yield).get_result()
    if report.failed and call.excinfo and "needs Trilinos" in str(call.excinfo.value):
        report.outcome, report.longrepr = "skipped", (str(item.path), item.location[1], "needs Trilinos")


@pytest.fixture(scope="session")
def program():
    return os.environ.get("TAWARA", ROOT / "build/bin/tawara")


@pytest.fixture(scope="session")
def attempt(program):
    """Calls the program, and returns how it ended."""

    def call(*arguments):
        return subprocess.run([program, *map(str, arguments)], capture_output=True, text=True, check=False)

    return call


@pytest.fixture(scope="session")
def tawara(attempt):
    """Calls the program, which must succeed, and returns what it printed."""

    def call(*arguments):
        done = attempt(*arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return call


@pytest.fixture
def run(tawara, tmp_path_factory):
    """Runs a pipeline given as a dict, and returns the folder of its results."""

    def run_pipeline(pipeline, ranks=1):
        folder = tmp_path_factory.mktemp("run")
        (folder / "input.json").write_text(json.dumps(pipeline))
        tawara("run", folder / "input.json", "--out", folder / "out", "--ranks", ranks)
        return folder / "out"

    return run_pipeline
