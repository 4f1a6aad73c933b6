// Numbers the nodes and the parallel edges of a graph that is given as an array.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "common/core.hpp"
#include "common/scattered.hpp"

namespace eulerzdd {

struct Numbering {
    HugeVector<int32_t> numbers;   // The number of each input value.
    HugeVector<int64_t> distinct;  // The value of each number.
};

// Numbers the values, which lie in [low, low + range), in order of first appearance.
inline Numbering by_appearance(Span<const int64_t> values, int64_t low, size_t range,
                               Watch& watch) {
    HugeVector<int32_t> numbers(values.size), number_of(range, -1);
    HugeVector<int64_t> distinct;
    auto slot = [=, table = number_of.data()](size_t i) {
        return table + std::min(uint64_t(values[i]) - uint64_t(low), uint64_t(range - 1));
    };
    scan_ahead(values.size, watch, slot, [&](size_t i) {
        int32_t& number = *slot(i);
        if (number < 0) {
            number = distinct.size();
            distinct.push_back(values[i]);
        }
        numbers[i] = number;
    });
    return {std::move(numbers), std::move(distinct)};
}

// For each edge, how many edges parallel to it come before it.
inline HugeVector<int32_t> parallel_ranks(int32_t n, Ends ends, bool directed, Watch& watch) {
    const int32_t m = ends.size / 2;
    auto low_port = [&](int32_t e) { return 2 * e + (!directed && ends[2 * e] > ends[2 * e + 1]); };

    // Sort the edges by their lower vertex (in a digraph, their tail), keeping their order.
    struct Entry {
        int32_t edge, far_end;
    };
    HugeVector<Entry> sorted(m);
    HugeVector<int32_t> cursor(n);
    auto cursor_of = [&](size_t e) { return &cursor[ends[low_port(e)]]; };
    scan_ahead(m, watch, cursor_of, [&](size_t e) { ++*cursor_of(e); });
    std::exclusive_scan(cursor.begin(), cursor.end(), cursor.begin(), 0);
    auto place_of = [&](size_t e) { return &sorted[*cursor_of(e)]; };
    scan_ahead(m, watch, place_of,
               [&](int32_t e) { sorted[(*cursor_of(e))++] = {e, ends[low_port(e) ^ 1]}; });

    HugeVector<int32_t> ranks(m), seen(n);
    for (int32_t v = 0, begin = 0; v < n; begin = cursor[v++]) {
        for (int32_t i = begin; i < cursor[v]; i++, watch.tick())
            if (int32_t rank = seen[sorted[i].far_end]++) ranks[sorted[i].edge] = rank;
        for (int32_t i = begin; i < cursor[v]; i++) seen[sorted[i].far_end] = 0;
    }
    return ranks;
}

}  // namespace eulerzdd
