// One part of the dense sum, and the numbering of its terms. formulas/dense/formula.py has the
// formula.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "common/natural.hpp"

namespace eulerzdd::dense {

// Vertices that can be swapped without changing the graph. Their values run over the roots of
// unity of one order, and value number x is the x-th power of a primitive one.
struct TwinClass {
    int64_t size;
    int64_t order;     // of the roots of unity; 0 means that the only value is zero
    int64_t exponent;  // a term is divided by each member's value to this power
    int64_t rotated;   // whether one term stands for all rotations of this class's values

    size_t values() const { return std::max<int64_t>(order, 1); }
};

// The terms with ranks in [begin, end).
struct Slice {
    uint64_t begin, end;

    bool meets(uint64_t first, uint64_t count) const {
        return count && first < end && first + count > begin;
    }
};

// A *term* gives each class a multiset of values. The terms are numbered by their *ranks*, and the
// ranks are cut into slices. Checkpoints rely on both, so neither may change. The first class holds
// the root.
class Part {
public:
    // `edges` is a square matrix with the number of edges between two vertices, by their classes.
    // The caller makes sure that the number of ranks is below 2^63.
    [[gnu::cold]] Part(Span<const TwinClass> classes, Span<const int64_t> edges)
        : classes(classes.begin(), classes.end()), edges_(edges.begin(), edges.end()) {
        completions_.resize(classes.size);
        for (size_t c = classes.size; c--;) {
            const size_t size = classes[c].size, values = classes[c].values();
            auto& table = completions_[c];
            table.assign((values + 1) * (size + 1), 0);
            table[0] = ranks;
            for (size_t i = size + 1; i < table.size(); i++)
                table[i] = table[i - size - 1] + (i % (size + 1) ? table[i - 1] : 0);
            // One member of a rotated class always has value 0.
            ranks = completions(c, size - classes[c].rotated, values);
            most_groups += std::min(size, values);
            circle = std::lcm(circle, values);
        }
        slice_length_ = std::clamp<uint64_t>(ranks / FEWEST_SLICES, 1, LONGEST_SLICE);
        slices = (ranks - 1) / slice_length_ + 1;
        stride_ = uint64_t(Wide(slices) * GOLDEN >> 64);
        while (std::gcd(stride_, slices) != 1) stride_++;
    }

    int64_t edges(size_t a, size_t b) const { return edges_[a * classes.size() + b]; }

    // The number of ways to finish a term, if `left` members of class `twins` still choose among
    // `values` values and all later classes are still open.
    uint64_t completions(size_t twins, size_t left, size_t values) const {
        return completions_[twins][values * (classes[twins].size + 1) + left];
    }

    // The ranks of a slice. The terms that need work lie in clumps, so slices with successive
    // numbers are placed far apart. Any range of slices then takes about its share of the time.
    Slice slice(uint64_t number) const {
        const uint64_t begin = uint64_t(Wide(number) * stride_ % slices) * slice_length_;
        return {begin, std::min(begin + slice_length_, ranks)};
    }

    std::vector<TwinClass> classes;
    uint64_t ranks = 1, slices;
    uint64_t circle = 2;     // -1 and all nonzero values are roots of unity of this order
    size_t most_groups = 0;  // in one term; see `Group`

private:
    static constexpr uint64_t FEWEST_SLICES = 64, LONGEST_SLICE = 1 << 15;
    static constexpr uint64_t GOLDEN = 0x9e3779b97f4a7c15;  // 2^64 over the golden ratio

    std::vector<int64_t> edges_;
    std::vector<std::vector<uint64_t>> completions_;
    uint64_t slice_length_, stride_;
};

}  // namespace eulerzdd::dense
