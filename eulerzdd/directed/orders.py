"""Numbers the orders of one vertex's exits. Each vertex is one digit of a trail's rank."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence

from eulerzdd.lazy import cached_property
from eulerzdd.structure.factorials import factorials

__all__ = ["Orders"]


class Orders:
    """The distinct permutations of `exits` that begin with one of ``exits[low:high]``.

    They are ranked in lexicographic order. `exits` are sorted and may repeat. An order lists them
    from the last taken to the first, so its first entry is the vertex's arc in the tree.

    >>> orders = Orders([1, 1, 2, 3], 2, 4)
    >>> orders.count, orders.at(4), orders.rank([3, 1, 2, 1])
    (6, [3, 1, 2, 1], 4)
    """

    def __init__(self, exits: Sequence[int], low: int, high: int) -> None:
        self._exits, self._low, self._high = exits, low, high

    @cached_property
    def _unrestricted(self) -> int:
        """The number of distinct orders, whichever exit they begin with."""
        repeats = Counter(self._exits).values()
        return int(factorials([len(self._exits)]) // factorials(repeats))

    @cached_property
    def count(self) -> int:
        return self._beginning_before(self._high - self._low)

    def at(self, rank: int) -> list[int]:
        """Return the order of this rank."""
        order = list(self._exits)
        order.insert(0, order.pop(self._low))
        # An order of low rank differs from the first order only in a suffix. Find the shortest
        # suffix with more than `rank` orders, and permute only that, so the numbers stay small.
        kept, orders, alike = len(order), 1, 0
        while orders <= rank and kept > 1:
            kept -= 1
            alike = alike + 1 if order[kept + 1 : kept + 2] == [order[kept]] else 1
            orders = orders * (len(order) - kept) // alike
        if orders > rank:
            return order[:kept] + _unrank(order[kept:], orders, rank)
        rank += self._beginning_before(self._low)
        return _unrank(list(self._exits), self._unrestricted, rank)

    def rank(self, order: Sequence[int]) -> int:
        """Return the rank of an order."""
        left, orders = list(self._exits), self._unrestricted
        rank = -self._beginning_before(self._low)
        for exit in order:
            before, orders = _take(left, exit, orders)
            rank += before
        return rank

    def advance(self, order: list[int]) -> bool:
        """Change `order` into the next one. After the last, wrap round and return False."""
        i = len(order) - 2
        while i >= 0 and order[i] >= order[i + 1]:
            i -= 1
        if i < 0 or (not i and order[0] == self._exits[self._high - 1]):
            order[:] = self.at(0)
            return False
        order[i + 1 :] = order[:i:-1]
        j = bisect_right(order, order[i], i + 1)
        order[i], order[j] = order[j], order[i]
        return True

    def _beginning_before(self, place: int) -> int:
        """Count the unrestricted orders that begin with one of ``exits[:place]``."""
        return self._unrestricted * place // len(self._exits)


def _unrank(left: list[int], orders: int, rank: int) -> list[int]:
    """Return the permutation of the sorted list `left` with this rank, out of `orders` in all."""
    order = []
    while rank:
        exit = left[rank * len(left) // orders]
        before, orders = _take(left, exit, orders)
        order.append(exit)
        rank -= before
    return order + left


def _take(left: list[int], exit: int, orders: int) -> tuple[int, int]:
    """Remove one `exit` from the sorted list `left`, which had `orders` distinct permutations.

    Returns how many of them began with a lesser exit, and how many with this one.
    """
    low, high, size = bisect_left(left, exit), bisect_right(left, exit), len(left)
    del left[high - 1]
    return orders * low // size, orders * (high - low) // size
