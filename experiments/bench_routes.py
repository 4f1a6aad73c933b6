"""One route at any width: A-trails of meshes, the postman on streets, and the least turning."""

import argparse
import math
import random
import runpy
from functools import partial
from pathlib import Path

import networkx as nx
from common import apart, best_of, report, run_parts, shuffled, timed

from eulerzdd import (
    NoTrailError,
    ResourceLimitError,
    cheapest_circuit,
    eulerize,
    find_circuit,
    find_trail,
    read_graph,
    rules,
    strokes,
)

sphere = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "surfaces.py"))["sphere"]


def a_trail(G, seed=None):
    G = eulerize(G)
    try:
        find_circuit(G, allow=rules.a_trail(G), seed=seed)
    except NoTrailError:
        return "proved to have none"
    return f"{G.number_of_edges():,} steps"


def meshes(options):
    for path in sorted(options.meshes.glob("*.[op][bl][jy]")) if options.meshes else ():
        G = read_graph(path)
        if "rotation" in G.graph:
            run = apart(partial(a_trail, G))
            report(f"{path.name}, imports included: {run.result}", run.seconds, "s", "1")
    for times, target in (5, "30, aim 3"), (6, ""):
        G = sphere(times)
        slowest = max(timed(partial(a_trail, G, seed))[0] for seed in range(3))
        report(f"a sphere of {len(G):,} vertices, the slowest of 3 seeds", slowest, "s", target)


def added(H):
    return sum(float(data["length"]) for *_, data in H.edges(data=True) if data.get("repeat"))


def city(options):
    if not options.city:
        return
    G = read_graph(options.city, both_ways=True)
    report("city: eulerize, first call", timed(lambda: eulerize(G, "length"))[0], "s", "1")
    ours, H = timed(lambda: eulerize(G, "length"))
    report(f"city: eulerize, adding {added(H):,.2f}", ours, "s", "1")
    theirs = apart(lambda: nx.eulerize(G).number_of_edges(), seconds=options.seconds)
    report(
        f"city: networkx.eulerize / ours{', at least' * bool(theirs.stopped)}",
        theirs.seconds / ours,
    )
    seconds, route = timed(lambda: cheapest_circuit(H, rules.turning_angle(H), max_seconds=2))
    report(f"city: least turning, {route.total:,.0f} degrees", seconds, "s", "2")
    report("city: above the bound by", 100 * (route.total / route.bound - 1), "%", "0.3, aim 0.1")
    seconds, route = timed(lambda: cheapest_circuit(H, rules.u_turn))
    report(f"city: the fewest U-turns, {route.total}", seconds, "s")


def street_plan(nodes):
    """A shaken grid that has lost a fifth of its streets."""
    rng, side = random.Random(0), math.isqrt(nodes) + 1
    G = nx.grid_2d_graph(side, side)
    G.remove_edges_from([edge for edge in G.edges if rng.random() < 0.2])
    G = G.subgraph(max(nx.connected_components(G), key=len)).copy()
    pos = {(i, j): (i + rng.random() / 2, j + rng.random() / 2) for i, j in G}
    lengths = {(u, v): round(100 * math.dist(pos[u], pos[v]), 3) for u, v in G.edges}
    nx.set_edge_attributes(G, lengths, "length")
    return G


def plans(_):
    def work(G):
        try:
            return f"adds {added(eulerize(G, 'length')):,.0f}"
        except ResourceLimitError:
            return "refused"

    for nodes, target in (22_000, "10"), (100_000, "no hang"), (400_000, ""):
        G = street_plan(nodes)
        run = apart(partial(work, G))
        report(f"a street plan of {len(G):,} nodes: {run.result}", run.seconds, "s", target)


def drawing(_):
    rng, G = random.Random(0), shuffled(nx.grid_2d_graph(317, 317, periodic=True))
    pos = {(i, j): (i + rng.random() / 2, j + rng.random() / 2) for i, j in G}
    seconds, route = timed(lambda: cheapest_circuit(G, rules.turning_angle(G, pos)))
    assert route.optimal
    report(f"the proved cheapest circuit on {len(G):,} vertices of degree 4", seconds, "s", "10")
    plain = best_of(2, lambda: find_trail(G))
    for name, work in {
        "smallest=True": lambda: find_trail(G, smallest=True),
        "no_u_turn": lambda: find_trail(G, allow=rules.no_u_turn),
        "no_crossing, making the rule included": lambda: find_trail(
            G, allow=rules.no_crossing(G, pos)
        ),
        "strokes": lambda: strokes(G),
    }.items():
        report(f"there, {name} / a plain find_trail", best_of(2, work) / plain)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--meshes", type=Path, metavar="DIR", help="a folder of OBJ and PLY files")
    parser.add_argument("--city", metavar="FILE", help="streets as OSMnx saves them")
    parser.add_argument("--seconds", type=float, default=60, help="NetworkX's cap on time")
    run_parts(parser, meshes, city, plans, drawing)
