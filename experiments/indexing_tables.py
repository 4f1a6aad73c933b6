"""Tables 1 to 3 of Kholilurrohman and Minato's paper on enumerating and indexing Euler paths.

Their node counts depend on an edge order that is not published, so only the trails must match.
"""

from frontier_rows import DIAMONDS, run

COMPLETE = """
    3 2 7 0.000442
    5 528 50 0.020941
    7 389928960 2168 0.100832
    9 3646080228084940800 451162 33.361454
"""
RINGS = """
    1 6 9 0.002855
    5 7776 33 0.007305
    10 60466176 63 0.014786
    50 808281277464764060643139600456536293376 303 0.031448
    100 6.533186e77 603 0.045438
    500 1.190214e389 3003 0.450163
    1000 1.416610e778 6003 1.603632
    5000 5.704951e3890 30003 37.794911
    10000 3.254647e7781 60003 150.083619
"""

if __name__ == "__main__":
    tables = {"1": [("complete", COMPLETE)], "2": [("diamond", DIAMONDS)], "3": [("ring", RINGS)]}
    run(__doc__, tables)
