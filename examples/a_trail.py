"""Route a DNA origami scaffold once along every edge of a cuboctahedron.

The strand must leave each corner by an edge next to the one it came in by: an A-trail.
"""

import networkx as nx

from eulerzdd import enumerate_circuits, rules

# The cuboctahedron has a corner on each edge of the cube.
solid = nx.convert_node_labels_to_integers(nx.line_graph(nx.cubical_graph()), ordering="sorted")
_, embedding = nx.check_planarity(solid)

routes = enumerate_circuits(solid, allow=rules.a_trail(solid, embedding))
print("A-trails:", routes.count())
print("one route:", *routes[0].vertices)
