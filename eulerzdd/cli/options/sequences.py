"""The options for FASTA files."""

from __future__ import annotations

import re
from argparse import ArgumentTypeError, Namespace

from eulerzdd.cli.options import values
from eulerzdd.cli.options.adder import Adder

__all__ = ["add_options", "mistake"]


def add_options(add: Adder) -> None:
    word = "take FASTA, and the different sequences with the same words of K letters"
    add("count list sample", "--word", type=values.positive, metavar="K", help=word)
    word = "keep the count of each word of K letters (default: 2)"
    add("shuffle", "--word", "-k", type=values.positive, default=2, metavar="K", help=word)
    circular = "each FASTA record is a ring, and its rotations are one shuffle"
    add("shuffle count sample", "--circular", action="store_true", help=circular)
    fixed = "letters of a FASTA record that stay in place, such as Nn"
    add("shuffle count sample", "--fixed", type=_letters, metavar="LETTERS", help=fixed)
    add("shuffle", "--output", "-o", metavar="FILE", help="default: standard output")


def mistake(options: Namespace) -> str | None:
    """Say what is wrong if an option for sequences is given with a graph."""
    if options.word or not (options.circular or options.fixed is not None):
        return None
    if options.circular:
        return "--circular is for FASTA, and needs --word; for a graph, use --circuits"
    return "--fixed is for FASTA, and needs --word"


def _letters(word: str) -> str:
    """Read the letters of ``--fixed``. Commas and blanks may separate them."""
    letters = re.sub(r"[,\s]", "", word)
    if not (letters.isascii() and letters.isprintable()):
        raise ArgumentTypeError(f"{word!r} is not letters of a FASTA sequence, such as Nn")
    return letters
