// Chooses the shuffler for a sequence, and shuffles many sequences side by side.
#pragma once

#include "directed/ring.hpp"
#include "directed/stretches.hpp"

namespace eulerzdd {

// Chooses the shuffler for a text. It keeps the count of each word of `overlap` + 1 letters.
inline std::unique_ptr<const Shuffler> shuffler_for(Text text, const Fixed& fixed, size_t overlap,
                                                    bool circular, Watch& watch) {
    if (fixed.find(text, 0, watch) < text.size())
        return std::make_unique<Stretches>(text, fixed, overlap, circular, watch);
    if (circular && text.size() > overlap + 1) return std::make_unique<Ring>(text, overlap, watch);
    return linear_shuffler(text, overlap, watch);
}

// A sequence, and room for all its draws, one after another.
struct Job {
    Text text;
    const Fixed* fixed;
    uint8_t* output;
};

// Draws `n` shuffles for each job. The draws are numbered consecutively from `first`, and each
// number has its own random stream, so the results do not depend on the threads.
inline void draw_each(const HugeVector<Job>& jobs, size_t overlap, bool circular, uint64_t seed,
                      uint64_t first, size_t n, size_t threads, Watch& watch) {
    const size_t draws = jobs.size() * n;
    if (!draws) return;
    size_t bytes = 0;
    for (const Job& job : jobs) bytes += job.text.bytes.size;
    // Each block sets up its own shufflers, so keep a job's draws together if the threads allow.
    const size_t block =
        std::max(draws_per_block(bytes / jobs.size()), std::min(n, draws / (4 * threads)));
    share_draws(
        draws, block, threads, watch, [&](size_t i, size_t end, Workspace& space, Watch& own) {
            for (size_t j = i / n; i < end; j++) {
                const auto [text, fixed, output] = jobs[j];
                const auto shuffler = shuffler_for(text, *fixed, overlap, circular, own);
                for (; i < std::min(end, (j + 1) * n); i++) {
                    Random random(seed, first + i);
                    shuffler->draw(space, random, own, output + (i - j * n) * text.bytes.size);
                }
            }
        });
}

}  // namespace eulerzdd
