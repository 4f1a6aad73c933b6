"""From an SVG to an SVG for a plotter: strokes, travel and time beside vpype, and at large sizes.

Both programs run as commands, from file to file. Their results are measured by the same code here.
"""

import argparse
import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import numpy as np
from common import report, run_parts
from scipy.spatial import Voronoi

SIDE = 200  # of the page, in millimetres
VPYPE = "splitall linemerge reloop linesort --two-opt"

# Runs a command, and prints its seconds and peak memory. A process's peak starts at the size of its
# parent, so the parent must be small.
MEASURE_A_COMMAND = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def segments(ends):
    return (f'<path d="M{a:.4f},{b:.4f} L{c:.4f},{d:.4f}"/>' for (a, b), (c, d) in ends.tolist())


def lattice(count, rng):
    """The unit segments of a square grid, in a random order."""
    cells = round(math.sqrt(count / 2))
    ticks = np.linspace(5, SIDE - 5, cells + 1)
    points = np.stack(np.meshgrid(ticks, ticks), axis=2)
    across = np.stack([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 2, 2)
    return segments(rng.permutation(np.concatenate([across, across[..., ::-1]])))


def circles(count, rng):
    """Each crosses about ten others. There is one for every fifty segments asked for."""
    count //= 50
    radii = rng.uniform(0.6, 1.2, count) * SIDE / math.sqrt(count)
    centres = radii[:, None] + rng.random((count, 2)) * (SIDE - 2 * radii[:, None])
    rows = np.column_stack([centres, radii]).tolist()
    return (f'<circle cx="{x:.4f}" cy="{y:.4f}" r="{r:.4f}"/>' for x, y, r in rows)


def voronoi(count, rng):
    diagram = Voronoi(rng.uniform(0, SIDE, (count // 3, 2)))
    ridges = np.array(diagram.ridge_vertices)
    ends = diagram.vertices[ridges[(ridges >= 0).all(axis=1)]]
    return segments(ends[((ends > 0) & (ends < SIDE)).all(axis=(1, 2))])


def dashes(count, rng):
    """In random directions, and a third as long as they are apart."""
    starts, angles = rng.uniform(5, SIDE - 5, (count, 2)), rng.uniform(0, math.tau, count)
    steps = np.column_stack([np.cos(angles), np.sin(angles)]) * SIDE / math.sqrt(count) / 3
    return segments(np.stack([starts, starts + steps], axis=1))


def write(path, drawing, count):
    with open(path, "w") as file:
        size = f'width="{SIDE}mm" height="{SIDE}mm" viewBox="0 0 {SIDE} {SIDE}"'
        file.write(f'<svg xmlns="http://www.w3.org/2000/svg" {size} fill="none" stroke="black">\n')
        file.writelines(f"{shape}\n" for shape in drawing(count, np.random.default_rng(0)))
        file.write("</svg>\n")


class Result(NamedTuple):
    seconds: float
    megabytes: float
    strokes: int
    ink: float
    travel: float


def measured(command, output):
    """Run a command that writes polylines to `output`. Lengths are in millimetres."""
    spent = subprocess.check_output([sys.executable, "-c", MEASURE_A_COMMAND, *command])
    seconds, kilobytes = map(float, spent.split())
    root = ElementTree.parse(output).getroot()
    unit, tips, ink = SIDE / float(root.get("viewBox").split()[2]), [], 0
    for element in root.iter():
        ends = " ".join(element.get(name, "") for name in ("x1", "y1", "x2", "y2"))
        text = element.get("d") or element.get("points") or ends
        numbers = [unit * float(word) for word in re.findall(r"-?[\d.]+(?:e-?\d+)?", text)]
        if points := list(zip(numbers[::2], numbers[1::2], strict=True)):
            points += points[: element.tag.endswith("polygon")]
            ink += sum(map(math.dist, points, points[1:]))
            tips += points[0], points[-1]
    travel = sum(map(math.dist, tips[1::2], tips[2::2]))
    return Result(seconds, kilobytes / 1e3, len(tips) // 2, ink, travel)


def ours(folder):
    output = folder / "ours.svg"
    command = [sys.executable, "-m", "eulerzdd", "strokes", folder / "in.svg", "--output", output]
    return measured(command, output)


def peer(options):
    if options.vpype is None:
        print("peer: skipped; --vpype names the vpype command")
        return
    for drawing in lattice, circles, voronoi, dashes:
        with tempfile.TemporaryDirectory() as name:
            folder, output = Path(name), Path(name) / "theirs.svg"
            write(folder / "in.svg", drawing, options.segments)
            command = [options.vpype, "read", folder / "in.svg", *VPYPE.split(), "write", output]
            theirs, own = measured(command, output), ours(folder)
        targets = {
            "strokes": "1",
            "ink": "",
            "travel": "0.97" * (drawing is dashes),
            "seconds": "1",
        }
        for field, target in targets.items():
            a, b = getattr(own, field), getattr(theirs, field)
            report(
                f"{drawing.__name__}: {field}, {a:,.6g} over vpype's {b:,.6g}", a / b, "x", target
            )


def scale(options):
    for drawing in map(globals().get, options.drawings.split(",")):
        results = []
        for count in 100_000, 1_000_000:
            with tempfile.TemporaryDirectory() as name:
                write(Path(name) / "in.svg", drawing, count)
                results.append(result := ours(Path(name)))
            what = f"{drawing.__name__} of {count:,} segments, {result.megabytes:,.0f} MB"
            report(what, result.seconds, "s", "15" * (count == 100_000))
        small, large = results
        report("  time at ten times the size", large.seconds / small.seconds, "x", "about 10")
        report("  memory at ten times the size", large.megabytes / small.megabytes, "x", "about 10")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vpype", metavar="COMMAND", help="such as venv/bin/vpype")
    parser.add_argument("--segments", type=int, default=5000, help="of each drawing beside vpype")
    names = "lattice,circles,voronoi,dashes"
    parser.add_argument("--drawings", default=names, help=f"at large sizes (default: {names})")
    run_parts(parser, peer, scale)
