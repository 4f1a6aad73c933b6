"""Counts on a real cluster of local processes."""

import os
import signal
import subprocess
import sys

import networkx as nx
import pytest
from distributed import Client, LocalCluster

from eulerzdd import ResourceLimitError, count_circuits, count_trails, estimate_circuits, families
from eulerzdd.formulas import dense
from eulerzdd.frontier import count, shards
from eulerzdd.io.store import directory

TORUS = families.torus(5)


@pytest.fixture(scope="module")
def client():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 100}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture
def small_tasks(monkeypatch):
    monkeypatch.setattr(shards, "WIDE_RECORDS", 4000)
    monkeypatch.setattr(shards, "_SHARD_BYTES", 100_000)
    monkeypatch.setattr(dense, "_TASK_SECONDS", 1e-5)


@pytest.fixture
def submitted(client, monkeypatch):
    """The tasks submitted. A function put in `after[n]` runs after the n-th."""

    class Log(list):
        after = None

    log, submit = Log(), client.submit
    log.after = {}

    def logging_submit(function, *arguments, **options):
        log.append(function.__name__)
        log.after.get(len(log), lambda: None)()
        return submit(function, *arguments, **options)

    monkeypatch.setattr(client, "submit", logging_submit)
    return log


CASES = pytest.mark.parametrize(
    ("G", "method", "task"),
    [(TORUS, "frontier", "_advance"), (families.complete(11), "dense", "add_up")],
)


@CASES
def test_the_count_is_that_of_one_process(G, method, task, client, small_tasks, submitted):
    assert count_trails(G, method=method, client=client) == count_trails(G, method=method)
    assert submitted.count(task) > 8


@CASES
def test_a_worker_killed_midway(G, method, task, client, small_tasks, submitted):
    client.wait_for_workers(2)
    victim = next(iter(client.run(os.getpid).values()))
    submitted.after[7] = lambda: os.kill(victim, signal.SIGKILL)
    assert count_circuits(G, method=method, client=client) == count_circuits(G, method=method)
    assert len(submitted) > 7
    assert task in submitted


def test_the_command_takes_a_scheduler(client):
    command = [sys.executable, "-m", "eulerzdd", "count", "--family", "complete:11", "--scheduler"]
    done = subprocess.run([*command, client.scheduler.address], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (f"{count_trails(families.complete(11))}\n", "")


def test_narrow_layers_stay_local(client, submitted):
    G = nx.circulant_graph(50, [1, 2])
    assert count_circuits(G, client=client) == count_circuits(G)
    assert not submitted


def test_an_estimate_is_that_of_one_process(client):
    G = families.torus(12)
    assert estimate_circuits(G, seed=1, client=client) == estimate_circuits(G, seed=1)


def interrupt():
    raise KeyboardInterrupt


@pytest.fixture
def every_step_is_kept(monkeypatch):
    monkeypatch.setattr(directory, "_MIN_INTERVAL", 0)
    monkeypatch.setattr(directory, "_WORK_PER_WRITE", 0)
    monkeypatch.setattr(count, "SLICE_SECONDS", 0)


def test_a_wide_checkpoint_resumes_with_or_without_the_cluster(
    client, small_tasks, submitted, every_step_is_kept, tmp_path
):
    for folder, resumed_on in ((tmp_path / "a", client), (tmp_path / "b", None)):
        submitted.after[len(submitted) + 7] = interrupt
        with pytest.raises(KeyboardInterrupt):
            count_circuits(TORUS, method="frontier", client=client, checkpoint=folder)
        resumed = count_circuits(TORUS, method="frontier", client=resumed_on, checkpoint=folder)
        assert resumed == count_circuits(TORUS)


def test_workers_that_die_with_a_large_checkpoint_s_data(
    client, small_tasks, submitted, every_step_is_kept, monkeypatch, tmp_path
):
    """What is too large to travel in tasks lies only on the workers, so Dask cannot redo it."""

    def run():
        return count_circuits(TORUS, method="frontier", client=client, checkpoint=tmp_path)

    def kill_all():
        for pid in client.run(os.getpid).values():
            os.kill(pid, signal.SIGKILL)

    submitted.after[7] = interrupt
    with pytest.raises(KeyboardInterrupt):
        run()
    with monkeypatch.context() as patch:
        patch.setattr(shards, "_SHARD_BYTES", 5_000)
        submitted.after[len(submitted) + 1] = kill_all
        with pytest.raises(ResourceLimitError, match=r"lost data.*with a checkpoint it resumes"):
            run()
    client.wait_for_workers(2)
    assert run() == count_circuits(TORUS)
