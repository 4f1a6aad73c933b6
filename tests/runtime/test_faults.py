"""Signals, forks and limits from outside. Each ends in a clear error, and the next call works."""

import os
import signal
import subprocess
import sys
import textwrap
import time

import psutil
import pytest

from eulerzdd import count_circuits, families

PRELUDE = """
import os, resource, signal, sys, threading, time
import networkx as nx, psutil
from eulerzdd import *
from eulerzdd.families import *

def next_call():
    print(count_trails(complete(5), method="zdd"), count_trails(complete(5)), flush=True)

def when_busy(action):
    '''Call `action` once this process and its children have worked for another second.'''
    def used():
        me = psutil.Process()
        try:
            return sum(sum(p.cpu_times()[:4]) for p in [me, *me.children()])
        except psutil.NoSuchProcess:  # a worker retired just now
            return used()
    def watch(until):
        while used() < until:
            time.sleep(0.05)
        action()
    threading.Thread(target=watch, args=[used() + 1], daemon=True).start()
"""


def script(body):
    return [sys.executable, "-c", PRELUDE + textwrap.dedent(body)]


def run(body):
    done = subprocess.run(script(body), capture_output=True, text=True, timeout=3600)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.splitlines()


def wait_for(condition):
    deadline = time.monotonic() + 3600  # only so that a fault cannot hang the suite
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


@pytest.mark.parametrize(
    "work",
    [
        'enumerate_trails(bunch(13), backend="graphillion")',
        'enumerate_trails(diamond(9), method="frontier", threads=1)',
        'enumerate_trails(diamond(8), backend="native", max_memory=10**12)',
        'count_trails(diamond(9), backend="native", max_memory=10**12)',
        "estimate_trails(torus(60), error=1e-4)",
        "sample_trails(torus(100), 1000)",
        "count_trails(torus(8), max_memory=10**12)",
        "count_trails(complete(27))",
        "count_trails(nx.MultiDiGraph(nx.random_regular_graph(6, 4000, seed=1)))",
        "sum(1 for _ in iter_trails(complete(9)))",
        "sum(1 for _ in enumerate_trails(complete(9)))",
    ],
)
def test_ctrl_c_stops_each_engine_and_leaves_no_process(work):
    assert run(f"""
        signal.signal(signal.SIGINT, signal.default_int_handler)
        when_busy(lambda: os.kill(os.getpid(), signal.SIGINT))
        try:
            {work}
        except KeyboardInterrupt:
            from eulerzdd.runtime.worker import _idle  # between two calls, a worker may stay
            kept = [worker.process.pid for worker in _idle]
            print("stopped", [p for p in psutil.Process().children() if p.pid not in kept])
        next_call()
    """) == ["stopped []", "528 528"]


def test_a_worker_killed_during_a_build_or_while_idle():
    killed, *rest = run("""
        def kill():
            for child in psutil.Process().children():
                child.kill()
        when_busy(kill)
        try:
            enumerate_trails(bunch(13), backend="graphillion")
        except ResourceLimitError as error:
            print(error)
        next_call()
        kill()
        while psutil.Process().children()[0].status() != "zombie":
            time.sleep(0.01)
        next_call()
    """)
    assert "worker process was killed" in killed
    assert rest == ["528 528"] * 2


def test_no_orphan_outlives_a_killed_parent():
    body = """
        when_busy(lambda: print(psutil.Process().children()[0].pid, flush=True))
        enumerate_trails(bunch(15), backend="graphillion", max_memory=10**12)
    """
    with subprocess.Popen(script(body), stdout=subprocess.PIPE) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        parent.kill()

    def is_gone():
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    assert wait_for(is_gone)


def test_forks_and_pools_after_first_use():
    assert run("""
        import multiprocessing
        next_call()
        if not os.fork():
            next_call()
            sys.exit()
        os.wait()
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(*map(len, pool.map(enumerate_trails, [bunch(k) for k in (3, 4, 5)])))
        next_call()
    """) == ["528 528", "528 528", "6 24 120", "528 528"]


@pytest.mark.parametrize("limit", ["RLIMIT_AS", "RLIMIT_DATA"])
def test_a_tight_resource_limit(limit):
    lines = run(f"""
        next_call()
        count_trails(complete(11))
        used = psutil.Process().memory_info()
        room = (used.vms if "{limit}" == "RLIMIT_AS" else used.data) + 25_000_000
        resource.setrlimit(resource.{limit}, (room, room))
        for work in (
            lambda: count_trails(torus(7), max_memory=10**10),
            lambda: enumerate_trails(torus(7), max_memory=10**10),
            lambda: count_trails(torus(8)),
        ):
            try:
                work()
            except ResourceLimitError as error:
                print("refused")
        next_call()
    """)
    assert lines == ["528 528", *["refused"] * 3, "528 528"]


def test_a_full_disk_leaves_the_old_file_whole(tmp_path):
    path = tmp_path / "trails.ezdd"
    assert run(f"""
        enumerate_trails(bunch(3)).save({str(path)!r})
        large = enumerate_trails(diamond(4))
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))
        try:
            large.save({str(path)!r})
        except OSError as error:
            print(error.filename)
        print(len(load({str(path)!r})))
    """) == [str(path), "6"]
    assert os.listdir(tmp_path) == [path.name]


@pytest.mark.parametrize(
    ("graph", "method"), [(families.torus(6), "frontier"), (families.complete(15), "dense")]
)
def test_a_killed_count_resumes(graph, method, tmp_path):
    body = f"""
        from eulerzdd.io.store import directory
        from eulerzdd.formulas import dense
        from eulerzdd.frontier import count
        directory._MIN_INTERVAL = directory._WORK_PER_WRITE = count.SLICE_SECONDS = 0
        dense._TASK_SECONDS = 4e-5
        write, written = directory._FileJournal.write, []
        def write_and_die(journal, position, parts):
            write(journal, position, parts)
            written.append(position)
            if len(written) == 7:
                os.kill(os.getpid(), signal.SIGKILL)
        directory._FileJournal.write = write_and_die
        G = nx.Graph({list(graph.edges)})
        print(count_circuits(G, method="{method}", threads=2, checkpoint={str(tmp_path)!r}))
    """
    for kills in range(100):  # noqa: B007
        done = subprocess.run(script(body), capture_output=True, text=True)
        if done.returncode != -signal.SIGKILL:
            break
    # Each run gets only a few steps further, so it ends only if it really resumes.
    assert kills >= 2
    assert done.stdout == f"{count_circuits(graph)}\n"


def test_counting_imports_no_heavy_library():
    heavy = "{'dask', 'distributed', 'flint', 'graphillion', 'matplotlib', 'networkx', 'tqdm'}"
    code = (
        "import sys, eulerzdd; print(eulerzdd.count_trails([(0, 1)] * 3));"
        f"print(len(eulerzdd.enumerate_trails([(0, 1)] * 3)), sys.modules.keys() & {heavy})"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "6\n6 set()\n"


def test_the_interpreter_ends_while_a_daemon_thread_counts():
    assert run("""
        done = threading.Event()
        when_busy(done.set)
        threading.Thread(target=count_trails, args=[diamond(10)], daemon=True).start()
        print(done.wait())
    """) == ["True"]
