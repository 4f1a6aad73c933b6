"""For a plotter: the fewest strokes of a drawing, the gaps to draw across, and an SVG of them."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import IO, TYPE_CHECKING, Any, TypeAlias

import numpy as np

from eulerzdd.errors import InputError, InputTypeError
from eulerzdd.labels import GraphLike, LabelledGraph, Step, as_labelled, frozen
from eulerzdd.plotting.artwork import Artwork
from eulerzdd.plotting.effort import Effort
from eulerzdd.plotting.plan import plan_strokes
from eulerzdd.routes.strokes import Strokes
from eulerzdd.runtime.run import Run
from eulerzdd.trail import Trail
from eulerzdd.turns.callbacks import TurnCost
from eulerzdd.turns.geometry import geometry_of
from eulerzdd.turns.polylines import bounds_of

if TYPE_CHECKING:
    import networkx as nx

    from eulerzdd.io.atomic import FilePath
    from eulerzdd.io.graphs.contents import GraphFile
    from eulerzdd.streets.walk import Walk

__all__ = [
    "Drawn",
    "artwork_of",
    "bridge_gaps",
    "link_pieces",
    "strokes",
    "strokes_in",
    "write_svg",
]

Drawn: TypeAlias = "Iterable[Iterable[Step]] | Trail | Walk"


def strokes(G: GraphLike, *, cost: TurnCost | None = None, order: bool = False) -> list[list[Step]]:
    """Find the fewest strokes of a pen that together draw each edge once.

    A connected component takes one stroke for every two odd vertices, and at least one. In a
    digraph, a vertex whose out-degree exceeds its in-degree by k is the start of k strokes.

    Parameters
    ----------
    G : graph
        The graph, in any form that the library takes. `read_graph` reads one from an SVG.
    cost : callable, optional
        ``cost(a, b)`` prices the turn from step `a` to step `b`, as `rules.turning_angle` does.
        The strokes are still the fewest, but are chosen for a low total cost, which is the least
        possible if no degree exceeds 4. The turn that closes a closed stroke counts too.
    order : bool, default False
        Whether to order and reverse the strokes, and to pick the node at which each closed one
        begins, so that the pen travels little between them. An SVG is drawn pen by pen. This needs
        the nodes' positions.

    Returns
    -------
    list of list of tuple
        The steps of each stroke. The same arguments always give the same strokes.

    Raises
    ------
    ValueError
        If `order` is asked for and `G` has no positions.
    NoTrailError
        If the fewest strokes must take a turn of infinite cost.

    Examples
    --------
    >>> strokes([(0, 1), (0, 2), (0, 3), ("a", "b")])
    [[(0, 3, 0)], [(2, 0, 0), (0, 1, 0)], [('a', 'b', 0)]]
    >>> import networkx as nx
    >>> from eulerzdd import rules
    >>> plus = nx.star_graph(4)
    >>> nx.set_node_attributes(plus, {0: (1, 1), 1: (0, 1), 2: (1, 0), 3: (2, 1), 4: (1, 3)}, "pos")
    >>> strokes(plus, cost=rules.turning_angle(plus), order=True)
    [[(3, 0), (0, 1)], [(2, 0), (0, 4)]]
    """
    graph = as_labelled(G)
    artwork = artwork_of(G, graph, "order=True") if order else None
    darts, bounds = plan_strokes(graph, cost, artwork, Run())
    steps = graph.steps(darts.tobytes())
    return [list(steps[begin:end]) for begin, end in pairwise(bounds.tolist())]


def write_svg(G: GraphLike, strokes: Drawn, path_or_file: FilePath | IO[str]) -> Effort:
    """Write strokes as an SVG for a plotter, with one path for each stroke, grouped by pen.

    A graph that was read from an SVG keeps its page, its size on paper and its pens. Any other
    gets a page that fits it, with the y axis pointing up.

    Parameters
    ----------
    G : graph
        A graph with positions. An edge follows its ``geometry`` if it has one.
    strokes : iterable of iterables of steps, Trail, or Walk
        What `strokes` returns, or a trail or a postman's walk as one stroke.
    path_or_file : str, path-like or text file
        Where to write. A path is written whole or not at all.

    Returns
    -------
    Effort
        The number of strokes, the length of their ink, and the travel between them.

    Raises
    ------
    ValueError
        If `G` has no positions in a plane, or a stroke is no walk in `G`.

    Examples
    --------
    >>> from io import StringIO
    >>> from eulerzdd import read_graph
    >>> G = read_graph(StringIO("x1,y1,x2,y2\\n0,0,1,0\\n9,0,10,0\\n3,0,2,0"))
    >>> write_svg(G, strokes(G, order=True), StringIO())
    Effort(strokes=3, ink=3.0, travel=7.0)
    """
    from eulerzdd.io.drawings.svg.writer import save_strokes

    graph = as_labelled(G)
    artwork = artwork_of(G, graph, "an SVG")
    drawn = artwork.by_pen(strokes_in(graph, strokes))
    save_strokes(artwork, drawn, path_or_file)
    return artwork.effort(drawn)


def bridge_gaps(G: nx.Graph[Any], distance: float) -> nx.MultiGraph[Any]:
    """Add short edges between the ends of strokes, so that the pen is lifted less often.

    Gaps are bridged from the shortest up, each only if that saves a stroke, and never between two
    pens.

    Parameters
    ----------
    G : networkx.Graph
        A graph with positions in a plane. It is not changed.
    distance : float
        The longest gap to bridge, in the units of the positions; for degrees, in metres.

    Returns
    -------
    networkx.MultiGraph or networkx.MultiDiGraph
        A copy with the added edges. The attribute ``link`` is true for them.

    Raises
    ------
    ValueError
        If `G` has no positions in a plane, or `distance` is negative.

    Examples
    --------
    >>> from io import StringIO
    >>> from eulerzdd import read_graph
    >>> dashes = read_graph(StringIO("x1,y1,x2,y2\\n0,0,1,0\\n2,0,3,0\\n9,0,10,0"))
    >>> [len(stroke) for stroke in strokes(bridge_gaps(dashes, 1), order=True)]
    [3, 1]
    """
    from eulerzdd.io.drawings.joining import with_bridges

    return with_bridges(*_as_file(G, "bridge_gaps"), distance).to_networkx()


def link_pieces(G: nx.Graph[Any], distance: float = math.inf) -> nx.MultiGraph[Any]:
    """Connect the pieces of a drawing by the shortest straight links, so that one line can draw it.

    A link may meet an edge between its ends. The edge is then cut at a new node ``(x, y)``.

    Parameters
    ----------
    G : networkx.Graph
        A graph with positions in a plane. It is not changed.
    distance : float, optional
        The longest link to add, in the units of the positions; for degrees, in metres.

    Returns
    -------
    networkx.MultiGraph or networkx.MultiDiGraph
        A copy with the added edges. The attribute ``link`` is true for them. If the edges of `G`
        have the attribute ``length`` or ``weight``, each link has its length in that attribute.

    Raises
    ------
    ValueError
        If `G` has no positions in a plane, or `distance` is negative.

    Examples
    --------
    >>> from io import StringIO
    >>> from eulerzdd import read_graph
    >>> apart = read_graph(StringIO("x1,y1,x2,y2\\n0,0,4,0\\n1,2,1,5"))
    >>> [(u, v) for u, v, is_link in link_pieces(apart).edges(data="link") if is_link]
    [((1, 2), (1, 0))]
    """
    from eulerzdd.io.drawings.joining import with_links

    return with_links(*_as_file(G, "link_pieces"), distance).to_networkx()


def artwork_of(G: GraphLike, graph: LabelledGraph, purpose: str) -> Artwork:
    """Return the drawing of `G`, where `graph` is ``as_labelled(G)``.

    If `G` has no positions, the error says that `purpose` needs them.
    """
    networkx = sys.modules.get("networkx")
    geometry = geometry_of(G, graph)
    if geometry is None or not (networkx and isinstance(G, networkx.Graph)):
        raise InputError(
            f"{purpose} needs the nodes' positions, and the graph has none",
            "Pass a NetworkX graph whose nodes have the attribute pos.",
        )
    pens = [pen for *_, pen in G.edges(data="pen")] if "pens" in G.graph else []
    return Artwork(geometry, G.graph, pens)


def strokes_in(graph: LabelledGraph, drawn: Any) -> Strokes:
    """Convert a user's strokes, trail or walk into darts of `graph`, leaving out empty strokes."""
    if not isinstance(drawn, Iterable) and not hasattr(drawn, "edges"):
        raise InputTypeError(f"expected a list of strokes, a Trail or a Walk, not {drawn!r:.60}")
    lists = [_darts(graph, stroke) for stroke in ([drawn] if hasattr(drawn, "edges") else drawn)]
    darts = np.array([dart for stroke in lists for dart in stroke], dtype=np.int32)
    found = Strokes(darts, bounds_of(np.array([len(stroke) for stroke in lists if stroke])))
    at = graph.structure.vertex_at
    gaps = np.setdiff1d(np.flatnonzero(at[darts[1:]] != at[darts[:-1] ^ 1]) + 1, found.bounds)
    if len(gaps):
        before, after = graph.steps(darts[gaps[0] - 1 : gaps[0] + 1].tobytes())
        raise InputError(f"in a stroke, the step {after} does not start where {before} ends")
    return found


def _darts(graph: LabelledGraph, stroke: Any) -> list[int]:
    dart_of: Mapping[Any, int] = graph.dart_of
    try:
        steps = getattr(stroke, "edges", stroke)
        darts = [dart_of[step if type(step) is tuple else frozen(step)] for step in steps]
    except KeyError as step:
        raise InputError(f"a stroke has {step}, which is no step of the graph") from None
    except TypeError:
        raise InputTypeError(f"a stroke is a list of steps, not {stroke!r:.60}") from None
    for position in getattr(stroke, "reversed_loops", ()):
        darts[position] ^= 1
    return darts


def _as_file(G: nx.Graph[Any], purpose: str) -> tuple[GraphFile, Artwork]:
    """Return `G` as a `GraphFile` and as an `Artwork`, the forms that the joining code takes."""
    from eulerzdd.io.graphs.contents import GraphFile

    graph = as_labelled(G)
    artwork = artwork_of(G, graph, purpose)
    rows = [data for *_, data in G.edges(data=True)]
    names = dict.fromkeys(name for row in rows for name in row)
    columns = {name: [row.get(name) for row in rows] for name in names}
    return GraphFile(graph, lambda: columns, dict(G.nodes(data=True)), graph_data=G.graph), artwork
