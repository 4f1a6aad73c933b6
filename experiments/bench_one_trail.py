"""Times finding, verifying, reading and writing one tour of a large random graph.

    python experiments/bench_one_trail.py [--vertices N] [--edges M] [array] [file] [networkx]

The default size is the largest that a Java implementation of Hierholzer's method reports, with
2.5 s to find, 0.54 s to verify and 1,259 MB. Each time is the best of three runs.
"""

from __future__ import annotations

import argparse
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from pathlib import Path

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from eulerzdd.hierholzer import find_trail
from eulerzdd.verify import verify_trail

# The child reads its own peak: `ru_maxrss` would include what the parent held when it forked.
FILE_TO_TOUR = """
import sys
from eulerzdd.hierholzer import find_trail
from eulerzdd.io.graphs import read_graph_file
from eulerzdd.io.trail_writer import write_trails

with open(sys.argv[2], "w") as out:
    write_trails([find_trail(read_graph_file(sys.argv[1]).graph)], out, sys.argv[3])
print(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


def random_eulerian(n: int, m: int) -> NDArray[np.int64]:
    """The edges of a random closed walk through all of ``1 .. n``, shuffled and flipped."""
    rng = np.random.default_rng(0)
    walk = rng.permutation(np.concatenate([np.arange(n), rng.integers(n, size=m - n)])) + 1
    return rng.permuted(rng.permutation(np.column_stack([walk, np.roll(walk, 1)])), axis=1)


def seconds(work: Callable[[], object]) -> float:
    return min(timeit.repeat(work, setup="gc.enable()", number=1, repeat=3))


def report(what: str, value: float, unit: str, target: str = "") -> None:
    print(f"{what:<44}{value:>9.2f} {unit:<4}{target}", flush=True)


def bench_array(n: int, m: int) -> None:
    edges = random_eulerian(n, m)
    trail = find_trail(edges)
    vertices = np.array(trail.vertices)
    assert verify_trail(edges, trail) and verify_trail(edges, vertices)
    report("array: find", seconds(lambda: find_trail(edges)), "s", "target 1")
    report("array: verify a Trail", seconds(lambda: verify_trail(edges, trail)), "s", "target 0.3")
    report(
        "array: verify an array of vertices", seconds(lambda: verify_trail(edges, vertices)), "s"
    )


def bench_file(n: int, m: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        graph, tour = Path(folder, "graph.txt"), Path(folder, "tour")
        with graph.open("w") as out:
            out.write(f"{n} {m}\n")
            for block in np.array_split(random_eulerian(n, m), 100):
                out.write("%d %d 1\n" * len(block) % tuple(block.ravel().tolist()))
        for format in ("pairs", "text"):
            command = [sys.executable, "-c", FILE_TO_TOUR, str(graph), str(tour), format]
            peaks: list[int] = []
            time = seconds(lambda c=command, p=peaks: p.append(int(subprocess.check_output(c))))
            report(f"file to {format}: time", time, "s", "target 5")
            report(f"file to {format}: peak memory", max(peaks) * 1024 / 1e6, "MB", "target 600")


def bench_networkx(n: int, m: int) -> None:
    G = nx.MultiGraph(random_eulerian(n * 500_000 // m, 500_000).tolist())
    theirs = timeit.timeit(lambda: list(nx.eulerian_circuit(G, keys=True)), "gc.enable()", number=1)
    ours = seconds(lambda: find_trail(G).edges)
    report("500,000 edges: eulerian_circuit, one run", theirs, "s")
    report("500,000 edges: find_trail(G).edges", ours, "s")
    report("500,000 edges: ratio", theirs / ours, "", "target 8")


def main() -> None:
    parts = {"array": bench_array, "file": bench_file, "networkx": bench_networkx}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--vertices", type=int, default=500_000)
    parser.add_argument("--edges", type=int, default=5_249_924)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; default: all")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"unknown part {unknown.pop()!r}")
    for name in options.parts or parts:
        parts[name](options.vertices, options.edges)


if __name__ == "__main__":
    main()
