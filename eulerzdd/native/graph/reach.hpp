// Which vertices of a digraph a walk can reach.
#pragma once

#include <vector>

#include "common/core.hpp"

namespace eulerzdd {

// How many vertices are reached from `start`, itself included.
inline size_t count_reached(int32_t n, Ends ends, int32_t start, Watch& watch) {
    std::vector<int32_t> last_out(n, -1), previous_out(ends.size / 2), queue{start};
    for (size_t e = 0; e < previous_out.size(); e++, watch.tick())
        previous_out[e] = std::exchange(last_out[ends[2 * e]], int32_t(e));
    std::vector<bool> seen(n);
    seen.at(start) = true;
    for (size_t i = 0; i < queue.size(); i++) {
        for (int32_t e = last_out[queue[i]]; e >= 0; e = previous_out[e], watch.tick()) {
            const int32_t head = ends[2 * e + 1];
            if (!seen[head]) queue.push_back(head);
            seen[head] = true;
        }
    }
    return queue.size();
}

}  // namespace eulerzdd
