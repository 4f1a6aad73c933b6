"""The library takes a graph in the forms in which users hold one."""

import networkx as nx
import pandas as pd
import pytest

from eulerzdd import count_trails, eulerize, find_trail

pytestmark = pytest.mark.filterwarnings("error")

HOUSE = [(1, 2), (1, 3), (1, 4), (2, 3), (2, 4), (3, 4), (3, 5), (4, 5)]
BUNDLES = [(0, 1), (0, 1), (1, 0), (1, 2), (2, 0), (2, 2)]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_a_view_of_the_edges_is_the_graph(kind):
    G = kind(BUNDLES)
    for view in (G.edges, G.edges(), G.edges(data=True), G.edges(data="weight")):
        assert count_trails(view) == count_trails(G) > 0
    assert find_trail(G.edges).edges == find_trail(G).edges


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_a_view_of_a_graph_is_its_copy(kind):
    G = nx.complete_graph(5, kind)
    first, *rest = G.edges
    for view in (nx.restricted_view(G, [], [first]), G.edge_subgraph(rest), G.subgraph([0, 1, 2])):
        assert count_trails(view) == count_trails(kind(view)) > 0


def test_a_dict_of_neighbours():
    G, M = nx.Graph(HOUSE), nx.MultiGraph(BUNDLES)
    for neighbours in (nx.to_dict_of_lists(G), nx.to_dict_of_dicts(G), G.adj):
        assert count_trails(neighbours) == 44
    lists = {u: [v for v in M[u] for _ in M[u][v]] for u in M}
    assert count_trails(nx.to_dict_of_dicts(M)) == count_trails(lists) == count_trails(M)


def test_a_dict_that_lists_edges_at_one_end_gets_a_note():
    with pytest.warns(UserWarning, match="read as directed") as notes:
        assert count_trails({0: [1], 1: [2], 2: [0]}) == 1
    assert notes[0].filename == __file__
    with pytest.warns(UserWarning, match="read as undirected"):
        assert count_trails({0: [1, 2], 1: [2]}) == 2


@pytest.mark.parametrize("G", [{(0, 1): 2.5}, {"a": "bc"}])
def test_another_dict_is_refused(G):
    with pytest.raises(TypeError, match="neighbours"):
        count_trails(G)


def test_a_data_frame_is_read_by_its_rows():
    frame = pd.DataFrame(HOUSE, columns=["v1", "v2"])
    assert count_trails(frame) == count_trails(frame.astype(str)) == 44
    with pytest.raises(ValueError, match="which of the columns 'v1', 'v2', 'km'"):
        count_trails(frame.assign(km=1.5))
    assert count_trails(frame.set_axis(["Source", "Target"], axis=1).assign(km=1.5)) == 44
    with pytest.raises(ValueError, match="edge 6 of the data frame lacks a node"):
        count_trails(frame.where(frame != 5))


def test_a_data_frame_says_what_it_is():
    frame = pd.DataFrame({"Target": [2, 3, 1], "Source": [1, 2, 3], "Type": "Directed"})
    assert find_trail(frame, 1).vertices == (1, 2, 3, 1)
    assert (count_trails(frame), count_trails(frame.assign(Type="Undirected"))) == (1, 2)
    with pytest.raises(ValueError, match="both directed and other"):
        count_trails(frame.assign(Type=["Directed", "Undirected", "Directed"]))
    streets = pd.DataFrame(HOUSE, columns=["u", "v"]).assign(key=0, length=5.0, name="x")
    assert count_trails(streets.set_index(["u", "v", "key"])) == 44
    with pytest.raises(ValueError, match="from_pandas_adjacency"):
        count_trails(nx.to_pandas_adjacency(nx.Graph(["ab"])))


@pytest.mark.parametrize("form", ["records", "list", "dict"])
def test_a_table_in_dicts_is_not_taken_for_a_graph(form):
    table = pd.DataFrame(HOUSE, columns=["source", "target"]).to_dict(form)
    with pytest.raises(ValueError, match=r"pandas.DataFrame\(G\)"):
        count_trails(table)
    assert count_trails(pd.DataFrame(table)) == 44


def test_the_nodes_alone_are_no_graph():
    with pytest.raises(TypeError, match="pass G itself"):
        count_trails(nx.grid_2d_graph(2, 2).nodes)


def test_eulerize_takes_every_form():
    G = nx.Graph(HOUSE)
    for form in HOUSE, G.edges, G.adj, pd.DataFrame(HOUSE):
        assert eulerize(form).number_of_edges(1, 2) == 2
    with pytest.raises(TypeError, match="NetworkX graph with edge data"):
        eulerize(HOUSE, "length")
    with pytest.raises(TypeError, match="name of an edge attribute"):
        eulerize(G, lambda *_: 1)
