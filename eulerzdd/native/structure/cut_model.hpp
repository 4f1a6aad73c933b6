// Quickly estimates the states on each cut of a vertex order, for the order search (order.py).
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "common/core.hpp"

namespace eulerzdd {

class CutModel {
public:
    // A bundle of `edges` parallel edges, seen from one of its vertices. `reverse` is the index of
    // the same bundle seen from `to`.
    struct Link {
        int32_t to, edges, reverse;
    };

    // A summary of a cut. Its states number about the pairings of `ends` edge ends, divided by
    // `symmetry`, which accounts for ends that are interchangeable.
    struct Tally {
        size_t ends = 0;
        double symmetry = 1;
    };

    std::vector<int32_t> first, degree;  // the links of v are first[v] to first[v + 1]
    std::vector<Link> links;

    // The graph is connected and has no loop. `weights` scales the cost of each vertex. With
    // `merge`, the ends at one frontier vertex are interchangeable, and at most four of them count.
    CutModel(int32_t n, Ends ends, Span<const double> weights, bool merge)
        : first(n + 1), degree(n), merge_(merge), weights_(weights.begin(), weights.end()) {
        std::vector<std::pair<int32_t, int32_t>> darts;
        for (size_t port = 0; port < ends.size; port++)
            darts.emplace_back(ends[port], ends[port ^ 1]);
        std::sort(darts.begin(), darts.end());
        for (size_t i = 0; i < darts.size(); i++) {
            if (!i || darts[i] != darts[i - 1]) {
                links.push_back({darts[i].second, 0, 0});
                first[darts[i].first + 1]++;
            }
            links.back().edges++;
            degree[darts[i].first]++;
        }
        std::partial_sum(first.begin(), first.end(), first.begin());
        std::vector<int32_t> next(first);
        for (Link& link : links) link.reverse = next[link.to]++;
        // pairings_[k] is the number of ways to pair k ends, interpolated for odd k. Past 250 ends
        // it only has to rank cuts, so it grows slowly there and stays finite.
        for (size_t k = 0; k < pairings_.size(); k++)
            pairings_[k] = k < 3    ? 1
                           : k == 3 ? std::sqrt(3)
                                    : pairings_[k - 2] * (k <= 250 ? k - 1 : 1.05);
    }

    size_t size() const { return degree.size(); }

    // Updates the tally when a frontier vertex goes from `from` ends on the cut to `to` ends.
    void change(Tally& tally, int32_t from, int32_t to) const {
        static constexpr double ALIKE[] = {1, 1, 1.8, 5, 15};
        static constexpr double UNDO[] = {1, 1, 1 / 1.8, 1 / 5.0, 1 / 15.0};
        if (merge_) {
            from = std::min(from, 4);
            to = std::min(to, 4);
            tally.symmetry = std::min(tally.symmetry * ALIKE[to] * UNDO[from], 1e200);
        }
        tally.ends += to - from;
    }

    // The number of states on a cut if all possible ones occur.
    double full(const Tally& tally) const {
        return std::max(pairings(tally.ends) / tally.symmetry, 1.0);
    }

    // The largest factor by which taking `v` can multiply the states: its number of pairings. So a
    // wide cut reaches its full number of states only after several vertices.
    double growth(int32_t v) const { return pairings(degree[v]); }

    // The cost of taking `v`, given the numbers of states on the cuts before and after it. The
    // states before weigh more, since each of them tries all pairings at `v`.
    double cost(int32_t v, double before, double after) const {
        return weights_[v] * (0.8 * before + 0.2 * after);
    }

private:
    double pairings(size_t ends) const { return pairings_[std::min(ends, pairings_.size() - 1)]; }

    bool merge_;
    std::vector<double> weights_;
    std::vector<double> pairings_ = std::vector<double>(1024);
};

struct Order {
    std::vector<int32_t> vertices;
    double cost;
    size_t work;  // the search's effort, in links looked at
};

}  // namespace eulerzdd
