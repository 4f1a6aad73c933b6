"""Each linear path at two sizes, ten times apart. Time and memory should grow about tenfold."""

import math
import tempfile
from itertools import islice, pairwise
from pathlib import Path

import networkx as nx
import numpy as np
from bench_one_trail import random_eulerian
from common import apart, report

from eulerzdd import (
    cheapest_circuit,
    count_trails,
    enumerate_trails,
    find_circuit,
    find_trail,
    iter_trails,
    load,
    read_graph,
    rules,
    strokes,
    verify_trail,
)
from eulerzdd.families import antiprism, kolam, ring
from eulerzdd.runtime.machine import own_memory


def tour(m):
    return random_eulerian(m // 10, m)


def cycle(m):
    return np.column_stack([np.arange(m), np.roll(np.arange(m), 1)])


def bundle(m):
    return np.tile([0, 1], (m + 1, 1))


def dense(m):
    return random_eulerian(m // 40, m)


def drawing(m):
    return kolam(math.isqrt(m // 4))


def digraph(m):
    return nx.MultiDiGraph(pairwise(find_trail(tour(m)).vertices))


def draw_and_rank(G):
    trails = enumerate_trails(G)
    return trails.index(*trails.sample(1, 1))


def without_crossing(G):
    return find_circuit(G, allow=rules.no_crossing(G))


def least_turning(G):
    return cheapest_circuit(G, rules.turning_angle(G), max_seconds=60)


def written(m, folder):
    np.savetxt(path := Path(folder, "graph.csv"), tour(m), "%d", ",", header="u,v", comments="")
    return path


def index_save_and_load(G, folder):
    enumerate_trails(G).save(path := Path(folder, "trails.ezdd"))
    return load(path)[1]


def main(folder):
    paths = {
        "find_trail": (500_000, tour, find_trail),
        "verify_trail": (500_000, tour, lambda G: verify_trail(G, find_trail(G))),
        "read_graph": (100_000, lambda m: written(m, folder), read_graph),
        "iter_trails, the first 3": (100_000, tour, lambda G: list(islice(iter_trails(G), 3))),
        "count_trails, a cycle": (300_000, cycle, count_trails),
        "count_trails, a directed path": (
            100_000,
            lambda m: nx.path_graph(m, nx.DiGraph),
            count_trails,
        ),
        "count_trails, a ring": (10_000, ring, count_trails),
        "count_trails, an antiprism (digits grow too)": (2000, antiprism, count_trails),
        "index, save and load a cycle": (100_000, cycle, lambda G: index_save_and_load(G, folder)),
        "count_trails, a bundle (digits grow too)": (10_000, bundle, count_trails),
        "a bundle's draw and its rank": (10_000, bundle, draw_and_rank),
        "find_trail, smallest": (200_000, tour, lambda G: find_trail(G, smallest=True)),
        "find_trail, no U-turn": (200_000, dense, lambda G: find_trail(G, allow=rules.no_u_turn)),
        "find_circuit, no crossing": (14_400, drawing, without_crossing),
        "cheapest_circuit, degree 4": (14_400, drawing, least_turning),
        "strokes": (100_000, lambda m: tour(m)[: m // 2], strokes),
        "a draw from a digraph": (50_000, digraph, lambda G: enumerate_trails(G).sample(1, 1)),
    }
    for name, (size, make, work) in paths.items():
        measured = []
        for scale in (1, 10):
            held = {}

            def prepare(size=size * scale, make=make, held=held):
                held["input"] = make(size)
                Path("/proc/self/clear_refs").write_text("5")  # resets the peak
                held["before"] = own_memory("VmRSS")

            def measure(work=work, held=held):
                work(held["input"])
                return own_memory("VmHWM") - held["before"]

            runs = [apart(measure, setup=prepare) for _ in range(2)]
            measured.append((min(run.seconds for run in runs), max(runs[0].result, 1e6)))
        (time, memory), (time_10, memory_10) = measured
        report(f"{name}: time, to {time_10:.2f} s", time_10 / time, "x")
        report(f"{name}: memory, to {memory_10 / 1e6:.0f} MB", memory_10 / memory, "x")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(scratch)
