"""The count on a tree decomposition: its times, its predictions, and its refusals."""

import argparse
from contextlib import suppress

import networkx as nx
import numpy as np
from common import report, run_parts, shuffled, timed
from near_trees import doubled_halin, gasket, partial_k_tree, times, tree_of

from eulerzdd import ResourceLimitError, count_trails
from eulerzdd.engine import Request
from eulerzdd.families import complete, torus
from eulerzdd.graph import Multigraph
from eulerzdd.planner.counts import CountPlan
from eulerzdd.problem import Problem
from eulerzdd.runtime.run import Run


def fractals(_):
    """Whole calls with method="auto". Two shuffles give two decompositions, which must agree."""
    for name, G, target in [
        ("Dorogovtsev-Goltsev-Mendes, order 7", nx.dorogovtsev_goltsev_mendes_graph(7), "10"),
        ("Dorogovtsev-Goltsev-Mendes, order 8", nx.dorogovtsev_goltsev_mendes_graph(8), ""),
        ("Sierpinski gasket, 3,282 vertices", gasket(7), "10"),
        ("Sierpinski gasket, 29,526 vertices", gasket(9), ""),
    ]:
        source = next(iter(G))
        runs = [timed(lambda: count_trails(H, source)) for H in (shuffled(G, 0), shuffled(G, 1))]
        (seconds, count), (other_seconds, other_count) = runs
        assert count == other_count
        report(f"{name} ({len(str(count)):,} digits)", max(seconds, other_seconds), "s", target)


def predictions(_):
    """The time to plan and to count with method="tree", and how well the latter is predicted."""
    graphs = {
        "series-parallel, 20,000": partial_k_tree(20_000, 2, 2),
        "Dorogovtsev-Goltsev-Mendes, 8": nx.dorogovtsev_goltsev_mendes_graph(8),
        "3-tree, 120": partial_k_tree(120, 3, 3),
        "partial 3-tree, 500": partial_k_tree(500, 3, 2),
        "partial 4-tree, 200": partial_k_tree(200, 4, 2),
        "gasket with side 4, 1,335": gasket(3, 4),
        "doubled Halin graph, 10,000": doubled_halin(10_000),
        "tree of 2,000 K5": tree_of(complete(5), 2000),
        "tree of 100 K7, three shared": tree_of(complete(7), 100, 3),
        "tree of 100 4 x 4 tori": tree_of(torus(4), 100),
        "tree of 10 5 x 5 tori": tree_of(torus(5), 10),
        "K4, edges x 60": times(complete(4), 60),
        "ladder of 50, edges x 40": times(nx.ladder_graph(50), 40),
        "wheel of 5,000, edges x 2": times(nx.wheel_graph(5000), 2),
        "K4,60": nx.complete_bipartite_graph(4, 60),
    }
    print(f"{'':<32}{'plan, s':>10}{'count, s':>10}{'predicted / measured':>22}")
    for name, G in graphs.items():
        edges = list(nx.convert_node_labels_to_integers(shuffled(G)).edges())
        graph = Multigraph(len(G), np.array(edges, dtype=np.int32))
        request = Request(Problem.circuits_of(graph), method="tree")
        run = Run(progress=False)
        planning, plan = timed(lambda: CountPlan(request, run))
        counting, _ = timed(lambda: plan.execute(run))
        print(f"{name:<32}{planning:>10.2g}{counting:>10.2g}{plan.seconds / counting:>22.2f}")


def refusals(_):
    """Whole calls with method="tree" on graphs that are far from trees."""

    def refuse(G):
        with suppress(ResourceLimitError):
            count_trails(G, method="tree")
            raise AssertionError("the graph was counted")

    for name, G in [
        ("10 x 10 torus", torus(10)),
        ("300 x 300 torus", torus(300)),
        ("random 4-regular graph, 10,000", nx.random_regular_graph(4, 10_000, seed=1)),
        ("K101", complete(101)),
    ]:
        H = shuffled(G)
        report(f"refusing: {name}", timed(lambda: refuse(H))[0], "s")


if __name__ == "__main__":
    run_parts(argparse.ArgumentParser(description=__doc__), fractals, predictions, refusals)
