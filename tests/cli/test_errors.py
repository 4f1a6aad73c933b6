"""The command words an error from its parts, and says whose fault it is."""

import ctypes
import os
import pickle
from pathlib import Path

import pytest

from eulerzdd import ResourceLimitError, enumerate_trails, families
from eulerzdd.errors import CrashError
from eulerzdd.runtime import worker
from eulerzdd.runtime.run import Run


@pytest.mark.parametrize("name", ["max_memory", "count_trails", "allow=", "{}"])
@pytest.mark.parametrize("command", ["count", "find", "info", "list --rule no-u-turn"])
def test_a_node_named_like_an_argument_keeps_its_name(run, command, name):
    edges = f"{name},b\n{name},b" if "rule" in command else f"{name},b\n{name},c\n{name},d"
    _, output, messages = run(f"{command} - --input-format edgelist --no-header", edges.encode())
    assert repr(name) in output + messages


def test_a_refusal_names_flags_and_commands(run):
    code, _, said = run("list --family diamond:7 --max-memory 100k")
    assert code == 3
    assert "Raise --max-memory." in said
    assert "'sample --approximate'" in said
    assert "_" not in said


def test_an_error_keeps_its_parts_in_a_pickle():
    with pytest.raises(ResourceLimitError) as raised:
        enumerate_trails(families.diamond(7), max_memory=1e5)
    error, copy = raised.value, pickle.loads(pickle.dumps(raised.value))
    assert (str(copy), copy.cause, copy.ways_out) == (str(error), error.cause, error.ways_out)
    assert copy.message.command == error.message.command != str(error)


@pytest.mark.parametrize("kind", [TypeError, ValueError, KeyError])
def test_our_own_exception_is_a_bug(run, monkeypatch, kind):
    def fail(*_):
        raise kind("oops")

    monkeypatch.setattr("eulerzdd.api.counts.count_distinct", fail)
    code, _, said = run("count HOUSE")
    assert code == 4
    assert all(words in said for words in ("Traceback", kind.__name__, "a bug in eulerzdd"))


@pytest.mark.parametrize(("crash", "arguments"), [(ctypes.string_at, [0]), (os.abort, [])])
def test_a_crash_of_a_worker_is_no_lack_of_memory(crash, arguments):
    with pytest.raises(CrashError, match="crashed with signal"):
        worker.call(crash, *arguments, run=Run(), imports="ctypes")


@pytest.mark.parametrize(
    "line",
    [
        "sample --approximate -n 1000",
        "estimate",
        "find --rule no-u-turn --directed",
        "cheapest --cost u-turns --directed",
        "count",
        "list",
    ],
)
def test_max_memory_holds_in_every_command(run, line):
    arcs = [(v, (v * a + 1) % 1009) for v in range(1009) for a in (2, 3, 5)]
    Path("g.txt").write_text("".join(f"{u} {v}\n" for u, v in arcs))
    code, _, said = run(f"{line} g.txt --max-memory 20k")
    assert code == 3
    assert "--max-memory is 20 kB" in said


def test_sequences_of_vertices_are_listed_in_the_order_of_the_saved_set(run):
    Path("g.txt").write_text("a b\na b\nb a\nb c\nc a\nc c\nc b\nb c\na c\nc a\n")
    options = "g.txt --directed --distinct vertices"
    assert run(f"save {options} -o g.ezdd")[0] == 0
    listed = run(f"list {options}")[1]
    assert listed == run("list g.ezdd")[1] != run(f"list {options} --method backtrack")[1]
