// Many draws of a shuffle, side by side.
#pragma once

#include <atomic>
#include <memory>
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
    // An interruption stops all threads in the middle of their draws.
    void draw(uint64_t seed, uint64_t first, Span<uint8_t* const> outputs, size_t threads,
              Watch& watch) const {
        std::vector<std::unique_ptr<Scratch>> scratches(threads);
        std::atomic<bool> stopped{false};
        struct Stopped {};
        parallel_for(outputs.size, threads, watch, [&](size_t thread, size_t i) {
            Watch follower([&] {
                if (stopped) throw Stopped();
            });
            try {
                if (!scratches[thread]) scratches[thread] = scratch();
                Random random(seed, first + i);
                draw_one(*scratches[thread], random, thread ? follower : watch, outputs[i]);
            } catch (Stopped) {
                // The thread that stopped the others reports why.
            } catch (...) {
                stopped = true;
                throw;
            }
        });
    }

protected:
    // The memory that one thread reuses from draw to draw.
    struct Scratch {
        virtual ~Scratch() = default;
    };

private:
    virtual std::unique_ptr<Scratch> scratch() const = 0;
    virtual void draw_one(Scratch&, Random&, Watch&, uint8_t* output) const = 0;
};

}  // namespace eulerzdd
