import gzip
import io
import math
import random
import sys
from collections import Counter
from xml.etree import ElementTree

import networkx as nx
import pytest
from inks import assert_same_ink, length, page, paths, plotted, read

from eulerzdd import (
    FileFormatError,
    ResourceLimitError,
    count_trails,
    find_trail,
    postman,
    read_graph,
    strokes,
    write_svg,
)

LINE = '<path d="M10 10h50"/>'


def degrees(G):
    return Counter(degree for _, degree in G.degree if degree != 2)


def random_shape(rng):
    def numbers(count):
        return " ".join(f"{rng.uniform(5, 60):.2f}" for _ in range(count))

    def attributes(names):
        return " ".join(f'{name}="{numbers(1)}"' for name in names.split())

    def flags():
        return f"{rng.randrange(2)} {rng.randrange(2)}"

    return rng.choice(
        [
            f"<line {attributes('x1 y1 x2 y2')}/>",
            f"<rect {attributes('x y width height')}/>",
            f'<rect {attributes("x y width height")} rx="2" ry="1.5"/>',
            f"<circle {attributes('cx cy r')}/>",
            f"<ellipse {attributes('cx cy rx ry')}/>",
            f'<polyline points="{numbers(8)}"/>',
            f'<polygon points="{numbers(8)}"/>',
            f'<path d="M{numbers(2)}C{numbers(6)}s{numbers(4)}zm{numbers(2)}v-9H{numbers(1)}"/>',
            f'<path d="m{numbers(2)}q{numbers(4)}T{numbers(2)}l{numbers(4)}"/>',
            f'<path d="M{numbers(2)}A{numbers(3)} {flags()} {numbers(2)}'
            f'a{numbers(3)} {flags()} 9 4"/>',
        ]
    )


def random_transform(rng):
    steps = [
        f"translate({rng.uniform(-9, 9)} {rng.uniform(-9, 9)})",
        f"rotate({rng.uniform(0, 360)} 30 30)",
        f"scale({rng.uniform(0.5, 1.5)} {rng.choice([-1, 1]) * rng.uniform(0.5, 1.5)})",
        f"skewX({rng.uniform(-30, 30)})",
        f"matrix(1 {rng.random() / 2} {-rng.random()} 1 3 4)",
    ]
    return " ".join(rng.sample(steps, 2))


@pytest.mark.filterwarnings("ignore:some lines reach past", "ignore:lines of total length")
@pytest.mark.parametrize("seed", range(24))
def test_the_output_has_the_ink_and_the_page_of_the_input(seed):
    rng = random.Random(seed)
    body = f'<defs><g id="twice">{random_shape(rng)}</g></defs>' + "".join(
        f'<g transform="{random_transform(rng)}" stroke="{rng.choice(["red", "#00f"])}">{shape}</g>'
        for shape in [
            *(random_shape(rng) for _ in range(4)),
            '<use xlink:href="#twice" x="7"/>',
            f'<use href="#twice" y="3" transform="{random_transform(rng)}"/>',
        ]
    )
    unit = ["mm", "cm", "in", "pt", "px", ""][seed % 6]
    fit = ["", 'viewBox="-90 -70 300 250"', 'viewBox="0 0 90 99" preserveAspectRatio="none"'][
        seed % 4 % 3
    ]
    before = page(body, f'width="210{unit}" height="200{unit}" {fit}')
    G = read(before)
    after, effort = plotted(G)
    assert_same_ink(before, after)
    assert ElementTree.XML(after).attrib == ElementTree.XML(before).attrib
    assert len(paths(after)) == after.count("<path") == effort.strokes == len(strokes(G))
    assert effort.ink == pytest.approx(length(G))


@pytest.mark.parametrize(
    ("body", "ink"),
    [
        ('<line x1="1in" x2="10%"/>', 86),
        ('<rect width="10mm" height="3pt"/>', 2 * (960 / 25.4 + 4)),
        ('<rect width="20" height="10" rx="99"/>', 48.442),
        ('<ellipse cx="50" cy="50" rx="10"/>', 20 * math.pi),
        ('<path d="M10 50a1 1 0 0020 0"/>', 10 * math.pi),
        ('<path d="M10 50A0 5 0 0 0 30 50"/>', 20),
        ('<path d="M0 0Q5 0 10 0S10 0 10 9"/>', 19),
        ('<path d="M9 9h9v9zv9"/>', 27 + 9 * math.sqrt(2)),
        (
            '<symbol id="s" viewBox="0 0 2 2"><path d="M0 1h2"/></symbol>'
            '<use href="#s" width="8" height="40"/>',
            8,
        ),
        ('<svg x="5" width="50%" height="50" viewBox="0 0 5 5"><line x2="100%"/></svg>', 50),
        (
            f'<switch><foreignObject requiredExtensions="x"/><a>{LINE}</a>'
            '<path d="M0 0v9"/></switch>',
            50,
        ),
        ('<path d="M0 0h5" style="transform: scale(3)"/>', 15),
        (f'<g visibility="hidden"><path d="M0 0v7" visibility="visible"/>{LINE}</g>', 7),
        (
            '<clipPath id="c"><circle cx="50" cy="50" r="10"/></clipPath>'
            '<path d="M0 56h99" clip-path="url(#c)"/>',
            16,
        ),
        (
            '<clipPath id="c"><path d="M0 0h9v9H0zM3 3v3h3V3z"/></clipPath>'
            '<g transform="scale(2)" clip-path="url(#c)"><path d="M0 4h20M0 9h20"/></g>',
            30,
        ),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_shape_has_its_length(body, ink):
    assert length(read(body)) == pytest.approx(ink, rel=5e-4)


@pytest.mark.parametrize(
    "hidden",
    [
        '<g display="none">{}</g>',
        '<g style="display : none">{}</g>',
        '<g style="display:NONE">{}</g>',
        '<g visibility="hidden">{}</g>',
        '<g stroke="rgb(255 0 0 / 0)">{}</g>',
        '<g stroke-width="0e0">{}</g>',
        '<switch><g systemLanguage="de, fr">{}</g><g/></switch>',
        '<g opacity="0">{}</g>',
        '<g stroke-opacity="0%">{}</g>',
        '<g stroke="none">{}</g>',
        '<g stroke="none" fill="red">{}</g>',
        '<g stroke="transparent">{}</g>',
        '<g stroke-width="0.0px">{}</g>',
        '<g transform="scale(0)">{}</g>',
        '<g class="a b">{}</g><style>/* c */ .b path {{ display: none }}</style>',
        '<style>#i {{ stroke: none }} .c {{ stroke: red }}</style><g id="i" class="c">{}</g>',
        '<style>.c {{ opacity: 0 !important }}</style><g style="opacity: 1" class="c">{}</g>',
        '<clipPath id="c"><rect width="1" height="1"/></clipPath><g clip-path="url(#c)">{}</g>',
        '<g display="none"><text>a</text><image/></g><circle r="0"/><path d="M1 1"/><path/>',
        *(
            f"<{name}>{{}}</{name}>"
            for name in ["defs", "symbol", "marker", "mask", "pattern", "metadata"]
        ),
    ],
)
@pytest.mark.filterwarnings("error")
def test_hidden_things_stay_out(hidden):
    G = read(LINE + hidden.format('<path d="M20 20v30"/>'))
    assert list(G.edges()) == [((10, 10), (60, 10))]


@pytest.mark.parametrize(
    ("more", "ink", "remark"),
    [
        ("<text>a<tspan>b</tspan></text><text/>", 0, r"text was left out \(2 times\)"),
        ('<image href="photo.png"/>', 0, "images were left out"),
        ('<use href="#absent"/>', 0, "missing elements"),
        ('<rect width="2" height="2" stroke="none" fill="black"/>', 8, "outlines"),
        ('<rect width="2" height="2" stroke="none" fill="white"/>', 0, "white fills"),
        ('<rect width="100%" height="100%" stroke="none" fill="tan"/>', 0, "whole page"),
        ('<path d="M0 0h5" stroke-dasharray="1 2"/>', 5, "dashed"),
        ('<path d="M0 0h5" marker-end="url(#m)"/>', 5, "arrowheads"),
        ('<path d="M0 0h5" mask="url(#m)"/>', 5, "'mask' was ignored"),
        ('<path d="M0 0h5" stroke="url(#g)"/>', 5, "gradients"),
        ('<path d="M0 0h5" stroke="blurple"/><path d="M0 1h5" stroke="color()"/>', 10, "unknown"),
        ('<path d="M0 0h3v4M9 0h2" stroke="none" fill="red"/>', 14, "outlines"),
        ('<rect y="50" width="100" height="100" stroke="none" fill="red"/>', 400, "outlines"),
        ("<style>@media screen { path { display: none } }</style>", 0, "@media screen"),
        ('<path d="M0 0h-5"/>', 5, "past the edge of the page"),
        ('<path d="M5 5h0"/><path d="M7 7z"/>', 0, r"no length were left out \(2\)"),
        (
            "<style>@media print { path { display: none } } g > a { stroke: red }</style>",
            0,
            "g > a",
        ),
    ],
)
def test_what_a_pen_cannot_draw_as_shown_gets_a_note(more, ink, remark):
    with pytest.warns(UserWarning, match=remark):
        assert length(read(LINE + more)) == pytest.approx(50 + ink)


def test_a_file_never_opens_another(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "other.svg").write_text(page('<path id="p" d="M0 0v9"/>'))
    (tmp_path / "other.css").write_text("path { display: none }")
    (tmp_path / "part.xml").write_text('<path d="M0 0v9"/>')
    links = '<style>@import "other.css";</style><use href="other.svg#p"/><path id="p" d="M0 0h1"/>'
    with pytest.warns(UserWarning, match="other files"):
        assert length(read(LINE + links)) == 51
    with pytest.raises(FileFormatError, match="entity"):
        read('<!DOCTYPE svg [<!ENTITY part SYSTEM "part.xml">]>' + page("&part;"))


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('<circle cx="30" cy="50" r="10"/><circle cx="50" cy="50" r="10"/>', {4: 1}),
        ('<circle cx="30" cy="30" r="10"/><circle cx="45" cy="50" r="15"/>', {4: 1}),
        ('<circle cx="50" cy="50" r="25"/><circle cx="53" cy="54" r="20"/>', {4: 1}),
        ('<circle cx="50" cy="50" r="5"/><path d="M45 60L61 48"/>', {1: 2, 4: 1}),
        ('<circle cx="50" cy="50" r="20"/><rect x="30" y="30" width="40" height="40"/>', {4: 4}),
        ('<circle cx="40" cy="50" r="20"/><circle cx="41" cy="50" r="20"/>', {4: 2}),
        ('<path d="M20 20C90 70 10 70 80 20"/>', {1: 2, 4: 1}),
        ('<path d="M20 20C90 20 20 90 20 20"/>', {}),
        ('<path d="M20 20h9h0l0 0v9c0 0 0 0 0 0h9"/>', {1: 2}),
        ('<path d="M20 20h9M29.001 20.001v9"/>', {1: 2}),
    ],
)
@pytest.mark.parametrize("angle", [0, 37])
@pytest.mark.filterwarnings("error")
def test_lines_meet_where_they_cross_or_touch(body, expected, angle):
    G = read(f'<g transform="rotate({angle} 50 50)">{body}</g>')
    assert nx.is_connected(G)
    assert degrees(G) == expected
    assert not nx.number_of_selfloops(G)


@pytest.mark.parametrize(
    ("body", "ink", "count"),
    [
        ('<path d="M20 50h30M60 50H40"/>', 40, 1),
        ('<path d="M20 50h30z"/>', 30, 1),
        ('<path d="M20 50h30h-10v9"/>', 39, 2),
        (
            '<rect x="30" y="30" width="20" height="20"/>'
            '<rect x="50" y="35" width="9" height="9"/>',
            107,
            1,
        ),
        (
            '<rect x="30" y="30" width="20" height="20" rx="5"/>'
            '<rect x="50.001" y="30" width="20" height="20" rx="5"/>',
            70 + 20 * math.pi,
            1,
        ),
        (
            '<circle cx="50" cy="50" r="20"/>'
            '<circle cx="50" cy="50" r="20" transform="rotate(10 50 50)"/>',
            40 * math.pi,
            1,
        ),
        (
            '<circle cx="50" cy="50" r="25"/><path d="M65 70A25 25 0 0 0 57 26M9 50h9"/>',
            50 * math.pi + 9,
            2,
        ),
    ],
)
@pytest.mark.parametrize("angle", [0, 37])
def test_a_stretch_that_is_drawn_twice_is_drawn_once(body, ink, count, angle):
    with pytest.warns(UserWarning, match="twice"):
        G = read(f'<g transform="rotate({angle} 50 50)">{body}</g>')
    assert (length(G), len(strokes(G))) == (pytest.approx(ink, rel=1e-4), count)


def test_round_caps_make_dots():
    before = page(f'<g stroke-linecap="round">{LINE}<path d="M5 5h0M7 7zM30 10z"/></g>')
    after, effort = plotted(read(before))
    assert (effort.strokes, effort.ink) == (3, pytest.approx(50, rel=1e-5))
    assert {tuple(points[0].round(2)) for _, points in paths(after)} > {(5, 5), (7, 7)}
    assert 'stroke-linecap="round"' in after


def test_a_dot_is_seen_beside_lines_without_caps():
    G = read(LINE + '<path d="M5 5h0" stroke-linecap="round"/>')
    assert 'stroke-linecap="round"' in plotted(G)[0]


@pytest.mark.parametrize(
    ("written", "colour"),
    [
        ("rgb(255 0 0)", "#ff0000"),
        ("rgb(127.6, 20.2, 300.9)", "#8014ff"),
        ("hsl(120deg, 100%, 25%)", "#008000"),
        ("rebeccapurple", "#663399"),
        ("aliceblue", "#f0f8ff"),
        ("#ff0000 icc-color(Press, 0.1, 0.2)", "#ff0000"),
        ("var(--absent, red)", "#ff0000"),
        ("var(--Ink)", "#0000ff"),
        ("oklch(0.7  0.1 200 / 1)", "oklch(0.7 0.1 200)"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_colour_in_any_notation_is_a_pen_of_its_own(written, colour):
    sheet = "<style>:root { --Ink: var(--blue); --blue: blue }</style>"
    G = read(f'{sheet}{LINE}<path d="M60 10h9" stroke="{written}"/>')
    assert [pen["stroke"] for pen in G.graph["pens"]] == ["#000000", colour]


@pytest.mark.parametrize(
    ("first", "remark"),
    [
        ('<circle cx="5" cy="50" r="90" stroke="none" fill="black"/>', "outlines"),
        ('<path d="M0 0h5" opacity=".02" stroke-width=".1"/>', "differ in width or opacity"),
        ('<path d="M0 0h5" stroke-width="5"/>', "differ in width or opacity"),
    ],
)
def test_a_pen_looks_like_most_of_its_strokes(first, remark):
    with pytest.warns(UserWarning) as notes:
        G = read(f'{first}<path d="M10 10h50" stroke-width=".1"/>')
    assert any(remark in str(note.message) for note in notes)
    assert G.graph["pens"] == [{"stroke": "#000000", "stroke-width": "0.1"}]


def test_a_shape_that_is_clipped_away_makes_no_pen():
    clip = '<clipPath id="c"><rect width="1" height="1"/></clipPath>'
    G = read(f'{clip}<path d="M5 5h9" stroke="red" clip-path="url(#c)"/>{LINE}')
    assert [pen["stroke"] for pen in G.graph["pens"]] == ["#000000"]


def test_a_width_that_does_not_scale_is_in_pixels():
    body = '<path d="M0 0h1" vector-effect="non-scaling-stroke" transform="scale(.5)"/>'
    G = read(page(body, 'width="500" height="500" viewBox="-1 -1 2 2"'))
    assert G.graph["pens"][0]["stroke-width"] == "0.004"


def test_the_page_may_have_its_size_in_a_style():
    G = read(page(LINE, 'style="width:200mm; height:200mm" viewBox="0 0 100 100"'))
    assert (G.graph["page"]["width"], G.graph["unit_mm"]) == ("200mm", pytest.approx(2))


TWO_SQUARES = '<path d="M10 10H60V60H10Z M40 40H90V90H40Z"/>'
LEFT_HALF = '<clipPath id="half"><rect width="50" height="100"/></clipPath>'


@pytest.mark.parametrize(
    ("clip", "shown", "ink"),
    [
        (f">{TWO_SQUARES}", "", 80),
        (f' clip-rule="evenodd">{TWO_SQUARES}', "", 60),
        ('><path d="M10 10H90V90H10Z M40 40V60H60V40Z"/>', "", 60),  # a hole, wound the other way
        ('><polygon points="50,5 76,86 7,36 93,36 24,86"/>', "", 93 - 7 - 2 * 69 * 14 / 50),
        (' clip-path="url(#half)"><rect x="20" width="70" height="100"/>', "", 30),
        (' clip-path="url(#c)"><rect x="20" width="70" height="100"/>', "", 70),
        ('><rect width="30" height="100"/>', 'x="20"', 30),
    ],
)
def test_a_clip_path_hides_what_a_browser_hides(clip, shown, ink):
    line = '<defs><path id="p" d="M0 50H100"/></defs>'
    use = f'<use href="#p" clip-path="url(#c)" {shown}/>'
    G = read(f'{line}{LEFT_HALF}<clipPath id="c"{clip}</clipPath>{use}')
    assert length(G) == pytest.approx(ink, rel=1e-4)


def test_split_and_snap_can_be_set():
    body = '<path d="M0 10h20M10 0v20M21 10h9"/>'
    options = {}, {"split": False}, {"snap": 1.5}, {"snap": 0}
    assert [degrees(read(body, **o)) for o in options] == [
        {1: 6, 4: 1},
        {1: 6},
        {1: 4, 4: 1},
        {1: 6, 4: 1},
    ]


PENS = """<path d="M0 5h10" stroke="RED" stroke-width="2" transform="scale(2)"/>
    <g inkscape:groupmode="layer" inkscape:label="&lt;b&gt; &amp; &quot;é&quot;">
      <path d="M20 10h9" stroke="#f00"/><path d="M5 0v20" stroke-opacity=".5"/></g>
    <path d="M0 10v9" color="rgb(255,0,0)" stroke="currentColor"/>"""


def test_each_colour_in_each_layer_is_a_pen():
    G = read(PENS)
    after, effort = plotted(G)
    assert effort == (3, 58, 0)
    assert G.graph["pens"] == [
        {"stroke": "#ff0000", "stroke-width": "4"},
        {"stroke": "#ff0000", "stroke-width": "1", "layer": '<b> & "é"'},
        {"stroke": "#000000", "stroke-width": "1", "stroke-opacity": "0.5", "layer": '<b> & "é"'},
    ]
    assert read(after).graph["pens"] == [{"layer": "1"} | pen for pen in G.graph["pens"]]
    assert degrees(read(PENS, one_pen=True)) == {1: 4, 4: 1}


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: b"\xef\xbb\xbf\r\n<?xml version='1.0'?>\r\n<!-- a -->" + text.encode(),
        lambda text: ("<?xml version='1.0' encoding='UTF-16'?>" + text).encode("utf-16"),
        lambda text: ("<?xml version='1.0' encoding='ISO-8859-1'?><!-- é -->" + text).encode(
            "latin-1"
        ),
        lambda text: gzip.compress(text.encode()),
        lambda text: text.replace(' xmlns="http://www.w3.org/2000/svg"', "").encode(),
        lambda text: b'<!DOCTYPE svg [<!ENTITY w "50">]>' + text.replace("h50", "h&w;").encode(),
    ],
)
@pytest.mark.parametrize("name", ["a.svg", "a"])
def test_a_file_reads_however_it_was_saved(saved, name, tmp_path):
    (tmp_path / name).write_bytes(saved(page(LINE)))
    assert list(read_graph(tmp_path / name).edges()) == [((10, 10), (60, 10))]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (page(LINE)[:-9], "not well-formed"),
        (page(""), "no line that can be seen"),
        (page("<text>a</text>"), "no line that can be seen; text was left out"),
        (page('<path d="M1 1z"/>'), "no line that can be seen"),
        (
            page('<path id="p7" d="M0 0L1 1LNaN 2"/>'),
            "<path id='p7'>.*damaged near 'M0 0L1 1LNaN 2'",
        ),
        (page('<path d="M0 0h1 x"/>'), "damaged"),
        (page('<path d="L1 1"/>'), "damaged"),
        (page('<path d="M0 0h"/>'), "damaged"),
        (page('<polygon points="0 0 1 1 2"/>'), "damaged"),
        (page('<circle r="big"/>'), "'big' is no length"),
        (page('<line x2="1e999"/>'), "no number, or is far too large"),
        (page('<line x2="nan"/>'), "no number, or is far too large"),
        (page('<line x2="1" transform="rotate()"/>'), "no transform"),
        (page('<line x2="1" transform="translate(NaN 2)"/>'), "no transform"),
        (page(LINE, 'viewBox="0 0 0 5"'), "no area"),
        (page(LINE, 'width="0" height="5" viewBox="0 0 5 5"'), "no area"),
        (page('<use id="u" href="#u"/>'), "refers to itself"),
        (
            page(f'<g id="a">{LINE}<use href="#b"/></g><g id="b"><use href="#a"/></g>'),
            "refers to itself",
        ),
    ],
)
def test_a_damaged_file_is_refused_with_the_cause(text, cause):
    with pytest.raises(FileFormatError, match=cause):
        read(text)


def uses(levels, each):
    groups = (f'<g id="n{i + 1}">' + f'<use href="#n{i}"/>' * each + "</g>" for i in range(levels))
    return f'<defs><path id="n0" d="M0 0h1"/>{"".join(groups)}</defs><use href="#n{levels}"/>'


@pytest.mark.parametrize(
    ("body", "limit"),
    [
        ("<g>" * 50_000 + LINE + "</g>" * 50_000, "200 deep"),
        (uses(5000, 1), "200 deep"),
        (uses(30, 10), "1,000,000 elements"),
        (uses(4, 10).replace("h1", "h1" * 10_000), "134 MB"),
    ],
    ids=["groups", "chain", "copies", "bytes"],
)
def test_nesting_and_repetition_have_limits(body, limit):
    with pytest.raises(ResourceLimitError, match=limit):
        read(body)


def test_entities_cannot_multiply():
    entities = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
    with pytest.raises(FileFormatError, match="amplification"):
        read(f'<!DOCTYPE svg [<!ENTITY e0 "{"a" * 999}">{entities}]>' + page("<desc>&e12;</desc>"))


@pytest.mark.parametrize("library", ["svgelements", "shapely", "tinycss2"])
def test_a_missing_library_gives_the_line_that_installs_it(library, monkeypatch):
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(ImportError, match=r'pip install ".\[svg\]"'):
        read(LINE)


def test_trails_and_walks_of_a_drawing_can_be_written():
    before = page('<circle cx="50" cy="50" r="20"/><path d="M30 50h40"/>')
    G = read(before)
    assert count_trails(G) == 6
    for line in find_trail(G), postman(G, "length"):
        file = io.StringIO()
        assert write_svg(G, line, file).strokes == 1
        assert_same_ink(before, file.getvalue())


def test_a_graph_without_a_page_is_written_upright():
    G = nx.Graph([("foot", "top"), ("top", "arm")])
    nx.set_node_attributes(G, {"foot": (0, 0), "top": (0, 10), "arm": (4, 10)}, "pos")
    file = io.StringIO()
    write_svg(G, [[("foot", "top"), ("top", "arm")]], file)
    assert 'viewBox="-0.5 -0.5 5 11"' in file.getvalue()
    assert 'd="M0,10 L0,0 4,0"' in file.getvalue()


@pytest.mark.parametrize(
    ("drawn", "error", "cause"),
    [
        ([[((10, 10), (0, 0), 0)]], ValueError, "no step of the graph"),
        ([[((10, 10), (60, 10), 0)] * 2], ValueError, "does not start where"),
        ([5], TypeError, "a list of steps"),
        (5, TypeError, "a list of strokes"),
    ],
)
def test_bad_strokes_leave_the_old_file(drawn, error, cause, tmp_path):
    (tmp_path / "out.svg").write_text("old")
    with pytest.raises(error, match=cause):
        write_svg(read(LINE), drawn, tmp_path / "out.svg")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
