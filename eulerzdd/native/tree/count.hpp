// Counts circuits by eliminating one vertex after another.
//
// Pairing the edge ends at each vertex of a region (see decomposition.hpp) links its edges into
// fragments, which run between the vertices that border the region. A state is the multigraph of
// those fragments. The region's table gives each state a weight: the number of pairings that lead
// to it without closing a circuit.
//
// A fragment that returns to the vertex w where it began is a loop, and is left out of the state.
// It can later be inserted before any other end at w. That gives a factor that depends only on how
// many loops w gets in all. When w is eliminated, this number follows from how many of its ends are
// missing from the state.
#pragma once

#include "tree/elimination.hpp"

namespace eulerzdd::tree {

// Joins the tables of two regions that share no edge. For each pair of states, the keys are added
// and the weights are multiplied.
inline Table join(const Table& large, const Table& small, size_t key_words, Budget& budget,
                  Meter& meter) {
    const size_t bits = large.bits() + small.bits() + bit_length(small.size());
    Tally tally(budget, key_words, bits / 64 + 1);
    Adder adder(tally);
    for (size_t i = 0; i < large.size(); i++) {
        const Limbs weight = large.weight(i);
        for (size_t j = 0; j < small.size(); j++) {
            const Limbs other = small.weight(j);
            uint64_t* key = adder.key();
            for (size_t w = 0; w < key_words; w++) key[w] = large.key(i)[w] + small.key(j)[w];
            adder.add(weight, other);
            meter.add(addition_work(adder.states(), weight.size * other.size));
        }
    }
    adder.flush();
    return std::move(tally.table);
}

// A count in progress: the tables of the regions that wait for their parents.
class Count {
public:
    // A count that starts after step 0 needs its waiting tables restored.
    Count(const Decomposition& bags, size_t step, size_t max_memory)
        : step(step), bags_(bags), budget_(max_memory), tables_(bags.size()) {}

    size_t step;      // the vertex to eliminate next
    double work = 0;  // done on that vertex so far

    bool is_done() const { return step == bags_.size(); }

    // Eliminates the next vertex: joins its children's tables, and pairs its ends.
    void advance(Watch& watch) {
        const Bag& bag = bags_.at(step);
        const Layout layout(bag);
        Meter meter{watch, work};
        std::vector<Operand<Table>> operands;
        operands.reserve(bag.children.size());
        for (int32_t child : bag.children) {
            const Embedding embedding(bags_[child], bag);
            operands.push_back({embedding.mask, moved_up(child, embedding, layout, meter)});
        }
        if (operands.empty()) operands.push_back({0, empty_state(layout)});
        Table joined = join_all(
            operands, [&](Table a, Table b) { return join(a, b, layout.words, budget_, meter); });
        tables_[step] = Elimination(std::move(joined), bag, layout, budget_, meter).run();
        step++, work = 0;
        watch.tick(size_t(VERTEX_WORK));
    }

    // The vertices whose tables are made and not yet used. At the end that is the last vertex,
    // whose only state has the count as its weight.
    std::vector<size_t> waiting() const {
        std::vector<bool> used(step);
        for (size_t v = 0; v < step; v++)
            for (int32_t child : bags_[v].children) used[child] = true;
        std::vector<size_t> vertices;
        for (size_t v = 0; v < step; v++)
            if (!used[v]) vertices.push_back(v);
        return vertices;
    }

    const Table& table(size_t vertex) const { return tables_.at(vertex); }

    // Sets the table of a waiting vertex, from the words that `Table::words` gave.
    void restore(size_t vertex, Limbs words) {
        tables_.at(vertex) = Table(budget_, Layout(bags_[vertex]).words, words);
    }

private:
    // The table that a leaf starts from: one state with no fragments, of weight 1.
    Table empty_state(const Layout& layout) {
        const uint64_t key[MAX_KEY_WORDS] = {};
        Table table(budget_, layout.words, 1);
        table.room(table.append(key))[0] = 1;
        return table;
    }

    // Consumes a child's table, and returns it with its keys in the parent's layout and its weights
    // trimmed to the limbs that they need.
    Table moved_up(size_t child, const Embedding& embedding, const Layout& layout, Meter& meter) {
        const Table old = std::move(tables_[child]);
        const Layout old_layout(bags_[child]);
        std::vector<int32_t> new_position(64 * old_layout.words);
        for (size_t a = 1; a < bags_[child].size(); a++)
            for (size_t b = a + 1; b < bags_[child].size(); b++) {
                const Field from = old_layout.field(a, b);
                const Field to = layout.field(embedding.slot[a], embedding.slot[b]);
                for (int32_t i = 0; i < from.width; i++)
                    new_position[from.position + i] = to.position + i;
            }
        Table table(budget_, layout.words, (old.bits() + 63) / 64);
        table.reserve(old.size());
        for (size_t row = 0; row < old.size(); row++) {
            uint64_t key[MAX_KEY_WORDS];
            std::fill_n(key, layout.words, 0);
            for (size_t w = 0; w < old_layout.words; w++)
                for (uint64_t bits = old.key(row)[w]; bits; bits &= bits - 1) {
                    const int32_t position = new_position[64 * w + __builtin_ctzll(bits)];
                    key[position / 64] |= uint64_t(1) << position % 64;
                }
            const Limbs weight = old.weight(row);
            std::copy(weight.begin(), weight.end(), table.room(table.append(key)).begin());
            meter.add(addition_work(0, weight.size));
        }
        return table;
    }

    const Decomposition& bags_;
    Budget budget_;
    std::vector<Table> tables_;
};

}  // namespace eulerzdd::tree
