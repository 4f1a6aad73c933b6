// The tree decomposition that comes from eliminating a graph's vertices in numerical order.
//
// The region of a vertex v is its component in the subgraph on the vertices 0 .. v. The bag of v
// holds v and the later vertices that have an edge into that region. The first of those later
// vertices is v's parent. The graph is connected, even and without loops.
#pragma once

#include <algorithm>
#include <vector>

#include "common/core.hpp"

namespace eulerzdd::tree {

constexpr size_t MAX_BAG = 24;  // the table of a larger bag would fit into no memory

struct Bag {
    // One vertex of the bag. Slot 0 holds the vertex to eliminate.
    struct Slot {
        int32_t vertex;
        int32_t edges;   // its edges into the region; for slot 0, its degree
        int32_t direct;  // its edges to the vertex in slot 0
    };
    std::vector<Slot> slots;  // the vertex to eliminate, then the others by falling `edges`
    std::vector<int32_t> children;

    size_t size() const { return slots.size(); }
    int32_t degree() const { return slots[0].edges; }

    // The number of a vertex's slot, or `size()` if it has none.
    size_t find(int32_t vertex) const {
        size_t a = 0;
        while (a < size() && slots[a].vertex != vertex) a++;
        return a;
    }

    // The slot of a vertex, which is added if need be.
    Slot& slot_of(int32_t vertex) {
        const size_t a = find(vertex);
        return a < size() ? slots[a] : slots.emplace_back(Slot{vertex, 0, 0});
    }

    // Rebuilds the slots from the direct edges and the children's bags. Returns false if there are
    // more than MAX_BAG.
    bool gather(const std::vector<Bag>& bags) {
        auto is_indirect = [](Slot slot) { return !slot.direct; };
        slots.erase(std::remove_if(slots.begin() + 1, slots.end(), is_indirect), slots.end());
        for (size_t a = 1; a < size(); a++) slots[a].edges = slots[a].direct;
        for (size_t i = 0; i < children.size() && size() <= MAX_BAG; i++)
            for (size_t a = 1; a < bags[children[i]].size(); a++) {
                const Slot& slot = bags[children[i]].slots[a];
                if (slot.vertex != slots[0].vertex) slot_of(slot.vertex).edges += slot.edges;
            }
        for (size_t a = 2; a < size(); a++)
            for (size_t b = a; b > 1 && slots[b - 1].edges < slots[b].edges; b--)
                std::swap(slots[b - 1], slots[b]);
        return size() <= MAX_BAG;
    }
};

using Decomposition = std::vector<Bag>;

// Builds the bag of each vertex. Throws if one has more than MAX_BAG slots.
inline Decomposition decompose(int32_t n, Ends ends, Watch& watch) {
    Decomposition bags(n);
    for (int32_t v = 0; v < n; v++) bags[v].slots.reserve(4), bags[v].slot_of(v);
    for (size_t port = 0; port < ends.size; port++) {
        Bag& bag = bags[ends[port]];
        bag.slots[0].edges++;
        if (ends[port] < ends[port ^ 1]) bag.slot_of(ends[port ^ 1]).direct++;
    }
    for (int32_t v = 0; v < n; v++) {
        if (!bags[v].gather(bags)) throw std::invalid_argument("a bag is too large");
        int32_t parent = n;
        for (const Bag::Slot& slot : bags[v].slots)
            if (slot.vertex > v) parent = std::min(parent, slot.vertex);
        if (parent < n) bags[parent].children.push_back(v);
        watch.tick(16 * bags[v].size());
    }
    return bags;
}

// Maps the slots of a child's bag to those of its parent's. The child's slot 0 is not mapped, since
// its vertex has been eliminated.
struct Embedding {
    uint8_t slot[MAX_BAG] = {};
    uint32_t mask = 0;  // a bit for each slot of the parent that the child maps to

    Embedding(const Bag& child, const Bag& parent) {
        for (size_t a = 1; a < child.size(); a++) {
            slot[a] = uint8_t(parent.find(child.slots[a].vertex));
            mask |= uint32_t(1) << slot[a];
        }
    }
};

// A child's table, real or predicted, with the mask of its embedding.
template <class Table>
struct Operand {
    uint32_t mask;
    Table table;
};

// Joins one or more tables by `join(a, b)`, in two passes. The first joins tables on the same
// vertices, whose join stays small, and the second joins the results. Each pass begins with the
// largest table, so that every join has one small side.
template <class Table, class Join>
Table join_all(std::vector<Operand<Table>>& operands, Join&& join) {
    std::vector<Operand<Table>*> queue;
    for (Operand<Table>& operand : operands) queue.push_back(&operand);
    auto sort = [&] {
        std::sort(queue.begin(), queue.end(), [](const auto* a, const auto* b) {
            if (a->mask != b->mask) return a->mask < b->mask;
            return a->table.size() != b->table.size() ? a->table.size() > b->table.size() : a < b;
        });
    };
    while (queue.size() > 1) {
        sort();
        size_t kept = 0;
        for (size_t i = 1; i < queue.size(); i++) {
            if (queue[i]->mask != queue[kept]->mask) queue[++kept] = queue[i];
            else
                queue[kept]->table =
                    join(std::move(queue[kept]->table), std::move(queue[i]->table));
        }
        queue.resize(kept + 1);
        for (Operand<Table>* operand : queue) operand->mask = 0;
    }
    return std::move(queue[0]->table);
}

}  // namespace eulerzdd::tree
