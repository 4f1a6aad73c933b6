// A ZDD over turns, as a flat table (see linegraph/zdd.py).
#pragma once

#include <charconv>
#include <string>
#include <string_view>

#include "index.hpp"
#include "walk.hpp"

namespace eulerzdd {

struct ZddNode {
    int32_t variable, child[2];
};
using ZddTable = Span<const ZddNode>;

struct Zdd {
    ZddTable table;
    Span<const int32_t> turns;  // the two ports of each variable
    Span<const int32_t> fixed;  // the mates that no variable decides

    uint32_t size() const { return uint32_t(table.size); }
    uint32_t root() const { return size() > GOAL + 1 ? size() - 1 : DEAD_END; }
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

// The nodes under `root`, in their present order.
inline std::vector<ZddNode> reachable(const std::vector<ZddNode>& table, int32_t root) {
    std::vector<int32_t> moved(table.size());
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

// The sets that hold no forbidden variable, reduced.
inline std::vector<ZddNode> without(ZddTable table, Span<const bool> forbidden, Watch& watch) {
    std::vector<ZddNode> kept = terminals();
    std::vector<int32_t> moved{DEAD_END, GOAL};
    for (size_t begin = GOAL + 1, end = begin; begin < table.size; begin = end) {
        const int32_t variable = table[begin].variable;
        while (end < table.size && table[end].variable == variable) end++;
        NodeMap unique(end - begin);
        for (size_t node = begin; node < end; node++) {
            const int32_t low = moved[table[node].child[0]], high = moved[table[node].child[1]];
            if (forbidden[variable] || high == DEAD_END) {
                moved.push_back(low);
                continue;
            }
            int32_t& same = unique[uint64_t(low) << 32 | uint32_t(high)];
            if (!same) {
                same = int32_t(kept.size());
                kept.push_back({variable, {low, high}});
            }
            moved.push_back(same);
        }
        watch.tick(end - begin);
    }
    return reachable(kept, table.size > GOAL + 1 ? moved.back() : DEAD_END);
}

// Reads Graphillion's dump: lines of "id element low high", children first. Element i + 1 becomes
// variable_of[i]; a negative one marks an element that every set holds, which is left out.
inline std::vector<ZddNode> parse_dump(std::string_view text, Span<const int32_t> variable_of,
                                       Watch& watch) {
    std::vector<ZddNode> table = terminals();
    if (text.substr(0, 1) == "B") return table;
    NodeMap nodes(std::count(text.begin(), text.end(), '\n'));
    const char *at = text.data(), *end = at + text.size();
    auto number = [&] {
        uint64_t value = 0;
        const auto [rest, error] = std::from_chars(at, end, value);
        if (error != std::errc() || rest == end) inconsistent();
        at = rest + 1;
        return value;
    };
    auto child = [&]() -> int32_t {
        if (end - at < 2 || (*at != 'B' && *at != 'T')) return nodes[number() + 1];
        at += 2;
        return at[-2] == 'T';
    };
    while (at < end && *at != '.') {
        const uint64_t id = number(), element = number() - 1;
        const int32_t low = child(), high = child();
        if (element >= variable_of.size) inconsistent();
        nodes[id + 1] = variable_of[element] < 0 ? high : int32_t(table.size());
        if (variable_of[element] >= 0) table.push_back({variable_of[element], {low, high}});
        watch.tick(8);
    }
    return table;
}

// The inverse of parse_dump: variable v becomes element element_of[v] + 1.
inline std::string write_dump(ZddTable table, Span<const int32_t> element_of, Watch& watch) {
    if (table.size <= GOAL + 1) return "B\n.\n";
    auto name = [](int32_t node) { return node > 1 ? std::to_string(node) : node ? "T" : "B"; };
    std::string text;
    for (size_t node = GOAL + 1; node < table.size; node++) {
        const auto& [variable, child] = table[node];
        text += std::to_string(node) + ' ' + std::to_string(element_of[variable] + 1) + ' ';
        text += name(child[0]) + ' ' + name(child[1]) + '\n';
        watch.tick(8);
    }
    return text + ".\n";
}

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
