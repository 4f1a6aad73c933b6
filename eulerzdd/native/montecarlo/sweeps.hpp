// The walk on pairings: a state, and sweeps that move every site once.
//
// A move must know how the rest of the state links its site's slots. Tracing those links would take
// linear time for each move. A sweep instead divides and conquers: it contracts the turns of the
// second half of the sites, sweeps the first half recursively in the smaller graph, and then swaps
// the roles of the halves. Each site then costs a few loads and stores for each of the O(log n)
// halvings, with no branch.
#pragma once

#include <cstring>

#include "montecarlo/joins.hpp"
#include "montecarlo/moves.hpp"

namespace eulerzdd {

// Means over the moves of some sweeps, where x is the number of circuits less one.
struct Tally {
    double x = 0, x_is_zero = 0;
};

class Walk {
public:
    // It starts from the cheapest pairings. The sites must outlive it.
    Walk(const Sites& sites, Random random)
        : sites_(sites),
          moves_(sites, random),
          pairs_(sites.cheapest),
          stack_(sites.link.size() + room(0, sites.size())) {
        recount();
    }

    int64_t circuits() const { return circuits_; }
    Mates mates() const { return sites_.mates(pairs_); }

    // Joins as many circuits as `Joiner` can.
    void join(Watch& watch) {
        circuits_ = sites_.forced_circuits + Joiner(sites_, pairs_, watch).run();
    }

    // Draws the state for lambda = 1. Returns the logarithm of its importance weight.
    double scatter(Watch& watch) {
        long double log_weight = 0;
        for (size_t site = 0; site < sites_.size(); site++, watch.tick(16))
            log_weight += moves_.scatter(site, pairs_.data(), watch);
        recount();
        return double(log_weight);
    }

    // Sweeps `sweeps` times while log lambda goes linearly from `from` to `to`. It changes a little
    // before each move.
    Tally glide(double from, double to, size_t sweeps, Watch& watch) {
        const double moves = double(sweeps) * sites_.size(), step = (to - from) / moves;
        const double factor = std::exp(step);
        Tally sums;
        for (size_t done = 0; done < sweeps; done++) {
            Weights weights;
            weights.log_lambda = from + (to - from) * done / sweeps;
            weights.lambda = std::exp(weights.log_lambda);
            int64_t x = circuits_ - 1, sum = 0, zeros = 0;
            sweep(watch, [&](size_t site, const int32_t* link) {
                sum += x, zeros += !x;
                weights.lambda *= factor, weights.log_lambda += step;
                x += moves_.move(site, link, pairs_.data(), weights);
            });
            circuits_ = x + 1;
            sums.x += sum;
            sums.x_is_zero += zeros;
        }
        return {sums.x / moves, sums.x_is_zero / moves};
    }

    // Sweeps at a fixed lambda until `visits` sweeps have ended with one circuit.
    void visit(double log_lambda, size_t visits, Watch& watch) {
        for (; visits; visits -= circuits_ == 1) glide(log_lambda, log_lambda, 1, watch);
    }

    // Sweeps once for each row (log lambda, beta) of the schedule. With `until_one`, it stops as
    // soon as the state is one circuit.
    void anneal(Span<const std::array<double, 2>> schedule, bool until_one, Watch& watch) {
        for (auto [log_lambda, beta] : schedule) {
            const Weights weights{std::exp(log_lambda), log_lambda, beta};
            sweep(watch, [&](size_t site, const int32_t* link) {
                if (until_one && circuits_ == 1) return;
                circuits_ += moves_.move_any(site, link, pairs_.data(), weights);
            });
            if (until_one && circuits_ == 1) return;
        }
    }

private:
    void recount() {
        std::copy(sites_.link.begin(), sites_.link.end(), stack_.begin());
        circuits_ = sites_.forced_circuits + contract(stack_.data(), pairs_.data(), pairs_.size());
    }

    // The most stack entries that `descend` needs for these sites.
    size_t room(size_t low, size_t high) const {
        if (high - low < 2) return 0;
        const size_t middle = (low + high) / 2;
        const int32_t* begin = sites_.begin.data();
        return std::max({size_t(begin[high] - begin[low]),
                         begin[middle] - begin[low] + room(low, middle), room(middle, high)});
    }

    template <class Move>
    void sweep(Watch& watch, Move move) {
        std::copy(sites_.link.begin(), sites_.link.end(), stack_.begin());
        if (sites_.size())
            descend(0, sites_.size(), stack_.data(), stack_.data() + pairs_.size(), watch, move);
    }

    // Moves each site in [low, high) once. In `link` all other sites are contracted, so these
    // sites' slots lead only to each other. The stack is free from `top` on.
    template <class Move>
    void descend(size_t low, size_t high, int32_t* link, int32_t* top, Watch& watch, Move& move) {
        const int32_t *begin = sites_.begin.data(), *pairs = pairs_.data();
        for (size_t middle; high - low > 1; low = middle) {
            middle = (low + high) / 2;
            const int32_t first = begin[low], split = begin[middle], end = begin[high];
            int32_t* copy = top - first;
            std::memcpy(top, link + first, sizeof(int32_t) * (end - first));
            contract(copy, pairs + split, end - split);
            descend(low, middle, copy, copy + split, watch, move);
            contract(link, pairs + first, split - first);
        }
        watch.tick(8 * sites_.width(low));
        move(low, link);
    }

    const Sites& sites_;
    Moves moves_;
    // The state: all slots, site by site. Entries 2i and 2i + 1 form a turn.
    std::vector<int32_t> pairs_;
    std::vector<int32_t> stack_;  // the links, then a partial copy for each level of recursion
    int64_t circuits_ = 0;
};

}  // namespace eulerzdd
