// The state of a sweep, packed into words.
#pragma once

#include <algorithm>
#include <array>

#include "common/natural.hpp"

namespace eulerzdd {

// A run of bits in a key. It never crosses from one word into the next.
struct Field {
    int32_t position = 0, width = 0;
};

inline uint64_t hash_words(const uint64_t* words, size_t size) {
    uint64_t hash = 0x243F6A8885A308D3ull;
    for (size_t i = 0; i < size; i++) {
        const Wide product = Wide(words[i] ^ hash) * 0x9E3779B97F4A7C15ull;
        hash = uint64_t(product) ^ uint64_t(product >> 64);
    }
    return hash;
}

template <int WORDS>
struct Key {
    std::array<uint64_t, WORDS> word;

    static Key at(const uint64_t* words, size_t = WORDS) {
        Key key;
        for (int i = 0; i < WORDS; i++) key.word[i] = words[i];
        return key;
    }
    void store(uint64_t* words) const {
        for (int i = 0; i < WORDS; i++) words[i] = word[i];
    }

    // Adds field by field. No field overflows or borrows, so no carry passes between words.
    Key operator+(Key other) const {
        for (int i = 0; i < WORDS; i++) other.word[i] += word[i];
        return other;
    }
    Key operator-(Key other) const {
        for (int i = 0; i < WORDS; i++) other.word[i] = word[i] - other.word[i];
        return other;
    }
    Key operator&(Key other) const {
        for (int i = 0; i < WORDS; i++) other.word[i] &= word[i];
        return other;
    }
    bool operator!=(const Key& other) const {
        uint64_t difference = 0;
        for (int i = 0; i < WORDS; i++) difference |= word[i] ^ other.word[i];
        return difference;
    }

    void add(Field field, uint64_t value) {
        word[field.position / 64] += value << field.position % 64;
    }
    // Sets all bits of a field that is still zero, to build a mask.
    void cover(Field field) { add(field, (uint64_t(1) << field.width) - 1); }

    uint64_t hash() const { return hash_words(word.data(), WORDS); }

    template <class Visit>
    void for_each_bit(Visit&& visit) const {
        for (int i = 0; i < WORDS; i++)
            for (uint64_t bits = word[i]; bits; bits &= bits - 1)
                visit(64 * i + __builtin_ctzll(bits));
    }
};

// A key whose length is known only at run time. It points to its words and does not copy them.
template <>
struct Key<0> {
    Limbs word;

    static Key at(const uint64_t* words, size_t size) { return {{words, size}}; }
    void store(uint64_t* words) const { std::copy(word.begin(), word.end(), words); }
    bool operator!=(const Key& other) const {
        return !std::equal(word.begin(), word.end(), other.word.begin());
    }
    uint64_t hash() const { return hash_words(word.data, word.size); }
};

}  // namespace eulerzdd
