"""Lists and ranks the spanning trees that the last exits of a digraph's trails can form."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence

from eulerzdd.directed.adjugate import Adjugate
from eulerzdd.lazy import cached_property
from eulerzdd.runtime.run import Run

__all__ = ["Tree", "Trees"]

Tree = dict[int, int]  # the parent of each vertex but the root


class Trees:
    """The spanning trees toward `root`. `heads[u]` has the head of each arc from ``u``.

    A *fork* is a vertex whose arcs lead to more than one other vertex. The *weight* of a tree is
    the number of ways to choose its forks' arcs among parallel ones. Trees are sorted by the parent
    of the first fork, then by that of the second, and so on.

    Forks are ordered from the farthest from the root to the nearest, and each fork's heads from the
    nearest to the farthest. So if the first few forks choose parents without closing a cycle,
    giving each later fork its first head always completes a tree.
    """

    def __init__(self, heads: Mapping[int, Sequence[int]], root: int, run: Run) -> None:
        self._run = run
        place = _breadth_first(heads, root)
        self._arcs = {
            u: Counter(sorted((w for w in heads[u] if w != u), key=place.__getitem__))
            for u in place
            if u != root
        }
        self._forks = [u for u in reversed(self._arcs) if len(self._arcs[u]) > 1]
        # For each vertex, the number of the first fork on its way to the root, which may be the
        # vertex itself. The root counts as one more fork, after the last.
        self._fork_of = {u: i for i, u in enumerate([*self._forks, root])}
        for u, arcs in self._arcs.items():
            if len(arcs) == 1:
                self._fork_of[u] = self._fork_of[next(iter(arcs))]

    def first(self) -> Tree:
        """Return the first tree, in which each vertex takes the head nearest to the root."""
        return {u: next(iter(arcs)) for u, arcs in self._arcs.items()}

    def following(self, tree: Tree) -> Iterator[Tree]:
        """Yield this tree and all later ones. That takes no determinant."""
        while True:
            yield tree
            tree = dict(tree)
            for u in reversed(self._forks):
                heads = list(self._arcs[u])
                later = heads[heads.index(tree[u]) + 1 :]
                parent = next((w for w in later if not self._leads_back(tree, w, u)), None)
                tree[u] = heads[0] if parent is None else parent
                if parent is not None:
                    break
            else:
                return

    @cached_property
    def weight(self) -> int:
        """The total weight of all trees."""
        return self._adjugate.determinant()

    def at(self, weight: int) -> tuple[Tree, int]:
        """Find the tree at offset `weight`, if each tree takes up as much room as its weight.

        Returns the tree, and the total weight of the trees before it.
        """
        tree, passed, adjugate = self.first(), 0, self._adjugate.copy()
        for u in self._forks:
            heads, before = list(self._arcs[u]), self._weights_before(adjugate, u)
            place = bisect_right(range(len(heads)), weight - passed, key=before) - 1
            tree[u], passed = heads[place], passed + before(place)
            self._settle(adjugate, u, tree[u])
        return tree, passed

    def weight_before(self, tree: Tree) -> int:
        """Add up the weights of all trees before this one."""
        passed, adjugate = 0, self._adjugate.copy()
        for u in self._forks:
            passed += self._weights_before(adjugate, u)(list(self._arcs[u]).index(tree[u]))
            self._settle(adjugate, u, tree[u])
        return passed

    def _leads_back(self, tree: Tree, w: int, u: int) -> bool:
        """Say whether the path in `tree` from `w` reaches the fork `u` through earlier forks only.

        If so, making `w` the parent of `u` would close a cycle.
        """
        fork, stop = self._fork_of[w], self._fork_of[u]
        while fork < stop:
            fork = self._fork_of[tree[self._forks[fork]]]
        return fork == stop

    @cached_property
    def _adjugate(self) -> Adjugate:
        arcs = [
            Counter(map(self._fork_of.__getitem__, self._arcs[u].elements())) for u in self._forks
        ]
        return Adjugate(arcs, "a trail's position", self._run.restarted())

    def _weights_before(self, adjugate: Adjugate, u: int) -> Callable[[int], int]:
        """Map i to the weight of the remaining trees in which `u` has one of its first i heads."""
        arcs = self._arcs[u]
        heads = [self._fork_of[w] for w in arcs]
        return adjugate.trees_by_arcs(self._fork_of[u], heads, list(arcs.values()))

    def _settle(self, adjugate: Adjugate, u: int, parent: int) -> None:
        """Restrict `adjugate` to the trees in which `u` has this parent, by a rank-one update."""
        fork = self._fork_of[u]
        adjugate.replace(fork, {self._fork_of[parent]: self._arcs[u][parent]}, first_kept=fork + 1)


def _breadth_first(heads: Mapping[int, Sequence[int]], root: int) -> dict[int, int]:
    """Number the vertices as a search from the root against the arrows meets them."""
    tails: dict[int, list[int]] = {}
    for u, row in heads.items():
        for w in row:
            tails.setdefault(w, []).append(u)
    place, queue = {root: 0}, [root]
    for w in queue:
        for u in tails.get(w, ()):
            if u not in place:
                place[u] = len(queue)
                queue.append(u)
    return place
