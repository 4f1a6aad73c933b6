// The definition of an Euler trail, for the verifier.
#pragma once

#include "common.hpp"
#include "scattered.hpp"

namespace eulerzdd {

inline bool is_euler_trail(Ends ends, bool directed, int32_t start, Span<const int32_t> darts,
                           Watch& watch) {
    if (2 * darts.size != ends.size) return false;
    std::vector<bool> walked(darts.size);
    int32_t vertex = start;
    for (size_t i = 0; i < darts.size; i++, watch.tick()) {
        if (i + LOOKAHEAD < darts.size && size_t(darts[i + LOOKAHEAD]) < ends.size)
            __builtin_prefetch(&ends[darts[i + LOOKAHEAD]]);
        const size_t dart = darts[i];
        if (dart >= ends.size || (directed && dart % 2)) return false;
        if (ends[dart] != vertex || walked[dart / 2]) return false;
        walked[dart / 2] = true;
        vertex = ends[dart ^ 1];
    }
    return true;
}

}  // namespace eulerzdd
