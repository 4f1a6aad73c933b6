// Improves a tree decomposition by simulated annealing.
//
// A move is a tree rotation: a vertex changes places with its parent. The upper of the two has the
// same region as before, so only their own two steps need a new prediction.
#pragma once

#include "common/random.hpp"
#include "tree/predict.hpp"

namespace eulerzdd::tree {

class Annealing {
public:
    Annealing(const Plan& plan, Watch& watch)
        : watch_(watch), bags_(plan.bags), steps_(plan.steps), parent_(bags_.size(), NONE) {
        for (size_t v = 0; v < bags_.size(); v++)
            for (int32_t child : bags_[v].children) parent_[child] = int32_t(v);
    }

    // Tries about `moves` moves while it cools, and returns the resulting elimination order.
    std::vector<int32_t> run(size_t moves, uint64_t seed) {
        Random random(seed);
        for (size_t done = 0; done < moves; done += 1 + bags_.size() / 200) {
            double total = 0;
            for (const Step& step : steps_) total += step.work;
            negligible_ = 0.2 * total / bags_.size();
            for (size_t v = 0; v < bags_.size() && done < moves; v++) {
                const int32_t p = parent_[v];
                if (p == NONE || steps_[v].work + steps_[p].work < negligible_) continue;
                // A move's time grows with the children, so one with many is seldom tried.
                const size_t children = bags_[v].children.size() + bags_[p].children.size();
                if (children > 8 && random.below(children) >= 8) continue;
                const double heat = HOT * std::pow(COLD / HOT, double(done) / moves);
                try_rotation(int32_t(v), std::pow(1 - random.unit(), -heat));
                watch_.tick(1000 * children);
                done += 1 + children / 8;
            }
        }
        return order();
    }

private:
    static constexpr int32_t NONE = -1;
    // A move that multiplies the work by r > 1 is made with the probability r^(-1 / heat).
    static constexpr double HOT = 0.6, COLD = 0.05;

    // Puts `v` above its parent, unless that multiplies their work by more than `tolerance`.
    void try_rotation(int32_t v, double tolerance) {
        const int32_t p = parent_[v];
        const double limit =
            tolerance * (steps_[v].work + steps_[p].work + negligible_) - negligible_;
        // The old parent moves down. It takes over the edges between the two, and those children of
        // `v` whose bags contain it.
        lower_ = bags_[p], upper_ = bags_[v];
        lower_.children.erase(std::find(lower_.children.begin(), lower_.children.end(), v));
        upper_.children.assign(1, p);
        for (int32_t child : bags_[v].children)
            (bags_[child].find(p) < bags_[child].size() ? lower_ : upper_)
                .children.push_back(child);
        lower_.slot_of(v).direct = std::exchange(upper_.slot_of(p).direct, 0);

        if (!lower_.gather(bags_)) return;
        Step lower = predictor_.predict(lower_, bags_, steps_);
        if (lower.work > limit) return;
        auto exchange_parent = [&] { std::swap(bags_[p], lower_), std::swap(steps_[p], lower); };
        exchange_parent();
        if (!upper_.gather(bags_)) return exchange_parent();
        Step upper = predictor_.predict(upper_, bags_, steps_);
        if (steps_[p].work + upper.work > limit) return exchange_parent();
        std::swap(bags_[v], upper_), std::swap(steps_[v], upper);

        for (int32_t child : bags_[p].children) parent_[child] = p;
        parent_[v] = std::exchange(parent_[p], v);
        if (parent_[v] == NONE) return;
        std::vector<int32_t>& siblings = bags_[parent_[v]].children;
        *std::find(siblings.begin(), siblings.end(), p) = v;
    }

    // Lists the vertices in postorder, so that few tables wait for their parents at a time.
    std::vector<int32_t> order() const {
        const auto root = std::find(parent_.begin(), parent_.end(), NONE) - parent_.begin();
        std::vector<int32_t> order, stack{int32_t(root)};
        while (!stack.empty()) {
            order.push_back(stack.back());
            stack.pop_back();
            for (int32_t child : bags_[order.back()].children) stack.push_back(child);
        }
        return {order.rbegin(), order.rend()};
    }

    Watch& watch_;
    Decomposition bags_;
    std::vector<Step> steps_;
    std::vector<int32_t> parent_;
    Predictor predictor_;
    double negligible_ = 0;  // less work than this is not worth a move
    Bag lower_, upper_;      // the two bags after the move that is being tried
};

}  // namespace eulerzdd::tree
