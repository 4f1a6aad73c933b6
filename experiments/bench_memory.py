"""The memory of a frontier count: predicted, measured, under a tight limit, and refused.

Each count runs in a new process. Its memory is how far that process's peak rises during the count.
"""

import argparse
import json
import subprocess
import sys

import networkx as nx
from common import report, run_parts, shuffled, timed
from near_trees import made_even

from eulerzdd import ResourceLimitError, count_circuits
from eulerzdd.api.posing import pose_question
from eulerzdd.families import diamond, torus
from eulerzdd.planner.counts import CountPlan
from eulerzdd.runtime.run import Run

# Reads edges and a limit, and prints the count, its seconds, its bytes, and the process's peak.
MEASURE_A_COUNT = """
import json, re, sys, time, eulerzdd
def memory(name):
    return 1024 * int(re.search(name + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
edges, limit = json.load(sys.stdin)
edges = list(map(tuple, edges))
eulerzdd.count_circuits(eulerzdd.families.torus(3), method="frontier")
before, began = memory("VmRSS"), time.perf_counter()
count = eulerzdd.count_circuits(edges, method="frontier", max_memory=limit)
print(json.dumps([count, time.perf_counter() - began, memory("VmHWM") - before, memory("VmHWM")]))
"""


def edges_of(G):
    return list(nx.convert_node_labels_to_integers(shuffled(G)).edges())


def measured(edges, limit=None, release=None):
    """Python imports from its working directory first, so that chooses the release."""
    command, given = [sys.executable, "-c", MEASURE_A_COUNT], json.dumps([edges, limit])
    return json.loads(subprocess.check_output(command, input=given, text=True, cwd=release))


def predictions(_):
    graphs = {f"Diamond({k})": diamond(k) for k in (8, 9, 10)}
    graphs |= {
        f"{rows} x {columns} torus": nx.grid_2d_graph(rows, columns, periodic=True)
        for rows, columns in [(7, 7), (7, 14), (8, 8)]
    }
    graphs |= {f"{n} x {n} grid, made even": made_even(nx.grid_2d_graph(n, n)) for n in (11, 13)}
    for name, G in graphs.items():
        edges = edges_of(G)
        request = pose_question(edges, circuits=True, method="frontier").request
        predicted = max(plan.best.cost.memory for plan, _ in CountPlan(request, Run()).pieces)
        used = measured(edges)[2]
        report(f"{name}: predicted / the {used / 1e6:,.0f} MB used", predicted / used, "", "1.5")


def tight(options):
    """With all the memory that it wants, and with less."""
    for name, G, limits in [
        ("Diamond(9)", diamond(9), [100e6]),
        ("8 x 8 torus", torus(8), [550e6]),
        ("Diamond(10)", diamond(10), [900e6, 400e6]),
    ]:
        edges, counts = edges_of(G), set()
        runs = {"the release": (None, options.release)} if options.release else {}
        runs |= {"no limit": ()} | {f"limit {limit / 1e6:.0f} MB": (limit,) for limit in limits}
        for what, arguments in runs.items():
            count, seconds, used, peak = measured(edges, *arguments)
            counts.add(count)
            report(f"{name}, {what}: {used / 1e6:,.0f} MB of {peak / 1e6:,.0f}", seconds, "s")
        assert len(counts) == 1


def refusals(_):
    """Counts that need a little more than they may use."""
    for name, G, limit in [("Diamond(11)", diamond(11), 1e9), ("9 x 9 torus", torus(9), 4e9)]:

        def refuse():
            try:
                count_circuits(shuffled(G), max_memory=limit)
            except ResourceLimitError as error:
                return error
            raise AssertionError("the graph was counted")

        seconds, error = timed(refuse)
        report(f"{name} in {limit / 1e9:.0f} GB: refused", seconds, "s")
        print(f"  {error}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", metavar="DIR", help="a clone of a release, built in place")
    run_parts(parser, predictions, tight, refusals)
