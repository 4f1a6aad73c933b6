"""Finds the points and the segments that lie near each other."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from eulerzdd.errors import MissingExtraError, ResourceLimitError
from eulerzdd.graph import Floats, Ints
from eulerzdd.io.drawings.linework import first_equal, may_meet
from eulerzdd.turns.polylines import Indices, distances, ranges
from eulerzdd.wording import option, say

__all__ = ["MAX_PAIRS", "follow", "leaders", "nearby"]

# The most pairs of segments to compare, on top of an allowance for each segment.
MAX_PAIRS = 20_000_000
_PAIRS_PER_SEGMENT = 40
_PAIRS_PER_BATCH = 200_000
_SAMPLE = 500


def leaders(points: Floats, layers: Ints, reach: float) -> Indices:
    """Return each point's *leader*: itself, or an earlier point nearby that it merges into.

    Nearby means within about `reach`. A leader never merges into another point, so a long row of
    close points does not shrink to one.
    """
    from scipy.spatial import cKDTree

    # Many lines may cross near one point, which would give quadratically many pairs. So only the
    # first point in each small grid cell is searched, and the others share its leader.
    first = first_equal(*np.floor(points / (reach / 8)).T, layers)
    chosen = np.flatnonzero(first == np.arange(len(first)))
    tree = cKDTree(points[chosen], balanced_tree=False, compact_nodes=False)
    pairs = chosen[tree.query_pairs(reach, output_type="ndarray")]
    pairs = pairs[may_meet(*layers[pairs].T)]
    return follow(len(points), pairs[np.argsort(pairs[:, 0], kind="stable")])[first]


def follow(size: int, pairs: Indices) -> Indices:
    """Merge `size` items greedily along `pairs`, and return the leader of each item.

    A pair's second item follows its first, unless the second is in a group already or the first
    follows another item.
    """
    leader_of: dict[int, int] = {}
    for first, second in zip(*pairs.T.tolist(), strict=True):
        if second not in leader_of and leader_of.setdefault(first, first) == first:
            leader_of[second] = first
    leader = np.arange(size)
    leader[list(leader_of)] = list(leader_of.values())
    return leader


def nearby(
    segments: Floats, reach: float, points: Floats | None = None
) -> Iterator[tuple[Indices, Indices]]:
    """Yield batches of (point, segment) index pairs that may be within `reach` of each other.

    Without `points`, yield such pairs of segments, the earlier one first. A pair may come twice.
    """
    try:
        import shapely
    except ImportError:
        raise MissingExtraError.of("splitting lines", "svg") from None

    boxes, segment_of = _boxes(segments, reach / 2 if points is None else reach)
    tree = shapely.STRtree(np.asarray(shapely.linestrings(boxes)))
    asked = tree.geometries if points is None else np.asarray(shapely.points(points))
    sample = asked[np.random.default_rng(0).integers(len(asked), size=min(_SAMPLE, len(asked)))]
    hits = sum(tree.query(part).shape[1] for part in np.array_split(sample, 20)) / len(sample)
    if hits * len(asked) > 2 * MAX_PAIRS + _PAIRS_PER_SEGMENT * len(segments):
        raise ResourceLimitError(
            f"more than {MAX_PAIRS:,} pairs of lines cross or nearly do, which is the limit",
            say("{} joins lines only at their ends.", option("split", False)),
        )
    size = int(_PAIRS_PER_BATCH / (hits + 1)) + 1
    for begin in range(0, len(asked), size):
        which, found = tree.query(asked[begin : begin + size])
        which, found = which + begin, segment_of[found]
        if points is None:
            which = segment_of[which]
            which, found = which[which < found], found[which < found]
        yield which, found


def _boxes(segments: Floats, margin: float) -> tuple[Floats, Indices]:
    """Cover the segments with boxes. Return each box's two corners, and each box's segment.

    A long segment gets several boxes, since a single one would overlap many short segments that are
    far from it.
    """
    lengths = distances(segments[:, 0], segments[:, 1])
    counts = (lengths / (4 * lengths.mean())).astype(np.intp) + 1
    owner = np.arange(len(segments)).repeat(counts)
    step = ((segments[:, 1] - segments[:, 0]) / counts[:, None])[owner]
    begin = segments[owner, 0] + ranges(counts)[:, None] * step
    corners = np.minimum(begin, begin + step) - margin, np.maximum(begin, begin + step) + margin
    return np.stack(corners, axis=1), owner
