"""The order of the line graph's labels, which is the order of the ZDD's variables."""

from __future__ import annotations

import numpy as np

from eulerzdd.graph import Multigraph
from eulerzdd.linegraph import cost
from eulerzdd.structure.chains import contract_chains
from eulerzdd.structure.order import OrderSearch, positions

__all__ = ["LabelOrder"]


class LabelOrder:
    """The search for an order of a closed, simple graph's vertices."""

    def __init__(self, closed: Multigraph) -> None:
        self._closed, self._skeleton = closed, contract_chains(closed)
        weights = cost.nodes_per_state(closed.degrees[self._skeleton.vertices])
        self._search = OrderSearch(
            self._skeleton.core, weights, merge=False, unit_seconds=cost.SECONDS_PER_NODE
        )

    def order(self, horizon: float) -> list[int]:
        """The branching vertices as searched, each with the chains that it is the first on.

        Chains that lead on come after it. Those that come back to it come before, so that the
        search already knows their two ends to be joined.
        """
        closed, branching = self._closed, self._skeleton.vertices[self._search.order(horizon)]
        start = int(branching[0] if len(branching) else closed.ends[0, 0])
        visits = closed.vertex_at[closed.euler_tour(start)]
        # The tour passes each chain once, from one branching vertex to the next.
        begins_chain = (closed.degrees[visits] > 2) | (np.arange(len(visits)) == 0)
        tails = positions(branching, closed.n)[visits[begins_chain]]
        heads = np.roll(tails, -1)
        chain_places = np.minimum(tails, heads) + np.where(tails == heads, -0.25, 0.25)
        inner_places = chain_places[np.cumsum(begins_chain) - 1][~begins_chain]
        vertices = np.concatenate([branching if len(branching) else [start], visits[~begins_chain]])
        places = np.concatenate([np.arange(max(len(branching), 1)), inner_places])
        order: list[int] = vertices[np.argsort(places, kind="stable")].tolist()
        return order
