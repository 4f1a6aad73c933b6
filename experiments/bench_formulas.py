"""BEST, the dense sum, and how near method="auto" comes to the best choice."""

import argparse
import random

import networkx as nx
from baseline import run_baseline
from common import apart, best_of, report, run_parts, shuffled, timed

from eulerzdd import ResourceLimitError, count_circuits, count_trails
from eulerzdd.families import antiprism, bunch, complete, diamond, ring, torus


def random_digraph(n, degree):
    rng = random.Random(0)
    G = nx.cycle_graph(n, nx.MultiDiGraph)
    for _ in range(degree - 1):
        G.add_edges_from(enumerate(rng.sample(range(n), n)))
    return G


def times(G, k):
    return nx.MultiGraph(list(G.edges) * k)


def best(_):
    for name, G, target in [
        ("random 2-in, 2-out digraph of 2,000 vertices", random_digraph(2000, 2), "10"),
        ("path of a million edges", nx.path_graph(10**6 + 1, nx.DiGraph), "a few"),
        ("cycle of a million edges", nx.cycle_graph(10**6, nx.DiGraph), "a few"),
    ]:
        report(name, timed(lambda: count_trails(G, method="best"))[0], "s", target)


def dense(options):
    seconds = {}
    for name, G, target in [
        ("K11", complete(11), ""),
        ("K15", complete(15), "3"),
        ("K17", complete(17), "30"),
        ("K8,8", nx.complete_bipartite_graph(8, 8), "2"),
    ]:
        H = shuffled(G)
        seconds[name] = best_of(2, lambda: count_circuits(H, method="dense"))
        report(name, seconds[name], "s", target)
    if options.baseline:
        text = "11 55\n" + "".join(f"{u} {v}\n" for u, v in complete(11).edges)
        theirs, count = run_baseline(options.baseline, text, "-DWIDTH=32")
        assert count == count_circuits(complete(11))
        report("K11: baseline", theirs, "s")
        report("K11: baseline / ours", theirs / seconds["K11"], "", "500")


def auto(_):
    graphs = {
        "antiprism(5)": antiprism(5),
        "Ring(500)": ring(500),
        "Diamond(7)": diamond(7),
        "6 x 6 torus": torus(6),
        "random 4-regular, 40": nx.random_regular_graph(4, 40, seed=1),
        "random 6-regular, 12": nx.random_regular_graph(6, 12, seed=1),
        "random 8-regular, 11": nx.random_regular_graph(8, 11, seed=1),
        "K7": complete(7),
        "K9": complete(9),
        "K13": complete(13),
        "K10 less a matching": nx.complete_multipartite_graph(*[2] * 5),
        "K6,6": nx.complete_bipartite_graph(6, 6),
        "K4,40": nx.complete_bipartite_graph(4, 40),
        "K4,4,4": nx.complete_multipartite_graph(4, 4, 4),
        "Bunch(301)": bunch(301),
        "K4, edges x 20": times(complete(4), 20),
        "K5, edges x 6": times(complete(5), 6),
        "K7, edges x 2": times(complete(7), 2),
        "wheel of 8, edges x 4": times(nx.wheel_graph(8), 4),
        "6 x 6 grid, edges x 2": times(nx.grid_2d_graph(6, 6), 2),
        "complete digraph on 5": nx.complete_graph(5, nx.DiGraph),
        "2-in, 2-out digraph, 300": random_digraph(300, 2),
    }
    count_circuits(complete(5), method="dense")  # imports FLINT
    worst = 0
    for name, G in graphs.items():

        def seconds(method, H=shuffled(G)):  # noqa: B008
            try:
                first = timed(lambda: count_trails(H, method=method))[0]
                return best_of(5, lambda: count_trails(H, method=method)) if first < 0.3 else first
            except ResourceLimitError:
                return None

        methods = ["zdd", "best"] if G.is_directed() else ["zdd", "frontier", "dense"]
        runs = {m: apart(lambda: seconds(m), seconds=4).result for m in methods}
        least, method = min((time, method) for method, time in runs.items() if time)
        ratio = apart(lambda: seconds("auto")).result / least
        worst = max(worst, ratio)
        report(f"{name}: auto / {method} ({1000 * least:.1f} ms)", ratio)
    report("the worst ratio", worst, "", "about 2")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", metavar="DIR", help="see baseline.py")
    run_parts(parser, dense, auto, best)
