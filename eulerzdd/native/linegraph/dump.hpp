// ZDD tables to and from Graphillion's text form.
#pragma once

#include <charconv>
#include <string>
#include <string_view>

#include "linegraph/zdd.hpp"

namespace eulerzdd {

// Reads lines of "id element low high", children first. Variable v is element v + 1.
inline std::vector<ZddNode> parse_dump(std::string_view text, Watch& watch) {
    std::vector<ZddNode> table = terminals();
    if (text.substr(0, 1) == "B") return table;
    // The table's row for each id. An id is twice an index into Graphillion's node array, plus a
    // flag, so ids are small enough to index a vector.
    std::vector<int32_t> nodes;
    auto node = [&](uint64_t id) -> int32_t& {
        if (id >= nodes.size()) nodes.resize(id + id / 2 + 1);
        return nodes[id];
    };
    const char *at = text.data(), *end = at + text.size();
    auto number = [&] {
        uint64_t value = 0;
        const auto [rest, error] = std::from_chars(at, end, value);
        if (error != std::errc() || rest == end) inconsistent();
        at = rest + 1;
        return value;
    };
    auto child = [&]() -> int32_t {
        if (end - at < 2 || (*at != 'B' && *at != 'T')) return node(number());
        at += 2;
        return at[-2] == 'T';
    };
    while (at < end && *at != '.') {
        const uint64_t id = number(), element = number() - 1;
        const int32_t low = child(), high = child();
        node(id) = int32_t(table.size());
        table.push_back({int32_t(element), {low, high}});
        watch.tick(8);
    }
    return table;
}

inline std::string write_dump(ZddTable table, Watch& watch) {
    if (table.size <= GOAL + 1) return "B\n.\n";
    auto name = [](int32_t node) { return node > 1 ? std::to_string(node) : node ? "T" : "B"; };
    std::string text;
    for (size_t node = GOAL + 1; node < table.size; node++) {
        const auto& [variable, child] = table[node];
        text += std::to_string(node) + ' ' + std::to_string(variable + 1) + ' ';
        text += name(child[0]) + ' ' + name(child[1]) + '\n';
        watch.tick(8);
    }
    return text + ".\n";
}

}  // namespace eulerzdd
