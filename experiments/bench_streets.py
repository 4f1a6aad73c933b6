"""The postman on real maps, and on large networks with one-way and optional streets."""

import argparse
import random
import subprocess
import sys
import warnings

import networkx as nx
from bench_routes import street_plan
from common import report, run_parts, timed

from eulerzdd import postman, read_graph

# Each runs in a new interpreter, so that the time includes imports and reading the file.
_COLD = """
import sys, warnings
from eulerzdd import largest_part, postman, read_graph
warnings.simplefilter("ignore")
G, arguments = read_graph(sys.argv[1], **{reading}), {arguments}
walk = postman(largest_part(G, **arguments), **arguments)
print(f"{{walk.length:,.2f}}, {{'proved' if walk.optimal else 'NOT proved'}}", end="")
print(f", {{walk.u_turns}} U-turns", end="")
"""


def cold(what, path, reading, **arguments):
    command = [sys.executable, "-c", _COLD.format(reading=reading, arguments=arguments), path]
    seconds, answer = timed(lambda: subprocess.check_output(command, text=True))
    report(f"{what}: {answer}", seconds, "s", "2")


def small(options):
    if options.osm:
        cold("OSM, two-way", options.osm, {}, weight="length")
        cold("OSM, one-way", options.osm, {}, weight="length", oneway="oneway")
    if options.trails:
        cold("trails, all", options.trails, {}, weight="distance")
        cold("trails, required", options.trails, {}, weight="distance", required="required")


def mixed(G, oneway, optional):
    """Make these shares of the streets one-way and optional, and keep every street in reach."""
    rng, D = random.Random(0), nx.MultiDiGraph(**G.graph)
    D.add_nodes_from(G.nodes(data=True))
    both = nx.DiGraph(G)
    streets = list(G.edges(data=True))
    rng.shuffle(streets)
    wanted = round(oneway * len(streets))
    for *ends, data in streets:
        u, v = rng.sample(ends, 2)
        is_oneway = wanted > 0 and both.has_edge(u, v) and _can_close(both, v, u)
        wanted -= is_oneway
        flags = {"oneway": is_oneway, "required": rng.random() >= optional}
        D.add_edge(u, v, length=data["length"], geometry=data.get("geometry"), **flags)
    assert not wanted
    return D


def _can_close(D, u, v):
    """Remove the arc from `u` to `v`, unless there is no other way."""
    if not D.has_edge(u, v):
        return False
    D.remove_edge(u, v)
    if not (has_detour := nx.has_path(D, u, v)):
        D.add_edge(u, v)
    return has_detour


def measure(what, D, seconds, target):
    flags = {"oneway": "oneway", "required": "required"}
    taken, walk = timed(lambda: postman(D, "length", **flags, max_seconds=seconds))
    for (u, v, _), street in zip(walk.edges, walk.streets, strict=True):
        assert street[:2] == (u, v) or not D.edges[street]["oneway"]
    assert {edge[:3] for edge in D.edges(keys=True, data="required") if edge[3]} <= {*walk.streets}
    report(f"{what}: {walk.length:,.0f}, {walk.u_turns} U-turns", taken, "s", f"{seconds:g}")
    report("  above its bound by", 100 * (walk.length / walk.bound - 1), "%", target)


def _city(options, *cases):
    if options.city:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            G = read_graph(options.city, both_ways=True)
        for oneway, optional, target in cases:
            what = f"city, {oneway:.0%} one-way, {optional:.0%} optional"
            measure(what, mixed(G, oneway, optional), options.seconds or 20, target)


def city(options):
    _city(
        options, (0, 0, "0"), (0.25, 0, "3, aim 1"), (0.25, 0.3, "3, aim 1"), (0, 0.3, "3, aim 1")
    )


def scattered(options):
    _city(options, (0.25, 0.9, ""))


def plan(options):
    D = mixed(street_plan(20_000), 0.25, 0)
    measure(f"a plan of {len(D):,} crossings", D, options.seconds or 60, "a bound")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--osm", metavar="FILE", help="a small export of OpenStreetMap")
    parser.add_argument("--trails", metavar="FILE", help="a table with distance and required")
    parser.add_argument("--city", metavar="FILE", help="streets as OSMnx saves them")
    parser.add_argument("--seconds", type=float, help="max_seconds, in place of the targets' own")
    run_parts(parser, small, city, scattered, plan)
