"""Files as people have them, in cases/, each saved in several ways."""

import gzip
from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"
SAVINGS = {
    "as it is": str.encode,
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r").rstrip().encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
}
# The command's words, its output or None for a question, and words of its messages.
EXPECTED = [
    ("matrix-trailing-commas.txt", None, "--input-format matrix"),
    ("matrix-trailing-commas.txt --input-format matrix", "2", ""),
    ("matrix-multigraph.txt", None, "--input-format matrix"),
    ("matrix-multigraph.txt --input-format matrix", "6", ""),
    ("matrix-labelled.csv", "44", ""),
    ("lists-arrows.txt", "1", ""),
    ("lists-colons.txt", "2", ""),
    ("lists-networkx.adjlist", "44", ""),
    ("segments.csv", "44", ""),
    ("gephi-directed.csv", "1", ""),
    ("konect-directed.tsv", "1", ""),
    ("snap-directed.txt", "1", ""),
    ("konect-bipartite.tsv", "2", ""),
    ("both-ways.col", "64", "--both-ways"),
    ("both-ways.col --both-ways", "2", ""),
    ("pandas-numbered-header.csv", "176", "--header"),
    ("pandas-numbered-header.csv --header", "44", ""),
    ("pandas-index-no-header.csv", None, "--columns 2,3"),
    ("pandas-index-no-header.csv --columns 2,3", "44", ""),
    ("networkx-grid.edgelist", "2", ""),
    ("cytoscape.sif", "44", ""),
    ("size-line-sparse-ids.txt", None, "--header"),
    ("size-line-sparse-ids.txt --header", "44", ""),
    ("letter-case.csv", "1", "'Bridge' and 'bridge'"),
    ("yed-arrows.graphml", "0", "--no-directed"),
    ("yed-arrows.graphml --no-directed", "44", ""),
    ("small-weight.gml --eulerize", "24", "repeated 1 edge, adding 5e-05 to weight"),
    ("several.g6", "2 2", ""),
    ("triangle.d6", "1", ""),
]


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize(("line", "output", "words"), EXPECTED)
def test_a_case_as_a_file_and_on_standard_input(run, line, output, words, saving):
    name = line.split()[0]
    content = SAVINGS[saving]((CASES / name).read_text())
    Path(name).write_bytes(content)
    for code, printed, messages in (
        run(f"count {line}"),
        run(f"count {line.replace(name, '-')}", content),
    ):
        assert (code, printed.split()) == ((0, output.split()) if output else (2, []))
        assert words in messages if words else not messages


def test_every_case_is_tried():
    assert {line.split()[0] for line, *_ in EXPECTED} == {path.name for path in CASES.iterdir()}
