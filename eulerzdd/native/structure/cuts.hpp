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

// The vertices of a connected graph, breadth first. Hubs, of more than `most` ports, come last and
// are passed through only where there is no other way on.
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
    HugeVector<int32_t> block;   // of each edge; a loop is a block of its own
    HugeVector<uint64_t> label;  // equal for two edges that form a cut, and almost never else
};

// One depth-first search. Each back edge draws a label, and a tree edge gets the exclusive or of
// those that span it, so the labels of any cut cancel.
inline Cuts find_cuts(int32_t n, Ends ends, Watch& watch) {
    const Adjacency ports(n, ends);
    Cuts cuts{HugeVector<int32_t>(ends.size / 2), HugeVector<uint64_t>(ends.size / 2)};
    struct Visit {
        int32_t depth = -1, low = 0, entered_by = -1;
        uint32_t next = 0;
        uint64_t spanning = 0;
    };
    HugeVector<Visit> visits(n);
    std::vector<int32_t> open;  // edges with no block yet
    Random random(0);
    int32_t blocks = 0, v = ends[0];
    for (visits[v].depth = 0;; watch.tick(4)) {
        Visit& here = visits[v];
        if (here.next < ports[v].size) {
            const int32_t port = ports[v][here.next++], edge = port >> 1, w = ends[port ^ 1];
            if (w == v) {
                if (port & 1) continue;
                cuts.block[edge] = blocks++;
                cuts.label[edge] = random.bits();
            } else if (visits[w].depth < 0) {
                visits[w] = {here.depth + 1, here.depth + 1, port ^ 1, 0, 0};
                open.push_back(edge);
                v = w;
            } else if (port != here.entered_by && visits[w].depth < here.depth) {
                open.push_back(edge);
                here.low = std::min(here.low, visits[w].depth);
                here.spanning ^= cuts.label[edge] = random.bits();
                visits[w].spanning ^= cuts.label[edge];
            }
            continue;
        }
        if (here.entered_by < 0) return cuts;
        const int32_t edge = here.entered_by >> 1;
        Visit& parent = visits[v = ends[here.entered_by ^ 1]];
        parent.spanning ^= cuts.label[edge] = here.spanning;
        parent.low = std::min(parent.low, here.low);
        if (here.low < parent.depth) continue;
        for (int32_t closed = -1; closed != edge; open.pop_back())
            cuts.block[closed = open.back()] = blocks;
        blocks++;
    }
}

}  // namespace eulerzdd
