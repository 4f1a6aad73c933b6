"""The positions of the command's graph, and the rules and costs that depend on them."""

from __future__ import annotations

from argparse import Namespace

from eulerzdd import rules
from eulerzdd.cli.inputs import open_input
from eulerzdd.errors import InputError
from eulerzdd.io.graphs.contents import GraphFile
from eulerzdd.io.graphs.positions import read_positions
from eulerzdd.io.text.headers import plain
from eulerzdd.lazy import cached_property
from eulerzdd.turns.callbacks import Allow, TurnCost
from eulerzdd.turns.geometry import Geometry, Placement

__all__ = ["Places"]


class Places:
    """The geometry of a graph file: its positions, and for a mesh the order of edges at each node.

    ``--positions`` replaces both.
    """

    def __init__(self, file: GraphFile, options: Namespace) -> None:
        self._file, self._options = file, options
        self._about = file.graph_data if options.positions is None else {}

    @cached_property
    def geometry(self) -> Geometry | None:
        return self._placement.geometry(self._file.graph, lonlat=self._options.lonlat)

    def rule(self, name: str) -> Allow:
        if name == "no-u-turn":
            return rules.no_u_turn
        make = rules.a_trail if name == "a-trail" else rules.no_crossing
        if rotation := self._about.get("rotation"):
            return make(self._file.graph, rotation=rotation)
        geometry = self._required(f"--rule {name}")
        if geometry.points.shape[1] > 2:
            cause = self._about.get("no_rotation", "The input lies in space, and has no faces.")
            raise InputError(
                f"--rule {name} needs the order of the edges round each node. {cause} Use a mesh "
                "with faces, or give a flat drawing with --positions."
            )
        return make(self._file.graph, geometry)

    def cost(self, name: str) -> TurnCost:
        if name == "u-turns":
            return rules.u_turn
        geometry = self._required("the turning angle", ", or ask for --cost u-turns")
        return rules.turning_angle(self._file.graph, geometry)

    def _required(self, purpose: str, otherwise: str = "") -> Geometry:
        if self.geometry is None:
            raise InputError(
                f"{purpose} needs the nodes' positions, and the input has none; "
                f"give a table of node,x,y with --positions{otherwise}"
            )
        return self.geometry

    @cached_property
    def _placement(self) -> Placement:
        file = self._file
        shapes = next((v for name, v in file.columns.items() if plain(name) == "geometry"), ())
        if self._options.positions is not None:
            positions, about = read_positions(open_input(self._options.positions), file.graph)
            placed = {n: {"pos": p} for n, p in positions.items()}
            return Placement(placed, shapes, about, is_assembled=True)
        nodes = {n: file.node_data.get(n, {}) | {"pos": p} for n, p in file.positions.items()}
        return Placement(nodes, shapes, file.about)
