"""Draw a fish in one stroke, with the least turning of the pen."""

import networkx as nx

from eulerzdd import enumerate_trails, rules

pos = {
    "mouth": (0, 0),
    "back": (2, 2),
    "belly": (2, -2),
    "gill": (3, 0),
    "waist": (6, 0),
    "tip": (8, 2),
    "heel": (8, -1),
}
fish = nx.Graph()
nx.add_cycle(fish, ["mouth", "back", "waist", "belly"])
nx.add_cycle(fish, ["back", "gill", "belly"])
nx.add_cycle(fish, ["waist", "tip", "heel"])
fish.add_edge("gill", "waist")

strokes = enumerate_trails(fish, "gill")
degrees, stroke = next(strokes.cheapest(rules.turning_angle(fish, pos)))
print("strokes:", strokes.count())
print(f"least turning: {degrees:.1f} degrees")
print("pen path:", *stroke.vertices)
