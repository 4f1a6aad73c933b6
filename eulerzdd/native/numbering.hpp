// Numbers for the nodes and the parallel edges of a graph that arrives as an array.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "common.hpp"
#include "scattered.hpp"

namespace eulerzdd {

struct Numbering {
    HugeVector<int32_t> numbers;   // Of each value.
    HugeVector<int64_t> distinct;  // The value of each number.
};

// Numbers the values, which lie in [low, low + range), in order of first appearance.
inline Numbering by_appearance(Span<const int64_t> values, int64_t low, size_t range, Watch& watch) {
    Numbering result;
    result.numbers.reserve(values.size);
    HugeVector<int32_t> number_of(range, -1);
    auto slot = [&](size_t i) { return &number_of.at(uint64_t(values[i]) - uint64_t(low)); };
    for (size_t i = 0; i < values.size; i++, watch.tick()) {
        if (i + LOOKAHEAD < values.size) __builtin_prefetch(slot(i + LOOKAHEAD));
        int32_t& number = *slot(i);
        if (number < 0) {
            number = result.distinct.size();
            result.distinct.push_back(values[i]);
        }
        result.numbers.push_back(number);
    }
    return result;
}

// For each edge, how many edges parallel to it come before it.
inline HugeVector<int32_t> parallel_ranks(int32_t n, Ends ends, bool directed, Watch& watch) {
    const int32_t m = ends.size / 2;
    auto low_port = [&](int32_t e) { return 2 * e + (!directed && ends[2 * e] > ends[2 * e + 1]); };

    struct Entry {
        int32_t edge, far_end;
    };
    HugeVector<Entry> sorted(m);
    HugeVector<int32_t> cursor(size_t(n) + 1);
    for (int32_t e = 0; e < m; e++, watch.tick()) cursor[ends[low_port(e)] + 1]++;
    std::partial_sum(cursor.begin(), cursor.end(), cursor.begin());
    for (int32_t e = 0; e < m; e++, watch.tick()) {
        if (size_t(m - e) > 2 * LOOKAHEAD) {
            __builtin_prefetch(&cursor[ends[low_port(e + 2 * LOOKAHEAD)]]);
            __builtin_prefetch(&sorted[cursor[ends[low_port(e + LOOKAHEAD)]]], 1);
        }
        const int32_t port = low_port(e);
        sorted[cursor[ends[port]]++] = {e, ends[port ^ 1]};
    }

    HugeVector<int32_t> ranks(m), seen(n);
    for (int32_t v = 0, begin = 0; v < n; begin = cursor[v++]) {
        for (int32_t i = begin; i < cursor[v]; i++, watch.tick())
            if (int32_t rank = seen[sorted[i].far_end]++) ranks[sorted[i].edge] = rank;
        for (int32_t i = begin; i < cursor[v]; i++) seen[sorted[i].far_end] = 0;
    }
    return ranks;
}

}  // namespace eulerzdd
