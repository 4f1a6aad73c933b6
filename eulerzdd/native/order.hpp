// Beam search for a vertex order with few states on its cuts (see order.py).
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>
#include <vector>

#include "common.hpp"

namespace eulerzdd {

class OrderSearch {
public:
    struct Result {
        std::vector<int32_t> order;  // only its beginning, if the work ran out
        double states;               // modelled, summed over the cuts
        size_t work;                 // edges looked at
    };

    // The graph is connected and has no loop. With `merge`, ends at one vertex are alike.
    OrderSearch(int32_t n, Ends ends, bool merge) : merge_(merge), first_(n + 1), degree_(n) {
        std::vector<std::pair<int32_t, int32_t>> darts;
        for (size_t port = 0; port < ends.size; port++)
            darts.emplace_back(ends[port], ends[port ^ 1]);
        std::sort(darts.begin(), darts.end());
        for (size_t i = 0; i < darts.size(); i++) {
            if (!i || darts[i] != darts[i - 1]) {
                links_.push_back({darts[i].second, 0, 0});
                first_[darts[i].first + 1]++;
            }
            links_.back().edges++;
            degree_[darts[i].first]++;
        }
        std::partial_sum(first_.begin(), first_.end(), first_.begin());
        std::vector<int32_t> next(first_);
        for (Link& link : links_) link.reverse = next[link.to]++;
        for (size_t k = 0; k <= MODELLED_ENDS; k++)
            log_pairings_.push_back(k < 2 ? 0 : log_pairings_[k - 2] + std::log(k - 1));
    }

    // Grows connected sets from the vertices `starts`, and keeps the `width` best of each size.
    Result run(Span<const int32_t> starts, size_t width, double foresight, size_t max_work,
               Watch& watch) const {
        Scratch scratch{std::vector<int32_t>(degree_.size()), std::vector<char>(links_.size()), {}};
        std::vector<Prefix> beam(1), grown;
        std::vector<int32_t> cuts, grown_cuts;
        std::vector<std::pair<int32_t, int32_t>> history;  // (the entry before, vertex)
        std::vector<Prefix> candidates;
        std::unordered_set<uint64_t> seen;
        size_t work = 0;
        for (size_t size = 0; size < degree_.size() && work < max_work; size++) {
            candidates.clear();
            for (size_t i = 0; i < beam.size(); i++) {
                const size_t looked_at =
                    extend(beam[i], cuts, starts, foresight, scratch, candidates);
                work += looked_at;
                watch.tick(looked_at);
            }
            grown.clear();
            grown_cuts.clear();
            seen.clear();
            auto worse = [](const Prefix& a, const Prefix& b) {
                return std::tie(a.score, a.hash) > std::tie(b.score, b.hash);
            };
            std::make_heap(candidates.begin(), candidates.end(), worse);
            for (; grown.size() < width && !candidates.empty(); candidates.pop_back()) {
                std::pop_heap(candidates.begin(), candidates.end(), worse);
                Prefix& best = candidates.back();
                if (!seen.insert(best.hash).second) continue;
                move_cut(best, cuts, grown_cuts, scratch);
                history.emplace_back(best.entry, best.vertex);
                best.entry = int32_t(history.size() - 1);
                grown.push_back(best);
            }
            beam.swap(grown);
            cuts.swap(grown_cuts);
        }
        Result result{{}, beam[0].states, work};
        for (int32_t entry = beam[0].entry; entry >= 0; entry = history[entry].first)
            result.order.push_back(history[entry].second);
        std::reverse(result.order.begin(), result.order.end());
        return result;
    }

private:
    // Past this many ends on a cut the model is linear, and past e^600 flat.
    static constexpr size_t MODELLED_ENDS = 64;

    struct Link {
        int32_t to, edges, reverse;  // `edges` parallel ones
    };

    // The first vertices of an order. Its cut is a range of links that leave them.
    struct Prefix {
        double score = 0, states = 0, log_last = 0;
        uint64_t hash = 0;
        int32_t entry = -1, vertex = -1;
        uint32_t cut_begin = 0, cut_end = 0;
    };

    struct Scratch {
        std::vector<int32_t> ends;  // at each vertex; zero between uses
        std::vector<char> inward;   // for each link, whether it leads into the prefix
        std::vector<int32_t> frontier;
    };

    // What the model makes of the ends on a cut: how many tell states apart, and the logarithm of
    // the number of ways to permute those that are alike.
    struct Tally {
        size_t ends = 0;
        double log_symmetry = 0;
    };

    void change(Tally& tally, int32_t from, int32_t to) const {
        static constexpr double LOG_FACTORIAL[] = {0, 0, 0.65, 1.6, 2.7};
        if (merge_) {
            from = std::min(from, 4);
            to = std::min(to, 4);
            tally.log_symmetry += LOG_FACTORIAL[to] - LOG_FACTORIAL[from];
        }
        tally.ends += to - from;
    }

    double log_pairings(size_t ends) const {
        const size_t known = std::min(ends, MODELLED_ENDS);
        return std::min(log_pairings_[known] + 0.5 * double(ends - known), 600.0);
    }

    static uint64_t vertex_hash(uint64_t v) {
        v = (v + 1) * 0x9E3779B97F4A7C15ull;
        v = (v ^ v >> 31) * 0xD6E8FEB86659FD93ull;
        return v ^ v >> 32;
    }

    // Appends each way to add one vertex to `prefix`, and returns the work done.
    size_t extend(const Prefix& prefix, const std::vector<int32_t>& cuts,
                  Span<const int32_t> starts, double foresight, Scratch& scratch,
                  std::vector<Prefix>& candidates) const {
        auto& [ends, inward, frontier] = scratch;
        const Span<const int32_t> cut{cuts.data() + prefix.cut_begin,
                                      prefix.cut_end - prefix.cut_begin};
        frontier.clear();
        for (int32_t i : cut) {
            if (!ends[links_[i].to]) frontier.push_back(links_[i].to);
            ends[links_[i].to] += links_[i].edges;
            inward[links_[i].reverse] = true;
        }
        Tally before;
        for (int32_t v : frontier) change(before, 0, ends[v]);
        if (frontier.empty()) frontier.assign(starts.begin(), starts.end());
        size_t work = cut.size;
        for (int32_t v : frontier) {
            Tally after = before;
            change(after, ends[v], 0);
            for (int32_t i = first_[v]; i < first_[v + 1]; i++)
                if (!inward[i])
                    change(after, ends[links_[i].to], ends[links_[i].to] + links_[i].edges);
            work += first_[v + 1] - first_[v];
            // A vertex multiplies the states by at most the number of its pairings, so a cut
            // takes some steps to fill. The score also charges for the steps to come.
            const double log_full = std::max(log_pairings(after.ends) - after.log_symmetry, 0.0);
            Prefix& next = candidates.emplace_back(prefix);
            next.log_last = std::min(log_full, prefix.log_last + log_pairings(degree_[v]));
            next.states += std::exp(next.log_last);
            next.score = next.states + foresight * std::exp(log_full);
            next.hash ^= vertex_hash(v);
            next.vertex = v;
        }
        for (int32_t i : cut) ends[links_[i].to] = inward[links_[i].reverse] = 0;
        return work;
    }

    // A candidate still has its parent's cut, in `cuts`. Gives it its own, in `grown`.
    void move_cut(Prefix& prefix, const std::vector<int32_t>& cuts, std::vector<int32_t>& grown,
                  Scratch& scratch) const {
        const uint32_t begin = uint32_t(grown.size());
        for (uint32_t at = prefix.cut_begin; at < prefix.cut_end; at++) {
            const Link& link = links_[cuts[at]];
            if (link.to == prefix.vertex) scratch.inward[link.reverse] = true;
            else grown.push_back(cuts[at]);
        }
        for (int32_t i = first_[prefix.vertex]; i < first_[prefix.vertex + 1]; i++)
            if (!std::exchange(scratch.inward[i], false)) grown.push_back(i);
        prefix.cut_begin = begin;
        prefix.cut_end = uint32_t(grown.size());
    }

    bool merge_;
    std::vector<int32_t> first_, degree_;
    std::vector<Link> links_;
    std::vector<double> log_pairings_;
};

}  // namespace eulerzdd
