// The plan of the native search for Hamiltonian paths under the same-label constraint.
//
// The constraint already gives every vertex of L(G) its degree, so the search only has to avoid
// closing a cycle too soon. A state is therefore a constraint node and, for each end of a fragment,
// the fragment's other end. A vertex of L(G) occupies a *slot* of the state from its first edge to
// its last. The two terminals count as joined, so the last edge closes the only cycle.
//
// States are merged only between *stages*, which are short runs of variables. An *entry* is a
// constraint node at which a stage can begin, and a *way* is a path of the constraint from an entry
// through the stage. Stages are cut so that they have few ways, and all ways are listed here.
#pragma once

#include <unordered_map>

#include "common/key.hpp"
#include "linegraph/zdd.hpp"

namespace eulerzdd {

class Stages {
public:
    // An edge of L(G), as the slots of its two vertices.
    struct Join {
        uint32_t a, b;
    };

    // One way through a stage.
    struct Way {
        uint32_t first, last;  // the edges that it takes, as a range of the stage's `joins`
        uint32_t exit;         // the constraint node after it, as an entry of the next stage
        bool closes;           // it completes the path; the edge that does so is not in `joins`
    };

    // The ways from one entry form a binary tree of constraint nodes, and a fork is a node of that
    // tree. `high` and `low` are the first way through each child, counted within the entry. `low`
    // is NO_WAY if the low child is the dead end.
    struct Fork {
        int32_t variable;
        uint32_t entry, high, low;
    };
    static constexpr uint32_t NO_WAY = UINT32_MAX;

    struct Stage {
        int32_t end;                     // the variable after it
        uint32_t arity = 0;              // the most ways of any entry
        std::vector<uint32_t> first{0};  // the first way of each entry, and one past the last
        std::vector<Way> ways;
        std::vector<Join> joins;
        std::vector<Fork> forks;  // by descending variable
    };

    // Variable i is the edge from edges[2i] to edges[2i + 1]. `starts` lists the variables at which
    // a stage may begin.
    Stages(ZddTable constraint, Span<const int32_t> edges, Span<const int32_t> starts,
           std::pair<int32_t, int32_t> terminals, Watch& watch) {
        const size_t slots = assign_slots(edges, terminals);
        const int32_t variables = int32_t(edges.size / 2);
        std::vector<char> branches(variables);
        for (size_t node = GOAL + 1; node < constraint.size; node++)
            branches[constraint[node].variable] |= constraint[node].child[0] != DEAD_END;
        std::vector<int32_t> entries{root_of(constraint)};
        size_t most_entries = 1;
        for (size_t i = 1; i <= starts.size; i++) {
            const int32_t end = i < starts.size ? starts[i] : variables;
            const int32_t next_end = i + 1 < starts.size ? starts[i + 1] : variables;
            // If the next run of variables offers no choice, make it part of this stage.
            if (i < starts.size &&
                !std::count(branches.data() + end, branches.data() + next_end, 1))
                continue;
            entries = add_stage(constraint, entries, end, watch);
            most_entries = std::max(most_entries, entries.size());
        }
        for (size_t slot = 0; slot < slots; slot++) fields.push_back(add_field(slots));
        entry_field = add_field(most_entries);
        key_words = (bits_ + 63) / 64;
    }

    std::vector<Stage> stages;
    // A key has a field for each slot. If the slot's vertex ends a fragment, the field holds the
    // slot of the other end xor its own slot, and otherwise 0.
    std::vector<Field> fields;
    Field entry_field;
    size_t key_words;

private:
    // Gives each vertex a slot, which is reused after its last edge. Returns the number of slots.
    size_t assign_slots(Span<const int32_t> edges, std::pair<int32_t, int32_t> terminals) {
        const size_t vertices = *std::max_element(edges.begin(), edges.end()) + 1;
        std::vector<size_t> last(vertices);
        for (size_t i = 0; i < edges.size; i++) last[edges[i]] = i / 2;
        std::vector<int32_t> slot_of(vertices, -1), free;
        slot_of.at(terminals.first) = 0, slot_of.at(terminals.second) = 1;
        int32_t slots = 2;
        for (size_t edge = 0; edge < edges.size / 2; edge++) {
            const int32_t u = edges[2 * edge], v = edges[2 * edge + 1];
            for (int32_t vertex : {u, v}) {
                if (slot_of[vertex] >= 0) continue;
                if (free.empty()) free.push_back(slots++);
                slot_of[vertex] = free.back();
                free.pop_back();
            }
            join_of_.push_back({uint32_t(slot_of[u]), uint32_t(slot_of[v])});
            for (int32_t vertex : {u, v})
                if (last[vertex] == edge) free.push_back(slot_of[vertex]);
        }
        return slots;
    }

    // Adds a field to the key that can hold any number below `values` and lies within one word.
    Field add_field(size_t values) {
        int32_t width = 0;
        while ((values - 1) >> width) width++;
        if (!width) return {0, 0};
        if (bits_ % 64 + width > 64) bits_ += 64 - bits_ % 64;
        return {std::exchange(bits_, bits_ + width), width};
    }

    // Adds the stage that ends before variable `end`, listing each entry's ways depth first.
    // Returns the entries of the next stage.
    std::vector<int32_t> add_stage(ZddTable constraint, const std::vector<int32_t>& entries,
                                   int32_t end, Watch& watch) {
        Stage& stage = stages.emplace_back();
        stage.end = end;
        std::vector<int32_t> exits;
        std::unordered_map<int32_t, uint32_t> exit_of;
        struct Branch {
            int32_t node;
            size_t depth, fork;
        };
        for (uint32_t entry = 0; entry < entries.size(); entry++) {
            std::vector<Join> path;
            std::vector<Branch> branches{{entries[entry], 0, NO_WAY}};
            uint32_t way = 0;
            for (; !branches.empty(); way++, watch.tick(16 * path.size())) {
                auto [node, depth, fork] = branches.back();
                branches.pop_back();
                path.resize(depth);
                if (fork != NO_WAY) stage.forks[fork].low = way;
                for (; node > int32_t(GOAL) && constraint[node].variable < end;) {
                    const auto& [variable, child] = constraint[node];
                    if (child[0]) branches.push_back({child[0], path.size(), stage.forks.size()});
                    stage.forks.push_back({variable, entry, way, NO_WAY});
                    path.push_back(join_of_[variable]);
                    node = child[1];
                }
                const auto [exit, is_new] = exit_of.try_emplace(node, uint32_t(exits.size()));
                if (is_new) exits.push_back(node);
                const bool closes = node == GOAL && !path.empty();
                const uint32_t first = uint32_t(stage.joins.size());
                stage.joins.insert(stage.joins.end(), path.begin(), path.end() - closes);
                stage.ways.push_back({first, uint32_t(stage.joins.size()), exit->second, closes});
            }
            stage.first.push_back(uint32_t(stage.ways.size()));
            stage.arity = std::max(stage.arity, way);
        }
        std::sort(stage.forks.begin(), stage.forks.end(),
                  [](const Fork& a, const Fork& b) { return a.variable > b.variable; });
        return exits;
    }

    std::vector<Join> join_of_;
    int32_t bits_ = 0;
};

}  // namespace eulerzdd
