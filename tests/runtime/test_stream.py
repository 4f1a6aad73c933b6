import itertools

import pytest

from eulerzdd import ResourceLimitError
from eulerzdd.runtime import worker
from eulerzdd.runtime.run import Run


def test_items_come_before_the_error_that_follows_them():
    items = worker.stream(map, int, ["1", "2", "x"], run=Run(), imports="sys")
    assert [next(items), next(items)] == [1, 2]
    with pytest.raises(ValueError, match="'x'"):
        next(items)


def test_a_stream_that_is_closed_leaves_nothing_for_the_next_call():
    items = worker.stream(itertools.count, run=Run(), imports="sys")
    assert [next(items), next(items)] == [0, 1]
    items.close()
    assert worker.call(abs, -7, run=Run(), imports="sys") == 7


def test_no_call_starts_after_the_deadline_however_quick_it_would_be(clock):
    run = Run(max_seconds=1)
    assert worker.call(abs, -7, run=run, imports="sys") == 7
    clock.now += 1
    with pytest.raises(ResourceLimitError, match="not done in 1 s"):
        worker.call(abs, -7, run=run, imports="sys")
