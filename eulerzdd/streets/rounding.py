"""Rounds a fractional solution to a walk, and improves walks.

A walk is built in three steps: connect the required streets, make all degrees even by a T-join, and
add a cheapest flow. Once all degrees are even, that flow directs the two-way streets optimally.
"""

from __future__ import annotations

import numpy as np

from eulerzdd.arcs import Mask
from eulerzdd.graph import Floats, Multigraph
from eulerzdd.routes.blossom import odd_vertices, rounded_join
from eulerzdd.routes.network import as_matrix, edges_between, first_of_parallel
from eulerzdd.streets.job import Counts, Job, Passes
from eulerzdd.streets.program import Program

__all__ = ["Builder"]


class Builder:
    """Builds walks for one job. A method returns None if its choices leave no legal walk."""

    def __init__(self, job: Job, costs: Floats) -> None:
        self._job, self._costs, self.flows = job, costs, Program(job, costs)

    def build(self, extra: Floats, link_weights: Floats, join_weights: Floats) -> Passes | None:
        """Build a walk by the three steps, and polish it.

        `link_weights` choose the optional streets that connect the required ones, and
        `join_weights` choose the T-join. A free end takes the spoke that has the most passes in
        `extra`.
        """
        job = self._job
        needed = job.required | self._links(link_weights)
        spokes = np.arange(job.streets, job.graph.m - 1)
        for hub in job.graph.ends[-1] if len(spokes) else ():
            own = spokes[(job.graph.ends[spokes] == hub).any(axis=1)]
            if hub not in (job.start, job.goal):
                needed[own[extra[own].argmax()]] = True
        weights = np.where(job.is_street, join_weights, np.inf)
        join, _ = rounded_join(job.graph, weights, odd_vertices(job.graph, needed))
        passes = self.directed(needed.astype(np.int64) + join)
        return None if passes is None else self.polished(passes)

    def directed(self, counts: Counts) -> Passes | None:
        """Find the shortest walk that takes each edge at least `counts` times, by a cheapest flow.

        `counts` must give every vertex an even degree.
        """
        self.flows.require(counts)
        if (net := self._net_flow()) is None or ((net - counts) % 2).any():
            return None
        counts = np.maximum(counts, abs(net))
        return np.column_stack([counts + net, counts - net]).reshape(-1) // 2

    def polished(self, passes: Passes) -> Passes:
        """Shorten a walk by alternating two cheapest flows, until they gain nothing.

        The first keeps the directions of the required streets and of those that connect them, and
        chooses the other passes anew. The second keeps the parity of each edge's passes, and
        chooses the directions anew.
        """
        while True:
            forwards, backwards = passes.reshape(-1, 2).T
            counts, sign = forwards + backwards, np.sign(forwards - backwards)
            # Connect the required streets by streets that the walk already uses. Prefer those with
            # a net flow to those that it only walks there and back.
            weights = np.where(counts > 0, self._costs * np.where(sign, 0.01, 1), np.inf)
            needed = self._job.required | self._links(weights)
            leeway = 2 * (needed & (sign == 0))  # for a street that is walked there and back
            self.flows.limit_flow(needed * sign - leeway, needed * sign + leeway)
            if (net := self._net_flow()) is None:
                return passes
            better = self.directed(np.where(needed, 2 - net % 2, net % 2))
            if better is None:
                return passes
            if (passes - better) @ self._costs.repeat(2) <= 1e-6:
                return min(better, passes, key=self._job.extra)
            passes = better

    def crossed(self, one: Passes, other: Passes) -> Passes:
        """Combine two walks: take the shorter, and copy in the regions where the other is shorter.

        A *region* is a connected component of the edges on which the walks differ. Swapping one
        region keeps every vertex balanced, so only the walk's connectivity has to be checked.
        """
        job, costs = self._job, self._costs.repeat(2)
        base, donor = sorted((one, other), key=job.extra)
        differs = (base != donor).reshape(-1, 2).any(axis=1)
        regions = job.components(differs)[job.graph.vertex_at]
        gains = np.bincount(regions, (base - donor) * costs)
        for region in np.argsort(-gains)[: (gains > 0).sum()]:
            child = np.where(regions == region, donor, base)
            if job.is_connected_by(child[::2] + child[1::2] > 0):
                base = child
        return base

    def _net_flow(self) -> Counts | None:
        """Solve the flow problem and return each edge's net flow, or None if that fails.

        Rounding is safe: the simplex method ends at a basic solution, and those of a flow problem
        are integral.
        """
        return np.rint(self.flows.flows()[1]).astype(np.int64) if self.flows.solve() else None

    def _links(self, weights: Floats) -> Mask:
        """Find light optional streets that connect the required ones (Mehlhorn's Steiner tree).

        Each vertex is assigned to the nearest component of required streets. An edge whose ends are
        assigned to different components stands for a path between them, and a minimum spanning tree
        chooses among those paths.
        """
        job, graph = self._job, self._job.graph
        links = np.zeros(graph.m, dtype=np.bool_)
        if not job.is_in_pieces:
            return links
        from scipy.sparse.csgraph import dijkstra, minimum_spanning_tree

        edges = np.flatnonzero(job.is_street & ~job.required & np.isfinite(weights))
        edges = first_of_parallel(graph, edges[np.argsort(weights[edges], kind="stable")])
        optional = Multigraph(graph.n, graph.ends[edges])
        distance, before, nearest = dijkstra(
            as_matrix(optional, weights[edges]),
            directed=False,
            indices=np.flatnonzero(job.visited),
            return_predecessors=True,
            min_only=True,
        )
        piece = job.components(job.required & job.is_street)[np.maximum(nearest, 0)]
        spans = weights[edges] + distance[optional.ends].sum(axis=1)
        order = np.argsort(spans, kind="stable")[: np.isfinite(spans).sum()]
        borders = first_of_parallel(Multigraph(graph.n, piece[optional.ends]), order)
        between = Multigraph(graph.n, piece[optional.ends[borders]])
        # Add 1 to every weight, since SciPy leaves edges of weight 0 out of its tree.
        tree = minimum_spanning_tree(as_matrix(between, spans[borders] + 1)).nonzero()
        chosen = borders[edges_between(between, np.column_stack(tree))]
        # Follow the shortest paths from both ends of each chosen edge back to their components.
        while len(chosen):
            links[edges[chosen]] = True
            ends = np.unique(optional.ends[chosen])
            ends = ends[before[ends] >= 0]
            chosen = edges_between(optional, np.column_stack([ends, before[ends]]))
            chosen = chosen[~links[edges[chosen]]]
        return links
