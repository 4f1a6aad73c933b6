"""Keeps old pickles loadable: they refer to `Run` as ``eulerzdd.limits.Limits``."""

from eulerzdd.runtime.run import Run as Limits

__all__ = ["Limits"]
