import gzip
import io
import random

import networkx as nx
import pytest

from eulerzdd import FileFormatError, read_graph
from eulerzdd.io.graphs.given import Reading
from eulerzdd.io.graphs.reader import read_graph_files


def sizes(content):
    return [file.graph.structure.m for file in read_graph_files(io.BytesIO(content), Reading())]


@pytest.mark.parametrize("n", [1, 2, 3, 4, 7, 8, 16, 17, 62, 63, 64, 300])
def test_what_networkx_writes_is_read(n):
    rng = random.Random(n)
    G = nx.gnp_random_graph(n, 0.3, seed=n)
    assert nx.utils.graphs_equal(
        nx.Graph(read_graph(io.BytesIO(nx.to_graph6_bytes(G, header=False)))), G
    )
    for m in range(12):
        M = nx.empty_graph(n, nx.MultiGraph)
        M.add_edges_from(rng.choices(range(n), k=2) for _ in range(m))
        H = read_graph(io.BytesIO(nx.to_sparse6_bytes(M, header=False)))
        assert (len(H), sorted(H.edges)) == (n, sorted(M.edges))


def test_digraph6():
    G = read_graph(io.BytesIO(b"&DI?AO?\n"))
    assert (G.is_directed(), list(G.edges())) == (True, [(0, 2), (0, 4), (3, 1), (3, 4)])


@pytest.mark.parametrize(
    "save",
    [
        bytes,
        gzip.compress,
        lambda data: b">>graph6<<" + data.replace(b"\n", b"\r\n\r\n"),
        lambda data: data.replace(b"\n", b"\r").strip(),
        lambda data: data.decode().encode("utf-16"),
    ],
)
def test_each_line_is_a_graph(save):
    assert sizes(save(b"Bw\nCr\n&BP_\n:Fa@x^\n")) == [3, 4, 3, 4]


def test_lines_cross_the_blocks_in_which_they_are_read():
    assert sizes(nx.to_graph6_bytes(nx.cycle_graph(400), header=False) * 12) == [400] * 12


def test_a_damaged_line_is_named():
    with pytest.raises(FileFormatError, match="line 31, 'C', is not a whole graph"):
        sizes(b"Bw\n" * 30 + b"C\n")
