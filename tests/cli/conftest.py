import io
import sys
from pathlib import Path

import pytest

from eulerzdd.cli import main

EXAMPLES = Path(__file__).parents[2] / "examples"
HOUSE, POSITIONS = EXAMPLES / "house.csv", EXAMPLES / "house_positions.csv"


@pytest.fixture
def run(capsys, monkeypatch, tmp_path):
    """Runs in a folder with some files. Gives the exit code, the output and the messages."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    Path("star.csv").write_text("from,to,km\nhub,a,1.5\nhub,b,2\nhub,c,3\na,b,0.25\n")
    Path("loops.txt").write_text("a b\na b\nb b\n")
    digits = sys.get_int_max_str_digits()

    def run(line, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(stdin))))
        words = [{"HOUSE": str(HOUSE), "POS": str(POSITIONS)}.get(w, w) for w in line.split()]
        try:
            code = main(words)
        except SystemExit as stop:
            code = stop.code
        return (code, *capsys.readouterr())

    yield run
    sys.set_int_max_str_digits(digits)
