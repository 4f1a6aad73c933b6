"""Shuffles beside helioseq and ushuffle, and a digraph's draws, ranks and counts.

A peer that is not installed is left out. ushuffle builds only with Cython installed first.
"""

import argparse
import random
import tempfile
from contextlib import suppress
from itertools import product

import networkx as nx
import numpy as np
from common import apart, best_of, report, run_parts, shuffled, timed

from eulerzdd import (
    ResourceLimitError,
    count_circuits,
    count_trails,
    enumerate_circuits,
    enumerate_trails,
    families,
    rules,
    sample_circuits,
    verify_trail,
)
from eulerzdd.io.fasta import read_fasta
from eulerzdd.io.graphs.reader import read_graph_file
from eulerzdd.runtime.machine import own_memory
from eulerzdd.sequences import count_shuffles, shuffles


def peers(options):
    """Each one's way to n shuffles of a sequence, set-up included."""
    found = {}
    with suppress(ImportError):
        from helioseq.shuffle import shuffle_many

        found["helioseq"] = lambda sequence, k, n: shuffle_many(sequence, k, n, seed=1)
    with suppress(ImportError):
        from ushuffle import Shuffler

        def ushuffle(sequence, k, n):
            shuffler = Shuffler(sequence, k)
            return [shuffler.shuffle() for _ in range(n)]

        found["ushuffle"] = ushuffle
    return {name: peer for name, peer in found.items() if name not in options.without}


def compare(what, work, options, target):
    """Time `work(shuffle)` for us on one thread and for each peer. A slow peer runs once."""
    ours = best_of(7, lambda: work(lambda s, k, n: shuffles(s, k, n, seed=1, threads=1)))
    report(what, 1000 * ours, "ms")
    theirs = []
    for name, peer in peers(options).items():
        once, _ = timed(lambda: work(peer))
        theirs.append(min(once, best_of(4, lambda: work(peer))) if once < 2 else once)
        report(f"  {name}", 1000 * theirs[-1], "ms")
    if theirs:
        report("  the faster peer / eulerzdd", min(theirs) / ours, "x", target)


def bases(length, seed=0):
    codes = np.random.default_rng(seed).integers(4, size=length, dtype=np.uint8)
    return codes.tobytes().translate(b"ACGT" * 64)


def first_sequence(path):
    return next(read_fasta(path)).letters


def genome(options):
    sequence = first_sequence(options.genome) if options.genome else bases(2_000_000)
    for k in options.words:
        what = f"one shuffle of {len(sequence):,} bases, k = {k}"
        compare(what, lambda shuffle: shuffle(sequence, k, 1), options, "1.5" if k > 6 else "3")
    one, every = (best_of(3, lambda: shuffles(sequence, 2, 16, threads=t)) for t in (1, None))
    report("16 shuffles: one thread / all", one / every, "x")


def short(options):
    many = [bases(200, seed) for seed in range(1000)]
    for k in (2, 6):
        what = f"1,000 shuffles of 200 bases, k = {k}"
        compare(what, lambda shuffle: shuffle(many[0], k, 1000), options, "1")
        what = f"one shuffle each of 1,000 such sequences, k = {k}"
        compare(what, lambda shuffle: [shuffle(one, k, 1) for one in many], options, "1")


def scale(_):
    for length in (10**6, 10**7, 10**8):

        def shuffle():
            before = own_memory("VmRSS")
            sequence = bases(length).decode()
            seconds, _ = timed(lambda: shuffles(sequence, 2, 1))
            return seconds, own_memory("VmHWM") - before

        seconds, peak = apart(shuffle).result
        report(f"{length:,} bases, k = 2: time a base", 1e9 * seconds / length, "ns", "constant")
    report("  memory a base, with the str given and the one returned", peak / length, "B", "10")


def draw(_):
    for nodes in (1_000, 50_000):
        walk = random.Random(0).choices(range(nodes), k=150_000)
        G = nx.MultiDiGraph(nx.utils.pairwise(walk, cyclic=True))
        seconds, steps = timed(lambda: enumerate_trails(G).sample(1, seed=1)[0].edges)
        assert verify_trail(G, steps)
        report(f"one draw from 150,000 arcs on {len(G):,} vertices", seconds, "s", "2")


def ranks(_):
    de_bruijn = nx.DiGraph((word[:-1], word[1:]) for word in product("01", repeat=8))
    for name, G in [("de Bruijn", de_bruijn), ("complete", nx.complete_graph(128, nx.DiGraph))]:

        def there_and_back():
            circuits = enumerate_circuits(G, method="best")
            rank = circuits.count() * 5 // 7
            assert circuits.index(circuits[rank]) == rank

        what = f"the n-th circuit and its rank, {name}, 128 vertices"
        report(what, best_of(2, there_and_back), "s", "1")


def oriented(_):
    """Kolams without crossings, a rule that forces an orientation. Making the rule is included."""
    G = shuffled(families.kolam(30))
    seconds, count = timed(lambda: count_circuits(G, allow=rules.no_crossing(G)))
    report(f"kolam(30) counted: {len(str(count))} digits", seconds, "s", "5")
    G = shuffled(families.kolam(200))
    seconds, (drawn,) = timed(lambda: sample_circuits(G, 1, allow=rules.no_crossing(G), seed=1))
    assert verify_trail(G, drawn)
    report("one circuit of kolam(200), exactly uniform", seconds, "s", "10")


def counts(options):
    sequence = first_sequence(options.phage) if options.phage else bases(5386)
    for k in (2, 4, 6):
        seconds = best_of(2, lambda: count_shuffles(sequence, k))
        report(f"count_shuffles of {len(sequence):,} bases, k = {k}", seconds, "s", "1")


def refusal(_):
    """Random digraphs of two million arcs. Those of low degree take longest to plan."""
    for nodes in (1_000_000, 100_000):
        rng = np.random.default_rng(0)
        walk = np.concatenate([rng.permutation(nodes) for _ in range(2_000_000 // nodes)]).tolist()
        with tempfile.NamedTemporaryFile("w", suffix=".txt") as file:
            file.writelines(f"{u} {v}\n" for u, v in nx.utils.pairwise(walk, cyclic=True))
            file.flush()
            reading, G = timed(lambda: read_graph_file(file.name, directed=True).graph)

        def count():
            with suppress(ResourceLimitError):
                raise SystemExit(f"it has {count_trails(G).bit_length()} bits, and was not refused")

        report(f"reading 2,000,000 arcs on {nodes:,} vertices", reading, "s")
        report("  refusing to count them", timed(count)[0], "s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--genome", metavar="FASTA", help="to shuffle (default: random bases)")
    parser.add_argument("--phage", metavar="FASTA", help="to count (default: random bases)")
    parser.add_argument("--words", type=int, nargs="+", default=[2, 6, 12], metavar="K")
    parser.add_argument("--without", action="append", default=[], metavar="PEER")
    run_parts(parser, genome, short, scale, draw, ranks, oriented, counts, refusal)
