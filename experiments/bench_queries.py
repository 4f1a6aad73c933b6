"""Questions about turns, on diamonds with the turning angle plus some noise as the cost."""

import argparse
import random
import tempfile
from functools import cache
from itertools import islice
from pathlib import Path

from common import best_of, report, run_parts, start_worker, timed

from eulerzdd import enumerate_trails, load, rules
from eulerzdd.families import diamond


def cost_on(G):
    angle = rules.turning_angle(G)

    @cache
    def noise(turn):
        return random.Random(repr(sorted(turn))).random()

    return lambda a, b: angle(a, b) + noise(frozenset([*a, *b]))


def diamond6(_):
    G = diamond(6)
    cost = cost_on(G)
    start_worker()
    build, trails = timed(lambda: enumerate_trails(G, backend="graphillion"))
    report("Diamond(6): build, by Graphillion", build, "s")
    report("the cheapest", best_of(3, lambda: next(trails.cheapest(cost))), "s", "1")
    hundred = best_of(3, lambda: list(islice(trails.cheapest(cost), 100)))
    report("the 100 cheapest", hundred, "s", "3")
    steps = trails[0].edges
    taking, avoiding = trails.including(*steps[40:42]), trails.excluding(*steps[90:92])
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "trails.ezdd")
        for name, work, target in [
            ("including", lambda: trails.including(*steps[40:42]).count(), "below 1"),
            ("where", lambda: trails.where(lambda a, b: cost(a, b) < 90.9).count(), "below 1"),
            ("union", lambda: (taking | avoiding).count(), ""),
            ("turn_counts", trails.turn_counts, ""),
            ("save", lambda: trails.save(path), ""),
            ("load", lambda: load(path).count(), "below 1"),
        ]:
            report(f"{name} / build", best_of(3, work) / build, "", target)


def min_iter(_):
    G = diamond(5)
    cost, trails = cost_on(G), enumerate_trails(G, method="zdd")
    L, paths = trails.line_graph(), trails.to_graphset()
    weights = {}
    for a, b, label in L.edges(data="label"):
        first, second = L.nodes[a]["edge"], L.nodes[b]["edge"]
        weight = 0
        if first and second:
            (before,), (after,) = set(first) - {label}, set(second) - {label}
            weight = cost((before, label), (label, after))
        weights[a, b] = weights[b, a] = weight
    cost = cache(cost)  # so that both sides only look weights up
    for k in (1, 10):
        ours = best_of(3, lambda: list(islice(trails.cheapest(cost), k)))
        theirs, found = timed(lambda: list(islice(paths.min_iter(weights), k)))
        for edges, (total, _) in zip(found, trails.cheapest(cost), strict=False):
            assert abs(sum(weights[edge] for edge in edges) - total) < 1e-6
        report(f"Diamond(5), the {k} cheapest: ours", ours, "s")
        report(f"Diamond(5), the {k} cheapest: min_iter / ours", theirs / ours, "", "20")


if __name__ == "__main__":
    run_parts(argparse.ArgumentParser(description=__doc__), diamond6, min_iter)
