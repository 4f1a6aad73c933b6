"""How near method="auto" comes to the quickest method, on graphs of every kind."""

import argparse
import gc
import random

import networkx as nx
from common import apart, report, run_parts, shuffled, timed
from near_trees import doubled_halin, gasket, partial_k_tree, times, tree_of

from eulerzdd import ResourceLimitError, count_trails
from eulerzdd.families import antiprism, bunch, complete, diamond, ring, torus

TIMING_SECONDS = 0.1  # of each method on each graph, unless two calls take longer
MAX_CALLS = 10


def call(G, method):
    """The time of a whole call and its count, or None if the method refuses."""
    try:
        return timed(lambda: count_trails(G, method=method))
    except ResourceLimitError:
        return None


def contenders(G):
    """The time of "auto", and the named methods that are not far slower. Those are stopped."""
    auto, count = call(G, "auto")
    methods = []
    for method in ["zdd", "best"] if G.is_directed() else ["zdd", "frontier", "dense", "tree"]:
        if result := apart(lambda: call(G, method), seconds=2 * auto + 0.05).result:
            assert result[1] == count, method
            methods += [method] * (result[0] < 2 * auto + 0.01)
    return auto, methods


def compare(graphs):
    """Print the time of "auto" over that of the best named method. They are timed in turns."""
    for method in "frontier", "dense", "tree":  # so that no timed call imports a library
        count_trails(complete(5), method=method)
    worst = 0
    for name, G in graphs.items():
        H = shuffled(G)
        gc.freeze()  # spares each timed call a collection of all the graphs
        first, methods = contenders(H)
        calls = min(max(int(TIMING_SECONDS / first), 2), MAX_CALLS)
        turns = [[call(H, method)[0] for method in ["auto", *methods]] for _ in range(calls)]
        auto, *named = map(min, zip(*turns, strict=True))
        least, best = min(zip(named, methods, strict=True), default=(auto, "auto"))
        worst = max(worst, auto / least)
        report(f"{name}: auto / {best} ({1000 * least:.1f} ms)", auto / least)
    report("the worst ratio", worst, "", "2")


def narrow(_):
    """Strips, grids and sparse random graphs."""
    compare(
        {
            "antiprism(5)": antiprism(5),
            "antiprism(2000)": antiprism(2000),
            "Ring(500)": ring(500),
            "Diamond(5)": diamond(5),
            "Diamond(7)": diamond(7),
            "6 x 6 torus": torus(6),
            "4 x 100 torus": nx.grid_2d_graph(4, 100, periodic=True),
            "6 x 6 grid, edges x 2": times(nx.grid_2d_graph(6, 6), 2),
            "random 4-regular, 40": nx.random_regular_graph(4, 40, seed=1),
        }
    )


def near_trees(_):
    """Graphs with small separators, most of them too branched for a sweep."""
    compare(
        {
            "Dorogovtsev-Goltsev-Mendes, 4": nx.dorogovtsev_goltsev_mendes_graph(4),
            "Dorogovtsev-Goltsev-Mendes, 7": nx.dorogovtsev_goltsev_mendes_graph(7),
            "gasket, 123": gasket(4),
            "gasket, 3,282": gasket(7),
            "gasket with side 4, 135": gasket(2, 4),
            "series-parallel, 2,000": partial_k_tree(2000, 2, 2),
            "3-tree, 60": partial_k_tree(60, 3, 3),
            "partial 4-tree, 200": partial_k_tree(200, 4, 2),
            "doubled Halin graph, 30": doubled_halin(30),
            "doubled Halin graph, 1,000": doubled_halin(1000),
            "tree of 30 K7": tree_of(complete(7), 30),
            "tree of 3 4 x 4 tori": tree_of(torus(4), 3),
            "tree of 30 4 x 4 tori": tree_of(torus(4), 30),
            "wheel of 1,000, edges x 2": times(nx.wheel_graph(1000), 2),
        }
    )


def twins(_):
    """Dense graphs whose vertices have twins."""
    compare(
        {
            "K7": complete(7),
            "K9": complete(9),
            "K13": complete(13),
            "K17": complete(17),
            "K10 less a matching": nx.complete_multipartite_graph(*[2] * 5),
            "K6,6": nx.complete_bipartite_graph(6, 6),
            "K4,40": nx.complete_bipartite_graph(4, 40),
            "K4,4,4": nx.complete_multipartite_graph(4, 4, 4),
        }
    )


def no_twins(_):
    """Dense graphs without twins."""
    compare(
        {
            "random 6-regular, 12": nx.random_regular_graph(6, 12, seed=1),
            "random 6-regular, 16": nx.random_regular_graph(6, 16, seed=1),
            "random 8-regular, 11": nx.random_regular_graph(8, 11, seed=1),
            "K11 less a cycle": nx.complement(nx.cycle_graph(11)),
            "Paley graph, 13": nx.Graph(nx.paley_graph(13)),
            "circulant (1, 2, 3), 20": nx.circulant_graph(20, [1, 2, 3]),
        }
    )


def bundles(_):
    """Few vertices and many parallel edges."""
    compare(
        {
            "Bunch(301)": bunch(301),
            "K3, edges x 200": times(complete(3), 200),
            "K4, edges x 20": times(complete(4), 20),
            "K5, edges x 6": times(complete(5), 6),
            "K7, edges x 2": times(complete(7), 2),
            "wheel of 8, edges x 4": times(nx.wheel_graph(8), 4),
            "ladder of 10, edges x 20": times(nx.ladder_graph(10), 20),
        }
    )


def directed(_):
    rng = random.Random(0)
    sparse = nx.cycle_graph(300, nx.MultiDiGraph)
    sparse.add_edges_from(enumerate(rng.sample(range(300), 300)))
    compare(
        {
            "complete digraph on 5": nx.complete_graph(5, nx.DiGraph),
            "2-in, 2-out digraph, 300": sparse,
        }
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    run_parts(parser, narrow, near_trees, twins, no_twins, bundles, directed)
