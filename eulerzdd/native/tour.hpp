// Linear passes over a multigraph: degrees, components, and one Euler trail.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "common.hpp"
#include "scattered.hpp"

namespace eulerzdd {

inline std::vector<ptrdiff_t> degrees(int32_t n, Ends ends, Watch& watch) {
    HugeVector<int32_t> counts(n);
    for (int32_t vertex : ends) counts.at(vertex)++, watch.tick();
    return {counts.begin(), counts.end()};
}

// Disjoint sets, each named by its least member.
class Partition {
public:
    explicit Partition(size_t size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }

    // Whether the two were apart.
    bool unite(int32_t a, int32_t b) {
        a = find(a), b = find(b);
        if (a != b) parent_[std::max(a, b)] = std::min(a, b);
        return a != b;
    }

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
};

// For each vertex, the least vertex of its component.
inline HugeVector<int32_t> components(int32_t n, Ends ends, Watch& watch) {
    Partition parts(n);
    for (size_t port = 0; port < ends.size; port += 2, watch.tick())
        parts.unite(ends[port], ends[port + 1]);
    return std::move(parts).names();
}

// Hierholzer's method: split the edges into closed tours, then splice tours that share a vertex.
//
// The textbook form picks each edge as it walks, and so waits for memory at every step. Here all
// turns are fixed first, so that many stretches of the tours can be walked abreast.
//
// One more edge, from the goal back to the start, closes the trail. Its dart is `closing_`.
class Hierholzer {
public:
    Hierholzer(int32_t n, Ends ends, bool directed, int32_t start, Watch& watch)
        : n_(n), ends_(ends), directed_(directed), start_(start), closing_(ends.size), watch_(watch) {}

    HugeVector<int32_t> trail() && {
        pair_ports();
        lay_out_marked_tours();
        lay_out_other_tours();
        return splice();
    }

private:
    // Every 1024th edge, counting back from the closing one, is a mark. Stretches run between marks.
    static constexpr int32_t DARTS_PER_MARK = 2048;

    struct Walker {
        int32_t dart, tag;
    };

    bool is_mark(int32_t dart) const { return ((dart ^ closing_) & (DARTS_PER_MARK - 2)) == 0; }
    int32_t stretch_from(int32_t mark) const { return mark / DARTS_PER_MARK * 2 + (mark & 1); }
    int32_t after(int32_t dart) const { return mate_[dart ^ 1]; }
    int32_t head(int32_t dart) const {
        return dart == closing_ ? start_ : ends_[dart ^ 1];
    }

    // Gives each port a mate at its vertex: a walk that arrives by one leaves by the other.
    void pair_ports() {
        mate_.resize(closing_ + 2);
        // The unpaired ports at a vertex are a stack, linked through `mate_`. In a directed graph
        // they all point the same way; in an undirected one there is at most one.
        HugeVector<int32_t> waiting(n_, -1);
        auto offer = [&](int32_t port, int32_t vertex) {
            const int32_t top = waiting[vertex];
            if (top < 0 || (directed_ && !((top ^ port) & 1))) {
                mate_[port] = std::exchange(waiting[vertex], port);
            } else {
                waiting[vertex] = directed_ ? mate_[top] : -1;
                mate_[port] = top, mate_[top] = port;
            }
        };
        auto first_waiting = [&] {
            return std::find_if(waiting.begin(), waiting.end(), [](int32_t top) { return top >= 0; }) -
                   waiting.begin();
        };
        for (int32_t port = 0; port < closing_; port++, watch_.tick()) {
            if (port + LOOKAHEAD < ends_.size) __builtin_prefetch(&waiting[ends_[port + LOOKAHEAD]]);
            offer(port, ends_[port]);
        }
        offer(closing_ + 1, start_);
        offer(closing_, first_waiting());  // There is one: an odd number of ports were offered.
        if (first_waiting() < n_) throw std::invalid_argument("no Euler trail starts there");
    }

    // Advances all walkers in turn, each until `step(walker)` is false.
    template <class Step>
    void walk_abreast(std::vector<Walker> walkers, Step step) {
        while (!walkers.empty()) {
            size_t kept = 0;
            for (size_t i = 0; i < walkers.size(); i++, watch_.tick()) {
                if (i + LOOKAHEAD < walkers.size())
                    __builtin_prefetch(&mate_[walkers[i + LOOKAHEAD].dart ^ 1]);
                if (Walker walker = walkers[i]; step(walker)) walkers[kept++] = walker;
            }
            walkers.resize(kept);
        }
    }

    // Measures the stretches, chains them into tours, and walks them again to write them down.
    void lay_out_marked_tours() {
        struct Stretch {
            int32_t length = 0, next_mark = 0;
            bool placed = false;
        };
        std::vector<Stretch> stretches(stretch_from(closing_) + 2);
        std::vector<Walker> walkers;
        for (int32_t mark = closing_; mark >= 0; mark -= DARTS_PER_MARK) {
            walkers.push_back({mark, stretch_from(mark)});
            if (!directed_) walkers.push_back({mark + 1, stretch_from(mark + 1)});
        }
        walk_abreast(std::exchange(walkers, {}), [&](Walker& walker) {
            Stretch& stretch = stretches[walker.tag];
            stretch.length++;
            stretch.next_mark = walker.dart = after(walker.dart);
            return !is_mark(walker.dart);
        });

        int32_t size = 0;
        for (int32_t first = closing_; first >= 0; first -= DARTS_PER_MARK) {
            if (stretches[stretch_from(first)].placed) continue;
            int32_t mark = first;
            do {
                const int32_t index = stretch_from(mark);
                stretches[index].placed = stretches[index ^ 1].placed = true;
                walkers.push_back({mark, size});
                size += stretches[index].length;
                mark = stretches[index].next_mark;
            } while (mark != first);
            tour_ends_.push_back(size);
        }
        darts_.reserve(closing_ / 2 + 1);
        darts_.resize(size);
        walk_abreast(std::move(walkers), [&](Walker& walker) {
            darts_[walker.tag++] = walker.dart;
            walker.dart = after(walker.dart);
            return !is_mark(walker.dart);
        });
    }

    void lay_out_other_tours() {
        std::vector<bool> placed(closing_ / 2 + 1);
        for (int32_t dart : darts_) placed[dart >> 1] = true;
        for (int32_t first = 0; first < closing_; first += 2) {
            if (placed[first >> 1]) continue;
            for (int32_t dart = first; !placed[dart >> 1]; dart = after(dart), watch_.tick()) {
                placed[dart >> 1] = true;
                darts_.push_back(dart);
            }
            tour_ends_.push_back(darts_.size());
        }
    }

    // Two tours that arrive at one vertex become one when they swap their ways on.
    HugeVector<int32_t> splice() {
        // `next` holds the head of each position until the scan below puts its successor there.
        HugeVector<int32_t> next = std::move(mate_);
        for (size_t i = 0; i < darts_.size(); i++, watch_.tick()) {
            if (i + LOOKAHEAD < darts_.size()) __builtin_prefetch(&ends_[darts_[i + LOOKAHEAD]]);
            next[i] = head(darts_[i]);
        }

        struct Arrival {
            int32_t position = -1, tour = 0;
        };
        HugeVector<Arrival> first_arrival(n_);
        Partition joined(tour_ends_.size());
        for (int32_t tour = 0, begin = 0; tour < int32_t(tour_ends_.size()); tour++) {
            const int32_t end = tour_ends_[tour];
            for (int32_t i = begin; i < end; i++, watch_.tick()) {
                if (i + LOOKAHEAD < darts_.size()) __builtin_prefetch(&first_arrival[next[i + LOOKAHEAD]]);
                Arrival& first = first_arrival[next[i]];
                next[i] = i + 1 < end ? i + 1 : begin;
                if (first.position < 0) first = {i, tour};
                else if (first.tour != tour && joined.unite(first.tour, tour))
                    std::swap(next[i], next[first.position]);
            }
            begin = end;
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
    HugeVector<int32_t> darts_;      // The tours one after another, from the closing dart on.
    HugeVector<int32_t> tour_ends_;  // Where each ends in `darts_`.
};

// The darts of an Euler trail from `start`, which must exist.
inline HugeVector<int32_t> hierholzer(int32_t n, Ends ends, bool directed, int32_t start,
                                       Watch& watch) {
    if (start < 0 || start >= n) throw std::invalid_argument("the start is not a vertex");
    return Hierholzer(n, ends, directed, start, watch).trail();
}

}  // namespace eulerzdd
