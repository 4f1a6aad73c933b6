"""The names of the file formats.

They are kept apart from the readers and writers, so that the command can parse its options without
importing those.
"""

__all__ = [
    "GRAPH_FORMATS",
    "MAP_FORMATS",
    "NETWORKS",
    "SAVED_SET_MAGIC",
    "TRACK_FORMATS",
    "TRAIL_FORMATS",
]

MAP_FORMATS = ("osm", "pbf", "overpass", "geojson", "shapefile", "gpkg", "wkt")
GRAPH_FORMATS = (
    *("edgelist", "csv", "tsv", "matrix", "adjlist", "multiline-adjlist", "segments", "sif"),
    *("java", "dimacs", "pace", "graph6", "sparse6", "digraph6"),
    *("graphml", "gexf", "gml", "json", "obj", "ply", "svg"),
    *MAP_FORMATS,
)
NETWORKS = ("all", "walk", "bike", "drive")
TRAIL_FORMATS = ("text", "jsonl", "csv", "pairs")
TRACK_FORMATS = ("gpx", "geojson")
SAVED_SET_MAGIC = b"\x89EZDD\r\n\x1a"
