"""One tour of a large random graph, and how quickly the command starts.

The default size is the largest that a Java implementation of Hierholzer's method reports, with
2.5 s to find, 0.54 s to verify and 1,259 MB.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import networkx as nx
import numpy as np
from common import best_of, report, run_parts, timed

from eulerzdd import find_trail, verify_trail

# The command reads its own peak: `ru_maxrss` would include what the parent held when it forked.
COMMAND_WITH_PEAK = """
import sys
from eulerzdd.cli import main
from eulerzdd.runtime.machine import own_memory

assert main() == 0
print(own_memory("VmHWM"), file=sys.stderr)
"""


def random_eulerian(n, m):
    """The edges of a random closed walk through all of ``1 .. n``, shuffled and flipped."""
    rng = np.random.default_rng(0)
    walk = rng.permutation(np.concatenate([np.arange(n), rng.integers(n, size=m - n)])) + 1
    return rng.permuted(rng.permutation(np.column_stack([walk, np.roll(walk, 1)])), axis=1)


def array(options):
    edges = random_eulerian(options.vertices, options.edges)
    trail = find_trail(edges)
    vertices = np.array(trail.vertices)
    assert verify_trail(edges, trail) and verify_trail(edges, vertices)
    report("array: find", best_of(5, lambda: find_trail(edges)), "s", "1")
    report("array: verify a Trail", best_of(5, lambda: verify_trail(edges, trail)), "s", "0.3")
    report("array: verify vertices", best_of(3, lambda: verify_trail(edges, vertices)), "s")


def file(options):
    with tempfile.TemporaryDirectory() as folder:
        graph, tour = Path(folder, "graph.txt"), Path(folder, "tour")
        with graph.open("w") as out:
            out.write(f"{options.vertices} {options.edges}\n")
            for block in np.array_split(random_eulerian(options.vertices, options.edges), 100):
                out.write("%d %d 1\n" * len(block) % tuple(block.ravel().tolist()))

        def command(*words, output):
            with open(output, "w") as out:
                line = [sys.executable, "-c", COMMAND_WITH_PEAK, *words]
                return int(subprocess.run(line, stdout=out, stderr=subprocess.PIPE).stderr)

        for format in ("text", "pairs"):
            runs = [
                timed(lambda: command("find", graph, "--format", format, output=tour))
                for _ in range(3)
            ]
            report(f"eulerzdd find, as {format}", min(runs)[0], "s", "5")
            report(f"eulerzdd find, as {format}: peak memory", runs[0][1] / 1e6, "MB", "600")
            verdict = Path(folder, "verdict")
            seconds = best_of(2, lambda: command("verify", graph, tour, output=verdict))
            report(f"eulerzdd verify / find, as {format}", seconds / min(runs)[0], "", "1.5")


def networkx(options):
    G = nx.MultiGraph(
        random_eulerian(options.vertices * 500_000 // options.edges, 500_000).tolist()
    )
    theirs, _ = timed(lambda: list(nx.eulerian_circuit(G, keys=True)))
    ours = best_of(3, lambda: find_trail(G).edges)
    report("500,000 edges: find_trail(G).edges", ours, "s")
    report("500,000 edges: eulerian_circuit / ours", theirs / ours, "", "8")


def start(_):
    house = Path(__file__).parent.parent / "examples" / "house.csv"
    for name, words, target in [("--help", ["--help"], "0.15"), ("count", ["count", house], "0.5")]:
        line = [sys.executable, "-m", "eulerzdd", *words]
        seconds = best_of(7, lambda: subprocess.check_output(line))
        report(f"eulerzdd {name}", seconds, "s", target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vertices", type=int, default=500_000)
    parser.add_argument("--edges", type=int, default=5_249_924)
    run_parts(parser, start, array, file, networkx)
