// Builds a table by adding to the weights of its states, in any order.
#pragma once

#include "tree/layout.hpp"

namespace eulerzdd::tree {

// A table with a hash index, which gives each key one record.
class Tally {
public:
    Tally(Budget& budget, size_t key_words, size_t limbs)
        : table(budget, key_words, limbs), budget_(budget) {
        resize(4);
    }

    uint64_t hash(const uint64_t* key) const { return hash_words(key, table.key_words()); }
    bool contains(const uint64_t* key) const { return *find(key, hash(key)); }

    // The row of `key`. A new key gets the weight 0.
    size_t insert(const uint64_t* key, uint64_t hash) {
        uint64_t* entry = find(key, hash);
        if (*entry) return (*entry & ROW) - 1;
        const size_t row = table.append(key);
        *entry = (hash & ~ROW) | (row + 1);
        if (2 * row >= size_t(1) << bits_) resize(bits_ + 1);
        return row;
    }

    void prefetch_entry(uint64_t hash) const { __builtin_prefetch(home(hash)); }
    void prefetch_record(uint64_t hash) const {
        if (const uint64_t entry = *home(hash)) __builtin_prefetch(table.key((entry & ROW) - 1));
    }

    Table table;

private:
    // An entry has the high half of the key's hash, and in its low half the row plus one.
    static constexpr uint64_t ROW = 0xFFFFFFFF;

    uint64_t* home(uint64_t hash) const { return entries_->data() + (hash >> (64 - bits_)); }

    uint64_t* after(uint64_t* entry) const {
        return ++entry < entries_->data() + (size_t(1) << bits_) ? entry : entries_->data();
    }

    // The entry of `key`, or the empty entry where it belongs.
    uint64_t* find(const uint64_t* key, uint64_t hash) const {
        for (uint64_t* entry = home(hash);; entry = after(entry)) {
            if (!*entry) return entry;
            if ((*entry ^ hash) & ~ROW) continue;
            const uint64_t* other = table.key((*entry & ROW) - 1);
            size_t equal = 0;
            while (equal < table.key_words() && key[equal] == other[equal]) equal++;
            if (equal == table.key_words()) return entry;
        }
    }

    void resize(int bits) {
        if (bits > 32) throw std::bad_alloc();
        const auto old = std::exchange(entries_, std::make_unique<Buffer<uint64_t>>(budget_));
        const size_t size = size_t(1) << bits, old_size = old ? size_t(1) << bits_ : 0;
        uint64_t* entries = entries_->reserve(size);
        if (bits >= 19) ask_for_huge_pages(entries - uintptr_t(entries) % 4096 / 8, 8 * size);
        std::fill_n(entries, size, 0);
        bits_ = bits;
        for (size_t i = 0; i < old_size; i++) {
            if (!(*old)[i]) continue;
            uint64_t* entry = home((*old)[i]);
            while (*entry) entry = after(entry);
            *entry = (*old)[i];
        }
    }

    Budget& budget_;
    std::unique_ptr<Buffer<uint64_t>> entries_;
    int bits_ = 0;  // the index has 2^bits_ entries
};

// Adds terms to a tally in batches, so that the cache misses of a batch overlap.
class Adder {
public:
    explicit Adder(Tally& tally) : tally_(tally) {}

    // Where to write the key of the next term.
    uint64_t* key() { return key_of(size_); }

    // Adds a * b to the weight of `key()`. The limbs of a and b must stay valid until the next
    // flush.
    void add(Limbs a, Limbs b) {
        terms_[size_].hash = tally_.hash(key());
        terms_[size_].a = a, terms_[size_].b = b;
        tally_.prefetch_entry(terms_[size_].hash);
        if (++size_ == BATCH) flush();
    }

    void add(Limbs a, uint64_t factor) { add(a, {&(terms_[size_].factor = factor), 1}); }

    void flush() {
        for (size_t i = 0; i < size_; i++) tally_.prefetch_record(terms_[i].hash);
        for (size_t i = 0; i < size_; i++) {
            const size_t row = tally_.insert(key_of(i), terms_[i].hash);
            add_product(tally_.table.room(row), terms_[i].a, terms_[i].b);
        }
        size_ = 0;
    }

    size_t states() const { return tally_.table.size(); }

private:
    static constexpr size_t BATCH = 32;
    struct Term {
        uint64_t hash, factor;
        Limbs a, b;
    };

    uint64_t* key_of(size_t term) { return keys_ + term * tally_.table.key_words(); }

    Tally& tally_;
    size_t size_ = 0;
    Term terms_[BATCH];
    uint64_t keys_[BATCH * MAX_KEY_WORDS];
};

}  // namespace eulerzdd::tree
