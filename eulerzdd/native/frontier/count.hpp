// The counting sweep. A record's payload is the number of ways to reach its state.
#pragma once

#include "common/parallel.hpp"
#include "frontier/sweep.hpp"

namespace eulerzdd {

class CountingSweep : public Sweep {
public:
    // Starts before step `step` from `parts`: any records of that layer, as `take` gives them.
    CountingSweep(const Plan& plan, size_t step, const std::vector<Limbs>& parts, size_t max_memory,
                  size_t threads, Watch& watch)
        : Sweep(plan, plan.limbs_before(plan.steps.size()), max_memory, threads) {
        step_ = step;
        const size_t stride = plan.key_words + plan.limbs_before(step);
        size_t words = 0;
        for (Limbs part : parts) words += part.size;
        layer_ = Layer(pool_, stride, words / stride, 1);
        with_key_words([&](auto WORDS) {
            for (Limbs part : parts)
                for (size_t at = 0; at + stride <= part.size; at += stride, watch.tick()) {
                    uint64_t* record = layer_.writer(0).append(Key<WORDS>::at(&part[at]).hash());
                    for (size_t i = 0; i < stride; i++) record[i] = part[at + i];
                }
        });
    }

    void advance(Watch& watch) {
        const size_t limbs = plan_.limbs_before(step_ + 1);
        Layer next = next_layer(limbs);
        with_key_words([&](auto WORDS) {
            const Transition<WORDS> transition(plan_, step_);
            with_limbs<WORDS>(limbs, [&](auto LIMBS) {
                parallel_for(layer_.buckets(), threads_now(), watch,
                             [&](size_t thread, size_t bucket) {
                                 const size_t states = add_up<WORDS, LIMBS>(thread, bucket, limbs);
                                 layer_.release(bucket);
                                 expand<WORDS, LIMBS>(transition, mergers_[thread].entries(),
                                                      states, limbs, next.writer(thread));
                                 states_seen_ += states;
                             });
            });
        });
        layer_ = std::move(next);
        step_++;
    }

    // Calls sink(shard, record) for each distinct state, with its whole count. The layer stays.
    //
    // The shard is a hash of the fragments at the frontier's last vertices alone. Few steps touch
    // those, so most children belong to their parent's shard.
    template <class Sink>
    void take(size_t shards, Watch& watch, Sink&& sink) {
        const size_t limbs = plan_.limbs_before(step_);
        with_key_words([&](auto WORDS) {
            const Key<WORDS> sticky = sticky_fields<WORDS>(shards);
            for (size_t bucket = 0; bucket < layer_.buckets(); bucket++, watch.poll()) {
                const size_t states = add_up<WORDS, 0>(0, bucket, limbs);
                for (size_t i = 0; i < states; i++) {
                    const uint64_t* record = mergers_[0].entries() + i * layer_.stride();
                    sink(((Key<WORDS>::at(record) & sticky).hash() >> 32) * shards >> 32, record);
                }
            }
        });
    }

    size_t stride() const { return layer_.stride(); }

private:
    // Each pair of lengths takes seconds to compile, and beside a long key the limbs matter little.
    template <int WORDS, class Run>
    static void with_limbs(size_t limbs, Run&& run) {
        if constexpr (WORDS == 1) with_constant<1, 0>(limbs, run);
        else if constexpr (WORDS == 2) with_constant<1, 2, 3, 0>(limbs, run);
        else if constexpr (WORDS == 3) with_constant<2, 3, 0>(limbs, run);
        else with_constant<0>(limbs, run);
    }

    template <int WORDS, size_t LIMBS>
    __attribute__((flatten)) static void expand(const Transition<WORDS>& transition,
                                                const uint64_t* entry, size_t states,
                                                size_t any_limbs, Layer::Writer& writer) {
        const size_t limbs = LIMBS ? LIMBS : any_limbs;
        for (; states--; entry += WORDS + limbs)
            transition.expand(Key<WORDS>::at(entry),
                              [&](uint32_t, const Key<WORDS>& child, uint64_t x, uint32_t y) {
                                  const uint64_t weight = x * y;
                                  uint64_t* record = writer.append(child.hash());
                                  child.store(record);
                                  Wide carry = 0;
                                  for (size_t i = WORDS; i < WORDS + limbs; i++, carry >>= 64)
                                      record[i] = uint64_t(carry += Wide(entry[i]) * weight);
                              });
    }

    // The fields of enough late vertices to tell several times more classes apart than there are
    // shards.
    template <int WORDS>
    Key<WORDS> sticky_fields(size_t shards) const {
        Key<WORDS> mask{};
        if (!step_) return mask;
        const Stage& stage = plan_.stages[plan_.steps[step_ - 1].vertex];
        for (size_t a = stage.slots.size() - 1, classes = 1; a > 1 && classes < 4 * shards; a--) {
            for (size_t b = 1; b < a; b++) mask.cover(stage.field(a, b));
            classes *= a - 1;
        }
        return mask;
    }
};

}  // namespace eulerzdd
