"""The answer of `postman`."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field

from eulerzdd import notebook
from eulerzdd.graph import Ints
from eulerzdd.labels import Step
from eulerzdd.streets.town import Town

__all__ = ["Walk"]

_SHOWN_NODES = 13


@dataclass(frozen=True, repr=False)
class Walk:
    """A walk over every required street, from `postman`.

    Attributes
    ----------
    vertices : tuple
        The nodes in walking order, one more than there are steps.
    edges : tuple
        The steps as they are walked: ``(u, v)``, or ``(u, v, key)`` in a multigraph.
    streets : tuple
        The edge of each step, as the graph names it. A two-way street that a digraph lists in both
        directions is always named by the first of the two.
    length : int or float
        The total weight of the steps.
    bound : int or float
        No walk is shorter than this.
    optimal : bool
        Whether it is proved that no walk is shorter than `length`, which is then the bound. If the
        weights are not whole numbers, that holds up to rounding.
    u_turns : int
        How often a step goes straight back along the street of the step before.

    Examples
    --------
    >>> from eulerzdd import postman
    >>> walk = postman([("a", "b"), ("b", "c")], source="a")
    >>> walk
    <Walk of 4 steps from 'a' and back: length 4, optimal, 1 U-turn>
    >>> walk.vertices
    ('a', 'b', 'c', 'b', 'a')
    """

    vertices: tuple[Hashable, ...]
    edges: tuple[Step, ...]
    streets: tuple[Step, ...]
    length: int | float
    bound: int | float
    optimal: bool
    u_turns: int
    # For the package's writers and pictures: the streets, and the steps as darts of their graph.
    town: Town = field(compare=False)
    darts: Ints = field(compare=False)

    def __repr__(self) -> str:
        first, last, steps = self.vertices[0], self.vertices[-1], len(self.edges)
        goal = "and back" if first == last else f"to {last!r}"
        proof = "optimal" if self.optimal else f"bound {_number(self.bound)}"
        return (
            f"<Walk of {steps:,} step{'s' * (steps != 1)} from {first!r} {goal}: length "
            f"{_number(self.length)}, {proof}, {self.u_turns:,} U-turn{'s' * (self.u_turns != 1)}>"
        )

    def _repr_html_(self) -> str:
        nodes = " -> ".join(map(repr, self.vertices[:_SHOWN_NODES]))
        rows = {
            "length": _number(self.length),
            "bound": _number(self.bound),
            "optimal": self.optimal,
            "U-turns": f"{self.u_turns:,}",
            "nodes": nodes + " ..." * (len(self.vertices) > _SHOWN_NODES),
        }
        return notebook.table(f"Walk of {len(self.edges):,} steps", rows.items())


def _number(length: int | float) -> str:
    return f"{length:,}" if isinstance(length, int) else f"{length:,.8g}"
