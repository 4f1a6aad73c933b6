"""Formats that describe each node and edge by itself: GraphML, GEXF, GML and JSON."""

from eulerzdd.io.graphs.documents.gexf import read_gexf
from eulerzdd.io.graphs.documents.gml import read_gml
from eulerzdd.io.graphs.documents.graphml import read_graphml
from eulerzdd.io.graphs.documents.node_link import read_json

__all__ = ["read_gexf", "read_gml", "read_graphml", "read_json"]
