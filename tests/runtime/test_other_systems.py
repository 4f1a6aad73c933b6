"""Calls that exist or succeed only on Linux fail here, in the worker too, and the work goes on."""

import os
import subprocess
import sys

import pytest

FAULTS = {
    "setrlimit": "import resource; resource.setrlimit = refuse(ValueError('not allowed'))",
    "setrlimit-errno": "import resource; resource.setrlimit = refuse(PermissionError())",
    "no-affinity": "import os; del os.sched_getaffinity",
    "affinity": "import os; os.sched_getaffinity = refuse(OSError())",
    "sysconf": "import os; os.sysconf = refuse(ValueError('unrecognized configuration name'))",
    "no-proc": "import pathlib; pathlib.Path.read_bytes = refuse(FileNotFoundError())",
}
REFUSE = """
def refuse(error):
    def call(*arguments):
        raise error
    return call
"""
WORK = """
import eulerzdd as ez
G = ez.families.diamond(4)
counts = {ez.count_trails(G, method=method, max_memory=5e6) for method in ("zdd", "frontier")}
print(*counts | {ez.enumerate_trails(G).count()})
"""


@pytest.mark.parametrize("fault", FAULTS)
def test_the_work_goes_on(fault, tmp_path):
    witness = f"open({str(tmp_path / 'started')!r}, 'a').write('x')"
    (tmp_path / "sitecustomize.py").write_text(f"{REFUSE}{FAULTS[fault]}\n{witness}")
    path = os.pathsep.join([str(tmp_path), *filter(None, [os.environ.get("PYTHONPATH")])])
    output = subprocess.check_output(
        [sys.executable, "-c", WORK], env={**os.environ, "PYTHONPATH": path}
    )
    assert int(output) == 67131225600
    assert len((tmp_path / "started").read_text()) > 1  # the worker met the fault too
