// Lists the terms of a part that need work. No arithmetic modulo a prime happens here.
//
// An edge whose ends have opposite values is a *zero edge*. A term vanishes unless its zero edges
// are a forest, so the search drops a partial term as soon as they close a cycle.
#pragma once

#include <functional>
#include <vector>

#include "formulas/part.hpp"

namespace eulerzdd::dense {

// The members of a class that have the same value.
struct Group {
    uint64_t angle;  // the value, as a power of the root of unity of order `Part::circle`
    uint32_t twins, value, size;
    uint32_t zero_edges;  // the number of other groups that it has zero edges to
    uint32_t parent;      // a later group in the same tree of zero edges, or else the group itself
};

struct Term {
    Span<const Group> groups;
    size_t kept;    // the number of leading groups that are unchanged from the previous term
    size_t copies;  // the number of rotations that this term stands for
};

// Lists terms by a depth-first search that adds one group at a time.
class TermSearch {
public:
    TermSearch(const Part& part, std::function<void(const Term&)> visit)
        : part_(part), visit_(std::move(visit)), groups_(part.most_groups) {
        for (const TwinClass& twins : part.classes) {
            steps_.push_back(part.circle / twins.values());
            if (twins.rotated) sizes_.resize(2 * twins.order);
        }
        joins_.reserve(part.most_groups);
    }

    // Visits the terms in `slice`, in the order of their ranks.
    void search(Slice slice) {
        slice_ = slice;
        extend(0, 0, part_.classes[0].size, 0);
    }

    // The number of groups tried so far. A group that several slices share counts only in the
    // first.
    uint64_t tried = 0;

private:
    static constexpr uint64_t NO_ANGLE = ~uint64_t(0);  // of the value zero

    struct Join {
        uint32_t neighbour, tree;
    };

    // The value at a *place*. The search takes a class's values in an order in which opposite
    // values are neighbours, and a place is a position in that order.
    static size_t value_at(size_t place, size_t values) {
        return values % 2 ? place : place / 2 + place % 2 * (values / 2);
    }

    // An upper bound on the members that fit in a class's last `places`, with at most `cap` in
    // each. `repels` says that opposite values give zero edges within the class. One of two
    // opposite values then has at most one member, or those edges would close a cycle. If `places`
    // is odd, the first of them is the second value of such a pair, and holds at most `second`.
    static size_t room(size_t places, size_t cap, bool repels, size_t second) {
        return repels ? places / 2 * (cap + 1) + places % 2 * second : places * cap;
    }

    // Gives values, from `place` on, to the `left` members of class `c` that have none yet.
    // `rank` is that of the first term that begins with the present groups.
    void extend(size_t c, size_t place, size_t left, uint64_t rank) {
        const TwinClass& twins = part_.classes[c];
        const size_t values = twins.values(), h = depth_;
        // Some rotation of each term has a largest group at value 0, so only those are searched.
        const bool leads = twins.rotated && !place;
        const size_t cap = twins.rotated && place ? sizes_[0] : left;
        const bool repels = values % 2 == 0 && part_.edges(c, c);
        for (const size_t end = leads ? 1 : values; place < end && rank < slice_.end; place++) {
            const size_t later = values - place - 1, value = value_at(place, values);
            if (left > room(later + 1, cap, repels, cap)) break;
            const uint64_t first = rank;
            rank += part_.completions(c, left - 1, later + 1);
            if (rank <= slice_.begin) continue;
            tried += first >= slice_.begin;

            const size_t joins = joins_.size();
            const uint64_t angle = twins.order ? value * steps_[c] : NO_ANGLE;
            groups_[h] = {angle, uint32_t(c), uint32_t(value), 0, 0, uint32_t(h)};
            depth_++;
            for (size_t size = std::min({left, cap, join_zero_edges(h)}); size; size--) {
                const size_t rest = left - size, most = leads ? size : cap;
                if (rest > room(later, most, repels, size > 1 ? 1 : most)) continue;
                // The terms with a larger group here come first.
                const uint64_t next =
                    first + (rest ? part_.completions(c, rest - 1, later + 1) : 0);
                if (!slice_.meets(next, part_.completions(c, rest, later))) continue;
                groups_[h].size = size;
                kept_ = std::min(kept_, h);
                if (twins.rotated) sizes_[value] = sizes_[value + values] = size;
                if (rest) extend(c, place + 1, rest, next);
                else finish_class(c, next);
            }
            if (twins.rotated) sizes_[value] = sizes_[value + values] = 0;
            depth_--;
            undo_joins(joins);
        }
    }

    void finish_class(size_t c, uint64_t rank) {
        if (part_.classes[c].rotated && !(copies_ = distinct_rotations())) return;
        if (++c < part_.classes.size()) return extend(c, 0, part_.classes[c].size, rank);
        visit_({{groups_.data(), depth_}, kept_, copies_});
        kept_ = depth_;
    }

    // The number of distinct rotations of the rotated class's values. Only the rotation whose group
    // sizes are lexicographically greatest is summed, so for any other this returns 0.
    size_t distinct_rotations() const {
        const size_t values = sizes_.size() / 2;
        const auto begin = sizes_.begin(), end = begin + values;
        for (size_t turn = 1; turn < values; turn++) {
            const auto [ours, theirs] = std::mismatch(begin, end, begin + turn);
            if (ours == end) return turn;
            if (*ours < *theirs) return 0;
        }
        return values;
    }

    // Joins group `h` to the trees that it has zero edges to. Returns the most members that the
    // group can have without closing a cycle, which may be none.
    size_t join_zero_edges(size_t h) {
        Group& group = groups_[h];
        if (group.angle == NO_ANGLE) return 1;
        const uint64_t half = part_.circle / 2;
        const uint64_t opposite = group.angle < half ? group.angle + half : group.angle - half;
        size_t most = SIZE_MAX;
        for (size_t g = 0; g < h; g++) {
            Group& other = groups_[g];
            if (other.angle != opposite) continue;
            const int64_t edges = part_.edges(group.twins, other.twins);
            if (!edges) continue;
            size_t tree = g;
            while (groups_[tree].parent != tree) tree = groups_[tree].parent;
            // Two members of one group close a cycle as soon as they share two neighbours.
            if (edges > 1 || tree == h || (other.size > 1 && other.zero_edges)) return 0;
            if (other.size > 1 || group.zero_edges) most = 1;
            groups_[tree].parent = h;
            other.zero_edges++, group.zero_edges++;
            joins_.push_back({uint32_t(g), uint32_t(tree)});
        }
        return most;
    }

    void undo_joins(size_t kept) {
        for (; joins_.size() > kept; joins_.pop_back()) {
            const auto [neighbour, tree] = joins_.back();
            groups_[neighbour].zero_edges--;
            groups_[tree].parent = tree;
        }
    }

    const Part& part_;
    std::function<void(const Term&)> visit_;
    Slice slice_{};
    std::vector<uint64_t> steps_;  // for each class, the angle of its value number 1
    std::vector<Group> groups_;
    std::vector<Join> joins_;
    std::vector<uint32_t>
        sizes_;  // the rotated class's group sizes by value, stored twice in a row
    size_t depth_ = 0, kept_ = 0, copies_ = 1;
};

}  // namespace eulerzdd::dense
