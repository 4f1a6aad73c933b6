// Linear passes that find where a connected multigraph is thin: cut vertices and small cuts.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "common/random.hpp"
#include "common/scattered.hpp"

namespace eulerzdd {

class Adjacency {
public:
    Adjacency(int32_t n, Ends ends) : first_(n + 2), ports_(ends.size) {
        for (int32_t v : ends) first_[v + 2]++;
        std::partial_sum(first_.begin(), first_.end(), first_.begin());
        for (size_t port = 0; port < ends.size; port++)
            ports_[first_[ends[port] + 1]++] = int32_t(port);
    }

    // The ports at `v`, ascending.
    Span<const int32_t> operator[](int32_t v) const {
        return {ports_.data() + first_[v], size_t(first_[v + 1] - first_[v])};
    }

private:
    HugeVector<int32_t> first_, ports_;
};

// Returns the vertices of a connected graph in breadth-first order. Hubs, which have more than
// `most` ports, are listed last, and the search expands one only when no other vertex is waiting.
inline std::vector<int32_t> breadth_first(int32_t n, Ends ends, int32_t start, size_t most) {
    const Adjacency ports(n, ends);
    std::vector<int32_t> queue, hubs;
    std::vector<bool> seen(n);
    auto meet = [&](int32_t v) {
        if (!seen[v]) (ports[v].size > most ? hubs : queue).push_back(v);
        seen[v] = true;
    };
    meet(start);
    for (size_t i = 0, j = 0; i < queue.size() || j < hubs.size();)
        for (int32_t port : ports[i < queue.size() ? queue[i++] : hubs[j++]]) meet(ends[port ^ 1]);
    queue.insert(queue.end(), hubs.begin(), hubs.end());
    return queue;
}

struct Cuts {
    HugeVector<int32_t> block;  // of each edge; a loop is a block of its own
    HugeVector<uint64_t> tag;   // equal for two edges that form a cut, and almost never otherwise
};

// Finds the blocks and the two-edge cuts in one depth-first search. Each back edge gets a random
// `tag`, and each tree edge the xor of the back edges that span it. The values on any cut then
// xor to zero, so two edges that form a cut have equal values.
inline Cuts find_cuts(int32_t n, Ends ends, Watch& watch) {
    // On a large graph the search mostly waits for memory, so a vertex's data lies together.
    struct Visit {
        uint32_t next = 0, end = 0;  // the range of `exits` not yet tried
        int32_t depth = -1, low = 0, parent = -1, entered_by = -1;
        uint64_t spanning = 0;
    };
    struct Exit {
        int32_t edge, to;
    };
    HugeVector<Visit> visits(n);
    HugeVector<Exit> exits(ends.size);
    const auto visit_at = [&](size_t port) { return &visits[ends[port]]; };
    scan_ahead(ends.size, watch, visit_at, [&](size_t port) { visit_at(port)->end++; });
    uint32_t used = 0;
    for (Visit& visit : visits) used += std::exchange(visit.end, visit.next = used);
    scan_ahead(ends.size, watch, visit_at, [&](size_t port) {
        exits[visit_at(port)->end++] = {int32_t(port >> 1), ends[port ^ 1]};
    });

    Cuts cuts{HugeVector<int32_t>(ends.size / 2), HugeVector<uint64_t>(ends.size / 2)};
    HugeVector<int32_t> open;  // edges with no block yet
    open.reserve(ends.size / 2);
    Random random(0);
    int32_t blocks = 0, v = ends[0];
    for (visits[v].depth = 0;; watch.tick(4)) {
        Visit& here = visits[v];
        if (here.next < here.end) {
            for (uint32_t i = here.next; i < std::min(here.next + 4, here.end); i++)
                __builtin_prefetch(&visits[exits[i].to]);
            const auto [edge, w] = exits[here.next++];
            Visit& there = visits[w];
            if (w == v) {
                here.next++;  // the loop's other end
                cuts.block[edge] = blocks++;
                cuts.tag[edge] = random.bits();
            } else if (there.depth < 0) {
                there.depth = there.low = here.depth + 1;
                there.parent = std::exchange(v, w), there.entered_by = edge;
                open.push_back(edge);
            } else if (edge != here.entered_by && there.depth < here.depth) {
                open.push_back(edge);
                here.low = std::min(here.low, there.depth);
                const uint64_t tag = cuts.tag[edge] = random.bits();
                here.spanning ^= tag, there.spanning ^= tag;
            }
            continue;
        }
        if (here.parent < 0) return cuts;
        Visit& parent = visits[v = here.parent];
        parent.spanning ^= cuts.tag[here.entered_by] = here.spanning;
        parent.low = std::min(parent.low, here.low);
        if (here.low < parent.depth) continue;
        for (int32_t closed = -1; closed != here.entered_by; open.pop_back())
            cuts.block[closed = open.back()] = blocks;
        blocks++;
    }
}

}  // namespace eulerzdd
