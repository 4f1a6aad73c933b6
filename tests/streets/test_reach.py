"""Streets that cannot be reached or left, and the largest part that can be walked."""

import pickle
import warnings
from contextlib import suppress
from itertools import compress, product

import networkx as nx
import pytest
from walks import FLAGS, least_length, network, required

from eulerzdd import NoTrailError, NoWalkError, largest_part, postman


def export():
    """A ring, with a way in, a way out of two streets, and a loose street."""
    G = nx.DiGraph(crs="EPSG:4326")
    streets = {"ab": 100, "bc": 100, "ca": 100, "ia": 20, "cx": 30, "xy": 40, "pq": 5}
    G.add_edges_from((u, v, {"length": length}) for (u, v), length in streets.items())
    nx.set_node_attributes(G, {node: (10 + i / 8, 60) for i, node in enumerate(G)}, "pos")
    return G


def test_the_error_says_what_is_stranded_how_long_it_is_and_where():
    with pytest.raises(NoTrailError) as caught:
        postman(export(), "length")
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.length == 95
    assert [(p.reason, p.streets, p.length, p.node, p.position) for p in error.parts] == [
        ("cannot be left", (("c", "x"), ("x", "y")), 70, "x", (10.5, 60)),
        ("cannot be reached", (("i", "a"),), 20, "i", (10.375, 60)),
        ("not connected", (("p", "q"),), 5, "p", (10.75, 60)),
    ]
    assert "4 streets (95 m): 2 streets (70 m) at 'x' (10.5, 60) that cannot be left;" in str(error)
    assert str(error).endswith("largest_part(G, ...) keeps the other 3 streets (300 m).")


def test_an_open_walk_is_offered_only_where_it_covers_all():
    G = export()
    G.remove_nodes_from("pq")
    with pytest.raises(NoWalkError, match="With closed=False, one walk covers them all"):
        postman(G, "length")
    assert postman(G, "length", closed=False).vertices == tuple("iabcabcxy")


@pytest.mark.parametrize(
    ("ends", "nodes"),
    [({}, "abc"), ({"closed": False}, "abcixy"), ({"closed": False, "source": "b"}, "abcxy")],
)
def test_the_largest_part_depends_on_the_ends_and_is_never_silent(ends, nodes):
    with pytest.warns(UserWarning, match="leaves out .* that is not connected"):
        part = largest_part(export(), "length", **ends)
    assert nx.utils.graphs_equal(part, export().subgraph(nodes))


def test_of_two_branches_an_open_walk_can_take_one():
    G = nx.DiGraph(["ab", "bz", "az"])
    with pytest.raises(NoWalkError, match="1 street at 'a' that is on another branch"):
        postman(G, closed=False)
    with pytest.raises(NoWalkError, match="no way leads from 'z' to 'a'"):
        postman(G, closed=False, source="z", target="a")
    with pytest.raises(NoWalkError) as caught:
        largest_part(G)
    assert "largest_part" not in str(caught.value)


def test_optional_streets_may_be_stranded():
    G = export()
    nx.set_edge_attributes(G, {edge: set(edge) <= set("abc") for edge in G.edges}, "must")
    assert postman(G, "length", required="must").length == 300


@pytest.mark.parametrize("ends", [{}, {"closed": False}, {"closed": False, "source": 0}], ids=str)
def test_no_walk_covers_more_than_the_largest_part(ends):
    for seed in range(15):
        G, most, part = network(seed, 6, 7, 0.8, 0.2), 0, nx.MultiDiGraph()
        with warnings.catch_warnings(), suppress(NoWalkError):
            warnings.simplefilter("ignore")
            part = largest_part(G, "length", **FLAGS, **ends)
        streets = required(G)
        for kept in product([False, True], repeat=len(streets)):
            length = sum(G.edges[street]["length"] for street in compress(streets, kept))
            nx.set_edge_attributes(G, dict(zip(streets, kept, strict=True)), "required")
            if length > most and least_length(G, **ends) is not None:
                most = length
        assert sum(part.edges[street]["length"] for street in required(part)) == most
