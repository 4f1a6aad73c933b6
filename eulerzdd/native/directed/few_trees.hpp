// Counts the spanning trees of a small digraph, if their number fits a machine word.
#pragma once

#include <vector>

#include "common/core.hpp"

namespace eulerzdd {

// Counts the trees toward one root of a digraph that has an Euler circuit, or gives 0 if
// they may be 2^62 or more. Loops and isolated vertices are allowed.
//
// Bareiss's elimination stays in the integers, since each entry is a minor of the Laplacian. A
// minor counts forests in which each vertex takes at most one arc, so the product of the
// out-degrees bounds every entry.
inline int64_t count_few_trees(int32_t n, Ends ends) {
    std::vector<int64_t> matrix(size_t(n) * n);
    const auto at = [&](int32_t u, int32_t v) -> int64_t& { return matrix[size_t(u) * n + v]; };
    for (size_t port = 0; port < ends.size; port += 2)
        if (const int32_t u = ends[port]; u != ends[0]) at(u, ends[port + 1])--, at(u, u)++;

    // The root and the isolated vertices have rows of zeros, and are left out.
    std::vector<int32_t> left;
    left.reserve(n);
    double bound = 1;
    for (int32_t v = 0; v < n; v++)
        if (at(v, v)) left.push_back(v), bound *= double(at(v, v));
    if (bound >= 0x1p62) return 0;

    int64_t previous = 1;
    while (!left.empty()) {
        const int32_t v = left.back();
        left.pop_back();
        const __int128_t pivot = at(v, v);
        for (int32_t u : left) {
            const __int128_t factor = at(u, v);
            for (int32_t w : left) {
                if (at(u, w) || (factor && at(v, w)))
                    at(u, w) = int64_t((pivot * at(u, w) - factor * at(v, w)) / previous);
            }
        }
        previous = int64_t(pivot);
    }
    return previous;
}

}  // namespace eulerzdd
