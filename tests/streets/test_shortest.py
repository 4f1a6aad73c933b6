"""The length and the bound of `postman`, against a search of all states."""

import random
import warnings

import pytest
from walks import FLAGS, check, fewest_u_turns, least_length, network

from eulerzdd import NoWalkError, largest_part, postman

ENDS = [
    {},
    {"source": 0},
    {"closed": False},
    {"closed": False, "source": 0},
    {"closed": False, "target": 0},
    {"closed": False, "source": 0, "target": 1},
]


def small(seed, **options):
    rng = random.Random(seed)
    nodes = rng.randint(2, 7)
    shares = rng.choice([0, 0.3, 0.6, 1]), rng.choice([0, 0.3, 0.7])
    return network(seed, nodes, rng.randint(nodes, 10), *shares, **options)


def solved(G, ends):
    """The network, or its largest part if a search finds no walk either, and the walk on it."""
    try:
        return G, postman(G, "length", **FLAGS, **ends)
    except NoWalkError:
        assert least_length(G, **ends) is None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            G = largest_part(G, "length", **FLAGS, **ends)
    except NoWalkError:
        return G, None
    return G, postman(G, "length", **FLAGS, **ends)


@pytest.mark.parametrize("ends", ENDS, ids=str)
def test_a_small_network_of_any_kind_is_solved_exactly(ends):
    draws = [lambda r: r.randrange(10), lambda r: r.randrange(2), lambda r: r.uniform(1, 9)]
    for seed in range(24):
        G, walk = solved(small(f"{seed}{ends}", draw=draws[seed % 3]), ends)
        if walk is not None:
            check(G, walk, **ends)
            assert walk.optimal
            assert walk.length == float(least_length(G, **ends))
            if walk.u_turns < len(walk.edges) - 1:
                assert walk.u_turns == fewest_u_turns(G, walk, as_ring=not ends)


def test_weights_of_very_different_sizes_never_give_a_false_proof():
    for seed in range(30):
        G, walk = solved(small(seed, draw=lambda rng: rng.choice([1, 2, 3, 10**15])), {})
        if walk is not None:
            check(G, walk)
            assert walk.bound <= least_length(G) <= walk.length
