"""The circuits of large complete graphs by the dense sum, against OEIS A007082."""

import argparse
import math

from common import Table, shuffled, timed

from eulerzdd import count_circuits
from eulerzdd.families import complete

# Twice the circuits of K(n), divided by ((n - 3) / 2)! to the power n.
PUBLISHED = {
    17: 58393052751308545653929138771580386824519680,
    19: 14021772793551297695593332913856884153315254190271692800,
    21: 60498832138791357698014788383803842810832836262245623803123983974400,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--csv", metavar="FILE", help="also write the table here")
    parser.add_argument("--max-k", type=int, default=21, help="leave out larger graphs")
    options = parser.parse_args()
    table = Table({"graph": 5, "ours": 68, "seconds": 8}, options.csv)
    for n in [n for n in PUBLISHED if n <= options.max_k]:
        seconds, count = timed(lambda: count_circuits(shuffled(complete(n)), method="dense"))
        ours, rest = divmod(2 * count, math.factorial((n - 3) // 2) ** n)
        table.add(f"K{n}", ours, seconds, match=(ours, rest) == (PUBLISHED[n], 0))
    table.finish()


if __name__ == "__main__":
    main()
