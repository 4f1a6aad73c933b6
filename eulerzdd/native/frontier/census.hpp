// Estimates the number of states on each cut of a sweep by sampling, far faster than the sweep.
//
// A state is a multigraph of fragments in which each frontier vertex has its given number of ends.
// Not every such multigraph occurs, since the fragments are edge-disjoint paths through the
// vertices already taken. However the frontier is divided in two, no more fragments can join the
// two parts than a minimum cut between them has edges. We draw random multigraphs, and count those
// that pass this test.
#pragma once

#include <cmath>
#include <vector>

#include "common/random.hpp"
#include "frontier/plan.hpp"

namespace eulerzdd {

// Follows a sweep vertex by vertex, and keeps the minimum cut for every subset of the frontier. A
// vertex's *place* is its index in `frontier_`, and a subset is a bit mask of places.
class Census {
public:
    // Takes the next vertex. Returns false if the frontier is too wide, which ends the census.
    bool take(const Frame& frame) {
        for (const Frame::Slot& slot : frame.slots) {
            if (!slot.entering) continue;
            if (frontier_.size() == MAX_FRONTIER) return false;
            frontier_.push_back({slot.vertex, 0});
            min_cut_.resize(2 * min_cut_.size());
            std::copy_n(min_cut_.begin(), min_cut_.size() / 2, &min_cut_[min_cut_.size() / 2]);
        }
        const size_t own = place_of(frame.slots[0].vertex);
        frontier_.erase(frontier_.begin() + own);
        std::vector<std::pair<size_t, int32_t>> onward;  // a place, and the edges to it
        int32_t all_onward = 0;
        for (const Frame::Slot& slot : frame.slots) {
            if (!slot.fresh) continue;
            onward.emplace_back(place_of(slot.vertex), slot.fresh);
            frontier_[onward.back().first].ends += slot.fresh;
            all_onward += slot.fresh;
        }
        // The vertex leaves the frontier, so each minimum cut may now put it on the cheaper side.
        const size_t bit = size_t(1) << own, parts = min_cut_.size() / 2;
        for (size_t part = 0; part < parts; part++) {
            int32_t inside = 0;
            for (auto [place, edges] : onward) inside += (part >> place & 1) * edges;
            const size_t without = part + (part & -bit);
            min_cut_[part] =
                std::min(min_cut_[without] + inside, min_cut_[without + bit] + all_onward - inside);
        }
        min_cut_.resize(parts);
        work_ += 4 * parts;
        return true;
    }

    // Estimates the number of states on the current cut. Returns 0 if it cannot tell: too few
    // samples passed, or a vertex has too many ends.
    //
    // Each sample pairs the ends at random, which favours multigraphs without loops and parallel
    // fragments. Weighting each sample by its number of symmetries makes up for that.
    double estimate(size_t draws) {
        std::vector<uint32_t> ends;  // each as the place of its vertex
        double log_scale = 0;
        for (uint32_t place = 0; place < frontier_.size(); place++) {
            ends.insert(ends.end(), frontier_[place].ends, place);
            log_scale -= std::lgamma(frontier_[place].ends + 1);
            if (frontier_[place].ends > MAX_ENDS) return 0;
        }
        for (size_t left = ends.size(); left; left -= 2) log_scale += std::log(left - 1);
        const std::vector<Bottleneck> tests = bottlenecks();
        Random random(0);
        double sum = 0, passed = 0;
        for (size_t draw = 0; draw < draws; draw++) {
            for (size_t i = 1; i < ends.size(); i += 2)
                std::swap(ends[i], ends[i + random.below(ends.size() - i)]);
            work_ += 4 * ends.size();
            const double occurs = chance(ends, tests);
            if (occurs) sum += occurs * symmetries(ends);
            passed += occurs;
        }
        return passed < MIN_PASSED ? 0 : std::exp(log_scale) * sum / draws;
    }

    size_t work() const { return work_; }  // so far, in units of about a nanosecond

private:
    // With more ends at one vertex, the weights of the samples vary too much.
    static constexpr int32_t MAX_ENDS = 4;
    static constexpr size_t MAX_FRONTIER = 22, MIN_PASSED = 4;

    struct Vertex {
        int32_t name, ends;
    };

    // At most `edges` fragments can leave this part of the frontier.
    struct Bottleneck {
        uint32_t part;
        int32_t edges;
        // The vertices with two ends that can change sides without changing the minimum cut. The
        // cut may run between such a vertex's two ends, and then a loop there uses two cut edges.
        uint32_t straddling;
    };

    size_t place_of(int32_t vertex) const {
        size_t place = 0;
        while (frontier_[place].name != vertex) place++;
        return place;
    }

    // Returns the bottlenecks worth testing. One is left out if it follows from the bottleneck of a
    // part with one vertex more or less.
    std::vector<Bottleneck> bottlenecks() {
        std::vector<Bottleneck> found;
        for (uint32_t part = 1; part < min_cut_.size() / 2; part++) {
            uint32_t place = 0, straddling = 0;
            for (; place < frontier_.size(); place++) {
                const int32_t saved = min_cut_[part] - min_cut_[part ^ 1 << place];
                if (saved == frontier_[place].ends) break;
                if (!saved && frontier_[place].ends == 2) straddling |= 1 << place;
            }
            if (place == frontier_.size()) found.push_back({part, min_cut_[part], straddling});
        }
        work_ += 4 * min_cut_.size();
        return found;
    }

    // Returns the chance that a sample occurs as a state: 0 if its fragments overfill a bottleneck,
    // 0.5 if they fit only as long as loops at straddling vertices need not cross, and otherwise 1.
    // Fragment i joins ends[2i] and ends[2i + 1].
    double chance(const std::vector<uint32_t>& ends, const std::vector<Bottleneck>& tests) {
        double result = 1;
        for (auto [part, spare, straddling] : tests) {
            int32_t loops = 0;
            for (size_t i = 0; i < ends.size(); i += 2) {
                spare -= (part >> ends[i] ^ part >> ends[i + 1]) & 1;
                loops += (ends[i] == ends[i + 1]) & straddling >> ends[i];
            }
            work_ += ends.size();
            if (spare < 0) return 0;
            if (spare < 2 * loops) result = 0.5;
        }
        return result;
    }

    // The number of ways to permute parallel fragments and to reverse loops.
    static double symmetries(const std::vector<uint32_t>& ends) {
        uint8_t fragments[MAX_FRONTIER][MAX_FRONTIER] = {};
        double ways = 1;
        for (size_t i = 0; i < ends.size(); i += 2) {
            const auto [a, b] = std::minmax(ends[i], ends[i + 1]);
            ways *= ++fragments[a][b] * (a == b ? 2 : 1);
        }
        return ways;
    }

    std::vector<Vertex> frontier_;
    // For each subset of the frontier, the minimum cut between it and the rest of the frontier,
    // through the vertices already taken.
    std::vector<int32_t> min_cut_{0};
    size_t work_ = 0;
};

// Estimates the number of states after each vertex, from draws[vertex] samples. It gives 0 where it
// cannot tell, and for all vertices after `max_work` is spent.
inline std::vector<double> estimate_states(const Plan& plan, Span<const int32_t> draws,
                                           size_t max_work, Watch& watch) {
    std::vector<double> states(plan.frames.size());
    Census census;
    for (size_t v = 0; v < states.size() && census.work() < max_work; v++, watch.poll()) {
        if (!census.take(plan.frames[v])) break;
        if (draws[v]) states[v] = census.estimate(draws[v]);
    }
    return states;
}

}  // namespace eulerzdd
