// Improves a vertex order by simulated annealing. It finds what the beam search misses: choices
// that cost more at first and pay off at the widest cut.
#pragma once

#include <random>

#include "structure/cut_model.hpp"

namespace eulerzdd {

class Annealing {
public:
    Annealing(const CutModel& model, Span<const int32_t> order)
        : model_(model),
          order_(order.begin(), order.end()),
          place_(order.size),
          cuts_(order.size + 1) {
        for (size_t i = 0; i < order.size; i++) place_[order[i]] = int32_t(i);
        total_ = evaluate(0, order.size);
        std::copy(changed_.begin(), changed_.end(), cuts_.begin() + 1);
    }

    Order run(size_t work, Watch& watch) {
        const size_t n = order_.size();
        Order best{order_, total_, work};
        std::mt19937_64 random;
        for (work_ = 0; work_ < work; watch.tick(64)) {
            // Swap two adjacent runs of the order: `few` (1 to 4) and `some` (1 to 16) vertices.
            const uint64_t bits = random();
            const size_t few = 1 + __builtin_ctzll(bits | 8),
                         some = 1 + (bits >> 8 & 255) * (bits >> 16 & 255) / 4096;
            const size_t begin = (bits >> 32) * n >> 32, end = begin + few + some;
            work_++;
            if (end > n) continue;
            const size_t middle = begin + (bits >> 24 & 1 ? few : some);
            rotate(begin, middle, end);
            const double rise = evaluate(begin, end), cooled = 1 - double(work_) / work;
            const double luck = -std::log(((random() >> 11) + 1) * 0x1p-53);
            if (rise > total_ * HEAT / std::max(n, size_t(50)) * cooled * cooled * luck) {
                rotate(begin, end - (middle - begin), end);
                continue;
            }
            std::copy(changed_.begin(), changed_.end(), cuts_.begin() + begin + 1);
            total_ += rise;
            if (total_ < 0.999 * best.cost) {
                best = {order_, total_, work};
                work_ += n / 64;
            }
        }
        return best;
    }

private:
    // The starting temperature, as a multiple of the average cost of a vertex.
    static constexpr double HEAT = 4;

    // cuts_[i] is the cut after the first i vertices. `full` is its number of states if all
    // possible ones occur, `states` the predicted number, and `cost` the cost of taking the last
    // vertex.
    struct Cut {
        CutModel::Tally tally;
        double full = 1, states = 1, cost = 0;
    };

    void rotate(size_t begin, size_t middle, size_t end) {
        std::rotate(&order_[begin], &order_[middle], order_.data() + end);
        for (size_t i = begin; i < end; i++) place_[order_[i]] = int32_t(i);
    }

    // The number of edges from `v` to the first `i` vertices of the order.
    int32_t seen(int32_t v, size_t i) {
        int32_t edges = 0;
        for (int32_t k = model_.first[v]; k < model_.first[v + 1]; k++, work_++)
            edges += size_t(place_[model_.links[k].to]) < i ? model_.links[k].edges : 0;
        return edges;
    }

    // Returns the rise in cost after the positions [begin, end) were reordered, and puts the new
    // cuts into `changed_`. Later cuts keep their edges, but their predicted states depend on the
    // cut before. So the loop goes on past `end` until the prediction agrees with the old one.
    double evaluate(size_t begin, size_t end) {
        changed_.clear();
        Cut cut = cuts_[begin];
        double rise = 0;
        for (size_t i = begin; i < order_.size() && (i < end || cut.states != cuts_[i].states);
             i++, work_++) {
            const double before = cut.states;
            if (i < end) take(cut, i);
            else cut = cuts_[i + 1];
            cut.states = std::min(cut.full, before * model_.growth(order_[i]));
            cut.cost = model_.cost(order_[i], before, cut.states);
            rise += cut.cost - cuts_[i + 1].cost;
            changed_.push_back(cut);
        }
        return rise;
    }

    // Moves `cut` past the vertex at position `i`.
    void take(Cut& cut, size_t i) {
        const int32_t v = order_[i];
        model_.change(cut.tally, seen(v, i), 0);
        for (int32_t k = model_.first[v]; k < model_.first[v + 1]; k++) {
            const CutModel::Link& link = model_.links[k];
            if (size_t(place_[link.to]) < i) continue;
            const int32_t ends = seen(link.to, i);
            model_.change(cut.tally, ends, ends + link.edges);
        }
        cut.full = model_.full(cut.tally);
    }

    const CutModel& model_;
    std::vector<int32_t> order_, place_;
    std::vector<Cut> cuts_, changed_;
    double total_;
    size_t work_ = 0;
};

}  // namespace eulerzdd
