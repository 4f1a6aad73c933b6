// Beam search for a vertex order. It grows connected prefixes one vertex at a time, and keeps the
// best few of each length.
#pragma once

#include <tuple>
#include <unordered_set>

#include "structure/cut_model.hpp"

namespace eulerzdd {

class BeamSearch {
public:
    explicit BeamSearch(const CutModel& model)
        : model_(model), ends_(model.size()), inward_(model.links.size()) {}

    // Returns the best order that begins at one of `starts`, keeping `width` prefixes of each
    // length. If `max_work` runs out, the result is only a prefix.
    Order run(Span<const int32_t> starts, size_t width, size_t max_work, Watch& watch) {
        std::vector<Prefix> beam(1);
        std::vector<std::pair<int32_t, int32_t>> history;  // (the parent's entry, the vertex added)
        std::unordered_set<uint64_t> seen;
        auto worse = [](const Prefix& a, const Prefix& b) {
            return std::tie(a.score, a.hash) > std::tie(b.score, b.hash);
        };
        size_t work = 0;
        for (size_t size = 0; size < model_.size() && work < max_work; size++) {
            candidates_.clear();
            for (const Prefix& prefix : beam) {
                const size_t looked_at = extend(prefix, starts);
                work += looked_at;
                watch.tick(looked_at);
            }
            beam.clear();
            seen.clear();
            std::make_heap(candidates_.begin(), candidates_.end(), worse);
            for (; beam.size() < width && !candidates_.empty(); candidates_.pop_back()) {
                std::pop_heap(candidates_.begin(), candidates_.end(), worse);
                Prefix& best = candidates_.back();
                if (!seen.insert(best.hash).second) continue;
                move_cut(best);
                history.emplace_back(best.entry, best.vertex);
                best.entry = int32_t(history.size() - 1);
                beam.push_back(best);
            }
            cuts_.swap(next_cuts_);
            next_cuts_.clear();
        }
        Order order{{}, beam[0].cost, work};
        for (int32_t entry = beam[0].entry; entry >= 0; entry = history[entry].first)
            order.vertices.push_back(history[entry].second);
        std::reverse(order.vertices.begin(), order.vertices.end());
        return order;
    }

private:
    // A prefix's score is its cost so far, plus the cost of this many more vertices on its cut with
    // all possible states present. That penalises a wide cut before it has filled.
    static constexpr double FORESIGHT = 2;

    // The first vertices of an order. Its cut, the links that leave those vertices, is a range of
    // `cuts_`. `last` is the predicted number of states on the cut. `hash` identifies the set of
    // vertices, whatever their order, and `entry` is an index into the history.
    struct Prefix {
        double score = 0, cost = 0, last = 1;
        uint64_t hash = 0;
        int32_t entry = -1, vertex = -1;
        uint32_t cut_begin = 0, cut_end = 0;
    };

    static uint64_t vertex_hash(uint64_t v) {
        v = (v + 1) * 0x9E3779B97F4A7C15ull;
        v = (v ^ v >> 31) * 0xD6E8FEB86659FD93ull;
        return v ^ v >> 32;
    }

    Span<const int32_t> cut_of(const Prefix& prefix) const {
        return {cuts_.data() + prefix.cut_begin, prefix.cut_end - prefix.cut_begin};
    }

    // Makes a candidate of each way to add one vertex, and returns the work done.
    size_t extend(const Prefix& prefix, Span<const int32_t> starts) {
        const auto& links = model_.links;
        frontier_.clear();
        for (int32_t i : cut_of(prefix)) {
            if (!ends_[links[i].to]) frontier_.push_back(links[i].to);
            ends_[links[i].to] += links[i].edges;
            inward_[links[i].reverse] = true;
        }
        CutModel::Tally before;
        for (int32_t v : frontier_) model_.change(before, 0, ends_[v]);
        if (frontier_.empty()) frontier_.assign(starts.begin(), starts.end());
        size_t work = cut_of(prefix).size;
        for (int32_t v : frontier_) {
            CutModel::Tally after = before;
            model_.change(after, ends_[v], 0);
            for (int32_t i = model_.first[v]; i < model_.first[v + 1]; i++, work++)
                if (!inward_[i])
                    model_.change(after, ends_[links[i].to], ends_[links[i].to] + links[i].edges);
            const double full = model_.full(after);
            Prefix& next = candidates_.emplace_back(prefix);
            next.last = std::min(full, prefix.last * model_.growth(v));
            next.cost += model_.cost(v, prefix.last, next.last);
            next.score = next.cost + FORESIGHT * model_.cost(v, full, full);
            next.hash ^= vertex_hash(v);
            next.vertex = v;
        }
        for (int32_t i : cut_of(prefix)) ends_[links[i].to] = inward_[links[i].reverse] = 0;
        return work;
    }

    // Computes a chosen candidate's own cut, in `next_cuts_`. Until then it shares its parent's.
    void move_cut(Prefix& prefix) {
        const uint32_t begin = uint32_t(next_cuts_.size());
        for (int32_t i : cut_of(prefix)) {
            if (model_.links[i].to == prefix.vertex) inward_[model_.links[i].reverse] = true;
            else next_cuts_.push_back(i);
        }
        for (int32_t i = model_.first[prefix.vertex]; i < model_.first[prefix.vertex + 1]; i++)
            if (!std::exchange(inward_[i], false)) next_cuts_.push_back(i);
        prefix.cut_begin = begin;
        prefix.cut_end = uint32_t(next_cuts_.size());
    }

    const CutModel& model_;
    std::vector<Prefix> candidates_;
    std::vector<int32_t> cuts_, next_cuts_, frontier_;
    std::vector<int32_t> ends_;  // the number of cut edges at each vertex; zero between uses
    std::vector<char> inward_;   // whether each link leads into the prefix; false between uses
};

}  // namespace eulerzdd
