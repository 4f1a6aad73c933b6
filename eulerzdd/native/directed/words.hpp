// Numbers the words of a sequence, of any length and over any alphabet.
#pragma once

#include <cstring>

#include "common/scattered.hpp"
#include "directed/alphabet.hpp"

namespace eulerzdd {

struct Words {
    HugeVector<int32_t> at;  // the number of the word at each position
    size_t numbers = 0;
};

// Numbers each word by its packed letters. That needs no hashing, but leaves some numbers unused.
inline Words pack_words(Span<const uint8_t> text, const Alphabet& alphabet, size_t length,
                        Watch& watch) {
    Words words{HugeVector<int32_t>(text.size - length + 1), size_t(1) << alphabet.bits * length};
    alphabet.each_word(text, length, watch,
                       [next = words.at.data()](uint32_t word) mutable { *next++ = word; });
    return words;
}

// Numbers the words of `length` letters in the order of their first appearance, with a hash table.
// A letter has `width` bytes, and the text has at least `length` letters.
inline Words number_words(Span<const uint8_t> text, size_t width, size_t length, Watch& watch) {
    const size_t bytes = length * width, positions = text.size / width - length + 1;
    Words words{HugeVector<int32_t>(positions), 1};
    if (!length) return words;
    words.numbers = 0;

    // The low bits of a table entry hold a word's first position plus 1. The other bits hold a part
    // of its hash.
    HugeVector<uint32_t> table(positions + positions / 2 + 1);
    const uint32_t position_bits = UINT32_MAX >> __builtin_clz(uint32_t(positions));
    const auto home = [&](uint64_t hash) { return size_t(__uint128_t(hash) * table.size() >> 64); };
    const auto first_position = [&](size_t i, uint64_t hash) -> size_t {
        const uint32_t tag = uint32_t(hash >> 8) & ~position_bits;
        for (size_t slot = home(hash);; slot = slot + 1 < table.size() ? slot + 1 : 0) {
            if (!table[slot]) return table[slot] = tag | uint32_t(i + 1), i;
            if ((table[slot] & ~position_bits) != tag) continue;
            const size_t other = (table[slot] & position_bits) - 1;
            watch.tick(bytes / 16);
            if (!std::memcmp(&text[other * width], &text[i * width], bytes)) return other;
        }
    };

    // A rolling hash runs ahead of the look-ups, so that their slots can be fetched meanwhile.
    constexpr uint64_t BASE = 0x9e3779b97f4a7c15;
    uint64_t rolling = 0, leaving = 1, hashes[LOOKAHEAD];
    for (size_t i = 0; i < bytes; i++) rolling = (rolling + text[i]) * BASE, leaving *= BASE;
    const auto hash_ahead = [&](size_t i) {
        for (size_t out = (i - 1) * width; i && out < i * width; out++)
            rolling = (rolling + text[out + bytes] - text[out] * leaving) * BASE;
        __builtin_prefetch(&table[home(hashes[i % LOOKAHEAD] = (rolling ^ rolling >> 32) * BASE)]);
    };
    for (size_t i = 0; i < std::min(LOOKAHEAD, positions); i++) hash_ahead(i);

    // If the previous word also occurs earlier and the same letter follows both occurrences, this
    // word occurs earlier too. For long words, that test is quicker than a look-up.
    const bool follow_repeats = bytes > 32;
    for (size_t i = 0, earlier = 0; i < positions; i++, watch.tick(4)) {
        const bool goes_on =
            follow_repeats && earlier + 1 < i &&
            !std::memcmp(&text[earlier * width + bytes], &text[(i - 1) * width + bytes], width);
        earlier = goes_on ? earlier + 1 : first_position(i, hashes[i % LOOKAHEAD]);
        words.at[i] = int32_t(earlier);
        if (i + LOOKAHEAD < positions) hash_ahead(i + LOOKAHEAD);
    }

    // Each entry is now an earlier position of the same word, or its own. Replace those by numbers.
    int32_t* const at = words.at.data();
    scan_ahead(
        positions, watch, [&](size_t i) { return &at[at[i]]; },
        [&](size_t i) {
            const size_t earlier = at[i];
            at[i] = int32_t(words.numbers);
            at[i] = at[earlier];
            words.numbers += earlier == i;
        });
    return words;
}

}  // namespace eulerzdd
