// Helps to draw rings uniformly when some of them have a rotational symmetry.
//
// An *arrangement* is a ring with a marked start. By Burnside's lemma, each ring occurs equally
// often among the pairs of a rotation and an arrangement that this rotation leaves unchanged. So
// draw a rotation, accept it with the probability that it leaves a uniform arrangement unchanged,
// and then draw one of the arrangements that it leaves unchanged.
#pragma once

#include <array>
#include <numeric>

#include "common/random.hpp"
#include "directed/text.hpp"

namespace eulerzdd {

// Draws one of `rotations` rotations, and returns its order. The arrangements that it leaves
// unchanged consist of that many copies of one part.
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
