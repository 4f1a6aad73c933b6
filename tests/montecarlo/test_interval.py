"""Intervals from made-up runs, whose mean is known."""

import math

import numpy as np
import pytest

from eulerzdd.montecarlo.interval import FEWEST_REACHED, Interval, interval_of


@pytest.mark.parametrize("spread", [0.1, 0.6, 1.5, 3])
@pytest.mark.parametrize(("runs", "reaching"), [(32, 1), (300, 1), (100, 0.3)])
def test_even_and_uneven_runs_are_covered(spread, runs, reaching):
    rng, held = np.random.default_rng(0), 0
    truth = spread**2 / 2 + math.log(reaching)
    for _ in range(400):
        logs = np.where(rng.random(runs) < reaching, rng.normal(0, spread, runs), -math.inf)
        interval = interval_of(logs.tolist())
        held += interval.low <= truth <= interval.high
    assert held >= 0.92 * 400


def test_too_few_runs_give_no_interval():
    assert interval_of([0.0] * (FEWEST_REACHED - 1) + [-math.inf] * 100) is None


def test_runs_that_disagree_widen_it_and_say_so():
    one, near, far = (Interval(value, value - 1, value + 1, 0.1) for value in (0, 1.5, 5))
    assert one.checked_by(near) == one
    assert (one.checked_by(far).low, one.checked_by(far).high) == (-1, 6)
    assert "disagree" in one.checked_by(far).note
