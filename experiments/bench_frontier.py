"""The frontier engine. Counts are exact, labels shuffled, and the order search is included."""

import argparse
from pathlib import Path

from baseline import run_baseline
from common import apart, best_of, report, run_parts, shuffled, timed

from eulerzdd import ResourceLimitError, count_circuits, count_trails, enumerate_trails, read_graph
from eulerzdd.api.posing import pose
from eulerzdd.engine import Request
from eulerzdd.families import bunch, complete, diamond, ring, torus
from eulerzdd.frontier.dag import DagBuild
from eulerzdd.labels import as_labelled
from eulerzdd.runtime.run import Run


def baseline(options):
    for name, G in [("diamond8", shuffled(diamond(8))), ("torus7", shuffled(torus(7)))]:
        one, two = (
            best_of(5, lambda: count_circuits(G, method="frontier", threads=threads))
            for threads in (1, 2)
        )
        report(f"{name}: one thread", one, "s")
        report(f"{name}: two threads", two, "s")
        report(f"{name}: one thread / two", one / two, "", "1.6")
        if options.baseline:
            text = Path(options.baseline, f"{name}.txt").read_text()
            theirs, count = run_baseline(options.baseline, text)
            assert count == count_circuits(G) % 2**128
            report(f"{name}: baseline", theirs, "s")
            report(f"{name}: baseline / two threads", theirs / two, "", "5, aim 20")


def large(options):
    for k in range(9, options.largest + 1):
        G = shuffled(diamond(k))
        one, two = (
            apart(lambda: count_trails(G, (-k, 0), method="frontier", threads=threads))
            for threads in (1, 2)
        )
        assert one.result == two.result
        print(f"Diamond({k}) has {two.result} trails")
        report(f"Diamond({k}): two threads", two.seconds, "s", "180" * (k == 9))
        report(f"Diamond({k}): peak memory", two.megabytes, "MB", "6,000" * (k == 9))
        report(f"Diamond({k}): one thread / two", one.seconds / two.seconds, "", "1.6")


def small(options):
    cases = [
        ("K9", complete(9), "0.2"),
        ("Bunch(101)", bunch(101), "0.01"),
        ("Ring(10000)", ring(10_000), "0.5"),
        ("Ring(100000)", ring(100_000), ""),
    ]
    if options.network:
        cases.append(("network", read_graph(options.network), "0.5"))
    for name, G, target in cases:
        H = shuffled(G)
        seconds = best_of(3, lambda: count_trails(H, method="frontier"))
        report(f"{name}: counted", seconds, "s", target)

    for k in (1000, 10_000, 100_000):
        problem, _ = pose(as_labelled(shuffled(ring(k))))
        steps = DagBuild(Request(problem), Run()).schedule.plan.steps
        report(f"Ring({k}): steps of an unsplit sweep, for each circle", steps / k)

    def refused(G=shuffled(torus(30))):  # noqa: B008
        try:
            return count_trails(G)
        except ResourceLimitError as error:
            return error

    seconds, error = timed(refused)
    assert isinstance(error, ResourceLimitError)
    report("30 x 30 torus: refused", seconds, "s", "a few")


def indexed(_):
    for name, G, target in [
        ("Diamond(7)", diamond(7), "3"),
        ("Diamond(8)", diamond(8), ""),
        ("K9", complete(9), ""),
        ("Bunch(101)", bunch(101), ""),
        ("Ring(10000)", ring(10_000), ""),
    ]:

        def index(H=shuffled(G)):  # noqa: B008
            seconds, trails = timed(lambda: enumerate_trails(H, method="frontier"))
            return seconds, best_of(3, lambda: trails[trails.count() // 3])

        run = apart(index)
        report(f"{name}: indexed", run.result[0], "s", target)
        report(f"{name}: peak memory", run.megabytes, "MB", "6,000" * (name == "Diamond(8)"))
        report(f"{name}: the n-th trail", 1000 * run.result[1], "ms")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", metavar="DIR", help="see baseline.py")
    parser.add_argument("--network", metavar="FILE", help="a real Eulerian network to count too")
    parser.add_argument("--largest", type=int, default=9, help="the largest diamond to count")
    run_parts(parser, baseline, large, indexed, small)
