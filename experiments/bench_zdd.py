"""The line-graph ZDD: its two back ends, the literal recipe, hand-picked orders, and reading it."""

import argparse
import random
from functools import partial
from itertools import islice, pairwise

import networkx as nx
from common import apart, best_of, report, run_parts, shuffled, start_worker, timed
from literal import literal_recipe

from eulerzdd import count_circuits, enumerate_circuits, enumerate_trails, read_graph, rules
from eulerzdd.api.posing import pose
from eulerzdd.engine import Request
from eulerzdd.families import bunch, complete, diamond, kolam, ring
from eulerzdd.labels import as_labelled
from eulerzdd.linegraph.build import ZddBuild
from eulerzdd.linegraph.plan import ZddPlan
from eulerzdd.runtime.run import Run


def build_seconds(G, source, seed=0, runs=3, backend="graphillion"):
    H = shuffled(G, seed)
    return best_of(runs, lambda: enumerate_trails(H, source, backend=backend), start_worker)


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
        build = ZddBuild(ZddPlan(Request(problem), Run(), 60, list(order)), "graphillion")
        by_hand = best_of(2, lambda: build.execute(Run()), start_worker)
        worst = max(build_seconds(G, source, seed, runs=1) for seed in range(3))
        report(f"{name}: worst of 3 shuffles / hand-picked order", worst / by_hand, "", "2")


def backends(options):
    cases = [
        ("Diamond(6)", partial(enumerate_trails, shuffled(diamond(6)), (0, 0))),
        ("Complete(7)", partial(enumerate_trails, shuffled(complete(7)), 0)),
        ("Bunch(11)", partial(enumerate_trails, shuffled(bunch(11)), 0)),
    ]
    if options.network:
        cases.append(
            ("network", partial(enumerate_circuits, shuffled(read_graph(options.network))))
        )
    for name, build in cases:
        theirs = best_of(2, partial(build, backend="graphillion"), start_worker)
        ours = best_of(5, partial(build, backend="native"))
        report(f"{name}, {build(backend='native').nodes:,} nodes: Graphillion", theirs, "s")
        report(f"{name}: native", ours, "s")
        report(f"{name}: ratio", theirs / ours, "", "10, aim 30")


def large(_):
    def build_and_ask(G=shuffled(diamond(7))):  # noqa: B008
        built, trails = timed(lambda: enumerate_trails(G, (0, 0), method="zdd"))
        return built, trails.nodes, timed(lambda: next(trails.cheapest(rules.turning_angle(G))))[0]

    run = apart(build_and_ask)
    report(f"Diamond(7), {run.result[1]:,} nodes", run.result[0], "s", "15")
    report("Diamond(7): then its cheapest trail", run.result[2], "s")
    report("Diamond(7): peak memory of both", run.megabytes, "MB", "6,000")
    for k, work, target in (10, enumerate_circuits, "2"), (11, count_circuits, "5"):
        G = shuffled(kolam(k))
        seconds = best_of(2, lambda G=G, work=work: work(G, allow=rules.no_crossing(G)))
        report(f"kolam({k}) without crossings: {work.__name__}", seconds, "s", target)
    G = shuffled(ring(10_000))
    report("Ring(10000)", timed(lambda: enumerate_trails(G, 0, method="zdd"))[0], "s")


def reading(_):
    trails, k = enumerate_trails(diamond(5), (0, 0), method="zdd"), 200_000
    iterated = best_of(3, lambda: sum(len(trail.edges) for trail in islice(trails, k)))
    sampled = best_of(3, lambda: sum(len(trail.edges) for trail in trails.sample(k // 4)))
    report("Diamond(5): iterated, .edges read", k / iterated, "/s", "200,000")
    report("Diamond(5): sampled, .edges read", k / 4 / sampled, "/s", "50,000")


def small(_):
    rng = random.Random(0)
    graphs = [nx.MultiGraph(pairwise(rng.choices(range(7), k=10))) for _ in range(1000)]
    for backend, target in ("native", "1.5"), ("auto", ""):
        build = partial(enumerate_trails, backend=backend)
        seconds = best_of(2, lambda build=build: [build(G).count() for G in graphs], start_worker)
        report(f"1,000 different graphs of 9 edges, {backend}", seconds, "s", target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--network", metavar="FILE", help="a real Eulerian network to build too")
    parser.add_argument("--seconds", type=float, default=90, help="the literal recipe's time cap")
    parser.add_argument("--gigabytes", type=float, default=16, help="its memory cap")
    run_parts(parser, literal, orders, backends, large, reading, small)
