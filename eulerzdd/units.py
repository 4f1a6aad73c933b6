"""Counts, sizes and times as people read them."""

from __future__ import annotations

import math

__all__ = ["format_bytes", "format_count", "format_seconds"]


def format_count(count: float) -> str:
    """Format a number in full, or from 10**15 on with three digits. It may exceed any float."""
    if count < 10**15:
        return f"{round(count):,}"
    exponent, fraction = divmod(math.log10(count), 1)
    return f"{math.floor(10**fraction * 100 + 1e-9) / 100:.2f}e{exponent:.0f}"


def format_bytes(size: float) -> str:
    return _with_unit(size, {"bytes": 1, "kB": 1e3, "MB": 1e6, "GB": 1e9, "TB": 1e12})


def format_seconds(seconds: float) -> str:
    units = {"ms": 1e-3, "s": 1, "minutes": 60, "hours": 3600, "days": 86400, "years": 31557600}
    return _with_unit(seconds, units)


def _with_unit(value: float, units: dict[str, float]) -> str:
    name = max((name for name in units if units[name] <= value), key=units.__getitem__, default="")
    name = name or next(iter(units))
    if value > 1e300:  # an integer may be too large for a float
        return f"over 1e280 {name}"
    return f"{value / units[name]:.3g} {name}"
