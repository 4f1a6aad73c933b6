// Shuffles of a linear text, as opposed to a ring.
#pragma once

#include "directed/packed.hpp"
#include "directed/rewiring.hpp"
#include "directed/words.hpp"

namespace eulerzdd {

// Chooses the shuffler that keeps the first `overlap` letters, and the count of each word of
// `overlap` + 1 letters. The choice decides what a seed draws, so it must not change.
inline std::unique_ptr<const Shuffler> linear_shuffler(Text text, size_t overlap, Watch& watch) {
    const auto [bytes, width] = text;
    overlap = std::min(overlap, text.size());
    const Alphabet alphabet(width == 1 ? bytes : Bytes{});
    if (width == 1 && PackedWords::suits(alphabet, bytes.size, overlap))
        return std::make_unique<PackedWords>(bytes, alphabet, overlap, watch);
    const Words words = width == 1 && alphabet.fits(overlap, 4 * bytes.size + 512)
                            ? pack_words(bytes, alphabet, overlap, watch)
                            : number_words(bytes, width, overlap, watch);
    const Span<const int32_t> visits{words.at.data(), words.at.size()};
    return std::make_unique<Rewiring>(visits, words.numbers, bytes, width, watch);
}

}  // namespace eulerzdd
