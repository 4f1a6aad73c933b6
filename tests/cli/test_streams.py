"""Series of graphs, and standard error that is not all there."""

import io
import subprocess
import sys
import warnings

import networkx as nx
import pytest

from eulerzdd import count_trails, read_graph


class Bare:
    """As some windowed programs replace standard error: no isatty, no flush."""

    def write(self, text):
        return len(text)


def closed():
    file = io.StringIO()
    file.close()
    return file


def test_each_graph_gets_its_line(run):
    graphs = nx.graph_atlas_g()[1:120]
    content = b"".join(nx.to_graph6_bytes(G, header=False) for G in graphs)
    assert run("count -", content) == (0, "".join(f"{count_trails(G)}\n" for G in graphs), "")
    assert run("count - --format csv", b"Bw\nC~\n") == (0, "count\n2\n0\n", "")


def test_a_lone_graph_is_told_why_it_has_no_trail(run):
    assert "odd degree" in run("count -", b"C~\n")[2]


def test_other_commands_take_one_graph(run):
    code, output, messages = run("find -", b"Bw\nCr\n")
    assert (code, output) == (2, "")
    assert "several graphs" in messages


def test_a_count_is_printed_before_the_next_graph_arrives():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([sys.executable, "-m", "eulerzdd", "count", "-"], **pipes) as process:
        for graph, count in [(b"Bw\n", b"2\n"), (b"C~\n", b"0\n"), (b"&BP_\n", b"1\n")]:
            process.stdin.write(graph)
            assert process.stdout.readline() == count
    assert process.returncode == 0


def test_the_deprecations_of_other_libraries_are_not_shown(run, monkeypatch):
    class Outdated(UserWarning, DeprecationWarning):
        """As pyparsing's, which an older matplotlib sets off."""

    def command(_):
        warnings.warn("an old name", Outdated, stacklevel=1)
        warnings.warn("a doubt", stacklevel=1)
        return 0

    monkeypatch.setattr("eulerzdd.cli.commands.run", command)
    assert run("count HOUSE") == (0, "", "eulerzdd: a doubt\n")


@pytest.mark.parametrize("stand_in", [lambda: None, Bare, closed])
def test_the_command_needs_no_standard_error(run, monkeypatch, stand_in):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stderr", stand_in())
        assert run("count -", b"a b\nb a")[:2] == (0, "2\n")
        assert run("count HOUSE --progress")[:2] == (0, "44\n")
        assert run("find star.csv --circuits")[:2] == (1, "")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("stand_in", [None, Bare()])
@pytest.mark.parametrize("progress", [None, True])
@pytest.mark.parametrize("method", ["auto", "zdd"])
def test_the_library_needs_no_standard_error(monkeypatch, stand_in, progress, method):
    G = read_graph(io.StringIO("a b\nb a"))
    monkeypatch.setattr(sys, "stderr", stand_in)
    assert count_trails(G, method=method, progress=progress) == 2
