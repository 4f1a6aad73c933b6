// Trails that need no search.
#pragma once

#include <algorithm>
#include <vector>

#include "common/walk.hpp"
#include "graph/tour.hpp"

namespace eulerzdd {

// Splices the circuits of a first pairing into one Euler circuit, and returns its mates. `ports`
// lists the ports vertex by vertex, and entries 2i and 2i + 1 form a turn of that first pairing.
//
// If two successive turns at a vertex lie on different circuits, they trade ends: (a, b) and (c, d)
// become (b, c) and (a, d). That adds no crossing if `ports` is in order round the vertex. If it
// would pair two ports of one `kind`, they become (a, c) and (b, d) instead, which adds no such
// pair.
inline Mates splice(Ends ends, Span<const int32_t> ports, Span<const int32_t> kind, Watch& watch) {
    Mates mate(ports.size);
    Partition circuits(ports.size / 2);
    for (size_t i = 0; i < ports.size; i += 2, watch.tick()) {
        pair_ports(mate, ports[i], ports[i + 1]);
        circuits.unite(ports[i] >> 1, ports[i + 1] >> 1);
    }
    for (size_t i = 2; i < ports.size && circuits.count() > 1; i += 2, watch.tick()) {
        const int32_t c = ports[i], d = ports[i + 1];
        int32_t b = ports[i - 1], a = mate[b];
        if (ends[b] != ends[c] || !circuits.unite(b >> 1, c >> 1)) continue;
        if (kind[b] == kind[c] || kind[a] == kind[d]) std::swap(a, b);
        pair_ports(mate, b, c), pair_ports(mate, a, d);
    }
    return mate;
}

// Finds the trail from `start` that always takes the most preferred dart from which it can still be
// completed. `darts` lists each vertex v's darts in order of preference, from index `first[v]` on.
//
// Hierholzer's method gives that trail, since it inserts the edges that a greedy walk leaves out as
// late as possible.
inline std::vector<int32_t> first_trail(Ends ends, Span<const int32_t> darts,
                                        Span<const int32_t> first, int32_t start, Watch& watch) {
    std::vector<int32_t> next(first.begin(), first.end()), open, trail;
    std::vector<bool> used(ends.size / 2);
    for (int32_t vertex = start;; watch.tick()) {
        if (next[vertex] < first[vertex + 1]) {
            const int32_t dart = darts[next[vertex]++];
            if (used[dart >> 1]) continue;
            used[dart >> 1] = true;
            open.push_back(dart);
            vertex = ends[dart ^ 1];
        } else if (!open.empty()) {
            trail.push_back(open.back());
            vertex = ends[open.back()];
            open.pop_back();
        } else {
            std::reverse(trail.begin(), trail.end());
            return trail;
        }
    }
}

}  // namespace eulerzdd
