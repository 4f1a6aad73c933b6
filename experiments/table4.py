"""Table 4 of Hanada et al. (2014): the sizes of the line graphs, and Table 2's formulas for them.

Table 2's "maximum degree" is that before the dummies for Diamond and Complete, and after them for
Bunch; it is checked in those senses.
"""

import argparse

from common import Table
from report_graphs import report_graphs

from eulerzdd.api.posing import pose
from eulerzdd.labels import as_labelled
from eulerzdd.linegraph import steps

# Vertices/edges.
PUBLISHED = {
    "Ring": "7/14 12/27 17/40 22/53 27/66 32/79 37/92 42/105 47/118 52/131 57/144 62/157 67/170 "
    "72/183 77/196 102/261 152/391",
    "Diamond": "6/9 18/41 38/93 66/169 102/269",
    "Bunch": "3/2 5/8 7/14 9/24 11/34 13/48 15/62 17/80 19/98 21/120 23/142 25/168",
    "Complete": "5/8 12/39 23/118 38/269",
}
# The prepared graph's vertices and edges, its line graph's edges, and the maximum degree.
TABLE_2 = {
    "Ring": lambda k: (3 * k + 3, 5 * k + 2, 13 * k + 1, 4),
    "Diamond": lambda k: (
        2 * k * (k + 1) + 2,
        4 * k * k + 2,
        9 if k == 1 else 4 * k * (3 * k - 2) + 9,
        4,
    ),
    "Bunch": lambda k: (k + 3, 2 * k + 1, k * (k + 2) - k % 2, k + 2 - k % 2),
    "Complete": lambda k: (k + 2, k * (k - 1) // 2 + 2, (k**3 - 3 * k * k + 6 * k - 2) // 2, k - 1),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--csv", metavar="FILE", help="also write the table here")
    columns = {"graph": 12, "L(G)": 8, "published": 10, "prepared": 15, "table 2": 15}
    table = Table(columns, parser.parse_args().csv)
    for family, row, k, G, source in report_graphs():
        problem, _ = pose(as_labelled(G), source)
        prepared = steps.add_dummies(steps.make_simple(problem.graph), problem)
        edges = steps.build_line_graph(prepared).edges
        # Diamond(1), a square, reaches its degree of 4 only with the dummies.
        before_dummies = family in ("Diamond", "Complete") and (family, k) != ("Diamond", 1)
        degree = (problem.graph if before_dummies else prepared.graph).degrees.max()
        ours = f"{len({vertex for edge in edges for vertex in edge})}/{len(edges)}"
        sizes = f"{prepared.graph.n}/{prepared.graph.m}/{len(edges)}/{degree}"
        published, formulas = PUBLISHED[family].split()[row], "/".join(map(str, TABLE_2[family](k)))
        match = (ours, sizes) == (published, formulas)
        table.add(f"{family}({k})", ours, published, sizes, formulas, match=match)
    table.finish()


if __name__ == "__main__":
    main()
