"""Graphillion's silent failures are not taken for answers."""

from types import SimpleNamespace

import pytest
from graphillion import GraphSet

from eulerzdd.linegraph import graphillion


@pytest.mark.parametrize("text", [".\n", "", "2 1 B T\n4 2"])
def test_the_dump_of_a_failed_operation_is_no_empty_family(text):
    with pytest.raises(MemoryError):
        graphillion._dump(SimpleNamespace(dumps=lambda: text))


def test_the_empty_family_is_an_answer():
    assert graphillion._dump(GraphSet()) == "B\n.\n"
