"""The circuits of large complete graphs by the dense sum, compared with OEIS A007082."""

import argparse
import math

from common import Table, shuffled, timed

from eulerzdd import count_circuits
from eulerzdd.families import complete

# Twice the circuits of K(n), divided by ((n - 3) / 2)! to the power n. The numbers from K23 on are
# from the table of rafl/oeis-A007082.
PUBLISHED = {
    17: "58393052751308545653929138771580386824519680",
    19: "14021772793551297695593332913856884153315254190271692800",
    21: "60498832138791357698014788383803842810832836262245623803123983974400",
    23: "4634412316738789016908635599204529111128926863265784344301938267607714825306112000",
    25: "62418864733132115990491851830840596799071722443959109488959302846527441209860035"
    "72856106516480000",
    27: "14662296498682184811382325245548063741967227181760136353459973761902746949228004"
    "0437393579394302859451091963084800",
    29: "59661789555119617884703758431665890106334759738764577800345195970763427376476271"
    "271308115876351559943957834976558826015980257280000",
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--csv", metavar="FILE", help="also write the table here")
    parser.add_argument("--max-k", type=int, default=25, help="leave out larger graphs")
    options = parser.parse_args()
    table = Table({"graph": 5, "ours": 68, "seconds": 8}, options.csv)
    for n in [n for n in PUBLISHED if n <= options.max_k]:
        seconds, count = timed(lambda: count_circuits(shuffled(complete(n)), method="dense"))
        ours, rest = divmod(2 * count, math.factorial((n - 3) // 2) ** n)
        table.add(f"K{n}", ours, seconds, match=(ours, rest) == (int(PUBLISHED[n]), 0))
    table.finish()


if __name__ == "__main__":
    main()
