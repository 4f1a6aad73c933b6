// Linear passes over a multigraph: components, and one Euler trail.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "common.hpp"

namespace eulerzdd {

// For each vertex, the least vertex of its component.
inline std::vector<int32_t> components(int32_t n, Ends ends, Watch& watch) {
    std::vector<int32_t> parent(n);
    std::iota(parent.begin(), parent.end(), 0);
    auto find = [&](int32_t v) {
        while (parent[v] != v) v = parent[v] = parent[parent[v]];
        return v;
    };
    for (size_t port = 0; port < ends.size; port += 2) {
        int32_t a = find(ends[port]), b = find(ends[port + 1]);
        parent[std::max(a, b)] = std::min(a, b);
        watch.tick();
    }
    for (int32_t v = 0; v < n; v++) parent[v] = parent[parent[v]];
    return parent;
}

// The darts of an Euler trail from `start`, which must exist.
inline std::vector<int32_t> hierholzer(int32_t n, Ends ends, bool directed, int32_t start,
                                       Watch& watch) {
    std::vector<int32_t> first(n, -1), next(ends.size), stack, trail;
    for (int32_t port = int32_t(ends.size) - 1; port >= 0; port--)
        if (!directed || !(port & 1)) next[port] = std::exchange(first[ends[port]], port);
    std::vector<bool> used(ends.size / 2);
    for (int32_t v = start;; watch.tick()) {
        int32_t& dart = first[v];
        while (dart >= 0 && used[dart >> 1]) dart = next[dart];
        if (dart >= 0) {
            used[dart >> 1] = true;
            stack.push_back(dart);
            v = ends[dart ^ 1];
        } else if (!stack.empty()) {
            trail.push_back(stack.back());
            v = ends[stack.back()];
            stack.pop_back();
        } else {
            break;
        }
    }
    std::reverse(trail.begin(), trail.end());
    return trail;
}

}  // namespace eulerzdd
