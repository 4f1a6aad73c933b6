// The step that removes a vertex from the states of a table. count.hpp explains the terms.
#pragma once

#include "tree/tally.hpp"
#include "tree/work.hpp"

namespace eulerzdd::tree {

// Pairs the ends at the vertex in slot 0 of a bag, in every way.
//
// A *level* holds the states with the same number of ends at the vertex, and the levels are taken
// from the most ends down. As in the frontier sweep, linking a state's first end to each other end
// gives states of the next level, where equal ones merge. A joined state with loops at the vertex
// has fewer ends, so it enters at a lower level.
class Elimination {
public:
    // `joined` is the join of the children's tables.
    Elimination(Table joined, const Bag& bag, const Layout& layout, Budget& budget, Meter& meter)
        : joined_(std::move(joined)),
          bag_(bag),
          layout_(layout),
          budget_(budget),
          meter_(meter),
          queue_(budget) {
        // No weight exceeds the sum of the joined weights times the pairings of the vertex's ends.
        const size_t sum_bits = joined_.bits() + bit_length(joined_.size());
        limbs_ = (sum_bits + size_t(pairing_bits(bag.degree())) + 1) / 64 + 1;
        line_up();
    }

    // Eliminates the vertex, and returns its region's table.
    Table run() {
        Table table;
        const uint64_t one = 1;
        // `loop_ways` counts the ways to insert the loops of a state that enters with `ends` ends.
        Natural loop_ways(Limbs{&one, 1}), product;
        uint32_t ends = bag_.degree();
        auto fit_loop_among = [&](uint32_t other_ends) {  // a loop fits before any other end
            product.clear();
            product.add(loop_ways, other_ends);
            std::swap(product, loop_ways);
            meter_.add(product_work(Limbs(loop_ways).size));
        };
        for (; ends > 4; fit_loop_among(ends -= 2)) {
            if (!table.size() && !is_next(ends)) continue;
            Tally next(budget_, layout_.words, limbs_);
            expand_all(std::move(table), ends, next);
            admit(ends, loop_ways, next);
            table = std::move(next.table);
        }
        Tally result(budget_, layout_.words, limbs_);
        expand_all(std::move(table), ends, result);
        admit(ends, loop_ways, result);
        if (ends == 4) {
            fit_loop_among(2);
            admit(2, loop_ways, result);
        }
        // Loops alone close a circuit, which counts only at the last vertex.
        if (bag_.size() == 1 && waiting_) {
            const size_t row = result.table.append(joined_.key(0));
            add_product(result.table.room(row), joined_.weight(0), loop_ways);
        }
        return std::move(result.table);
    }

private:
    // Adds the vertex's direct edges to each state, and queues the rows by their number of ends.
    void line_up() {
        waiting_ = joined_.size();
        Buffer<uint32_t> ends(budget_);
        ends.reserve(waiting_);
        std::vector<size_t> first(bag_.degree() / 2 + 2);
        for (size_t row = 0; row < waiting_; row++) {
            uint32_t sum = 0;
            for (size_t a = 1; a < bag_.size(); a++) {
                layout_.add(joined_.key(row), 0, a, bag_.slots[a].direct);
                sum += layout_.fragments(joined_.key(row), 0, a);
            }
            ends[row] = std::min<uint32_t>(sum, bag_.degree());  // guards against a bad checkpoint
            first[ends[row] / 2 + 1]++;
            meter_.watch.tick(bag_.size());
        }
        for (size_t i = 1; i < first.size(); i++) first[i] += first[i - 1];
        queue_.reserve(waiting_);
        for (uint32_t row = 0; row < waiting_; row++)
            queue_[first[ends[row] / 2]++] = {ends[row], row};
    }

    bool is_next(uint32_t ends) const { return waiting_ && queue_[waiting_ - 1].ends == ends; }

    // Expands the joined states that have `ends` ends into `next`, with their weights multiplied by
    // `loop_ways`.
    void admit(uint32_t ends, Limbs loop_ways, Tally& next) {
        constexpr size_t ROWS_AT_ONCE = 128;
        while (is_next(ends)) {
            Table entering(budget_, layout_.words, limbs_);
            while (is_next(ends) && entering.size() < ROWS_AT_ONCE) {
                const size_t row = queue_[--waiting_].row;
                const Limbs weight = joined_.weight(row);
                add_product(entering.room(entering.append(joined_.key(row))), weight, loop_ways);
                meter_.add(product_work(weight.size * loop_ways.size));
            }
            expand_all(std::move(entering), ends, next);
        }
        if (!waiting_) joined_ = {};
    }

    void expand_all(Table table, uint32_t ends, Tally& next) {
        if (!table.size()) return;
        Adder adder(next);
        for (size_t row = 0; row < table.size(); row++)
            expand(table.key(row), table.weight(row), ends, adder);
        adder.flush();
    }

    // Links the first end of a state to each other end, and adds each result to `adder`. If only
    // two ends are then left, they are linked too.
    void expand(const uint64_t* state, Limbs weight, uint32_t ends, Adder& adder) {
        uint32_t fragments[MAX_BAG], present = 0;  // `present` marks the slots that have fragments
        for (size_t a = 1; a < bag_.size(); a++) {
            fragments[a] = layout_.fragments(state, 0, a);
            present |= uint32_t(fragments[a] > 0) << a;
        }
        if (!present) return;
        const uint32_t a = __builtin_ctz(present);
        if (!--fragments[a]) present &= present - 1;
        for (uint32_t others = present; others; others &= others - 1) {
            const uint32_t b = __builtin_ctz(others);
            const uint32_t rest = present & ~(uint32_t(fragments[b] == 1) << b);
            uint64_t* key = adder.key();
            for (size_t w = 0; w < layout_.words; w++) key[w] = state[w];
            link(key, a, b);
            if (ends == 4 && rest) link(key, __builtin_ctz(rest), 31 - __builtin_clz(rest));
            adder.add(weight, fragments[b]);
            meter_.add(addition_work(adder.states(), weight.size));
        }
    }

    // Replaces the fragments from the vertex to the slots a and b by one between a and b. If a = b,
    // the result is a loop, which the state leaves out.
    void link(uint64_t* key, size_t a, size_t b) const {
        layout_.add(key, 0, a, -1);
        layout_.add(key, 0, b, -1);
        if (a != b) layout_.add(key, a, b, 1);
    }

    struct Waiting {
        uint32_t ends, row;
    };

    Table joined_;
    const Bag& bag_;
    const Layout& layout_;
    Budget& budget_;
    Meter& meter_;
    Buffer<Waiting> queue_;  // by rising ends, and taken from the back
    size_t waiting_, limbs_;
};

}  // namespace eulerzdd::tree
