// Linear passes over a multigraph: degrees, components, and one Euler trail.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "common/core.hpp"
#include "common/scattered.hpp"

namespace eulerzdd {

inline std::vector<ptrdiff_t> degrees(int32_t n, Ends ends, Watch& watch) {
    HugeVector<int32_t> counts(n);
    auto count_at = [&](size_t port) { return &counts[ends[port]]; };
    scan_ahead(ends.size, watch, count_at, [&](size_t port) { ++*count_at(port); });
    return {counts.begin(), counts.end()};
}

// Disjoint sets, each named by its least member.
class Partition {
public:
    explicit Partition(size_t size) : parent_(size), count_(size) {
        std::iota(parent_.begin(), parent_.end(), 0);
    }

    size_t count() const { return count_; }

    // Merges the sets of `a` and `b`. Returns whether they were different sets.
    bool unite(int32_t a, int32_t b) {
        a = find(a), b = find(b);
        if (a == b) return false;
        parent_[std::max(a, b)] = std::min(a, b);
        count_--;
        return true;
    }

    // Returns the name of each element's set. One pass is enough, since no parent exceeds its
    // child.
    HugeVector<int32_t> names() && {
        for (int32_t& parent : parent_) parent = parent_[parent];
        return std::move(parent_);
    }

private:
    int32_t find(int32_t v) {
        while (parent_[v] != parent_[parent_[v]]) v = parent_[v] = parent_[parent_[v]];
        return parent_[v];
    }

    HugeVector<int32_t> parent_;
    size_t count_;
};

// For each vertex, the least vertex of its component.
inline HugeVector<int32_t> components(int32_t n, Ends ends, Watch& watch) {
    Partition parts(n);
    for (size_t port = 0; port < ends.size && parts.count() > 1; port += 2, watch.tick())
        parts.unite(ends[port], ends[port + 1]);
    return std::move(parts).names();
}

// Hierholzer's method: split the edges into closed tours, then splice tours that share a vertex.
//
// The textbook form picks each edge as it walks, and so waits for memory at every step. Here all
// turns are fixed first. Many stretches of the tours can then be walked side by side, and their
// memory accesses overlap.
//
// A closing edge from the goal to the start makes the trail a circuit. Its dart is `closing_`.
class Hierholzer {
public:
    Hierholzer(int32_t n, Ends ends, bool directed, int32_t start, Watch& watch)
        : n_(n),
          ends_(ends),
          directed_(directed),
          start_(start),
          closing_(ends.size),
          watch_(watch) {}

    HugeVector<int32_t> trail() && {
        pair_ports();
        lay_out_marked_tours();
        lay_out_other_tours();
        return splice();
    }

private:
    // Every 1024th edge, counting back from the closing edge, is a *mark*. A *stretch* is the part
    // of a tour from one mark up to the next.
    static constexpr int32_t DARTS_PER_MARK = 2048;

    // A walk along one stretch. `tag` is the stretch's index while it is measured, and the next
    // position in `darts_` while it is written down.
    struct Walker {
        int32_t dart, tag;
    };

    struct Stretch {
        int32_t length = 0, next_mark = 0;
        bool placed = false;
    };

    struct Tour {
        int32_t begin, end;  // In `darts_`.
    };

    bool is_mark(int32_t dart) const { return ((dart ^ closing_) & (DARTS_PER_MARK - 2)) == 0; }
    int32_t stretch_from(int32_t mark) const { return mark / DARTS_PER_MARK * 2 + (mark & 1); }
    int32_t after(int32_t dart) const { return mate_[dart ^ 1]; }
    int32_t head(int32_t dart) const { return dart == closing_ ? start_ : ends_[dart ^ 1]; }

    // Gives each port a mate at its vertex: a walk that arrives by one leaves by the other.
    void pair_ports() {
        mate_.resize(closing_ + 2);
        // The unpaired ports at a vertex are a stack, linked through `mate_`. In a directed graph
        // they all point the same way; in an undirected one there is at most one.
        HugeVector<int32_t> waiting(n_, -1);
        auto offer = [&](int32_t port, int32_t vertex) {
            const int32_t top = waiting[vertex];
            // Pair the port with the top of the stack if they fit, and otherwise push it. `pairs`
            // is all ones if they fit: a branch would be mispredicted for every second port.
            const int32_t pairs = -((top >= 0) & (!directed_ || ((top ^ port) & 1)));
            const int32_t other = (top & pairs) | (port & ~pairs);
            const int32_t below = directed_ ? mate_[other] : -1;
            waiting[vertex] = (below & pairs) | (port & ~pairs);
            mate_[other] = port;
            mate_[port] = top;
        };
        auto likely_mate = [&](size_t port) {
            __builtin_prefetch(&waiting[ends_[std::min(port + LOOKAHEAD, ends_.size - 1)]]);
            return &mate_[std::max(waiting[ends_[port]], 0)];
        };
        auto first_waiting = [&] {
            return std::find_if(waiting.begin(), waiting.end(),
                                [](int32_t top) { return top >= 0; }) -
                   waiting.begin();
        };
        scan_ahead(ends_.size, watch_, likely_mate, [&](size_t port) { offer(port, ends_[port]); });
        offer(closing_ + 1, start_);
        offer(closing_, first_waiting());  // The goal: an odd number of ports leaves one unpaired.
        if (first_waiting() < n_) throw std::invalid_argument("no Euler trail starts there");
    }

    // Advances the walkers in turn, one step each. A walker stops once `step(walker)` is false.
    template <class Step>
    void walk_abreast(std::vector<Walker> walkers, Step step) {
        while (!walkers.empty()) {
            size_t kept = 0;
            auto way_on = [&](size_t i) { return &mate_[walkers[i].dart ^ 1]; };
            scan_ahead(walkers.size(), watch_, way_on, [&](size_t i) {
                if (Walker walker = walkers[i]; step(walker)) walkers[kept++] = walker;
            });
            watch_.tick(kept);
            walkers.resize(kept);
        }
    }

    // Finds the length and the next mark of the stretch that begins at each mark. In an undirected
    // graph, it does so for both directions.
    std::vector<Stretch> measure_stretches() {
        std::vector<Stretch> stretches(stretch_from(closing_) + 2);
        for (int32_t side = 0; side < (directed_ ? 1 : 2); side++) {
            std::vector<Walker> walkers;
            for (int32_t mark = closing_ + side; mark >= 0; mark -= DARTS_PER_MARK)
                if (!stretches[stretch_from(mark)].length)
                    walkers.push_back({mark, stretch_from(mark)});
            walk_abreast(walkers, [&](Walker& walker) {
                Stretch& stretch = stretches[walker.tag];
                stretch.length++;
                stretch.next_mark = walker.dart = after(walker.dart);
                return !is_mark(walker.dart);
            });
            // The reverse of a measured stretch has the same length, and need not be walked.
            for (const auto& [mark, index] : walkers)
                stretches[stretch_from(stretches[index].next_mark ^ 1)] = {stretches[index].length,
                                                                           mark ^ 1};
        }
        return stretches;
    }

    // Writes the tours that have a mark to `darts_`. Linking the measured stretches gives each its
    // position, and a second walk fills in the darts.
    void lay_out_marked_tours() {
        std::vector<Stretch> stretches = measure_stretches();
        std::vector<Walker> walkers;
        int32_t size = 0;
        for (int32_t first = closing_; first >= 0; first -= DARTS_PER_MARK) {
            if (stretches[stretch_from(first)].placed) continue;
            const int32_t begin = size;
            int32_t mark = first;
            do {
                const int32_t index = stretch_from(mark);
                stretches[index].placed = stretches[index ^ 1].placed = true;
                walkers.push_back({mark, size});
                size += stretches[index].length;
                mark = stretches[index].next_mark;
            } while (mark != first);
            tours_.push_back({begin, size});
        }
        darts_.reserve(closing_ / 2 + 1);
        darts_.resize(size);
        walk_abreast(std::move(walkers), [&](Walker& walker) {
            darts_[walker.tag++] = walker.dart;
            walker.dart = after(walker.dart);
            return !is_mark(walker.dart);
        });
    }

    // Appends the tours that have no mark, walking them one at a time.
    void lay_out_other_tours() {
        if (darts_.size() > ends_.size / 2) return;
        std::vector<bool> placed(closing_ / 2 + 1);
        for (int32_t dart : darts_) placed[dart >> 1] = true;
        for (int32_t first = 0; first < closing_; first += 2) {
            if (placed[first >> 1]) continue;
            const int32_t begin = darts_.size();
            for (int32_t dart = first; !placed[dart >> 1]; dart = after(dart), watch_.tick()) {
                placed[dart >> 1] = true;
                darts_.push_back(dart);
            }
            tours_.push_back({begin, int32_t(darts_.size())});
        }
    }

    // Splices all tours into one, and returns its darts without the closing one. Two tours that
    // arrive at the same vertex become one when those two darts swap their successors.
    HugeVector<int32_t> splice() {
        HugeVector<int32_t> next = std::move(mate_);  // The successor of each position.
        std::iota(next.begin(), next.begin() + darts_.size(), 1);
        for (const Tour& tour : tours_) next[tour.end - 1] = tour.begin;

        // Scan the longest tour last. It often has most of the edges, and the scan stops as soon as
        // all tours are joined.
        auto shorter = [](Tour a, Tour b) { return a.end - a.begin < b.end - b.begin; };
        std::swap(*std::max_element(tours_.begin(), tours_.end(), shorter), tours_.back());

        struct Arrival {
            int32_t position = -1, tour = 0;
        };
        HugeVector<Arrival> first_arrival(n_);
        Partition joined(tours_.size());
        for (int32_t tour = 0; tour < int32_t(tours_.size()); tour++) {
            const auto [begin, end] = tours_[tour];
            for (int32_t i = begin; i < end && joined.count() > 1; i++, watch_.tick()) {
                if (i + 2 * LOOKAHEAD < darts_.size()) {
                    __builtin_prefetch(ends_.data + darts_[i + 2 * LOOKAHEAD]);
                    __builtin_prefetch(&first_arrival[head(darts_[i + LOOKAHEAD])]);
                }
                Arrival& first = first_arrival[head(darts_[i])];
                if (first.position < 0) first = {i, tour};
                if (joined.unite(first.tour, tour)) std::swap(next[i], next[first.position]);
            }
        }

        HugeVector<int32_t> trail;
        trail.reserve(closing_ / 2);
        for (int32_t i = next[0]; i != 0; i = next[i], watch_.tick()) trail.push_back(darts_[i]);
        return trail;
    }

    const int32_t n_;
    const Ends ends_;
    const bool directed_;
    const int32_t start_, closing_;
    Watch& watch_;
    HugeVector<int32_t> mate_;
    HugeVector<int32_t> darts_;  // The tours one after another, from the closing dart on.
    std::vector<Tour> tours_;
};

// Returns the darts of an Euler trail from `start`. Such a trail must exist.
inline HugeVector<int32_t> hierholzer(int32_t n, Ends ends, bool directed, int32_t start,
                                      Watch& watch) {
    if (start < 0 || start >= n) throw std::invalid_argument("the start is not a vertex");
    return Hierholzer(n, ends, directed, start, watch).trail();
}

}  // namespace eulerzdd
