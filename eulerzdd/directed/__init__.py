"""All trails of a digraph, at any width, by the bijection behind the BEST theorem.

An *exit* of a vertex is an arc that leaves it. The last exits that a trail takes from the vertices
form a spanning tree toward its goal. That tree and the order of each vertex's other exits determine
the trail, and every such choice gives one.
"""
