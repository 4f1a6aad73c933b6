"""Builds a walk in three steps: connect the required streets, make all degrees even, add a flow.

In a graph of even degrees, a cheapest flow decides the directions of the two-way streets exactly.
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
    """Builds walks for one job. Each method gives None if its choices leave no legal walk."""

    def __init__(self, job: Job, costs: Floats) -> None:
        self._job, self._costs, self.flows = job, costs, Program(job, costs)

    def build(self, extra: Floats, link_weights: Floats, join_weights: Floats) -> Passes | None:
        """Connect and pair up by these weights. A free end goes where `extra` has most of it."""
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
        """Find the shortest walk with at least these passes, which give even degrees."""
        self.flows.require(counts)
        if (net := self._net_flow()) is None or ((net - counts) % 2).any():
            return None
        counts = np.maximum(counts, abs(net))
        return np.column_stack([counts + net, counts - net]).reshape(-1) // 2

    def polished(self, passes: Passes) -> Passes:
        """Improve a walk by two flows in turn: one keeps its directions, and one its parities."""
        while True:
            forwards, backwards = passes.reshape(-1, 2).T
            counts, sign = forwards + backwards, np.sign(forwards - backwards)
            # The walk's own optional streets connect it. Those that it passes twice cost most.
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
        """Improve the shorter of two walks by each region in which the other is shorter.

        The edges on which they differ fall into connected regions, and each is balanced by itself.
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
        """The simplex method ends in a corner, and all corners of a flow problem are whole."""
        return np.rint(self.flows.flows()[1]).astype(np.int64) if self.flows.solve() else None

    def _links(self, weights: Floats) -> Mask:
        """Find light optional streets that connect the required ones, by Mehlhorn's method.

        Each vertex belongs to the nearest piece of required streets. A minimum spanning tree over
        the borders between pieces says which shortest paths to take.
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
        # SciPy leaves edges of no weight out of its tree.
        tree = minimum_spanning_tree(as_matrix(between, spans[borders] + 1)).nonzero()
        chosen = borders[edges_between(between, np.column_stack(tree))]
        while len(chosen):
            links[edges[chosen]] = True
            ends = np.unique(optional.ends[chosen])
            ends = ends[before[ends] >= 0]
            chosen = edges_between(optional, np.column_stack([ends, before[ends]]))
            chosen = chosen[~links[edges[chosen]]]
        return links
