// Filters and set operations on ZDD tables. They loop over the variables and do not recurse, so a
// deep ZDD cannot overflow the stack.
#pragma once

#include "linegraph/reduce.hpp"

namespace eulerzdd {

// An open-addressing map from non-zero 64-bit keys to nodes, sized once.
class NodeMap {
public:
    explicit NodeMap(size_t capacity) {
        while ((size_t(1) << (64 - shift_)) < 2 * capacity) shift_--;
        slots_.resize(size_t(1) << (64 - shift_));
    }

    // The node of `key`; DEAD_END until one is stored.
    int32_t& operator[](uint64_t key) {
        size_t i = (key ^ key >> 29) * 0x9E3779B97F4A7C15ull >> shift_;
        while (slots_[i].first && slots_[i].first != key) i = (i + 1) & (slots_.size() - 1);
        slots_[i].first = key;
        return slots_[i].second;
    }

private:
    int shift_ = 62;
    std::vector<std::pair<uint64_t, int32_t>> slots_;
};

// Returns a table of only the nodes that `root` reaches, in the same order.
inline std::vector<ZddNode> reachable(ZddTable table, int32_t root) {
    std::vector<int32_t> moved(table.size);
    moved[root] = 1;
    for (int32_t node = root; node > int32_t(GOAL); node--)
        if (moved[node]) moved[table[node].child[0]] = moved[table[node].child[1]] = 1;
    std::vector<ZddNode> kept = terminals();
    moved[DEAD_END] = DEAD_END;
    moved[GOAL] = GOAL;
    for (int32_t node = GOAL + 1; node <= root; node++) {
        if (!moved[node]) continue;
        const auto& [variable, child] = table[node];
        moved[node] = int32_t(kept.size());
        kept.push_back({variable, {moved[child[0]], moved[child[1]]}});
    }
    return kept;
}

// Returns the reduced table of the sets that hold no forbidden variable. If `forbidden` is empty,
// this only reduces the table.
inline std::vector<ZddNode> without(ZddTable table, Span<const bool> forbidden, Watch& watch) {
    Budget budget(SIZE_MAX);
    Reducer reducer(budget);
    std::vector<int32_t> moved(table.size);
    moved[GOAL] = GOAL;
    for (size_t begin = GOAL + 1, end = begin; begin < table.size; begin = end) {
        const int32_t variable = table[begin].variable;
        while (end < table.size && table[end].variable == variable) end++;
        const bool is_forbidden = forbidden.size && forbidden[variable];
        reducer.add(variable, end - begin, moved.data(), watch, [&](auto request) {
            for (size_t node = begin; node < end; node++) {
                const auto [low, high] = table[node].child;
                request(moved[low], is_forbidden ? DEAD_END : moved[high], node);
            }
        });
    }
    return reachable({reducer.table.data(), reducer.size}, moved[root_of(table)]);
}

// Applies a set operation to two tables over the same variables, and returns the reduced result.
// `keeps` is the truth table: a set is kept if bit 2 * (is in left) + (is in right) of it is 1.
// Throws std::bad_alloc if that takes more than `max_nodes` pairs of nodes.
inline std::vector<ZddNode> combine(ZddTable left, ZddTable right, size_t variables, unsigned keeps,
                                    size_t max_nodes, Watch& watch) {
    struct Request {
        int32_t left, right, parent, arc;
    };
    std::vector<std::vector<Request>> waiting(variables);
    // The unreduced result, with parents before children. A child that is not a terminal is stored
    // as its negated index. found[0] is a placeholder above the root.
    std::vector<ZddNode> found{{-1, {0, 0}}};
    auto request = [&](int32_t a, int32_t b, int32_t parent, int32_t arc) {
        const uint32_t variable = std::min<uint32_t>(left[a].variable, right[b].variable);
        if (variable >= variables) found[parent].child[arc] = keeps >> (2 * a + b) & 1;
        else if ((a || keeps & 2) && (b || keeps & 4))
            waiting[variable].push_back({a, b, parent, arc});
    };
    request(root_of(left), root_of(right), 0, 0);
    for (int32_t variable = 0; size_t(variable) < variables; variable++) {
        const std::vector<Request> requests = std::move(waiting[variable]);
        if (found.size() + requests.size() > max_nodes) throw std::bad_alloc();
        NodeMap seen(requests.size());
        auto child = [&](ZddTable table, int32_t node, int32_t arc) {
            return table[node].variable == variable ? table[node].child[arc] : arc ? 0 : node;
        };
        for (const auto [a, b, parent, arc] : requests) {
            int32_t& node = seen[uint64_t(a) << 32 | uint32_t(b)];
            if (!node) {
                node = int32_t(found.size());
                found.push_back({variable, {0, 0}});
                for (int32_t side : {0, 1})
                    request(child(left, a, side), child(right, b, side), node, side);
            }
            found[parent].child[arc] = -node;
            watch.tick(8);
        }
    }
    std::vector<ZddNode> table = terminals();
    table.insert(table.end(), found.rbegin(), found.rend() - 1);
    for (ZddNode& node : table)
        for (int32_t& child : node.child)
            if (child < 0) child += int32_t(table.size());
    return without({table.data(), table.size()}, {}, watch);
}

}  // namespace eulerzdd
