// Prefetching and huge pages, for passes that access a large array at random and so spend their
// time waiting for memory.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <new>
#include <vector>

#include "common/memory.hpp"

namespace eulerzdd {

// How many items ahead a pass prefetches.
constexpr size_t LOOKAHEAD = 32;

// Calls `visit(i)` for each i below `size`. The address `fetch(i)` is prefetched LOOKAHEAD items
// earlier.
template <class Fetch, class Visit>
void scan_ahead(size_t size, Watch& watch, Fetch fetch, Visit visit) {
    constexpr size_t BLOCK = 1 << 14;
    size_t i = 0;
    while (i + LOOKAHEAD < size) {
        for (const size_t end = std::min(i + BLOCK, size - LOOKAHEAD); i < end; i++) {
            __builtin_prefetch(fetch(i + LOOKAHEAD));
            visit(i);
        }
        watch.tick(BLOCK);
    }
    for (; i < size; i++) visit(i);
}

template <class T>
struct HugePageAllocator {
    using value_type = T;
    static constexpr size_t PAGE = 2 << 20;

    HugePageAllocator() = default;
    template <class U>
    HugePageAllocator(const HugePageAllocator<U>&) {}

    T* allocate(size_t count) {
        const size_t bytes = count * sizeof(T), rounded = (bytes + PAGE - 1) / PAGE * PAGE;
        const bool huge = bytes >= PAGE / 2;
        void* memory = huge ? std::aligned_alloc(PAGE, rounded) : std::malloc(bytes);
        if (!memory) throw std::bad_alloc();
        if (huge) ask_for_huge_pages(memory, rounded);
        return static_cast<T*>(memory);
    }
    void deallocate(T* memory, size_t) { std::free(memory); }

    bool operator==(const HugePageAllocator&) const { return true; }
    bool operator!=(const HugePageAllocator&) const { return false; }
};

template <class T>
using HugeVector = std::vector<T, HugePageAllocator<T>>;

}  // namespace eulerzdd
