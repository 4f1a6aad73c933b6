"""The clock of all tests. It stands still, so a busy machine changes no result."""

import importlib
from itertools import count

import pytest


class Clock:
    """What every run reads in place of the real time."""

    def __init__(self, monkeypatch):
        self.now, self._monkeypatch = 0.0, monkeypatch
        monkeypatch.setattr("eulerzdd.runtime.run.monotonic", lambda: self.now)

    def charge(self, target, seconds, after=0):
        """Let each call of ``"module:name"`` take `seconds`, but the first `after` calls none."""
        module, _, path = target.partition(":")
        *owners, name = path.split(".")
        owner = importlib.import_module(f"eulerzdd.{module}")
        for attribute in owners:
            owner = getattr(owner, attribute)
        original, calls = getattr(owner, name), count()

        def charged(*arguments, **keywords):
            self.now += seconds * (next(calls) >= after)
            return original(*arguments, **keywords)

        self._monkeypatch.setattr(owner, name, charged)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    return Clock(monkeypatch)
