"""What the experiments share: shuffled graphs, timing, capped runs, and tables."""

from __future__ import annotations

import argparse
import csv
import gc
import multiprocessing
import os
import random
import resource
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, Context, Decimal
from typing import Any

import networkx as nx

from eulerzdd import count_trails
from eulerzdd.runtime.machine import own_memory
from eulerzdd.units import format_count

sys.set_int_max_str_digits(0)


def shuffled(G: nx.Graph, seed: int = 0) -> nx.Graph:
    """The same graph with its nodes and edges in a random order, which is all an engine sees."""
    rng = random.Random(seed)
    H = type(G)()
    H.add_nodes_from(rng.sample(list(G.nodes(data=True)), len(G)))
    H.add_edges_from(rng.sample(list(G.edges()), G.number_of_edges()))
    return H


def start_worker() -> None:
    count_trails([(0, 1)], backend="graphillion")


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    gc.collect()
    began = time.perf_counter()
    result = work()
    return time.perf_counter() - began, result


def best_of(runs: int, work: Callable[[], Any], setup: Callable[[], Any] = lambda: None) -> float:
    return min((setup(), timed(work)[0])[1] for _ in range(runs))


@dataclass
class Run:
    seconds: float
    megabytes: float = 0  # the peak of the process, or of its worker if that is higher
    result: Any = None
    stopped: str | None = None  # "time" or "memory"

    def __str__(self) -> str:
        return f"> {self.seconds:.3g} ({self.stopped})" if self.stopped else f"{self.seconds:.3g}"


def apart(
    work: Callable[[], Any],
    *,
    seconds: float | None = None,
    memory: float | None = None,
    setup: Callable[[], Any] = lambda: None,
) -> Run:
    """Time `work` in a process of its own, under caps."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def child() -> None:
        if memory is not None:
            resource.setrlimit(resource.RLIMIT_AS, (int(memory), int(memory)))
            os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # Graphillion's last words
        setup()
        sender.send("ready")
        elapsed, result = timed(work)
        worker = 1024 * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
        sender.send(Run(elapsed, max(own_memory("VmHWM"), worker) / 1e6, result))

    process = context.Process(target=child)
    process.start()
    sender.close()
    receiver.recv()
    began = time.perf_counter()
    try:
        return receiver.recv() if receiver.poll(seconds) else Run(seconds or 0, stopped="time")
    except EOFError:
        if memory is None:
            raise
        return Run(time.perf_counter() - began, stopped="memory")
    finally:
        process.kill()
        process.join()


def report(what: str, value: float, unit: str = "", target: str = "") -> None:
    shown = f"{value:,.0f}" if value >= 1000 else f"{value:.3g}"
    print(f"{what:<58}{shown:>10} {unit:<5}{target and f'target {target}'}", flush=True)


def run_parts(
    parser: argparse.ArgumentParser, *parts: Callable[[argparse.Namespace], None]
) -> None:
    """Run the parts that the command line names, or all."""
    by_name = {part.__name__: part for part in parts}
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(by_name)}; default: all")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(by_name):
        parser.error(f"unknown part {unknown.pop()!r}")
    for name in options.parts or by_name:
        by_name[name](options)


def matches(count: int, published: str, *, truncated: bool = False) -> bool:
    """Whether `count` is the published number, or gives its digits, as in ``1.3e11``."""
    if "e" not in published:
        return count == int(published)
    digits = len(Decimal(published).as_tuple().digits)
    context = Context(prec=digits, rounding=ROUND_DOWN if truncated else ROUND_HALF_EVEN)
    return context.create_decimal(count) == Decimal(published)


class Table:
    """Prints rows as they come, writes them as CSV if asked, and remembers a mismatch."""

    def __init__(self, columns: dict[str, int], path: str | None) -> None:
        """`columns` are the headings with their widths. A last one, "match", is added."""
        self._widths = [*columns.values(), 5]
        self._path, self._rows = path, [[*columns, "match"]]
        self._print(self._rows[0])

    def add(self, *cells: object, match: bool | None) -> None:
        """`match` is None where nothing was published."""
        self._rows.append([*cells, {True: "yes", False: "NO", None: "new"}[match]])
        self._print(self._rows[-1])

    def finish(self) -> None:
        """Exit, with 1 if any row did not match."""
        if self._path:
            with open(self._path, "w", newline="") as file:
                csv.writer(file).writerows(self._rows)
        sys.exit(any(row[-1] == "NO" for row in self._rows))

    def _print(self, cells: Iterable[object]) -> None:
        def shown(cell: object, width: int) -> str:
            if isinstance(cell, float):
                return f"{cell:.3g}"
            too_long = len(str(cell)) > width and str(cell).isdigit()
            return format_count(int(str(cell))) if too_long else str(cell)

        pairs = zip(cells, self._widths, strict=True)
        print(*(shown(cell, width).rjust(width) for cell, width in pairs), flush=True)
