"""The command that compares Tawara with the papers."""

import subprocess
from pathlib import Path

PAPERS = Path(__file__).resolve().parents[2] / "scripts/papers"


def papers(*arguments):
    return subprocess.run([PAPERS, *arguments], capture_output=True, text=True, check=False)


def test_it_prints_the_papers_figures_beside_ours_and_reuses_its_runs(tmp_path):
    arguments = ["laudenschlager2023", "accuracy", "--size", "quick", "--out", tmp_path]
    first, second = papers(*arguments), papers(*arguments)
    assert first.returncode == 0, first.stderr
    assert "42.19" in first.stdout and "Tawara, h = 0.5" in first.stdout
    assert "running" in first.stderr and "running" not in second.stderr
    assert second.stdout == first.stdout


def test_two_meshes_keep_whiteleys_bounds_in_every_row_of_his_table(tmp_path):
    done = papers("whiteley2008", "accuracy", "--size", "quick", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    rows = [line.split("|")[4:-1] for line in done.stdout.splitlines() if line.startswith("| two_meshes")]
    assert len(rows) == 5
    for row in rows:
        along, across, _, upstroke, apd = (abs(float(cell.strip(" %"))) for cell in row)
        assert along <= 4 and across <= 3 and upstroke <= 2 and apd <= 2.1, row


def test_it_names_the_experiments_that_there_are():
    refused = papers("mountris2021", "spirals")
    assert refused.returncode == 2
    assert "spiral, slab" in refused.stderr
