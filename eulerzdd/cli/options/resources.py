"""The options that choose an engine and set limits."""

from __future__ import annotations

from argparse import BooleanOptionalAction

from eulerzdd.cli.options import values
from eulerzdd.cli.options.adder import RULED, SETS, Adder

__all__ = ["METHODS", "add_options"]

# As in planner/engines.py, which is too slow to import for --help.
_BUILDS = ("auto", "zdd", "frontier", "best")
METHODS = {"build": _BUILDS, "count": (*_BUILDS, "dense", "tree")}


def add_options(add: Adder) -> None:
    add.section, engine = "resources", "the engine (default: auto)"
    add("count info", "--method", choices=METHODS["count"], help=engine)
    add("list", "--method", choices=(*_BUILDS, "backtrack"), help=engine)
    add("sample cheapest draw save", "--method", choices=_BUILDS, help=engine)
    add(SETS, "--backend", choices=("auto", "graphillion", "native"), help="who builds the ZDD")
    limited, memory = f"{RULED} shuffle", "such as 2G (default: most of the free)"
    add(limited, "--max-memory", type=values.size, metavar="SIZE", help=memory)
    seconds = "default: 60 for a search or a walk, 5 for the cheapest, none for exact work"
    add(RULED, "--max-seconds", type=values.seconds, metavar="S", help=seconds)
    add(limited, "--threads", type=values.positive, metavar="N", help="default: all cores")
    add(RULED, "--progress", action=BooleanOptionalAction, help="default: at a terminal")
    add("count estimate", "--scheduler", metavar="ADDRESS", help="work on this Dask cluster")
    add("count", "--checkpoint", metavar="DIR", help="keep the state here, and resume from it")
