// Estimates the states on each cut of a sweep by sampling, at a small share of the sweep's cost.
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

class Census {
public:
    // Takes the next vertex. Returns false, and is of no more use, if the frontier is too wide.
    bool take(const Stage& stage) {
        for (const Stage::Slot& slot : stage.slots) {
            if (!slot.entering) continue;
            if (frontier_.size() == MAX_FRONTIER) return false;
            frontier_.push_back({slot.vertex, 0});
            min_cut_.resize(2 * min_cut_.size());
            std::copy_n(min_cut_.begin(), min_cut_.size() / 2, &min_cut_[min_cut_.size() / 2]);
        }
        const size_t own = place_of(stage.slots[0].vertex);
        frontier_.erase(frontier_.begin() + own);
        std::vector<std::pair<size_t, int32_t>> onward;  // a place, and the edges to it
        int32_t all_onward = 0;
        for (const Stage::Slot& slot : stage.slots) {
            if (!slot.fresh) continue;
            onward.emplace_back(place_of(slot.vertex), slot.fresh);
            frontier_[onward.back().first].ends += slot.fresh;
            all_onward += slot.fresh;
        }
        // The vertex goes to whichever side makes the cut smaller.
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

    // Returns the estimated states on the present cut, or 0 if the draws are too few to tell.
    //
    // A draw pairs the ends at random, which favours multigraphs without loops and parallel
    // fragments. Weighting each draw by its symmetries makes up for that.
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
    // With more ends at one vertex, the weights of the draws vary too much.
    static constexpr int32_t MAX_ENDS = 4;
    static constexpr size_t MAX_FRONTIER = 22, MIN_PASSED = 4;

    struct Vertex {
        int32_t name, ends;
    };

    // At most `edges` fragments can leave this part of the frontier.
    struct Bottleneck {
        uint32_t part;
        int32_t edges;
        // The vertices with two ends that could be on either side of the cut. If that is because
        // the cut runs between their ends, a loop at one of them takes two of its edges.
        uint32_t straddling;
    };

    size_t place_of(int32_t vertex) const {
        size_t place = 0;
        while (frontier_[place].name != vertex) place++;
        return place;
    }

    // Returns the bottlenecks that do not follow from a part with one vertex more or less.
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

    // Returns 1 if the fragments fit through every bottleneck, and 0 if they cannot. In between
    // are those that fit unless a loop has to cross. In `ends`, each two in a row make a fragment.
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

    // The ways to swap parallel fragments and to turn loops round.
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
    // For each part of the frontier, as a set of places, the minimum cut between it and the rest.
    std::vector<int32_t> min_cut_{0};
    size_t work_ = 0;
};

// Returns the estimated states after each vertex, from draws[vertex] draws. It gives 0 where it
// cannot tell, and for all vertices after `max_work` is spent.
inline std::vector<double> estimate_states(const Plan& plan, Span<const int32_t> draws,
                                           size_t max_work, Watch& watch) {
    std::vector<double> states(plan.stages.size());
    Census census;
    for (size_t v = 0; v < states.size() && census.work() < max_work; v++, watch.poll()) {
        if (!census.take(plan.stages[v])) break;
        if (draws[v]) states[v] = census.estimate(draws[v]);
    }
    return states;
}

}  // namespace eulerzdd
