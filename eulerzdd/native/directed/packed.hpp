// Shuffles that keep the counts of short words over a small alphabet. A table, indexed by packed
// words, holds those counts and serves as the de Bruijn graph. A word's leading bits are its tail,
// and its trailing bits its head. So an arc is stored as one byte: the code of the next letter.
#pragma once

#include <cstring>

#include "directed/alphabet.hpp"
#include "directed/arrange.hpp"
#include "directed/circuit.hpp"
#include "directed/shuffler.hpp"

namespace eulerzdd {

class PackedWords final : public Shuffler {
public:
    // Whether this shuffler applies: the table must be small, and one byte value must be unused, to
    // mark the closing arc.
    static bool suits(const Alphabet& alphabet, size_t length, size_t overlap) {
        return alphabet.size < 256 && alphabet.fits(overlap + 1, std::min(length + 64, MAX_WORDS));
    }

    // Words have `overlap` + 1 letters, and the text has at least `overlap`.
    PackedWords(Bytes text, const Alphabet& alphabet, size_t overlap, Watch& watch)
        : kinds_(alphabet.size),
          prefix_(text.data, text.data + overlap),
          counts_(size_t(1) << alphabet.bits * (overlap + 1)) {
        std::copy_n(alphabet.letter.begin(), kinds_, letter_.begin());
        letter_[CLOSING] = alphabet.absent;
        const size_t vertices = counts_.size() >> alphabet.bits;
        head_ = {uint32_t(alphabet.bits), uint32_t(vertices - 1),
                 alphabet.pack({text.data, overlap})};
        goal_ = alphabet.pack({text.end() - overlap, overlap});
        alphabet.each_word(text, overlap + 1, watch,
                           [counts = counts_.data()](uint32_t word) { counts[word]++; });

        HugeVector<uint32_t> degrees;
        degrees.reserve(vertices + 1);  // the layout adds one
        for (size_t v = 0; v < vertices; v++, watch.tick(kinds_))
            degrees.push_back(std::accumulate(counts(v).begin(), counts(v).end(), 0u));
        degrees[goal_]++;
        layout_ = Layout(std::move(degrees));
    }

private:
    static constexpr uint8_t CLOSING = 255;  // the arc from the text's end to its start
    static constexpr size_t MAX_WORDS = 1 << 24;

    // Computes the vertex that an arc leads to, by shifting its letter into the packed tail.
    struct Head {
        uint32_t bits, mask, start;

        uint32_t operator()(uint32_t v, uint8_t code) const {
            return code == CLOSING ? start : (v << bits & mask) | (code & mask);
        }
    };

    void draw(Workspace& space, Random& random, Watch& watch, uint8_t* output) const override {
        arrange_exits(space.by_letters.exits(layout_, OVERRUN), random, watch);
        space.letters.resize(layout_.arcs());
        uint8_t *const begin = space.letters.data(), *const end = begin + layout_.arcs();
        const auto letter = [table = letter_.data()](uint8_t c) { return table[c]; };
        space.by_letters.draw(layout_, head_, letter, random, watch, begin);
        auto* closing = static_cast<uint8_t*>(std::memchr(begin, letter_[CLOSING], end - begin));
        output = std::copy(prefix_.begin(), prefix_.end(), output);
        std::copy(begin, closing, std::copy(closing + 1, end, output));
    }

    // How often each letter follows the vertex.
    Span<const uint32_t> counts(size_t v) const { return {&counts_[v << head_.bits], kinds_}; }

    // Writes each vertex's exits in a uniformly random order. The goal's include the closing arc.
    void arrange_exits(uint8_t* exits, Random& generator, Watch& watch) const {
        Random random = generator;  // a local copy stays in registers
        for (size_t v = 0; v < layout_.vertices(); v++) {
            const Span<uint8_t> own{exits + layout_.first[v], layout_.degree(v) - (v == goal_)};
            if (own.size) arrange(counts(v), own, random, watch);
            if (v == goal_) std::swap(*own.end() = CLOSING, own[random.below(own.size + 1)]);
            watch.tick(own.size + 1);
        }
        generator = random;
    }

    const size_t kinds_;               // the number of distinct letters
    std::array<uint8_t, 256> letter_;  // the byte for each code, and for CLOSING
    const std::vector<uint8_t> prefix_;
    HugeVector<uint32_t> counts_;
    Layout layout_;
    Head head_{};
    uint32_t goal_ = 0;
};

}  // namespace eulerzdd
