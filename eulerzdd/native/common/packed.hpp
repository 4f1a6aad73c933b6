// Records stored without their zero bytes, for when memory is short. A key has few bits set and
// a count seldom fills its limbs, so this about halves them.
//
// Each word is written as a mask of its nonzero bytes, followed by those bytes.
#pragma once

#include <array>
#include <cstring>

#include "common/memory.hpp"

namespace eulerzdd {

// How to close the gaps between the nonzero bytes of a word, without a branch. A byte with d zero
// bytes below it moves down by 1, then 2, then 4 places, as the bits of d say.
struct ByteMoves {
    uint64_t moving[3];  // the bytes that each of the three moves takes
    uint32_t length;     // the number of nonzero bytes
};

inline constexpr std::array<ByteMoves, 256> BYTE_MOVES = [] {
    std::array<ByteMoves, 256> table{};
    for (uint32_t mask = 0; mask < 256; mask++)
        for (uint32_t byte = 0; byte < 8; byte++) {
            if (!(mask >> byte & 1)) continue;
            const uint32_t zeros = byte - table[mask].length++;
            for (uint32_t move = 0; move < 3; move++)
                if (zeros >> move & 1)
                    table[mask].moving[move] |= 0xffull << 8 * (byte - zeros % (1 << move));
        }
    return table;
}();

// A list of packed records of equal length, in chunks of a pool.
class PackedRecords {
public:
    size_t size() const { return size_; }

    // Fills the list, which must be empty, with `size` records of `stride` words.
    void pack(ChunkPool& pool, const uint64_t* words, size_t size, size_t stride) {
        uint8_t *at = nullptr, *end = nullptr;
        for (size_ = 0; size_ < size; size_++) {
            if (size_t(end - at) < MOST_BYTES * stride) {
                at = reinterpret_cast<uint8_t*>(chunks_.emplace_back(pool.take()));
                end = at + 8 * pool.words;
            }
            for (size_t i = 0; i < stride; i++) at = write(*words++, at);
        }
    }

    // Writes each record to the place that next_record() returns, and empties the list.
    template <class NextRecord>
    void unpack(ChunkPool& pool, size_t stride, NextRecord&& next_record) {
        const uint8_t *at = nullptr, *end = nullptr;
        auto chunk = chunks_.begin();
        for (size_t left = std::exchange(size_, 0); left; left--) {
            if (size_t(end - at) < MOST_BYTES * stride) {
                at = reinterpret_cast<const uint8_t*>(*chunk++);
                end = at + 8 * pool.words;
            }
            uint64_t* record = next_record();
            for (size_t i = 0; i < stride; i++) at = read(at, record[i]);
        }
        pool.give_back(chunks_);
        chunks_.clear();
    }

private:
    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    static constexpr size_t MOST_BYTES = 9;  // the most that reading or writing a word touches

    // Returns a mask in which bit i is set if byte i of `word` is not zero.
    static uint8_t nonzero_bytes(uint64_t word) {
        constexpr uint64_t LOW_BITS = 0x7f7f7f7f7f7f7f7f;
        const uint64_t top_bits = (((word & LOW_BITS) + LOW_BITS) | word) & ~LOW_BITS;
        return uint8_t(top_bits * 0x0002040810204081 >> 56);  // gathers them in the top byte
    }

    static uint8_t* write(uint64_t word, uint8_t* at) {
        const ByteMoves& moves = BYTE_MOVES[*at++ = nonzero_bytes(word)];
        for (int move = 0; move < 3; move++) {
            const uint64_t moving = word & moves.moving[move];
            word ^= moving ^ moving >> (8 << move);
        }
        std::memcpy(at, &word, 8);
        return at + moves.length;
    }

    static const uint8_t* read(const uint8_t* at, uint64_t& result) {
        const ByteMoves& moves = BYTE_MOVES[*at++];
        uint64_t word;
        std::memcpy(&word, at, 8);
        word &= ((uint64_t(1) << 4 * moves.length) << 4 * moves.length) - 1;
        for (int move = 3; move--;) {
            const uint64_t moving = word << (8 << move) & moves.moving[move];
            word ^= moving ^ moving >> (8 << move);
        }
        result = word;
        return at + moves.length;
    }

    std::vector<uint64_t*> chunks_;
    size_t size_ = 0;
};

}  // namespace eulerzdd
