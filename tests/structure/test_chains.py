"""The cache of skeletons."""

import weakref

import numpy as np

from eulerzdd.graph import Multigraph
from eulerzdd.structure.chains import contract_chains


def test_a_skeleton_is_kept_as_long_as_its_graph():
    graph = Multigraph(3, np.array([(0, 1), (1, 0), (0, 2), (2, 0)], dtype=np.int32))
    skeleton = weakref.ref(contract_chains(graph))
    assert contract_chains(graph) is skeleton()
    del graph
    assert skeleton() is None
