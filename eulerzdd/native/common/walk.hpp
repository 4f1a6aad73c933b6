// Turns a pairing of ports into the darts of its trail (see problem.py).
#pragma once

#include <vector>

#include "common/core.hpp"

namespace eulerzdd {

// The port that each port is paired with in a turn, or UNPAIRED.
using Mates = std::vector<int32_t>;
constexpr int32_t UNPAIRED = -1;

inline void pair_ports(Mates& mate, int32_t p, int32_t q) {
    mate[p] = q;
    mate[q] = p;
}

// Reports a diagram that contradicts its graph. Only one that was altered after it was built can.
[[noreturn]] inline void inconsistent() {
    throw std::invalid_argument("the diagram does not belong to its graph: the data is damaged");
}

// Gives each marked loop its canonical direction: forwards if the edge before it has a lower number
// than the edge after it, or if it is the first or last step, and otherwise backwards.
inline void orient_loops(Span<int32_t> darts, Span<const bool> marked) {
    for (size_t i = 0; i < darts.size; i++) {
        if (!marked[darts[i] >> 1]) continue;
        const bool forwards = !i || i + 1 == darts.size || darts[i - 1] >> 1 < darts[i + 1] >> 1;
        darts[i] = (darts[i] & ~1) | !forwards;
    }
}

// Follows mates from dart to dart, and writes down the trail. A closing edge is left out.
struct Walker {
    int32_t root;              // the dart that the walk starts with
    size_t steps;              // the trail's length, which does not count a closing edge
    Span<const bool> one_way;  // the loops to orient; empty for none

    void walk(const Mates& mate, int32_t* darts) const {
        int32_t dart = root;
        size_t i = 0;
        if (2 * steps == mate.size()) darts[i++] = root;
        for (; i < steps; i++) {
            dart = darts[i] = mate[dart ^ 1];
            if (dart == root || size_t(dart) >= 2 * steps) inconsistent();
        }
        if (mate[dart ^ 1] != root) inconsistent();
        if (one_way.size) orient_loops({darts, steps}, one_way);
    }
};

}  // namespace eulerzdd
