"""Batches of short sequences beside SeqPro, and single sequences beside an earlier release.

Each side runs sequence_timings.py in a process of its own, since it may need another environment.
The sides take turns run by run, and the best time of each counts.
"""

import argparse
import os
import sys
from pathlib import Path
from subprocess import PIPE, Popen

from common import report, run_parts

from eulerzdd.runtime.machine import usable_cores

TIMINGS = Path(__file__).with_name("sequence_timings.py")


def side(*arguments, python=sys.executable, **environment):
    command, environment = [python, TIMINGS, *arguments], os.environ | environment
    return Popen(command, env=environment, stdin=PIPE, stdout=PIPE, text=True, bufsize=1)


def ask(process, line):
    print(line, file=process.stdin)
    return process.stdout.readline().strip()


def compare(ours, theirs, name, runs):
    sides = [ours, theirs] if theirs else [ours]
    cases = [process.stdout.readline().strip() for process in sides]
    while all(cases):
        turns = [[float(ask(process, "run")) for process in sides] for _ in range(runs)]
        own, *other = map(min, zip(*turns, strict=True))
        report(cases[0], 1000 * own, "ms")
        if theirs:
            report(f"  {name} / this", other[0] / own, "x")
        cases = [ask(process, "next") for process in sides]
    for process in sides:
        process.communicate()
        if process.returncode:
            sys.exit("a side has failed")


def batches(options):
    for threads in map(str, sorted({1, usable_cores()})):
        print(f"Threads: {threads}. The target is 1.5 times SeqPro's speed.")
        limits = {"RAYON_NUM_THREADS": threads, "NUMBA_NUM_THREADS": threads}
        peer = options.seqpro and side("seqpro", python=options.seqpro, **limits)
        compare(side("ours", threads), peer, "SeqPro", options.runs)


def single(options):
    print("The targets against 225425e are 10 times for a count, and 1 for a genome.")
    arguments = ["single", options.genome] if options.genome else ["single"]
    release = options.release and side(*arguments, PYTHONPATH=options.release)
    compare(side(*arguments), release, "the release", options.runs)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seqpro", metavar="PYTHON", help="an interpreter that has SeqPro")
    parser.add_argument("--release", metavar="DIR", help="a clone of a release, built in place")
    parser.add_argument("--genome", metavar="FASTA", help="to shuffle (default: random bases)")
    parser.add_argument("--runs", type=int, default=3, help="of each case on each side")
    run_parts(parser, batches, single)
