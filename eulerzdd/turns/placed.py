"""The base of the ready-made rules and costs that depend on where a graph lies."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import InputError
from eulerzdd.graph import Ints
from eulerzdd.labels import LabelledGraph, Step

__all__ = ["PortRule"]


class PortRule:
    """A ready-made rule or cost. It knows its graph, and so can answer for arrays of ports."""

    @property
    def made_for(self) -> LabelledGraph:
        raise NotImplementedError

    def of_ports(self, p: Ints, q: Ints) -> NDArray[Any]:
        """The answers for the turns that arrive by the ports `p` and leave by the ports `q`."""
        raise NotImplementedError

    def ports(self, a: Step, b: Step) -> tuple[int, int]:
        """The port by which a turn arrives, and the port by which it leaves."""
        dart_of = self.made_for.dart_of
        try:
            arriving, leaving = dart_of[a] ^ 1, dart_of[b]
        except KeyError as step:
            raise InputError(
                f"{step} is not a step of the graph that the rule was made for"
            ) from None
        if a[1] != b[0]:
            raise InputError(f"{a!r} then {b!r} is not a turn: the steps do not meet")
        return arriving, leaving

    def own_ports(self, graph: LabelledGraph) -> Ints | None:
        """Map each port of `graph` to the same port in the graph that this rule was made for.

        The two graphs may list their edges in different orders. Return None if their edges differ.
        """
        own = self.made_for
        mine, theirs = own.structure, graph.structure
        if (mine.m, mine.directed, own.keyed) != (theirs.m, theirs.directed, graph.keyed):
            return None
        if (
            np.array_equal(mine.ends, theirs.ends)
            and tuple(own.nodes) == tuple(graph.nodes)
            and (not own.keyed or tuple(own.keys) == tuple(graph.keys))
        ):
            return np.arange(2 * mine.m, dtype=np.int32)
        darts = np.array([own.dart_of.get(step, -1) for step in graph.step_of[::2]], dtype=np.int32)
        return None if (darts < 0).any() else np.column_stack([darts, darts ^ 1]).reshape(-1)
