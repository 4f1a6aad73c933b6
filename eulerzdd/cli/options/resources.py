"""The options that choose an engine and set limits."""

from __future__ import annotations

from argparse import BooleanOptionalAction

from eulerzdd.cli.options import values
from eulerzdd.cli.options.adder import SETS, Adder

__all__ = ["add_options"]

_BUILDS = ("auto", "zdd", "frontier", "best")


def add_options(add: Adder) -> None:
    add.section, engine = "resources", "the engine (default: auto)"
    add("count info", "--method", choices=(*_BUILDS, "dense"), help=engine)
    add("list", "--method", choices=(*_BUILDS, "backtrack"), help=engine)
    add("sample cheapest draw save", "--method", choices=_BUILDS, help=engine)
    add(SETS, "--backend", choices=("auto", "graphillion", "native"), help="who builds the ZDD")
    memory = "such as 2G (default: most of the free)"
    add(f"{SETS} shuffle", "--max-memory", type=values.size, metavar="SIZE", help=memory)
    seconds = "for a search or a walk (default: 60; for the cheapest, 5)"
    add(
        "estimate sample find cheapest draw",
        "--max-seconds",
        type=values.seconds,
        metavar="S",
        help=seconds,
    )
    add(
        f"{SETS} estimate shuffle",
        "--threads",
        type=values.positive,
        metavar="N",
        help="default: all cores",
    )
    add(
        f"{SETS} estimate",
        "--progress",
        action=BooleanOptionalAction,
        help="default: at a terminal",
    )
    add("count estimate", "--scheduler", metavar="ADDRESS", help="work on this Dask cluster")
    add("count", "--checkpoint", metavar="DIR", help="keep the state here, and resume from it")
