"""The graph of a mesh's faces and lines, and the order of the edges round each vertex."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from eulerzdd.errors import FileFormatError
from eulerzdd.graph import Multigraph
from eulerzdd.io.graphs.contents import GraphFile, Rotation
from eulerzdd.io.graphs.directions import from_arcs
from eulerzdd.io.graphs.given import Reading
from eulerzdd.io.text import sizes
from eulerzdd.wording import note, option, say

__all__ = ["Mesh", "Numbers", "mesh_graph"]

Numbers = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Mesh:
    """The vertices, faces and lines of a mesh.

    Vertices are rows of `points`; the file numbers them from `first`. `corners` lists the vertices
    of one face after another, and `sides` says how many each face has. `lines` has the two vertices
    of each edge that the file lists apart from the faces.
    """

    points: NDArray[np.float64]
    corners: Numbers
    sides: Numbers
    lines: Numbers
    first: int


class _NoRotationError(Exception):
    """The faces give no order round some vertex. The message says why, in a sentence."""


def mesh_graph(mesh: Mesh, options: Reading) -> GraphFile:
    """Build the graph, with an edge for each distinct side of a face and one for each line."""
    _check(mesh, options)
    mesh = _tidied(_welded(_tidied(mesh)))
    sides = np.column_stack([mesh.corners, _round_faces(mesh, 1)])
    codes = _codes(sides)
    edges = np.concatenate([sides[np.sort(np.unique(codes, return_index=True)[1])], mesh.lines])
    if not len(edges):
        raise FileFormatError("the mesh has no face and no line, so it has no edge")
    if repeats := np.count_nonzero(np.isin(_codes(mesh.lines), codes)):
        note(f"{repeats} of the mesh's lines run along sides of faces, and are parallel edges")

    is_used = np.bincount(edges.reshape(-1), minlength=len(mesh.points)) > 0
    nodes = (np.flatnonzero(is_used) + mesh.first).tolist()
    points = map(tuple, mesh.points[is_used].tolist())
    about: dict[str, Rotation | str]
    try:
        about = {"rotation": _rotation(mesh, sides)}
    except _NoRotationError as reason:
        about = {"no_rotation": str(reason)}
    return replace(
        from_arcs(nodes, (is_used.cumsum() - 1).astype(np.int32)[edges], False),
        node_data={node: {"pos": point} for node, point in zip(nodes, points, strict=True)},
        graph_data=about,
        lists_arcs=not len(sides),
    )


def _check(mesh: Mesh, options: Reading) -> None:
    if options.directed:
        raise FileFormatError(
            "a mesh has no direction", say("Leave out {}.", option("directed", True))
        )
    n = len(mesh.points)
    sizes.check_limit(n, sizes.MAX_NODES, "vertices")
    sizes.check_limit(len(mesh.corners) + len(mesh.lines), sizes.MAX_EDGES, "corners and lines")
    if not (is_finite := np.isfinite(mesh.points).all(axis=1)).all():
        raise FileFormatError(f"vertex {is_finite.argmin() + mesh.first} has no finite position")
    for what, vertices in (("face", mesh.corners), ("line", mesh.lines.reshape(-1))):
        if len(strays := vertices[(vertices < 0) | (vertices >= n)]):
            raise FileFormatError(
                f"a {what} has the vertex {strays[0] + mesh.first}, but the mesh has "
                f"{n} vertices, numbered from {mesh.first}"
            )


def _codes(pairs: Numbers) -> Numbers:
    """Encode each pair of vertices as one number, which is the same for its reverse."""
    u, v = pairs.T
    codes: Numbers = np.minimum(u, v) << 32 | np.maximum(u, v)
    return codes


def _round_faces(mesh: Mesh, step: int | Numbers) -> Numbers:
    """Return, for each corner, the vertex that lies `step` corners further round its face."""
    starts, sides = (
        (mesh.sides.cumsum() - mesh.sides).repeat(mesh.sides),
        mesh.sides.repeat(mesh.sides),
    )
    vertices: Numbers = mesh.corners[starts + (np.arange(len(starts)) - starts + step) % sides]
    return vertices


def _tidied(mesh: Mesh) -> Mesh:
    """Remove the sides from a vertex to itself, as when a triangle is written with four corners.

    A face that is left with two corners becomes a line, unless a proper face has that side too.
    """
    face = np.arange(len(mesh.sides)).repeat(mesh.sides)
    is_kept = mesh.corners != _round_faces(mesh, 1)
    corners, face = mesh.corners[is_kept], face[is_kept]
    sides = np.bincount(face, minlength=len(mesh.sides))
    tidy = replace(mesh, corners=corners[sides[face] > 2], sides=sides[sides > 2])
    if not len(flat := corners[sides[face] == 2].reshape(-1, 2)):
        return tidy
    known = _codes(np.column_stack([tidy.corners, _round_faces(tidy, 1)]))
    return replace(tidy, lines=np.concatenate([mesh.lines, flat[~np.isin(_codes(flat), known)]]))


def _welded(mesh: Mesh) -> Mesh:
    """Merge vertices at equal positions, if they lie on a border of faces or at a line's free end.

    That closes seams, and connects triangles or lines that were stored separately. Other vertices
    may coincide on purpose, and stay apart.
    """
    n = len(mesh.points)
    sides = np.column_stack([mesh.corners, _round_faces(mesh, 1)])
    _, firsts, faces = np.unique(_codes(sides), return_index=True, return_counts=True)
    is_loose = np.bincount(np.append(mesh.lines, sides), minlength=n) == 1
    is_loose[sides[firsts[faces == 1]]] = True
    loose = np.flatnonzero(is_loose)
    loose = loose[np.lexsort(mesh.points[loose].T)]
    is_new = np.ones(len(loose), dtype=np.bool_)
    is_new[1:] = (mesh.points[loose[1:]] != mesh.points[loose[:-1]]).any(axis=1)
    if is_new.all():
        return mesh
    note(
        f"{np.count_nonzero(~is_new)} vertices on open borders repeat the position of another, "
        "and were joined to it"
    )
    kept = np.arange(n)
    kept[loose] = loose[is_new][is_new.cumsum() - 1]
    return replace(mesh, corners=kept[mesh.corners], lines=kept[mesh.lines])


def _rotation(mesh: Mesh, sides: Numbers) -> Rotation:
    """Find the order of the neighbours round each vertex.

    A face's corner at a vertex puts two of its neighbours next to each other. All corners at the
    vertex must join up into one fan.
    """
    if not len(sides):
        raise _NoRotationError("The mesh has no faces, which give the order round a vertex.")
    if len(mesh.lines):
        u, v = (mesh.lines[0] + mesh.first).tolist()
        raise _NoRotationError(
            f"The mesh has lines beside its faces, such as {u} -- {v}, which have no place in the "
            "order round a vertex."
        )
    _, firsts, faces = np.unique(_codes(sides), return_index=True, return_counts=True)
    if faces.max() > 2:
        u, v = (sides[firsts[faces.argmax()]] + mesh.first).tolist()
        raise _NoRotationError(
            f"The mesh is no manifold: the edge {u} -- {v} lies in {faces.max()} faces."
        )
    order = np.argsort(mesh.corners, kind="stable")
    centres, starts = np.unique(mesh.corners[order], return_index=True)
    way = _ways(mesh, sides)
    afters, befores = ((_round_faces(mesh, s)[order] + mesh.first).tolist() for s in (way, -way))
    bounds = zip(starts.tolist(), [*starts[1:].tolist(), len(order)], strict=True)
    return {
        centre: _fan(centre, afters[a:b], befores[a:b])  # type: ignore[misc]
        for centre, (a, b) in zip((centres + mesh.first).tolist(), bounds, strict=True)
    }


def _ways(mesh: Mesh, sides: Numbers) -> Numbers:
    """Orient the faces consistently. Return for each corner 1, or -1 if its face must be flipped.

    Without that, a repeated edge could lie left of its original at one end and right of it at the
    other. The search uses a graph with two vertices for each face: as given, and flipped. Its edges
    join neighbouring faces that agree, so each component is one consistent choice.
    """
    codes, face = _codes(sides), np.arange(len(mesh.sides)).repeat(mesh.sides)
    order = np.argsort(codes, kind="stable")
    shared = np.flatnonzero(np.diff(codes[order]) == 0)
    one, other = order[shared], order[shared + 1]
    agree = np.column_stack([2 * face[one], 2 * face[other] + (sides[one, 0] == sides[other, 0])])
    ends = np.concatenate([agree, agree ^ 1]).astype(np.int32)
    as_given, turned = Multigraph(2 * len(mesh.sides), ends).components().reshape(-1, 2).T
    if (as_given == turned).any():
        note("the mesh is one-sided, so a repeated edge may lie on either side of its original")
    return np.where(as_given > turned, -1, 1)[face]


def _fan(centre: int, afters: list[int], befores: list[int]) -> list[int]:
    """Return the neighbours of `centre` in their order round it, whatever the faces' orientations.

    Corner i at `centre` lies between the neighbours ``afters[i]`` and ``befores[i]``.
    """
    beside: dict[int, list[int]] = {}
    for a, b in zip(afters, befores, strict=True):
        beside.setdefault(a, []).append(b)
        beside.setdefault(b, []).append(a)
    # A fan that is not closed starts at a border. If its faces are oriented alike, it runs in their
    # direction.
    borders = (a for a in (*afters, *befores) if len(beside[a]) == 1)
    fan = [next(borders, afters[0])]
    while others := beside[fan[-1]]:
        following = others.pop(0)
        beside[following].remove(fan[-1])
        if following == fan[0]:
            break
        fan.append(following)
    if len(fan) < len(beside):
        raise _NoRotationError(
            f"The mesh is no manifold: the faces at vertex {centre} form more than one fan."
        )
    return fan
