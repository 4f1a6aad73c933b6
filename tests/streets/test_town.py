"""How `postman` reads streets from a graph, and how it names them in its answer."""

import pickle

import networkx as nx
import numpy as np
import pytest

from eulerzdd import postman

BOW = "LINESTRING (0 0, 1 1, 2 0)"
BOW_BACK = "LINESTRING (2 0, 1 1, 0 0)"


def test_a_two_way_street_that_is_listed_both_ways_is_one_street():
    G = nx.MultiDiGraph()
    G.add_edge("a", "b", length=2.0, oneway=False)
    G.add_edge("a", "b", length=0.1 + 0.2 + 2.7, oneway=False, geometry=BOW)
    G.add_edge("b", "a", length=2.7 + 0.2 + 0.1, oneway=False, geometry=BOW_BACK)
    G.add_edge("b", "a", length=2.0, oneway=False)
    walk = postman(G, "length", oneway="oneway", source="a")
    assert (walk.length, walk.u_turns) == (pytest.approx(5), 0)
    assert sorted(walk.streets) == [("a", "b", 0), ("a", "b", 1)]
    assert sum(G.edges[step]["length"] for step in walk.edges) == pytest.approx(5)


def test_opposite_edges_of_different_shapes_are_two_streets():
    G = nx.MultiDiGraph([("a", "b", {"two": 0}), ("b", "a", {"two": 0, "geometry": BOW_BACK})])
    walk = postman(G, oneway="two", closed=False)
    assert (walk.length, walk.u_turns) == (2, 0)


def test_a_loop_that_is_listed_both_ways_is_walked_once():
    G = nx.MultiDiGraph([(0, 0, {"oneway": False})] * 2)
    assert postman(G, oneway="oneway").edges == ((0, 0, 0),)


def test_a_cost_that_differs_by_direction_gets_a_note():
    G = nx.DiGraph([(0, 1, {"s": 5, "oneway": "no"}), (1, 0, {"s": 7, "oneway": "no"})])
    with pytest.warns(UserWarning, match="differ in 's', and were taken as two streets"):
        assert postman(G, "s", oneway="oneway").length == 12


def test_without_oneway_every_arc_is_one_way_and_a_note_says_so():
    G = nx.DiGraph([(0, 1, {"oneway": False}), (1, 0, {"oneway": False})])
    with pytest.warns(UserWarning, match='taken as one-way.*oneway="oneway"'):
        assert postman(G, closed=False).length == 2


def test_an_undirected_graph_says_where_its_one_way_streets_begin():
    G = nx.cycle_graph(3)
    G.edges[0, 1].update({"oneway": True, "from": 1})
    walk = postman(G, oneway="oneway", source=0)
    assert walk.vertices == (0, 2, 1, 0)
    assert sorted(walk.streets) == list(G.edges)
    del G.edges[0, 1]["from"]
    with pytest.raises(ValueError, match=r"\(0, 1\) is one-way, but the graph is undirected"):
        postman(G, oneway="oneway")


@pytest.mark.parametrize(
    ("flag", "length"),
    [
        *((no, 3) for no in (False, 0, 0.0, "no", " False", "0", "N", np.False_, [False])),
        *((yes, 5) for yes in (True, 1, "YES", "True", "[False, True]", None, "", float("nan"))),
    ],
)
def test_flags_may_be_text_and_a_blank_one_is_required(flag, length):
    G = nx.cycle_graph(3)
    G.add_edge(0, "spur", must=flag)
    assert postman(G, required="must").length == length


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"oneway": "way"}, ValueError, r"\(0, 1\) has -1 for 'way', which is neither"),
        ({"required": "Way"}, ValueError, "no edge has the attribute 'Way'; the first has 'way'"),
        ({"weight": "way"}, ValueError, r"\(0, 1\) has -1 for 'way'"),
        ({"oneway": True}, TypeError, "oneway is the name of an edge attribute"),
        ({"target": 1}, ValueError, "ends where it starts.*closed=False"),
        ({"source": 7}, nx.NodeNotFound, "7"),
        ({"max_seconds": 0}, ValueError, "max_seconds"),
    ],
)
def test_a_bad_argument_is_named(arguments, error, message):
    with pytest.raises(error, match=message):
        postman(nx.DiGraph([(0, 1, {"way": -1}), (1, 0, {"way": 1})]), **arguments)


def test_with_nothing_required_the_walk_is_a_shortest_path():
    G = nx.cycle_graph(5)
    nx.set_edge_attributes(G, False, "must")
    assert postman(G, required="must", source=2).vertices == (2,)
    assert postman(G, required="must", source=1, target=4, closed=False).vertices == (1, 0, 4)
    assert postman(nx.empty_graph(1)).vertices == (0,)


def test_a_walk_goes_straight_on_where_it_can():
    pos = {"x": (0, 0), "n": (0, 1), "s": (0, -1), "e": (1, 0), "w": (-1, 0)}
    G = nx.Graph(["xn", "ne", "ex", "xs", "sw", "wx"])
    nx.set_node_attributes(G, pos, "pos")
    assert "".join(postman(G, source="n").vertices) in ("nxswxen", "nexwsxn")
    nx.set_node_attributes(G, {"w": pos["s"], "s": pos["w"]}, "pos")
    assert "".join(postman(G, source="n").vertices) in ("nxwsxen", "nexswxn")


def test_positions_that_cannot_be_used_do_not_stop_the_walk():
    G = nx.star_graph(3)
    nx.set_node_attributes(G, {0: (0, 0), 1: (0, 0), 2: (1, 0)}, "pos")
    with pytest.warns(UserWarning, match="3 has no position, so the walk takes no account"):
        assert postman(G).u_turns == 3
    G.nodes[3]["pos"] = 0, 1
    assert postman(G).u_turns == 3


def test_a_hub_with_very_many_streets_needs_no_table_of_turns():
    assert postman(nx.star_graph(3000), source=0).u_turns == 3000
    assert postman(nx.star_graph(3000).to_directed()).length == 6000


def test_a_walk_shows_itself_briefly_and_can_be_pickled():
    walk = postman(nx.path_graph(["<a>", *range(2000)]), closed=False, source="<a>")
    assert (
        repr(walk) == "<Walk of 2,000 steps from '<a>' to 1999: length 2,000, optimal, 0 U-turns>"
    )
    assert "&lt;a&gt;" in walk._repr_html_()
    assert pickle.loads(pickle.dumps(walk)) == walk
