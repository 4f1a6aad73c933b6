"""Runs a plain frontier counter that is not part of this project, as a yardstick.

Its folder has count_circuits.cpp, which reads "n m" and m edges and prints the circuits modulo
2^128 in hexadecimal, and inputs in a good vertex order.
"""

import subprocess
import tempfile
from pathlib import Path

from common import timed


def run_baseline(folder: str, graph: str, *flags: str) -> tuple[float, int]:
    """Its seconds and its count on the text `graph`, built with these compiler flags."""
    with tempfile.TemporaryDirectory() as scratch:
        program, source = Path(scratch, "count"), Path(folder, "count_circuits.cpp")
        subprocess.run(["g++", "-O3", "-march=native", *flags, "-o", program, source], check=True)
        seconds, output = timed(lambda: subprocess.check_output(program, input=graph, text=True))
    return seconds, int(output.split()[0], 16)
