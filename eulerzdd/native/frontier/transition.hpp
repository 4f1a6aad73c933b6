// The children of a frontier state in one step. replay.hpp makes the same choices on real ports.
#pragma once

#include "common/key.hpp"
#include "frontier/plan.hpp"

namespace eulerzdd {

template <int WORDS>
class Transition {
public:
    using State = Key<WORDS>;

    [[gnu::noinline]] Transition(const Plan& plan, size_t step) {
        const auto [vertex, round] = plan.steps[step];
        const Stage& stage = plan.stages[vertex];
        slots_ = stage.slots.size();
        ends_ = stage.degree - 2 * round;
        closes_ = size_t(vertex) + 1 == plan.stages.size();
        unit_.resize(slots_ * slots_);
        for (size_t a = 0; a < slots_; a++) {
            const Stage::Slot& slot = stage.slots[a];
            unseen_[a] = slot.unseen - (round ? slot.fresh : 0);
            fields_of_[a] = {};
            for (size_t b = 0; b < slots_; b++) {
                const Field field = stage.field(a, b);
                if (field.width) unit_[a * slots_ + b].add(field, 1);
                if (!round && (slot.entering || stage.slots[b].entering)) continue;
                fields_of_[a].cover(field);
                for (int i = 0; i < field.width && a < b; i++)
                    bit_[field.position + i] = {uint32_t(b), uint32_t(1) << i};
            }
            if (round || !slot.fresh) continue;
            if (ends_ > 4) fresh_key_.add(stage.field(0, a), slot.fresh);
            fresh_.push_back({uint32_t(a), uint32_t(slot.fresh)});
        }
    }

    // The most arcs that a state has.
    uint32_t arity() const {
        return ends_ == 4 ? 3 : std::min<uint32_t>(ends_ - 1, uint32_t(slots_ - 1));
    }

    // Calls emit(arc, child, x, y) for each child; its weight is x * y.
    // Arcs that close a circuit early are left out.
    template <class Emit>
    void expand(const State& state, Emit&& emit) const {
        if (ends_ > 4) join_one_pair(state, emit);
        else join_all(state, emit);
    }

private:
    struct Bundle {
        uint32_t slot, fragments;
    };

    const State& unit(uint32_t a, uint32_t b) const { return unit_[a * slots_ + b]; }

    // Calls visit(bundle) for the fragments that end at the step's vertex, in no order.
    template <class Visit>
    void for_each_end(const State& state, Visit&& visit) const {
        for (Bundle bundle : fresh_) visit(bundle);
        (state & fields_of_[0]).for_each_bit([&](int bit) { visit(bit_[bit]); });
    }

    // A loop at `slot` fits before any of that vertex's other ends, of which `gone` have already
    // left in this step. With none it has closed a circuit, which must be the whole graph.
    uint32_t loop_weight(const State& state, uint32_t slot, uint32_t gone) const {
        uint32_t others = unseen_[slot] - gone - 2;
        (state & fields_of_[slot]).for_each_bit([&](int bit) { others += bit_[bit].fragments; });
        return others ? others : closes_;
    }

    template <class Emit>
    void join_one_pair(const State& state, Emit& emit) const {
        uint32_t fragments[MAX_SLOTS], ends = 0;
        uint64_t present = 0;
        std::fill_n(fragments, slots_, 0);
        for_each_end(state, [&](Bundle bundle) {
            fragments[bundle.slot] += bundle.fragments;
            ends += bundle.fragments;
            present |= uint64_t(1) << bundle.slot;
        });
        // A state that lost ends to loops waits for the others, and so merges with them.
        if (ends < ends_) return emit(0, state + fresh_key_, 1, 1);
        const uint32_t a = __builtin_ctzll(present);
        if (!--fragments[a]) present &= present - 1;
        const State rest = state + fresh_key_ - unit(0, a);
        for (uint32_t arc = 0; present; present &= present - 1, arc++) {
            const uint32_t b = __builtin_ctzll(present);
            const uint32_t weight = a == b ? loop_weight(state, a, 0) : 1;
            if (weight) emit(arc, rest - unit(0, b) + unit(a, b), fragments[b], weight);
        }
    }

    template <class Emit>
    void join_all(const State& state, Emit& emit) const {
        uint32_t far[8], ends = 0;
        for_each_end(state, [&](Bundle bundle) {
            std::fill_n(far + ends, 4, bundle.slot);
            ends = std::min(ends + bundle.fragments, 4u);  // in bounds whatever a checkpoint held
        });
        const State rest = state - (state & fields_of_[0]);
        if (ends == 0) return emit(0, rest, 1, 1);
        if (ends == 2) {
            const uint32_t weight = far[0] == far[1] ? loop_weight(state, far[0], 0) : 1;
            if (weight) emit(0, rest + unit(far[0], far[1]), weight, 1);
            return;
        }
        uint32_t a = far[0], b = far[1], c = far[2], d = far[3];
        auto order = [](uint32_t& x, uint32_t& y) {
            const uint32_t low = x < y ? x : y;
            y ^= x ^ low;
            x = low;
        };
        order(a, b), order(c, d), order(a, c), order(b, d), order(b, c);
        auto join = [&](uint32_t arc, uint32_t w, uint32_t x, uint32_t y, uint32_t z) {
            const uint32_t one = w == x ? loop_weight(state, w, 0) : 1;
            const uint32_t two = y == z ? loop_weight(state, y, w == x && w == y ? 2 : 0) : 1;
            if (one && two) emit(arc, rest + unit(w, x) + unit(y, z), one, two);
        };
        join(0, a, b, c, d);
        join(1, a, c, b, d);
        join(2, a, d, b, c);
    }

    size_t slots_;
    uint32_t ends_;  // at the step's vertex, in a state that has lost none to loops
    bool closes_;
    std::vector<State> unit_;    // one fragment between two slots; zero for a loop
    std::vector<Bundle> fresh_;  // the vertex's edges onwards, in its first step
    State fresh_key_{};
    uint32_t unseen_[MAX_SLOTS];
    State fields_of_[MAX_SLOTS];  // in a parent's key
    Bundle bit_[64 * WORDS];      // what a bit of a parent's key is worth, and its later slot
};

}  // namespace eulerzdd
