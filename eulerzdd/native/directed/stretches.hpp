// Shuffles that leave some letters in place, and shuffle each stretch between them by itself.
#pragma once

#include <cstring>

#include "directed/linear.hpp"
#include "directed/rotations.hpp"

namespace eulerzdd {

// The letters that stay in place. It does not own them.
class Fixed {
public:
    explicit Fixed(Text letters) : letters_(letters) {
        for (size_t i = 0; i < letters.size(); i++) begins_one_[*letters.at(i)] = true;
    }

    // The place of the first fixed letter from `place` on, or the size of the text.
    size_t find(Text text, size_t place, Watch& watch) const {
        const size_t size = text.size();
        if (!letters_.bytes.size) return size;
        for (; place < size; place++, watch.tick()) {
            if (!begins_one_[*text.at(place)]) continue;
            if (text.width == 1) return place;
            for (size_t i = 0; i < letters_.size(); i++, watch.tick())
                if (!std::memcmp(letters_.at(i), text.at(place), text.width)) return place;
        }
        return size;
    }

private:
    Text letters_;
    std::array<bool, 256> begins_one_{};  // by a letter's first byte
};

// Shuffles each stretch between the fixed letters independently.
//
// A ring is first rotated to begin with a fixed letter, so that no stretch wraps round. The ring
// may then consist of several *periods* that have the same fixed letters and the same shuffles.
// Rotating by whole periods gives the same ring, so draws use the method of rotations.hpp.
class Stretches final : public Shuffler {
public:
    // The text has a fixed letter.
    Stretches(Text text, const Fixed& fixed, size_t overlap, bool circular, Watch& watch)
        : overlap_(overlap),
          width_(text.width),
          rotated_by_(circular ? fixed.find(text, 0, watch) * width_ : 0),
          letters_(text.bytes.size) {
        const Bytes bytes = text.bytes;
        std::rotate_copy(bytes.begin(), bytes.begin() + rotated_by_, bytes.end(), letters_.begin());
        for (size_t begin = 0, end, size = text.size(); begin < size; begin = end + 1) {
            end = fixed.find(period(), begin, watch);
            if (end - begin > overlap + 1) loose_.push_back({uint32_t(begin), uint32_t(end)});
        }
        if (circular && loose_.size() > 1) keep_one_period(watch);
    }

    size_t periods() const { return periods_; }

    // Calls `visit(stretch)` for each stretch of one period that has more than one word.
    template <class Visit>
    void each_stretch(Visit visit) const {
        for (const auto [begin, end] : loose_) visit(period().part(begin, end));
    }

    void draw(Workspace& space, Random& random, Watch& watch, uint8_t* output) const override {
        while (!try_copies(draw_copies(periods_, random), space, random, watch, output)) continue;
        uint8_t* const end = output + periods_ * letters_.size();
        std::rotate(output, end - rotated_by_, end);
    }

private:
    struct Range {
        uint32_t begin, end;
    };

    Text period() const { return {{letters_.data(), letters_.size()}, width_}; }

    // Splits the ring into as many periods as possible, and keeps only the first.
    void keep_one_period(Watch& watch) {
        const Text text = period();
        const size_t most = std::gcd(loose_.size(), common_divisor(text.bytes, watch));
        if (most == 1) return;
        // Replace each letter that can move by the word that ends there, and sort these words
        // within each stretch. Two stretches then have equal keys just if they have the same
        // shuffles.
        HugeVector<int32_t> keys = number_words(text.bytes, width_, 1, watch).at;
        const Words words = number_words(text.bytes, width_, overlap_ + 1, watch);
        for (const auto [begin, end] : loose_) {
            for (size_t i = begin + overlap_; i < end; i++) keys[i] = ~words.at[i - overlap_];
            std::sort(keys.begin() + begin + overlap_, keys.begin() + end);
            watch.tick(end - begin);
        }
        const auto repeats = [&](size_t times) {
            return std::equal(keys.begin() + keys.size() / times, keys.end(), keys.begin());
        };
        for (periods_ = most; most % periods_ || !repeats(periods_);) periods_--;
        letters_.resize(letters_.size() / periods_);
        loose_.resize(loose_.size() / periods_);
    }

    // Draws every period, and returns whether the result is `copies` copies of one part. It stops
    // at the first period that differs from its copy.
    bool try_copies(size_t copies, Workspace& space, Random& random, Watch& watch,
                    uint8_t* output) const {
        const size_t size = letters_.size(), part = periods_ / copies * size;
        for (uint8_t* first = output; first < output + part; first += size) {
            for (size_t copy = 0; copy < copies; copy++) {
                draw_period(space, random, watch, first + copy * part);
                if (copy && std::memcmp(first, first + copy * part, size)) return false;
            }
        }
        return true;
    }

    // Each stretch gets a shuffler for this draw only, since there may be millions of them.
    void draw_period(Workspace& space, Random& random, Watch& watch, uint8_t* output) const {
        std::copy(letters_.begin(), letters_.end(), output);
        each_stretch([&](Text stretch) {
            uint8_t* const place = output + (stretch.bytes.data - letters_.data());
            linear_shuffler(stretch, overlap_, watch)->draw(space, random, watch, place);
        });
    }

    const size_t overlap_, width_, rotated_by_;
    size_t periods_ = 1;
    HugeVector<uint8_t> letters_;  // of one period
    std::vector<Range> loose_;     // the period's stretches that have more than one word
};

}  // namespace eulerzdd
