// A ZDD over turns, as a flat table (see linegraph/zdd.py).
#pragma once

#include "index.hpp"
#include "walk.hpp"

namespace eulerzdd {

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

    void decode(const Path& path, Mates& mate) const {
        mate.assign(fixed.begin(), fixed.end());
        for (const Move& move : path)
            if (move.arc) pair_ports(mate, ports(move.node)[0], ports(move.node)[1]);
    }

    bool encode(const Mates& mate, Path& path) const {
        uint32_t node = root();
        while (node > GOAL) {
            path.push_back({node, mate[ports(node)[0]] == ports(node)[1], 0});
            node = child(node, path.back().arc);
        }
        Mates reached;
        decode(path, reached);
        return node == GOAL && reached == mate;
    }

private:
    const int32_t* ports(uint32_t node) const { return &turns[2 * table[node].variable]; }
};

inline std::vector<ZddNode> terminals() { return {{-1, {0, 0}}, {-1, {1, 1}}}; }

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

// For each variable the number of sets that hold it: paths into a node times paths out of its
// high child. `index` is the pass up, and this the pass down.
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
