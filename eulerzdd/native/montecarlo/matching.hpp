// For a vertex with too many pairings to list: finds a cheap pairing, and a lower bound on the cost
// of the cheapest.
#pragma once

#include <numeric>
#include <vector>

#include "montecarlo/junction.hpp"

namespace eulerzdd {

// The assignment relaxation of the cheapest pairing: gives each place a different successor at the
// least total cost, by the Hungarian method. A pairing is such an assignment, at twice its cost.
//
// `prices` is the dual solution. No turn costs less than the sum of its two places' prices, so the
// sum of all prices is a lower bound on the cost of any pairing.
struct Assignment {
    std::vector<int32_t> before;  // each place's predecessor; empty if no assignment exists
    std::vector<double> prices;

    Assignment(const Junction& junction, Watch& watch) {
        const int32_t n = junction.degree();
        std::vector<double> of_row(n), of_column(n + 1);
        std::vector<int32_t> row_at(n + 1, -1), came_from(n + 1);
        for (int32_t row = 0; row < n; row++) {
            std::vector<double> slack(n + 1, FORBIDDEN);
            std::vector<char> reached(n + 1);
            int32_t column = n;
            for (row_at[n] = row; row_at[column] >= 0; watch.tick(n)) {
                reached[column] = true;
                const int32_t from = row_at[column];
                int32_t next = n;
                for (int32_t to = 0; to < n; to++) {
                    if (reached[to]) continue;
                    const double rest = junction.cost(from, to) - of_row[from] - of_column[to];
                    if (rest < slack[to]) slack[to] = rest, came_from[to] = column;
                    if (slack[to] < slack[next] || (slack[to] == slack[next] && row_at[to] < 0))
                        next = to;
                }
                const double step = slack[next];
                if (step == FORBIDDEN) return;
                for (int32_t to = 0; to <= n; to++) {
                    if (reached[to]) of_row[row_at[to]] += step, of_column[to] -= step;
                    else slack[to] -= step;
                }
                column = next;
            }
            for (; column != n; column = came_from[column])
                row_at[column] = row_at[came_from[column]];
        }
        before.assign(row_at.begin(), row_at.end() - 1);
        for (int32_t i = 0; i < n; i++) prices.push_back((of_row[i] + of_column[i]) / 2);
    }
};

// Edmonds' blossom search for an augmenting path, in the graph of a vertex's allowed turns.
class Augmenter {
public:
    Augmenter(const Junction& junction, std::vector<int32_t>& mate)
        : junction_(junction), mate_(mate), parent_(mate.size(), -1), base_(mate.size()) {
        std::iota(base_.begin(), base_.end(), 0);
    }

    // Pairs the unpaired place `root` along an augmenting path. Returns false if there is none.
    bool augment(int32_t root, Watch& watch) && {
        const int32_t n = junction_.degree();
        std::vector<int32_t> queue{root};
        std::vector<char> outer(n);
        outer[root] = true;
        for (size_t head = 0; head < queue.size(); head++, watch.tick(n)) {
            const int32_t a = queue[head];
            for (int32_t b = 0; b < n; b++) {
                if (base_[a] == base_[b] || junction_.cost(a, b) == FORBIDDEN) continue;
                if (outer[b]) {
                    for (int32_t place : shrink_blossom(a, b))
                        if (!std::exchange(outer[place], true)) queue.push_back(place);
                } else if (parent_[b] < 0) {
                    parent_[b] = a;
                    if (mate_[b] < 0) return flip_path(b), true;
                    outer[mate_[b]] = true;
                    queue.push_back(mate_[b]);
                }
            }
        }
        return false;
    }

private:
    int32_t above(int32_t base) const { return mate_[base] < 0 ? -1 : base_[parent_[mate_[base]]]; }

    // Shrinks the blossom that the turn (a, b) closes to one base, and returns its places.
    std::vector<int32_t> shrink_blossom(int32_t a, int32_t b) {
        std::vector<char> over_a(mate_.size()), inside(mate_.size());
        for (int32_t base = base_[a]; base >= 0; base = above(base)) over_a[base] = true;
        int32_t top = base_[b];
        while (!over_a[top]) top = above(top);
        for (auto [place, across] : {std::pair(a, b), std::pair(b, a)}) {
            for (; base_[place] != top; place = parent_[across]) {
                inside[base_[place]] = inside[base_[mate_[place]]] = true;
                parent_[place] = across;
                across = mate_[place];
            }
        }
        std::vector<int32_t> places;
        for (int32_t place = 0; place < junction_.degree(); place++)
            if (inside[base_[place]]) base_[place] = top, places.push_back(place);
        return places;
    }

    void flip_path(int32_t place) {
        while (place >= 0) {
            mate_[place] = parent_[place];
            place = std::exchange(mate_[parent_[place]], place);
        }
    }

    const Junction& junction_;
    std::vector<int32_t>& mate_;
    std::vector<int32_t> parent_, base_;
};

// Improves a pairing by 2-opt: swaps the ends of two turns as long as that lowers the cost. It
// ignores conflicts, so the caller must check the result.
inline void descend(const Junction& junction, Pairing& pairing, Watch& watch) {
    auto turn = [&](size_t i, size_t j) { return junction.cost(pairing[i], pairing[j]); };
    for (bool improved = true; std::exchange(improved, false);) {
        for (size_t i = 0; i < pairing.size(); i += 2, watch.tick(pairing.size())) {
            for (size_t j = i + 2; j < pairing.size(); j++) {
                if (!(turn(i, j) + turn(i + 1, j ^ 1) < turn(i, i + 1) + turn(j, j ^ 1))) continue;
                std::swap(pairing[i + 1], pairing[j]);
                improved = true;
            }
        }
    }
}

// Finds the cheapest pairing in which no two turns cross, by dynamic programming over intervals of
// the ring, or an empty one if there is none. The closing edge's ports have no position in the
// ring, and are put first, side by side.
inline Pairing cheapest_without_crossing(const Junction& junction, Watch& watch) {
    const size_t n = junction.degree();
    std::vector<int32_t> ring(n);
    std::iota(ring.begin(), ring.end(), 0);
    std::stable_sort(ring.begin(), ring.end(), [&](int32_t a, int32_t b) {
        return junction.ring[junction.ports[a]] < junction.ring[junction.ports[b]];
    });
    // best[i][j] has the least cost of pairing the ring positions [i, j), and the partner of i.
    std::vector<std::vector<std::pair<double, size_t>>> best(
        n + 1, std::vector<std::pair<double, size_t>>(n + 1));
    for (size_t i = n; i--;) {
        for (size_t j = i + 2; j <= n; j += 2, watch.tick(n)) {
            best[i][j] = {FORBIDDEN, 0};
            for (size_t k = i + 1; k < j; k += 2) {
                const double rest = best[i + 1][k].first + best[k + 1][j].first;
                best[i][j] = std::min(best[i][j], {junction.cost(ring[i], ring[k]) + rest, k});
            }
        }
    }
    Pairing pairing;
    if (best[0][n].first == FORBIDDEN) return pairing;
    for (std::vector<std::pair<size_t, size_t>> arcs{{0, n}}; !arcs.empty();) {
        const auto [i, j] = arcs.back();
        arcs.pop_back();
        if (i == j) continue;
        const size_t k = best[i][j].second;
        pairing.insert(pairing.end(), {ring[i], ring[k]});
        arcs.insert(arcs.end(), {{i + 1, k}, {k + 1, j}});
    }
    return pairing;
}

// Finds a cheap allowed pairing, or an empty one if none is allowed. It rounds the assignment to a
// pairing and improves that. If the result has a conflict, it searches for one that has none.
inline Pairing cheap_pairing(const Junction& junction, const Assignment& assignment, Watch& watch) {
    if (assignment.before.empty()) return {};
    const int32_t n = junction.degree();
    // Take every second turn on each cycle of the assignment. An odd cycle leaves a place unpaired.
    std::vector<int32_t> mate(n, -1);
    for (int32_t first = 0; first < n; first++) {
        for (int32_t a = first, b; mate[a] < 0 && mate[b = assignment.before[a]] < 0;) {
            mate[a] = b, mate[b] = a;
            a = assignment.before[b];
        }
    }
    for (int32_t place = 0; place < n; place++)
        if (mate[place] < 0 && !Augmenter(junction, mate).augment(place, watch)) return {};
    Pairing pairing;
    for (int32_t place = 0; place < n; place++)
        if (place < mate[place]) pairing.insert(pairing.end(), {place, mate[place]});
    descend(junction, pairing, watch);
    if (junction.allows(pairing)) return pairing;
    if (junction.ring && !(pairing = cheapest_without_crossing(junction, watch)).empty())
        return pairing;

    Random random(0);
    for (int64_t budget = 4 * n;; budget += budget / 4) {
        std::vector<Pairing> found;
        int64_t steps = budget;
        if (PairingSearch(junction, watch, &random).list(found, 0, steps)) return {};
        if (!found.empty()) return found[0];
    }
}

}  // namespace eulerzdd
