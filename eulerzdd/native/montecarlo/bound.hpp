// What can be proved without a search: a lower bound on the cost, or that no circuit is allowed.
#pragma once

#include <queue>
#include <tuple>

#include "montecarlo/parts.hpp"

namespace eulerzdd {

// A lower bound by dual ascent.
//
// However the edges are divided into k parts, the pairings of one circuit make k - 1 joins. So a
// reward for each join can be taken off every pairing's cost and added to the bound k - 1 times.
// The reward rises until some pairing is as cheap as its site's cheapest. That pairing's parts
// then count as one, and the reward for the coarser division begins to rise.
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

    // Infinite if the allowed turns leave the edges in several parts.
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
    // The least that a site costs. What is as cheap as that is united at once.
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

    // Here each turn is rewarded by itself. Only those of a minimum spanning tree can matter.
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

    // Pays a listed site's pairings their rewards up to now, and foresees the next to get tight.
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

    // A time, and then two slots and true, or a site, its version and false.
    using Event = std::tuple<double, int32_t, int32_t, bool>;

    const Sites& sites_;
    Watch& watch_;
    Parts parts_;
    Meeting meeting_;
    std::vector<double> slack_;   // of each listed pairing, when its site was last updated
    std::vector<int32_t> joins_;  // of each listed pairing, since then
    std::vector<double> updated_;
    std::vector<int32_t> version_, site_of_, moved_;
    std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
    double now_ = 0;
};

// Whether every state is proved to have an even number of circuits.
//
// If the edges can be directed so that each allowed turn leads from an edge in to an edge out,
// a state is a permutation of the edges. Where each site's pairings differ by even permutations,
// all states have one sign.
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
