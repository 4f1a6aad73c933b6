"""Tables 2 and 3 of Kholilurrohman and Minato's report (TCS-TR-A-14-77), and Diamond(9).

Their node counts depend on an edge order that is not published, so only the trails must match.
"""

from frontier_rows import DIAMONDS, run

SUBDIVIDED = """
    3 6 16 0.006962
    5 120 72 0.023053
    7 5040 463 0.033030
    9 362880 3940 0.131531
    11 39916800 41774 1.370419
    13 6227020800 529397 20.117619
    15 1307674368000 - -
    31 8.22284e33 - -
    51 1.55112e66 - -
    101 9.42595e159 - -
"""
BUNCHES = """
    3 6 8 0.003770
    5 120 16 0.008759
    7 5040 30 0.018849
    9 362880 52 0.025878
    11 39916800 85 0.023074
    13 6227020800 131 0.025434
    15 1307674368000 194 0.030318
    31 8.22284e33 1786 0.160600
    51 1.55112e66 9776 1.222678
    101 9.42595e159 118014 29.145220
"""

if __name__ == "__main__":
    two = [("subdivided_bunch", SUBDIVIDED), ("bunch", BUNCHES)]
    run(__doc__, {"2": two, "3": [("diamond", DIAMONDS)]})
