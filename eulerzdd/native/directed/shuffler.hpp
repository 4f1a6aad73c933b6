// What the two ways to shuffle share: a way to run many draws.
#pragma once

#include <atomic>
#include <vector>

#include "common/parallel.hpp"
#include "common/random.hpp"

namespace eulerzdd {

using Bytes = Span<const uint8_t>;

// Rearranges a sequence of items. It has no state between draws, so threads can share it.
class Shuffler {
public:
    virtual ~Shuffler() = default;

    // Writes draw `first + i` of the seed to `outputs[i]`, whatever the number of threads.
    virtual void draw(uint64_t seed, uint64_t first, Span<uint8_t* const> outputs, size_t threads,
                      Watch& watch) const = 0;
};

// Calls `draw(scratch, i, watch)` for each i below `draws`, with one scratch for each thread.
// An interruption stops all threads in the middle of their draws.
template <class Scratch, class Draw>
void for_each_draw(size_t draws, size_t threads, Watch& watch, Draw draw) {
    struct alignas(64) Apart {
        Scratch scratch;
    };
    std::vector<Apart> own(std::min(threads, draws));
    std::atomic<bool> stopped{false};
    struct Stopped {};
    parallel_for(draws, threads, watch, [&](size_t thread, size_t i) {
        Watch follower([&] {
            if (stopped) throw Stopped();
        });
        try {
            draw(own[thread].scratch, i, thread ? follower : watch);
        } catch (Stopped) {
            // The thread that stopped the others reports why.
        } catch (...) {
            stopped = true;
            throw;
        }
    });
}

}  // namespace eulerzdd
