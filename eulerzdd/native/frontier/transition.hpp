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
        const Frame& frame = plan.frames[vertex];
        slots_ = frame.slots.size();
        ends_ = frame.degree - 2 * round;
        closes_ = size_t(vertex) + 1 == plan.frames.size();
        unit_.resize(slots_ * slots_);
        for (size_t a = 0; a < slots_; a++) {
            const Frame::Slot& slot = frame.slots[a];
            unseen_[a] = slot.unseen - (round ? slot.fresh : 0);
            fields_of_[a] = {};
            for (size_t b = 0; b < slots_; b++) {
                const Field field = frame.field(a, b);
                if (field.width) unit_[a * slots_ + b].add(field, 1);
                if (!round && (slot.entering || frame.slots[b].entering)) continue;
                fields_of_[a].cover(field);
                for (int i = 0; i < field.width && a < b; i++)
                    bit_[field.position + i] = {uint32_t(b), uint32_t(1) << i};
            }
            if (round || !slot.fresh) continue;
            if (ends_ > 4) fresh_key_.add(frame.field(0, a), slot.fresh);
            fresh_.push_back({uint32_t(a), uint32_t(slot.fresh)});
        }
    }

    // The most arcs that a state has.
    uint32_t arity() const {
        return ends_ == 4 ? 3 : std::min<uint32_t>(ends_ - 1, uint32_t(slots_ - 1));
    }

    // Calls emit(arc, child, x, y) for each child. The arc's weight is x * y, given as two factors
    // since it may not fit 32 bits. Arcs that close a circuit early are left out.
    template <class Emit>
    void expand(const State& state, Emit&& emit) const {
        if (ends_ > 4) join_one_pair(state, emit);
        else join_all(state, emit);
    }

private:
    // A number of parallel fragments, and the slot at their far end.
    struct Bundle {
        uint32_t slot, fragments;
    };

    const State& unit(uint32_t a, uint32_t b) const { return unit_[a * slots_ + b]; }

    // Calls visit(bundle) for the fragments that end at the current vertex. The bundles come in no
    // particular order, and several may have the same slot.
    template <class Visit>
    void for_each_end(const State& state, Visit&& visit) const {
        for (Bundle bundle : fresh_) visit(bundle);
        (state & fields_of_[0]).for_each_bit([&](int bit) { visit(bit_[bit]); });
    }

    // Returns the weight for dropping a fragment that has become a loop at `slot`. The loop can be
    // spliced in before any other end at that vertex, so the weight is the number of those ends,
    // less the `gone` that another loop took in this step. With no other end the loop is a closed
    // circuit, which counts only at the end of the sweep, where it is the whole graph.
    uint32_t loop_weight(const State& state, uint32_t slot, uint32_t gone) const {
        uint32_t others = unseen_[slot] - gone - 2;
        (state & fields_of_[slot]).for_each_bit([&](int bit) { others += bit_[bit].fragments; });
        return others ? others : closes_;
    }

    // Joins the first end at the current vertex to another, with one arc for each far vertex.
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
        // A state that lost ends to dropped loops has fewer pairs to join. It passes through this
        // step unchanged, so that it can merge with the states that catch up with it.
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

    // Joins all ends that are left at the current vertex: none, two or four.
    template <class Emit>
    void join_all(const State& state, Emit& emit) const {
        uint32_t far[8], ends = 0;
        for_each_end(state, [&](Bundle bundle) {
            std::fill_n(far + ends, 4, bundle.slot);
            ends = std::min(ends + bundle.fragments, 4u);  // a damaged checkpoint may hold more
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
    uint32_t ends_;  // the ends left at the current vertex, if a state has lost none to loops
    bool closes_;    // the current vertex is the last to be taken, so the circuit may close
    std::vector<State> unit_;    // the key of one fragment between two slots; zero for a loop
    std::vector<Bundle> fresh_;  // the current vertex's edges to later ones, in its first step only
    State fresh_key_{};          // those edges as a key, if the vertex takes more than one step
    uint32_t unseen_[MAX_SLOTS];
    State fields_of_[MAX_SLOTS];  // a mask of each slot's fields in a parent's key
    Bundle bit_[64 * WORDS];      // for each bit of a parent's key: its later slot and its value
};

}  // namespace eulerzdd
