"""Input beyond the limits of docs/input-files.md is refused by name, and does not hang."""

import json

import pytest

POINTS = json.dumps({"mesh": {"type": "contours", "lv": "other.json"}})
CASES = {
    "levels deep": ('{"mesh": ' + "[" * 100, ""),
    "20000 items in one list": ('{"stimuli": [' + "{}," * 3_000_000, ""),
    "20000 keys in one object": (json.dumps(dict.fromkeys(range(20001), 0)), ""),
    "500000 values": (json.dumps([[0] * 10000] * 60), ""),
    "more than 1000 bytes": (json.dumps({"k" * 4_000_000: [[]] * 10000}), ""),
    "the limit is 16777216": (" " * 17_000_000, ""),
    "16777216 bytes in all": (
        json.dumps({"include": ["other"] * 900}),
        json.dumps({"description": "a" * 1_000_000}),
    ),
    "1000 in all": (json.dumps({"include": ["other"] * 1001}), "{}"),
    "other.json: nested more than 64": (POINTS, '{"markups": ' + "[" * 30_000_000),
    "the limit is 10000 bytes": (POINTS, "1," * 6000),
}


@pytest.mark.parametrize("words", CASES)
def test_the_limit_is_named(attempt, tmp_path, words):
    for name, text in zip(["input.json", "other.json"], CASES[words], strict=True):
        (tmp_path / name).write_text(text)
    done = attempt("check", tmp_path / "input.json")
    assert (done.returncode, words in done.stderr) == (2, True), done.stderr[:300]


def test_a_point_is_never_dropped_for_the_spelling_of_its_status(attempt, tmp_path):
    def checked(status):
        points = [
            {"position": [30 * k, k * k, 0], "positionStatus": status if k else "defined"} for k in range(4)
        ]
        (tmp_path / "other.json").write_text(json.dumps({"markups": [{"controlPoints": points}]}))
        (tmp_path / "input.json").write_text(POINTS)
        done = attempt("check", tmp_path / "input.json")
        return done.stdout + done.stderr

    assert "4 nodes" in checked(" Defined")
    assert "1 nodes" in checked("undefined")
    assert "controlPoints[1]: the positionStatus must be" in checked("definde")
