// A ZDD over turns, as a flat table (see linegraph/zdd.py).
#pragma once

#include "common/index.hpp"
#include "common/walk.hpp"

namespace eulerzdd {

// child[0] is the low child, without the variable, and child[1] the high child, with it. In a table
// the two terminals come first, children come before their parents, and the root is last.
struct ZddNode {
    int32_t variable, child[2];
};
using ZddTable = Span<const ZddNode>;

inline int32_t root_of(ZddTable table) { return table.size > GOAL + 1 ? table.size - 1 : DEAD_END; }

struct Zdd {
    ZddTable table;
    Span<const int32_t> turns;  // the two ports of each variable
    Span<const int32_t> fixed;  // the mates that no variable decides

    uint32_t size() const { return uint32_t(table.size); }
    uint32_t root() const { return root_of(table); }
    uint32_t arity(uint32_t) const { return 2; }
    uint32_t child(uint32_t node, uint32_t arc) const { return table[node].child[arc]; }
    uint32_t weight(uint32_t, uint32_t) const { return 1; }

    void decode(const Path& path, Mates& mate, Watch&) const {
        mate.assign(fixed.begin(), fixed.end());
        for (const Move& move : path)
            if (move.arc) pair_ports(mate, ports(move.node)[0], ports(move.node)[1]);
    }

    bool encode(const Mates& mate, Path& path, Watch& watch) const {
        uint32_t node = root();
        while (node > GOAL) {
            path.push_back({node, mate[ports(node)[0]] == ports(node)[1], 0});
            node = child(node, path.back().arc);
        }
        Mates reached;
        decode(path, reached, watch);
        return node == GOAL && reached == mate;
    }

private:
    const int32_t* ports(uint32_t node) const { return &turns[2 * table[node].variable]; }
};

inline std::vector<ZddNode> terminals() { return {{-1, {0, 0}}, {-1, {1, 1}}}; }

// Returns, for each node, the least total weight of any of its sets. Each weight and each total has
// `width` limbs. The dead end gets all bits set, which is more than any real total.
inline std::vector<uint64_t> least_totals(ZddTable table, Limbs weights, size_t width,
                                          Watch& watch) {
    std::vector<uint64_t> least(table.size * width);
    std::fill_n(least.begin(), width, UINT64_MAX);
    for (size_t node = GOAL + 1; node < table.size; node++, watch.tick(width)) {
        const auto& [variable, child] = table[node];
        const uint64_t *low = &least[child[0] * width], *high = &least[child[1] * width];
        uint64_t* own = &least[node * width];
        Wide carry = 0;
        bool low_is_less = false;
        for (size_t i = 0; i < width; i++, carry >>= 64) {
            own[i] = uint64_t(carry += Wide(high[i]) + weights[variable * width + i]);
            if (own[i] != low[i]) low_is_less = low[i] < own[i];
        }
        if (low_is_less) std::copy_n(low, width, own);
    }
    return least;
}

// Returns, for each variable, the number of sets that hold it. Each node of the variable adds the
// paths from the root to it, times the paths from its high child to the goal. `index` has the
// second number, and this pass from the root down finds the first.
inline std::vector<Natural> variable_counts(const Zdd& zdd, const Index<Zdd>& index, Watch& watch) {
    std::vector<Natural> into(zdd.size()), totals(zdd.turns.size / 2);
    into[zdd.root()].add(index.count(GOAL));
    for (uint32_t node = zdd.root(); node > GOAL; node--) {
        const Natural paths = std::move(into[node]);
        const Limbs below = index.count(zdd.child(node, 1));
        totals[zdd.table[node].variable].add_product(paths, below);
        for (uint32_t arc : {0, 1})
            if (zdd.child(node, arc) > GOAL) into[zdd.child(node, arc)].add(paths);
        watch.tick(16 + Limbs(paths).size * below.size);
    }
    return totals;
}

}  // namespace eulerzdd
