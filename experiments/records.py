"""The circuits of diamonds (OEIS A253107) and square tori (A297385), and terms past those.

A term that is not among the published ones is counted again by another sweep order, and estimated.
"""

import argparse
from itertools import count
from pathlib import Path

import networkx as nx
from common import Table, apart, shuffled

from eulerzdd import count_circuits, estimate_circuits
from eulerzdd.api.posing import pose_question
from eulerzdd.families import diamond
from eulerzdd.planner.counts import CountPlan
from eulerzdd.runtime.run import Run

PUBLISHED = {
    "diamond": [
        1,
        40,
        132160,
        33565612800,
        641149227424067584,
        911979417737022109612195840,
        96089134887576552087085389330051891200,
        747578503218020593242369202628724536730457230016512,
    ],
    "torus": [2, 40, 8616, 15639936, 242230440480, 32098460087825856, 36433115190009846104160],
}


def torus(n):
    """With the loops and parallel edges of the two smallest."""
    steps = ((i, j, down) for i in range(n) for j in range(n) for down in (0, 1))
    return nx.MultiGraph(((i, j), ((i + down) % n, (j + 1 - down) % n)) for i, j, down in steps)


def sweep(G):
    """The predicted size of each layer, which tells two orders apart even on a symmetric graph."""
    request = pose_question(G, circuits=True, method="frontier").request
    plan, _ = CountPlan(request, Run()).pieces[0]
    return plan.best.schedule.states


def reordered(G, first):
    """G under labels for which the search finds another order than for `first`."""
    layers = sweep(first)
    return next(H for seed in count(1) if sweep(H := shuffled(G, seed)) != layers)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--diamonds", type=int, default=10, metavar="K", help="up to this size")
    parser.add_argument("--tori", type=int, default=9, metavar="N", help="up to this size")
    parser.add_argument("--checkpoint", type=Path, metavar="DIR", help="keep each count's state")
    parser.add_argument("--max-memory", type=float, metavar="BYTES")
    parser.add_argument("--csv", metavar="FILE", help="also write the table here")
    options = parser.parse_args()

    def counted(G, name):
        folder = options.checkpoint and options.checkpoint / name
        limit = options.max_memory
        run = apart(
            lambda: count_circuits(G, method="frontier", checkpoint=folder, max_memory=limit)
        )
        return run.result, run.seconds, round(run.megabytes)

    columns = {"graph": 11, "circuits": 101, "s": 8, "MB": 6, "again": 8, "estimate": 16}
    table = Table(columns, options.csv)
    for family, largest in (torus, options.tori), (diamond, options.diamonds):
        published = PUBLISHED[family.__name__]
        for k in range(1, largest + 1):
            name, G = f"{family.__name__}({k})", shuffled(family(k))
            circuits, *spent = counted(G, name)
            if k <= len(published):
                table.add(name, circuits, *spent, "", "", match=circuits == published[k - 1])
                continue
            second, again, _ = counted(reordered(family(k), G), f"{name}-again")
            # Given 1.4 s, it would not try an exact count of this size. One in a million honest
            # estimates is further from the truth than 2.5 times its interval.
            near = estimate_circuits(G, max_seconds=1.4, error=0.02, seed=k)
            is_near = 2 * abs(circuits - near.value) <= 5 * (near.high - near.value)
            agree = second == circuits and is_near and not near.exact
            table.add(name, circuits, *spent, again, near, match=None if agree else False)
    table.finish()


if __name__ == "__main__":
    main()
