"""The commands on FASTA."""

import gzip
import io
import json
import sys
from pathlib import Path

import pytest

from eulerzdd.cli import sequences as commands
from eulerzdd.io.fasta import read_fasta
from eulerzdd.sequences import count_shuffles, iter_shuffles, shuffle_each, shuffles

DNA = b"ACAGGACTCAGTANacgtacca"
FASTA = b">one \x1b[2J\r\n%s\r\n%s\r\n>two\r\n%s\r\n>short\r\nA" % (DNA[:9], DNA[9:], DNA)


def test_shuffle_writes_each_record_s_own_draws(run, monkeypatch):
    written = run("shuffle - --word 2 -n 3 --seed 1", FASTA)[1]
    records = list(read_fasta(io.BytesIO(written.encode())))
    assert [r.header for r in records[2:4]] == ["one_shuffle3 \x1b[2J", "two_shuffle1"]
    assert [r.letters for r in records] == shuffles(DNA, 2, 6, seed=1) + [b"A"] * 3

    monkeypatch.setattr(commands, "_BATCH_BYTES", 0)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    at_terminal = run("shuffle - -n 3 --seed 1 --threads 1", FASTA)[1]
    assert at_terminal == written.replace("\x1b", r"\x1b")


def test_the_output_file_destroys_nothing(run):
    assert run("shuffle - -n 3 -o out.fa", FASTA) == (0, "", "")
    assert "is the input" in run("shuffle out.fa -o out.fa")[2]
    assert "star.csv: line 1" in run("shuffle star.csv -o out.fa")[2]
    assert len(list(read_fasta(Path("out.fa")))) == 9


def test_count_list_and_sample(run):
    def lines(command):
        return run(f"{command} - --word 2", FASTA)[1].split()

    listed = list(iter_shuffles(DNA.decode(), 2))
    assert lines("count") == [str(count_shuffles(DNA, 2))] * 2 + ["1"]
    assert lines("list") == listed * 2 + ["A"]
    assert lines("list --offset 50 -n 3") == listed[50:53] * 2
    assert lines("sample -n 3 --seed 1") == shuffles(DNA.decode(), 2, 6, seed=1) + ["A"] * 3
    last = run("count - --word 2 --format jsonl", FASTA)[1].splitlines()[-1]
    assert json.loads(last) == {"name": "short", "count": 1}


@pytest.mark.parametrize(
    "given", ["--circuits", "--rule a-trail", "--distinct edges", "--format gpx", "--approximate"]
)
def test_options_for_graphs_are_refused(run, given):
    code, output, messages = run(f"sample - --word 2 {given}", FASTA)
    assert (code, output) == (2, "")
    assert given.split()[0] in messages


def test_fasta_without_a_word_length_is_no_graph(run):
    code, output, messages = run("count -", b">one\nACGT\nACGA\n")
    assert (code, output) == (2, "")
    assert "--word" in messages


def test_an_output_named_gz_is_gzipped(run):
    run("shuffle - --output out.fa.gz", b">x\nAAAA\n")
    assert gzip.decompress(Path("out.fa.gz").read_bytes()) == b">x_shuffle1\nAAAA\n"


def records_of(*sequences):
    return b"".join(b">r%d\n%s\n" % pair for pair in enumerate(sequences))


@pytest.mark.parametrize("room", [0, 700, 1500, 10**6])
def test_a_file_gets_the_draws_of_shuffle_each_in_batches_of_any_size(run, monkeypatch, room):
    monkeypatch.setattr(commands, "_BATCH_BYTES", room)
    sequences = [DNA, DNA, b"", DNA * 30, DNA[3:], DNA[::-1], DNA]
    line = "shuffle - -n 3 --seed 4 --circular --fixed N"
    written = read_fasta(io.BytesIO(run(line, records_of(*sequences))[1].encode()))
    expected = shuffle_each(sequences, 2, 3, seed=4, circular=True, fixed="N")
    assert [(r.name, r.letters) for r in written] == [
        (f"r{i}_shuffle{j + 1}", expected[i][j]) for i in range(7) for j in range(3)
    ]


def test_a_small_memory_limit_makes_smaller_batches(run):
    fasta = records_of(*[DNA] * 200)
    free = run("shuffle - -n 2 --seed 1", fasta)
    assert run("shuffle - -n 2 --seed 1 --max-memory 2k", fasta) == free


def test_the_records_before_a_fault_are_still_shuffled(run):
    code, output, messages = run("shuffle -", b">a\nAAAA\n>b\nCCC\n>c\nA!\n")
    assert (code, output) == (2, ">a_shuffle1\nAAAA\n>b_shuffle1\nCCC\n")
    assert "line 6" in messages


def test_rings_and_fixed_letters(run):
    gaps = records_of(b"ACAGATNNNTCTGTA")
    assert run("count - --word 2 --fixed N,n", gaps) == (0, "4\n", "")
    assert len(set(run("sample - --word 2 --fixed N -n 60 --seed 1", gaps)[1].split())) == 4
    assert run("count - --word 2 --circular", records_of(b"ACACAGAG")) == (0, "2\n", "")


@pytest.mark.parametrize("command", ["shuffle", "count", "sample"])
def test_runs_of_n_are_noted_once(run, command):
    fasta = records_of(b"ACNGT", b"MKNNLE", b"ACAGATnnnTC", b"ANNNC")
    code, _, messages = run(f"{command} - --word 2", fasta)
    assert (code, messages.count("\n")) == (0, 1)
    assert "'r2'" in messages and "--fixed Nn" in messages
    assert run(f"{command} - --word 2 --fixed Nn", fasta)[2] == ""
    assert "'r2' has runs of n" in run(f"{command} - --word 2 --fixed N", fasta)[2]


def test_an_option_of_another_command_is_named_as_such(run):
    code, _, messages = run("list - --word 2 --fixed N", records_of(b"ACGT"))
    assert (code, "--fixed goes with shuffle, count, sample" in messages) == (2, True)


@pytest.mark.parametrize("given", ["--circular", "--fixed N"])
def test_options_for_sequences_are_refused_with_a_graph(run, given):
    code, output, messages = run(f"count HOUSE {given}")
    assert (code, output) == (2, "")
    assert f"{given.split()[0]} is for FASTA" in messages
