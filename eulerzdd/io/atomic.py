"""Writes a file whole or not at all."""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, TypeAlias

__all__ = ["FilePath", "check_writable", "replacing"]

FilePath: TypeAlias = "str | os.PathLike[str]"


@contextmanager
def replacing(path: FilePath, *, text: bool = False) -> Iterator[IO[Any]]:
    """Open a temporary file that replaces `path` when the block ends without an error.

    After an error, whatever was at `path` is still there. A device or a pipe cannot be replaced, so
    it is written directly. The file is binary, or UTF-8 if `text` is true.
    """
    how: dict[str, Any] = {"encoding": "utf-8", "errors": "backslashreplace"} if text else {}
    kind = "t" if text else "b"
    check_writable(path)
    if _is_stream(path):
        with open(path, f"w{kind}", **how) as file:
            yield file
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.tmp")
    try:
        with open(draft, f"x{kind}", **how) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        if error.errno is None or error.filename not in (None, str(draft)):
            raise
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def check_writable(path: FilePath) -> None:
    """Raise `OSError` now if `replacing` is sure to fail on `path`. Call it before long work."""
    if _is_stream(path):
        return
    target = Path(os.path.realpath(path))
    for is_wrong, code in (
        (target.is_dir(), errno.EISDIR),
        (not target.parent.is_dir(), errno.ENOENT),
        (not os.access(target.parent, os.W_OK), errno.EACCES),
    ):
        if is_wrong:
            raise OSError(code, os.strerror(code), os.fspath(path))


def _is_stream(path: FilePath) -> bool:
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)
