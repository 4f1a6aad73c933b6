// A dry run of the Hamiltonian path search under a constraint ZDD. It keeps no arcs, so it tells
// the size of the search at a small part of the price.
#pragma once

#include <string>
#include <unordered_set>

#include "linegraph/zdd.hpp"

namespace eulerzdd {

// The states that the search meets, and the levels done: all, unless there are over `limit` states.
// Variable i is an edge of the line graph between the slots slots[2i] and slots[2i + 1], which its
// vertices hold from their first edge to their last. The two terminals count as joined.
inline std::pair<size_t, size_t> probe(ZddTable constraint, Span<const int32_t> slots, size_t width,
                                       size_t limit, Watch& watch) {
    // A state is a constraint node, in two letters, and for each slot the far end of the path
    // that ends there. A vertex on no path, or inside one, is its own far end: the constraint
    // already sees to the degrees. Slots 0 and 1 are the terminals'.
    using State = std::u16string;
    std::vector<std::unordered_set<State>> levels(slots.size / 2);
    size_t states = 0;
    auto reach = [&](State& state, uint32_t node) {
        if (node <= GOAL) return;
        state[width] = char16_t(node);
        state[width + 1] = char16_t(node >> 16);
        states += levels[constraint[node].variable].insert(state).second;
    };
    State state(width + 2, 0);
    for (size_t slot = 0; slot < width; slot++) state[slot] = char16_t(slot < 2 ? 1 - slot : slot);
    reach(state, uint32_t(constraint.size - 1));
    size_t level = 0;
    for (; level < levels.size() && states <= limit; level++) {
        const char16_t a = char16_t(slots[2 * level]), b = char16_t(slots[2 * level + 1]);
        for (const State& from : levels[level]) {
            state = from;
            const ZddNode& node = constraint[state[width] | uint32_t(state[width + 1]) << 16];
            reach(state, node.child[0]);
            const char16_t far_a = state[a], far_b = state[b];
            if (far_a == b) continue;
            state[a] = a;
            state[b] = b;
            state[far_a] = far_b;
            state[far_b] = far_a;
            reach(state, node.child[1]);
            watch.tick(32);
        }
        levels[level] = std::unordered_set<State>();
    }
    return {states, level};
}

}  // namespace eulerzdd
