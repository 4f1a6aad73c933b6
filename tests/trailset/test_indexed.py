"""A TrailSet as a sequence."""

import math
import os
import pickle
import random
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import brute
import networkx as nx
import pytest

from eulerzdd import ResourceLimitError, enumerate_circuits, enumerate_trails, families

METHODS = pytest.mark.parametrize("method", ["zdd", "frontier"])
LOOPY = nx.MultiGraph([(0, 1), (0, 1), (0, 1), (1, 1), (0, 2), (2, 0)])


@METHODS
def test_indices_and_slices_are_those_of_a_list(method):
    trails = enumerate_trails(LOOPY, method=method)
    listed = list(trails)
    assert list(reversed(trails)) == listed[::-1]
    assert trails[-1] == listed[-1]
    for part in [slice(3, 40), slice(None, None, 7), slice(-5, None), slice(9, 2, -2), slice(5, 5)]:
        assert trails[part] == listed[part]
    for outside in (len(listed), -len(listed) - 1):
        with pytest.raises(IndexError):
            trails[outside]
    with pytest.raises(TypeError):
        trails[1.0]


@METHODS
def test_a_set_of_any_size(method):
    trails = enumerate_trails(families.ring(60), method=method)
    assert trails.count() == 6**60
    assert repr(trails) == f"<TrailSet of 4.88e46 trails ({method})>"
    with pytest.raises(OverflowError, match=r"\.count\(\)"):
        len(trails)
    with pytest.raises(ResourceLimitError, match="Iterate"):
        trails[1:]
    for rank in (2**64 - 2, 2**128 - 2, 6**60 - 4):
        assert [trails.index(t) for t in trails[rank : rank + 4]] == list(range(rank, rank + 4))
    assert list(islice(trails, 3)) == trails[:3]


def test_a_count_past_the_limit_on_digits_has_a_repr():
    assert repr(enumerate_trails(families.ring(6000))).startswith("<TrailSet of 8.08e4668 trails")


@METHODS
def test_membership(method):
    G = nx.complete_graph(5)
    trails = enumerate_trails(G, 0, method=method)
    steps = list(trails[7].edges)
    assert trails.index(steps) == 7
    assert enumerate_trails(brute.shuffled(G, 0), 0)[3] in trails
    assert enumerate_trails(G, 1)[0] not in trails
    for other in (steps[:-1], steps + steps[:1], steps[::-1], [(0, 9)], 5, None, "ab", [[[]]]):
        assert other not in trails
    with pytest.raises(ValueError, match="not in this set"):
        trails.index(steps[1:])


@METHODS
def test_a_circuit_is_found_from_any_start_either_way(method):
    G = nx.complete_graph(5)
    circuits = enumerate_circuits(G, method=method)
    ranks = Counter(circuits.index(trail) for trail in enumerate_trails(G, 3))
    assert ranks == dict.fromkeys(range(132), 4)


@METHODS
def test_samples_are_uniform(method):
    trails = enumerate_trails(LOOPY, method=method)
    size, each = len(trails), 200
    drawn = Counter(trails.sample(size * each, seed=1))
    assert drawn.keys() == set(trails)
    chi_square = sum((times - each) ** 2 / each for times in drawn.values())
    assert abs(chi_square - (size - 1)) < 4 * math.sqrt(2 * (size - 1))


@METHODS
def test_samples_reach_every_bit_of_a_large_rank(method):
    trails = enumerate_trails(families.ring(50), method=method)
    ranks = [trails.index(trail) for trail in trails.sample(600, seed=2)]
    assert 250 < sum(rank % 2 for rank in ranks) < 350
    assert 250 < sum(2 * rank < trails.count() for rank in ranks) < 350


def test_seeds():
    trails = enumerate_trails(nx.complete_graph(5))
    assert trails.sample(9, 5) == trails.sample(9, random.Random(5)) != trails.sample(9, 6)
    assert trails.sample(0) == enumerate_trails(nx.star_graph(3)).sample(0) == []
    with pytest.raises(ValueError, match="odd degree"):
        enumerate_trails(nx.star_graph(3)).sample(1)
    with pytest.raises(ValueError, match="-1"):
        trails.sample(-1)


def test_the_order_is_the_same_in_every_process():
    script = (
        "import networkx as nx, eulerzdd\n"
        "G = nx.relabel_nodes(nx.circulant_graph(9, [1, 2]), str)\n"
        "for method in ('zdd', 'frontier'):\n"
        "    print([t.vertices for t in eulerzdd.enumerate_trails(G, method=method)[::997]])"
    )
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", script], env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "12"
    }
    assert len(outputs) == 1


def test_sets_live_side_by_side_across_threads():
    graphs = [brute.random_graph(seed) for seed in range(40)]
    with ThreadPoolExecutor(6) as pool:
        sets = list(pool.map(enumerate_trails, graphs))
        walks = pool.map(lambda trails: set(map(brute.walk_of, trails)), sets)
        assert list(walks) == [brute.walks(G) for G in graphs]


@METHODS
def test_sets_and_trails_pickle(method):
    trails = enumerate_trails(LOOPY, method=method)
    copy = pickle.loads(pickle.dumps(trails))
    assert copy.method == method
    assert list(copy) == list(trails) == pickle.loads(pickle.dumps(list(trails)))
