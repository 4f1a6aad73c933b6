// What it takes to draw rings uniformly when some of them repeat themselves.
//
// Burnside's lemma gives the method. Among all pairs of a rotation and an arrangement that this
// rotation keeps, each ring occurs equally often. So draw a rotation, accept it with the chance
// that it keeps a uniform arrangement, and then draw among the arrangements that it keeps.
#pragma once

#include <array>
#include <numeric>

#include "common/random.hpp"
#include "directed/text.hpp"

namespace eulerzdd {

// Draws one of `rotations` rotations and gives its order: how many copies of one part make up
// an arrangement that it keeps.
inline size_t draw_copies(size_t rotations, Random& random) {
    return rotations / std::gcd(rotations, size_t(random.below(rotations)));
}

// The greatest common divisor of the bytes' counts. It is usually 1, and then no arrangement of
// the text repeats itself.
inline size_t common_divisor(Bytes text, Watch& watch) {
    std::array<size_t, 256> counts{};
    for (uint8_t byte : text) counts[byte]++, watch.tick();
    size_t divisor = 0;
    for (size_t byte = 0; byte < 256 && divisor != 1; byte++)
        divisor = std::gcd(divisor, counts[byte]);
    return divisor;
}

}  // namespace eulerzdd
