"""The line-graph ZDD of Hanada et al. (2014): Euler trails as Hamiltonian paths of L(G)."""
