"""The command's options. This imports nothing heavy, so that ``--help`` is quick."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Sequence
from typing import Any

from eulerzdd import __version__
from eulerzdd.io.formats import GRAPH_FORMATS, TRAIL_FORMATS

__all__ = ["parse"]

_EPILOG = (
    "Exit codes: 0 done, 1 no trail or a wrong one, 2 a mistake in the options or the input, "
    "3 too large for a limit, 130 interrupted, 141 output pipe closed."
)
_SUMMARIES = {
    "count": "print the exact number of trails",
    "list": "print the trails in order",
    "sample": "print uniformly drawn trails",
    "find": "print one trail, in linear time",
    "verify": "check the trails in a file",
    "cheapest": "print the trails with the least total turning angle",
    "draw": "draw the graph with a trail, several trails, or the line graph",
    "save": "save all trails to a file that the other commands read",
    "info": "tell whether there is a trail, and what the work would cost",
}
_BUILDS = ("auto", "zdd", "frontier")
_METHODS = {
    "count": (*_BUILDS, "dense", "best"),
    "info": (*_BUILDS, "dense", "best"),
    "list": (*_BUILDS, "backtrack"),
}
# The value of each option in the commands that do not offer it.
_ABSENT = {"circuits": False, **dict.fromkeys(["distinct", "rule", "positions", "method"])}
_ABSENT |= dict.fromkeys(["max_memory", "threads", "progress"])


def parse(arguments: Sequence[str] | None) -> Namespace:
    parser = ArgumentParser(
        prog="eulerzdd", description="All Euler trails of a graph at once.", epilog=_EPILOG
    )
    parser.add_argument("--version", action="version", version=f"eulerzdd {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    parsers = {}
    for name, summary in _SUMMARIES.items():
        command = parsers[name] = commands.add_parser(name, help=summary, description=summary)
        command.set_defaults(**_ABSENT)
        _add_input(command)
        _add_trails(command, name)
    _add_own(parsers)

    options, rest = parser.parse_known_args(arguments)
    command = parsers[options.command]
    # A file name after an option is left over, since the names are optional.
    names = options.files + [word for word in rest if word == "-" or not word.startswith("-")]
    if unknown := [word for word in rest if word not in names]:
        command.error(f"unrecognized arguments: {' '.join(unknown)}")
    if options.family is None and not names:
        command.error("give a graph file, - for standard input, or --family")
    options.graph = None if options.family else names.pop(0)
    if options.command == "verify":
        options.trails = names.pop(0) if names else "-"
        if options.graph == options.trails == "-":
            command.error("the graph and the trails cannot both come from standard input")
    if names:
        command.error(f"one graph is enough, but {names[0]!r} was given too")
    if options.circuits and (options.source is not None or options.distinct is not None):
        command.error("--circuits takes neither --source nor --distinct")
    if options.both_ways and options.directed:
        command.error("--both-ways gives an undirected graph, so it cannot go with --directed")
    if options.weight is not None and not options.eulerize:
        command.error("--weight goes with --eulerize")
    return options


def _add_input(command: ArgumentParser) -> None:
    add = command.add_argument_group("input").add_argument
    files = "a graph file, a saved set, or - for standard input"
    if command.prog.endswith("verify"):
        files += "; then the file of trails (default: standard input)"
    add("files", nargs="*", metavar="FILE", help=files)
    add("--family", metavar="NAME:K", help="a built-in graph instead, such as diamond:8")
    add("--directed", action=BooleanOptionalAction, help="default: as the file says, else not")
    add("--both-ways", action="store_true", help="u to v and v to u are one undirected edge")
    add("--eulerize", action="store_true", help="first repeat the cheapest edges for a circuit")
    add("--weight", metavar="COLUMN", help="what --eulerize minimises (default: weight, if any)")
    add = command.add_argument_group("reading, where a file is ambiguous").add_argument
    add("--input-format", choices=GRAPH_FORMATS, metavar="NAME", help=", ".join(GRAPH_FORMATS))
    add("--header", action=BooleanOptionalAction, help="whether the first row names the columns")
    add("--comments", action=BooleanOptionalAction, help="whether #, %% and // start comments")
    add("--encoding", help="such as cp1252 or cp932")
    add("--delimiter", help="one character, tab or space")
    add("--columns", metavar="A,B", help="the columns of the two ends, by name or number")


def _add_trails(command: ArgumentParser, name: str) -> None:
    add = command.add_argument_group("which trails").add_argument
    add("--source", metavar="NODE", help="where trails start (default: the first that can)")
    add("--circuits", action="store_true", help="closed trails up to rotation and reversal")
    if name in ("find", "verify"):
        return
    meanings = ["traversals", "edges"] + ["vertices"] * (name in _METHODS)
    add("--distinct", choices=meanings, help="what tells trails apart (default: traversals)")
    add("--rule", choices=("no-u-turn", "no-crossing", "a-trail"), help="forbid turns")
    add("--positions", metavar="FILE", help="a table of node,x,y, if the graph has none")
    add = command.add_argument_group("resources").add_argument
    add("--method", choices=_METHODS.get(name, _BUILDS), help="the engine (default: auto)")
    add("--max-memory", type=_size, metavar="SIZE", help="such as 2G (default: most of the free)")
    add("--threads", type=_positive, metavar="N", help="default: all cores")
    add("--progress", action=BooleanOptionalAction, help="default: at a terminal")
    if name == "count":
        add("--scheduler", metavar="ADDRESS", help="count on this Dask cluster")
        add("--checkpoint", metavar="DIR", help="keep the state here, and resume from it")


def _add_own(parsers: dict[str, ArgumentParser]) -> None:
    def add(names: str, *flags: str, **details: Any) -> None:
        for name in names.split():
            parsers[name].add_argument(*flags, **details)

    add("list sample find cheapest", "--format", choices=TRAIL_FORMATS, default="text")
    add("count info verify", "--format", choices=("text", "jsonl", "csv"), default="text")
    add("list", "--limit", "-n", type=_natural, metavar="N", help="at most N trails")
    add("sample cheapest", "--limit", "-n", type=_natural, default=1, metavar="N", help="N trails")
    add("list", "--offset", type=_natural, default=0, metavar="I", help="from trail I, first 0")
    add("sample draw", "--seed", type=int, help="the same seed gives the same draws")
    add("verify", "--trail-format", choices=TRAIL_FORMATS, help="default: found from the file")
    add("save", "--output", "-o", required=True, metavar="FILE")
    add("draw", "--output", "-o", required=True, metavar="FILE", help="a .png, .svg or .pdf file")
    choice = parsers["draw"].add_mutually_exclusive_group().add_argument
    choice("--trail", type=_natural, metavar="I", help="trail I of the list (default: any one)")
    choice("--sample", type=_positive, metavar="N", help="a sheet of N random trails")
    choice("--line-graph", action="store_true", help="the labelled line graph")


def _natural(word: str) -> int:
    if not word.isdecimal():
        raise ArgumentTypeError(f"{word!r} is not a whole number, 0 or more")
    return int(word)


def _positive(word: str) -> int:
    if not word.isdecimal() or not int(word):
        raise ArgumentTypeError(f"{word!r} is not a whole number, 1 or more")
    return int(word)


def _size(word: str) -> float:
    """Bytes. K, M, G and T are powers of 1,000, and Ki, Mi, Gi and Ti of 1,024."""
    match = re.fullmatch(r"(\d+\.?\d*(?:e\d\d?)?) ?(?:([kmgt])(i?))?b?", word.strip().lower())
    if not match or not float(match[1]):
        raise ArgumentTypeError(f"{word!r} is not a size such as 500M or 2G")
    power = " kmgt".index(match[2] or " ")
    return float(match[1]) * float((1024 if match[3] else 1000) ** power)
