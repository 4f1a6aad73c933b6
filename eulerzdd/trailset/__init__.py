"""All the trails of a graph as one object."""

from eulerzdd.trailset.queries import TrailSet, load

__all__ = ["TrailSet", "load"]
