// The pattern of a digraph's Laplacian, and an order of elimination that keeps it sparse.
#pragma once

#include <algorithm>
#include <numeric>
#include <queue>
#include <vector>

#include "common/scattered.hpp"

namespace eulerzdd {

struct Bundle {
    int32_t tail, head, arcs;
};

// Groups parallel arcs into bundles, sorted by tail.
inline HugeVector<Bundle> bundles(int32_t n, Ends ends, Watch& watch) {
    HugeVector<int32_t> first(n + 2), heads(ends.size / 2), place(n, -1);
    for (size_t port = 0; port < ends.size; port += 2, watch.tick(4)) first[ends[port] + 2]++;
    std::partial_sum(first.begin(), first.end(), first.begin());
    for (size_t port = 0; port < ends.size; port += 2, watch.tick(8))
        heads[first[ends[port] + 1]++] = ends[port + 1];
    HugeVector<Bundle> found;
    for (int32_t u = 0; u < n; u++) {
        const int32_t own = found.size();
        for (int32_t i = first[u]; i < first[u + 1]; i++, watch.tick(4)) {
            const int32_t v = heads[i];
            if (place[v] < own) place[v] = found.size(), found.push_back({u, v, 0});
            found[place[v]].arcs++;
        }
    }
    return found;
}

// The *fill* of a vertex is (its in-neighbours) x (its out-neighbours), which is the number of
// entries that its elimination changes.
struct FillLimits {
    int64_t each;       // the most fill that one eliminated vertex may have
    int64_t total;      // the budget for the fill of all eliminated vertices
    int64_t per_pivot;  // what each eliminated vertex adds to `total`
};

struct Pivots {
    struct Pivot {
        int32_t vertex, rows;
    };
    HugeVector<Pivot> order;
    HugeVector<int32_t> changed;  // the rows that each pivot changes, one pivot after another
};

// A set of arcs that only grows.
class ArcSet {
public:
    // Adds an arc, and returns whether it is new. It must not be a loop, so that its key is never
    // 0, the mark of an empty slot.
    bool insert(int32_t u, int32_t v) {
        if (3 * size_ > 2 * slots_.size()) reserve(2 * size_);
        const bool is_new = put(key(u, v));
        size_ += is_new;
        return is_new;
    }

    void prefetch(int32_t u, int32_t v) const { __builtin_prefetch(&slots_[home(key(u, v))]); }

    void reserve(size_t arcs) {
        for (uint64_t old : std::exchange(slots_, HugeVector<uint64_t>(2 * arcs + 16)))
            if (old) put(old);
    }

private:
    static uint64_t key(int32_t u, int32_t v) {
        const uint64_t product = (uint64_t(u) << 32 | uint32_t(v)) * 0x9e3779b97f4a7c15;
        return (product ^ product >> 32) * 0xbf58476d1ce4e5b9;
    }
    size_t home(uint64_t key) const { return size_t(__uint128_t(key) * slots_.size() >> 64); }

    bool put(uint64_t key) {
        size_t slot = home(key);
        while (slots_[slot] && slots_[slot] != key) slot = slot + 1 < slots_.size() ? slot + 1 : 0;
        return !std::exchange(slots_[slot], key);
    }

    HugeVector<uint64_t> slots_;
    size_t size_ = 0;
};

// Eliminates vertices symbolically: it tracks only which entries of the Laplacian are nonzero.
// Checkpoints hold determinants of the matrix that is left, so the order must never change.
class Elimination {
public:
    // The root has no row and no column.
    Elimination(int32_t n, Ends ends, int32_t root, Watch& watch) : vertices_(n), gone_(n) {
        const size_t expected = std::min<size_t>(ends.size, size_t(n) * n);
        arcs_.reserve(expected);
        links_.reserve(4 * expected);
        gone_[root] = true;
        for (size_t port = 0; port < ends.size; port += 2, watch.tick(16)) {
            if (const size_t ahead = port + LOOKAHEAD; ahead < ends.size) {
                arcs_.prefetch(ends[ahead], ends[ahead + 1]);
                __builtin_prefetch(&vertices_[ends[ahead + 1]]);
            }
            if (ends[port] != root && ends[port + 1] != root) add_arc(ends[port], ends[port + 1]);
        }
    }

    // Repeatedly eliminates the vertex of least fill while the limits allow. Ties go to the lowest
    // vertex number.
    Pivots run(FillLimits limits, Watch& watch) && {
        // If a vertex's fill falls, it is queued again at once. If it rises, that waits until the
        // old entry reaches the top.
        std::priority_queue<int64_t, HugeVector<int64_t>, std::greater<>> queue;
        const auto enqueue = [&](int32_t v) {
            vertices_[v].queued = fill(v);
            if (fill(v) <= limits.each) queue.push(fill(v) << 32 | v);
        };
        for (size_t v = 0; v < vertices_.size(); v++, watch.tick(8)) enqueue(v);
        Pivots pivots;
        for (; !queue.empty() && queue.top() >> 32 <= limits.total; watch.tick(64)) {
            const int32_t v = int32_t(queue.top()), was = queue.top() >> 32;
            queue.pop();
            if (!queue.empty()) prefetch(int32_t(queue.top()));
            if (gone_[v] || was != vertices_[v].queued) continue;
            if (was != fill(v)) {
                enqueue(v);
                continue;
            }
            eliminate(v);
            limits.total += limits.per_pivot - was;
            pivots.order.push_back({v, int32_t(near_[IN].size())});
            for (int32_t u : near_[IN]) pivots.changed.push_back(u);
            for (const auto& side : near_)
                for (int32_t u : side)
                    if (fill(u) < vertices_[u].queued) enqueue(u);
        }
        return pivots;
    }

private:
    enum Side { IN, OUT };
    static constexpr uint32_t NO_LINK = UINT32_MAX;

    // A vertex's in-neighbours and out-neighbours are two linked lists. Eliminated neighbours stay
    // in them, since a list is read only once, when its own vertex is eliminated.
    struct Vertex {
        uint32_t last_link[2] = {NO_LINK, NO_LINK};
        int32_t neighbours[2] = {0, 0};
        int64_t queued = 0;  // the fill with which it was last queued
    };
    struct Link {
        uint32_t previous;
        int32_t neighbour;
    };

    int64_t fill(int32_t v) const {
        return int64_t(vertices_[v].neighbours[IN]) * vertices_[v].neighbours[OUT];
    }

    void prefetch(int32_t v) const {
        for (uint32_t link : vertices_[v].last_link)
            if (link != NO_LINK) __builtin_prefetch(&links_[link]);
    }

    void add_arc(int32_t u, int32_t v) {
        if (u == v || !arcs_.insert(u, v)) return;
        add_link(vertices_[u], OUT, v);
        add_link(vertices_[v], IN, u);
    }

    void add_link(Vertex& vertex, Side side, int32_t neighbour) {
        if (links_.size() == NO_LINK) throw std::bad_alloc();
        links_.push_back({std::exchange(vertex.last_link[side], links_.size()), neighbour});
        vertex.neighbours[side]++;
    }

    // Replaces `v` by an arc from each in-neighbour to each out-neighbour. Those neighbours are
    // left in `near_`.
    void eliminate(int32_t v) {
        gone_[v] = true;
        for (const Side side : {IN, OUT}) {
            near_[side].clear();
            for (uint32_t i = vertices_[v].last_link[side]; i != NO_LINK; i = links_[i].previous) {
                const int32_t u = links_[i].neighbour;
                if (!gone_[u]) near_[side].push_back(u), __builtin_prefetch(&vertices_[u]);
            }
        }
        for (int32_t u : near_[IN])
            for (int32_t w : near_[OUT]) arcs_.prefetch(u, w);
        for (const Side side : {IN, OUT})
            for (int32_t u : near_[side]) vertices_[u].neighbours[!side]--;
        for (int32_t u : near_[IN])
            for (int32_t w : near_[OUT]) add_arc(u, w);
    }

    HugeVector<Vertex> vertices_;
    std::vector<bool> gone_;
    HugeVector<Link> links_;
    ArcSet arcs_;
    std::vector<int32_t> near_[2];
};

}  // namespace eulerzdd
