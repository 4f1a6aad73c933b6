// Shuffles of a *ring*, a circular text. The words that wrap round its end count too, and rotations
// of a ring are the same shuffle.
#pragma once

#include "directed/linear.hpp"
#include "directed/rotations.hpp"

namespace eulerzdd {

// Draws a uniform Euler circuit of a ring's de Bruijn graph, beginning with the ring's own first
// letters. That is not uniform over rings: one that consists of s copies of a part is drawn s times
// less often than one without symmetry. `Ring` corrects for that.
class RingCircuits {
public:
    RingCircuits(Text ring, size_t overlap, Watch& watch)
        : size_(ring.bytes.size), width_(ring.width), overlap_(std::min(overlap, ring.size())) {
        opened_.reserve(size_ + overlap_ * width_);
        opened_.assign(ring.at(0), ring.bytes.end());
        opened_.insert(opened_.end(), ring.at(0), ring.at(overlap_));
        trails_ = linear_shuffler(opened(), overlap_, watch);
    }

    // The ring followed by its first letters again, so that each word is there in one piece.
    Text opened() const { return {{opened_.data(), opened_.size()}, width_}; }

    void draw(Workspace& space, Random& random, Watch& watch, uint8_t* output) const {
        space.opened_ring.resize(opened_.size());
        trails_->draw(space, random, watch, space.opened_ring.data());
        std::copy_n(space.opened_ring.data(), size_, output);
    }

private:
    const size_t size_, width_, overlap_;
    HugeVector<uint8_t> opened_;
    std::unique_ptr<const Shuffler> trails_;
};

// Draws every different ring equally often, by the method of rotations.hpp.
class Ring final : public Shuffler {
public:
    // The ring has more than `overlap` letters.
    Ring(Text ring, size_t overlap, Watch& watch)
        : circuits_(ring, overlap, watch), overlap_(overlap) {
        if (common_divisor(ring.bytes, watch) == 1) return;
        const auto [bytes, width] = circuits_.opened();
        Words words = number_words(bytes, width, overlap + 1, watch);
        counts_.resize(words.numbers);
        for (int32_t word : words.at) counts_[word]++, watch.tick(4);
        rotations_ = 0;
        for (uint32_t count : counts_) rotations_ = std::gcd(rotations_, count);
        if (rotations_ == 1) return;
        word_at_ = std::move(words.at);
        vertices_ = number_words(bytes, width, overlap, watch);
        find_choices(watch);
    }

    void draw(Workspace& space, Random& random, Watch& watch, uint8_t* output) const override {
        size_t copies;
        do copies = draw_copies(rotations_, random);
        while (copies > 1 && !accepts(copies, random, watch));
        if (copies == 1) return circuits_.draw(space, random, watch, output);

        const HugeVector<uint8_t> part = thinned(copies, watch);
        const RingCircuits circuits({{part.data(), part.size()}, circuits_.opened().width},
                                    overlap_, watch);
        circuits.draw(space, random, watch, output);
        for (size_t copy = 1; copy < copies; copy++)
            std::copy_n(output, part.size(), output + copy * part.size());
    }

private:
    // One word at its vertex. `arcs` is how often the word occurs. `among` is how often it and the
    // later words that leave the same vertex occur in all.
    struct Choice {
        uint32_t arcs, among;
    };

    // Fills `choices_`. The last word at each vertex leaves no choice, and is not listed.
    void find_choices(Watch& watch) {
        HugeVector<uint32_t> left(vertices_.numbers);
        for (size_t i = 0; i < word_at_.size(); i++, watch.tick(4)) left[vertices_.at[i]]++;
        int32_t next = 0;  // words are numbered by first appearance
        for (size_t i = 0; i < word_at_.size(); i++, watch.tick()) {
            if (word_at_[i] != next) continue;
            const Choice choice{counts_[next++], left[vertices_.at[i]]};
            if (left[vertices_.at[i]] -= choice.arcs) choices_.push_back(choice);
        }
    }

    // Returns true with the probability that a uniform arrangement, as rotations.hpp defines it, is
    // `copies` copies of one part.
    //
    // Dividing all word counts by `copies` only scales each row of the Laplacian, so by the BEST
    // theorem that probability needs no determinant. Deal each vertex's exits at random into hands
    // of `copies` cards: it is the probability that every hand holds copies of a single word. This
    // simulates the deal, which mostly fails within a few cards. A word's count is a multiple of
    // `copies`, so a new hand begins whenever its remaining `arcs` are such a multiple too.
    bool accepts(size_t copies, Random& random, Watch& watch) const {
        for (auto [arcs, among] : choices_) {
            for (; arcs; arcs--, among--, watch.tick(4)) {
                const bool begins_hand = arcs % copies == 0;
                if (!begins_hand && random.below(among) >= arcs) return false;
            }
        }
        return true;
    }

    // Builds a ring in which each word's count is divided by `copies`. It keeps the last
    // occurrences of each word. That preserves the tree of last exits, so a walk that takes each
    // vertex's exits in order uses them all.
    HugeVector<uint8_t> thinned(size_t copies, Watch& watch) const {
        HugeVector<uint32_t> kept(counts_.size());
        HugeVector<int32_t> first_exit(vertices_.numbers, -1), next_exit(word_at_.size());
        for (size_t i = word_at_.size(); i--; watch.tick(4)) {
            if (kept[word_at_[i]]++ < counts_[word_at_[i]] / copies)
                next_exit[i] = std::exchange(first_exit[vertices_.at[i]], int32_t(i));
        }
        const Text text = circuits_.opened();
        HugeVector<uint8_t> part;
        for (int32_t v = 0, i; (i = first_exit[v]) >= 0; v = vertices_.at[i + 1], watch.tick(8)) {
            first_exit[v] = next_exit[i];
            std::copy(text.at(i), text.at(i + 1), std::back_inserter(part));
        }
        return part;
    }

    const RingCircuits circuits_;
    const size_t overlap_;
    uint32_t rotations_ = 1;  // the greatest common divisor of the words' counts

    // These are needed only if there are several rotations.
    HugeVector<uint32_t> counts_;
    HugeVector<int32_t> word_at_;
    Words vertices_;
    std::vector<Choice> choices_;
};

}  // namespace eulerzdd
