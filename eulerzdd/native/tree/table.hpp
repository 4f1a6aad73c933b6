// Tables that map states to natural numbers.
#pragma once

#include <memory>

#include "common/memory.hpp"
#include "common/natural.hpp"

namespace eulerzdd::tree {

inline Limbs trimmed(Limbs limbs) {
    while (limbs.size && !limbs[limbs.size - 1]) limbs.size--;
    return limbs;
}

inline size_t bit_length(uint64_t word) { return word ? 64 - __builtin_clzll(word) : 0; }

inline size_t bit_length(Limbs number) {
    number = trimmed(number);
    return number.size ? 64 * (number.size - 1) + bit_length(number[number.size - 1]) : 0;
}

// Adds a * factor to `sum`, which has room for the result.
inline void add_multiple(Span<uint64_t> sum, Limbs a, uint64_t factor) {
    uint64_t carry = 0;
    size_t i = 0;
    for (const size_t size = std::min(a.size, sum.size); i < size; i++) {
        const Wide wide = Wide(a[i]) * factor + sum[i] + carry;
        sum[i] = uint64_t(wide);
        carry = uint64_t(wide >> 64);
    }
    for (; carry && i < sum.size; i++) carry = (sum[i] += carry) < carry;
}

// Adds a * b to `sum`, which has room for the result.
inline void add_product(Span<uint64_t> sum, Limbs a, Limbs b) {
    if (a.size < b.size) std::swap(a, b);
    for (size_t i = 0; i < b.size && i < sum.size; i++)
        add_multiple({sum.data + i, sum.size - i}, a, b[i]);
}

// A table of states, as records of equal length: the words of a key, then the limbs of its weight.
class Table {
public:
    Table() = default;
    Table(Budget& budget, size_t key_words, size_t limbs)
        : buffer_(std::make_unique<Buffer<uint64_t>>(budget)),
          key_words_(key_words),
          limbs_(limbs) {
        buffer_->reserve(1 + 4 * stride())[0] = limbs;
    }

    // Copies a table from its `words()`.
    Table(Budget& budget, size_t key_words, Limbs words) {
        if (!words.size || (words.size > 1 && words[0] >= words.size))
            throw std::invalid_argument("these words are no table");
        *this = Table(budget, key_words, words.size > 1 ? words[0] : 0);
        std::copy(words.begin() + 1, words.end(), buffer_->reserve(words.size) + 1);
        size_ = (words.size - 1) / stride();
    }

    // All that a checkpoint needs: the number of limbs in a weight, and then the records.
    Limbs words() const { return {buffer_->data(), 1 + size_ * stride()}; }

    size_t size() const { return size_; }
    size_t key_words() const { return key_words_; }
    uint64_t* key(size_t row) const { return buffer_->data() + 1 + row * stride(); }
    Span<uint64_t> room(size_t row) const { return {key(row) + key_words_, limbs_}; }
    Limbs weight(size_t row) const { return trimmed({key(row) + key_words_, limbs_}); }

    void reserve(size_t rows) { buffer_->reserve(1 + rows * stride()); }

    // Adds a record of weight 0, and returns its row.
    size_t append(const uint64_t* new_key) {
        reserve(size_ + 1);
        uint64_t* record = key(size_);
        for (size_t i = 0; i < stride(); i++) record[i] = i < key_words_ ? new_key[i] : 0;
        return size_++;
    }

    // The bits of the largest weight.
    size_t bits() const {
        size_t most = 0;
        for (size_t row = 0; row < size_; row++) most = std::max(most, bit_length(weight(row)));
        return most;
    }

private:
    size_t stride() const { return key_words_ + limbs_; }

    std::unique_ptr<Buffer<uint64_t>> buffer_;
    size_t key_words_ = 0, limbs_ = 0, size_ = 0;
};

}  // namespace eulerzdd::tree
