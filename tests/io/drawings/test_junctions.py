import math
import random
from collections import Counter

import numpy as np
import pytest
import shapely

from eulerzdd import ResourceLimitError
from eulerzdd.io.drawings import nearness
from eulerzdd.io.drawings.junctions import cut
from eulerzdd.turns.polylines import Polylines


def lines(*each):
    return Polylines.of([np.array(line, dtype=float) for line in each])


def degrees(pieces):
    """How many nodes have each degree but 2."""
    ends = Counter(map(tuple, np.concatenate([pieces.firsts, pieces.lasts]).tolist()))
    return Counter(degree for degree in ends.values() if degree != 2)


def ring(x, y, r, count=200, phase=0.0):
    angles = phase + np.arange(count) * math.tau / count
    points = np.column_stack([x + r * np.cos(angles), y + r * np.sin(angles)])
    return np.concatenate([points, points[:1]])


@pytest.mark.filterwarnings("ignore:lines of total length")
@pytest.mark.parametrize("seed", [*range(30), 74, 198])
def test_segments_on_a_grid_are_cut_as_geos_cuts_them_however_they_are_turned(seed):
    rng = random.Random(seed)
    ends = np.array([[rng.choices(range(5), k=2) for _ in "ab"] for _ in range(14)], dtype=float)
    ends = ends[(ends[:, 0] != ends[:, 1]).any(axis=1)]
    exact = shapely.get_parts(shapely.union_all([shapely.LineString(pair) for pair in ends]))
    expected = lines(*map(shapely.get_coordinates, exact))
    angle = rng.uniform(0, 7)
    turned = ends @ [[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]]
    noise = np.random.default_rng(seed).uniform(-1e-7, 1e-7, ends.shape) * (seed % 2)
    pieces, _ = cut(
        Polylines.straight(turned + noise), split=True, snap=1e-4 * (seed % 2), once=True
    )
    assert pieces.lengths().sum() == pytest.approx(expected.lengths().sum(), rel=1e-5)
    assert degrees(pieces) == degrees(Polylines(expected.points.round(9), expected.bounds))


def test_pieces_keep_the_order_and_direction_of_their_lines():
    pieces, origin = cut(
        lines([(4, 0), (0, 0)], [(1, 1), (1, -1), (3, -1), (3, 1)]), split=True, snap=0
    )
    assert origin.tolist() == [0, 0, 0, 1, 1, 1]
    assert pieces.firsts.tolist() == [[4, 0], [3, 0], [1, 0], [1, 1], [1, 0], [3, 0]]
    assert pieces[4].tolist() == [[1, 0], [1, -1], [3, -1], [3, 0]]


@pytest.mark.parametrize(("miss", "expected"), [(0.009, 3), (-0.009, 3), (0.02, 0), (-0.02, 4)])
def test_an_end_that_falls_short_or_overshoots_snaps_within_the_distance(miss, expected):
    pieces, _ = cut(lines([(0, 0), (2, 0)], [(1, 1), (1, miss)]), split=True, snap=0.01)
    assert degrees(pieces) == ({1: expected, expected: 1} if expected else {1: 4})


def test_without_splitting_only_ends_meet():
    cross = lines([(0, 0), (2, 2)], [(0, 2), (2, 0)], [(2.001, 0), (5, 0)], [(1.5, 1.5), (9, 2)])
    pieces, origin = cut(cross, split=False, snap=0.01)
    assert (origin.tolist(), degrees(pieces)) == ([0, 1, 2, 3], {1: 6})


@pytest.mark.parametrize("seed", range(20))
def test_tangent_polygons_meet_in_one_point(seed):
    rng = random.Random(seed)
    angle, far = rng.uniform(0, 7), 1 + rng.choice([0.6, -0.6]) + rng.uniform(-1e-4, 1e-4)
    other = ring(far * math.cos(angle), far * math.sin(angle), 0.6, 170, rng.random())
    pieces, _ = cut(lines(ring(0, 0, 1), other), split=True, snap=1e-3, once=True)
    assert degrees(pieces) == {4: 1}


@pytest.mark.parametrize("angle", [0, math.pi / 2, math.pi, -math.pi / 2])
def test_rings_that_touch_near_their_outermost_points_share_no_stretch(angle):
    inner = ring(0.3 * math.cos(angle + 0.01), 0.3 * math.sin(angle + 0.01), 0.7, 170, 0.017)
    assert degrees(cut(lines(ring(0, 0, 1), inner), split=True, snap=1e-3, once=True)[0]) == {4: 1}


def test_a_zigzag_crosses_a_line_with_each_segment():
    zigzag = [(x, (-1) ** x) for x in range(6)]
    assert degrees(cut(lines([(-1, 0), (9, 0)], zigzag), split=True, snap=0.01)[0]) == {1: 4, 4: 5}


def test_a_line_of_tiny_segments_does_not_touch_itself_or_shrink():
    pieces, _ = cut(lines(ring(0, 0, 1, 5000)), split=True, snap=0.01, once=True)
    assert len(pieces) == 1
    assert pieces.lengths()[0] == pytest.approx(math.tau, rel=1e-5)


def test_many_lines_through_nearly_one_point_share_it():
    tips = ring(0, 0, 1, 60)[:-1].reshape(2, 30, 2).swapaxes(0, 1).round(5)
    assert degrees(cut(Polylines.straight(tips), split=True, snap=1e-3)[0]) == {1: 60, 60: 1}


def test_copies_of_a_curve_with_other_vertices_are_kept_once():
    copies = lines(ring(0, 0, 1), ring(0, 0, 1, 170, 0.3)[::-1], ring(0, 0, 1, 301, 1)[:100])
    with pytest.warns(UserWarning, match=r"57\.1% of the ink .* drawn twice"):
        pieces, origin = cut(copies, split=True, snap=1e-3, once=True)
    assert (set(origin), degrees(pieces)) == ({0}, {})
    assert pieces.lengths().sum() == pytest.approx(math.tau, rel=1e-3)


def test_different_curves_between_the_same_points_both_stay():
    x = np.linspace(0, math.tau, 101)
    waves = lines(np.column_stack([x, np.sin(x)]), np.column_stack([x, -np.sin(x)]))
    pieces, _ = cut(waves, split=True, snap=1e-3, once=True)
    assert (len(pieces), degrees(pieces)) == (4, {4: 1})


def test_a_bridge_meets_only_what_it_ends_on():
    streets = lines(
        [(0, 0), (1, 0), (4, 0)], [(1, -1), (1, 0), (1, 1), (3, 1), (3, 0)], [(2, -1), (2, 2)]
    )
    pieces, _ = cut(streets, split=True, snap=0, layers=np.array([0, 1, 0], dtype=np.int32))
    assert degrees(pieces) == {1: 5, 3: 1, 4: 1}


def test_a_short_line_vanishes_between_others_but_not_by_itself():
    short = lines(
        [(0, 0), (1, 0)], [(1, 0), (1.001, 0)], [(1.001, 0), (1, 1)], [(5, 5), (5, 5.001)]
    )
    assert cut(short, split=True, snap=0.01)[1].tolist() == [0, 2, 3]


def test_too_many_crossings_are_refused(monkeypatch):
    monkeypatch.setattr(nearness, "MAX_PAIRS", 1000)
    tangle = Polylines.straight(np.random.default_rng(0).random((500, 2, 2)))
    with pytest.raises(ResourceLimitError, match=r"1,000 pairs of lines.*split=False"):
        cut(tangle, split=True, snap=0)
    assert len(cut(tangle, split=False, snap=0)[0]) == 500
