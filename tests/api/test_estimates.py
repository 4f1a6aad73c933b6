"""Estimates and samples where an exact answer is quick, and their arguments."""

import math
import re
from functools import partialmethod

import brute
import networkx as nx
import pytest
import surfaces
from tqdm import tqdm

from eulerzdd import (
    Estimate,
    NoTrailError,
    ResourceLimitError,
    count_trails,
    enumerate_trails,
    estimate_circuits,
    estimate_trails,
    families,
    sample_circuits,
    sample_trails,
)


@pytest.mark.parametrize("seed", range(30))
def test_a_quick_count_is_the_answer(seed):
    G = brute.random_graph(seed)
    rule = brute.RandomRule(G, seed, 0.8) if seed % 2 else None
    count = sum(brute.passes(rule, brute.turns_of(walk)) for walk in brute.walks(G))
    estimate = estimate_trails(G, allow=rule)
    assert (estimate.low, estimate.value, estimate.high) == (count, count, count)
    assert (estimate.note is None) == (count > 0)


def test_a_wide_digraph_is_exact():
    D = nx.complete_graph(30, nx.DiGraph)
    assert estimate_trails(D) == Estimate.exactly(count_trails(D))
    assert sample_trails(D, 3, seed=1) == enumerate_trails(D).sample(3, seed=1)


def test_no_trail_comes_with_its_proof():
    star = nx.star_graph(3)
    assert (estimate_trails(star).value, estimate_trails(star).log10) == (0, -math.inf)
    assert "odd degree" in estimate_trails(star).note
    with pytest.raises(NoTrailError, match="odd degree"):
        sample_trails(star, 1)
    G, rule = surfaces.unprovable()
    assert estimate_circuits(G, allow=rule).high == 0
    with pytest.raises(NoTrailError):
        sample_circuits(G, 1, allow=rule)


def test_progress_shows_the_interval(capsys, clock, monkeypatch):
    monkeypatch.setattr("tqdm.tqdm.__init__", partialmethod(tqdm.__init__, mininterval=0))
    clock.charge("montecarlo.estimator:Estimator._add", 2)
    # On one thread the bar is drawn before every descent, however fast the machine is.
    arguments = {"error": 1e-4, "max_seconds": 1.5, "seed": 1, "threads": 1}
    estimate_circuits(families.torus(14), progress=True, **arguments)
    assert re.search(r", \S+e9\d (± \d+%|\(\S+ to \S+\))", capsys.readouterr().err)


@pytest.mark.parametrize(
    "given",
    [{"error": 0}, {"error": "5%"}, {"max_seconds": -1}, {"distinct": "all"}, {"threads": 0}],
)
def test_a_bad_argument_is_named(given):
    with pytest.raises(ValueError, match=next(iter(given))):
        estimate_trails(families.complete(5), **given)


def test_too_many_or_too_few_draws(clock):
    clock.charge("montecarlo.sampler:Sampler._visit", 0.1)
    assert sample_trails(families.torus(20), 0) == []
    with pytest.raises(ValueError, match="-1"):
        sample_trails(families.complete(5), -1)
    with pytest.raises(ResourceLimitError, match="a list of"):
        sample_trails(families.complete(5), 10**15)
    with pytest.raises(ResourceLimitError, match="one trail needs") as refusal:
        sample_trails(families.torus(30), 1, max_memory=1000)
    assert "fewer" not in str(refusal.value)
    with pytest.raises(ResourceLimitError, match=r"draws were done.*max_seconds"):
        sample_trails(families.torus(30), 20_000, max_seconds=0.3)
