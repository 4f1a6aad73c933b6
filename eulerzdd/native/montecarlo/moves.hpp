// The moves of the walk. A move re-pairs the slots of one site, given how the rest of the state
// links them to each other. It preserves the distribution in which a state of c circuits has the
// weight
//     lambda^c * exp(-beta * cost).
// Each move returns the change in c.
#pragma once

#include <cmath>

#include "montecarlo/sites.hpp"

namespace eulerzdd {

struct Weights {
    double lambda = 1, log_lambda = 0, beta = 0;
};

class Moves {
public:
    Moves(const Sites& sites, Random random) : random(random), sites_(sites) {
        int32_t widest = 0;
        for (size_t site = 0; site < sites.size(); site++)
            widest = std::max(widest, sites.width(site));
        outside_.resize(widest), scratch_.resize(widest), place_of_.resize(widest);
    }

    // Moves a site, with a branch-free fast path for four slots. Needs beta = 0 and lambda <= 1.
    int32_t move(size_t site, const int32_t* link, int32_t* pairs, const Weights& weights) {
        const Site& here = sites_.sites[site];
        if (here.kind != Site::FOUR) return move_any(site, link, pairs, weights);
        // Pairing k gives slot i the mate i ^ k. The pairing that equals the outside links makes
        // two circuits through the site, and the other two make one.
        const int32_t first = sites_.begin[site];
        const int32_t splitting = link[first] - first;
        const int32_t old = (pairs[first] - first) ^ (pairs[first + 1] - first);
        const uint64_t bits = random.bits();
        // Propose one of the other pairings, by Metropolis. That moves more often than a heat bath.
        const int32_t others = here.partners & ~(1 << old);
        const int32_t lowest = __builtin_ctz(others), highest = 31 - __builtin_clz(others);
        const int32_t tried = lowest + ((highest - lowest) & -int32_t(bits & 1));
        const double luck = double(int64_t(bits >> 11)) * (0x1p-53 / WILLING);
        const bool moves = (luck < weights.lambda) | ((luck < 1) & (tried != splitting));
        const int32_t k = old + ((tried - old) & -int32_t(moves));
        const int32_t third = 1 + (k == 1);
        pairs[first] = first, pairs[first + 1] = first + k;
        pairs[first + 2] = first + third, pairs[first + 3] = first + (third ^ k);
        return (k == splitting) - (old == splitting);
    }

    // Moves a site of any kind, at any weights.
    int32_t move_any(size_t site, const int32_t* link, int32_t* pairs, const Weights& weights) {
        const int32_t first = sites_.begin[site];
        width_ = sites_.width(site);
        pairing_.resize(width_);
        for (int32_t i = 0; i < width_; i++) {
            outside_[i] = link[first + i] - first;
            pairing_[i] = pairs[first + i] - first;
        }
        const Site& here = sites_.sites[site];
        const int32_t before = circuits(pairing_.data());
        const int32_t after = here.is_listed()          ? draw_listed(site, weights)
                              : here.kind == Site::FREE ? draw_free(weights.lambda)
                                                        : exchange(here, before, weights);
        for (int32_t i = 0; i < width_; i++) pairs[first + i] = first + pairing_[i];
        return after - before;
    }

    // Draws a site's pairing for lambda = 1 and beta = 0, and returns the logarithm of its number
    // of pairings. For an open site that number is an unbiased estimate, which also serves as the
    // importance weight of the draw.
    double scatter(size_t site, int32_t* pairs, Watch& watch) {
        const Site& here = sites_.sites[site];
        const int32_t first = sites_.begin[site];
        width_ = sites_.width(site);
        pairing_.resize(width_);
        double log_count = 0;
        if (here.is_listed()) {
            std::copy_n(sites_.pairing(site, random.below(here.count)), width_, pairing_.begin());
            log_count = std::log(here.count);
        } else if (here.kind == Site::FREE) {
            for (int32_t i = 0; i < width_; i++) outside_[i] = i ^ 1;
            draw_free(1);
            for (int32_t left = 2; left <= width_; left += 2)
                log_count += std::log(sites_.directed ? left / 2 : left - 1);
        } else {
            for (int32_t i = 0; i < width_; i++) pairing_[i] = sites_.cheapest[first + i] - first;
            log_count = resample(sites_.open[here.list].junction, watch);
        }
        for (int32_t i = 0; i < width_; i++) pairs[first + i] = first + pairing_[i];
        return log_count;
    }

    Random random;

private:
    // The number of circuits through the current site if it takes `pairing`.
    template <class Place>
    int32_t circuits(const Place* pairing) {
        for (int32_t i = 0; i < width_; i++) scratch_[i] = outside_[i];
        return contract(scratch_.data(), pairing, width_);
    }

    // A heat-bath move: draws one of the site's listed pairings in proportion to its weight.
    // Returns the number of circuits through the site.
    int32_t draw_listed(size_t site, const Weights& weights) {
        const Site& here = sites_.sites[site];
        const double* costs = &sites_.costs[here.costs];
        const uint16_t* list = sites_.pairing(site, 0);
        double odds[Sites::MAX_LISTED], most = -FORBIDDEN, sum = 0;
        int32_t made[Sites::MAX_LISTED];
        for (size_t index = 0; index < here.count; index++) {
            made[index] = circuits(list + index * width_);
            odds[index] = made[index] * weights.log_lambda - weights.beta * costs[index];
            most = std::max(most, odds[index]);
        }
        for (size_t index = 0; index < here.count; index++) {
            const double gap = odds[index] - most;
            odds[index] = sum += gap == 0 ? 1 : gap < NEVER ? 0 : std::exp(gap);
        }
        const double luck = random.unit() * sum;
        size_t index = 0;
        while (index + 1 < here.count && odds[index] <= luck) index++;
        for (int32_t i = 0; i < width_; i++) pairing_[i] = list[index * width_ + i];
        return made[index];
    }

    // A heat-bath move for a free site, drawn one turn at a time. Returns the number of circuits
    // through the site.
    //
    // Exactly one partner of the next slot closes a circuit, so it has the weight lambda and the
    // others have 1. The remaining turns have the same total weight whichever partner is chosen.
    int32_t draw_free(double lambda) {
        std::iota(pairing_.begin(), pairing_.end(), 0);
        std::iota(place_of_.begin(), place_of_.begin() + width_, 0);
        const int32_t stride = sites_.directed ? 2 : 1;
        auto put = [&](int32_t slot, int32_t place) {
            std::swap(pairing_[place], pairing_[place_of_[slot]]);
            place_of_[pairing_[place_of_[slot]]] = place_of_[slot];
            place_of_[slot] = place;
        };
        int32_t closed = 0;
        for (int32_t i = 0; i < width_; i += 2) {
            put(outside_[pairing_[i]], i + 1);
            const int32_t others = (width_ - i - 2) / stride;
            if (others && random.unit() * (others + lambda) >= lambda)
                put(pairing_[i + 1 + stride * (1 + random.below(others))], i + 1);
            closed += contract(outside_.data(), &pairing_[i], 2);
        }
        return closed;
    }

    // Metropolis moves for an open site. Each picks a few turns at random, and shifts their ends
    // cyclically among them. Takes the number of circuits through the site as `made`, and returns
    // the new number.
    int32_t exchange(const Site& here, int32_t made, const Weights& weights) {
        const Junction& junction = sites_.open[here.list].junction;
        for (int32_t step = 0; step < width_; step++) {
            const int32_t turns =
                std::min(2 + __builtin_ctzll(random.bits() | 1ull << 62) / 2, width_ / 2);
            // Move the chosen turns to the end. If undirected, each is reversed at random.
            const int32_t kept = width_ - 2 * turns;
            double rise = 0;
            for (int32_t i = width_ - 2; i >= kept; i -= 2) {
                const int32_t j = random.below(i + 2);
                std::swap(pairing_[i], pairing_[j & ~1]),
                    std::swap(pairing_[i + 1], pairing_[j | 1]);
                if (junction.directed ? junction.ports[pairing_[i]] & 1 : j & 1)
                    std::swap(pairing_[i], pairing_[i + 1]);
                rise -= junction.cost(pairing_[i], pairing_[i + 1]);
            }
            for (int32_t i = kept + 1; i + 2 < width_; i += 2)
                std::swap(pairing_[i], pairing_[i + 2]);
            for (int32_t i = kept; i < width_; i += 2)
                rise += junction.cost(pairing_[i], pairing_[i + 1]);
            const double allowance = -std::log(1 - random.unit()) - weights.beta * rise;
            if (rise < FORBIDDEN && allowance >= (turns - 1) * weights.log_lambda &&
                junction.allows(pairing_, kept)) {
                const int32_t after = circuits(pairing_.data());
                if (allowance >= (made - after) * weights.log_lambda) {
                    made = after;
                    continue;
                }
            }
            for (int32_t i = width_ - 1; i - 2 > kept; i -= 2)
                std::swap(pairing_[i], pairing_[i - 2]);
        }
        return made;
    }

    // Draws a pairing of an open site by importance resampling. Each trial builds a pairing turn by
    // turn, and its weight is the product of the numbers of choices that it had. One trial is kept,
    // in proportion to its weight. Returns the logarithm of the mean weight.
    double resample(const Junction& junction, Watch& watch) {
        double log_sum = -FORBIDDEN;
        Pairing trial(width_);
        for (int32_t attempt = 0; attempt < TRIALS; attempt++) {
            std::iota(trial.begin(), trial.end(), 0);
            double log_weight = 0;
            for (int32_t i = 0; i < width_ && log_weight >= 0; i += 2, watch.tick(width_)) {
                int32_t fitting = 0;
                for (int32_t j = i + 1; j < width_; j++)
                    if (junction.fits(trial[i], trial[j], trial, i)) scratch_[fitting++] = j;
                if (fitting) std::swap(trial[i + 1], trial[scratch_[random.below(fitting)]]);
                log_weight += std::log(fitting);
            }
            if (log_weight < 0) continue;
            log_sum = std::max(log_sum, log_weight) +
                      std::log1p(std::exp(-std::abs(log_sum - log_weight)));
            if (random.unit() < std::exp(log_weight - log_sum)) pairing_ = trial;
        }
        return log_sum - std::log(TRIALS);
    }

    // The highest chance of accepting a four-slot move. At 1, the sweeps could become periodic.
    static constexpr double WILLING = 0.9;
    static constexpr double NEVER = -37;  // the log of a chance too small for a random double
    static constexpr int32_t TRIALS = 32;

    const Sites& sites_;
    int32_t width_ = 0;
    Pairing pairing_;
    std::vector<int32_t> outside_, scratch_, place_of_;
};

}  // namespace eulerzdd
