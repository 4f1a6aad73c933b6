"""U-turns: the rule, the cost, and how many no trail can avoid."""

from __future__ import annotations

import numpy as np

from eulerzdd.graph import Ints
from eulerzdd.labels import LabelledGraph, Step
from eulerzdd.problem import Problem
from eulerzdd.turns.callbacks import Turns
from eulerzdd.turns.rule import Prices, Rule
from eulerzdd.wording import function, say

__all__ = ["no_u_turn", "u_turn"]


def no_u_turn(a: Step, b: Step) -> bool:
    """The rule that a step does not lead straight back to the node before.

    A loop is no U-turn, but going back along a parallel edge is one. For streets, see `postman`: it
    counts only a step back along the same street.

    Parameters
    ----------
    a, b
        Two steps in a row.

    Returns
    -------
    bool
        Whether the turn is allowed.

    Examples
    --------
    >>> no_u_turn(("A", "B", 0), ("B", "A", 1)), no_u_turn(("A", "B", 0), ("B", "C", 0))
    (False, True)
    """
    return bool(a[0] != b[1] or a[0] == a[1])


def u_turn(a: Step, b: Step) -> int:
    """The cost of a U-turn, as `no_u_turn` defines it.

    For streets, see `postman`: it counts only a step back along the same street.

    Parameters
    ----------
    a, b
        Two steps in a row.

    Returns
    -------
    int
        1 for a U-turn, and 0 for any other turn.

    Examples
    --------
    >>> u_turn(("A", "B", 0), ("B", "A", 1)), u_turn(("A", "B", 0), ("B", "C", 0))
    (1, 0)
    """
    return int(not no_u_turn(a, b))


def _as_rule(turns: Turns) -> Rule:
    far = _far_ends(turns.problem)
    obstacle = _unavoidable(turns.graph, turns.problem, far)
    return Rule(turns.problem, lambda p, q: far[p] != far[q], kinds=far, obstacle=obstacle)


def _as_prices(turns: Turns) -> Prices:
    far = _far_ends(turns.problem)
    return Prices(lambda p, q: (far[p] == far[q]).astype(np.int64), kinds=far)


vars(no_u_turn)["as_rule"] = _as_rule
vars(u_turn)["as_prices"] = _as_prices


def _far_ends(problem: Problem) -> Ints:
    """Number the closed graph's ports so that a U-turn is a turn between two equal numbers.

    A port's number is the vertex at its edge's other end. Ports of loops and of the closing edge
    make no U-turn, so each gets a number of its own.
    """
    graph = problem.graph
    far = np.arange(graph.n, graph.n + 2 * problem.closed.m, dtype=np.int32)
    np.copyto(far[: 2 * graph.m].reshape(-1, 2), graph.ends[:, ::-1], where=~graph.loops[:, None])
    return far


def _unavoidable(graph: LabelledGraph, problem: Problem, far: Ints) -> str | None:
    """Say why every trail makes a U-turn, or return None if no reason is found.

    A U-turn is forced if more than half of some node's edges lead to one neighbour. In an
    undirected graph nothing else forces one (Kotzig).
    """
    closed = problem.closed
    kinds = closed.n + len(far)
    bundles, sizes = np.unique(closed.vertex_at.astype(np.int64) * kinds + far, return_counts=True)
    excess = np.maximum(sizes - closed.degrees[bundles // kinds] // 2, 0)
    if not excess.any():
        return None
    vertex, neighbour = divmod(int(bundles[excess.argmax()]), kinds)
    total = int(excess.sum())
    cause = (
        f"every trail makes at least {total:,} U-turn{'s' * (total > 1)}, since most edges at "
        f"{graph.nodes[vertex]!r} lead to {graph.nodes[neighbour]!r}, as at a dead end"
    )
    cheapest = f"cheapest_{'circuit' if problem.circuits else 'trail'}(G, rules.u_turn)"
    return say("{}. {} makes the fewest.", cause, function(cheapest, "cheapest --cost u-turns"))
