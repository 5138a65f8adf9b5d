"""The table of docs/choosing.md says what the program accepts."""

import json
import re

import pages
import pytest

HEADING, *ROWS = pages.table(pages.sections("choosing.md")["Which combine"])
PAIRS = [
    (row[0].strip("`"), re.findall(r"`(\w+)`", column), verdict)
    for row in ROWS
    for column, verdict in zip(HEADING[1:], row[1:], strict=True)
]
# Lines in subdomains suit every operator and every integrator.
CABLE = {
    "mesh": {"type": "subdomain_grid", "size": [4], "subdomains": [4], "level": 2},
    "tissue": {"cell": "tt06", "sigma_i": 0.2, "sigma_e": 0.6},
    "duration": 1,
}


def test_it_has_every_integrator_and_operator(tawara):
    def installed(kind):
        return {line.split()[0] for line in tawara("list", kind).splitlines()[1:]}

    assert {integrator for integrator, _, _ in PAIRS} == installed("integrator")
    assert {operator[0] for _, operator, _ in PAIRS} == installed("operator")


@pytest.mark.parametrize(("integrator", "operator", "verdict"), PAIRS, ids=str)
def test_a_pair_is_accepted_or_refused_as_it_says(attempt, tmp_path, integrator, operator, verdict):
    methods = {"integrator": integrator, "operator": dict(zip(["type", "mass"], operator, strict=False))}
    (tmp_path / "pair.json").write_text(json.dumps(CABLE | methods))
    done = attempt("check", tmp_path / "pair.json")
    assert done.returncode == {"yes": 0, "no": 2}[verdict], done.stderr
    if verdict == "no":
        assert re.search(r"integrator.* need", done.stderr)
