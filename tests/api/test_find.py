import pickle
import random
import subprocess
import sys
from itertools import pairwise

import brute
import networkx as nx
import numpy as np
import pytest

from eulerzdd.api.routes import find_trail
from eulerzdd.errors import NoTrailError
from eulerzdd.labels import as_labelled


def test_the_trail_is_one_of_the_brute_force():
    for seed in range(300):
        G = brute.random_graph(seed, edges=1 + seed % 5)
        before = brute.edges_of(G)
        assert brute.walk_of(find_trail(G)) in brute.walks(G)
        assert brute.edges_of(G) == before


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("m", [1023, 1024, 1025, 3000])
@pytest.mark.parametrize("n", [1, 3, 40, 2000])
def test_long_walks_are_found_again(kind, m, n):
    rng = random.Random(m * n)
    path = rng.choices(range(n), k=m + 1)
    G = kind(rng.sample(list(pairwise(path)), m))
    trail = find_trail(G, path[0])
    assert (trail.vertices[0], trail.vertices[-1]) == (path[0], path[-1])
    assert [step[:2] for step in trail] == list(pairwise(trail.vertices))
    G.remove_edges_from(trail.edges)
    assert (len(trail), G.number_of_edges()) == (m, 0)


def test_a_graph_without_edges_has_the_empty_trail():
    assert find_trail(nx.empty_graph(3), 2).vertices == (2,)


@pytest.mark.parametrize(
    ("G", "source", "cause"),
    [
        (nx.star_graph(3), None, "4 vertices have odd degree"),
        ([(0, 0), (1, 1)], None, "2 components"),
        (nx.path_graph(3), 1, "cannot start at 1"),
        (nx.DiGraph([(0, 1), (0, 2)]), None, "unbalanced"),
    ],
)
def test_no_trail_is_a_networkx_error_with_the_cause(G, source, cause):
    with pytest.raises(nx.NetworkXError, match=cause) as caught:
        find_trail(G, source)
    assert type(pickle.loads(pickle.dumps(caught.value))) is NoTrailError


def test_the_kernel_refuses_a_start_without_a_trail():
    with pytest.raises(ValueError, match="no Euler trail"):
        as_labelled(nx.star_graph(3)).structure.euler_tour(0)


@pytest.mark.parametrize(
    ("dtype", "values"),
    [
        (np.int8, [-128, 127, 0, 5]),
        (np.int64, [3, 1, 2, 0]),
        (np.int64, [-(2**63), 2**63 - 1, 0, 7]),
        (np.uint64, [2**64 - 1, 2**64 - 2, 2**64 - 3]),
        (">i4", [9, 8, 7]),
    ],
)
def test_an_array_is_numbered_as_its_pairs_are(dtype, values):
    rng = random.Random(0)
    pairs = [rng.choices(values, k=2) for _ in range(50)]
    graph, G = as_labelled(np.asfortranarray(np.array(pairs, dtype))), nx.MultiGraph()
    assert list(graph.step_of[::2]) == [(u, v, G.add_edge(u, v)) for u, v in pairs]
    assert list(graph.nodes) == list(G)
    assert {type(node) for node in graph.nodes} == {int}


def test_a_table_is_read_and_walked_without_networkx():
    script = (
        "import io, sys\n"
        "from eulerzdd.api.routes import find_trail\n"
        "from eulerzdd.io.graphs.reader import read_graph_file\n"
        "trail = find_trail(read_graph_file(io.BytesIO(b'from,to\\na,b')).graph)\n"
        "print(len(trail), 'networkx' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).split() == [b"1", b"False"]
