"""The command's options. This imports nothing heavy, so that ``--help`` is quick."""

from __future__ import annotations

import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from eulerzdd import __version__
from eulerzdd.cli.options import drawings, reading, resources, sequences, streets, trails
from eulerzdd.cli.options.adder import Adder

__all__ = ["parse"]

_EPILOG = (
    "Exit codes: 0 done, 1 no trail or a wrong one, 2 a mistake in the options or the input, "
    "3 too large for a limit, 4 a bug, 130 interrupted, 141 output pipe closed."
)
_SUMMARIES = {
    "count": "print the exact number of trails",
    "estimate": "print about how many trails there are, with a 95% interval, at any width",
    "list": "print the trails in order",
    "sample": "print uniformly drawn trails",
    "shuffle": "write FASTA sequences with the same words, drawn uniformly",
    "find": "print one trail, under a rule too, at any width",
    "cheapest": "print the trail with the least turning or the fewest U-turns, at any width",
    "postman": "find the shortest route over every street of a map, obeying one-way streets",
    "strokes": "print the fewest pen strokes that draw each edge once",
    "verify": "check the trails in a file",
    "draw": "draw the graph with a trail, several trails, or the line graph",
    "save": "save all trails to a file that the other commands read",
    "info": "tell whether there is a trail, and what the work would cost",
}


def parse(arguments: Sequence[str] | None) -> Namespace:
    """Read the command line. An option that the command does not have is None or False."""
    parser = ArgumentParser(
        prog="eulerzdd", description="All Euler trails of a graph at once.", epilog=_EPILOG
    )
    parser.add_argument("--version", action="version", version=f"eulerzdd {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    parsers = {}
    for name, summary in _SUMMARIES.items():
        listed = summary.replace("%", "%%")
        parsers[name] = commands.add_parser(name, help=listed, description=summary)
    add = Adder(parsers)
    for subject in sequences, streets, drawings, trails, reading, resources:
        add.section = ""
        subject.add_options(add)

    options, rest = parser.parse_known_args(
        _glued(sys.argv[1:] if arguments is None else arguments)
    )
    options = Namespace(**add.absent | vars(options))
    command = parsers[options.command]
    # argparse fills `files` only once, so a file name that follows an option may end up in `rest`.
    names = options.files + [word for word in rest if word == "-" or not word.startswith("-")]
    if unknown := [word for word in rest if word not in names]:
        flag = unknown[0].partition("=")[0]
        hint = f"; {flag} goes with {', '.join(add.commands[flag])}" if flag in add.commands else ""
        command.error(f"unrecognized arguments: {' '.join(unknown)}{hint}")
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
    if conflict := _conflict(options) or sequences.mistake(options):
        command.error(conflict)
    return options


def _glued(words: Sequence[str]) -> list[str]:
    """Attach a point such as ``-122.3,37.8`` to its option with ``=``.

    Otherwise argparse would read the minus sign as the start of another option.
    """
    glued: list[str] = []
    for word in words:
        if glued and re.fullmatch(r"--[\w-]+", glued[-1]) and re.match(r"-[\d.]+,", word):
            glued[-1] += f"={word}"
        else:
            glued.append(word)
    return glued


def _conflict(options: Namespace) -> str | None:
    """Say which of the options cannot go together, if any."""
    if options.circuits and (options.source is not None or options.open or options.target):
        return "--circuits takes no --source, --open or --target"
    if options.both_ways and options.directed:
        return "--both-ways gives an undirected graph, so it cannot go with --directed"
    if options.command == "postman":
        return streets.conflict(options)
    for name in "weight", "open", "target":
        if getattr(options, name) not in (None, False) and not options.eulerize:
            return f"--{name} goes with --eulerize"
    names_csv = options.format is None and str(options.output).lower().endswith(".csv")
    if options.edge_data is not None and options.format != "csv" and not names_csv:
        return "--edge-data goes with --format csv"
    if options.approximate and (options.distinct or options.method or options.backend):
        return "--approximate takes no --distinct, --method or --backend"
    if options.approximate and options.command == "draw" and options.sample is None:
        return "--approximate goes with --sample"
    return None
