"""``estimate`` and ``sample --approximate``, and the refusals that lead to them."""

import json

import pytest

WIDE = "--family torus:16 --circuits"


def test_an_exact_estimate_says_so(run):
    assert run("estimate HOUSE") == (0, "44 ± 0% (exact)\n", "")
    assert run("estimate - --circuits", b"Bw\nD~{\n")[1] == "1 ± 0% (exact)\n132 ± 0% (exact)\n"
    assert "odd degree" in run("estimate star.csv --circuits")[2]


@pytest.mark.parametrize("command", ["count", "sample", "info"])
def test_what_is_too_wide_points_to_the_walk(run, command):
    code, output, messages = run(f"{command} {WIDE}")
    assert (code, output) == (3, "") or command == "info"
    assert "'estimate'" in output + messages
    assert "'sample --approximate'" in output + messages


def test_the_advice_works(run):
    found = json.loads(run(f"estimate {WIDE} --error 30% --seed 1 --format jsonl")[1])
    assert not found["exact"]
    assert found["value"] * 7 < found["low"] * 10 < found["high"] * 10 < found["value"] * 13
    drawn = run(f"sample {WIDE} --approximate -n 3 --seed 1")[1]
    assert len(set(drawn.splitlines())) == 3
    assert run(f"verify {WIDE}", drawn.encode())[:2] == (0, "valid\n" * 3)


def test_a_narrow_graph_gets_no_advice(run):
    assert "estimate" not in run("info HOUSE")[1]


@pytest.mark.parametrize(
    "line",
    [
        "estimate HOUSE --error 5",
        "estimate HOUSE --error nan",
        "sample HOUSE --approximate --method zdd",
        "draw HOUSE --approximate -o a.png",
    ],
)
def test_mistakes(run, line):
    assert run(line)[:2] == (2, "")
