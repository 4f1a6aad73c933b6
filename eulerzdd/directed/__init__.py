"""All trails of a digraph, at any width, by the bijection behind the BEST theorem.

A trail is a tree of last exits toward its goal, and an order of each vertex's other exits.
"""
