"""From OpenStreetMap's ways to streets, whichever format they came in.

Ways meet only at the nodes that they share, so a bridge meets nothing beneath it.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

import numpy as np

from eulerzdd.errors import FileFormatError
from eulerzdd.io.graphs.contents import Columns, GraphFile
from eulerzdd.io.graphs.given import Reading
from eulerzdd.io.graphs.lines import from_lines
from eulerzdd.io.graphs.maps.tags import Tags, blocks, chosen_ways, layer_of, oneway_column
from eulerzdd.io.text.messages import counted, shown
from eulerzdd.turns import globe
from eulerzdd.turns.polylines import Polylines, bounds_of
from eulerzdd.wording import note

__all__ = ["Extract", "Way", "from_extract"]

# The tags that become edge data, if any way has them.
_KEPT_TAGS = (
    *("name", "ref", "highway", "service", "access", "junction", "bridge", "tunnel"),
    *("surface", "maxspeed", "lanes"),
)


class Way(NamedTuple):
    """A way with a ``highway`` tag. A node is its id, or its place if the file gives no id."""

    tags: Tags
    nodes: list[Hashable]


@dataclass
class Extract:
    """What an export says of its streets.

    Attributes
    ----------
    ways
        The ways by id.
    places
        The longitude and latitude of each node that the export has.
    barriers
        The tags of each node with a ``barrier`` tag.
    restrictions
        The ids of the ways in each turn restriction.
    remark
        What the Overpass server had to say of the query.
    """

    ways: dict[int, Way] = field(default_factory=dict)
    places: dict[Hashable, tuple[float, float]] = field(default_factory=dict)
    barriers: dict[Hashable, Tags] = field(default_factory=dict)
    restrictions: list[list[int]] = field(default_factory=list)
    remark: str = ""


def from_extract(extract: Extract, options: Reading) -> GraphFile:
    """Build the graph of the streets in the chosen network. Nodes keep their ids.

    Raises
    ------
    FileFormatError
        If no street remains.
    """
    if "error" in extract.remark:
        note(
            f"the export may be incomplete, as its server remarks: {shown(extract.remark.strip())}"
        )
    ids = list(extract.ways)
    chosen = [ids[i] for i in chosen_ways([way.tags for way in extract.ways.values()], options)]
    stretches = _stretches(extract, chosen)
    names = [node for _, nodes in stretches for node in nodes]
    lines = Polylines(
        np.array([extract.places[node] for node in names], dtype=np.float64),
        bounds_of(np.array([len(nodes) for _, nodes in stretches])),
    )
    tags = [extract.ways[way].tags for way, _ in stretches]
    columns: Columns = {"osmid": [way for way, _ in stretches]}
    for key in _KEPT_TAGS:
        if any(key in way for way in tags):
            columns[key] = [way.get(key) for way in tags]
    columns["oneway"] = oneway_column(tags, options)
    _note_unmodelled(extract, set(chosen), names, options)
    layers = np.array(list(map(layer_of, tags)), dtype=np.int32)
    return from_lines(lines, lambda: columns, options, crs=globe.LONLAT, layers=layers, names=names)


def _stretches(extract: Extract, ways: list[int]) -> list[tuple[int, list[Hashable]]]:
    """Return the runs of each way's nodes whose positions the export has, with the way's id.

    A way with missing nodes in the middle gives several runs: the gap is not bridged.
    """
    stretches, cut, lost = [], [], []
    for way in ways:
        nodes = extract.ways[way].nodes
        groups = (list(group) for has, group in groupby(nodes, extract.places.__contains__) if has)
        parts = [group for group in groups if len(group) > 1]
        stretches += [(way, part) for part in parts]
        if not parts:
            lost.append(way)
        elif len(parts[0]) < len(nodes):
            cut.append(way)
    if not stretches:
        raise FileFormatError(
            "the file has streets, but not the positions of their nodes",
            "Export the nodes too; in Overpass, end the query with 'out geom;'.",
        )
    if cut:
        note(f"the export cuts off {_named(cut)}, so only the parts within it were kept")
    if lost:
        note(f"left out {_named(lost)}, of which the export has no two nodes in a row")
    return stretches


def _named(ways: list[int]) -> str:
    return f"way {ways[0]}" + f" and {len(ways) - 1:,} more" * (len(ways) > 1)


def _note_unmodelled(
    extract: Extract, ways: set[int], nodes: list[Hashable], options: Reading
) -> None:
    """Note the turn restrictions and closed barriers on these ways, which routes ignore."""
    if options.network != "walk" and not options.drops_direction:
        rules = sum(bool(members) and ways.issuperset(members) for members in extract.restrictions)
        if rules:
            note(f"the map has {counted(rules, 'turn restriction')}, which a route may break")
    met = extract.barriers.keys() & nodes
    if closed := sum(blocks(extract.barriers[node], options) for node in met):
        note(f"the streets have {counted(closed, 'closed barrier')}, which a route may pass")
