import codecs
import gzip
import io

import pytest

from eulerzdd import FileFormatError
from eulerzdd.io import fasta
from eulerzdd.io.fasta import Record, read_fasta, write_fasta

CLEAN = ">one São > x\nACGT\nNNac\n>empty\n>three\nMK*-\n"
RECORDS = [Record("one São > x", b"ACGTNNac"), Record("empty", b""), Record("three", b"MK*-")]


def read(data, **options):
    return list(read_fasta(io.BytesIO(data), **options))


@pytest.mark.parametrize(
    "pack", [bytes, gzip.compress, lambda d: gzip.compress(d[:9]) + gzip.compress(d[9:])]
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", " \t\n\n"])
def test_a_file_as_it_is_saved(pack, encoding, ending, monkeypatch):
    monkeypatch.setattr(fasta, "_BLOCK", 5)
    assert read(pack(CLEAN.replace("\n", ending).encode(encoding))) == RECORDS


def test_comments_marks_and_blanks_are_no_letters():
    data = b";old\n\n>a\n;note\nAC GT\xc2\xa0\n" + codecs.BOM_UTF8 + b" >b\n0110\x1a"
    assert read(data) == [Record("a", b"ACGT"), Record("b", b"0110")]
    assert read(b"ACGT\n") == [Record("sequence", b"ACGT")]
    assert read(CLEAN.encode("cp1252"), encoding="cp1252") == RECORDS
    with pytest.warns(UnicodeWarning, match="cp1252"):
        assert read(CLEAN.encode("cp1252")) == RECORDS


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "no sequence"),
        (b"ACGT\nACGT\n", "not FASTA.*line 2"),
        (b"title\n>a\nAC\n", "line 2 has the first '>'"),
        (b"a,b\nb,c\n", "line 1 has ','"),
        (b"@read\nACGT\n+\nIIII\n", "FASTQ"),
        (b">a\nAC\nGT>b\nAC\n", "line 3.*a line of its own"),
        (b">a\nAC\n>b\n  1 acgt acgt\n", "line 4.*position"),
        (b">a\nA\x1b[2JC\n", r"line 2 has '\\x1b'"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cut short"),
        (b"PK\x03\x04", "ZIP"),
    ],
)
def test_a_doubt_is_named(data, message):
    with pytest.raises(FileFormatError, match=message):
        read(data)


def test_records_come_before_the_file_ends(monkeypatch):
    monkeypatch.setattr(fasta, "_BLOCK", 100)
    file = io.BytesIO(b">a\nACGT\n" * 100_000)
    records = read_fasta(file)
    assert next(records).letters == b"ACGT"
    records.close()
    assert file.tell() < 100_000


@pytest.mark.parametrize("length", [0, 60, 61, 300_000])
def test_what_is_written_is_wrapped_and_reads_back(length):
    record, file = Record("a b", (b"ACGTN" * length)[:length]), io.StringIO()
    write_fasta(record, file)
    assert len(file.getvalue().splitlines()) == 1 + -(-length // 60)
    assert read(file.getvalue().encode()) == [record]
