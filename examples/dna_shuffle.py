"""Shuffle a DNA string uniformly among the strings with its start and its counts of pairs.

Those strings are the trails of the graph with an edge for each pair of neighbouring letters. Every
string is spelt by the same number of trails, so a uniform trail gives a uniform string.
"""

from itertools import pairwise

import networkx as nx

from eulerzdd import count_trails, enumerate_trails

dna = "ATGCGTACCTGAGCATTC"
pairs = nx.MultiDiGraph(list(pairwise(dna)))

print("original:", dna)
print("strings:", count_trails(pairs, dna[0], distinct="vertices"))
for trail in enumerate_trails(pairs, dna[0]).sample(5, seed=1):
    print("shuffled:", "".join(trail.vertices))
