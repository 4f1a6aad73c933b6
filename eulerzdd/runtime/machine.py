"""The memory and the cores that this process may use."""

from __future__ import annotations

import os
import resource
import sys
import time
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path

__all__ = ["free_memory", "own_memory", "peak_memory", "usable_cores"]

_CGROUPS = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")
_ASSUMED_MEMORY = 8 * 2**30  # where the system does not tell
_FRESH_SECONDS = 0.1  # free memory is cached this long: reading it is slower than a small build


def usable_cores() -> int:
    try:
        return len(os.sched_getaffinity(0))
    except (AttributeError, OSError):
        return os.cpu_count() or 1


def own_memory(field: str) -> int:
    """Read a memory field of /proc/self/status, such as ``VmData``, in bytes; 0 if it is absent."""
    return 1024 * _field(Path("/proc/self/status"), f"{field}:")


def peak_memory() -> int:
    """The most bytes that this process has held.

    ``ru_maxrss`` is only the fallback, because on Linux a process inherits its parent's value.
    """
    unit = 1 if sys.platform == "darwin" else 1024
    return own_memory("VmHWM") or unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def free_memory() -> int:
    """Bytes that can still be allocated, within every cgroup and resource limit."""
    room = [_system_room(time.monotonic() // _FRESH_SECONDS)]
    for limit, field in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
        soft = resource.getrlimit(limit)[0]
        if soft != resource.RLIM_INFINITY:
            room.append(soft - own_memory(field))
    return max(min(room), 0)


@lru_cache(maxsize=1)
def _system_room(_moment: float) -> int:
    """The bytes that the system and the cgroups have left. `_moment` only expires the cache."""
    try:
        physical = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (ValueError, OSError):
        physical = _ASSUMED_MEMORY
    available = 1024 * _field(Path("/proc/meminfo"), "MemAvailable:") or physical // 2
    return min([available, *_cgroup_room(physical)])


def _cgroup_room(physical: int) -> Iterator[int]:
    """What each enclosing cgroup has left. Its idle file cache counts as free."""
    for line in _text(_MEMBERSHIP).splitlines():
        _, controllers, group = line.split(":", 2)
        if not controllers:
            root, names = _CGROUPS, ("memory.max", "memory.current", "inactive_file")
        elif "memory" in controllers.split(","):
            root = _CGROUPS / "memory"
            names = ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file")
        else:
            continue
        parts = Path(group).parts[1:]
        for depth in range(len(parts) + 1):
            folder = root.joinpath(*parts[:depth])
            limit = _text(folder / names[0]).strip()
            if limit.isdigit() and int(limit) < physical:
                used = int(_text(folder / names[1]) or 0)
                yield int(limit) - used + _field(folder / "memory.stat", names[2])


def _text(path: Path) -> str:
    try:
        return path.read_bytes().decode(errors="replace")
    except OSError:
        return ""


def _field(path: Path, name: str) -> int:
    """The number after `name` at the start of a line, or 0."""
    _, found, rest = f"\n{_text(path)}".partition(f"\n{name}")
    return int(rest.split(maxsplit=1)[0]) if found else 0
