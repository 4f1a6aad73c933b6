"""Runs rows of the two frontier papers' tables, beside plain backtracking."""

import argparse
import sys
from collections.abc import Hashable

import networkx as nx
from common import Table, apart, matches, shuffled, timed

from eulerzdd import count_trails, enumerate_trails, families

# A row is k, the count, and the paper's nodes and seconds. A dash is a run that timed out.
DIAMONDS = """
    1 2 8 0.000228
    2 80 40 0.015503
    3 264320 286 0.032317
    4 67131225600 2164 0.071024
    5 1282298454848135168 17271 0.500763
    6 1823958835474044219224391680 148224 6.153548
    7 192178269775153104174170778660103782400 1382302 73.527219
    8 1495157006436041186484738405257449073460914460033024 14083862 942.330957
    9 - - -
"""


def backtrack(G: nx.Graph, source: Hashable) -> int:
    """Try every unused edge at every step."""
    ways = {v: [] for v in G}
    for edge, (u, v) in enumerate(G.edges()):
        ways[u].append((edge, v))
        ways[v].append((edge, u))
    used = [False] * G.number_of_edges()

    def count(at: Hashable, left: int) -> int:
        total = not left
        for edge, onward in ways[at]:
            if not used[edge]:
                used[edge] = True
                total += count(onward, left - 1)
                used[edge] = False
        return total

    sys.setrecursionlimit(len(used) + 1000)
    return count(source, len(used))


def run(description: str, tables: dict[str, list[tuple[str, str]]]) -> None:
    """`tables` has, for each table's number, its families with their rows."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--table", choices=tables, help="default: all")
    parser.add_argument("--csv", metavar="FILE", help="also write the rows here")
    parser.add_argument("--max-k", type=int, default=sys.maxsize, help="leave out larger graphs")
    parser.add_argument("--seconds", type=float, default=5, help="the cap on backtracking")
    options = parser.parse_args()
    columns = {"table": 5, "graph": 21, "trails": 20, "published": 20, "nodes": 9, "theirs": 9}
    columns |= {"count s": 8, "index s": 8, "their s": 10, "backtrack s": 12}
    table = Table(columns, options.csv)
    for number in [options.table] if options.table else tables:
        for family, rows in tables[number]:
            for k, published, their_nodes, their_seconds in map(
                str.split, rows.strip().split("\n")
            ):
                if int(k) > options.max_k:
                    continue
                G = families.FAMILIES[family](int(k))
                source, G = next(iter(G)), shuffled(G)
                counting, count = timed(lambda: count_trails(G, source, method="frontier"))
                indexing, trails = timed(lambda: enumerate_trails(G, source, method="frontier"))
                nodes, agree = trails.nodes, trails.count() == count
                agree &= trails.index(trails[count // 3]) == count // 3
                del trails
                plain = apart(lambda: backtrack(G, source), seconds=options.seconds)
                agree &= bool(plain.stopped) or plain.result == count
                match = agree and (None if published == "-" else matches(count, published))
                cells = [count, published, nodes, their_nodes, counting, indexing, their_seconds]
                table.add(number, f"{family}({k})", *cells, plain, match=match)
    table.finish()
