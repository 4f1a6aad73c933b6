// Seeded random numbers that are the same on every system, unlike <random>'s distributions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace eulerzdd {

// Blackman and Vigna's xoshiro256++. If each item of parallel work has its own `stream`, the
// results do not depend on the number of threads.
class Random {
public:
    explicit Random(uint64_t seed, uint64_t stream = 0) {
        uint64_t counter = mix(seed) + mix(~stream * GOLDEN);
        for (uint64_t& word : state_) word = mix(counter += GOLDEN);
    }

    uint64_t bits() {
        auto& [a, b, c, d] = state_;
        const uint64_t result = rotate(a + d, 23) + a, shifted = b << 17;
        c ^= a, d ^= b, b ^= c, a ^= d, c ^= shifted;
        d = rotate(d, 45);
        return result;
    }

    // Exactly uniform from 0 to `bound` - 1, by Lemire's multiplication.
    uint64_t below(uint64_t bound) {
        for (;;) {
            const __uint128_t product = __uint128_t(bits()) * bound;
            const uint64_t fraction = uint64_t(product);
            if (fraction >= bound || fraction >= -bound % bound) return uint64_t(product >> 64);
        }
    }

    // Uniform in [0, 1).
    double unit() { return double(int64_t(bits() >> 11)) * 0x1p-53; }

    template <class T>
    void shuffle(T* items, size_t size) {
        for (; size > 1; size--) std::swap(items[size - 1], items[below(size)]);
    }

private:
    static constexpr uint64_t GOLDEN = 0x9e3779b97f4a7c15;

    static uint64_t rotate(uint64_t x, int by) { return x << by | x >> (64 - by); }

    // SplitMix64's finaliser.
    static uint64_t mix(uint64_t x) {
        x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
        x = (x ^ x >> 27) * 0x94d049bb133111eb;
        return x ^ x >> 31;
    }

    uint64_t state_[4];
};

}  // namespace eulerzdd
