import json
import math
import shutil
from pathlib import Path

import pytest
from inks import assert_same_ink, ink, page, paths, plotted, travel
from matplotlib.image import imread

from eulerzdd import read_graph

BICYCLE = Path(__file__).parents[2] / "examples" / "bicycle.svg"


@pytest.fixture(autouse=True)
def files(run):
    shutil.copytree(Path(__file__).with_name("drawings"), ".", dirs_exist_ok=True)
    shutil.copy(BICYCLE, ".")


def lines(run, line):
    code, out, _ = run(f"strokes {line} --format jsonl")
    assert code == 0
    return [[tuple(node) for node in json.loads(row)["vertices"]] for row in out.splitlines()]


def test_a_square_with_a_diagonal_is_one_stroke(run):
    code, out, err = run("strokes square.svg --output out.svg")
    assert (code, out) == (0, "")
    assert "before: 2 strokes, ink 10.83, travel 0.00" in err
    assert "after:  1 stroke, ink 10.83, travel 0.00" in err
    assert len(paths(Path("out.svg").read_text())) == 1
    assert_same_ink(Path("square.svg").read_text(), Path("out.svg").read_text())


def test_a_plus_is_two_straight_strokes(run):
    straight = [[(0, 1), (1, 1), (2, 1)], [(1, 0), (1, 1), (1, 2)]]
    assert sorted(map(sorted, lines(run, "plus.csv --cost angle"))) == straight
    assert sorted(map(sorted, lines(run, "plus.csv"))) != straight


@pytest.mark.parametrize(("option", "expected"), [("", 76), ("--order", 18)])
def test_order_shortens_the_travel(run, option, expected):
    found = lines(run, f"pen-up.csv {option}")
    assert sum(math.dist(found[i][-1], found[i + 1][0]) for i in range(4)) == expected


def test_a_table_gets_no_report_unless_it_is_plotted(run):
    assert run("strokes pen-up.csv")[2] == ""
    assert "after:  5 strokes, ink 5.00, travel 18.00" in run("strokes pen-up.csv --order")[2]


def test_join_draws_across_short_gaps(run):
    assert [len(found) for found in lines(run, "pen-up.csv --order --join 1")] == [6, 4]
    assert len(lines(run, "pen-up.csv --join 0.9")) == 5
    Path("a.svg").write_text(
        page('<path d="M0 1h1m1 0h1m2 0h1"/>', 'width="8cm" viewBox="0 0 8 8"')
    )
    assert [len(lines(run, f"a.svg --join {gap}")) for gap in ("9mm", "1cm", "1in", "1")] == [
        3,
        2,
        1,
        2,
    ]


@pytest.mark.filterwarnings("ignore:lines of total length")
def test_the_command_writes_what_the_library_writes(run):
    code, out, err = run("strokes bicycle.svg --format svg")
    text, effort = plotted(read_graph(BICYCLE))
    assert code == 0
    assert_same_ink(BICYCLE.read_text(), out)
    assert (len(paths(out)), travel(out)) == (effort.strokes, pytest.approx(travel(text), rel=0.05))
    assert f"travel {travel(out) * 25.4 / 96:.2f} mm" in err.splitlines()[-1]


def test_the_defaults_of_an_svg_can_be_turned_off(run):
    plain = run("strokes bicycle.svg --format svg --no-order --cost none")[1]
    assert travel(plain) > 2 * travel(run("strokes bicycle.svg --format svg")[1])


@pytest.mark.parametrize("name", ["out.csv", "out.jsonl", "out.txt"])
def test_the_name_of_the_output_gives_the_format(run, name):
    assert run(f"strokes plus.csv -o {name}") == (0, "", "")
    format = name[4:].replace("txt", "text")
    assert Path(name).read_text() == run(f"strokes plus.csv --format {format}")[1]


@pytest.mark.parametrize("options", ["-o travel.png", "-o out.svg --picture travel.png"])
def test_the_picture_shows_the_travel(run, options):
    assert run(f"strokes pen-up.csv --order {options}")[:2] == (0, "")
    red, _, blue, _ = imread("travel.png").T
    assert (red - blue > 0.5).any(axis=1).mean() > 0.25


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("star.csv -o out.svg", "an SVG needs the nodes' positions"),
        ("star.csv -o out.svg --order", "--order needs the nodes' positions"),
        ("plus.csv -o out.svg --join 1mm", "only an SVG has a size on paper"),
        ("plus.csv -o out.svg --join=-1", "not a distance"),
        ("plus.csv -o out.svg --picture a.gif", "a.gif"),
        ("plus.csv -o out.svg --picture absent/a.png", "absent"),
        ("plus.csv -o out.dxf", "out.dxf"),
    ],
)
def test_a_mistake_leaves_the_old_output(run, line, cause):
    Path("out.svg").write_text("old")
    code, _, err = run(f"strokes {line}")
    assert (code, Path("out.svg").read_text()) == (2, "old")
    assert cause in err


def test_positions_may_come_from_another_file(run):
    assert run("strokes HOUSE --positions POS --join 9 -o out.svg")[0] == 0
    assert len(paths(Path("out.svg").read_text())) == 1


def test_every_command_takes_a_drawing(run):
    assert run("count square.svg")[:2] == (0, "6\n")
    for line in "info", "sample", "find", "cheapest", "list --rule no-crossing", "draw -o a.png":
        assert run(f"{line} square.svg")[0] == 0
    assert run("verify square.svg", run("find square.svg")[1].encode())[0] == 0


def walked(run, line):
    code, out, err = run(f"postman {line} --format jsonl")
    assert code == 0, err
    return json.loads(out)["length"]


def test_split_serves_a_table_of_segments(run):
    assert run("postman tee.csv")[0] == 1
    assert walked(run, "tee.csv --split") == 6


def test_the_lengths_of_segments_are_weights(run):
    assert walked(run, "segments-length.csv") == pytest.approx(6 + 4 * math.hypot(1.5, 50))
    assert (
        "repeated 3 edges, adding 3"
        in run("find segments-length.csv --eulerize --weight length")[2]
    )


def test_one_line_retraces_as_little_as_it_can(run):
    before = page('<path d="M10 50h80M50 45v25"/>')
    Path("in.svg").write_text(before)
    assert run("postman in.svg --open --output out.svg")[0] == 0
    after = Path("out.svg").read_text()
    assert_same_ink(before, after)
    assert (len(paths(after)), ink(after)["#000000"].length) == (1, 130)


def test_join_links_the_pieces_of_one_line(run):
    body = '<circle cx="20" cy="20" r="10"/><circle cx="50" cy="60" r="15" stroke="red"/>'
    Path("in.svg").write_text(page(body))
    code, _, err = run("postman in.svg --open --output out.svg")
    assert (code, "--join" in err, Path("out.svg").exists()) == (1, True, False)
    assert run("postman in.svg --open --join 20 --output out.svg")[0] == 1
    code, _, err = run("postman in.svg --open --join --output out.svg")
    assert (code, "cannot change pens" in err) == (0, True)
    (line,) = ink(Path("out.svg").read_text()).values()
    assert (len(line.geoms), line.length) == (1, pytest.approx(50 * math.pi + 25, rel=1e-4))


def test_a_rise_in_strokes_is_explained_and_the_advice_works(run):
    Path("hairpin.svg").write_text(page('<path d="M10 10L50 50L90 50L60 50.01L60 90"/>'))
    assert "--snap 0" in run("strokes hairpin.svg --output out.svg")[2]
    err = run("strokes hairpin.svg --snap 0 --output out.svg")[2]
    assert "after:  1 stroke," in err and "--snap" not in err
