"""The line-graph ZDD: against the literal recipe and hand-picked orders, and reading it."""

import argparse
import random
from itertools import islice, pairwise

import networkx as nx
from common import apart, best_of, report, run_parts, shuffled, start_worker, timed
from literal import literal_recipe

from eulerzdd import enumerate_circuits, enumerate_trails, read_graph, verify_trail
from eulerzdd.api.posing import pose
from eulerzdd.families import bunch, complete, diamond
from eulerzdd.labels import as_labelled
from eulerzdd.limits import Limits
from eulerzdd.linegraph.build import ZddBuild


def build_seconds(G, source, seed=0, runs=3):
    H = shuffled(G, seed)
    return best_of(runs, lambda: enumerate_trails(H, source, method="zdd"), start_worker)


def literal(options):
    for name, G, source, target in [
        ("Diamond(4)", diamond(4), (0, 0), "10"),
        ("Complete(7)", complete(7), 0, "30"),
        ("Bunch(11)", bunch(11), 0, "30"),
    ]:
        ours = build_seconds(G, source, runs=5)
        theirs = literal_recipe(G, source, options.seconds, options.gigabytes)
        note = f", stopped by the cap on {theirs.stopped}" if theirs.stopped else ""
        report(f"{name}: ours", ours, "s")
        report(f"{name}: literal recipe{note}", theirs.seconds, "s")
        report(f"{name}: ratio{', at least' * bool(note)}", theirs.seconds / ours, "", target)


def orders(_):
    """The hand-picked order is row by row, or for a bunch from one end to the other."""
    for name, G, source, order in [
        ("Diamond(5)", diamond(5), (0, 0), range(60)),
        ("Diamond(6)", diamond(6), (0, 0), range(84)),
        ("Complete(7)", complete(7), 0, range(7)),
        ("Bunch(11)", bunch(11), 0, [0, *range(2, 12), 1]),
    ]:
        problem, _ = pose(as_labelled(G), source)
        by_hand = best_of(2, ZddBuild(problem, None, Limits(), order=list(order)).run, start_worker)
        worst = max(build_seconds(G, source, seed, runs=1) for seed in range(3))
        report(f"{name}: worst of 3 shuffles / hand-picked order", worst / by_hand, "", "2")


def large(options):
    G = shuffled(diamond(6))
    runs = [
        apart(lambda: enumerate_trails(G, (0, 0), method="zdd").nodes, setup=start_worker)
        for _ in range(3)
    ]
    report(f"Diamond(6), {runs[0].result:,} nodes", min(run.seconds for run in runs), "s", "5")
    report("Diamond(6): peak memory", runs[0].megabytes, "MB", "1,000")
    if options.network:
        G = read_graph(options.network)
        seconds, circuits = timed(lambda: enumerate_circuits(G, method="zdd"))
        assert all(verify_trail(G, c) and c[0][0] == c[-1][1] for c in circuits.sample(200))
        report(f"network: {circuits.count()}", seconds, "s", "30, aim 10")


def reading(_):
    trails, k = enumerate_trails(diamond(5), (0, 0), method="zdd"), 200_000
    iterated = best_of(3, lambda: sum(len(trail.edges) for trail in islice(trails, k)))
    sampled = best_of(3, lambda: sum(len(trail.edges) for trail in trails.sample(k // 4)))
    report("Diamond(5): iterated, .edges read", k / iterated, "/s", "200,000")
    report("Diamond(5): sampled, .edges read", k / 4 / sampled, "/s", "50,000")


def small(_):
    rng = random.Random(0)
    graphs = [nx.MultiGraph(pairwise(rng.choices(range(7), k=10))) for _ in range(1000)]
    seconds = best_of(2, lambda: [enumerate_trails(G).count() for G in graphs], start_worker)
    report("1,000 different graphs of 9 edges", seconds, "s", "a few")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--network", metavar="FILE", help="a real Eulerian network to build too")
    parser.add_argument("--seconds", type=float, default=90, help="the literal recipe's time cap")
    parser.add_argument("--gigabytes", type=float, default=16, help="its memory cap")
    run_parts(parser, literal, orders, large, reading, small)
