// Shuffles that keep short words over few letters: a word's bits are its vertex, and an arc is one
// byte, the letter that comes next.
#pragma once

#include <array>

#include "directed/circuit.hpp"
#include "directed/shuffler.hpp"

namespace eulerzdd {

// The bytes that occur in a text, numbered from 0.
struct Alphabet {
    Alphabet(Bytes text, Watch& watch) {
        std::array<bool, 256> occurs{};
        for (uint8_t byte : text) occurs[byte] = true;
        watch.tick(text.size);
        for (size_t byte = 0; byte < 256; byte++)
            if (occurs[byte]) letter[size] = uint8_t(byte), code[byte] = uint8_t(size++);
        while (size > size_t(1) << bits) bits++;
    }

    std::array<uint8_t, 256> code{}, letter{};
    size_t size = 0, bits = 0;
};

class PackedWords final : public Shuffler {
public:
    // Whether the table of all possible vertices is small, and there is a byte for the closing arc.
    static bool suits(const Alphabet& alphabet, size_t length, size_t overlap) {
        const size_t bits = alphabet.bits * overlap;
        return alphabet.size <= CLOSING && bits <= MAX_BITS && size_t(1) << bits <= length + 64;
    }

    // Words have `overlap` + 1 letters, and the text has at least `overlap`.
    PackedWords(Bytes text, const Alphabet& alphabet, size_t overlap, Watch& watch)
        : alphabet_(alphabet), prefix_(text.data, text.data + overlap) {
        head_.bits = uint32_t(alphabet.bits);
        head_.mask = (1u << alphabet.bits * overlap) - 1;
        uint32_t start = 0;
        for (uint8_t letter : prefix_) start = head_.shifted(start, alphabet.code[letter]);
        head_.start = start;

        const auto each_arc = [&, head = head_](auto visit) {
            uint32_t v = start;
            for (size_t i = overlap; i < text.size; watch.tick(BLOCK)) {
                for (const size_t end = std::min(i + BLOCK, text.size); i < end; i++) {
                    const uint8_t code = alphabet.code[text[i]];
                    visit(v, code);
                    v = head.shifted(v, code);
                }
            }
            visit(v, CLOSING);
        };
        HugeVector<uint32_t> degrees(head_.mask + 2);
        each_arc([&](uint32_t v, uint8_t) { degrees[v]++; });
        graph_.reserve(std::move(degrees));
        each_arc([&](uint32_t v, uint8_t code) { graph_.add(v, code); });
    }

    void draw(uint64_t seed, uint64_t first, Span<uint8_t* const> outputs, size_t threads,
              Watch& watch) const override {
        for_each_draw<Scratch>(outputs.size, threads, watch, [&](Scratch& own, size_t i, Watch& w) {
            own.codes.resize(graph_.arcs());
            own.circuit(
                graph_, head_, [](uint8_t code) { return code; }, Random(seed, first + i), w,
                own.codes.data());
            const auto closing = std::find(own.codes.begin(), own.codes.end(), CLOSING);
            const auto letter = [&](uint8_t code) { return alphabet_.letter[code]; };
            uint8_t* output = std::copy(prefix_.begin(), prefix_.end(), outputs[i]);
            output = std::transform(closing + 1, own.codes.end(), output, letter);
            std::transform(own.codes.begin(), closing, output, letter);
        });
    }

private:
    static constexpr uint8_t CLOSING = 255;  // the arc from the text's end to its start
    static constexpr size_t MAX_BITS = 22, BLOCK = 1 << 14;

    struct Head {
        uint32_t bits, mask, start;

        uint32_t shifted(uint32_t v, uint8_t code) const { return (v << bits | code) & mask; }
        uint32_t operator()(uint32_t v, uint8_t code) const {
            return code == CLOSING ? start : shifted(v, code);
        }
    };
    struct Scratch {
        CircuitDraw<uint8_t> circuit;
        HugeVector<uint8_t> codes;
    };

    const Alphabet alphabet_;
    const std::vector<uint8_t> prefix_;
    Head head_{};
    Exits<uint8_t> graph_;
};

}  // namespace eulerzdd
