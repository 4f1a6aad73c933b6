"""The command, as a user runs it."""

import csv
import json
import os
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

HOUSE = Path(__file__).parents[2] / "examples" / "house.csv"
COMMAND = [sys.executable, "-m", "eulerzdd"]


@pytest.mark.parametrize(
    ("line", "output"),
    [
        ("count HOUSE", "44\n"),
        ("count --method zdd --threads 1 HOUSE --max-memory 1.5GiB", "44\n"),
        ("count --family complete:5 --circuits --method dense", "132\n"),
        ("count --family diamond:2 --source 0,0", "160\n"),
        ("count loops.txt", "4\n"),
        ("count loops.txt --distinct edges", "2\n"),
        ("count loops.txt --distinct vertices --format jsonl", '{"count": 1}\n'),
        ("count HOUSE --format csv", "count\n44\n"),
        ("count --family bunch:3 --rule no-u-turn", "0\n"),
        ("list loops.txt --distinct vertices", "a -> b -> b -1-> a\n"),
        ("list HOUSE --offset 44", ""),
        ("find - --directed --format pairs", "(x,y)\n(y,z)\n"),
    ],
)
def test_results(run, line, output):
    assert run(line, stdin=b"y z\nx y\n")[:2] == (0, output)


def test_a_count_of_8000_digits(run):
    code, output, _ = run("count --family ring:10500")
    assert (code, Decimal(output)) == (0, 6**10500)


@pytest.mark.parametrize("format", ["text", "jsonl", "csv", "pairs"])
@pytest.mark.parametrize("line", ["list", "list --method backtrack", "sample -n 44", "find"])
def test_what_is_written_verifies(run, line, format):
    code, output, messages = run(f"{line} HOUSE --format {format}")
    assert (code, messages) == (0, "")
    assert run("verify HOUSE", output.encode()) == (
        0,
        "valid\n" * (1 if line == "find" else 44),
        "",
    )


def test_list_takes_a_window_at_any_offset(run):
    everything = run("list HOUSE")[1].splitlines()
    assert len(set(everything)) == 44
    assert run("list HOUSE --offset 40 --limit 3")[1].splitlines() == everything[40:43]
    far = run(f"list --family ring:40 --offset {6**40 - 1} --limit 5 --format jsonl")[1]
    assert json.loads(far)["index"] == 6**40 - 1


def test_sample_follows_its_seed(run):
    assert run("sample HOUSE -n 5 --seed 1") == run("sample HOUSE -n 5 --seed 1")
    assert run("sample HOUSE -n 5 --seed 1") != run("sample HOUSE -n 5 --seed 2")
    assert run("sample HOUSE -n 1500")[1].count("\n") == 1500


def test_verify_names_the_bad_step(run):
    Path("tour").write_text("a b b a\na b a b\n")
    code, output, _ = run("verify loops.txt --source a tour")
    assert code == 1
    assert output.startswith("valid\ninvalid: step 3")
    open_trail = run("find HOUSE")[1].encode()
    rows = list(csv.reader(run("verify HOUSE --circuits --format csv", open_trail)[1].splitlines()))
    assert rows == [["valid", "reason"], ["False", "the trail does not end where it starts"]]


def test_cheapest_ascends(run):
    output = run("cheapest HOUSE --positions POS -n 99 --format jsonl")[1]
    costs = [json.loads(line)["cost"] for line in output.splitlines()]
    assert len(costs) == 44
    assert costs == sorted(costs) != costs[::-1]
    assert run("cheapest --family diamond:1 --circuits")[1].endswith("# cost 360\n")


def test_eulerize_says_what_it_added(run):
    code, output, messages = run("count star.csv --circuits")
    assert (code, output) == (0, "0\n")
    assert "'hub', 'c'" in messages
    assert "--eulerize" in messages
    code, output, messages = run("count star.csv --circuits --eulerize --weight KM")
    assert (code, output) == (0, "2\n")
    assert "repeated 1 edge, adding 3.00 to KM\neulerzdd:   hub -- c\n" in messages
    assert "--weight can name a column: km" in run("find star.csv --eulerize")[2]


def test_a_saved_set_serves_every_command(run):
    assert run("save HOUSE --method frontier -o house.ezdd") == (0, "", "")
    assert (
        run("count house.ezdd")[1] == run("count -", Path("house.ezdd").read_bytes())[1] == "44\n"
    )
    assert run("list house.ezdd") == run("list HOUSE --method frontier")
    assert run("verify house.ezdd", run("find house.ezdd")[1].encode())[0] == 0
    ruled = "--rule no-crossing --positions POS"
    assert run(f"count house.ezdd {ruled}") == run(f"count HOUSE {ruled}") != run("count HOUSE")
    assert "count: 44\nmethod: frontier" in run("info house.ezdd")[1]
    assert run("count house.ezdd --circuits")[0] == 2


def test_info(run):
    facts = json.loads(run("info --family complete:13 --format jsonl")[1])
    assert (facts["edges"], facts["has_trail"]) == (78, True)
    assert (facts["count_method"], facts["list_method"]) == ("dense", "frontier")
    assert "terms" in facts["count_cost"]
    assert "has trail: no\nreason: 4 vertices have odd degree" in run("info --family complete:4")[1]


def test_names_stay_text(run):
    hostile = b'source,target\n"=1+1\x1b[2J",b\n'
    for line in ("info -", "info - --format csv", "find - --format csv", "find - --eulerize"):
        _, output, messages = run(line, hostile)
        assert "1+1" in output
        assert "\x1b" not in output + messages
        assert ",=" not in output


@pytest.mark.parametrize("choice", ["", "--trail 3", "--sample 2 --seed 1", "--line-graph"])
def test_draw(run, choice):
    assert run(f"draw HOUSE --positions POS -o out.svg {choice}") == (0, "", "")
    assert "<svg" in Path("out.svg").read_text()


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("find --family complete:4", 1, "--eulerize"),
        ("list --family complete:4 --method backtrack", 1, "odd degree"),
        ("find HOUSE --circuits", 1, "a circuit allows none"),
        ("save --family complete:4 -o x", 1, "odd degree"),
        ("count", 2, "give a graph file"),
        ("count HOUSE loops.txt", 2, "one graph is enough"),
        ("count HOUSE --nonsense", 2, "unrecognized"),
        ("count missing.csv", 2, "missing.csv: No such file"),
        ("count .", 2, "Is a directory"),
        ("count -", 2, "empty"),
        ("count HOUSE --source Z", 2, "not a node"),
        ("count HOUSE --circuits --source A", 2, "takes no --source"),
        ("count HOUSE --method best", 2, "--method best takes directed"),
        ("count HOUSE --max-memory lots", 2, "not a size"),
        ("count HOUSE --weight km", 2, "--eulerize"),
        ("count HOUSE --checkpoint loops.txt", 2, "loops.txt"),
        ("count star.csv --eulerize --weight miles", 2, "no column 'miles'"),
        ("count --family square:3", 2, "diamond"),
        ("count --family torus:2", 2, "3 or more"),
        ("list HOUSE --limit -1", 2, "whole number"),
        ("list HOUSE --rule no-u-turn --method backtrack", 2, "cannot obey --rule"),
        ("cheapest HOUSE", 2, "--positions"),
        ("draw HOUSE -o house.bmp", 2, "png"),
        ("draw HOUSE -o house.png --trail 44", 2, "only 44"),
        ("save HOUSE -o nowhere/x", 2, "nowhere/x"),
        ("verify -", 2, "both"),
        ("count --family torus:30", 3, "--max-memory"),
        ("count --family complete:99999", 3, "more than"),
        ("list --family complete:13", 3, "--method backtrack"),
    ],
)
def test_failures_have_a_code_and_a_cause(run, line, code, words):
    result = run(line)
    assert result[:2] == (code, "")
    assert words in result[2]


@pytest.mark.parametrize(
    ("module", "line", "extra"),
    [("distributed", "count --scheduler x", "dask"), ("matplotlib", "draw -o x.png", "plot")],
)
def test_a_missing_extra_is_one_line(module, line, extra, tmp_path):
    code = f"import sys; sys.modules[{module!r}] = None; import eulerzdd.cli as c; exit(c.main())"
    done = subprocess.run(
        [sys.executable, "-c", code, *line.split(), str(HOUSE)], capture_output=True, text=True
    )
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert f".[{extra}]" in done.stderr


def test_a_closed_pipe_ends_quietly():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "list", "--family", "complete:9"], **pipes) as process:
        assert process.stdout.readline().count(b"->") == 36
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_output_is_utf8_in_any_locale():
    environment = {**os.environ, "LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    graph = "from,to\nSão Paulo,東京\n".encode()
    output = subprocess.check_output([*COMMAND, "find", "-"], input=graph, env=environment)
    assert output.decode() == '"São Paulo" -> 東京\n'


@pytest.mark.parametrize(
    ("line", "unwanted"), [(["--help"], "numpy"), (["count", str(HOUSE)], "networkx")]
)
def test_quick_commands_import_little(line, unwanted):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], *line], capture_output=True, text=True
    )
    assert done.returncode == 0
    assert "argparse" in done.stderr
    assert unwanted not in done.stderr
