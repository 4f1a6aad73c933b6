// What the counting and the indexing sweep share.
#pragma once

#include "common/layer.hpp"
#include "frontier/transition.hpp"

namespace eulerzdd {

class Sweep : public Layers {
protected:
    Sweep(const Plan& plan, size_t max_payload, size_t max_memory, size_t threads,
          size_t chunk_bytes = CHUNK_BYTES)
        : Layers(plan.key_words, max_payload, max_memory, threads, chunk_bytes), plan_(plan) {}

    // Calls run(WORDS) with the plan's key length as a compile-time constant.
    template <class Run>
    void with_key_words(Run&& run) const {
        with_constant<1, 2, 3, 4, MAX_KEY_WORDS>(plan_.key_words, run);
    }

    const Plan& plan_;
};

}  // namespace eulerzdd
