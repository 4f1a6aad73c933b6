"""The commands on FASTA."""

import io
import sys
from argparse import Namespace

import pytest

from eulerzdd import FileFormatError
from eulerzdd.cli import sequences as commands
from eulerzdd.io.fasta import read_fasta
from eulerzdd.sequences import count_shuffles, iter_shuffles, shuffles

DNA = b"ACAGGACTCAGTANacgtacca"
FASTA = b">one \x1b[2J\r\n%s\r\n%s\r\n>two\r\n%s\r\n>short\r\nA" % (DNA[:9], DNA[9:], DNA)


@pytest.fixture
def options(tmp_path):
    (path := tmp_path / "in.fa").write_bytes(FASTA)
    unset = "output encoding max_memory threads progress distinct method"
    usual = dict.fromkeys(unset.split()) | {"graph": str(path), "word": 2, "seed": 1, "limit": 3}
    return lambda command, **more: Namespace(command=command, **usual | {"offset": 0} | more)


def test_shuffle_writes_each_record_s_own_draws(options, capsys, monkeypatch):
    commands.shuffle(options("shuffle"))
    written = capsys.readouterr().out
    records = list(read_fasta(io.BytesIO(written.encode())))
    assert [r.header for r in records[2:4]] == ["one_shuffle3 \x1b[2J", "two_shuffle1"]
    assert [r.letters for r in records] == shuffles(DNA, 2, 6, seed=1) + [b"A"] * 3

    monkeypatch.setattr(commands, "_BATCH_LETTERS", 0)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(FASTA)))
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    commands.shuffle(options("shuffle", graph="-", threads=1))
    assert capsys.readouterr().out == written.replace("\x1b", r"\x1b")


def test_the_output_file_destroys_nothing(options, tmp_path):
    output = tmp_path / "out.fa"
    commands.shuffle(options("shuffle", output=str(output)))
    with pytest.raises(ValueError, match="overwrite the input"):
        commands.shuffle(options("shuffle", graph=str(output), output=str(output)))
    (tmp_path / "in.fa").write_text("a,b\n")
    with pytest.raises(FileFormatError, match=r"in\.fa: line 1"):
        commands.shuffle(options("shuffle", output=str(output)))
    assert len(list(read_fasta(output))) == 9


def test_count_list_and_sample(options):
    def lines(*arguments, **more):
        return [commands.as_lines(r)[0] for r in commands.results(options(*arguments, **more))]

    listed = list(iter_shuffles(DNA.decode(), 2))
    assert lines("count") == [str(count_shuffles(DNA, 2))] * 2 + ["1"]
    assert lines("list", limit=None) == listed * 2 + ["A"]
    assert lines("list", offset=50) == listed[50:53] * 2
    assert lines("sample") == shuffles(DNA.decode(), 2, 6, seed=1) + ["A"] * 3


@pytest.mark.parametrize("given", [{"circuits": True}, {"rule": "a-trail"}, {"distinct": "edges"}])
def test_options_for_graphs_are_refused(options, given):
    with pytest.raises(ValueError, match=f"--{next(iter(given))}"):
        list(commands.results(options("count", **given)))
