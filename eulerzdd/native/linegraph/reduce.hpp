// Makes a reduced ZDD table from the bottom up, one variable at a time.
#pragma once

#include <numeric>

#include "linegraph/zdd.hpp"

namespace eulerzdd {

// Each variable's nodes are sorted by their children. Sorting finds the duplicates. It also makes
// the table canonical: a family of sets has the same rows, whichever back end built it.
class Reducer {
public:
    explicit Reducer(Budget& budget)
        : table(budget), requests_(budget), sorted_(budget), ends_(budget) {
        const std::vector<ZddNode> rows = terminals();
        std::copy(rows.begin(), rows.end(), table.reserve(size = rows.size()));
    }

    // Adds the nodes of one variable. `each(request)` must call request(low, high, place) for each
    // node wanted, at most `most` times. Afterwards `nodes[place]` is the node with those children,
    // or `low` itself if `high` is the dead end.
    template <class Each>
    void add(int32_t variable, size_t most, int32_t* nodes, Watch& watch, Each each) {
        if (size + most >= INT32_MAX) throw std::bad_alloc();
        Request* const requests = requests_.reserve(most + 1);
        size_t count = 0;
        uint32_t least = UINT32_MAX;
        each([&](uint32_t low, uint32_t high, size_t place) {
            nodes[place] = int32_t(low);
            requests[count] = {high, low, uint32_t(place)};
            count += high != DEAD_END;
            least = std::min(least, high - 1);
        });
        watch.tick(8 * most);
        if (!count) return;
        const Request* const sorted = sort(count, least + 1, watch);
        ZddNode* const rows = table.reserve(size + count);
        uint64_t last = 0;
        for (size_t i = 0; i < count; i++) {
            size += std::exchange(last, sorted[i].key()) != sorted[i].key();
            rows[size - 1] = {variable, {int32_t(sorted[i].low), int32_t(sorted[i].high)}};
            nodes[sorted[i].place] = int32_t(size - 1);
        }
    }

    Buffer<ZddNode> table;
    size_t size;

private:
    struct Request {
        uint32_t high, low, place;

        uint64_t key() const { return uint64_t(high) << 32 | low; }
        bool operator<(const Request& other) const { return key() < other.key(); }
    };

    // Sorts the requests by high child, then by low child. The high children, none below `least`,
    // are mostly recent nodes in a narrow range. So a counting sort groups the requests by high
    // child, and std::sort runs only on the groups that are still out of order.
    const Request* sort(size_t count, uint32_t least, Watch& watch) {
        Request* const requests = requests_.data();
        int shift = 0;
        while ((size - least) >> shift > 4 * count) shift++;
        const size_t groups = ((size - least) >> shift) + 1;
        uint32_t* const ends = ends_.reserve(groups + 1);
        std::fill_n(ends, groups + 1, 0);
        for (size_t i = 0; i < count; i++) ends[((requests[i].high - least) >> shift) + 1]++;
        std::partial_sum(ends, ends + groups, ends);
        Request* const sorted = sorted_.reserve(count);
        for (size_t i = 0; i < count; i++)
            sorted[ends[(requests[i].high - least) >> shift]++] = requests[i];
        watch.tick(8 * count);
        for (size_t i = 1; i < count; i++) {
            if (!(sorted[i] < sorted[i - 1])) continue;
            const size_t group = (sorted[i].high - least) >> shift;
            std::sort(sorted + (group ? ends[group - 1] : 0), sorted + ends[group]);
            i = ends[group];
        }
        return sorted;
    }

    Buffer<Request> requests_, sorted_;
    Buffer<uint32_t> ends_;
};

}  // namespace eulerzdd
