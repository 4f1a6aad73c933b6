// Trails that need no search.
#pragma once

#include <algorithm>
#include <vector>

#include "common/walk.hpp"
#include "graph/tour.hpp"

namespace eulerzdd {

// The mates of one circuit. `ports` holds the ports vertex by vertex, two by two as first paired.
//
// Each turn that lies on another circuit than the turn before it trades ends with that one: (a, b)
// and (c, d) become (b, c) and (a, d), which cross nothing if the ports go round the vertex. Where
// that would pair two ports of one `kind`, the other trade is made, which adds no such pair.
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

// The trail from `start` that always leaves by the first dart that it can without getting stuck.
// `darts` holds those from vertex v in the order of preference, from place `first[v]` on.
//
// In Hierholzer's method, what a greedy walk leaves out is put in as late as possible.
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
