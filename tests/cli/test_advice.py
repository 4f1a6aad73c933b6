"""An option that a message names does what the message says."""

import re
from pathlib import Path

import pytest

VALUED = "input-format|columns|delimiter|encoding"
FLAG = re.compile(rf"(--(?:{VALUED})) '?([^\s'][\w-]*(?:,\d)?)|(--[a-z][a-z-]+)")


def advised(messages):
    return [" ".join(filter(None, flag)) for flag in FLAG.findall(messages)]


@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("0 1 1\n1 0 1\n1 1 0", "--input-format matrix, --input-format edgelist"),
        ("0 2 1 3\n2 0 4 2\n1 4 0 1\n3 2 1 0", "--input-format matrix, --input-format edgelist"),
        ("[[0, 1, 1], [1, 0, 1], [1, 1, 0]]", "--input-format matrix, --input-format json"),
        ("0,0,2,0\n2,0,1,3\n1,3,0,0", "--input-format segments, --input-format edgelist"),
        ("1 2 3\n2 1 3\n3 2 1", "--input-format adjlist, --input-format edgelist"),
        ("1 2 3\n2 3\n3 1", "--input-format adjlist, --columns 1,2"),
        ("1 2\n2 3\n3", "--input-format adjlist"),
        ("1 -> 2 3\n2 -> 3 1\n3 -> 1 2", "--input-format adjlist, --input-format edgelist"),
        ("1 on 2\n2 on 3", "--input-format sif, --input-format edgelist"),
        ("3 3\n1 2\n2 3\n3 1", "--input-format java, --input-format edgelist"),
        ("3 3\n1 2 1\n2 3 1", "--columns 1,2"),
        ("3 3 2\n1 2 7\n2 3 8", "--header, --no-header"),
        ("3 2\n10 20 1\n20 30 1", "--header"),
        ("u v\nv w\nw u", "--header, --no-header"),
        ("0,1\na,b\nb,c", "--header, --no-header"),
        ("from,to", "--no-header"),
        ("from,to\na,b\nfrom,to\nb,c", "--no-header"),
        ("a,#1\n#1,b", "--comments, --no-comments"),
        ("a: b c\n#1: a\nb: a", "--comments, --no-comments"),
        ("#1,#2", "--no-comments"),
        ("#nothing", ""),
        ("a,b;c\na,d;c", "--delimiter ;, --delimiter ,"),
        ("a-b\nb-c", "--delimiter -"),
        ("from,to\na,b\nc", ""),
        ("some\nwords\nalone", ""),
        ("a,b\nb,c,d,e\nb,a", "--columns 1,2"),
        ("id,p,q\n1,a,b\n2,b,c", "--columns 2,3"),
        ("1,a,b\n2,b,c\n3,c,a", "--columns 2,3, --columns 1,2"),
        ("u,v,type\na,b,directed\nb,c,undirected", "--directed, --no-directed"),
        ("a: b c\nb: c", "--no-directed, --directed"),
        ("a: b\nb: c\nc: a", "--directed, --both-ways"),
        ("a b\nb a", "--both-ways"),
        ("Москва,Тверь".encode("cp1251"), "--encoding cp1252"),
        (b"a,\x81\x8d\x90\n", "--encoding latin-1"),
        (b"\xff\xfea\x00,\x00b", ""),
        ("a,b\n".encode("utf-32-le"), "--encoding utf-32-le"),
        (b"\x00\x01\x00\x00\x07", ""),
    ],
)
def test_each_option_named_for_a_file_reads_it(run, content, flags):
    content = content.encode() if isinstance(content, str) else content
    messages = run("count -", content)[2]
    assert messages
    assert ", ".join(advised(messages)) == flags
    for flag in advised(messages):
        code, _, said = run(f"count - {flag}", content)
        assert code == 0
        assert flag not in advised(said)


@pytest.mark.parametrize("command", ["count", "find", "info", "list", "count --circuits"])
@pytest.mark.parametrize(
    ("content", "flags"),
    [
        ("a b\na c\na d", ["--eulerize"]),
        ("a b\na c\na d\nx y", []),
        ("u,v,weight\na,b,1\na,c,\na,d,2", []),
        ("u,v,weight\na,b,1\na,c,-1\na,d,2", []),
        ("a -> b\na -> b\na -> b\nb -> a", ["--eulerize", "--no-directed"]),
        ("a -> b\na -> c\nb -> c", ["--no-directed"]),
        ("a -> b\na -> c\na -> d", []),
    ],
)
def test_an_option_is_named_just_where_it_gives_a_trail(run, command, content, flags):
    said = "".join(run(f"{command} -", content.encode())[1:])
    for flag in ("--eulerize", "--no-directed"):
        assert (
            (flag in said) == (flag in flags) == (run(f"find - {flag}", content.encode())[0] == 0)
        )


def test_a_wrong_source_is_not_for_eulerize_to_mend(run):
    code, _, messages = run("find HOUSE --source C")
    assert code == 1
    assert "--eulerize" not in messages


def test_a_rule_that_leaves_no_trail_is_not_for_eulerize_to_mend(run):
    assert "--eulerize" not in run("count --family bunch:3 --rule no-u-turn")[2]


def test_only_columns_of_weights_are_offered(run):
    Path("g.csv").write_text("u,v,name,km,rise\na,b,High St,1,-2\n")
    assert "--weight can name a column: km\n" in run("count g.csv --eulerize")[2]
    assert run("count g.csv --eulerize --weight km")[:2] == (0, "2\n")


@pytest.mark.parametrize(
    "graph",
    ["a a\na b\nb a\nb b", "a b\nb c\nc a\na c\nc a", "a a", "a -> b\nb -> a\na -> a\na -> a"],
)
def test_backtracking_lists_the_circuits_too(run, graph):
    listed, backtracked = (
        run(f"list - --circuits {method}", graph.encode())[1].splitlines()
        for method in ("", "--method backtrack")
    )
    assert listed
    assert sorted(line.partition("#")[0] for line in listed) == sorted(
        line.partition("#")[0] for line in backtracked
    )


def test_a_refusal_under_a_rule_names_only_what_takes_one(run):
    code, _, said = run("list --family torus:12 --rule no-u-turn")
    assert code == 3
    assert not re.search("backtrack|frontier|with --rule", said)


def test_a_track_keeps_the_shapes_with_any_positions_that_they_join(run):
    Path("g.csv").write_text('u,v,geometry\n1,2,"LINESTRING (10 60, 10.1 59.9, 10.2 60)"\n')
    assert run("find g.csv --format gpx")[1].count("<trkpt") == 3
    for rows, points in ("1,10,60\n2,10.2,60", 3), ("1,0,0\n2,1,1", 2):
        Path("p.csv").write_text(f"node,lon,lat\n{rows}")
        assert run("find g.csv --format gpx --positions p.csv")[1].count("<trkpt") == points


def test_distances_in_a_matrix_get_a_note(run):
    matrix = b",a,b,c\na,0,12,8\nb,12,0,9\nc,8,9,0"
    assert "12 was read as that many parallel edges" in run("info -", matrix)[2]
    assert not run("info - --input-format matrix", matrix)[2]


def test_pairs_of_letters_are_no_graph6(run):
    assert run("count -", b"AB\nBC\nCA\n")[:2] == (2, "")
    assert "line 2, 'Bww'" in run("count -", b"Bw\nBww\n")[2]
