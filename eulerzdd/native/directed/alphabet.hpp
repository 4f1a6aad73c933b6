// Packs the words of a text into integers, where the text has few distinct bytes.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "directed/text.hpp"

namespace eulerzdd {

// The bytes that occur in a text, numbered from 0 by their *codes*.
//
// The loops over the text read eight letters before they write anything, because many processors
// make a read wait until the addresses of all earlier writes are known.
struct Alphabet {
    explicit Alphabet(Bytes text) {
        // Until the codes are given out, `code` says whether a byte occurs.
        size_t i = 0;
        for (; i + 8 <= text.size; i += 8) {
            const uint64_t eight = eight_at(&text[i]);
            for (size_t shift = 0; shift < 64; shift += 8) code[uint8_t(eight >> shift)] = 1;
        }
        for (; i < text.size; i++) code[text[i]] = 1;
        while (absent < 255 && code[absent]) absent++;
        for (size_t first = 0; first < 256; first += 8) {
            if (!eight_at(&code[first])) continue;
            for (size_t byte = first; byte < first + 8; byte++)
                if (code[byte]) letter[size] = uint8_t(byte), code[byte] = uint8_t(size++);
        }
        while (size > size_t(1) << bits) bits++;
    }

    // Whether a table indexed by packed words of `length` letters needs at most `entries` entries.
    bool fits(size_t length, size_t entries) const {
        return bits * length < 31 && size_t(1) << bits * length <= entries;
    }

    // The codes of a short word as one number, with the last letter lowest.
    uint32_t pack(Bytes word) const {
        uint32_t packed = 0;
        for (uint8_t byte : word) packed = packed << bits | code[byte];
        return packed;
    }

    // Calls `visit(word)` for each packed word of `length` letters.
    template <class Visit>
    void each_word(Bytes text, size_t length, Watch& watch, Visit visit) const {
        if (text.size < length) return;
        const uint32_t shift = uint32_t(bits), mask = (1u << bits * length) - 1;
        uint32_t word = pack({text.data, length});
        visit(word);
        size_t i = length;
        for (; i + 8 <= text.size; i += 8, watch.tick(8)) {
            uint32_t words[8];
            for (size_t j = 0; j < 8; j++) words[j] = word = word << shift | code[text[i + j]];
            for (size_t j = 0; j < 8; j++) visit(words[j] & mask);
        }
        for (; i < text.size; i++) visit((word = word << shift | code[text[i]]) & mask);
    }

    std::array<uint8_t, 256> code{};
    std::array<uint8_t, 256> letter;  // the byte for each code below `size`
    size_t size = 0, bits = 0;
    uint8_t absent = 0;  // a byte that does not occur in the text, unless all 256 do

private:
    static uint64_t eight_at(const uint8_t* bytes) {
        uint64_t eight;
        std::memcpy(&eight, bytes, 8);
        return eight;
    }
};

}  // namespace eulerzdd
