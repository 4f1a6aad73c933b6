// Memory that is counted against a limit. Going past the limit throws std::bad_alloc.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <mutex>
#include <new>
#include <vector>

#include "common/core.hpp"

namespace eulerzdd {

// Asks the system for huge pages, since with small ones most scattered accesses also miss the TLB.
// A refusal is ignored: it only costs speed.
inline void ask_for_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] size_t bytes) {
#ifdef MADV_HUGEPAGE
    madvise(memory, bytes, MADV_HUGEPAGE);
#endif
}

// The bytes that may still be allocated. Threads may share one budget.
class Budget {
public:
    explicit Budget(size_t bytes) : left_(int64_t(std::min<size_t>(bytes, INT64_MAX / 2))) {}

    void charge(size_t bytes) {
        if (left_.fetch_sub(bytes) >= int64_t(bytes)) return;
        refund(bytes);
        throw std::bad_alloc();
    }
    void refund(size_t bytes) { left_ += bytes; }
    size_t left() const { return size_t(std::max<int64_t>(left_, 0)); }

private:
    std::atomic<int64_t> left_;
};

// A growing array of plain values, charged to a budget. Unlike a vector it does not zero new
// values, and it grows by realloc, which need not copy a large array.
template <class T>
class Buffer {
public:
    explicit Buffer(Budget& budget) : budget_(&budget) {}
    Buffer(Buffer&& other) noexcept : budget_(other.budget_) {
        std::swap(data_, other.data_);
        std::swap(capacity_, other.capacity_);
    }
    ~Buffer() { std::free(release()); }

    // Makes room for `size` values, and keeps those that are there.
    T* reserve(size_t size) {
        if (size <= capacity_) return data_;
        const size_t capacity = size + size / 8, added = (capacity - capacity_) * sizeof(T);
        budget_->charge(added);
        void* moved = std::realloc(data_, capacity * sizeof(T));
        if (!moved) {
            budget_->refund(added);
            throw std::bad_alloc();
        }
        capacity_ = capacity;
        return data_ = static_cast<T*>(moved);
    }

    // Frees the capacity beyond the first `size` values.
    void shrink(size_t size) {
        void* moved = size && size < capacity_ ? std::realloc(data_, size * sizeof(T)) : nullptr;
        if (!moved) return;
        budget_->refund((std::exchange(capacity_, size) - size) * sizeof(T));
        data_ = static_cast<T*>(moved);
    }

    // Gives up the memory, which the caller must free().
    T* release() {
        budget_->refund(std::exchange(capacity_, 0) * sizeof(T));
        return std::exchange(data_, nullptr);
    }

    T* data() const { return data_; }
    T& operator[](size_t i) const { return data_[i]; }

private:
    Budget* budget_;
    T* data_ = nullptr;
    size_t capacity_ = 0;
};

// Hands out chunks, which are blocks of equal size, to any thread. It reuses them, since fresh
// pages cost more than the work that fills them.
class ChunkPool {
public:
    ChunkPool(Budget& budget, size_t words) : words(words), budget_(budget) {}
    ChunkPool(const ChunkPool&) = delete;
    ~ChunkPool() {
        for (auto [slab, bytes] : slabs_) munmap(slab, bytes);
    }

    uint64_t* take() {
        std::lock_guard lock(mutex_);
        if (free_.empty()) add_slab();
        uint64_t* chunk = free_.back();
        free_.pop_back();
        return chunk;
    }

    void give_back(const std::vector<uint64_t*>& chunks) {
        std::lock_guard lock(mutex_);
        free_.insert(free_.end(), chunks.begin(), chunks.end());
    }

    // The bytes still available: the free chunks plus the rest of the budget.
    size_t room() {
        std::lock_guard lock(mutex_);
        return 8 * words * free_.size() + budget_.left();
    }

    const size_t words;

private:
    // Maps a slab of memory and cuts it into free chunks. Slabs are freed only with the pool, so
    // each is kept to a small share of the remaining budget, which buffers need too.
    void add_slab() {
        const size_t chunk_bytes = 8 * words;
        const size_t wanted = std::min<size_t>({held_ / 2, 32 << 20, budget_.left() / 8});
        const size_t chunks = std::max<size_t>(wanted / chunk_bytes, 4);
        const size_t bytes = chunks * chunk_bytes;
        budget_.charge(bytes);
        void* slab = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
        if (slab == MAP_FAILED) {
            budget_.refund(bytes);
            throw std::bad_alloc();
        }
        ask_for_huge_pages(slab, bytes);
        slabs_.emplace_back(slab, bytes);
        held_ += bytes;
        for (size_t i = chunks; i--;) free_.push_back(static_cast<uint64_t*>(slab) + i * words);
    }

    Budget& budget_;
    std::mutex mutex_;
    std::vector<std::pair<void*, size_t>> slabs_;
    std::vector<uint64_t*> free_;
    size_t held_ = 0;
};

}  // namespace eulerzdd
