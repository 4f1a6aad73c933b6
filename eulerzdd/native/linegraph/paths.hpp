// The native back end for step 5 of linegraph/steps.py. It counts the Hamiltonian paths of L(G)
// that satisfy the constraint, or builds their ZDD. stages.hpp describes the states.
#pragma once

#include <cmath>

#include "common/layer.hpp"
#include "common/parallel.hpp"
#include "linegraph/reduce.hpp"
#include "linegraph/stages.hpp"

namespace eulerzdd {

// Sweeps the stages in order. The subclass `Kind` provides advance_with<WORDS>, which sweeps one.
template <class Kind>
class PathSearch : public Layers {
public:
    // The first variable that is not yet swept.
    int32_t variable() const { return step_ ? plan_.stages[step_ - 1].end : 0; }

    // Sweeps whole stages until at least `states` more states have been expanded. Returns whether
    // all stages are done.
    bool advance(size_t states, Watch& watch) {
        for (states += states_seen_; step_ < plan_.stages.size() && states_seen_ < states; step_++)
            with_constant<1, 2, 0>(key_words_, [&](auto WORDS) {
                static_cast<Kind*>(this)->template advance_with<WORDS>(plan_.stages[step_], watch);
            });
        return step_ == plan_.stages.size();
    }

protected:
    // Begins with one record, in which the two terminals are joined. Its payload is `first`.
    PathSearch(const Stages& plan, size_t max_payload, uint64_t first, size_t max_memory,
               size_t threads)
        : Layers(plan.key_words, max_payload, max_memory, threads), plan_(plan) {
        layer_ = Layer(pool_, key_words_ + 1, 1, 1);
        uint64_t* root = layer_.writer(0).append(0);
        std::fill_n(root, key_words_, 0);
        flip<0>(root, plan.fields[0], 1), flip<0>(root, plan.fields[1], 1);
        root[key_words_] = first;
    }

    template <int WORDS>
    static uint32_t get(const uint64_t* key, Field field) {
        const uint64_t word = key[WORDS == 1 ? 0 : field.position / 64];
        return word >> field.position % 64 & ((uint64_t(1) << field.width) - 1);
    }

    template <int WORDS>
    static void flip(uint64_t* key, Field field, uint64_t bits) {
        key[WORDS == 1 ? 0 : field.position / 64] ^= bits << field.position % 64;
    }

    // Writes a record for each child of `count` states, which lie `stride` words apart. Ways that
    // close a cycle too soon are skipped. fill(state, way, payload) writes each record's payload.
    template <int WORDS, class Fill>
    void expand(const Stages::Stage& stage, const uint64_t* states, size_t count, size_t stride,
                Layer::Writer& writer, Fill fill) const {
        const size_t words = WORDS ? WORDS : key_words_;
        const Field *const fields = plan_.fields.data(), entry_field = plan_.entry_field;
        const Stages::Join* const joins = stage.joins.data();
        uint64_t few[WORDS + 1];
        std::vector<uint64_t> many(WORDS ? 0 : words);
        uint64_t* const key = WORDS ? few : many.data();
        for (size_t state = 0; state < count; state++, states += stride) {
            const uint32_t entry = get<WORDS>(states, entry_field);
            const uint32_t first = stage.first[entry], ways = stage.first[entry + 1] - first;
            for (uint32_t i = 0; i < ways; i++) {
                const Stages::Way way = stage.ways[first + i];
                for (size_t w = 0; w < words; w++) key[w] = states[w];
                bool is_cycle = false;
                for (uint32_t at = way.first; at < way.last; at++) {
                    // The edge makes far_a and far_b the two ends of one fragment. A vertex with no
                    // edge yet is its own far end.
                    const auto [a, b] = joins[at];
                    const uint32_t to_a = get<WORDS>(key, fields[a]), far_a = a ^ to_a;
                    const uint32_t to_b = get<WORDS>(key, fields[b]), far_b = b ^ to_b;
                    is_cycle |= far_a == b;
                    flip<WORDS>(key, fields[a], to_a), flip<WORDS>(key, fields[b], to_b);
                    flip<WORDS>(key, fields[far_a], a ^ far_b);
                    flip<WORDS>(key, fields[far_b], b ^ far_a);
                    if (is_cycle) break;
                }
                if (is_cycle) continue;
                flip<WORDS>(key, entry_field, entry);
                if (way.closes) std::fill_n(key, words, 0);
                flip<WORDS>(key, entry_field, way.exit);
                uint64_t* record = writer.append(hash_words(key, words));
                for (size_t w = 0; w < words; w++) record[w] = key[w];
                fill(state, i, record + words);
            }
        }
    }

    const Stages& plan_;
};

// Counts the paths, holding only two layers at a time. A record's payload is the number of ways to
// reach its state.
class PathCounter : public PathSearch<PathCounter> {
public:
    PathCounter(const Stages& plan, size_t max_memory, size_t threads)
        : PathSearch(plan, most_limbs(plan), 1, max_memory, threads) {}

    // The number of paths. All stages must be done.
    Natural count() const {
        Natural sum;
        for (size_t bucket = 0; bucket < layer_.buckets(); bucket++)
            layer_.for_each(bucket, [&](const uint64_t* record) {
                sum.add(Natural({record + key_words_, layer_.stride() - key_words_}));
            });
        return sum;
    }

    template <int WORDS>
    void advance_with(const Stages::Stage& stage, Watch& watch) {
        const size_t limbs = size_t(std::log2(records() + 1.0) + bits_) / 64 + 1;
        const size_t stride = key_words_ + limbs;
        Layer next = next_layer(limbs);
        std::vector<size_t> bits(threads_);
        parallel_for(layer_.buckets(), threads_now(), watch, [&](size_t thread, size_t bucket) {
            const size_t states = add_up<WORDS, 0>(thread, bucket, limbs);
            layer_.release(bucket);
            const uint64_t* const counts = mergers_[thread].entries() + key_words_;
            // The bitwise or of the counts' second highest limbs, and of their highest limbs. These
            // give the bit length of the largest count.
            uint64_t top[2] = {1, 0};
            expand<WORDS>(stage, counts - key_words_, states, stride, next.writer(thread),
                          [&](size_t state, uint32_t, uint64_t* payload) {
                              const uint64_t* count = counts + state * stride;
                              for (size_t i = 0; i < limbs; i++) payload[i] = count[i];
                              top[0] |= count[limbs - 1 - (limbs > 1)], top[1] |= count[limbs - 1];
                          });
            const size_t spare = top[1] ? __builtin_clzll(top[1]) : 64 + __builtin_clzll(top[0]);
            bits[thread] = std::max(bits[thread], 64 * limbs - std::min(spare, 64 * limbs));
            states_seen_ += states;
        });
        bits_ = *std::max_element(bits.begin(), bits.end());
        layer_ = std::move(next);
    }

private:
    static size_t most_limbs(const Stages& plan) {
        double bits = 64;
        for (const Stages::Stage& stage : plan.stages) bits += std::log2(stage.arity);
        return size_t(bits) / 64 + 2;
    }

    size_t bits_ = 1;  // no count in the current layer has more bits
};

// Builds the ZDD. The sweep stores the arcs between states, and `reduce` then turns them into
// nodes. A record's payload is the arc that leads to its state.
class PathBuilder : public PathSearch<PathBuilder> {
public:
    PathBuilder(const Stages& plan, size_t max_memory, size_t threads)
        : PathSearch(plan, 1, 0, max_memory, threads) {
        levels_.reserve(plan.stages.size() + 1);
        levels_.emplace_back(budget_).arcs.reserve(1);
    }

    template <int WORDS>
    void advance_with(const Stages::Stage& stage, Watch& watch) {
        const size_t most = records(), arity = stage.arity;
        if (most * arity >= INT32_MAX) throw std::bad_alloc();
        int32_t* const incoming = levels_.back().arcs.data();
        Level& level = levels_.emplace_back(budget_);
        int32_t* const arcs = level.arcs.reserve(most * arity);
        uint32_t* const entries = stage.first.size() > 2 ? level.entries.reserve(most) : nullptr;
        Layer next = next_layer(1);
        std::atomic<size_t> numbered{0};
        parallel_for(layer_.buckets(), threads_now(), watch, [&](size_t thread, size_t bucket) {
            std::vector<std::pair<uint32_t, uint32_t>> arrivals(layer_.records(bucket));
            auto* arrival = arrivals.data();
            const size_t count = mergers_[thread].merge<WORDS, 0>(
                layer_, bucket, key_words_, 0, [&](uint32_t state, uint64_t*, const uint64_t* arc) {
                    *arrival++ = {uint32_t(*arc), state};
                });
            layer_.release(bucket);
            const size_t offset = numbered.fetch_add(count);
            for (const auto& [arc, state] : arrivals) incoming[arc] = int32_t(offset + state + 1);
            const uint64_t* const states = mergers_[thread].entries();
            std::fill_n(arcs + offset * arity, count * arity, 0);
            for (size_t i = 0; entries && i < count; i++)
                entries[offset + i] = get<WORDS>(states + i * key_words_, plan_.entry_field);
            expand<WORDS>(stage, states, count, key_words_, next.writer(thread),
                          [&](size_t state, uint32_t way, uint64_t* payload) {
                              *payload = (offset + state) * arity + way;
                          });
        });
        states_seen_ += level.states = numbered;
        level.arcs.shrink(numbered * arity);
        layer_ = std::move(next);
    }

    // Builds the reduced table in `reducer`, from the last stage up. All stages must be done.
    // Variable v is renamed to names[v]. A name of -1 drops the variable, which every path must
    // then have.
    void reduce(Span<const int32_t> names, Reducer& reducer, Watch& watch) {
        for (size_t bucket = 0; bucket < layer_.buckets(); bucket++)
            layer_.for_each(bucket, [&](const uint64_t* record) {
                levels_.back().arcs[record[key_words_]] = 1;
            });
        Buffer<int32_t> node_of(budget_);  // the ZDD node for each value that an arc can hold
        node_of.reserve(2)[0] = DEAD_END, node_of[1] = GOAL;
        for (size_t step = plan_.stages.size(); step--; levels_.pop_back()) {
            const Stages::Stage& stage = plan_.stages[step];
            const size_t states = levels_.back().states, arity = stage.arity;
            int32_t* const nodes = levels_.back().arcs.data();
            for (size_t arc = 0; arc < states * arity; arc++) nodes[arc] = node_of[nodes[arc]];
            reduce_stage(stage, levels_.back(), names, reducer, watch);
            node_of.reserve(states + 1);
            for (size_t state = 0; state < states; state++)
                node_of[state + 1] = nodes[state * arity];
        }
    }

private:
    // The states before one stage, with an arc for each state and way. An arc holds 0 if it leads
    // nowhere, and otherwise 1 plus the number of its state in the next level.
    struct Level {
        explicit Level(Budget& budget) : arcs(budget), entries(budget) {}

        Buffer<int32_t> arcs;
        Buffer<uint32_t> entries;  // each state's entry; empty if the stage has only one
        size_t states = 0;
    };

    // Makes the ZDD nodes of one stage. At first, each arc of `level` holds the node that its way
    // leads to. The forks are handled from the last variable up, and each fork's node overwrites
    // its high child's. So a state's own node ends up in its first arc.
    void reduce_stage(const Stages::Stage& stage, Level& level, Span<const int32_t> names,
                      Reducer& reducer, Watch& watch) {
        // Sort the states by entry. rows[ends[e]] to rows[ends[e + 1] - 1] are then the indices of
        // the first arcs of entry e's states.
        std::vector<uint32_t> ends(stage.first.size() + 1);
        auto entry = [&](size_t state) { return level.entries.data() ? level.entries[state] : 0; };
        for (size_t state = 0; state < level.states; state++) ends[entry(state) + 2]++;
        std::partial_sum(ends.begin(), ends.end(), ends.begin());
        Buffer<uint32_t> rows(budget_);
        rows.reserve(level.states);
        for (size_t state = 0; state < level.states; state++)
            rows[ends[entry(state) + 1]++] = uint32_t(state * stage.arity);

        int32_t* const nodes = level.arcs.data();
        for (auto first = stage.forks.begin(), last = first; first != stage.forks.end();
             first = last) {
            size_t most = 0;
            for (; last != stage.forks.end() && last->variable == first->variable; last++)
                most += ends[last->entry + 1] - ends[last->entry];
            if (names[first->variable] < 0) continue;
            reducer.add(names[first->variable], most, nodes, watch, [&](auto request) {
                for (auto fork = first; fork != last; fork++) {
                    const auto [variable, entry, high, low] = *fork;
                    for (uint32_t i = ends[entry], end = ends[entry + 1]; i < end; i++)
                        request(low == Stages::NO_WAY ? DEAD_END : nodes[rows[i] + low],
                                nodes[rows[i] + high], rows[i] + high);
                }
            });
        }
    }

    std::vector<Level> levels_;  // the first has only the arc to the root
};

}  // namespace eulerzdd
