"""The scripts for the published tables, on their small rows."""

import csv
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

EXPERIMENTS = Path(__file__).parents[1] / "experiments"


@pytest.mark.parametrize(
    ("line", "rows"),
    [
        ("table3.py --max-k 3 --baseline", 10),
        ("table4.py", 38),
        ("records.py --diamonds 5 --tori 5", 10),
        ("frontier_tables.py --max-k 5 --seconds 0.1", 9),
        ("indexing_tables.py --max-k 5 --seconds 0.1", 9),
    ],
)
def test_a_table_matches_and_writes_csv(line, rows, tmp_path):
    script, *options = line.split()
    command = [sys.executable, EXPERIMENTS / script, *options, "--csv", tmp_path / "table.csv"]
    subprocess.run(command, check=True, capture_output=True)
    with open(tmp_path / "table.csv") as file:
        assert [row["match"] for row in csv.DictReader(file)] == ["yes"] * rows


def test_a_mismatch_fails(monkeypatch, capsys):
    monkeypatch.syspath_prepend(EXPERIMENTS)
    monkeypatch.setattr(sys, "argv", ["table3.py", "--max-k", "2"])
    monkeypatch.setattr(sys, "set_int_max_str_digits", lambda digits: None)
    script = runpy.run_path(str(EXPERIMENTS / "table3.py"))
    script["PUBLISHED"]["Diamond"] = ("2 1.5e2", "0 0")
    with pytest.raises(SystemExit) as stop:
        script["main"]()
    assert stop.value.code
    assert capsys.readouterr().out.count(" NO\n") == 1
