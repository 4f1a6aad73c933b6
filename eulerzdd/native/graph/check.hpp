// Checks a trail directly against the definition of an Euler trail, for the verifier.
#pragma once

#include "common/core.hpp"
#include "common/scattered.hpp"

namespace eulerzdd {

inline bool is_euler_trail(Ends ends, bool directed, int32_t start, Span<const int32_t> darts,
                           Watch& watch) {
    if (2 * darts.size != ends.size) return false;
    std::vector<bool> walked(darts.size);
    int32_t vertex = start;
    bool sound = true;
    auto port = [&](size_t i) { return std::min(size_t(darts[i]), ends.size - 1); };
    scan_ahead(
        darts.size, watch, [&](size_t i) { return &ends[port(i)]; },
        [&](size_t i) {
            const size_t dart = port(i);
            sound &= dart == size_t(darts[i]) && !(directed && dart % 2);
            sound &= ends[dart] == vertex && !walked[dart / 2];
            walked[dart / 2] = true;
            vertex = ends[dart ^ 1];
        });
    return sound;
}

}  // namespace eulerzdd
