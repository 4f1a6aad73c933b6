// The interface of all shufflers, and the sharing of draws among threads.
#pragma once

#include <atomic>
#include <memory>
#include <vector>

#include "common/parallel.hpp"
#include "directed/circuit.hpp"
#include "directed/text.hpp"

namespace eulerzdd {

// Consecutive steps of a trail that have no choice between them.
struct Chain {
    uint32_t head, number;
};

// The memory that one thread reuses from draw to draw, whichever shuffler it serves.
struct Workspace {
    CircuitDraw<uint8_t> by_letters;
    CircuitDraw<Chain> by_chains;
    HugeVector<uint8_t> letters, opened_ring;
    HugeVector<uint32_t> order;
};

// Rearranges a sequence of items. It has no state between draws, so threads can share it.
class Shuffler {
public:
    virtual ~Shuffler() = default;
    virtual void draw(Workspace&, Random&, Watch&, uint8_t* output) const = 0;
};

// Calls `work(begin, end, workspace, watch)` for blocks of `block` draws, on up to `threads`
// threads. An interruption stops all threads in the middle of their draws.
inline void share_draws(size_t draws, size_t block, size_t threads, Watch& watch,
                        const std::function<void(size_t, size_t, Workspace&, Watch&)>& work) {
    std::vector<std::unique_ptr<Workspace>> workspaces(threads);
    std::atomic<bool> stopped{false};
    struct Stopped {};
    parallel_for((draws + block - 1) / block, threads, watch, [&](size_t thread, size_t i) {
        Watch follower([&] {
            if (stopped) throw Stopped();
        });
        try {
            if (!workspaces[thread]) workspaces[thread] = std::make_unique<Workspace>();
            work(i * block, std::min(draws, (i + 1) * block), *workspaces[thread],
                 thread ? follower : watch);
        } catch (Stopped) {
            // The thread that stopped the others reports why.
        } catch (...) {
            stopped = true;
            throw;
        }
    });
}

// How many draws of about `bytes` bytes make a block that is worth handing to a thread.
inline size_t draws_per_block(size_t bytes) { return (1 << 14) / (bytes + 32) + 1; }

}  // namespace eulerzdd
