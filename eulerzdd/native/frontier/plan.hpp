// The plan of a frontier sweep: its steps, and the layout of the states' keys at each step.
//
// The graph is connected, has even degrees and no loops, and its vertices are taken in numerical
// order. A state is the multigraph of fragments between the frontier's vertices. Its key has one
// bit field for each pair of them, holding the number of fragments that join the two. A pair keeps
// its field while both are on the frontier, so a child's key is its parent's with a few fields
// raised or lowered.
#pragma once

#include <algorithm>
#include <bitset>
#include <cmath>
#include <vector>

#include "common/key.hpp"

namespace eulerzdd {

constexpr int MAX_KEY_WORDS = 8, MAX_SLOTS = 64;

// The number of steps that a vertex of this degree takes. Each step joins one pair of its ends
// while more than four are left, and the last step joins all the rest.
inline int32_t steps_at(int32_t degree) { return std::max(degree / 2 - 1, 1); }

// The frontier while one vertex, the current vertex, is taken. Each frontier vertex has a slot:
// slot 0 is the current vertex, and the others follow in ascending order.
struct Frame {
    struct Slot {
        int32_t vertex;
        int32_t unseen;  // its edges to the current vertex and to later ones
        int32_t fresh;   // its edges to the current vertex
        bool entering;   // it joins the frontier now, so earlier keys have no fields for it
    };
    std::vector<Slot> slots;
    std::vector<Field> fields;
    int32_t degree;
    size_t limbs;  // enough for every count made while this vertex is taken

    Field& field(size_t a, size_t b) { return fields[a * slots.size() + b]; }
    Field field(size_t a, size_t b) const { return fields[a * slots.size() + b]; }
};

class Plan {
public:
    struct Step {
        int32_t vertex, round;
    };
    std::vector<Frame> frames;  // the last vertex needs none: its ends only ever form loops
    std::vector<Step> steps;
    int key_words = 1;

    Plan(int32_t n, Ends ends, Watch& watch) : neighbours_(n) {
        for (size_t port = 0; port < ends.size; port++)
            neighbours_[ends[port]].push_back(ends[port ^ 1]);
        for (auto& list : neighbours_) std::sort(list.begin(), list.end());
        double count_bits = 1;
        for (int32_t v = 0; v + 1 < n; v++) {
            Frame frame = enter(v);
            place_fields(frame);
            // Bound the size of the counts. A state's count times the number of ways to pair its
            // open ends is at most the number of pairings of the whole graph. So a count is at most
            // the number of ways to choose the pairs already made: those at the vertices taken, and
            // those that dropped loops may have made at frontier vertices.
            for (const Frame::Slot& slot : frame.slots) {
                const int32_t open = slot.vertex == v ? 0 : slot.unseen - slot.fresh;
                for (int32_t left = (slot.unseen + 1) & ~1; left - 2 >= open; left -= 2)
                    count_bits += std::log2(left - 1);
            }
            frame.limbs = size_t(count_bits / 64) + 1;
            for (int32_t round = 0; round < steps_at(frame.degree); round++)
                steps.push_back({v, round});
            watch.tick(16 + frame.fields.size());
            frames.push_back(std::move(frame));
        }
    }

    // The limbs of a count in the layer that step `step` starts from.
    size_t limbs_before(size_t step) const {
        return step ? frames[steps[step - 1].vertex].limbs : 1;
    }

private:
    int32_t degree(int32_t v) const { return int32_t(neighbours_[v].size()); }

    // The number of edges from `w` to vertices before `v`.
    int32_t edges_before(int32_t w, int32_t v) const {
        return int32_t(std::lower_bound(neighbours_[w].begin(), neighbours_[w].end(), v) -
                       neighbours_[w].begin());
    }

    // Returns the frontier for taking `v`. Its fields are not yet placed.
    Frame enter(int32_t v) const {
        std::vector<int32_t> vertices{v};
        for (int32_t w : neighbours_[v])
            if (w > v) vertices.push_back(w);
        if (v)
            for (const Frame::Slot& slot : frames.back().slots)
                if (slot.vertex > v) vertices.push_back(slot.vertex);
        std::sort(vertices.begin(), vertices.end());
        vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
        if (vertices.size() > MAX_SLOTS) throw std::length_error("the frontier is too wide");
        Frame frame{{}, std::vector<Field>(vertices.size() * vertices.size()), degree(v), 0};
        for (int32_t w : vertices) {
            const int32_t seen = edges_before(w, v);
            frame.slots.push_back({w, degree(w) - seen, edges_before(w, v + 1) - seen, !seen});
        }
        return frame;
    }

    // The most fragments that any key has between the vertices a < b.
    int32_t capacity(int32_t a, int32_t b) const {
        if (steps_at(degree(a)) > 1) return std::min(degree(a), edges_before(b, a + 1));
        return std::min(edges_before(a, a), edges_before(b, a));
    }

    // Lays out the key. A pair that was already on the frontier keeps its field, and the new pairs
    // take free bits, the widest fields first.
    void place_fields(Frame& frame) {
        const size_t size = frame.slots.size();
        std::vector<size_t> was(size);
        for (size_t a = 0, old = 0; a < size; a++) {
            if (frame.slots[a].entering) continue;
            while (frames.back().slots[old].vertex != frame.slots[a].vertex) old++;
            was[a] = old;
        }
        // A vertex that is taken in one step clears its fields before any new field is written, so
        // the new fields may reuse its bits.
        const size_t first_kept = steps_at(frame.degree) == 1;
        std::bitset<64 * MAX_KEY_WORDS> used;
        std::vector<std::pair<size_t, size_t>> added;
        for (size_t a = 0; a < size; a++)
            for (size_t b = a + 1; b < size; b++) {
                Field& field = frame.field(a, b);
                if (frame.slots[a].entering || frame.slots[b].entering) {
                    const int32_t most = capacity(frame.slots[a].vertex, frame.slots[b].vertex);
                    while (most >> field.width) field.width++;
                    if (field.width) added.emplace_back(a, b);
                    continue;
                }
                frame.field(b, a) = field = frames.back().field(was[a], was[b]);
                for (int i = 0; i < field.width && a >= first_kept; i++)
                    used.set(field.position + i);
            }
        std::stable_sort(added.begin(), added.end(), [&](auto x, auto y) {
            return frame.field(x.first, x.second).width > frame.field(y.first, y.second).width;
        });
        for (auto [a, b] : added) {
            Field& field = frame.field(a, b);
            field.position = claim(used, field.width);
            frame.field(b, a) = field;
            key_words = std::max(key_words, field.position / 64 + 1);
        }
        if (key_words > 4) key_words = MAX_KEY_WORDS;
    }

    // Marks the first run of `width` free bits within one word, and returns its position.
    static uint16_t claim(std::bitset<64 * MAX_KEY_WORDS>& used, size_t width) {
        for (size_t bit = 0, run = 0; bit < used.size(); bit++) {
            run = used[bit] ? 0 : bit % 64 ? run + 1 : 1;
            if (run < width) continue;
            for (size_t i = 0; i < width; i++) used.set(bit - i);
            return uint16_t(bit + 1 - width);
        }
        throw std::length_error("the frontier is too wide");
    }

    std::vector<std::vector<int32_t>> neighbours_;
};

}  // namespace eulerzdd
