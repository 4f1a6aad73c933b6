// Counts, ranks and unranks the paths of any diagram.
//
// A diagram numbers its nodes so that children come first: 0 is the dead end, 1 the goal. An arc of
// weight w stands for w parallel choices, told apart by a digit below w. A diagram provides
//     size(), root(), arity(node), child(node, arc), weight(node, arc).
// Paths are ordered by their first arc, then by the rest of the path, then by the first digit. So
// the first digit changes fastest from one rank to the next.
#pragma once

#include <vector>

#include "common/memory.hpp"
#include "common/natural.hpp"

namespace eulerzdd {

constexpr uint32_t DEAD_END = 0, GOAL = 1;

struct Move {
    uint32_t node, arc, digit;
};
using Path = std::vector<Move>;

// Stores the number of paths from each node to the goal, and uses it to convert paths and ranks.
template <class Diagram>
class Index {
public:
    Index(const Diagram& diagram, size_t max_memory, Watch& watch)
        : diagram_(diagram), budget_(max_memory), counts_(budget_), limbs_(budget_) {
        counts_.reserve(diagram.size());
        counts_[DEAD_END] = {0, 0};
        counts_[GOAL] = {1, 1};
        Natural sum;
        size_t used = 0;
        for (uint32_t node = GOAL + 1; node < diagram.size(); node++) {
            sum.clear();
            for (uint32_t arc = 0; arc < diagram.arity(node); arc++)
                sum.add(count(diagram.child(node, arc)), diagram.weight(node, arc));
            const Limbs limbs = sum;
            counts_[node] = {limbs.size == 1 ? limbs[0] : used, limbs.size};
            if (limbs.size > 1) {
                std::copy(limbs.begin(), limbs.end(), limbs_.reserve(used + limbs.size) + used);
                used += limbs.size;
            }
            watch.tick(limbs.size + 4);
        }
    }

    // The number of paths from `node` to the goal.
    Limbs count(uint32_t node) const {
        const Count& count = counts_[node];
        return {count.size > 1 ? &limbs_[count.word] : &count.word, count.size};
    }

    // Sets `path` to the path with this rank.
    void unrank(Natural rank, Path& path, Watch& watch) const {
        if (!(rank < count(diagram_.root()))) throw std::out_of_range("no path has this rank");
        path.clear();
        Natural scaled;
        uint32_t node = diagram_.root();
        while (count(node).size > 1) {
            uint32_t arc = 0;
            for (Limbs block; !(rank < (block = paths_through(node, arc, scaled))); arc++)
                rank.subtract(block);
            const uint32_t weight = diagram_.weight(node, arc);
            path.push_back({node, arc, weight == 1 ? 0 : uint32_t(rank.divide(weight))});
            watch.tick(count(node).size);
            node = diagram_.child(node, arc);
        }
        // From here on every number fits one word.
        for (uint64_t rest = Limbs(rank).size ? Limbs(rank)[0] : 0; node != GOAL;) {
            uint32_t arc = 0;
            for (uint64_t block; rest >= (block = few_paths_through(node, arc)); arc++)
                rest -= block;
            const uint32_t weight = diagram_.weight(node, arc);
            path.push_back({node, arc, uint32_t(rest % weight)});
            rest /= weight;
            node = diagram_.child(node, arc);
        }
    }

    Natural rank(const Path& path, Watch& watch) const {
        Natural rank, above;
        for (size_t i = path.size(); i--; std::swap(rank, above)) {
            const auto [node, arc, digit] = path[i];
            above.clear();
            above.add(count(GOAL), digit);
            above.add(rank, diagram_.weight(node, arc));
            for (uint32_t before = 0; before < arc; before++)
                above.add(count(diagram_.child(node, before)), diagram_.weight(node, before));
            watch.tick(count(node).size);
        }
        return rank;
    }

    // Changes `path` into the path of the next rank. Returns false if it was the last.
    bool advance(Path& path) const {
        for (Move& move : path) {
            if (++move.digit < diagram_.weight(move.node, move.arc)) return true;
            move.digit = 0;
        }
        for (; !path.empty(); path.pop_back()) {
            Move& last = path.back();
            last.arc = live_arc(last.node, last.arc + 1);
            if (last.arc == diagram_.arity(last.node)) continue;
            for (uint32_t node = diagram_.child(last.node, last.arc); node != GOAL;) {
                path.push_back({node, live_arc(node, 0), 0});
                node = diagram_.child(node, path.back().arc);
            }
            return true;
        }
        return false;
    }

private:
    // A path count of `size` limbs. A single limb is stored in `word` itself, which saves a cache
    // miss. For a longer count, `word` is its offset in `limbs_`.
    struct Count {
        uint64_t word;
        size_t size;
    };

    // The number of paths from `node` that begin with `arc`. The result may point into `scratch`.
    Limbs paths_through(uint32_t node, uint32_t arc, Natural& scratch) const {
        const Limbs below = count(diagram_.child(node, arc));
        if (diagram_.weight(node, arc) == 1) return below;
        scratch.clear();
        scratch.add(below, diagram_.weight(node, arc));
        return scratch;
    }

    // Like paths_through, for a node whose count fits one word. The child's `size` is then 0 or 1.
    uint64_t few_paths_through(uint32_t node, uint32_t arc) const {
        const Count& below = counts_[diagram_.child(node, arc)];
        return below.word * below.size * diagram_.weight(node, arc);
    }

    // The first arc from `arc` on that leads to the goal, or the node's arity.
    uint32_t live_arc(uint32_t node, uint32_t arc) const {
        while (arc < diagram_.arity(node) &&
               !(diagram_.weight(node, arc) && count(diagram_.child(node, arc)).size))
            arc++;
        return arc;
    }

    const Diagram diagram_;
    Budget budget_;
    Buffer<Count> counts_;
    Buffer<uint64_t> limbs_;
};

}  // namespace eulerzdd
