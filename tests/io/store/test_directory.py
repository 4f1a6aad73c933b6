"""A checkpoint belongs to one count. test_faults.py kills and resumes real runs."""

import pytest

from eulerzdd import FileFormatError, count_trails, families
from eulerzdd.io.store import directory

G = families.complete(7)


@pytest.fixture(autouse=True)
def always_due(monkeypatch):
    monkeypatch.setattr(directory, "_MIN_INTERVAL", 0)


@pytest.mark.parametrize("method", ["frontier", "dense"])
def test_a_finished_count_is_read_back_and_damage_is_refused(method, tmp_path):
    expected = count_trails(G)
    for _ in range(2):
        assert count_trails(G, method=method, checkpoint=tmp_path) == expected
    (state,) = tmp_path.glob(f"{method}-*")
    state.write_bytes(state.read_bytes()[:-20])
    with pytest.raises(FileFormatError, match="damaged"):
        count_trails(G, method=method, checkpoint=tmp_path)


def test_another_graph_or_version_is_refused(tmp_path):
    count_trails(G, checkpoint=tmp_path / "new" / "folder")
    with pytest.raises(FileFormatError, match="another graph"):
        count_trails(families.complete(5), checkpoint=tmp_path / "new" / "folder")
    manifest = tmp_path / "new" / "folder" / "graph.checkpoint"
    data = manifest.read_bytes()
    manifest.write_bytes(data[:8] + b"\7" + data[9:])
    with pytest.raises(FileFormatError, match="version 7"):
        count_trails(G, checkpoint=manifest.parent)


def test_the_draft_of_a_killed_run_is_removed(tmp_path):
    draft = tmp_path / ".dense-00.checkpoint.0123abcd.tmp"
    draft.write_text("half")
    assert count_trails(G, checkpoint=tmp_path) == count_trails(G)
    assert not draft.exists()
