// What the steps of a count cost, as measured. The unit of work is about a nanosecond.
#pragma once

#include <cmath>

#include "common/core.hpp"

namespace eulerzdd::tree {

constexpr double VERTEX_WORK = 2500;  // setting up a bag and its tables

// The base-2 logarithm of the number of ways to pair `ends` ends, by Stirling's formula. It errs
// upwards, by less than a tenth of a bit.
inline double pairing_bits(int32_t ends) {
    return ends ? ends / 2 * std::log2(ends / M_E) + 0.5 : 0;
}

// The work of multiplying `limb_pairs` pairs of limbs.
inline double product_work(double limb_pairs) { return 2 * limb_pairs; }

// The work of adding a product to a weight in a table of `states` states. A large table misses the
// cache.
inline double addition_work(double states, double limb_pairs) {
    return (states < 2e4 ? 50 : states < 5e5 ? 100 : 280) + product_work(limb_pairs);
}

// Counts the work that is done, and lets it be interrupted.
struct Meter {
    Watch& watch;
    double& work;

    void add(double amount) {
        work += amount;
        watch.tick(size_t(amount));
    }
};

}  // namespace eulerzdd::tree
