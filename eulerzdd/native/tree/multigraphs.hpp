// Estimates how many multigraphs have given degrees and keep to given bounds.
#pragma once

#include <cmath>

#include "common/key.hpp"
#include "tree/decomposition.hpp"

namespace eulerzdd::tree {

// The degrees of a multigraph with loops, and the most edges that each pair of vertices may have.
class Bounds {
public:
    Bounds() = default;
    explicit Bounds(size_t size) : size_(size), cells_(size * (size + 1)) {}

    size_t size() const { return size_; }
    int32_t& degree(size_t a) { return cells_[size_ * size_ + a]; }
    int32_t degree(size_t a) const { return cells_[size_ * size_ + a]; }
    int32_t most(size_t a, size_t b) const { return cells_[a * size_ + b]; }
    void allow(size_t a, size_t b, int32_t edges) {
        cells_[a * size_ + b] = cells_[b * size_ + a] = edges;
    }
    void allow_more(size_t a, size_t b, int32_t edges) { allow(a, b, most(a, b) + edges); }

    // Adds the degrees and bounds, which gives those of the union of two multigraphs.
    void operator+=(const Bounds& other) {
        for (size_t i = 0; i < cells_.size(); i++) cells_[i] += other.cells_[i];
    }

    // Lowers each bound to what the degrees allow, and removes the loops that are unavoidable.
    void tighten() {
        for (size_t a = 0; a < size_; a++) {
            int64_t spare = degree(a);
            for (size_t b = 0; b < size_; b++) {
                if (a == b) continue;
                allow(a, b, std::min({most(a, b), degree(a), degree(b)}));
                spare -= most(a, b);
            }
            const int32_t loops = int32_t(std::clamp<int64_t>((spare + 1) / 2, 0, degree(a) / 2));
            degree(a) -= 2 * loops;
            allow(a, a, std::clamp(most(a, a) - loops, 0, degree(a) / 2));
        }
    }

private:
    size_t size_ = 0;
    std::vector<int32_t> cells_;
};

// The distribution on 0 .. most in which k has a probability proportional to ratio^k.
struct Geometric {
    double total;  // 1 over the largest probability
    double mean, variance;

    Geometric(double ratio, int32_t most) {
        const double values = most + 1.0, r = ratio > 1 ? 1 / ratio : ratio;
        if ((1 - r) * values < 1e-3) {
            total = values, mean = most / 2.0, variance = (values * values - 1) / 12;
            return;
        }
        const double tail = __builtin_powi(r, most + 1);
        const double near = 1 / (1 - r), far = values / (1 - tail);
        total = (1 - tail) * near;
        mean = r * near - tail * far;
        variance = r * near * near - tail * far * far;
        if (ratio > 1) mean = most - mean;
    }
};

// Estimates how many multigraphs keep to the bounds, by Barvinok and Hartigan's maximum-entropy
// method.
//
// Let the number of edges between a and b be geometric with the ratio z(a) z(b). Then all
// multigraphs with the same degrees are equally likely. Newton's method finds the z that makes the
// mean degrees right, and a normal approximation gives the probability that all degrees are exactly
// right. The count is that probability, divided by the probability of one such multigraph.
inline double count_multigraphs(const Bounds& bounds) {
    size_t used[MAX_BAG], size = 0;
    for (size_t a = 0; a < bounds.size(); a++)
        if (bounds.degree(a)) used[size++] = a;
    if (size < 2) return 1;
    if (size == 2)
        return std::min(bounds.most(used[0], used[0]), bounds.most(used[1], used[1])) + 1;
    double z[MAX_BAG], log_count = std::log(2);  // the degrees' sum is always even
    for (size_t i = 0; i < size; i++)
        z[i] = std::sqrt(bounds.degree(used[i]) / (bounds.degree(used[i]) + size + 1.0));
    constexpr int NEWTON_STEPS = 4;
    for (int step = 0; step <= NEWTON_STEPS; step++)
        for (size_t i = 0; i < size; i++) {
            const int32_t degree = bounds.degree(used[i]);
            double mean = 0, variance = 0, total = 1;
            for (size_t j = 0; j < size; j++) {
                const int32_t ends = i == j ? 2 : 1, most = bounds.most(used[i], used[j]);
                if (!most) continue;
                const double ratio = z[i] * z[j];
                const Geometric edges(ratio, most);
                mean += ends * edges.mean;
                variance += ends * ends * edges.variance;
                if (step < NEWTON_STEPS || j > i) continue;
                total *= edges.total;
                if (ratio > 1) log_count += most * std::log(ratio);
            }
            if (step < NEWTON_STEPS) {
                z[i] *= std::exp(std::clamp((degree - mean) / (variance + 0.01), -1.5, 1.5));
                continue;
            }
            const double spread = std::sqrt(std::max(2 * M_PI * variance, 1.0));
            log_count += std::log(total / spread) - degree * std::log(z[i]);
        }
    return std::exp(std::clamp(log_count, 0.0, 200.0));
}

// Caches `count_multigraphs`. The same bounds come up often with their vertices permuted, so the
// hash does not depend on the order of the vertices.
class Multigraphs {
public:
    double count(const Bounds& bounds) {
        uint64_t of_vertex[MAX_BAG], hash = 1;
        for (size_t a = 0; a < bounds.size(); a++) {
            of_vertex[a] = mixed(uint64_t(bounds.degree(a)) << 32 | bounds.most(a, a));
            if (bounds.degree(a)) hash += of_vertex[a];
            for (size_t b = 0; b < a; b++)
                if (bounds.most(a, b))
                    hash += mixed(of_vertex[a] + of_vertex[b] + bounds.most(a, b));
        }
        auto& [known, count] = recent_[hash % RECENT];
        if (std::exchange(known, hash) != hash) count = count_multigraphs(bounds);
        return count;
    }

private:
    static uint64_t mixed(uint64_t word) {
        word = hash_words(&word, 1);
        return hash_words(&word, 1);
    }

    static constexpr size_t RECENT = 4096;
    std::vector<std::pair<uint64_t, double>> recent_{RECENT};
};

}  // namespace eulerzdd::tree
