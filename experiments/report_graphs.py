"""The graphs of the line-graph report's Tables 3 and 4."""

from collections.abc import Hashable, Iterator

import networkx as nx

from eulerzdd import families

SIZES = {
    "Ring": [*range(1, 16), 20, 30],
    "Diamond": [*range(1, 6)],
    "Bunch": [*range(1, 13)],
    "Complete": [3, 5, 7, 9],
}


def report_graphs() -> Iterator[tuple[str, int, int, nx.Graph, Hashable]]:
    """Each graph's family, its row within that, its size, the graph and the report's source."""
    for family, sizes in SIZES.items():
        for row, k in enumerate(sizes):
            source = (0, 0) if family == "Diamond" else 0
            yield family, row, k, families.FAMILIES[family.lower()](k), source
