"""Published counts, under shuffled labels."""

import math

import brute
import networkx as nx
import pytest

from eulerzdd import count_circuits, count_trails, enumerate_trails, families

DIAMONDS = [
    2,
    80,
    264320,
    67131225600,
    1282298454848135168,
    1823958835474044219224391680,
    192178269775153104174170778660103782400,
]


@pytest.mark.parametrize("method", ["zdd", "frontier"])
@pytest.mark.parametrize(
    ("G", "source", "count"),
    [
        (families.ring(30), 0, 6**30),
        (families.diamond(1), (0, 0), 2),
        (families.diamond(2), (0, 0), 160),
        (families.diamond(3), (0, 0), 528640),
        (families.diamond(4), (-4, 0), DIAMONDS[3]),
        (families.bunch(8), 0, 40320),
        (families.subdivided_bunch(7), 0, 5040),
        (families.complete(5), 0, 528),
    ],
)
def test_the_line_graph_report(G, source, count, method):
    assert enumerate_trails(brute.shuffled(G, 1), source, method=method).count() == count


@pytest.mark.parametrize(
    ("G", "source", "count"),
    [
        *[(families.diamond(k), (-k, 0), DIAMONDS[k - 1]) for k in (5, 6, 7)],
        (families.complete(7), 0, 389928960),
        (families.complete(9), 0, 3646080228084940800),
        (families.bunch(101), 0, math.factorial(101)),
        (families.ring(1000), 0, 6**1000),
    ],
)
def test_the_frontier_papers(G, source, count):
    G = brute.shuffled(G, 2)
    assert count_trails(G, source, method="frontier") == count
    trails = enumerate_trails(G, source, method="frontier")
    assert trails.count() == count
    assert trails.index(trails[count // 3]) == count // 3


@pytest.mark.parametrize(
    ("G", "count"),
    [
        *zip(map(families.antiprism, (3, 4, 5)), (372, 2932, 22484), strict=True),
        *[
            (nx.cartesian_product(nx.cycle_graph(3), nx.cycle_graph(n)), count)
            for n, count in [(3, 8616), (4, 207496), (5, 4788808)]
        ],
    ],
)
@pytest.mark.parametrize("method", ["zdd", "frontier", "dense"])
def test_oeis_a297384_and_a282621(G, count, method):
    assert count_circuits(brute.shuffled(G, 3), method=method) == count


@pytest.mark.parametrize(("n", "count"), [(3, 3), (4, 256), (5, 972000)])
@pytest.mark.parametrize("method", ["zdd", "best"])
def test_oeis_a232545(n, count, method):
    assert count_circuits(nx.complete_graph(n, nx.DiGraph), method=method) == count


@pytest.mark.parametrize(
    ("n", "twice"),
    [
        (11, 257326999238092967427785160130560),
        (13, 6705710151431658873046319662156165939200000000000000),
    ],
)
def test_oeis_a135388(n, twice):
    assert 2 * count_circuits(brute.shuffled(families.complete(n), 4)) == twice
