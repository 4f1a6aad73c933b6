"""One side of bench_sequences.py, which runs it as a process of its own.

It needs only NumPy and the library that it times, so it runs in a peer's environment too. It prints
the name of a case, and then the seconds of one run for each line "run" that it reads.
"""

import sys
import time

import numpy as np

LETTERS = np.frombuffer(b"ACGT", "S1")


def bases(*shape):
    return LETTERS[np.random.default_rng(0).integers(4, size=shape)]


def batches(shuffle):
    """`shuffle(sequences, k)` takes a list of str, an array of bytes, or a one-hot array."""
    for count, length in (100_000, 50), (10_000, 1_000):
        batch, size = bases(count, length), f"{count:,} x {length:,}"
        for k in 1, 2, 3, 6:
            yield f"{size}, k = {k}", lambda: shuffle(batch, k)
        texts = [row.tobytes().decode() for row in batch]
        yield f"{size}, k = 2, a list of str", lambda: shuffle(texts, 2)
        one_hot = (batch[:, :, None] == LETTERS).astype(np.uint8)
        yield f"{size}, k = 2, one-hot", lambda: shuffle(one_hot, 2)


def ours(threads):
    from eulerzdd.sequences import shuffle_each

    def shuffle(sequences, k):
        axis = 2 if getattr(sequences, "ndim", 0) == 3 else None
        return shuffle_each(sequences, k, 1, seed=1, letter_axis=axis, threads=int(threads))

    return batches(shuffle)


def seqpro():
    """Its threads are set by the environment."""
    from seqpro import DNA, k_shuffle

    def shuffle(sequences, k):
        if isinstance(sequences, list):
            return k_shuffle(sequences, k, DNA, seed=1)
        axis = 2 if sequences.ndim == 3 else None
        return k_shuffle(sequences, k, DNA, length_axis=1, ohe_axis=axis, seed=1)

    return batches(shuffle)


def single(path=None):
    """The calls that every release has."""
    from eulerzdd.io.fasta import read_fasta
    from eulerzdd.sequences import count_shuffles, shuffles

    short = [row.tobytes().decode() for row in bases(20, 50)]
    for k in 1, 2, 3, 4:
        yield f"20 counts of 50 letters, k = {k}", lambda: [count_shuffles(s, k) for s in short]
    many = [row.tobytes() for row in bases(1000, 200)]
    yield "1,000 calls of shuffles, 200 letters", lambda: [shuffles(s, 2, 1, 1) for s in many]
    genome = next(read_fasta(path)).letters if path else bases(2_000_000).tobytes()
    for k in 2, 6, 12:
        yield f"a shuffle of {len(genome):,} bases, k = {k}", lambda: shuffles(genome, k, 1, 1)


if __name__ == "__main__":
    side = {"ours": ours, "seqpro": seqpro, "single": single}[sys.argv[1]]
    for case, work in side(*sys.argv[2:]):
        print(case, flush=True)
        while input() == "run":
            began = time.perf_counter()
            result = work()
            print(time.perf_counter() - began, flush=True)
            del result
