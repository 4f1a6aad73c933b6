// Joins the circuits of a state as Kruskal would: always by the cheapest exchange of turns.
//
// If no site has more than four slots, the result is optimal, and the joining fails only if no
// Euler circuit is allowed. Every other pairing of such a site joins the same two circuits, so the
// site acts as an edge between them, and the problem is that of a minimum spanning tree.
#pragma once

#include <queue>

#include "montecarlo/parts.hpp"

namespace eulerzdd {

class Joiner {
public:
    Joiner(const Sites& sites, std::vector<int32_t>& pairs, Watch& watch)
        : sites_(sites), pairs_(pairs), watch_(watch), parts_(sites) {
        for (size_t i = 0; i < pairs.size(); i += 2) parts_.unite(pairs[i], pairs[i + 1]);
    }

    // Joins circuits until one is left or no exchange joins any more, and returns their number. A
    // queued price may be out of date, so it is computed again when its site comes to the top.
    size_t run() && {
        using Offer = std::pair<double, size_t>;
        std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
        for (size_t site = 0; site < sites_.size(); site++) offers.emplace(-FORBIDDEN, site);
        while (!offers.empty() && parts_.count() > 1) {
            const auto [promised, site] = offers.top();
            offers.pop();
            const double price = best_exchange(site);
            if (price == FORBIDDEN) continue;
            if (price <= promised) adopt(site);
            offers.emplace(price, site);
        }
        return parts_.count();
    }

private:
    // Finds the site's exchange with the least added cost per circuit saved, and returns that
    // price, or FORBIDDEN if no exchange joins circuits. The new pairing is left in `best_`.
    double best_exchange(size_t site) {
        const int32_t first = sites_.begin[site], width = sites_.width(site);
        watch_.tick(16 * width);
        now_.resize(width);
        for (int32_t i = 0; i < width; i++) now_[i] = pairs_[first + i] - first;
        if (sites_.sites[site].is_listed()) return best_listed(site);
        return best_of_two_turns(site);
    }

    double best_listed(size_t site) {
        const Site& listed = sites_.sites[site];
        const int32_t width = sites_.width(site);
        if (!meeting_.look_at(parts_, sites_.begin[site], width)) return FORBIDDEN;
        std::vector<int32_t> mate(width), changed(width);
        for (int32_t i = 0; i < width; i++) mate[now_[i]] = now_[i ^ 1];
        const double* costs = &sites_.costs[listed.costs];
        std::vector<std::pair<size_t, int32_t>> joining;
        double present = 0;
        for (size_t index = 0; index < listed.count; index++) {
            const uint16_t* pairing = sites_.pairing(site, index);
            // The new pairing is sure to join circuits only if it changes at most one turn, or two
            // slots, of each. `changed` counts those slots for each circuit.
            std::fill(changed.begin(), changed.end(), 0);
            for (int32_t i = 0; i < width; i++)
                changed[meeting_.name[pairing[i]]] += mate[pairing[i]] != pairing[i ^ 1];
            const int32_t most = *std::max_element(changed.begin(), changed.end());
            if (most == 0) present = costs[index];
            if (most == 2) joining.emplace_back(index, meeting_.joins(pairing));
        }
        double least = FORBIDDEN;
        for (auto [index, joins] : joining) {
            const double price = (costs[index] - present) / joins;
            if (price >= least) continue;
            least = price;
            best_.assign(sites_.pairing(site, index), sites_.pairing(site, index) + width);
        }
        return least;
    }

    // For a site without a list: tries to swap the ends of two turns on different circuits.
    double best_of_two_turns(size_t site) {
        const int32_t first = sites_.begin[site];
        const size_t width = now_.size();
        const Site& unlisted = sites_.sites[site];
        const Junction junction =
            unlisted.kind == Site::OPEN
                ? sites_.open[unlisted.list].junction
                : Junction{{&sites_.port_of[first], width}, sites_.directed, nullptr, nullptr, {}};
        auto turn = [&](size_t i, size_t j) { return junction.cost(now_[i], now_[j]); };
        double least = FORBIDDEN;
        for (size_t i = 0; i < width && least > 0; i += 2, watch_.tick(width)) {
            for (size_t j = i + 2; j < width && least > 0; j++) {
                if (parts_[first + now_[i]] == parts_[first + now_[j]]) continue;
                const double price =
                    (turn(i, j) + turn(i + 1, j ^ 1)) - (turn(i, i + 1) + turn(j, j ^ 1));
                if (!(price < least)) continue;
                std::swap(now_[i + 1], now_[j]);
                if (!junction.has_conflicts() || junction.allows(now_)) least = price, best_ = now_;
                std::swap(now_[i + 1], now_[j]);
            }
        }
        return least;
    }

    void adopt(size_t site) {
        int32_t* pairs = &pairs_[sites_.begin[site]];
        for (size_t i = 0; i < best_.size(); i++) pairs[i] = sites_.begin[site] + best_[i];
        for (size_t i = 0; i < best_.size(); i += 2) parts_.unite(pairs[i], pairs[i + 1]);
    }

    const Sites& sites_;
    std::vector<int32_t>& pairs_;
    Watch& watch_;
    Parts parts_;
    Meeting meeting_;
    Pairing now_, best_;
};

}  // namespace eulerzdd
