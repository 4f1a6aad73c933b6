// A min-fill elimination order.
//
// Eliminating a vertex makes its neighbours a clique, and its fill is the number of edges that this
// adds. The vertex with the least fill goes next.
#pragma once

#include <queue>

#include "common/random.hpp"
#include "tree/tally.hpp"

namespace eulerzdd::tree {

class MinFill {
public:
    // The seed breaks ties.
    MinFill(int32_t n, uint64_t seed, Watch& watch)
        : watch_(watch), budget_(SIZE_MAX), edges_(budget_, 1, 0), vertices_(n) {
        Random random(seed);
        for (Vertex& vertex : vertices_) vertex.luck = uint32_t(random.bits());
    }

    // Returns the elimination order. It has fewer than n vertices if the graph is too wide to
    // count.
    std::vector<int32_t> run(Ends ends) {
        std::vector<int32_t> order;
        for (size_t port = 0; port < ends.size; port += 2) {
            connect(ends[port], ends[port + 1]);
            if (edges_.table.size() > MAX_BAG * vertices_.size()) return order;  // too dense
        }
        for (size_t v = 0; v < vertices_.size(); v++) touch(int32_t(v));
        for (requeue(); !queue_.empty(); requeue()) {
            const auto [rank, v] = queue_.top();
            queue_.pop();
            if (vertices_[v].gone || rank != vertices_[v].rank()) continue;
            if (vertices_[v].fill() > MAX_FILL) break;
            eliminate(v);
            order.push_back(v);
        }
        return order;
    }

private:
    // Once every vertex has more fill than this, the tables would fit into no memory. Giving up
    // then saves the slowest part of the search on a wide graph.
    static constexpr int64_t MAX_FILL = 30;

    struct Vertex {
        std::vector<int32_t> neighbours;  // some may be gone
        int64_t degree = 0, triangles = 0;
        uint32_t luck = 0;
        bool gone = false, touched = false;

        int64_t fill() const { return degree * (degree - 1) / 2 - triangles; }
        uint64_t rank() const { return uint64_t(fill()) << 48 | uint64_t(degree) << 32 | luck; }
    };

    static uint64_t edge(int32_t a, int32_t b) {
        return uint64_t(std::min(a, b)) << 32 | uint32_t(std::max(a, b));
    }

    const std::vector<int32_t>& neighbours(int32_t v) {
        std::vector<int32_t>& list = vertices_[v].neighbours;
        auto is_gone = [&](int32_t w) { return vertices_[w].gone; };
        if (list.size() > size_t(vertices_[v].degree))
            list.erase(std::remove_if(list.begin(), list.end(), is_gone), list.end());
        return list;
    }

    // Adds the edge between a and b if it is new, and counts the triangles that it closes.
    void connect(int32_t a, int32_t b) {
        const uint64_t key = edge(a, b), known = edges_.table.size();
        if (edges_.insert(&key, edges_.hash(&key)) < known) return;
        if (vertices_[a].degree > vertices_[b].degree) std::swap(a, b);
        for (int32_t c : neighbours(a)) {
            const uint64_t third = edge(b, c);
            if (!edges_.contains(&third)) continue;
            for (int32_t corner : {a, b, c}) vertices_[corner].triangles++;
            touch(c);
        }
        watch_.tick(16 * (1 + vertices_[a].degree));
        for (auto [v, w] : {std::pair(a, b), std::pair(b, a)}) {
            vertices_[v].neighbours.push_back(w);
            vertices_[v].degree++;
        }
    }

    void eliminate(int32_t v) {
        const std::vector<int32_t> clique = neighbours(v);
        for (size_t i = 0; i < clique.size(); i++)
            for (size_t j = 0; j < i; j++) connect(clique[i], clique[j]);
        vertices_[v].gone = true;
        for (int32_t w : clique) {
            vertices_[w].degree--;
            vertices_[w].triangles -= clique.size() - 1;
            touch(w);
        }
    }

    // Notes that the rank of `v` has changed.
    void touch(int32_t v) {
        if (!std::exchange(vertices_[v].touched, true)) touched_.push_back(v);
    }

    void requeue() {
        for (int32_t v : touched_) {
            Vertex& vertex = vertices_[v];
            vertex.touched = false;
            if (!vertex.gone && size_t(vertex.degree) < MAX_BAG) queue_.emplace(vertex.rank(), v);
        }
        touched_.clear();
    }

    using Entry = std::pair<uint64_t, int32_t>;

    Watch& watch_;
    Budget budget_;
    Tally edges_;
    std::vector<Vertex> vertices_;
    std::vector<int32_t> touched_;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

}  // namespace eulerzdd::tree
