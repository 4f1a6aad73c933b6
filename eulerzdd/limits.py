"""The name under which the pickles of earlier releases hold a set's limits."""

from eulerzdd.runtime.run import Run as Limits

__all__ = ["Limits"]
