"""Saved sets: they come back whole, and damaged ones are refused."""

import os
import random
from itertools import islice, product
from pathlib import Path

import brute
import networkx as nx
import numpy as np
import pytest

from eulerzdd import (
    FileFormatError,
    ResourceLimitError,
    enumerate_circuits,
    enumerate_trails,
    families,
    load,
)
from eulerzdd.io.store.saved import FORMAT

DATA = Path(__file__).parent / "data"
METHODS = pytest.mark.parametrize("method", ["zdd", "frontier"])
MIXED = nx.MultiGraph(
    [(0, "0"), (0, "0", "k"), ("0", (1, 2.5)), ((1, 2.5), 0), (0, 0), ("0", -1.5), (-1.5, "0")]
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "trails.ezdd"


@pytest.mark.parametrize("seed", range(60))
def test_a_set_comes_back_in_the_same_order(seed, path):
    G = brute.random_graph(seed, edges=1 + seed % 6)
    method = "zdd" if G.is_directed() or seed % 2 else "frontier"
    if seed % 3:
        trails = enumerate_trails(G, method=method, distinct=["edges", "traversals"][seed % 3 - 1])
    else:
        trails = enumerate_circuits(G, method=method)
    trails.save(path)
    loaded = load(path)
    assert (loaded.method, loaded.reason) == (trails.method, trails.reason)
    assert [repr(trail.edges) for trail in loaded] == [repr(trail.edges) for trail in trails]
    assert list(loaded) == list(trails)
    assert loaded == trails
    (loaded | trails).save(path)
    assert load(path).turn_counts() == trails.turn_counts()


@METHODS
def test_version_1_files_open_in_their_order(method):
    trails = load(DATA / f"version1-{method}.ezdd")
    assert trails.method == method
    assert set(map(brute.walk_of, trails)) == brute.walks(MIXED)
    lines = [repr((trail.edges, trail.reversed_loops)) for trail in trails[::13]]
    assert lines == (DATA / f"version1-{method}.txt").read_text().splitlines()


def test_labels_keep_their_types(path):
    labels = [2**70, -(10**5000), 2.0, float("inf"), "\ud800\n", (), ((1,), "1"), 3]
    trails = enumerate_trails(nx.path_graph(labels))
    trails.save(path)
    assert load(path)[0].vertices == tuple(labels)
    assert list(map(type, load(path)[0].vertices)) == list(map(type, labels))


@pytest.mark.parametrize(
    "label", [True, frozenset(), b"x", (1, object()), np.True_, np.complex64(5)]
)
def test_other_labels_are_refused_before_anything_is_written(label, path):
    with pytest.raises(TypeError, match="cannot save the label"):
        enumerate_trails([("a", label)]).save(path)
    assert not os.listdir(path.parent)


def test_numpy_scalars_are_saved_as_python_s(path):
    nodes = [np.int64(2**60), np.float32(0.1), np.str_("a"), (np.uint8(1), (np.float64(2),))]
    G = nx.MultiGraph((u, v, np.int16(7)) for u, v in nx.utils.pairwise(nodes))
    enumerate_trails(G).save(path)
    (trail,) = load(path)
    assert trail == enumerate_trails(G)[0]
    assert repr(trail.edges[-1]) == "('a', (1, (2.0,)), 7)"


def test_a_file_has_the_oldest_version_that_holds_it(path):
    arrows = nx.MultiDiGraph(MIXED)
    for version, trails in [
        (1, enumerate_trails(MIXED, distinct="edges")),
        (1, enumerate_trails(arrows, method="zdd")),
        (2, enumerate_trails(arrows, method="best")),
        (2, enumerate_circuits(MIXED, distinct="edges")),
    ]:
        trails.save(path)
        assert path.read_bytes()[8] == version


def test_saving_keeps_a_link_and_the_mode(path):
    path.write_text("old")
    path.chmod(0o600)
    link = path.with_name("link")
    link.symlink_to(path)
    enumerate_trails(MIXED).save(link)
    assert link.is_symlink()
    assert (path.stat().st_mode & 0o777, len(load(path))) == (0o600, len(brute.walks(MIXED)))


@METHODS
def test_truncated_and_altered_files_are_refused(method, path):
    whole = (DATA / f"version1-{method}.ezdd").read_bytes()
    places = [*range(40), *range(40, len(whole), 7), *range(len(whole) - 20, len(whole))]
    cases = [whole[:n] for n in places] + [whole + b"\0"]
    cases += [whole[:n] + bytes([whole[n] ^ 1 << n % 8]) + whole[n + 1 :] for n in places]
    for case in cases:
        path.write_bytes(case)
        with pytest.raises(FileFormatError):
            load(path)


def test_newer_foreign_and_oversized_files_are_named(path):
    whole = (DATA / "version1-zdd.ezdd").read_bytes()
    path.write_bytes(whole[:8] + b"\4" + whole[9:])
    with pytest.raises(FileFormatError, match=r"version 4.*upgrade"):
        load(path)
    path.write_text("source,target\n")
    with pytest.raises(FileFormatError, match="not a saved trail set"):
        load(path)
    with pytest.raises(ResourceLimitError, match="max_memory"):
        load(DATA / "version1-zdd.ezdd", max_memory=100)


@pytest.mark.parametrize("method", ["zdd", "frontier", "best"])
def test_fuzzed_contents_under_a_valid_checksum_never_crash(method, path, monkeypatch, fuzz_factor):
    monkeypatch.setattr(os, "fsync", lambda descriptor: None)
    rng, outcomes = random.Random(method), set()
    originals = []
    arrows = nx.MultiDiGraph(nx.utils.pairwise("aababbcaca"))
    cases = [
        (enumerate_trails, MIXED, "edges"),
        (enumerate_circuits, MIXED, "edges"),
        (enumerate_circuits, families.complete(5), "traversals"),
        (enumerate_trails, [(0, 0)] * 3, "traversals"),
        (enumerate_trails, families.bunch(7), "traversals"),
    ]
    if method == "best":
        cases = product([enumerate_trails, enumerate_circuits], [arrows], ["edges", "vertices"])
    for enumerate_, G, distinct in cases:
        trails = enumerate_(G, method=method, distinct=distinct)
        trails.save(path)
        header, blocks = FORMAT.read(path)
        originals.append((header, [block.view(np.int32) for block in blocks]))
    for _ in range(500 * fuzz_factor):
        header, arrays = rng.choice(originals)
        header, arrays = dict(header), [array.copy() for array in arrays]
        i, choice = rng.randrange(len(arrays)), rng.random()
        if choice < 0.15:
            odd = [
                None,
                True,
                False,
                0,
                1,
                -1,
                "zdd",
                "frontier",
                "best",
                [],
                [[]],
                {},
                [{"int": 1}],
                1e99,
            ]
            header[rng.choice(list(header))] = rng.choice(odd)
        elif choice < 0.25 or not len(arrays[i]):
            arrays[i] = arrays[i][: rng.randrange(len(arrays[i]) + 1)]
        else:
            for at in rng.choices(range(len(arrays[i])), k=rng.randint(1, 2)):
                old = int(arrays[i][at])
                near = [old + 1, old - 1, old + 2, rng.choice(arrays[i])] if old < 2**30 else []
                arrays[i][at] = rng.choice([*near, *near, 0, -1, 2**31 - 1])
        path.unlink()
        FORMAT.write(path, header, arrays)
        try:
            trails = load(path)
            for trail in [*islice(trails, 30), *trails.sample(10 * bool(trails), seed=1)]:
                outcomes.add(trail in trails)
            if trails.method == "zdd":
                trails.turn_counts()
                list(islice(trails.where(lambda a, b: True).cheapest(lambda a, b: 1), 3))
        except ValueError as error:
            assert "damaged" in str(error)
            outcomes.add(type(error))
    assert {True, FileFormatError} <= outcomes
