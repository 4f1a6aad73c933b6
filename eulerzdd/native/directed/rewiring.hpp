// Draws uniform trails of any digraph, given one trail. That trail is cut into chains at its start
// and at each vertex that it visits more than once, and a draw joins the chains in a new order.
#pragma once

#include <cstring>

#include "directed/circuit.hpp"
#include "directed/shuffler.hpp"

namespace eulerzdd {

class Rewiring final : public Shuffler {
public:
    // `visits` are the trail's vertices, each below `n`. `items` ends with `width` bytes for each
    // step, which a draw reorders. Any bytes before those are a prefix that stays in place.
    Rewiring(Span<const int32_t> visits, size_t n, Bytes items, size_t width, Watch& watch)
        : size_(items.size), fixed_(items.size - (visits.size - 1) * width), width_(width) {
        items_.reserve(size_ + SHORT);
        items_.assign(items.begin(), items.end());
        items_.resize(size_ + SHORT);

        // A closing step from the last visit to the first makes the trail a circuit.
        HugeVector<uint32_t> number(n), degrees;
        const auto number_at = [&](size_t i) { return &number[visits[i]]; };
        scan_ahead(visits.size, watch, number_at, [&](size_t i) { ++*number_at(i); });
        degrees.reserve(std::min(n, visits.size / 2 + 1) + 1);
        for (size_t v = 0; v < n; v++) {
            const bool forks = number[v] > 1 || v == size_t(visits[0]);
            if (forks) degrees.push_back(number[v]);
            number[v] = forks ? uint32_t(degrees.size() - 1) : PASSED;
        }
        graph_ = Layout(std::move(degrees));

        // A chain runs from one cut to the next. The last one ends with the closing step.
        const size_t chains = graph_.arcs();
        HugeVector<uint32_t> tails(chains + 1);
        cuts_.resize(chains + 1);
        size_t chain = 0;
        scan_ahead(visits.size, watch, number_at, [&](size_t i) {
            cuts_[chain] = uint32_t(i), tails[chain] = *number_at(i);
            chain += *number_at(i) != PASSED;
        });
        cuts_[chains] = uint32_t(visits.size - 1), tails[chains] = tails[0];
        HugeVector<uint32_t> free = graph_.first;
        exits_.resize(chains);
        scan_ahead(
            chains, watch, [&](size_t i) { return &free[tails[i]]; },
            [&](size_t i) { exits_[free[tails[i]]++] = {tails[i + 1], uint32_t(i)}; });
    }

private:
    // Most chains are short, and a copy of a fixed length has no branch to mispredict.
    static constexpr size_t SHORT = 16;
    static constexpr uint32_t PASSED = UINT32_MAX;  // a vertex that leaves no choice

    void draw(Workspace& space, Random& random, Watch& watch, uint8_t* output) const override {
        space.order.resize(graph_.arcs());
        Chain* const exits = space.by_chains.exits(graph_);
        std::copy(exits_.begin(), exits_.end(), exits);
        for (size_t v = 0; v < graph_.vertices(); watch.tick(graph_.degree(v++)))
            random.shuffle(exits + graph_.first[v], graph_.degree(v));
        space.by_chains.draw(
            graph_, [](uint32_t, Chain chain) { return chain.head; },
            [](Chain chain) { return chain.number; }, random, watch, space.order.data());
        const auto closing = std::find(space.order.begin(), space.order.end(), graph_.arcs() - 1);
        std::rotate(space.order.begin(), closing + 1, space.order.end());
        spell(space.order, output, watch);
    }

    // Writes the prefix, and then the bytes of the chains in `order`.
    void spell(const HugeVector<uint32_t>& order, uint8_t* output, Watch& watch) const {
        const uint8_t *const steps = items_.data() + fixed_, *const end = output + size_;
        output = std::copy(items_.data(), steps, output);
        const auto cut_at = [&](size_t i) { return &cuts_[order[i]]; };
        scan_ahead(order.size(), watch, cut_at, [&](size_t i) {
            const uint32_t* cut = cut_at(i);
            const size_t bytes = (cut[1] - cut[0]) * width_;
            const uint8_t* chain = steps + cut[0] * width_;
            if (bytes <= SHORT && size_t(end - output) >= SHORT) std::memcpy(output, chain, SHORT);
            else std::memcpy(output, chain, bytes);
            output += bytes;
        });
    }

    const size_t size_, fixed_, width_;
    HugeVector<uint8_t> items_;
    HugeVector<uint32_t> cuts_;  // the first step of each chain, and the closing step
    Layout graph_;
    HugeVector<Chain> exits_;
};

}  // namespace eulerzdd
