// Draws a uniform Euler circuit of a digraph, by the bijection behind the BEST theorem. An *exit*
// is an arc that leaves a vertex. A circuit is given by a spanning tree of the vertices' last
// exits, and an order of each vertex's other exits.
#pragma once

#include <algorithm>
#include <numeric>

#include "common/random.hpp"
#include "common/scattered.hpp"

namespace eulerzdd {

// The range that each vertex's exits take up in one array. The digraph is balanced, and connected
// apart from vertices with no arcs.
struct Layout {
    Layout() = default;
    explicit Layout(HugeVector<uint32_t>&& degrees) : first(std::move(degrees)) {
        hub = uint32_t(std::max_element(first.begin(), first.end()) - first.begin());
        first.push_back(0);
        std::exclusive_scan(first.begin(), first.end(), first.begin(), uint32_t(0));
    }

    size_t vertices() const { return first.size() - 1; }
    size_t arcs() const { return first.back(); }
    size_t degree(size_t v) const { return first[v + 1] - first[v]; }

    HugeVector<uint32_t> first;  // where each vertex's exits begin, and then their total
    uint32_t hub = 0;            // a vertex with the most exits: random walks reach it soonest
};

// Draws circuits on one thread, and keeps its memory from one draw to the next.
template <class Exit>
class CircuitDraw {
public:
    // Returns the array of exits. Before each draw, the caller fills in every vertex's exits in a
    // uniformly random order. It may write `spare` entries past the end.
    Exit* exits(const Layout& graph, size_t spare = 0) {
        exits_.resize(graph.arcs() + spare + 1);  // the walk reads one ahead
        return exits_.data();
    }

    // Writes `label(exit)` for each step of a closed trail from the hub to `trail`.
    // `head(tail, exit)` is the vertex that an exit leads to.
    template <class Head, class Label, class Output>
    void draw(const Layout& graph, Head head, Label label, Random& random, Watch& watch,
              Output* trail) {
        if (graph.vertices() == 1) {  // all exits are loops, so their order is the trail
            std::transform(exits_.data(), exits_.data() + graph.arcs(), trail, label);
            return;
        }
        vertices_.resize(graph.vertices());
        pop_cycles(graph, head, random, watch);
        walk(graph, head, label, watch, trail);
    }

private:
    // A vertex holds a copy of its next exit, so that a step waits for memory only once.
    struct Vertex {
        Exit next;
        uint32_t state;  // a Mark, and during the walk the place of `next` among the exits
    };
    enum Mark : uint32_t { UNSEEN, SEEN, IN_TREE };

    // Makes the last exits a uniform tree toward the hub, by Wilson's loop-erased walks. On its
    // first visit, a walk takes a vertex's last exit, which is random already. On each later visit
    // it swaps a random exit into that place, which leaves the order of the others uniform.
    template <class Head>
    void pop_cycles(const Layout& graph, Head head, Random& random, Watch& watch) {
        for (size_t v = 0; v < graph.vertices(); v++) {
            if (graph.degree(v)) vertices_[v] = {exits_[graph.first[v + 1] - 1], UNSEEN};
            else vertices_[v].state = IN_TREE;
        }
        vertices_[graph.hub].state = IN_TREE;
        const auto after = [&](uint32_t v) { return head(v, vertices_[v].next); };
        for (uint32_t start = 0; start < graph.vertices(); start++) {
            for (uint32_t v = start; vertices_[v].state != IN_TREE; v = after(v), watch.tick(8)) {
                if (std::exchange(vertices_[v].state, SEEN) == UNSEEN) continue;
                const uint32_t begin = graph.first[v], end = graph.first[v + 1];
                std::swap(exits_[end - 1], exits_[begin + random.below(end - begin)]);
                vertices_[v].next = exits_[end - 1];
            }
            for (uint32_t v = start; vertices_[v].state != IN_TREE; v = after(v))
                vertices_[v].state = IN_TREE;
        }
    }

    // Walks the circuit from the hub, taking each vertex's exits in their order.
    template <class Head, class Label, class Output>
    void walk(const Layout& graph, Head head, Label label, Watch& watch, Output* trail) {
        Vertex* const vertices = vertices_.data();
        const Exit* const exits = exits_.data();
        for (size_t v = 0; v < graph.vertices(); v++)
            vertices[v] = {exits[graph.first[v]], graph.first[v]};
        uint32_t v = graph.hub;
        for (size_t i = 0; i < graph.arcs(); watch.tick(STEPS_PER_TICK)) {
            for (const size_t end = std::min(i + STEPS_PER_TICK, graph.arcs()); i < end; i++) {
                const auto [exit, place] = vertices[v];
                // All reads come before the writes, so that none waits for a write's address.
                const Exit next = exits[place + 1];
                const Output step = label(exit);
                vertices[v].state = place + 1;
                vertices[v].next = next;
                trail[i] = step;
                v = head(v, exit);
            }
        }
    }

    static constexpr size_t STEPS_PER_TICK = 1 << 14;

    HugeVector<Exit> exits_;
    HugeVector<Vertex> vertices_;
};

}  // namespace eulerzdd
