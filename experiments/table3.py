"""Table 3 of Hanada et al. (2014): the number of Euler trails, through the line-graph ZDD.

It runs on Graphillion, as the report did, with the native back end's time beside that.
A cell that the report could not fill is checked against another engine.
"""

import argparse
from functools import partial

from common import Table, matches, shuffled, start_worker, timed
from literal import literal_recipe
from report_graphs import report_graphs

from eulerzdd import ResourceLimitError, count_trails, enumerate_trails

# Counts, truncated where they are short, and seconds. A dash is a run that failed.
PUBLISHED = {
    "Ring": (
        "6 36 216 1296 7776 46656 279936 1679616 10077696 6.0e7 3.6e8 2.1e9 1.3e10 7.8e10 4.7e11 "
        "3.6e15 2.2e23",
        "0.0089 0.0131 0.0170 0.0209 0.0270 0.0306 0.0322 0.0398 0.0435 0.0458 0.0549 0.0560 "
        "0.0625 0.0653 0.0675 0.1027 0.1698",
    ),
    "Diamond": ("2 160 528640 1.3e11 -", "0.0073 0.0171 0.0602 7.9481 -"),
    "Bunch": (
        "1 2 6 24 120 720 5040 40320 362880 3628800 39916800 -",
        "0.0055 0.0070 0.0086 0.0129 0.0190 0.0447 0.0515 4.4528 0.4301 6.9748 11.2032 -",
    ),
    "Complete": ("2 528 3.8e8 -", "0.0076 0.0214 94.1611 -"),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--csv", metavar="FILE", help="also write the table here")
    parser.add_argument("--max-k", type=int, default=30, help="leave out larger graphs")
    parser.add_argument("--baseline", action="store_true", help="also time the literal recipe")
    parser.add_argument("--seconds", type=float, default=60, help="the baseline's cap on time")
    parser.add_argument("--gigabytes", type=float, default=8, help="its cap on memory")
    options = parser.parse_args()
    columns = {"graph": 12, "trails": 24, "published": 10, "method": 8, "nodes": 8, "seconds": 8}
    columns |= {"native s": 8, "published s": 11}
    table = Table(columns | ({"literal s": 16} if options.baseline else {}), options.csv)
    for family, row, k, G, source in report_graphs():
        if k > options.max_k:
            continue
        published, their_seconds = (column.split()[row] for column in PUBLISHED[family])

        def build(backend, G=shuffled(G), source=source):  # noqa: B008
            try:
                return enumerate_trails(G, source, backend=backend)
            except ResourceLimitError:
                return enumerate_trails(G, source, method="frontier")

        start_worker()
        seconds, trails = timed(partial(build, "graphillion"))
        native_seconds, native = timed(partial(build, "native"))
        count = trails.count()
        if published != "-":
            match = matches(count, published, truncated=True)
        else:
            other = "frontier" if trails.method == "zdd" else "dense"
            match = None if count == count_trails(G, source, method=other) else False
        if native.count() != count or (
            native.method == trails.method and native.nodes != trails.nodes
        ):
            match = False
        cells = [
            f"{family}({k})",
            count,
            published,
            trails.method,
            trails.nodes,
            seconds,
            native_seconds if native.method == "zdd" else "-",
            their_seconds,
        ]
        if options.baseline:
            cells.append(run := literal_recipe(G, source, options.seconds, options.gigabytes))
            match = match if run.stopped or run.result == count else False
        table.add(*cells, match=match)
    table.finish()


if __name__ == "__main__":
    main()
