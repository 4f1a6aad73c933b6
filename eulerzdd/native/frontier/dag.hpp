// The indexing sweep, which keeps the arcs between states and forgets their keys.
#pragma once

#include <mutex>

#include "common/parallel.hpp"
#include "frontier/sweep.hpp"

namespace eulerzdd {

// An arc of the DAG, whose nodes are called rows. Rows are numbered from the root down, and the row
// after the last is the goal. An arc of weight 0 leads nowhere.
struct DagArc {
    uint32_t child, weight;
};

// Builds the DAG, with a row for each state. A record's payload is the arc that leads to its state;
// that arc's child is filled in when the record is merged and the state gets its row.
class IndexingSweep : public Sweep {
public:
    Buffer<uint32_t> first;  // the first arc of each row, and one past the last
    Buffer<DagArc> arcs;
    size_t rows = 0;
    // Pairs (arc, factor) for the arcs whose weight does not fit 32 bits. The true weight is the
    // stored one times the factor. frontier/dag.py adds a row for each such factor.
    std::vector<uint32_t> overflows;

    // The DAG begins with one row for each of `factors`, and that row has a single arc with the
    // factor as its weight. These rows place the loops (see replay.hpp).
    IndexingSweep(const Plan& plan, Span<const uint32_t> factors, size_t max_memory, size_t threads)
        : Sweep(plan, 1, max_memory, threads), first(budget_), arcs(budget_) {
        for (size_t thread = 0; thread < threads; thread++) incoming_.emplace_back(budget_);
        first.reserve(factors.size + 1)[0] = 0;
        arcs.reserve(factors.size + 1);
        for (uint32_t weight : factors) {
            arcs[rows] = {uint32_t(rows + 1), weight};
            rows++;
            first[rows] = uint32_t(rows);
        }
        layer_ = Layer(pool_, plan.key_words + 1, 1, 1);
        uint64_t* root = layer_.writer(0).append(0);
        std::fill_n(root, plan.key_words, 0);
        root[plan.key_words] = NO_ARC;
    }

    void advance(Watch& watch) {
        with_key_words([&](auto WORDS) { advance<WORDS>(watch); });
        if (++step_ < plan_.steps.size()) return;
        for (size_t bucket = 0; bucket < layer_.buckets(); bucket++)
            layer_.for_each(bucket, [&](const uint64_t* record) {
                arcs[record[plan_.key_words]].child = uint32_t(rows);
            });
    }

private:
    static constexpr uint32_t NO_ARC = UINT32_MAX;

    struct Incoming {
        uint32_t arc, state;
    };

    template <int WORDS>
    void advance(Watch& watch) {
        const Transition<WORDS> transition(plan_, step_);
        const size_t arity = transition.arity(), base = first[rows], most = records();
        if (base + most * arity >= NO_ARC - 2) throw std::length_error("it has over 2^32 arcs");
        arcs.reserve(base + most * arity);
        Layer next = next_layer(1);
        std::atomic<size_t> numbered{0};
        parallel_for(layer_.buckets(), threads_now(), watch, [&](size_t thread, size_t bucket) {
            Incoming* const begin = incoming_[thread].reserve(layer_.records(bucket));
            Incoming* end = begin;
            const size_t states = mergers_[thread].merge<WORDS, 0>(
                layer_, bucket, WORDS, 0, [&](uint32_t state, uint64_t*, const uint64_t* arc) {
                    *end++ = {uint32_t(*arc), state};
                });
            layer_.release(bucket);
            const size_t offset = numbered.fetch_add(states);
            for (const Incoming* in = begin; in != end; in++)
                if (in->arc != NO_ARC) arcs[in->arc].child = uint32_t(rows + offset + in->state);
            for (size_t i = 0; i < states; i++) {
                const size_t own = base + (offset + i) * arity;
                std::fill_n(&arcs[own], arity, DagArc{0, 0});
                const auto state = Key<WORDS>::at(mergers_[thread].entries() + i * WORDS);
                transition.expand(
                    state, [&](uint32_t arc, const Key<WORDS>& child, uint32_t x, uint32_t y) {
                        const bool fits = uint64_t(x) * y <= UINT32_MAX;
                        arcs[own + arc].weight = fits ? x * y : x;
                        if (!fits) add_overflow(uint32_t(own + arc), y);
                        uint64_t* record = next.writer(thread).append(child.hash());
                        child.store(record);
                        record[WORDS] = own + arc;
                    });
            }
        });
        first.reserve(rows + numbered + 1);
        for (size_t i = 1; i <= numbered; i++) first[rows + i] = uint32_t(base + i * arity);
        rows += numbered;
        states_seen_ += numbered;
        layer_ = std::move(next);
    }

    void add_overflow(uint32_t arc, uint32_t factor) {
        const std::lock_guard lock(mutex_);
        overflows.insert(overflows.end(), {arc, factor});
    }

    std::vector<Buffer<Incoming>> incoming_;
    std::mutex mutex_;
};

}  // namespace eulerzdd
