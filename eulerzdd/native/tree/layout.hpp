// The key of a state on a bag: a bit field for each pair of slots, which holds the number of
// fragments between the two. So the key of two multigraphs together is the sum of their keys.
#pragma once

#include "common/key.hpp"
#include "tree/decomposition.hpp"
#include "tree/table.hpp"

namespace eulerzdd::tree {

// No field is wider than 31 bits, so a word holds at least two.
constexpr size_t MAX_KEY_WORDS = MAX_BAG * MAX_BAG / 4;

class Layout {
public:
    explicit Layout(const Bag& bag) : size_(bag.size()), fields_(size_ * size_) {
        int32_t position = 0;
        for (size_t a = 0; a < size_; a++)
            for (size_t b = a + 1; b < size_; b++) {
                const int32_t most = std::min(bag.slots[a].edges, bag.slots[b].edges);
                const int32_t width = int32_t(bit_length(most));
                if (position % 64 + width > 64) position += 64 - position % 64;
                fields_[a * size_ + b] = fields_[b * size_ + a] = {position, width};
                position += width;
            }
        words = std::max((position + 63) / 64, 1);
    }

    // The field of a slot with itself has no width.
    Field field(size_t a, size_t b) const { return fields_[a * size_ + b]; }

    uint32_t fragments(const uint64_t* key, size_t a, size_t b) const {
        const auto [position, width] = field(a, b);
        return uint32_t(key[position / 64] >> position % 64) & ((uint32_t(1) << width) - 1);
    }

    // Changes the number of fragments between two different slots.
    void add(uint64_t* key, size_t a, size_t b, int64_t change) const {
        const int32_t position = field(a, b).position;
        key[position / 64] += uint64_t(change) << position % 64;
    }

    size_t words;

private:
    size_t size_;
    std::vector<Field> fields_;
};

}  // namespace eulerzdd::tree
