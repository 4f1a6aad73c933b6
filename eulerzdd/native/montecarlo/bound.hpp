// What can be proved without a search: a lower bound on the cost, or that no circuit is allowed.
#pragma once

#include <queue>
#include <tuple>

#include "montecarlo/parts.hpp"

namespace eulerzdd {

// A lower bound by dual ascent.
//
// Divide the edges into any k parts. To connect them, the pairings of an Euler circuit must make at
// least k - 1 joins between parts. So if a reward for each join is subtracted from every pairing's
// cost, then the sum of the sites' least costs, plus k - 1 rewards, is a lower bound.
//
// The reward rises with time until some joining pairing is *tight*: as cheap as its site's
// cheapest. The parts that it joins are then united, and a new reward begins to rise for the
// coarser division. A pairing's *slack* is how far it still is from being tight.
class DualAscent {
public:
    DualAscent(const Sites& sites, Watch& watch)
        : sites_(sites),
          watch_(watch),
          parts_(sites),
          slack_(sites.costs),
          joins_(sites.costs.size()),
          updated_(sites.size()),
          version_(sites.size()),
          site_of_(sites.link.size()) {}

    // Returns the bound, which is infinite if the allowed turns leave the edges in several parts.
    double run() && {
        if (sites_.forced_circuits > (sites_.size() ? 0 : 1)) return FORBIDDEN;
        long double bound = sites_.forced_cost;
        for (size_t site = 0; site < sites_.size(); site++, watch_.tick(64)) bound += enter(site);
        for (size_t site = 0; site < sites_.size(); site++) update(site);
        while (parts_.count() > 1) {
            if (events_.empty()) return FORBIDDEN;
            const auto [time, a, b, is_turn] = events_.top();
            events_.pop();
            if (!is_turn && b != version_[a]) continue;
            bound += (time - now_) * static_cast<long double>(parts_.count() - 1);
            now_ = time;
            if (is_turn) unite(a, b);
            else unite_tightest(a);
            std::sort(moved_.begin(), moved_.end());
            moved_.erase(std::unique(moved_.begin(), moved_.end()), moved_.end());
            for (int32_t site : moved_) update(site);
            moved_.clear();
        }
        return double(bound);
    }

private:
    // Sets up a site, and returns a lower bound on its cost. The parts that its cheapest pairings
    // join are united at once, except at an open site.
    double enter(size_t site) {
        const Site& here = sites_.sites[site];
        const int32_t first = sites_.begin[site], width = sites_.width(site);
        std::fill_n(&site_of_[first], width, int32_t(site));
        if (here.kind == Site::OPEN) return enter_open(sites_.open[here.list], first);
        if (here.kind == Site::FREE) {
            for (int32_t i = 1; i < width; i++) parts_.unite(first, first + i);
            return 0;
        }
        double* slack = &slack_[here.costs];
        const double least = *std::min_element(slack, slack + here.count);
        for (size_t index = 0; index < here.count; index++) {
            const uint16_t* pairing = sites_.pairing(site, index);
            if ((slack[index] -= least) > 0) continue;
            for (int32_t i = 0; i < width; i += 2)
                parts_.unite(first + pairing[i], first + pairing[i + 1]);
        }
        return least;
    }

    // Sets up an open site, whose pairings are not listed, so each single turn gets the reward. A
    // turn's slack is its cost less the prices of its places. Only the turns of a minimum spanning
    // tree by slack can join parts, so only those are queued (Prim's method).
    double enter_open(const OpenSite& site, int32_t first) {
        const int32_t width = site.junction.degree();
        std::vector<double> nearest(width, FORBIDDEN);
        std::vector<int32_t> from(width), outside(width);
        std::iota(outside.begin(), outside.end(), 0);
        for (; !outside.empty(); watch_.tick(width)) {
            const auto next = std::min_element(outside.begin(), outside.end(), [&](auto a, auto b) {
                return nearest[a] < nearest[b];
            });
            const int32_t a = *next;
            outside.erase(next);
            if (nearest[a] < FORBIDDEN)
                events_.emplace(std::max(nearest[a], 0.0), first + a, first + from[a], true);
            for (int32_t b : outside) {
                const double slack = site.junction.cost(a, b) - site.prices[a] - site.prices[b];
                if (slack < nearest[b]) nearest[b] = slack, from[b] = a;
            }
        }
        return std::accumulate(site.prices.begin(), site.prices.end(), 0.0);
    }

    // Subtracts the rewards since the last update from the slacks of a listed site's pairings,
    // counts their joins again, and queues the time at which the next of them becomes tight.
    void update(size_t site) {
        const Site& here = sites_.sites[site];
        if (!here.is_listed()) return;
        const int32_t width = sites_.width(site);
        watch_.tick(width * here.count);
        version_[site]++;
        if (!meeting_.look_at(parts_, sites_.begin[site], width)) return;
        for (size_t index = 0, at = here.costs; index < here.count; index++, at++) {
            slack_[at] = std::max(slack_[at] - joins_[at] * (now_ - updated_[site]), 0.0);
            joins_[at] = meeting_.joins(sites_.pairing(site, index));
        }
        updated_[site] = now_;
        const double wait = tightest(site).first;
        if (wait < FORBIDDEN) events_.emplace(now_ + wait, int32_t(site), version_[site], false);
    }

    // The time until the first of a site's joining pairings becomes tight, and its index.
    std::pair<double, size_t> tightest(size_t site) const {
        const Site& here = sites_.sites[site];
        std::pair<double, size_t> least{FORBIDDEN, 0};
        for (size_t index = 0, at = here.costs; index < here.count; index++, at++)
            if (joins_[at]) least = std::min(least, {slack_[at] / joins_[at], index});
        return least;
    }

    void unite_tightest(int32_t site) {
        const uint16_t* pairing = sites_.pairing(site, tightest(site).second);
        const int32_t first = sites_.begin[site];
        for (int32_t i = 0; i < sites_.width(site); i += 2)
            unite(first + pairing[i], first + pairing[i + 1]);
    }

    void unite(int32_t a, int32_t b) {
        parts_.unite(a, b, [&](int32_t slot) { moved_.push_back(site_of_[slot]); });
    }

    // Either (time, slot, slot, true), when a turn of an open site becomes tight, or (time, site,
    // version, false), when a listed pairing does. An event with an old version is skipped.
    using Event = std::tuple<double, int32_t, int32_t, bool>;

    const Sites& sites_;
    Watch& watch_;
    Parts parts_;
    Meeting meeting_;
    std::vector<double> slack_;   // of each listed pairing, when its site was last updated
    std::vector<int32_t> joins_;  // that each listed pairing makes, as of that update
    std::vector<double> updated_;
    std::vector<int32_t> version_, site_of_, moved_;
    std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
    double now_ = 0;
};

// Whether every state is proved to have an even number of circuits.
//
// This is a parity argument. Suppose that the edges can be directed so that each allowed turn leads
// from an incoming edge to an outgoing one. A state is then a permutation of the edges, and its
// cycles are the circuits. If each site's pairings differ by even permutations, all states have the
// same sign. Their numbers of circuits then have the same parity, so one state decides.
inline bool always_even(const Sites& sites, Watch& watch) {
    Parts sides(2 * sites.link.size());  // 2s: slot s leads in; 2s + 1: it leads out
    auto oppose = [&](int32_t a, int32_t b) {
        sides.unite(2 * a, 2 * b + 1), sides.unite(2 * a + 1, 2 * b);
        return sides[2 * a] != sides[2 * a + 1];
    };
    for (size_t site = 0; site < sites.size(); site++, watch.tick(64)) {
        if (!sites.sites[site].is_listed()) return false;
        const int32_t first = sites.begin[site], width = sites.width(site);
        std::vector<int32_t> link(width);
        for (size_t index = 0; index < sites.sites[site].count; index++) {
            const uint16_t *pairing = sites.pairing(site, index), *model = sites.pairing(site, 0);
            for (int32_t i = 0; i < width; i++) link[model[i]] = model[i ^ 1];
            if ((contract(link.data(), pairing, width) ^ width / 2) & 1) return false;
            for (int32_t i = 0; i < width; i++)
                if (!oppose(first + pairing[i], first + pairing[i ^ 1]) ||
                    !oppose(first + i, sites.link[first + i]))
                    return false;
        }
    }
    std::vector<int32_t> link = sites.link;
    return (sites.forced_circuits + contract(link.data(), sites.cheapest.data(), link.size())) %
               2 ==
           0;
}

}  // namespace eulerzdd
