// For passes that touch a large array in no order, where waiting for memory is the whole cost.
#pragma once

#include <sys/mman.h>

#include <cstdlib>
#include <new>
#include <vector>

namespace eulerzdd {

// How many items ahead a pass prefetches.
constexpr size_t LOOKAHEAD = 24;

// Asks for huge pages: with small ones, most scattered accesses also miss the TLB.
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
#ifdef MADV_HUGEPAGE
        if (huge) madvise(memory, rounded, MADV_HUGEPAGE);
#endif
        return static_cast<T*>(memory);
    }
    void deallocate(T* memory, size_t) { std::free(memory); }

    bool operator==(const HugePageAllocator&) const { return true; }
    bool operator!=(const HugePageAllocator&) const { return false; }
};

template <class T>
using HugeVector = std::vector<T, HugePageAllocator<T>>;

}  // namespace eulerzdd
