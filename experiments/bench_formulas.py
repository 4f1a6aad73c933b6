"""BEST, and the dense sum: alone, against a peer and an earlier release, and as predicted."""

import argparse
import math
import os
import random
import subprocess
import sys

import networkx as nx
from baseline import run_baseline
from common import best_of, report, run_parts, shuffled, timed

from eulerzdd import count_circuits, count_trails
from eulerzdd.families import complete, torus
from eulerzdd.formulas.dense.plan import Planner
from eulerzdd.labels import as_labelled
from eulerzdd.runtime.machine import usable_cores

# Reads an edge list, and prints the seconds of the dense sum and its count.
TIME_A_COUNT = """
import ast, sys, time, eulerzdd
edges = ast.literal_eval(sys.stdin.read())
eulerzdd.count_circuits(eulerzdd.families.complete(5), method="dense")
began = time.perf_counter()
count = eulerzdd.count_circuits(edges, method="dense")
print(time.perf_counter() - began, count)
"""


def random_digraph(n, degree):
    rng = random.Random(0)
    G = nx.cycle_graph(n, nx.MultiDiGraph)
    for _ in range(degree - 1):
        G.add_edges_from(enumerate(rng.sample(range(n), n)))
    return G


def times(G, k):
    return nx.MultiGraph(list(G.edges) * k)


def random_even_graph(n, density):
    """A random graph whose last vertex is joined to those that would have an odd degree."""
    G = nx.gnp_random_graph(n - 1, density, seed=1)
    G.add_edges_from([(v, n - 1) for v, degree in G.degree if degree % 2])
    return G


def random_walk_graph(n, m):
    """The multigraph of a random closed walk."""
    rng, walk = random.Random(1), [0]
    while len(walk) < m or walk[-1] == 0:
        walk.append((walk[-1] + rng.randrange(1, n)) % n)
    return nx.MultiGraph(list(nx.utils.pairwise(walk, cyclic=True)))


def without_twins():
    return {
        "random 6-regular, 13": nx.random_regular_graph(6, 13, seed=1),
        "random 8-regular, 12": nx.random_regular_graph(8, 12, seed=2),
        "K11 less a cycle": nx.complement(nx.cycle_graph(11)),
        "Paley graph, 13": nx.paley_graph(13).to_undirected(),
        "random even, 12": random_even_graph(12, 0.7),
        "random multigraph, 8 x 60": random_walk_graph(8, 60),
    }


def best(_):
    for name, G, target in [
        ("random 2-in, 2-out digraph of 2,000 vertices", random_digraph(2000, 2), "10"),
        ("path of a million edges", nx.path_graph(10**6 + 1, nx.DiGraph), "a few"),
        ("cycle of a million edges", nx.cycle_graph(10**6, nx.DiGraph), "a few"),
    ]:
        report(name, timed(lambda: count_trails(G, method="best"))[0], "s", target)


def dense(options):
    graphs = {f"K{n}": complete(n) for n in (11, 15, 17, 19)}
    graphs |= {f"K{n},{n}": nx.complete_bipartite_graph(n, n) for n in (8, 12)}
    seconds = {}
    for name, G in graphs.items():
        H = shuffled(G)
        seconds[name] = best_of(3, lambda: count_circuits(H, method="dense"))
        report(name, seconds[name], "s")
    if options.baseline:
        text = "11 55\n" + "".join(f"{u} {v}\n" for u, v in complete(11).edges)
        theirs, count = run_baseline(options.baseline, text, "-DWIDTH=32")
        assert count == count_circuits(complete(11))
        report("K11: baseline", theirs, "s")
        report("K11: baseline / ours", theirs / seconds["K11"], "", "500")


def peer(options):
    """Complete graphs, against the program of rafl/oeis-A007082 in its best mode."""
    if not options.peer:
        return
    threads = usable_cores()
    settings = {"text": True, "env": os.environ | {"OMP_NUM_THREADS": str(threads)}}
    for n in (21, 23):
        command = [options.peer, "-q", *["--jack", "both"] * (n % 4 == 3), str(n)]
        theirs, output = timed(lambda: subprocess.check_output(command, **settings))
        G = shuffled(complete(n))
        ours, count = timed(lambda: count_circuits(G, threads=threads))
        assert str(2 * count // math.factorial((n - 3) // 2) ** n) in output.split()
        report(f"K{n}: the peer", theirs, "s")
        report(f"K{n}: ours", ours, "s")
        report(f"K{n}: the peer / ours", theirs / ours, "", "8")


def release(options):
    """Dense graphs without twins, against the dense sum of an earlier release."""
    if not options.release:
        return
    command = [sys.executable, "-c", TIME_A_COUNT]
    count_circuits(complete(5), method="dense")  # imports FLINT
    for name, G in without_twins().items():
        edges = list(shuffled(G).edges())
        # Python imports from its working directory first.
        output = subprocess.check_output(command, input=str(edges), text=True, cwd=options.release)
        theirs, their_count = output.split()
        ours, count = timed(lambda: count_circuits(edges, method="dense"))
        assert count == int(their_count)
        report(f"{name}: {float(theirs):.3g} s / {ours:.3g} s", float(theirs) / ours, "", "4")


def predictions(_):
    """The time of the dense sum on one thread, over the time that was predicted."""
    graphs = {f"K{n}": complete(n) for n in (7, 11, 15, 17, 19, 21)} | without_twins()
    graphs |= {
        "K10,10": nx.complete_bipartite_graph(10, 10),
        "K4,40": nx.complete_bipartite_graph(4, 40),
        "K6,6,6": nx.complete_multipartite_graph(6, 6, 6),
        "K12 less a matching": nx.complete_multipartite_graph(*[2] * 6),
        "K3, edges x 300": times(complete(3), 300),
        "K4, edges x 20": times(complete(4), 20),
        "K7, edges x 4": times(complete(7), 4),
        "wheel of 8, edges x 4": times(nx.wheel_graph(8), 4),
        "4 x 4 grid, edges x 2": times(nx.grid_2d_graph(4, 4), 2),
        "5 x 5 torus": torus(5),
    }
    count_circuits(complete(5), method="dense")  # imports FLINT
    for name, G in graphs.items():
        H = shuffled(G)
        planner = Planner(as_labelled(H).structure)
        planner.refine(math.inf)
        predicted = planner.cost.seconds
        runs = 5 if predicted < 0.05 else 1
        seconds = best_of(runs, lambda: count_circuits(H, method="dense", threads=1))
        report(f"{name}: {1000 * seconds:.1f} ms / predicted", seconds / predicted)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", metavar="DIR", help="see baseline.py")
    parser.add_argument("--peer", metavar="PROGRAM", help="the peer's program, oeis")
    parser.add_argument("--release", metavar="DIR", help="a clone of a release, built in place")
    run_parts(parser, dense, peer, release, predictions, best)
