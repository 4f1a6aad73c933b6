// Shuffles a multiset with few distinct letters, mostly in one sequential pass through memory.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "common/core.hpp"
#include "common/random.hpp"

namespace eulerzdd {

// Fills `letters` with `counts[c]` of each letter c, in an exactly uniform order.
//
// Letters are drawn independently, in about the right proportions, and random ones of those in
// surplus are then replaced. Neither step favours any position, so all orders are equally likely.
// The generator is passed and returned by value, so that it can stay in registers.
inline Random arrange_many(Span<const uint32_t> counts, Span<uint8_t> letters, Random random,
                           Watch& watch) {
    // `letter_of` maps a random byte to a letter. Each letter's share of the 256 bytes is rounded
    // down, and the commonest letter gets the rest. So only that letter can be far in surplus, and
    // random probes find it quickly.
    std::array<uint8_t, 256> letter_of;
    letter_of.fill(uint8_t(std::max_element(counts.begin(), counts.end()) - counts.begin()));
    uint8_t* share = letter_of.data();
    for (size_t c = 0; c < counts.size; c++)
        share = std::fill_n(share, 256 * uint64_t(counts[c]) / letters.size, uint8_t(c));

    std::array<uint32_t, 256> drawn{};
    const auto draw = [&](size_t i, uint8_t byte) { letters[i] = letter_of[byte], drawn[byte]++; };
    size_t i = 0;
    for (; i + 8 <= letters.size; i += 8, watch.tick(2)) {
        const uint64_t bits = random.bits();
        for (size_t byte = 0; byte < 8; byte++) draw(i + byte, uint8_t(bits >> 8 * byte));
    }
    for (; i < letters.size; i++) draw(i, uint8_t(random.bits()));

    std::array<int32_t, 256> surplus{};
    for (size_t byte = 0; byte < 256; byte++) surplus[letter_of[byte]] += drawn[byte];
    for (size_t c = 0; c < counts.size; c++) surplus[c] -= counts[c];
    for (size_t c = 0; c < counts.size; c++) {
        while (surplus[c] < 0) {
            uint8_t& letter = letters[random.below(letters.size)];
            if (surplus[letter] > 0) surplus[letter]--, surplus[c]++, letter = uint8_t(c);
            watch.tick();
        }
    }
    return random;
}

// How many bytes `arrange` may write past the end of `letters`.
constexpr size_t OVERRUN = 16;

// Fills `letters` as `arrange_many` does, but uses a plain shuffle if they are few.
inline void arrange(Span<const uint32_t> counts, Span<uint8_t> letters, Random& random,
                    Watch& watch) {
    constexpr size_t MANY = 512;
    if (letters.size >= MANY) {
        random = arrange_many(counts, letters, random, watch);
        return;
    }
    uint8_t* next = letters.data;
    // Most counts are small, and a fill of a fixed length has no branch to mispredict.
    for (size_t c = 0; c < counts.size; next += counts[c++]) {
        std::memset(next, int(c), OVERRUN);
        if (counts[c] > OVERRUN) std::memset(next, int(c), counts[c]);
    }
    random.shuffle(letters.data, letters.size);
}

}  // namespace eulerzdd
