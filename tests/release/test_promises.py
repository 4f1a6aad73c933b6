"""Programs written for a release keep working, and what it wrote keeps opening."""

import json
import pickle
import re
import shutil
from pathlib import Path

import pytest
from release import record

from eulerzdd import count_circuits, load

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/answers.json"))
CALLS = dict(record.calls())


def each(pattern):
    paths = sorted(path for release in RELEASES for path in release.glob(pattern))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parent.name}/{p.name}")


def expected(path):
    return json.loads(path.with_name("answers.json").read_text())[path.stem]


def broken(released, current):
    """What was removed or changed, and the arguments that a released function newly demands."""
    demanded = {
        line
        for line in set(current) - set(released)
        if (match := re.fullmatch(r"(.*)\(\w+: \w+\)", line)) and match[1] in released
    }
    return sorted(set(released) - set(current) | demanded)


@each("interface.txt")
def test_nothing_released_is_gone(path):
    assert broken(path.read_text().splitlines(), record.interface()) == []


def test_an_addition_passes_and_a_removal_fails():
    released = ["f", "f(0: G)"]
    assert not broken(released, [*released, "f(keyword: seed=None)", "g", "g(0: G)"])
    assert broken(released, ["f"]) == ["f(0: G)"]
    assert broken(released, [*released, "f(1: k)"]) == ["f(1: k)"]


@each("*.ezdd")
def test_a_saved_set_opens_whole(path):
    trails = load(path)
    assert record.answers(trails) == expected(path)
    assert not trails or trails.index(trails[-1]) == trails.count() - 1


@each("*.pickle")
def test_a_pickle_opens_whole(path):
    assert record.answers(pickle.loads(path.read_bytes())) == expected(path)


@each("draws.json")
@pytest.mark.parametrize("name", CALLS)
def test_a_call_keeps_its_engine_order_and_draws(path, name):
    assert record.digest(CALLS[name]) == json.loads(path.read_text())[name]


@each("*.checkpoints")
def test_a_stopped_count_resumes(path, tmp_path):
    G = next(G for method, G, _ in record.counts() if method == path.stem)
    folder = shutil.copytree(path, tmp_path / "state")
    before = {file.name: file.read_bytes() for file in folder.iterdir()}
    with record.hurried():
        assert count_circuits(G, method=path.stem, checkpoint=folder) == expected(path)
    # A count that did not recognise its state would have written a file of another name.
    after = {file.name: file.read_bytes() for file in folder.iterdir()}
    assert after.keys() == before.keys()
    assert after != before
