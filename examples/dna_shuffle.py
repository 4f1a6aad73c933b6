"""Shuffle DNA uniformly among the strings with its start and its counts of pairs.

Give a FASTA file, even a whole genome, or none for a short string. The shuffles keep every pair,
so they show how often a longer motif would occur by chance alone.
"""

import math
import sys

from eulerzdd.io.fasta import read_fasta
from eulerzdd.sequences import count_shuffles, shuffles

MOTIF, SHOWN = "CTAG", 60

dna = next(read_fasta(sys.argv[1])).letters.decode() if sys.argv[1:] else "ATGCGTACCTGAGCATTC"


def show(title, text):
    print(f"{title}: {text[:SHOWN]}{'...' * (len(text) > SHOWN)} has {text.count(MOTIF)} {MOTIF}")


show("original", dna)
strings = count_shuffles(dna, 2)
print("strings:", strings if strings < 10**SHOWN else f"about 10^{math.log10(strings):.0f}")
for shuffled in shuffles(dna, 2, 5, seed=1):
    show("shuffled", shuffled)
