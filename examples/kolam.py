"""Draw a random kolam in one line of the pen: kolam.py [PICTURE] [DOTS ON A SIDE] [SEED]."""

import sys

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from eulerzdd import families, rules, sample_circuits

picture = sys.argv[1] if len(sys.argv) > 1 else "kolam.png"
dots = int(sys.argv[2]) if len(sys.argv) > 2 else 30
seed = int(sys.argv[3]) if len(sys.argv) > 3 else None

grid = families.kolam(dots)
(circuit,) = sample_circuits(grid, 1, allow=rules.no_crossing(grid), seed=seed)

# The pen curves from the middle of each edge to that of the next, drawn toward the node between.
corners = np.array(circuit.vertices, dtype=float)
middles = (corners[:-1] + corners[1:]) / 2
curves = np.stack([corners[1:], np.roll(middles, -1, axis=0)], axis=1).reshape(-1, 2)
line = Path([middles[0], *curves], [Path.MOVETO] + [Path.CURVE3] * len(curves))

figure = Figure(figsize=(9, 9), facecolor="#6b2d1a")
axes = figure.add_axes((0, 0, 1, 1), aspect=1, xlim=(-2, 2 * dots), ylim=(-2, 2 * dots))
axes.set_axis_off()
axes.add_patch(PathPatch(line, facecolor="#a8502c", edgecolor="white", linewidth=40 / dots))
axes.scatter(*2 * np.indices((dots, dots)), s=(70 / dots) ** 2, color="white", linewidths=0)
figure.savefig(picture)
print(f"drew one line of {len(circuit)} steps to {picture}")
