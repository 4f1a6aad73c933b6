"""Estimates and samples by the walk: how often the intervals hold the truth, and how fast."""

import argparse
import math
import runpy
import statistics
from pathlib import Path
from unittest import mock

import networkx as nx
from common import report, run_parts, shuffled, timed

from eulerzdd import (
    count_circuits,
    estimate_circuits,
    eulerize,
    read_graph,
    rules,
    sample_circuits,
)
from eulerzdd.api import estimates as api
from eulerzdd.families import bunch, complete, diamond, kolam, torus

surfaces = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "surfaces.py"))


def by_the_walk(G, **options):
    with mock.patch.object(api, "_quick_count", return_value=None):
        return estimate_circuits(G, threads=2, **options)


def spanning_trees(k):
    """Of the k by k grid, and so the circuits of kolam(k) without crossings."""
    from flint import fmpz_mat

    G = nx.grid_2d_graph(k, k)
    nodes = list(G)[1:]
    laplacian = [[G.degree(u) if u == v else -G.has_edge(u, v) for v in nodes] for u in nodes]
    return int(fmpz_mat(laplacian).det())


def known(options):
    """Each kind's name, graph, rule and count."""
    plain = {
        "Diamond(8)": diamond(8),
        "7 x 7 torus": torus(7),
        "K13": complete(13),
        "K8,8": nx.complete_bipartite_graph(8, 8),
        "random 4-regular, 40 vertices": nx.random_regular_graph(4, 40, seed=1),
        "random 6-regular, 18 vertices": nx.random_regular_graph(6, 18, seed=1),
        "Bunch(40)": bunch(40),
        "random digraph, 600 arcs": nx.MultiDiGraph(nx.random_regular_graph(3, 200, seed=1)),
    }
    if options.network:
        plain["the network"] = read_graph(options.network)
    for name, G in plain.items():
        yield name, G, None, count_circuits(G)
    meshes = {"sphere, 66 vertices": surfaces["sphere"](2), "torus, 49": surfaces["torus"](7, 7)}
    if options.mesh:
        meshes[options.mesh.name] = eulerize(read_graph(options.mesh))
    for name, G in meshes.items():
        yield f"A-trails: {name}", G, rules.a_trail(G), count_circuits(G, allow=rules.a_trail(G))
    for k in 8, 14:
        G = kolam(k)
        yield f"kolam({k}), no crossing", G, rules.no_crossing(G), spanning_trees(k)


def calibration(options):
    """Each seed once to an error of 10%, and once stopped by the clock."""
    ways = {"to 10%": {"error": 0.1}, "for 0.3 s": {"error": 1e-6, "max_seconds": 0.3}}
    held = dict.fromkeys(ways, 0)
    print(f"{'':<34}{'log10':>8}", *(f"{way:>12}{'width':>8}" for way in ways))
    for kinds, (name, G, allow, truth) in enumerate(known(options), 1):
        row = f"{name:<34}{math.log10(truth):8.2f}"
        for number, (way, limits) in enumerate(ways.items()):
            seeds = range(1000 * (2 * kinds + number), 1000 * (2 * kinds + number) + options.seeds)
            found = [by_the_walk(G, allow=allow, seed=seed, **limits) for seed in seeds]
            hits = sum(estimate.low <= truth <= estimate.high for estimate in found)
            width = statistics.median(estimate.high / estimate.value - 1 for estimate in found)
            held[way] += hits
            row += f" {f'{hits}/{len(found)}':>12}{width:8.1%}"
        print(row, flush=True)
    total = kinds * options.seeds
    for way, hits in held.items():
        report(f"{way}: of {total} intervals, these hold the truth", 100 * hits / total, "%", "92")


def speed(_):
    for name, G, error, target in [
        ("Diamond(9)", diamond(9), 0.05, "2"),
        ("8 x 8 torus", torus(8), 0.05, "2"),
        ("30 x 30 torus", torus(30), 0.1, "60"),
    ]:
        H = shuffled(G)
        seconds, estimate = timed(lambda H=H, error=error: by_the_walk(H, error=error, seed=1))
        report(f"{name}: {estimate}", seconds, "s", target)
    G = shuffled(torus(30))
    report("100 circuits of it", timed(lambda: sample_circuits(G, 100, seed=1))[0], "s", "10")


def kolams(_):
    G, truth = shuffled(kolam(30)), spanning_trees(30)
    for error, target in (0.2, "60"), (0.05, "aim 60"):
        seconds, found = timed(
            lambda error=error: by_the_walk(G, allow=rules.no_crossing(G), error=error, seed=1)
        )
        where = "inside" if found.low <= truth <= found.high else "OUTSIDE"
        report(f"kolam(30): {found}, truth {where}", seconds, "s", target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--network", metavar="FILE", help="a real Eulerian network")
    parser.add_argument(
        "--mesh", type=Path, metavar="FILE", help="one whose A-trails can be counted"
    )
    parser.add_argument("--seeds", type=int, default=40, help="intervals for each kind and way")
    run_parts(parser, calibration, speed, kolams)
