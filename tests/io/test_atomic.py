import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from eulerzdd.io.atomic import check_writable, replacing


@pytest.mark.parametrize("error", [KeyboardInterrupt, OSError(28, "No space left on device")])
def test_a_failure_leaves_the_old_file_and_no_draft(tmp_path, error):
    path = tmp_path / "route"
    path.write_text("old")
    with pytest.raises((KeyboardInterrupt, OSError)) as caught, replacing(path) as file:
        file.write(b"half")
        raise error
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")
    assert getattr(caught.value, "filename", str(path)) == str(path)


def test_a_link_and_the_permissions_stay(tmp_path):
    path, link = tmp_path / "route", tmp_path / "link"
    path.touch(0o600)
    link.symlink_to(path)
    with replacing(link, text=True) as file:
        file.write("Straße")
    assert (link.is_symlink(), path.stat().st_mode & 0o777) == (True, 0o600)
    assert path.read_bytes() == "Straße".encode()


def test_a_pipe_is_written_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with ThreadPoolExecutor() as pool:
        received = pool.submit(pipe.read_bytes)
        with replacing(pipe) as file:
            file.write(b"route")
    assert (received.result(), pipe.is_fifo()) == (b"route", True)


def test_a_path_that_cannot_be_written_is_known_beforehand(tmp_path):
    with pytest.raises(IsADirectoryError):
        check_writable(tmp_path)
    with pytest.raises(FileNotFoundError, match="nowhere"):
        check_writable(tmp_path / "nowhere" / "route")
