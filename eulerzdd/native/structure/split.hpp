// Takes an Eulerian multigraph apart at its cut vertices and two-edge cuts.
// structure/split.py turns the result into a count.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "common/scattered.hpp"
#include "graph/tour.hpp"

namespace eulerzdd {

// A connected graph without loops, whose edges are sorted.
struct Piece {
    int32_t n = 0;
    std::vector<int32_t> ends;
};

struct Split {
    // For each cut vertex and each block at it, how often a circuit of the block passes the vertex.
    std::vector<std::vector<int32_t>> passes;
    std::vector<Piece> pieces;
};

namespace splitting {

using Numbers = HugeVector<int32_t>;

struct Graph {
    int32_t n = 0;
    Numbers ends;

    Numbers components(Watch& watch) const {
        return eulerzdd::components(n, {ends.data(), ends.size()}, watch);
    }
};

// Gives each block its own copy of a cut vertex. Copies are numbered by vertex, then by block.
inline Graph separate_blocks(int32_t n, Ends ends, Span<const int32_t> block, int32_t blocks,
                             std::vector<std::vector<int32_t>>& passes, Watch& watch) {
    Numbers first(blocks + 1), by_block(block.size);
    for (int32_t b : block) first[b + 1]++;
    std::partial_sum(first.begin(), first.end(), first.begin());
    for (size_t edge = 0; edge < block.size; edge++) by_block[first[block[edge]]++] = edge;

    // First number each vertex's copies from 0, then add the number of copies of earlier vertices.
    struct Copies {
        int32_t last_block = -1, count = 0;
    };
    HugeVector<Copies> copies(n);
    Graph apart{0, Numbers(ends.size)};
    for (int32_t edge : by_block) {
        for (int32_t port : {2 * edge, 2 * edge + 1}) {
            Copies& own = copies[ends[port]];
            own.count += std::exchange(own.last_block, block[edge]) != block[edge];
            apart.ends[port] = own.count - 1;
        }
        watch.tick(8);
    }
    Numbers first_copy(n + 1);
    for (int32_t v = 0; v < n; v++) first_copy[v + 1] = apart.n += copies[v].count;
    Numbers degree(apart.n);
    for (size_t port = 0; port < ends.size; port++, watch.tick(4))
        degree[apart.ends[port] += first_copy[ends[port]]]++;

    for (int32_t v = 0; v < n; v++) {
        if (copies[v].count < 2) continue;
        passes.emplace_back();
        for (int32_t copy = first_copy[v]; copy < first_copy[v + 1]; copy++)
            passes.back().push_back(degree[copy] / 2);
    }
    return apart;
}

// Splits the graph at its two-edge cuts, and returns the number of classes of edges.
//
// Edges with equal `tag` form a class, and any two edges of a class are a cut. The circuit `tour`
// takes the edges of a class in cyclic order, and stays within one piece from each to the next.
// Each edge is redirected to close the piece that it leaves: it then ends at the vertex where the
// circuit entered that piece.
inline size_t close_pieces(Graph& graph, Span<const uint64_t> tag, Span<const int32_t> tour,
                           Watch& watch) {
    // A hash table with the first dart of each class. The tags are random already.
    Numbers table(2 * tour.size, -1);
    const auto home = [&](size_t i) {
        return size_t(__uint128_t(tag[tour[i] >> 1]) * table.size() >> 64);
    };
    size_t classes = 0;
    scan_ahead(
        tour.size, watch, [&](size_t i) { return &table[home(i)]; },
        [&](size_t i) {
            const int32_t dart = tour[i];
            size_t slot = home(i);
            while (table[slot] >= 0 && tag[table[slot] >> 1] != tag[dart >> 1])
                slot = slot + 1 < table.size() ? slot + 1 : 0;
            // Give this edge the head of the class's previous edge. That head is kept in the
            // class's first edge, which so ends up with the head of the last.
            if (table[slot] >= 0) std::swap(graph.ends[dart ^ 1], graph.ends[table[slot] ^ 1]);
            else table[slot] = dart, classes++;
        });
    return classes;
}

// Returns the components of two or more vertices as pieces, without their loops. The pieces are
// ordered by their least vertex, and the vertices of each keep their order.
inline std::vector<Piece> pieces_of(const Graph& graph, const Numbers& component, bool directed,
                                    Watch& watch) {
    const auto each_edge = [&](auto visit) {
        for (size_t port = 0; port < graph.ends.size(); port += 2, watch.tick(8)) {
            const int32_t u = graph.ends[port], v = graph.ends[port + 1];
            if (u != v) directed || u < v ? visit(u, v) : visit(v, u);
        }
    };
    Numbers first(graph.n + 2), heads(graph.ends.size() / 2), number(graph.n), size(graph.n);
    for (int32_t v = 0; v < graph.n; v++) number[v] = size[component[v]]++;
    each_edge([&](int32_t u, int32_t) { first[u + 2]++; });
    std::partial_sum(first.begin(), first.end(), first.begin());
    each_edge([&](int32_t u, int32_t v) { heads[first[u + 1]++] = number[v]; });

    std::vector<Piece> pieces;
    Numbers piece_of(graph.n);
    for (int32_t u = 0; u < graph.n; u++, watch.tick(8)) {
        if (size[component[u]] < 2) continue;
        if (component[u] == u) piece_of[u] = pieces.size(), pieces.push_back({size[u], {}});
        std::vector<int32_t>& ends = pieces[piece_of[component[u]]].ends;
        std::sort(heads.begin() + first[u], heads.begin() + first[u + 1]);
        for (int32_t i = first[u]; i < first[u + 1]; i++)
            ends.push_back(number[u]), ends.push_back(heads[i]);
    }
    return pieces;
}

}  // namespace splitting

// `block` and `tag` come from find_cuts, and `tour` has the darts of an Euler circuit.
// Checkpoints are named by a digest of a piece's edges, so their numbering must never change.
inline Split split(int32_t n, Ends ends, bool directed, Span<const int32_t> block,
                   Span<const uint64_t> tag, Span<const int32_t> tour, Watch& watch) {
    using namespace splitting;
    Split result;
    const int32_t blocks = *std::max_element(block.begin(), block.end()) + 1;
    const Graph apart = separate_blocks(n, ends, block, blocks, result.passes, watch);
    Graph closed = apart;
    const size_t classes = close_pieces(closed, tag, tour, watch);
    const Numbers component = closed.components(watch);
    size_t components = 0;
    for (int32_t v = 0; v < closed.n; v++) components += component[v] == v;
    // Two values of `tag` can be equal by chance. If none were, each class of c edges has added c
    // - 1 components. Otherwise fall back on splitting at the cut vertices alone.
    result.pieces = components == blocks + tour.size - classes
                        ? pieces_of(closed, component, directed, watch)
                        : pieces_of(apart, apart.components(watch), directed, watch);
    return result;
}

}  // namespace eulerzdd
