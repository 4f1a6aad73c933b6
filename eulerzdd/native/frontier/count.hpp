// The counting sweep. A record's payload is the number of ways to reach its state.
//
// Whenever memory is about to run out, the sweep merges and packs all the records that it holds,
// and goes on. The less memory it has, the more often it does so; with enough, never.
#pragma once

#include "common/parallel.hpp"
#include "frontier/sweep.hpp"

namespace eulerzdd {

class CountingSweep : public Sweep {
public:
    // Starts before step `step` with an empty layer, laid out for about `records` unmerged records.
    CountingSweep(const Plan& plan, size_t step, size_t records, size_t max_memory, size_t threads,
                  size_t chunk_bytes)
        : Sweep(plan, plan.limbs_before(plan.steps.size()), max_memory, threads, chunk_bytes),
          max_memory_(budget_.left()),
          written_(records) {
        step_ = step;
        layer_ = Layer(pool_, plan.key_words + plan.limbs_before(step), records, 1);
    }

    // Adds records in the format that `take` gives. A state may occur more than once.
    void add(Limbs words, Watch& watch) {
        const size_t stride = layer_.stride();
        size_t needed = headroom(layer_, written_ / layer_.buckets());
        for (size_t i = 0; i < words.size / stride; i++, watch.tick(stride)) {
            if (i % 64 == 0 && pool_.room() < needed) {
                pack(layer_, watch);
                needed = std::min(needed, affordable_headroom());
            }
            const uint64_t* record = &words[i * stride];
            std::copy_n(record, stride, layer_.writer(0).append(hash_words(record, key_words_)));
        }
    }

    void advance(Watch& watch) {
        const size_t limbs = plan_.limbs_before(step_ + 1);
        Layer next(pool_, key_words_ + limbs, written_ * 3 / 2, threads_now());
        with_key_words([&](auto WORDS) {
            const Transition<WORDS> transition(plan_, step_);
            with_limbs<WORDS>(limbs, [&](auto LIMBS) {
                written_ = fill(next, watch, [&](size_t thread, size_t bucket) {
                    const size_t states = add_up<WORDS, LIMBS>(thread, bucket, limbs);
                    layer_.release(bucket);
                    expand<WORDS, LIMBS>(transition, mergers_[thread].entries(), states, limbs,
                                         next.writer(thread));
                    states_seen_ += states;
                });
            });
        });
        layer_ = std::move(next);
        step_++;
    }

    // Reads out the layer, without removing it. The buckets are dealt into `parts` parts, and for
    // each distinct state in part number `part`, sink(shard, record) gets its key and its total
    // count.
    //
    // A state's shard depends only on the fragments at the frontier's last vertices. Few steps
    // change those, so most children belong to their parent's shard.
    template <class Sink>
    void take(size_t shards, size_t part, size_t parts, Watch& watch, Sink&& sink) {
        const Key<MAX_KEY_WORDS> sticky = sticky_fields(shards);
        uint64_t masked[MAX_KEY_WORDS];
        for (size_t bucket = part; bucket < layer_.buckets(); bucket += parts, watch.poll()) {
            const bool was_packed = layer_.packed_records(bucket);
            const size_t states = merge(layer_, 0, bucket);
            const uint64_t* record = mergers_[0].entries();
            if (was_packed) layer_.pack(bucket, record, states);
            for (size_t i = 0; i < states; i++, record += stride()) {
                for (size_t w = 0; w < key_words_; w++) masked[w] = record[w] & sticky.word[w];
                sink((hash_words(masked, key_words_) >> 32) * shards >> 32, record);
            }
        }
    }

    size_t stride() const { return layer_.stride(); }
    size_t packings() const { return packings_; }  // how often a step has been short of memory

private:
    // Calls work(thread, bucket) for each bucket of the current layer, and returns the number of
    // records that it wrote to `next`. When memory runs low, it pauses to pack both layers.
    size_t fill(Layer& next, Watch& watch, const std::function<void(size_t, size_t)>& work) {
        const size_t buckets = layer_.buckets();
        size_t needed = headroom(next, written_ / buckets), merged_away = 0;
        for (std::atomic<size_t> begun{0};; packings_++) {
            parallel_for(buckets - begun, threads_now(), watch, [&](size_t thread, size_t) {
                if (pool_.room() >= needed) work(thread, begun++);
            });
            const size_t unmerged = next.records();
            if (begun == buckets) return unmerged + merged_away;
            pack(layer_, watch);
            pack(next, watch);
            merged_away += unmerged - next.records();
            needed = std::min(needed, affordable_headroom());
        }
    }

    // The largest headroom to ask for just after packing. A twelfth of the memory is set aside for
    // loose records first, since with less, packing would take nearly all the time. If that leaves
    // no headroom, the sweep goes on until it finishes or runs out of memory.
    size_t affordable_headroom() {
        const size_t room = pool_.room();
        return room - std::min(room, max_memory_ / 12);
    }

    // The bytes to keep free so that each thread can still write or merge `records` records of
    // `layer`, and begin a new chunk in each of its buckets. The last term is a safety margin.
    size_t headroom(const Layer& layer, size_t records) const {
        const size_t words = records * (layer.stride() + 2) + layer.buckets() * pool_.words;
        return threads_now() * 8 * words + max_memory_ / 32;
    }

    // Merges and packs the buckets that have loose records.
    void pack(Layer& layer, Watch& watch) {
        parallel_for(layer.buckets(), threads_now(), watch, [&](size_t thread, size_t bucket) {
            if (layer.records(bucket) == layer.packed_records(bucket)) return;
            const size_t states = merge(layer, thread, bucket);
            layer.pack(bucket, mergers_[thread].entries(), states);
        });
    }

    // Merges a bucket into the thread's merger, and returns the number of its states.
    [[gnu::noinline]] size_t merge(Layer& layer, size_t thread, size_t bucket) {
        size_t states = 0;
        with_key_words([&](auto WORDS) {
            states = add_up<WORDS, 0>(layer, thread, bucket, layer.stride() - WORDS);
        });
        return states;
    }

    // Calls run(LIMBS) with `limbs` as a compile-time constant, or with 0 for the general code.
    // Each combination of WORDS and LIMBS takes a second to compile, so only those of large sweeps
    // are specialised. One-word keys make small layers, and with long keys the limbs matter little.
    template <int WORDS, class Run>
    static void with_limbs(size_t limbs, Run&& run) {
        if constexpr (WORDS == 2) with_constant<1, 2, 3, 0>(limbs, run);
        else if constexpr (WORDS == 3) with_constant<2, 3, 0>(limbs, run);
        else with_constant<0>(limbs, run);
    }

    // Writes a record for each child of the merged states. Its count is the parent's count times
    // the arc's weight.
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

    // Returns a mask of the fields that decide a state's shard: those of the frontier's last
    // vertices. It takes enough vertices to sort the states into several times more classes than
    // there are shards.
    Key<MAX_KEY_WORDS> sticky_fields(size_t shards) const {
        Key<MAX_KEY_WORDS> mask{};
        if (!step_) return mask;
        const Frame& frame = plan_.frames[plan_.steps[step_ - 1].vertex];
        for (size_t a = frame.slots.size() - 1, classes = 1; a > 1 && classes < 4 * shards; a--) {
            for (size_t b = 1; b < a; b++) mask.cover(frame.field(a, b));
            classes *= a - 1;
        }
        return mask;
    }

    const size_t max_memory_;
    size_t written_;  // the records of the layer, before any were merged
    size_t packings_ = 0;
};

}  // namespace eulerzdd
