// A uniform Euler circuit of a digraph: a tree of last exits, and an order of all other exits.
#pragma once

#include <algorithm>
#include <numeric>

#include "common/random.hpp"
#include "common/scattered.hpp"

namespace eulerzdd {

// The arcs of a connected, balanced digraph, by tail. A vertex may have none.
template <class Exit>
struct Exits {
    HugeVector<uint32_t> first;  // of each vertex, and one past the last
    HugeVector<Exit> all;        // and a spare one, which a walk reads ahead
    uint32_t hub = 0;            // a vertex with the most exits: random walks reach it soonest

    // Takes the number of exits of each vertex, and a 0. Each must then be added.
    void reserve(HugeVector<uint32_t>&& degrees) {
        first = std::move(degrees);
        hub = uint32_t(std::max_element(first.begin(), first.end()) - first.begin());
        std::partial_sum(first.begin(), first.end(), first.begin());
        all.resize(first.back() + size_t(1));
    }
    void add(uint32_t tail, Exit exit) { all[--first[tail]] = exit; }

    size_t vertices() const { return first.size() - 1; }
    size_t arcs() const { return first.back(); }
};

// One thread's means to draw circuits. `head(tail, exit)` is the vertex that an exit leads to.
template <class Exit>
class CircuitDraw {
public:
    // Writes the exits of a closed trail from the hub to `trail`, in walking order.
    template <class Head, class Label, class Output>
    void operator()(const Exits<Exit>& graph, Head head, Label label, Random random, Watch& watch,
                    Output* trail) {
        exits_ = graph.all;
        vertices_.resize(graph.vertices());
        shuffle_exits(graph, random, watch);
        pop_cycles(graph, head, random, watch);
        walk(graph, head, label, watch, trail);
    }

private:
    // It holds a copy of the exit to take next, so that a step waits for memory only once.
    struct Vertex {
        Exit next;
        uint32_t state;  // a Mark, and during the walk the place of `next` among the exits
    };
    enum Mark : uint32_t { UNSEEN, SEEN, IN_TREE };

    void shuffle_exits(const Exits<Exit>& graph, Random& generator, Watch& watch) {
        Random random = generator;  // a local one stays in registers
        for (size_t v = 0; v < graph.vertices(); v++) {
            Exit* const exits = &exits_[graph.first[v]];
            const size_t degree = graph.first[v + 1] - graph.first[v];
            size_t left = degree;
            for (; left > CACHED_BYTES / sizeof(Exit); watch.tick(LOOKAHEAD)) {
                Exit* chosen[LOOKAHEAD];
                for (size_t i = 0; i < LOOKAHEAD; i++)
                    __builtin_prefetch(chosen[i] = exits + random.below(left - i));
                for (Exit* exit : chosen) std::swap(*exit, exits[--left]);
            }
            random.shuffle(exits, left);
            vertices_[v] = degree ? Vertex{exits[degree - 1], UNSEEN} : Vertex{{}, IN_TREE};
            watch.tick(left + 1);
        }
        generator = random;
    }

    // Wilson's walks make the last exits a uniform tree toward the hub. The shuffle has drawn the
    // exit for a first visit. Each later one draws again, which leaves the others' order uniform.
    template <class Head>
    void pop_cycles(const Exits<Exit>& graph, Head head, Random& random, Watch& watch) {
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

    template <class Head, class Label, class Output>
    void walk(const Exits<Exit>& graph, Head head, Label label, Watch& watch, Output* trail) {
        Vertex* const vertices = vertices_.data();
        const Exit* const exits = exits_.data();
        for (size_t v = 0; v < graph.vertices(); v++)
            vertices[v] = {exits[graph.first[v]], graph.first[v]};
        uint32_t v = graph.hub;
        for (size_t i = 0; i < graph.arcs(); watch.tick(STEPS_PER_TICK)) {
            for (const size_t end = std::min(i + STEPS_PER_TICK, graph.arcs()); i < end; i++) {
                const auto [exit, place] = vertices[v];
                vertices[v].state = place + 1;
                vertices[v].next = exits[place + 1];
                trail[i] = label(exit);
                v = head(v, exit);
            }
        }
    }

    static constexpr size_t CACHED_BYTES = 1 << 18, STEPS_PER_TICK = 1 << 14;

    HugeVector<Exit> exits_;
    HugeVector<Vertex> vertices_;
};

}  // namespace eulerzdd
