// Shuffles that keep short words over few letters. A table holds the count of every word, a word's
// bits are its vertices, and an arc is one byte: the letter that comes next.
#pragma once

#include <cstring>

#include "directed/alphabet.hpp"
#include "directed/arrange.hpp"
#include "directed/circuit.hpp"
#include "directed/shuffler.hpp"

namespace eulerzdd {

class PackedWords final : public Shuffler {
public:
    // Whether the table is small, and a byte is free for the closing arc.
    static bool suits(const Alphabet& alphabet, size_t length, size_t overlap) {
        return alphabet.size < 256 && alphabet.fits(overlap + 1, std::min(length + 64, MAX_WORDS));
    }

    // Words have `overlap` + 1 letters, and the text has at least `overlap`.
    PackedWords(Bytes text, const Alphabet& alphabet, size_t overlap, Watch& watch)
        : alphabet_(alphabet),
          prefix_(text.data, text.data + overlap),
          counts_(size_t(1) << alphabet.bits * (overlap + 1)) {
        alphabet_.letter[CLOSING] = alphabet.absent;
        const size_t vertices = counts_.size() >> alphabet.bits;
        head_ = {uint32_t(alphabet.bits), uint32_t(vertices - 1), 0};
        alphabet.each_word({text.data, overlap}, overlap, watch,
                           [&](uint32_t v) { head_.start = v; });
        alphabet.each_word({text.end() - overlap, overlap}, overlap, watch,
                           [&](uint32_t v) { goal_ = v; });
        alphabet.each_word(text, overlap + 1, watch,
                           [counts = counts_.data()](uint32_t word) { counts[word]++; });

        HugeVector<uint32_t> degrees(vertices);
        for (size_t word = 0; word < counts_.size(); word++)
            degrees[word >> alphabet.bits] += counts_[word];
        degrees[goal_]++;
        layout_ = Layout(std::move(degrees));
    }

private:
    static constexpr uint8_t CLOSING = 255;  // the arc from the text's end to its start
    static constexpr size_t MAX_WORDS = 1 << 24;

    struct Head {
        uint32_t bits, mask, start;

        uint32_t operator()(uint32_t v, uint8_t code) const {
            return code == CLOSING ? start : (v << bits & mask) | (code & mask);
        }
    };
    struct Own : Scratch {
        CircuitDraw<uint8_t> circuit;
        HugeVector<uint8_t> letters;
    };

    std::unique_ptr<Scratch> scratch() const override { return std::make_unique<Own>(); }

    void draw_one(Scratch& scratch, Random& random, Watch& watch, uint8_t* output) const override {
        Own& own = static_cast<Own&>(scratch);
        arrange_exits(own.circuit.exits(layout_), random, watch);
        own.letters.resize(layout_.arcs());
        uint8_t *const begin = own.letters.data(), *const end = begin + layout_.arcs();
        const auto letter = [table = alphabet_.letter.data()](uint8_t c) { return table[c]; };
        own.circuit.draw(layout_, head_, letter, random, watch, begin);
        auto* closing = static_cast<uint8_t*>(std::memchr(begin, alphabet_.absent, end - begin));
        output = std::copy(prefix_.begin(), prefix_.end(), output);
        std::copy(begin, closing, std::copy(closing + 1, end, output));
    }

    void arrange_exits(uint8_t* exits, Random& random, Watch& watch) const {
        for (size_t v = 0; v < layout_.vertices(); v++) {
            const Span<uint8_t> own{exits + layout_.first[v], layout_.degree(v) - (v == goal_)};
            if (own.size)
                arrange({&counts_[v << alphabet_.bits], alphabet_.size}, own, random, watch);
            if (v == goal_) std::swap(*own.end() = CLOSING, own[random.below(own.size + 1)]);
            watch.tick(own.size + 1);
        }
    }

    Alphabet alphabet_;
    const std::vector<uint8_t> prefix_;
    HugeVector<uint32_t> counts_;
    Layout layout_;
    Head head_{};
    uint32_t goal_ = 0;
};

}  // namespace eulerzdd
