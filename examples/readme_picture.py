"""Draw four trails of the house of Santa Claus, to docs/trails.png or to the path given."""

import csv
import sys
from pathlib import Path

import networkx as nx

from eulerzdd import draw, enumerate_trails

here = Path(__file__).resolve().parent
path = sys.argv[1] if len(sys.argv) > 1 else here.parent / "docs" / "trails.png"


def rows(name):
    return csv.DictReader((here / name).read_text().splitlines())


house = nx.Graph((row["source"], row["target"]) for row in rows("house.csv"))
pos = {row["node"]: (float(row["x"]), float(row["y"])) for row in rows("house_positions.csv")}

trails = enumerate_trails(house)
chosen = range(0, len(trails), len(trails) // 4)
titles = [f"trails[{i}]" for i in chosen]
sheet = draw(house, [trails[i] for i in chosen], pos=pos, title=titles)
sheet.savefig(path, dpi=120, bbox_inches="tight")
print(f"drew {len(chosen)} of {len(trails)} trails to {path}")
