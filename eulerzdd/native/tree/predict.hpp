// Predicts the work and memory of a count, by taking its steps on sketches of the tables.
//
// Two things limit a table's size: how many states its step produces, and how many multigraphs keep
// to its bounds. The exponents and factors that blend the two are fitted to counts of some forty
// graphs.
#pragma once

#include "tree/layout.hpp"
#include "tree/multigraphs.hpp"
#include "tree/work.hpp"

namespace eulerzdd::tree {

// What is known of a table before it is made.
struct Sketch {
    Bounds bounds;                // on its states, by the slots of a bag
    double states = 1, bits = 0;  // the number of states, and the bits of a weight

    double size() const { return states; }
    double limbs() const { return bits / 64 + 1; }
};

// The prediction for one vertex.
struct Step {
    Sketch table;
    double work = VERTEX_WORK;
    double states = 1;      // in the largest table that the step makes
    double bytes = 0;       // of the region's table
    double peak_bytes = 0;  // of all the tables that the step holds at once
};

class Predictor {
public:
    // Predicts the step that eliminates a bag's vertex. `bags` and `steps` must hold its children.
    Step predict(const Bag& bag, const Decomposition& bags, const std::vector<Step>& steps) {
        step_ = {};
        key_words_ = double(Layout(bag).words);
        held_ = 0;
        operands_.clear();
        for (int32_t child : bag.children) held_ += steps[child].bytes;
        for (int32_t child : bag.children) move_up(steps[child], Embedding(bags[child], bag), bag);
        if (operands_.empty()) operands_.push_back({0, {Bounds(bag.size())}});
        eliminate(join_all(operands_, [&](Sketch a, Sketch b) { return join(std::move(a), b); }),
                  bag);
        return std::move(step_);
    }

private:
    static constexpr double INDEX_BYTES = 32;  // for each state of a tally

    double bytes(const Sketch& table) const {
        return table.states * 8 * (key_words_ + table.limbs());
    }

    // Records that `table` is made with `scratch` more bytes, and replaces tables of `freed` bytes.
    void hold(const Sketch& table, double scratch, double freed) {
        step_.states = std::max(step_.states, table.states);
        step_.peak_bytes = std::max(step_.peak_bytes, held_ + bytes(table) + scratch);
        held_ += bytes(table) - freed;
    }

    void move_up(const Step& child, const Embedding& embedding, const Bag& bag) {
        Sketch table{Bounds(bag.size()), child.table.states, child.table.bits};
        const Bounds& old = child.table.bounds;
        for (size_t a = 1; a < old.size(); a++) {
            table.bounds.degree(embedding.slot[a]) = old.degree(a);
            for (size_t b = a; b < old.size(); b++)
                table.bounds.allow(embedding.slot[a], embedding.slot[b], old.most(a, b));
        }
        step_.work += table.states * addition_work(0, table.limbs());
        hold(table, 0, child.bytes);
        operands_.push_back({embedding.mask, std::move(table)});
    }

    Sketch join(Sketch sum, const Sketch& other) {
        const double pairs = std::min(sum.states * other.states, 1e100);
        const double freed = bytes(sum) + bytes(other);
        // Two pairs of states can give the same sum only through fields that both tables use.
        double shared_bits = 0, bits = 0;
        for (size_t a = 0; a < sum.bounds.size(); a++)
            for (size_t b = 0; b < a; b++) {
                const double width = double(bit_length(other.bounds.most(a, b)));
                bits += width;
                if (sum.bounds.most(a, b)) shared_bits += width;
            }
        sum.bounds += other.bounds;
        if (shared_bits) {
            const double made = pairs * std::pow(other.states, -0.5 * shared_bits / bits);
            sum.states =
                std::clamp(multigraphs_.count(sum.bounds), std::min(sum.states, made), made);
        } else {
            sum.states = pairs;
        }
        step_.work += pairs * addition_work(sum.states, sum.limbs() * other.limbs());
        sum.bits += other.bits;
        hold(sum, INDEX_BYTES * sum.states, freed);
        return sum;
    }

    void eliminate(Sketch table, const Bag& bag) {
        const double before = table.states, freed = bytes(table);
        Bounds& bounds = table.bounds;
        for (size_t a = 1; a < bag.size(); a++) {
            bounds.allow_more(0, a, bag.slots[a].direct);
            bounds.degree(a) += bag.slots[a].direct;
            bounds.degree(0) += bag.slots[a].direct;
        }
        bounds.tighten();
        const int32_t ends = bounds.degree(0);
        const Bounds links = links_through_vertex(bounds);
        const double pairings = std::exp2(std::min(pairing_bits(ends), 200.0));
        const double ways = std::min(multigraphs_.count(links), pairings);  // for one state

        // Bound the states in the levels between the joined table and the result. The levels use up
        // the ends that lead to one slot after another. Each slot that is used up allows more
        // fragments between the others, until the bounds are those of the result.
        double possible_between = 0;
        bounds.allow(0, 0, ends / 2);
        for (size_t a = 1; a < bag.size(); a++) {
            for (size_t b = a; b < bag.size(); b++) bounds.allow_more(a, b, links.most(a, b));
            if (ends > 4 && links.degree(a)) possible_between += multigraphs_.count(bounds);
            bounds.allow(0, a, 0);
        }
        bounds.tighten();
        const double possible = multigraphs_.count(bounds);
        table.states = std::max(distinct(before * ways, possible), std::min(ways, possible));
        const double between =
            std::min(possible_between, 1.55 * ends * std::cbrt(before) *
                                           std::pow(table.states, 0.55) * std::pow(ways, 0.2));
        const double widest = std::max(between * 4 / (ends + 4), table.states);  // of one level

        const double bits = pairing_bits(bag.degree());
        // The limbs of the loop factor, for a typical state that has lost half of its ends to
        // loops.
        const double loop_limbs = (bits - pairing_bits(ends / 2)) / 64 + 1;
        step_.work += product_work(before * table.limbs() * loop_limbs + bag.degree() * bits / 128);
        table.bits += bits;
        const double additions = between + 0.55 * before * std::min(ways, 3.0);
        step_.work += additions * addition_work(widest, table.limbs());
        step_.bytes = bytes(table);
        step_.states = std::max(step_.states, widest);
        hold(table, widest * (INDEX_BYTES + (ends > 4) * step_.bytes / table.states), freed);
        step_.table = std::move(table);
    }

    // Bounds the new fragments that result from pairing the ends at slot 0.
    static Bounds links_through_vertex(const Bounds& bounds) {
        Bounds links(bounds.size());
        for (size_t a = 1; a < bounds.size(); a++) {
            links.degree(a) = bounds.most(0, a);
            links.allow(a, a, links.degree(a) / 2);
            for (size_t b = 1; b < a; b++)
                links.allow(a, b, std::min(links.degree(a), links.degree(b)));
        }
        return links;
    }

    // Estimates the distinct states among `made` states, out of `possible` ones. It is a soft
    // minimum of the two, since a large table seldom gets every possible state.
    static double distinct(double made, double possible) {
        if (possible < 10) return std::min(made, possible);
        return std::pow(std::pow(made, -0.7) + std::pow(possible, -0.7), -1 / 0.7);
    }

    Multigraphs multigraphs_;
    std::vector<Operand<Sketch>> operands_;
    Step step_;
    double key_words_ = 1, held_ = 0;
};

// A decomposition with the prediction for each of its steps.
struct Plan {
    Decomposition bags;
    std::vector<Step> steps;
    std::vector<double> work_before{0};  // the total work before each step, and then of all steps
    double bytes = 0, states = 0;        // at their peaks

    Plan(int32_t n, Ends ends, Watch& watch) : bags(decompose(n, ends, watch)) {
        Predictor predictor;
        double held = 0;
        steps.reserve(n);
        for (const Bag& bag : bags) {
            const Step& step = steps.emplace_back(predictor.predict(bag, bags, steps));
            for (int32_t child : bag.children) held -= steps[child].bytes;
            bytes = std::max(bytes, held + step.peak_bytes);
            states = std::max(states, step.states);
            held += step.bytes;
            work_before.push_back(work_before.back() + step.work);
            watch.tick(100 * bag.size() * bag.size());
        }
    }
};

}  // namespace eulerzdd::tree
