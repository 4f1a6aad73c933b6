"""Counts a diamond on local Dask workers that each have less memory than one process needs."""

import argparse

from common import apart, report, shuffled, timed
from distributed import Client, LocalCluster

from eulerzdd import count_trails
from eulerzdd.families import diamond
from eulerzdd.runtime.machine import own_memory


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-k", type=int, default=9, help="the size of the diamond")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--share", type=float, default=0.9, help="a worker's limit / one process's")
    options = parser.parse_args()
    G, source = shuffled(diamond(options.k)), (-options.k, 0)
    alone = apart(lambda: count_trails(G, source, method="frontier", threads=options.workers))
    limit = options.share * alone.megabytes
    report(f"Diamond({options.k}), {options.workers} threads", alone.seconds, "s")
    report("its peak memory", alone.megabytes, "MB")
    report("each worker's limit", limit, "MB")
    with (
        LocalCluster(
            n_workers=options.workers,
            threads_per_worker=1,
            memory_limit=int(1e6 * limit),
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
        ) as cluster,
        Client(cluster) as client,
    ):
        client.run(count_trails, [(0, 1)])  # imports the package
        seconds, count = timed(lambda: count_trails(G, source, method="frontier", client=client))
        peak = max(client.run(own_memory, "VmHWM").values())
    assert count == alone.result
    report(f"{options.workers} workers", seconds, "s")
    report("the highest peak of a worker", peak / 1e6, "MB")
    report("the client's peak, with the scheduler", own_memory("VmHWM") / 1e6, "MB")
    report("workers / threads", seconds / alone.seconds, "", "3")


if __name__ == "__main__":
    main()
