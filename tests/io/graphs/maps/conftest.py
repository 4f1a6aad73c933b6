import io
import warnings

import pytest

from eulerzdd import read_graph


@pytest.fixture
def read():
    """Reads text, bytes or a path. The graph's `notes` is what was said about it."""

    def read(content, **options):
        if isinstance(content, str | bytes):
            content = io.BytesIO(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            G = read_graph(content, **options)
        G.notes = "\n".join(str(note.message) for note in notes)
        return G

    return read
