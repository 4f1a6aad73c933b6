// A text of bytes over few letters, whose words fit into a few bits.
#pragma once

#include <algorithm>
#include <array>

#include "common/core.hpp"

namespace eulerzdd {

// The bytes that occur in a text, numbered from 0.
struct Alphabet {
    explicit Alphabet(Span<const uint8_t> text) {
        std::array<bool, 256> occurs{};
        for (uint8_t byte : text) occurs[byte] = true;
        for (size_t byte = 0; byte < 256; byte++) {
            if (occurs[byte]) letter[size] = uint8_t(byte), code[byte] = uint8_t(size++);
            else absent = uint8_t(byte);
        }
        while (size > size_t(1) << bits) bits++;
    }

    // Whether a table of all words of `length` letters has at most `entries`.
    bool fits(size_t length, size_t entries) const {
        return bits * length < 31 && size_t(1) << bits * length <= entries;
    }

    // Calls `visit(word)` for each word of `length` letters, packed with its last letter lowest.
    template <class Visit>
    void each_word(Span<const uint8_t> text, size_t length, Watch& watch, Visit visit) const {
        constexpr size_t BLOCK = 1 << 14;
        const uint32_t shift = uint32_t(bits), mask = (1u << bits * length) - 1;
        uint32_t word = 0;
        size_t i = 0;
        for (; i < std::min(length, text.size); i++) word = word << shift | code[text[i]];
        if (i == length) visit(word);
        for (; i < text.size; watch.tick(BLOCK)) {
            for (const size_t end = std::min(i + BLOCK, text.size); i < end; i++)
                visit((word = word << shift | code[text[i]]) & mask);
        }
    }

    std::array<uint8_t, 256> code{}, letter{};
    size_t size = 0, bits = 0;
    uint8_t absent = 0;  // a byte that is no letter, unless all are
};

}  // namespace eulerzdd
