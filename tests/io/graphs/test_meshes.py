import io
import random
import struct
import warnings

import networkx as nx
import pytest

from eulerzdd import FileFormatError, ResourceLimitError, read_graph
from eulerzdd.io.graphs.reader import read_graph_file

pytestmark = pytest.mark.filterwarnings("error")

# A pyramid on a square.
POINTS = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0.5, 0.5, 2)]
FACES = [(3, 2, 1, 0), (0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)]
ROUND = {0: [1, 4, 3], 1: [2, 4, 0], 2: [3, 4, 1], 3: [0, 4, 2], 4: [0, 1, 2, 3]}
PLY_FORMATS = {"ascii": "", "binary_little_endian": "<", "binary_big_endian": ">"}


def obj(points=POINTS, faces=FACES, lines=(), corner=lambda v: str(v + 1)):
    rows = [("v", map(str, point)) for point in points]
    rows += [("f", map(corner, face)) for face in faces] + [("l", map(corner, s)) for s in lines]
    return "".join(f"{kind} {' '.join(cells)}\n" for kind, cells in rows).encode()


def ply(format, faces=FACES, lines=()):
    header = f"""ply\nformat {format} 1.0\ncomment by a test\nelement vertex {len(POINTS)}
property uchar red\nproperty float x\nproperty float32 y\nproperty double z
element face {len(faces)}\nproperty list uchar int vertex_indices\nproperty short flags
element edge {len(lines)}\nproperty int vertex1\nproperty int vertex2\nend_header\n"""
    items = [("Bffd", (13, *point)) for point in POINTS]
    items += [(f"B{len(face)}ih", (len(face), *face, 10)) for face in faces]
    items += [("ii", line) for line in lines]
    if order := PLY_FORMATS[format]:
        return header.encode() + b"".join(struct.pack(order + c, *values) for c, values in items)
    return (header + "".join(" ".join(map(str, values)) + "\n" for _, values in items)).encode()


def read(content, **options):
    return read_graph(io.BytesIO(content), **options)


def cycles(rotation, name=lambda node: node):
    """Each order, whatever its start and direction."""
    return {
        name(node): {frozenset(map(name, pair)) for pair in zip(r, r[1:] + r[:1], strict=True)}
        for node, r in rotation.items()
    }


def assert_pyramid(G):
    number = {node: POINTS.index(point) for node, point in G.nodes(data="pos")}
    assert (type(G), len(G), G.number_of_edges()) == (nx.MultiGraph, 5, 8)
    assert cycles(G.graph["rotation"], number.get) == cycles(ROUND)
    assert "no_rotation" not in G.graph


@pytest.mark.parametrize(
    "content",
    [
        obj(),
        obj(corner=lambda v: f"{v + 1}/7/8"),
        obj(corner=lambda v: f"{v + 1}//8"),
        obj(corner=lambda v: str(v - 5)) + b"v 9 9 9\n",
        b"# made\nmtllib a b.mtl\no thing\n" + obj() + b'vn 0 0 1\nvt 0 0\nusemtl 5"\ns off\n',
        obj().replace(b"f 1 2", b"f 1 \\\n2").replace(b"\n", b"\r\n"),
        obj().replace(b" ", b"\t").replace(b".", b",").decode().encode("utf-16"),
        obj(faces=[face[::-1] if i % 2 else face for i, face in enumerate(FACES)]),
        obj(faces=[(*face, face[-1]) for face in FACES] + [(0, 1, 1)]),
        *map(ply, PLY_FORMATS),
        ply("ascii").replace(b"\n", b"\r\n"),
        ply("ascii").decode().encode("utf-16"),
    ],
)
def test_every_way_to_save_a_mesh_gives_one_graph(content):
    assert_pyramid(read(content))


def test_nodes_keep_the_numbers_of_the_file():
    assert list(read(obj([(9, 9, 9), *POINTS], corner=lambda v: str(v + 2)))) == [2, 3, 4, 5, 6]
    assert list(read(ply("ascii"))) == [0, 1, 2, 3, 4]


def test_a_soup_of_faces_is_joined():
    corners = iter(range(99))
    soup = obj(
        [POINTS[v] for face in FACES for v in face], [[next(corners) for _ in f] for f in FACES]
    )
    with pytest.warns(UserWarning, match="11 vertices.*joined"):
        assert_pyramid(read(soup))


def test_vertices_inside_lines_stay_apart_at_one_position():
    G = read(obj([(0, 0, 0), (2, 0, 0), (1, 0, 0), (1, 0, 0)], [], [(0, 2, 1), (0, 3, 1)]))
    assert nx.is_isomorphic(G, nx.cycle_graph(4, nx.MultiGraph))


@pytest.mark.parametrize("seed", range(8))
def test_all_fans_run_alike_whichever_way_the_faces_do(seed):
    rng = random.Random(seed)
    G = read(obj(faces=[face[:: rng.choice([1, -1])] for face in FACES]))
    embedding = nx.PlanarEmbedding()
    embedding.set_data(G.graph["rotation"])
    assert len({frozenset(embedding.traverse_face(*edge)) for edge in embedding.edges}) == 5


def strips(format, lists, faces=(), index="int", code="i"):
    header = f"""ply\nformat {format} 1.0\nelement vertex {len(POINTS)}
property float x\nproperty float y\nproperty float z
element tristrips {len(lists)}\nproperty list int {index} vertex_indices
element face {len(faces)}\nproperty list int {index} vertex_indices\nend_header\n"""
    items = [("fff", point) for point in POINTS]
    items += [(f"i{len(listed)}{code}", (len(listed), *listed)) for listed in [*lists, *faces]]
    if order := PLY_FORMATS[format]:
        return header.encode() + b"".join(struct.pack(order + c, *values) for c, values in items)
    return (header + "".join(" ".join(map(str, values)) + "\n" for _, values in items)).encode()


@pytest.mark.parametrize("format", PLY_FORMATS)
@pytest.mark.parametrize(
    ("lists", "index", "code"),
    [
        ([(0, 1, 4, 2, -1, 2, 3, 4, 0, -1)], "int", "i"),
        ([(0, 1, 4, 2), (), (0, 2), (2, 3, 4, 0)], "int", "i"),
        ([(0, 1, 4, 2, 2**32 - 1, 2, 3, 4, 0)], "uint", "I"),
        ([(0, 1, 4, 2, 2**16 - 1, 2, 3, 4, 0)], "ushort", "H"),
        ([(0, 1, 4, 2, 2, 0, 0, 3, 4, 2)], "int", "i"),  # joined by triangles without area
    ],
)
def test_triangle_strips_are_faces(format, lists, index, code):
    assert_pyramid(read(strips(format, lists, FACES[:1], index, code)))


def test_the_triangles_of_a_strip_all_run_one_way():
    G = read(strips("ascii", [(3, 2, 1, -1, 0, 1, 4, 2, 3)]))
    faces = [(3, 2, 1), (0, 1, 4), (4, 1, 2), (4, 2, 3)]
    assert G.graph == read(ply("ascii", faces)).graph


def test_a_one_sided_mesh_says_so():
    strip = [(i, (i + 1) % 5, (i + 2) % 5) for i in range(5)]
    with pytest.warns(UserWarning, match="one-sided"):
        assert len(read(obj(faces=strip)).graph["rotation"]) == 5


@pytest.mark.parametrize("seed", range(5))
def test_a_border_vertex_has_its_fan_from_end_to_end(seed):
    rng = random.Random(seed)
    faces = [face[:: rng.choice([1, -1])] for face in rng.sample(FACES[1:4], 3)]
    assert read(obj(faces=faces)).graph["rotation"][5] in ([1, 2, 3, 4], [4, 3, 2, 1])


@pytest.mark.parametrize(
    ("content", "m", "reason"),
    [
        (obj(faces=[], lines=[(0, 1, 2), (0, 1)]), 3, "no faces"),
        (ply("binary_big_endian", [], [(0, 1), (0, 1), (1, 2)]), 3, "no faces"),
        (obj(lines=[(0, 2)]), 9, "lines beside its faces, such as 1 -- 3"),
        (obj(faces=[*FACES, (0, 2, 4)]), 9, "edge 5 -- 1 lies in 3 faces|edge 1 -- 5 lies in 3"),
        (obj(faces=[FACES[1], FACES[3]]), 6, "vertex 5 form more than one fan"),
    ],
)
def test_a_mesh_without_a_rotation_says_why(content, m, reason):
    file = read_graph_file(io.BytesIO(content))
    assert (file.graph.structure.m, list(file.graph_data)) == (m, ["no_rotation"])
    assert any(words in file.graph_data["no_rotation"] for words in reason.split("|"))
    assert file.to_networkx().graph == file.graph_data


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (obj(faces=[]), "no face and no line"),
        (obj(faces=[(0, 1, 8)]), "vertex 9, but the mesh has 5"),
        (obj() + b"f 0 1 2", "line 11.*not there"),
        (obj() + b"v 1 nan 2", "line 11.*three numbers"),
        (ply("binary_little_endian")[:-3], "cut short"),
        (ply("ascii") + b"3 0 1 2 0\n", "more data"),
        (strips("ascii", [(0, 1, 7)]), "vertex 7, but the mesh has 5"),
        (strips("ascii", [(0, 1)]), "no face and no line"),
        (ply("ascii").replace(b"uchar red", b"colour red"), "not valid PLY"),
    ],
)
def test_a_fault_is_named(content, message):
    with pytest.raises(FileFormatError, match=message):
        read(content)


def test_a_huge_count_is_refused():
    with pytest.raises(ResourceLimitError, match="limit"):
        read(ply("ascii").replace(b"vertex 5", b"vertex 99999999999"))


@pytest.mark.parametrize(
    "sample",
    [obj(lines=[(0, 2)]), obj(), *map(ply, PLY_FORMATS), strips("ascii", [(0, 1, 4, 2, -1)])],
)
def test_damage_ends_in_a_graph_or_a_refusal(sample, mutations, fuzz_factor):
    refused = 0
    for content in mutations(sample, 150):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", UserWarning)
                warnings.simplefilter("ignore", UnicodeWarning)
                G = read(content, format="ply" if sample.startswith(b"ply") else "obj")
        except (FileFormatError, ResourceLimitError):
            refused += 1
        else:
            assert all(sorted(r) == sorted(G[v]) for v, r in G.graph.get("rotation", {}).items())
    assert 0 < refused < 150 * fuzz_factor
