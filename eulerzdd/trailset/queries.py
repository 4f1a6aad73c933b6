"""Questions about turns, operations between sets, and saving."""

from __future__ import annotations

import operator
import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from eulerzdd.directed.index import Best
from eulerzdd.directed.oriented import Oriented
from eulerzdd.directed.tally import count_turns
from eulerzdd.engine import Request
from eulerzdd.errors import InputError, ResourceLimitError
from eulerzdd.frontier.dag import Dag
from eulerzdd.graph import Ints
from eulerzdd.io.store import saved
from eulerzdd.labels import Step
from eulerzdd.lazy import cached_property
from eulerzdd.linegraph import export
from eulerzdd.linegraph.cheapest import ascending
from eulerzdd.linegraph.zdd import Zdd
from eulerzdd.planner.exact import ANY_WIDTH, plan_set
from eulerzdd.problem import Turn
from eulerzdd.runtime.run import Run
from eulerzdd.structure.chains import forced_mates
from eulerzdd.trail import Trail
from eulerzdd.trailset.index import DiagramIndex
from eulerzdd.trailset.indexed import IndexedTrails
from eulerzdd.turns.callbacks import Allow, TurnCost, Turns
from eulerzdd.wording import option, say

if TYPE_CHECKING:
    import networkx as nx
    from _eulerzdd.linegraph import ZddTrails

__all__ = ["TrailSet", "load"]

_QUERY_BYTES_PER_NODE = 40


class TrailSet(IndexedTrails):
    """An immutable set of trails in a fixed order, from `enumerate_trails` or `load`.

    A *turn* is two consecutive steps ``a, b`` of a trail. Questions about turns need the ZDD; a
    set of another engine builds it when first asked, under the limits that it was given.

    Examples
    --------
    >>> import networkx as nx
    >>> from eulerzdd import enumerate_trails
    >>> trails = enumerate_trails(nx.complete_graph(5))
    >>> trails
    <TrailSet of 528 trails (zdd)>
    >>> trails.index(trails[100])
    100
    >>> len(trails.including((0, 1), (1, 2)) | trails.excluding((0, 1), (1, 2)))
    528
    """

    def including(self, a: Step, b: Step) -> TrailSet:
        """Keep the trails that take the turn from step `a` to step `b`.

        Parameters
        ----------
        a, b
            Two steps, each ``(u, v)`` or ``(u, v, key)``.

        Returns
        -------
        TrailSet
            Those trails.

        Raises
        ------
        ValueError
            If `a` and `b` are no turn of the graph.
        ResourceLimitError
            If the set has no ZDD yet, and the ZDD is too large to build.

        Examples
        --------
        >>> from eulerzdd import enumerate_trails, families
        >>> trails = enumerate_trails(families.complete(5))
        >>> len(trails.including((0, 1), (1, 2)))
        176
        """
        arrivals, departures = self._turns.ports(a, b)
        if len(arrivals) == len(departures) == 2:
            return self - self.excluding(a, b)
        # A trail takes exactly one turn at each port, so forbidding a port's other turns forces
        # this one.
        single = arrivals if len(arrivals) == 1 else departures
        touching = np.isin(self._zdd.turns, list(single)).any(axis=1)
        return self._with(self._zdd.without(touching & ~self._joining(arrivals, departures)))

    def excluding(self, a: Step, b: Step) -> TrailSet:
        """Keep the trails that do not take the turn from step `a` to step `b`.

        Parameters
        ----------
        a, b
            Two steps, each ``(u, v)`` or ``(u, v, key)``.

        Returns
        -------
        TrailSet
            Those trails.

        Raises
        ------
        ValueError
            If `a` and `b` are no turn of the graph.
        ResourceLimitError
            If the set has no ZDD yet, and the ZDD is too large to build.

        Examples
        --------
        >>> from eulerzdd import enumerate_trails, families
        >>> trails = enumerate_trails(families.complete(5))
        >>> len(trails.excluding((0, 1), (1, 2)))
        352
        """
        ports = self._turns.ports(a, b)
        return self._with(self._zdd.without(self._joining(*ports)))

    def where(self, allow: Allow) -> TrailSet:
        """Keep the trails that obey a rule.

        Parameters
        ----------
        allow
            ``allow(a, b)`` says whether step `b` may follow step `a`. See `eulerzdd.rules`.

        Returns
        -------
        TrailSet
            The trails whose every turn is allowed.

        Raises
        ------
        ValueError
            If the rule tells an undirected turn from its reverse.
        ResourceLimitError
            If the set has no ZDD yet, and the ZDD is too large to build.

        Examples
        --------
        >>> from eulerzdd import enumerate_trails, families
        >>> trails = enumerate_trails(families.complete(5))
        >>> len(trails.where(lambda a, b: {a[0], a[1], b[1]} != {0, 1, 2}))
        184
        """
        rule = self._turns.rule(allow)
        allowed = np.array(self._turns.ask(rule.ask, self._zdd.turns, True), dtype=np.bool_)
        kept = self._zdd.without(~allowed)
        if rule.conflict is not None and kept.nodes:
            compatible = kept.matchings(self._problem.closed, rule.conflict)
            kept = kept.combine(operator.and_, compatible, self._run.restarted())
        return self._with(kept)

    def cheapest(self, cost: TurnCost) -> Iterator[tuple[Any, Trail]]:
        """List the trails from the cheapest on, lazily.

        Parameters
        ----------
        cost
            ``cost(a, b)`` is the cost of taking step `b` after step `a`. It may be negative, and
            infinity forbids the turn.

        Returns
        -------
        iterator of (number, Trail)
            Each trail with the total over its turns, in ascending total.

        Raises
        ------
        ValueError
            If a cost is NaN, or differs between an undirected turn and its reverse.
        ResourceLimitError
            If the set has no ZDD yet, and the ZDD is too large to build.

        Examples
        --------
        >>> from eulerzdd import enumerate_trails, families
        >>> trails = enumerate_trails(families.complete(5))
        >>> total, trail = next(trails.cheapest(lambda a, b: abs(a[0] - b[1])))
        >>> total
        13
        """
        found = ascending(self._zdd, self._turns.costs(cost, self._zdd.turns), self._run)
        return ((total, self._trail_taking(variables)) for total, variables in found)

    def turn_counts(self) -> dict[tuple[Step, Step], int]:
        """Count, for each turn of the graph, the trails that take it.

        Returns
        -------
        dict
            From each turn ``(a, b)`` to its count. An undirected turn is listed once, and can be
            looked up in either direction.

        Raises
        ------
        ResourceLimitError
            If the set has no ZDD yet, and the ZDD is too large to build.

        Notes
        -----
        Where ``distinct="vertices"`` merges parallel edges, the first stands for them all, and a
        trail counts as often as it takes the turn.

        Examples
        --------
        >>> from eulerzdd import enumerate_trails, families
        >>> trails = enumerate_trails(families.complete(5))
        >>> trails.turn_counts()[(0, 1), (1, 2)]
        176
        """
        if isinstance(self._diagram, Best):
            return count_turns(self._graph, self._problem, self.count, self._run.restarted())
        return self._turns.counts(self._variables, self._paths.variable_counts(), self.count())

    def __and__(self, other: TrailSet) -> TrailSet:
        return self._combine(operator.and_, other)

    def __or__(self, other: TrailSet) -> TrailSet:
        return self._combine(operator.or_, other)

    def __sub__(self, other: TrailSet) -> TrailSet:
        return self._combine(lambda mine, theirs: mine & ~theirs, other)

    def __xor__(self, other: TrailSet) -> TrailSet:
        return self._combine(operator.xor, other)

    def __le__(self, other: TrailSet) -> bool:
        if not isinstance(other, TrailSet):
            return NotImplemented
        self._ports_of(other)
        if self is other or not self or self.count() > other.count():
            return self.count() <= other.count()
        # A DAG or a digraph's index holds all trails of its problem. If either set is one of those,
        # and both tell the same trails apart, comparing the sizes was enough.
        mine, theirs = (
            (p.one_way_loops, p.merge_parallel) for p in (self._problem, other._problem)
        )
        whole = any(isinstance(trails._diagram, Dag | Best) for trails in (self, other))
        return (mine == theirs and whole) or not self - other

    def __lt__(self, other: TrailSet) -> bool:
        if not isinstance(other, TrailSet):
            return NotImplemented
        return self <= other and self.count() < other.count()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, TrailSet):
            return NotImplemented
        return not self._mismatch(other) and self.count() == other.count() and self <= other

    def line_graph(self) -> nx.Graph[int]:
        """Build the labelled line graph whose paths `to_graphset` gives.

        Returns
        -------
        networkx.Graph
            As from `eulerzdd.line_graph`.

        Raises
        ------
        ResourceLimitError
            If the graph has over two million turns.

        Examples
        --------
        >>> from eulerzdd import enumerate_trails, families
        >>> trails = enumerate_trails(families.complete(5))
        >>> trails.line_graph().number_of_nodes()
        12
        """
        return export.to_networkx(self._graph, self._problem)

    def to_graphset(self) -> Any:
        """Hand the trails to Graphillion. This replaces its global universe.

        Returns
        -------
        graphillion.GraphSet
            The trails as Hamiltonian paths in `line_graph`.

        Raises
        ------
        ResourceLimitError
            If the line graph has over 65,535 vertices and edges, or the ZDD is too large.

        Examples
        --------
        >>> from eulerzdd import enumerate_trails, families
        >>> trails = enumerate_trails(families.complete(5))
        >>> trails.to_graphset().len()
        528
        """
        return export.to_graphset(self._problem, self._zdd)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the graph and the diagram to one file, for `load`. The write is atomic.

        Parameters
        ----------
        path
            The file to write.

        Raises
        ------
        TypeError
            If a node or a key is not an int, a float, a str or a tuple of those.
        OSError
            If the file cannot be written.

        Examples
        --------
        >>> from eulerzdd import enumerate_trails, families
        >>> trails = enumerate_trails(families.complete(5))
        >>> import tempfile
        >>> from eulerzdd import load
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     trails.save(f"{folder}/k5.ezdd")
        ...     load(f"{folder}/k5.ezdd")[7] == trails[7]
        True
        """
        saved.write(path, saved.Saved(self._graph, self._problem, self._diagram, self._reason))

    @cached_property
    def _built_zdd(self) -> TrailSet:
        """The same trails held as a ZDD, for a set that another engine built."""
        if self._problem.merge_parallel:
            raise InputError(
                "this needs the ZDD, which tells parallel edges apart",
                say("Use {}.", option("distinct", "edges")),
            )
        run, diagram = self._run.restarted(), self._diagram
        rule = diagram.orientation.rule(self._problem) if isinstance(diagram, Oriented) else None
        try:
            zdd = plan_set(Request(self._problem, rule, Zdd.method), run).execute(run)
        except ResourceLimitError as error:
            pruned = say("A set built with {} needs only the turns allowed.", option("allow"))
            error.amend(*[pruned] * (rule is None), ANY_WIDTH)
            raise
        return self._with(cast(Zdd, zdd))

    @property
    def _as_zdd(self) -> TrailSet:
        return self if isinstance(self._diagram, Zdd) else self._built_zdd

    @property
    def _zdd(self) -> Zdd:
        zdd = cast(Zdd, self._as_zdd._diagram)
        self._run.require("a question about turns", _QUERY_BYTES_PER_NODE * zdd.nodes)
        return zdd

    @property
    def _paths(self) -> ZddTrails:
        return cast("ZddTrails", cast(DiagramIndex, self._as_zdd._index).paths)

    @property
    def _variables(self) -> list[Turn]:
        return [(p, q) for p, q in self._zdd.turns.tolist()]

    @property
    def _turns(self) -> Turns:
        return Turns(self._graph, self._problem)

    def _with(self, zdd: Zdd) -> TrailSet:
        return TrailSet(self._graph, self._problem, zdd, self._run, self._reason)

    def _joining(self, arrivals: set[int], departures: set[int]) -> np.ndarray:
        """Mark the ZDD's variables that pair a port of `arrivals` with a port of `departures`."""
        arriving, leaving = (np.isin(self._zdd.turns, list(p)) for p in (arrivals, departures))
        return np.asarray((arriving & leaving[:, ::-1]).any(axis=1))

    def _trail_taking(self, variables: list[int]) -> Trail:
        mates = forced_mates(self._problem.closed)
        p, q = self._zdd.turns[variables].T
        mates[p], mates[q] = q, p
        return next(self._trails([self._paths.walk(mates)]))

    def _combine(self, operation: Callable[[int, int], int], other: TrailSet) -> TrailSet:
        if not isinstance(other, TrailSet):
            return NotImplemented
        port_of = self._ports_of(other)
        zdd = self._zdd.combine(operation, other._zdd.renamed(port_of), self._run.restarted())
        one_way = self._problem.one_way_loops and other._problem.one_way_loops
        problem = replace(self._problem, one_way_loops=one_way, merge_parallel=False)
        return TrailSet(self._graph, problem, zdd, self._run, self._reason)

    def _mismatch(self, other: TrailSet) -> str | None:
        """Say why the two sets cannot be compared or combined, or return None if they can."""
        mine, theirs = self._problem, other._problem
        steps, own = other._graph.step_of[::2], self._graph.dart_of
        is_alike = mine.graph.directed == theirs.graph.directed and len(steps) == mine.graph.m
        if not (is_alike and all(step in own for step in steps)):
            return "the two sets belong to different graphs"
        if mine.circuits != theirs.circuits:
            return "one set holds circuits, and the other trails"
        sources = self._graph.nodes[mine.start], other._graph.nodes[theirs.start]
        if not mine.circuits and sources[0] != sources[1]:
            return "the two sets have different sources, {!r} and {!r}".format(*sources)
        return None

    def _ports_of(self, other: TrailSet) -> Ints:
        """Map each port of `other` to this set's port, or raise `InputError` on a mismatch."""
        if mismatch := self._mismatch(other):
            raise InputError(mismatch)
        mine, theirs, m = self._problem, other._problem, self._problem.graph.m
        darts = [self._graph.dart_of[step] for step in other._graph.step_of[::2]]
        ports = np.array([*darts, 2 * m][: mine.closed.m], dtype=np.int32)
        reordered = (np.diff(ports >> 1) < 0).any() or (mine.circuits and ports[0])
        if mine.one_way_loops and theirs.one_way_loops and reordered:
            raise InputError(
                'with loops and distinct="edges", the two graphs must list their edges in the same '
                "order",
                "Build both sets from one graph.",
            )
        return np.column_stack([ports, ports ^ 1]).reshape(-1)


def load(
    path: str | os.PathLike[str],
    *,
    max_memory: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    max_seconds: float | None = None,
) -> TrailSet:
    """Read a set that `TrailSet.save` wrote. Loading runs no code from the file.

    Parameters
    ----------
    path
        The file to read.
    max_memory, threads, progress, max_seconds
        The limits for the questions to the set, as for `enumerate_trails`.

    Returns
    -------
    TrailSet
        The same trails in the same order.

    Raises
    ------
    FileFormatError
        If the file is cut short, altered, or of a newer version.
    ResourceLimitError
        If it does not fit into `max_memory`.

    Examples
    --------
    >>> from eulerzdd import enumerate_trails, families
    >>> trails = enumerate_trails(families.complete(5))
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     trails.save(f"{folder}/k5.ezdd")
    ...     load(f"{folder}/k5.ezdd")[7] == trails[7]
    True
    """
    run = Run(max_memory, threads, progress, max_seconds)
    graph, problem, diagram, reason = saved.read(path, run)
    return TrailSet(graph, problem, diagram, run, reason)
