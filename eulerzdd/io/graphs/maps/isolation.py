"""Runs the libraries of the extra ``maps`` where a damaged file cannot do harm.

osmium, GDAL and GEOS are native code and may crash on bad input, so they run in a worker process.
They may also treat a path as a URL, and open other files beside the one given. So they see only
copies with fixed names, in a temporary folder.
"""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

from eulerzdd.errors import (
    CrashError,
    Error,
    FileFormatError,
    MissingExtraError,
    OutOfMemory,
)
from eulerzdd.io.text import sizes
from eulerzdd.io.text.escapes import printable
from eulerzdd.runtime import worker
from eulerzdd.runtime.run import Run

__all__ = ["copies", "isolated"]

T = TypeVar("T")


@contextmanager
def copies(files: Mapping[str, bytes]) -> Iterator[Path]:
    """Write each file under its name into a new folder, which lasts as long as the block."""
    with tempfile.TemporaryDirectory(prefix="eulerzdd-") as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        yield Path(folder).absolute()


def isolated(kind: str, library: str, function: Callable[..., T], *arguments: object) -> T:
    """Call the module-level `function` in a worker process, and return its result.

    The function reads a file with `library`. `kind` names the file's format in error messages.

    Raises
    ------
    MissingExtraError
        If the library is not installed.
    FileFormatError
        If it fails or crashes.
    ResourceLimitError
        If it runs out of memory.
    """
    try:
        if find_spec(library) is None:
            raise ModuleNotFoundError(library)
        result: T = worker.call(_guarded, kind, function, arguments, run=Run(), imports=library)
    except ImportError as error:
        raise MissingExtraError.of(f"reading {kind}", "maps") from error
    except CrashError as error:
        raise FileFormatError(f"the file is damaged, and crashed the reader of {kind}") from error
    except MemoryError:
        cause = "the file is damaged, or too large for the free memory"
        raise OutOfMemory(cause, f"{sizes.SMALLER_AREA.capitalize()}.") from None
    return result


def _guarded(kind: str, function: Callable[..., T], arguments: tuple[Any, ...]) -> T:
    """Call the function in the worker, and turn a library's errors into `FileFormatError`.

    On a damaged file, the libraries raise errors of any class.
    """
    try:
        return function(*arguments)
    except (Error, ImportError, MemoryError):
        raise
    except Exception as error:
        cause = str(error)
        for path in arguments:
            if isinstance(path, Path):
                cause = cause.replace(f"{path.parent}/", "")
        raise FileFormatError(
            f"the file cannot be read as {kind}: {printable(cause[:200])}"
        ) from None
