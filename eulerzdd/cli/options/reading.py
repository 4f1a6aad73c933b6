"""The options that name the input, and say how to read it."""

from __future__ import annotations

from argparse import BooleanOptionalAction

from eulerzdd.cli.options.adder import GRAPHS, RULED, Adder
from eulerzdd.io.formats import GRAPH_FORMATS, NETWORKS

__all__ = ["add_options"]


def add_options(add: Adder) -> None:
    add.section, yes_or_no = "input", BooleanOptionalAction
    files = "a graph file, a saved set, or - for standard input"
    add(f"{RULED} strokes postman", "files", nargs="*", metavar="FILE", help=files)
    files += "; then the file of trails (default: standard input)"
    add("verify", "files", nargs="*", metavar="FILE", help=files)
    add("shuffle", "files", nargs="*", metavar="FILE", help="FASTA, or - for standard input")
    add(GRAPHS, "--family", metavar="NAME:K", help="a built-in graph instead, such as diamond:8")
    add(GRAPHS, "--directed", action=yes_or_no, help="default: as the file says, else not")
    add(GRAPHS, "--both-ways", action="store_true", help="u to v and v to u are one edge")
    add(GRAPHS, "--positions", metavar="FILE", help="a table of node,x,y, if the graph has none")
    add(
        GRAPHS, "--lonlat", action=yes_or_no, help="x and y are degrees (default: as the file says)"
    )

    add.section = "maps and drawings"
    add(GRAPHS, "--network", choices=NETWORKS, help="the ways of OpenStreetMap (default: all)")
    add(GRAPHS, "--layer", metavar="NAME", help="of a GeoPackage or a ZIP file that has several")
    add(GRAPHS, "--crs", metavar="CODE", help="the coordinate system, such as EPSG:32610")
    split = "lines meet wherever they cross, or only end to end (default: where they share a point"
    add(GRAPHS, "--split", action=yes_or_no, help=f"{split}; an SVG is split)")
    snap = "join ends that are this close; on a map, in metres"
    add(GRAPHS, "--snap", type=float, metavar="DISTANCE", help=snap)
    add(
        GRAPHS, "--one-pen", action="store_true", help="an SVG's colours and layers are one drawing"
    )

    add.section, repeating = "repeating edges", f"{RULED} verify"
    add(
        repeating,
        "--eulerize",
        action="store_true",
        help="repeat the cheapest edges that give a circuit",
    )
    add(repeating, "--weight", metavar="COLUMN", help="what is minimised (default: weight, if any)")
    add(
        repeating,
        "--open",
        action="store_true",
        help="repeat only enough for a trail, from any --source",
    )
    add(repeating, "--target", metavar="NODE", help="repeat only enough for a trail that ends here")

    add.section, formats = "reading, where a file is ambiguous", ", ".join(GRAPH_FORMATS)
    add(GRAPHS, "--input-format", choices=GRAPH_FORMATS, metavar="NAME", help=formats)
    add(GRAPHS, "--header", action=yes_or_no, help="whether the first row names the columns")
    add(GRAPHS, "--comments", action=yes_or_no, help="whether #, %% and // start comments")
    add(f"{GRAPHS} shuffle", "--encoding", help="such as cp1252 or cp932")
    add(GRAPHS, "--delimiter", help="one character, tab or space")
    add(GRAPHS, "--columns", metavar="A,B", help="the columns of the two ends, by name or number")
