// Contracts chains, since a vertex of degree 2 leaves a trail no choice. structure/chains.py
// describes the results.
#pragma once

#include <algorithm>
#include <vector>

#include "common/core.hpp"

namespace eulerzdd {

// Returns the mate of each port at a vertex of degree 2, and -1 for the other ports.
inline std::vector<int32_t> forced_mates(int32_t n, Ends ends) {
    std::vector<int32_t> degree(n), sum(n), mate(ends.size, -1);
    for (size_t port = 0; port < ends.size; port++)
        degree[ends[port]]++, sum[ends[port]] ^= int32_t(port);
    for (size_t port = 0; port < ends.size; port++)
        if (degree[ends[port]] == 2) mate[port] = sum[ends[port]] ^ int32_t(port);
    return mate;
}

// For each port that ends a chain, returns the port at the chain's other end. The ports inside
// chains, which are those with a mate, get -1.
inline std::vector<int32_t> chain_ends(Span<const int32_t> mate) {
    std::vector<int32_t> far(mate.size, -1);
    for (size_t port = 0; port < mate.size; port++) {
        if (mate[port] >= 0 || far[port] >= 0) continue;
        int32_t end = int32_t(port ^ 1);
        while (mate[end] >= 0) end = mate[end] ^ 1;
        far[port] = end;
        far[end] = int32_t(port);
    }
    return far;
}

struct Skeleton {
    std::vector<int32_t> vertices, core, loops;  // the last two hold pairs
};

inline Skeleton contract_chains(int32_t n, Ends ends, Span<const int32_t> mate) {
    Skeleton skeleton;
    std::vector<int32_t> number(n), loops;
    for (int32_t v : ends) number[v]++;
    for (int32_t v = 0; v < n; v++)
        if (std::exchange(number[v], int32_t(skeleton.vertices.size())) > 2)
            skeleton.vertices.push_back(v);
    const std::vector<int32_t> far = chain_ends(mate);
    for (int32_t p = 0; size_t(p) < far.size(); p++) {
        if (far[p] < p) continue;
        if (ends[p] == ends[far[p]]) loops.push_back(p);
        else
            for (int32_t port : {p, far[p]}) skeleton.core.push_back(number[ends[port]]);
    }
    std::stable_sort(loops.begin(), loops.end(),
                     [&](int32_t p, int32_t q) { return ends[p] < ends[q]; });
    for (int32_t p : loops) skeleton.loops.insert(skeleton.loops.end(), {p, far[p]});
    return skeleton;
}

}  // namespace eulerzdd
