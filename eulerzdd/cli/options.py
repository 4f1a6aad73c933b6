"""The command's options. This imports nothing heavy, so that ``--help`` is quick."""

from __future__ import annotations

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Sequence
from functools import cache
from typing import Any

from eulerzdd import __version__
from eulerzdd.io.formats import GRAPH_FORMATS, TRACK_FORMATS, TRAIL_FORMATS

__all__ = ["parse"]

_EPILOG = (
    "Exit codes: 0 done, 1 no trail or a wrong one, 2 a mistake in the options or the input, "
    "3 too large for a limit, 130 interrupted, 141 output pipe closed."
)
_SUMMARIES = {
    "count": "print the exact number of trails",
    "estimate": "print about how many trails there are, with a 95% interval, at any width",
    "list": "print the trails in order",
    "sample": "print uniformly drawn trails",
    "shuffle": "write FASTA sequences with the same words, drawn uniformly",
    "find": "print one trail, under a rule too, at any width",
    "cheapest": "print the trail with the least turning or the fewest U-turns, at any width",
    "strokes": "print the fewest pen strokes that draw each edge once",
    "verify": "check the trails in a file",
    "draw": "draw the graph with a trail, several trails, or the line graph",
    "save": "save all trails to a file that the other commands read",
    "info": "tell whether there is a trail, and what the work would cost",
}
_BUILDS = ("auto", "zdd", "frontier", "best")

# The commands that share options.
_SETS = "count list sample cheapest draw save info"
_RULED = f"{_SETS} estimate find"
_GRAPHS = f"{_RULED} verify strokes"
_WRITERS = "list sample find cheapest strokes"


def parse(arguments: Sequence[str] | None) -> Namespace:
    parser = ArgumentParser(
        prog="eulerzdd", description="All Euler trails of a graph at once.", epilog=_EPILOG
    )
    parser.add_argument("--version", action="version", version=f"eulerzdd {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    parsers = {}
    for name, summary in _SUMMARIES.items():
        listed = summary.replace("%", "%%")
        parsers[name] = commands.add_parser(name, help=listed, description=summary)
    add = _Adder(parsers)
    for section in _add_own, _add_input, _add_trails, _add_resources:
        section(add)

    options, rest = parser.parse_known_args(arguments)
    options = Namespace(**add.absent | vars(options))
    command = parsers[options.command]
    # A file name after an option is left over, since the names are optional.
    names = options.files + [word for word in rest if word == "-" or not word.startswith("-")]
    if unknown := [word for word in rest if word not in names]:
        command.error(f"unrecognized arguments: {' '.join(unknown)}")
    if options.family is None and not names:
        wanted = "a FASTA file, or -" if options.word else "a graph file, --family, or -"
        command.error(f"give {wanted} for standard input")
    options.graph = None if options.family else names.pop(0)
    if options.command == "verify":
        options.trails = names.pop(0) if names else "-"
        if options.graph == options.trails == "-":
            command.error("the graph and the trails cannot both come from standard input")
    if names:
        command.error(f"one graph is enough, but {names[0]!r} was given too")
    if conflict := _conflict(options):
        command.error(conflict)
    return options


def _conflict(options: Namespace) -> str | None:
    if options.circuits and (options.source is not None or options.open or options.target):
        return "--circuits takes no --source, --open or --target"
    if options.both_ways and options.directed:
        return "--both-ways gives an undirected graph, so it cannot go with --directed"
    for name in "weight", "open", "target":
        if getattr(options, name) not in (None, False) and not options.eulerize:
            return f"--{name} goes with --eulerize"
    if options.edge_data is not None and options.format != "csv":
        return "--edge-data goes with --format csv"
    if options.approximate and (options.distinct or options.method or options.backend):
        return "--approximate takes no --distinct, --method or --backend"
    if options.approximate and options.command == "draw" and options.sample is None:
        return "--approximate goes with --sample"
    return None


class _Adder:
    """Adds an option to the commands that are named. In the others it is `absent`."""

    def __init__(self, parsers: dict[str, ArgumentParser]) -> None:
        self.parsers, self.section = parsers, ""
        self.absent: dict[str, bool | None] = {}
        self._group = cache(lambda name, title: parsers[name].add_argument_group(title))

    def __call__(self, names: str, *flags: str, **details: Any) -> None:
        for name in names.split():
            place = self._group(name, self.section) if self.section else self.parsers[name]
            action = place.add_argument(*flags, **details)
        self.absent[action.dest] = False if details.get("action") == "store_true" else None


def _add_own(add: _Adder) -> None:
    add(_WRITERS, "--format", choices=TRAIL_FORMATS + TRACK_FORMATS, default="text")
    add(_WRITERS, "--edge-data", metavar="A,B", help="add these columns of the edges, or all")
    add("count estimate info verify", "--format", choices=("text", "jsonl", "csv"), default="text")
    add("list", "--limit", "-n", type=_natural, metavar="N", help="at most N trails")
    limit = {"type": _natural, "default": 1, "metavar": "N", "help": "how many (default: 1)"}
    add("sample shuffle cheapest", "--limit", "-n", **limit)
    add("list", "--offset", type=_natural, default=0, metavar="I", help="from trail I, first 0")
    word = "take FASTA, and the different sequences with the same words of K letters"
    add("count list sample", "--word", type=_positive, metavar="K", help=word)
    word = "keep the count of each word of K letters (default: 2)"
    add("shuffle", "--word", "-k", type=_positive, default=2, metavar="K", help=word)
    add("sample draw", "--approximate", action="store_true", help="nearly uniform, at any width")
    error = "the wanted half-width of the interval (default: 5%%)"
    add("estimate", "--error", type=_share, default=0.05, metavar="SHARE", help=error)
    add("find", "--smallest", action="store_true", help="the least in the order of the names")
    costs = ("angle", "u-turns")
    add("cheapest", "--cost", choices=costs, default="angle", help="of a turn (default: angle)")
    seeded = "estimate sample shuffle find cheapest draw"
    add(seeded, "--seed", type=int, help="the same seed gives the same answer")
    add("verify", "--trail-format", choices=TRAIL_FORMATS, help="default: found from the file")
    add("shuffle", "--output", "-o", metavar="FILE", help="default: standard output")
    add("save", "--output", "-o", required=True, metavar="FILE")
    add("draw", "--output", "-o", required=True, metavar="FILE", help="a .png, .svg or .pdf file")
    choice = add.parsers["draw"].add_mutually_exclusive_group().add_argument
    choice("--trail", type=_natural, metavar="I", help="trail I of the list (default: any one)")
    choice("--sample", type=_positive, metavar="N", help="a sheet of N random trails")
    choice("--cost", choices=costs, help="the cheapest trail")
    choice("--line-graph", action="store_true", help="the labelled line graph")


def _add_input(add: _Adder) -> None:
    add.section, yes_or_no = "input", BooleanOptionalAction
    files = "a graph file, a saved set, or - for standard input"
    add(f"{_RULED} strokes", "files", nargs="*", metavar="FILE", help=files)
    files += "; then the file of trails (default: standard input)"
    add("verify", "files", nargs="*", metavar="FILE", help=files)
    add("shuffle", "files", nargs="*", metavar="FILE", help="FASTA, or - for standard input")
    add(_GRAPHS, "--family", metavar="NAME:K", help="a built-in graph instead, such as diamond:8")
    add(_GRAPHS, "--directed", action=yes_or_no, help="default: as the file says, else not")
    add(_GRAPHS, "--both-ways", action="store_true", help="u to v and v to u are one edge")
    add(_GRAPHS, "--positions", metavar="FILE", help="a table of node,x,y, if the graph has none")
    add(_GRAPHS, "--lonlat", action=yes_or_no, help="x and y are degrees (default: as it says)")

    add.section, repeating = "repeating edges", f"{_RULED} verify"
    add(repeating, "--eulerize", action="store_true", help="the cheapest that give a circuit")
    add(repeating, "--weight", metavar="COLUMN", help="what is minimised (default: weight, if any)")
    add(repeating, "--open", action="store_true", help="only for a trail, from any --source given")
    add(repeating, "--target", metavar="NODE", help="only for a trail that ends here")

    add.section, formats = "reading, where a file is ambiguous", ", ".join(GRAPH_FORMATS)
    add(_GRAPHS, "--input-format", choices=GRAPH_FORMATS, metavar="NAME", help=formats)
    add(_GRAPHS, "--header", action=yes_or_no, help="whether the first row names the columns")
    add(_GRAPHS, "--comments", action=yes_or_no, help="whether #, %% and // start comments")
    add(f"{_GRAPHS} shuffle", "--encoding", help="such as cp1252 or cp932")
    add(_GRAPHS, "--delimiter", help="one character, tab or space")
    add(_GRAPHS, "--columns", metavar="A,B", help="the columns of the two ends, by name or number")


def _add_trails(add: _Adder) -> None:
    add.section, names = "which trails", f"{_RULED} verify"
    add(names, "--source", metavar="NODE", help="where trails start (default: the first that can)")
    add(names, "--circuits", action="store_true", help="closed trails up to rotation and reversal")
    meanings, apart = ("traversals", "edges", "vertices"), "what tells trails apart"
    add(f"{_SETS} estimate", "--distinct", choices=meanings, help=f"{apart} (default: traversals)")
    add(names, "--rule", choices=("no-u-turn", "no-crossing", "a-trail"), help="forbid turns")


def _add_resources(add: _Adder) -> None:
    add.section, engine = "resources", "the engine (default: auto)"
    add("count info", "--method", choices=(*_BUILDS, "dense"), help=engine)
    add("list", "--method", choices=(*_BUILDS, "backtrack"), help=engine)
    add("sample cheapest draw save", "--method", choices=_BUILDS, help=engine)
    add(_SETS, "--backend", choices=("auto", "graphillion", "native"), help="who builds the ZDD")
    memory = "such as 2G (default: most of the free)"
    add(f"{_SETS} shuffle", "--max-memory", type=_size, metavar="SIZE", help=memory)
    seconds = "for a search or a walk (default: 60; for the cheapest, 5)"
    add(
        "estimate sample find cheapest draw",
        "--max-seconds",
        type=_seconds,
        metavar="S",
        help=seconds,
    )
    add(
        f"{_SETS} estimate shuffle",
        "--threads",
        type=_positive,
        metavar="N",
        help="default: all cores",
    )
    add(
        f"{_SETS} estimate",
        "--progress",
        action=BooleanOptionalAction,
        help="default: at a terminal",
    )
    add("count estimate", "--scheduler", metavar="ADDRESS", help="work on this Dask cluster")
    add("count", "--checkpoint", metavar="DIR", help="keep the state here, and resume from it")


def _natural(word: str) -> int:
    if not word.isdecimal():
        raise ArgumentTypeError(f"{word!r} is not a whole number, 0 or more")
    return int(word)


def _positive(word: str) -> int:
    if not word.isdecimal() or not int(word):
        raise ArgumentTypeError(f"{word!r} is not a whole number, 1 or more")
    return int(word)


def _seconds(word: str) -> float:
    if not _number(word.removesuffix("s")) > 0:
        raise ArgumentTypeError(f"{word!r} is not a positive number of seconds")
    return _number(word.removesuffix("s"))


def _share(word: str) -> float:
    share = _number(word[:-1]) / 100 if word.endswith("%") else _number(word)
    if not 0 < share < (math.inf if word.endswith("%") else 1):
        raise ArgumentTypeError(f"{word!r} is not a share such as 0.05 or 5%")
    return share


def _number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return math.nan


def _size(word: str) -> float:
    """Bytes. K, M, G and T are powers of 1,000, and Ki, Mi, Gi and Ti of 1,024."""
    match = re.fullmatch(r"(\d+\.?\d*(?:e\d\d?)?) ?(?:([kmgt])(i?))?b?", word.strip().lower())
    if not match or not float(match[1]):
        raise ArgumentTypeError(f"{word!r} is not a size such as 500M or 2G")
    power = " kmgt".index(match[2] or " ")
    return float(match[1]) * float((1024 if match[3] else 1000) ** power)
