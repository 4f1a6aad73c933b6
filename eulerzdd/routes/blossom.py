"""PyMatching, without NetworkX and matplotlib. Only a worker imports this.

It needs those two only to convert and to draw its graphs, and they are half of its start-up.
"""

from __future__ import annotations

import sys
from types import SimpleNamespace
from typing import Any

__all__ = ["Matching"]

_blank: Any = SimpleNamespace(Graph=type("Graph", (), {}))
_spared = {"networkx", "matplotlib", "matplotlib.cbook"} - sys.modules.keys()
sys.modules.update(dict.fromkeys(_spared, _blank))
try:
    import pymatching
except (ImportError, AttributeError):  # a version that needs more of them gets them, below
    pass
finally:
    for _name in _spared:
        del sys.modules[_name]

import pymatching  # noqa: E402

Matching = pymatching.Matching
