"""Refusals, memory limits and progress."""

import networkx as nx
import pytest

from eulerzdd import (
    ResourceLimitError,
    count_circuits,
    count_trails,
    enumerate_trails,
    families,
)
from eulerzdd.runtime import machine, run, worker


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: enumerate_trails(families.complete(11), method="zdd"), "predicted.*nodes"),
        (lambda: enumerate_trails(families.ring(6000), backend="graphillion"), "65,535"),
        (lambda: enumerate_trails(families.bunch(3000), method="zdd"), "8,997,000 turns"),
        (lambda: enumerate_trails([(0, 0)] * 40, method="zdd"), "predicted"),
        (lambda: enumerate_trails(families.torus(12), allow=lambda a, b: True), "these rules"),
        (lambda: enumerate_trails(families.bunch(101), allow=lambda a, b: True), "degrees up to"),
        (lambda: enumerate_trails(families.complete(13)), "frontier DAG.*predicted"),
        (lambda: count_trails(families.torus(30)), "predicted.*states"),
        (lambda: count_trails(families.torus(9), method="dense"), "terms.*years"),
        (lambda: count_trails(families.complete(61)), "predicted"),
    ],
)
def test_hopeless_work_is_refused_unseen(call, words):
    with pytest.raises(ResourceLimitError, match=words):
        call()


@pytest.mark.parametrize(
    ("call", "G", "engine"),
    [
        (enumerate_trails, families.diamond(5), {"backend": "graphillion"}),
        (enumerate_trails, families.diamond(6), {"backend": "native"}),
        (count_trails, families.diamond(7), {"backend": "native"}),
        (enumerate_trails, families.diamond(7), {"method": "frontier"}),
        (count_circuits, families.diamond(8), {"method": "frontier"}),
    ],
)
@pytest.mark.parametrize("max_memory", [1, 300_000, 1_500_000, 4_000_000])
def test_max_memory_holds_when_the_prediction_fails(call, G, engine, max_memory, monkeypatch):
    monkeypatch.setattr(run, "_BENEFIT_OF_DOUBT", 10**9)
    worker._stop_idle()  # a used worker holds freed memory, which its limit does not count
    with pytest.raises(ResourceLimitError, match="ran out of memory: max_memory is"):
        call(G, **engine, max_memory=max_memory)
    assert count_trails(nx.complete_graph(5), **engine) == 528


def test_many_threads_need_no_more_memory():
    assert enumerate_trails(families.diamond(5), method="zdd", threads=64, max_memory=10**8)


@pytest.mark.parametrize(
    ("line", "files"),
    [
        ("0::/a/b", {"a/memory.max": 9000, "a/memory.current": 5000, "a/b/memory.max": "max"}),
        (
            "4:cpu,memory:/a",
            {"memory/a/memory.limit_in_bytes": 9000, "memory/a/memory.usage_in_bytes": 5000},
        ),
    ],
)
def test_cgroups_bound_the_free_memory(line, files, tmp_path, monkeypatch):
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n")
        stat = "anon 1\ninactive_file 200\ntotal_inactive_file 200\n"
        (tmp_path / name).with_name("memory.stat").write_text(stat)
    (tmp_path / "membership").write_text(f"7:pids:/\n{line}\n")
    monkeypatch.setattr(machine, "_CGROUPS", tmp_path)
    monkeypatch.setattr(machine, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(machine, "_system_room", machine._system_room.__wrapped__)
    assert machine.free_memory() == 4200


@pytest.mark.parametrize("method", ["zdd", "frontier", "dense"])
def test_progress_shows_only_when_asked_or_watched(method, capsys):
    count_trails(nx.complete_graph(5), method=method)
    assert capsys.readouterr() == ("", "")
    count_trails(nx.complete_graph(5), method=method, progress=True)
    out, err = capsys.readouterr()
    assert not out
    assert "%|" in err
