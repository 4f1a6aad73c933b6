"""Reading: clean edges beside release 0377ea8, each reader at two sizes, and many small graphs."""

import argparse
import io
import struct
import subprocess
import sys
import tempfile
import warnings
from itertools import product
from pathlib import Path

import networkx as nx
import numpy as np
from common import best_of, report, run_parts

from eulerzdd.io.graphs.reader import read_graph_file

# For release 0377ea8, which prints the seconds of its second reading.
READ = """
import sys, time
from eulerzdd.io.graphs import read_graph_file
for _ in range(2):
    began = time.perf_counter()
    assert read_graph_file(sys.argv[1]).graph.structure.m == int(sys.argv[2])
print(time.perf_counter() - began)
"""


def lines(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows).encode()


def clean(options):
    m = options.edges
    edges = np.random.default_rng(0).integers(m // 5, size=(m, 2)).tolist()
    tables = {
        "numbers": lambda: lines(edges),
        "names and weights": lambda: (
            b"from,to,km\n" + lines(((f"Stop {u}", f"Stop {v}", u % 97) for u, v in edges), ",")
        ),
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.txt")

        def seconds(python):
            return float(subprocess.check_output([python, "-I", "-c", READ, path, str(m)]))

        for name, table in tables.items():
            path.write_bytes(table())
            ours = best_of(4, lambda: read_graph_file(path))
            report(f"{m:,} edges, {name}", ours, "s")
            if options.release:
                theirs = min(seconds(options.release) for _ in range(2))
                report(f"{m:,} edges, {name}: this / the release", ours / theirs, "", "1")


def torus(m):
    """The points and squares of a torus with about `m` edges, and each point's neighbours."""
    k = round((m / 2) ** 0.5)
    points = list(product(range(k), repeat=2))

    def at(x, y):
        return x % k * k + y % k

    squares = [(at(x, y), at(x + 1, y), at(x + 1, y + 1), at(x, y + 1)) for x, y in points]
    around = [(at(x + 1, y), at(x, y + 1), at(x - 1, y), at(x, y - 1)) for x, y in points]
    return points, squares, around


def ply(points, squares, format):
    header = (
        f"ply\nformat {format} 1.0\nelement vertex {len(points)}\nproperty float x\n"
        f"property float y\nelement face {len(squares)}\n"
        "property list uchar int vertex_indices\nend_header\n"
    ).encode()
    if format == "ascii":
        return header + lines(points) + lines((4, *square) for square in squares)
    faces = b"".join(struct.pack("<B4i", 4, *square) for square in squares)
    return header + np.array(points, dtype="<f4").tobytes() + faces


def files(m):
    """Each kind of file with about `m` edges, or for a matrix 5m entries, and its options."""
    points, squares, around = torus(m)
    edges = [(u, v) for u, others in enumerate(around) for v in others[:2]]
    dense = nx.cycle_graph(round((5 * m) ** 0.5))
    yield "matrix", lines(nx.to_numpy_array(dense, dtype=int).tolist()), {}
    yield "lists, a: b c", lines((f"{u}:", *others) for u, others in enumerate(around)), {}
    yield "lists, a b c", lines((u, *others) for u, others in enumerate(around)), {}
    yield (
        "multiline",
        b"".join(b"%d 2\n%d {}\n%d {}\n" % (u, *o[:2]) for u, o in enumerate(around)),
        {},
    )
    yield "segments", b"x1 y1 x2 y2\n" + lines(points[u] + points[v] for u, v in edges), {}
    yield "sif", lines((u, "pp", *others[:2]) for u, others in enumerate(around)), {}
    yield "tuple nodes", lines((points[u], points[v]) for u, v in edges), {}
    yield "Python's list", str(edges).encode(), {}
    yield "both ways", lines(edges + [(v, u) for u, v in edges]), {"both_ways": True}
    yield "sparse6", nx.to_sparse6_bytes(nx.Graph(edges)), {}
    faces = (("f", *(v + 1 for v in square)) for square in squares)
    yield "obj", lines(("v", x, y, 0) for x, y in points) + lines(faces), {}
    yield "ply, text", ply(points, squares, "ascii"), {}
    yield "ply, binary", ply(points, squares, "binary_little_endian"), {}


def shapes(options):
    warnings.simplefilter("ignore", UserWarning)
    m = options.edges // 50
    for (name, small, reading), (_, large, _) in zip(files(m), files(10 * m), strict=True):
        once, tenfold = (
            best_of(runs, lambda: read_graph_file(io.BytesIO(data), **reading))
            for runs, data in ((2, small), (1, large))
        )
        report(f"{name}: {tenfold:.2f} s for {10 * m:,} edges, 10x / 1x", tenfold / once, "", "10")


def series(_):
    """Random graphs of 8 vertices, of which most have no trail, and 4-regular ones of 10."""
    kinds = {
        "of 8 vertices": [nx.gnp_random_graph(8, 0.5, seed) for seed in range(10_000)],
        "all Eulerian": [nx.random_regular_graph(4, 10, seed) for seed in range(3_000)],
    }
    for name, graphs in kinds.items():
        content = b"".join(nx.to_graph6_bytes(G, header=False) for G in graphs)
        command = [sys.executable, "-m", "eulerzdd", "count", "-"]
        seconds = best_of(1, lambda: subprocess.check_output(command, input=content))
        report(f"eulerzdd count -, graphs {name}", len(graphs) / seconds, "/s", "1,000")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=1_000_000)
    parser.add_argument("--release", metavar="PYTHON", help="an interpreter that has 0377ea8")
    run_parts(parser, clean, shapes, series)
