"""Small meshes with their rotations. Uses nothing of eulerzdd."""

import networkx as nx


def from_faces(faces):
    """The graph of a closed surface whose faces all run the same way round."""
    G, after = nx.Graph(), {}
    for face in faces:
        nx.add_cycle(G, face)
        for i, node in enumerate(face):
            after.setdefault(node, {})[face[(i + 1) % len(face)]] = face[i - 1]
    G.graph["rotation"] = {}
    for node, following in after.items():
        ring = G.graph["rotation"][node] = [next(iter(following))]
        while len(ring) < len(following):
            ring.append(following[ring[-1]])
    return G


def sphere(times):
    """An octahedron with each triangle cut in four, so many times."""
    faces = [f for i in range(4) for f in [(4, i, (i + 1) % 4), (5, (i + 1) % 4, i)]]
    middles = {}

    def middle(u, v):
        return middles.setdefault(frozenset((u, v)), 6 + len(middles))

    for _ in range(times):
        cut = []
        for a, b, c in faces:
            x, y, z = middle(a, b), middle(b, c), middle(c, a)
            cut += (a, x, z), (b, y, x), (c, z, y), (x, y, z)
        faces = cut
    return from_faces(faces)


def torus(rows, columns):
    """Triangles, six at each node."""
    faces = []
    for i in range(rows):
        for j in range(columns):
            k, m = (i + 1) % rows, (j + 1) % columns
            faces += ((i, j), (k, j), (k, m)), ((i, j), (k, m), (i, m))
    return from_faces(faces)


def unprovable():
    """Three petals and a rule that can join any two of them, but never all three."""

    class Rule:
        def __call__(self, a, b):
            return True

        def conflict(self, turn, other):
            petals = [{(a[0] + 1) // 2, (b[1] + 1) // 2} for a, b in (turn, other)]
            return len(petals[0]) == len(petals[1]) == 2 and petals[0] != petals[1]

    return nx.Graph(
        (u + p * (u > 0), v + p * (v > 0)) for p in (0, 2, 4) for u, v in [(0, 1), (1, 2), (2, 0)]
    ), Rule()
