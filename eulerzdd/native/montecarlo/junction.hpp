// One vertex under a rule: its turns, and the pairings of its ports that they allow.
#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <vector>

#include "common/core.hpp"
#include "common/random.hpp"

namespace eulerzdd {

constexpr double FORBIDDEN = std::numeric_limits<double>::infinity();

// Two turns that exclude each other: ports p < q and r < s, with p < r.
using Clash = std::array<int32_t, 4>;

// A pairing of one vertex's ports, given by their places. Entries 2i and 2i + 1 form a turn.
using Pairing = std::vector<int32_t>;

// One vertex with the costs and conflicts of its turns. A port's *place* is its index in `ports`,
// and the methods take places. turns/table.py explains the arrays.
struct Junction {
    Span<const int32_t> ports;
    bool directed;
    const double* costs;        // a degree x degree matrix, or null if every turn is free
    const int32_t* ring;        // each port's position round its vertex, or null
    Span<const Clash> clashes;  // of the whole graph, ascending

    int32_t degree() const { return int32_t(ports.size); }
    bool has_conflicts() const { return ring || clashes.size; }

    double cost(int32_t a, int32_t b) const {
        if (costs) return costs[a * ports.size + b];
        return a == b || (directed && !((ports[a] ^ ports[b]) & 1)) ? FORBIDDEN : 0;
    }

    double cost(const Pairing& pairing) const {
        double sum = 0;
        for (size_t i = 0; i < pairing.size(); i += 2) sum += cost(pairing[i], pairing[i + 1]);
        return sum;
    }

    // Whether the turns (a, b) and (c, d) exclude each other.
    bool conflict(int32_t a, int32_t b, int32_t c, int32_t d) const {
        const auto at = [&](int32_t place) { return ring ? ring[ports[place]] : ports[place]; };
        std::pair<int32_t, int32_t> one = std::minmax({at(a), at(b)});
        std::pair<int32_t, int32_t> other = std::minmax({at(c), at(d)});
        if (other < one) std::swap(one, other);
        const auto [p, q] = one;
        const auto [r, s] = other;
        if (ring) return 0 <= p && p < r && r < q && q < s;
        return std::binary_search(clashes.begin(), clashes.end(), Clash{p, q, r, s});
    }

    // Whether the turn (a, b) is allowed, and conflicts with no turn in the first `size` entries of
    // `pairing`.
    bool fits(int32_t a, int32_t b, const Pairing& pairing, size_t size) const {
        if (cost(a, b) == FORBIDDEN) return false;
        for (size_t i = 0; has_conflicts() && i < size; i += 2)
            if (conflict(a, b, pairing[i], pairing[i + 1])) return false;
        return true;
    }

    // Whether each turn from entry `first` on is allowed, and conflicts with no earlier turn.
    bool allows(const Pairing& pairing, size_t first = 0) const {
        for (size_t i = first; i < pairing.size(); i += 2)
            if (!fits(pairing[i], pairing[i + 1], pairing, i)) return false;
        return true;
    }
};

// Finds allowed pairings by backtracking, always from the port that has the fewest partners left.
class PairingSearch {
public:
    // With `random`, partners are tried in a random order.
    PairingSearch(const Junction& junction, Watch& watch, Random* random = nullptr)
        : junction_(junction), watch_(watch), random_(random), partners_(junction.degree()) {
        for (int32_t place = 0; place < junction.degree(); place++) count_partners(place, 1);
    }

    // Appends the allowed pairings to `found`, and returns whether the list is complete. It gives
    // up once it has found more than `most`, or has tried `steps` turns.
    bool list(std::vector<Pairing>& found, size_t most, int64_t& steps) {
        const int32_t degree = junction_.degree();
        if (int32_t(pairing_.size()) == degree) {
            found.push_back(pairing_);
            return found.size() <= most;
        }
        watch_.tick(4 * degree);
        const int32_t a = std::min_element(partners_.begin(), partners_.end()) - partners_.begin();
        const int32_t offset = random_ ? random_->below(degree) : 0;
        for (int32_t i = 0; i < degree; i++) {
            const int32_t b = (i + offset) % degree;
            if (partners_[b] >= TAKEN || !junction_.fits(a, b, pairing_, pairing_.size())) continue;
            if (--steps < 0) return false;
            take(a), take(b);
            const bool whole = list(found, most, steps);
            give_back(), give_back();
            if (!whole) return false;
        }
        return true;
    }

private:
    static constexpr int32_t TAKEN = 1 << 30;

    void count_partners(int32_t place, int32_t change) {
        for (int32_t other = 0; other < junction_.degree(); other++)
            partners_[other] += junction_.cost(place, other) < FORBIDDEN ? change : 0;
    }

    void take(int32_t place) {
        count_partners(place, -1);
        partners_[place] += TAKEN;
        pairing_.push_back(place);
    }

    void give_back() {
        partners_[pairing_.back()] -= TAKEN;
        count_partners(pairing_.back(), 1);
        pairing_.pop_back();
    }

    const Junction& junction_;
    Watch& watch_;
    Random* random_;
    // For each place, its number of unpaired allowed partners, plus TAKEN if it is paired itself.
    std::vector<int32_t> partners_;
    Pairing pairing_;
};

}  // namespace eulerzdd
