"""Records what the installed eulerzdd offers and writes: ``python record.py FOLDER``.

Run it at each release, with a folder named for the commit. test_promises.py reads them all.
"""

import argparse
import hashlib
import inspect
import json
import os
import pickle
import sys
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from unittest import mock

import networkx as nx

import eulerzdd as ez
from eulerzdd.cli import main, report

MIXED = nx.MultiGraph([(0, "0"), (0, "0", "k"), ("0", (1, 2.5)), ((1, 2.5), 0), (0, 0), (0, 0)])
ARROWS = nx.MultiDiGraph([(0, 1), (0, 1), (1, 0), (1, 2), (2, 0), (2, 2), (2, 1), (1, 2)])
GRID = ez.families.diamond(3)
KOLAM = ez.families.kolam(4)
SHIFTS = nx.MultiDiGraph(
    (v, (a * v + b) % 101) for v in range(101) for a, b in [(1, 1), (2, 0), (3, 5), (7, 2)]
)
TURN = ((0, 0), (1, 0)), ((1, 0), (1, 1))
PATIENT = {"max_seconds": 3600}


def sets():
    for method in ("zdd", "frontier"):
        yield f"loops-{method}", ez.enumerate_trails(MIXED, method=method)
        yield f"edges-{method}", ez.enumerate_trails(MIXED, distinct="edges", method=method)
        yield f"tuples-{method}", ez.enumerate_trails(GRID, (0, 0), method=method)
        yield f"bundles-{method}", ez.enumerate_trails(ez.families.bunch(6), method=method)
        yield f"circuits-{method}", ez.enumerate_circuits(ez.families.antiprism(4), method=method)
        yield f"empty-{method}", ez.enumerate_trails(nx.star_graph(3), method=method)
    yield "dense-frontier", ez.enumerate_trails(nx.complete_graph(7), method="frontier")
    yield "directed-zdd", ez.enumerate_trails(ARROWS, method="zdd")
    yield "ruled-zdd", ez.enumerate_circuits(GRID, allow=ez.rules.a_trail(GRID))
    yield "directed-best", ez.enumerate_trails(ARROWS, method="best")
    yield "circuits-best", ez.enumerate_circuits(nx.complete_graph(5, nx.DiGraph), method="best")
    yield "vertices-best", ez.enumerate_trails(ARROWS, distinct="vertices")
    yield "vertex-circuits-best", ez.enumerate_circuits(ARROWS, distinct="vertices")
    for method in ("zdd", "frontier"):
        circuits = ez.enumerate_circuits(MIXED, distinct="edges", method=method)
        yield f"edge-circuits-{method}", circuits
    yield "limited-zdd", ez.enumerate_trails(GRID, max_memory=1e9, threads=1, progress=False)


def calls():
    """Calls whose engine, order and seeded draws must stay as they are."""
    families, rules = ez.families, ez.rules
    yield "sets", lambda: [digest(lambda thing=thing: thing) for _, thing in sets()]
    for k in (4, 5, 6):
        yield f"diamond-{k}", partial(ez.enumerate_trails, families.diamond(k))
    for memory in (3e5, 1e8):
        call = partial(ez.enumerate_trails, families.diamond(4), max_memory=memory)
        yield f"diamond-within-{memory:g}", call
    for name, G in [
        ("complete", nx.complete_graph(7)),
        ("torus", families.torus(4)),
        ("bunch", families.bunch(12)),
        ("ring", families.ring(300)),
        ("digraph", nx.complete_graph(4, nx.DiGraph)),
        ("wide-digraph", nx.complete_graph(7, nx.DiGraph)),
    ]:
        yield f"auto-{name}", partial(ez.enumerate_circuits, G)
    for k in (4, 9):
        G = families.kolam(k)
        yield f"kolam-{k}", partial(ez.enumerate_circuits, G, allow=rules.no_crossing(G))
    yield "kolam-trails", partial(ez.enumerate_trails, KOLAM, allow=rules.a_trail(KOLAM))
    yield "no-u-turn", partial(ez.enumerate_trails, families.ring(6), allow=rules.no_u_turn)
    yield "native", partial(ez.enumerate_circuits, families.diamond(5), backend="native")
    for name, G, allow in [
        ("narrow", GRID, None),
        ("directed", SHIFTS, None),
        ("ruled", KOLAM, rules.no_crossing(KOLAM)),
        ("wide", families.torus(12), None),
    ]:
        yield f"sample-{name}", partial(ez.sample_circuits, G, 3, allow=allow, seed=5, **PATIENT)
    yield "find", partial(ez.find_trail, families.torus(5))
    for name, allow in [("u", rules.no_u_turn), ("x", rules.no_crossing), ("a", rules.a_trail)]:
        allow = allow if name == "u" else allow(KOLAM)
        yield f"find-{name}", partial(ez.find_circuit, KOLAM, allow=allow, seed=5, **PATIENT)
    yield "estimate", partial(ez.estimate_circuits, families.torus(12), seed=5, **PATIENT)
    for k in (1, 2, 3):
        yield f"shuffles-{k}", partial(ez.sequences.shuffles, "ACAGATTTACGGACATCA" * 3, k, 4, 5)
    yield "strokes", partial(ez.strokes, nx.grid_2d_graph(4, 5))


def digest(call):
    """A short name for what a call gives: for a set, its engine, order and seeded draws."""
    thing = call()
    told = [answers(item) for item in thing] if isinstance(thing, list) else answers(thing)
    if isinstance(thing, ez.TrailSet) and thing:
        told = [thing.method, told[1:], [answers(trail) for trail in thing.sample(3, seed=5)]]
    return hashlib.sha256(repr(told).encode()).hexdigest()[:16]


def objects():
    """What else people pickle."""
    trails = ez.enumerate_trails(MIXED)
    yield from [("trail", trails[-1]), ("turn-counts", trails.turn_counts())]
    yield "verdict", ez.verify_trail(MIXED, [0, 0])
    yield from [("no_u_turn", ez.rules.no_u_turn), ("u_turn", ez.rules.u_turn)]
    yield "route", ez.cheapest_circuit(GRID, ez.rules.turning_angle(GRID))
    yield "estimate", ez.Estimate(2000, 150, 31000, "a note")
    for error in (ez.FileFormatError, ez.NoTrailError, ez.ResourceLimitError):
        yield error.__name__, error("the cause")
    for rule in (ez.rules.a_trail, ez.rules.no_crossing, ez.rules.turning_angle):
        yield rule.__name__, rule(GRID)


def answers(thing):
    """What must stay true of a set or of one of `objects`, as text."""
    if isinstance(thing, ez.TrailSet):
        ranks = sorted({thing.count() * i // 12 for i in range(12 if thing else 0)})
        return [repr(thing), *(answers(thing[rank]) for rank in ranks)]
    if isinstance(thing, ez.Trail):
        return repr((thing.edges, thing.reversed_loops))
    if callable(thing):
        return [repr(thing(TURN[0], ((1, 0), to))) for to in GRID[1, 0]]
    return repr(thing)


def counts():
    """A graph for each engine's checkpoint, and the writes after which its count is stopped."""
    yield "frontier", ez.families.torus(4), 9
    yield "dense", nx.complete_graph(9), 20
    yield "best", SHIFTS, 2
    yield "auto", ez.families.diamond(7), 12


def hurried():
    """A context in which counts take the smallest steps, and write after each."""
    stack = ExitStack()
    ez.count_circuits(GRID, method="dense")  # loads the modules
    for name, module in list(sys.modules.items()):
        for pace in ("SLICE_SECONDS", "_TASK_SECONDS", "_MIN_INTERVAL", "_WORK_PER_WRITE"):
            if name.startswith("eulerzdd.") and pace in vars(module):
                stack.enter_context(mock.patch.object(module, pace, 1e-12))
    return stack


def interface():
    """Each public name, parameter, default, flag, choice and exit code, as a line of text."""
    lines = [f"exit {code.name} {code.value}" for code in report.Exit]
    classes = ez.Trail, ez.TrailSet, ez.Estimate
    for owner in (ez, *classes, *filter(inspect.ismodule, members(ez).values())):
        for name, member in members(owner).items():
            lines.append(name := f"{owner.__name__}.{name}")
            if inspect.isclass(member) and issubclass(member, Exception):
                lines += [f"{name} is a {base.__name__}" for base in member.__mro__[1:]]
            elif inspect.isfunction(member):
                for place, p in enumerate(inspect.signature(member).parameters.values()):
                    how = "keyword" if p.kind == p.KEYWORD_ONLY else place
                    default = "" if p.default is p.empty else f"={p.default!r}"
                    lines.append(f"{name}({how}: {p.name}{default})")
    parse = mock.patch.object(argparse.ArgumentParser, "parse_known_args", autospec=True)
    with parse as parsed, suppress(SystemExit):
        parsed.side_effect = SystemExit
        main([])
    for command, parser in parsed.call_args.args[0]._actions[-1].choices.items():
        for flag, action in parser._option_string_actions.items():
            lines += [f"{command} {flag} {word}".strip() for word in ["", *(action.choices or ())]]
    return sorted(lines)


def members(owner):
    names = getattr(owner, "__all__", None) or set(dir(owner)) - {"__init__"}
    found = {n: getattr(owner, n) for n in names if n[0] != "_" or n.endswith("__")}
    return {n: m for n, m in found.items() if n[0] != "_" or inspect.isfunction(m)}


def record(folder):
    folder.mkdir()
    expected = {}
    for name, thing in [*sets(), *objects()]:
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(thing))
        if isinstance(thing, ez.TrailSet):
            thing.save(folder / f"{name}.ezdd")
        expected[name] = answers(thing)
    for method, G, writes in counts():
        stop = mock.patch("os.replace", wraps=os.replace)
        with hurried(), stop as replace, suppress(KeyboardInterrupt):
            replace.side_effect = [mock.DEFAULT] * (1 + writes) + [KeyboardInterrupt]
            ez.count_circuits(G, method=method, checkpoint=folder / f"{method}.checkpoints")
            sys.exit(f"the {method} count was not stopped halfway")
        expected[method] = ez.count_circuits(G)
    (folder / "answers.json").write_text(json.dumps(expected, indent=0) + "\n")
    digests = {name: digest(call) for name, call in calls()}
    (folder / "draws.json").write_text(json.dumps(digests, indent=0) + "\n")
    (folder / "interface.txt").write_text("\n".join(interface()) + "\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
