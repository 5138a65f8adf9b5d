"""Checkpoints of released formats, which every later release must open. Add to them, and never replace one.

Each folder of released/ is a run to 4 ms, with only the files that it needs to go on.
"""

import json
import shutil
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "stored", sorted(Path(__file__).with_name("released").iterdir()), ids=lambda p: p.name
)
def test_it_goes_on_to_the_result_of_an_unbroken_run(job, stored):
    pipeline = json.loads((stored / "pipeline.json").read_text()) | {"duration": 12}
    whole, resumed = job(pipeline), job(pipeline)
    whole.run()
    shutil.copytree(stored, resumed.out)
    resumed.run("--resume", ranks=2)
    assert resumed.summary()["resumed_at_ms"] == 4
    assert resumed.summary()["probes"]["far"]["activation_ms"] > 4
    # Another processor rounds otherwise, which an upstroke magnifies.
    resumed.assert_results(whole.results(), 0.01)
