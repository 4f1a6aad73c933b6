"""The options for FASTA files."""

from __future__ import annotations

from eulerzdd.cli.options import values
from eulerzdd.cli.options.adder import Adder

__all__ = ["add_options"]


def add_options(add: Adder) -> None:
    word = "take FASTA, and the different sequences with the same words of K letters"
    add("count list sample", "--word", type=values.positive, metavar="K", help=word)
    word = "keep the count of each word of K letters (default: 2)"
    add("shuffle", "--word", "-k", type=values.positive, default=2, metavar="K", help=word)
    add("shuffle", "--output", "-o", metavar="FILE", help="default: standard output")
