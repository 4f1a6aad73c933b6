"""The options that say which trails are wanted, and what to do with them."""

from __future__ import annotations

from eulerzdd.cli.options import values
from eulerzdd.cli.options.adder import RULED, SETS, WRITERS, Adder
from eulerzdd.io.formats import TRACK_FORMATS, TRAIL_FORMATS

__all__ = ["add_options"]


def add_options(add: Adder) -> None:
    add(WRITERS, "--format", choices=TRAIL_FORMATS + TRACK_FORMATS, default="text")
    add(WRITERS, "--edge-data", metavar="A,B", help="add these columns of the edges, or all")
    add("count estimate info verify", "--format", choices=("text", "jsonl", "csv"), default="text")
    add("list", "--limit", "-n", type=values.natural, metavar="N", help="at most N trails")
    limit = {"type": values.natural, "default": 1, "metavar": "N", "help": "how many (default: 1)"}
    add("sample shuffle cheapest", "--limit", "-n", **limit)
    add(
        "list",
        "--offset",
        type=values.natural,
        default=0,
        metavar="I",
        help="skip the first I trails",
    )
    add("sample draw", "--approximate", action="store_true", help="nearly uniform, at any width")
    error = "the wanted half-width of the interval (default: 5%%)"
    add("estimate", "--error", type=values.share, default=0.05, metavar="SHARE", help=error)
    add("find", "--smallest", action="store_true", help="the least in the order of the names")
    costs = ("angle", "u-turns")
    add("cheapest", "--cost", choices=costs, default="angle", help="of a turn (default: angle)")
    seeded = "estimate sample shuffle find cheapest draw"
    add(seeded, "--seed", type=int, help="the same seed gives the same answer")
    add("verify", "--trail-format", choices=TRAIL_FORMATS, help="default: found from the file")
    add("save", "--output", "-o", required=True, metavar="FILE")
    add("draw", "--output", "-o", required=True, metavar="FILE", help="a .png, .svg or .pdf file")
    choice = add.parsers["draw"].add_mutually_exclusive_group().add_argument
    choice(
        "--trail", type=values.natural, metavar="I", help="trail I of the list (default: any one)"
    )
    choice("--sample", type=values.positive, metavar="N", help="a sheet of N random trails")
    choice("--cost", choices=costs, help="the cheapest trail")
    choice("--line-graph", action="store_true", help="the labelled line graph")

    add.section, names = "which trails", f"{RULED} verify"
    add(names, "--source", metavar="NODE", help="where trails start (default: the first that can)")
    add(names, "--circuits", action="store_true", help="closed trails up to rotation and reversal")
    meanings, apart = ("traversals", "edges", "vertices"), "what tells trails apart"
    add(f"{SETS} estimate", "--distinct", choices=meanings, help=f"{apart} (default: traversals)")
    add(names, "--rule", choices=("no-u-turn", "no-crossing", "a-trail"), help="forbid turns")
