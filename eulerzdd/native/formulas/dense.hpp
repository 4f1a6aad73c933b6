// The finite-difference sum of formulas/dense.py, modulo one prime.
#pragma once

#include <algorithm>
#include <vector>

#include "common/natural.hpp"

namespace eulerzdd {

// Arithmetic modulo an odd prime below 2^62, on residues in Montgomery's form.
class PrimeField {
public:
    explicit PrimeField(uint64_t prime) : prime_(prime), inverse_(prime) {
        for (int i = 0; i < 5; i++) inverse_ *= 2 - prime * inverse_;
    }

    uint64_t from(uint64_t value) const { return uint64_t((Wide(value) << 64) % prime_); }
    uint64_t value(uint64_t a) const { return reduce(a); }

    uint64_t add(uint64_t a, uint64_t b) const { return std::min(a + b, a + b - prime_); }
    uint64_t negate(uint64_t a) const { return std::min(prime_ - a, -a); }
    uint64_t multiply(uint64_t a, uint64_t b) const { return reduce(Wide(a) * b); }
    uint64_t dot(uint64_t a, uint64_t b, uint64_t c, uint64_t d) const {
        return reduce(Wide(a) * b + Wide(c) * d);
    }

    // factor * base^exponent
    uint64_t scale(uint64_t factor, uint64_t base, uint64_t exponent) const {
        for (;; base = multiply(base, base)) {
            if (exponent & 1) factor = multiply(factor, base);
            if (!(exponent >>= 1)) return factor;
        }
    }
    uint64_t invert(uint64_t a) const { return scale(from(1), a, prime_ - 2); }

private:
    uint64_t reduce(Wide wide) const {
        const uint64_t low = uint64_t(Wide(uint64_t(wide) * inverse_) * prime_ >> 64);
        const uint64_t difference = uint64_t(wide >> 64) - low;
        return std::min(difference, difference + prime_);
    }

    uint64_t prime_, inverse_;
};

// The graph by its classes of twins. The last class is the root alone.
struct TwinGraph {
    Span<const int64_t> sizes, tops;  // of each class: its vertices, and their highest value
    Span<const int64_t> edges;        // between two vertices, by their classes

    size_t classes() const { return sizes.size; }
    uint64_t between(size_t a, size_t b) const { return edges[a * classes() + b]; }
};

// The parts of a term that depend only on small numbers, as residues.
struct DenseTables {
    PrimeField field;
    std::vector<uint64_t> number, reciprocal, inverse_factorial;
    std::vector<std::vector<uint64_t>> difference;  // (-1)^(top - a) C(top, a), by class and a

    DenseTables(const TwinGraph& graph, uint64_t prime) : field(prime) {
        const int64_t top = *std::max_element(graph.tops.begin(), graph.tops.end());
        const int64_t size = *std::max_element(graph.sizes.begin(), graph.sizes.end());
        const size_t most = (2 * top + 2) * size;
        std::vector<uint64_t> factorial{field.from(1)};
        for (size_t i = 0; i <= most; i++) number.push_back(field.from(i));
        for (size_t i = 1; i <= most; i++)
            factorial.push_back(field.multiply(factorial.back(), number[i]));
        inverse_factorial.assign(most + 1, field.invert(factorial.back()));
        reciprocal.resize(most + 1);
        for (size_t i = most; i; i--) {
            inverse_factorial[i - 1] = field.multiply(inverse_factorial[i], number[i]);
            reciprocal[i] = field.multiply(inverse_factorial[i], factorial[i - 1]);
        }
        for (int64_t t : graph.tops) {
            auto& row = difference.emplace_back();
            for (int64_t a = 0; a <= t; a++) {
                const uint64_t below =
                    field.multiply(inverse_factorial[a], inverse_factorial[t - a]);
                const uint64_t binomial = field.multiply(factorial[t], below);
                row.push_back((t - a) % 2 ? field.negate(binomial) : binomial);
            }
        }
    }
};

// Sums terms. A term gives each vertex a value, and twins get theirs in ascending order.
class DenseSum {
public:
    DenseSum(const TwinGraph& graph, const DenseTables& tables)
        : graph_(graph), tables_(tables), field_(tables.field), denominator_(tables.number[1]) {}

    // Adds the terms of `count` successive values of the other vertices, for every value of the
    // root.
    void add(std::vector<int64_t> values, size_t count) {
        for (; count--; step(values)) {
            find_groups(values);
            add_all_roots(prepare());
        }
    }

    // The sum, but for the factorials of the class sizes, as a numerator and a denominator. A
    // denominator of zero means that the prime divided a pivot.
    std::pair<uint64_t, uint64_t> fraction() const {
        return {field_.value(numerator_), field_.value(denominator_)};
    }

private:
    // Twins of equal value. Their rows of the Laplacian reduce to one, and one repeated eigenvalue.
    struct Group {
        size_t twins, size;
        int64_t value;
        uint64_t degree;  // the sum of a member's edge weights, as if it were its own twin too
    };

    void step(std::vector<int64_t>& values) const {
        auto end = values.end();
        for (size_t twins = graph_.classes() - 1; twins--;) {
            const auto begin = end - graph_.sizes[twins];
            const auto full = std::lower_bound(begin, end, graph_.tops[twins]);
            if (full != begin) return std::fill(full - 1, end, full[-1] + 1);
            std::fill(begin, end, 0);
            end = begin;
        }
    }

    void find_groups(const std::vector<int64_t>& values) {
        groups_.clear();
        for (size_t twins = 0, v = 0; twins + 1 < graph_.classes(); twins++)
            for (int64_t i = 0; i < graph_.sizes[twins]; i++, v++) {
                if (!i || values[v] != values[v - 1]) groups_.push_back({twins, 0, values[v], 0});
                groups_.back().size++;
            }
    }

    // The weight of `edges` edges whose ends' values and ones add up to `sum`.
    uint64_t weight(uint64_t edges, size_t sum) const {
        return field_.multiply(tables_.number[edges], tables_.reciprocal[sum]);
    }

    // Fills in the Laplacian without the root's edges, each group's row times its size, which
    // makes it symmetric. Returns the factors of the term that do not depend on the root's value.
    uint64_t prepare() {
        const size_t k = groups_.size();
        const auto& number = tables_.number;
        laplacian_.assign(k * k, 0);
        uint64_t factor = number[1];
        for (size_t g = 0; g < k; g++) {
            Group& one = groups_[g];
            factor = field_.scale(factor, tables_.difference[one.twins][one.value], one.size);
            factor = field_.multiply(factor, tables_.inverse_factorial[one.size]);
            factor = field_.multiply(factor, tables_.reciprocal[one.size]);
            for (size_t h = g; h < k; h++) {
                Group& other = groups_[h];
                const uint64_t edges = graph_.between(one.twins, other.twins);
                if (!edges) continue;
                const size_t sum = one.value + other.value + 2;
                const size_t pairs = g == h ? one.size * (one.size - 1) / 2 : one.size * other.size;
                factor = field_.scale(factor, number[sum], edges * pairs);
                const uint64_t to_other = weight(edges * other.size, sum);
                one.degree = field_.add(one.degree, to_other);
                if (g == h) continue;
                other.degree = field_.add(other.degree, weight(edges * one.size, sum));
                const uint64_t total = field_.multiply(to_other, number[one.size]);
                laplacian_[g * k + h] = field_.negate(total);
                laplacian_[g * k + g] = field_.add(laplacian_[g * k + g], total);
                laplacian_[h * k + h] = field_.add(laplacian_[h * k + h], total);
            }
        }
        return factor;
    }

    // The root's values go side by side, in the inner loops, so that their products overlap in
    // time.
    void add_all_roots(uint64_t factor) {
        const PrimeField field = field_;
        const size_t k = groups_.size(), root = graph_.classes() - 1, lanes = graph_.tops[root] + 1;
        matrices_.resize((k * k + 3) * lanes);
        auto entry = [&](size_t i, size_t j) { return &matrices_[(i * k + j) * lanes]; };
        uint64_t *above = entry(k, 0), *below = above + lanes, *pivots = below + lanes;
        for (size_t a = 0; a < lanes; a++) {
            above[a] = field.multiply(factor, tables_.difference[root][a]);
            below[a] = pivots[a] = tables_.number[1];
        }
        for (size_t g = 0; g < k; g++) {
            const Group& group = groups_[g];
            const uint64_t edges = graph_.between(group.twins, root);
            for (size_t h = g + 1; h < k; h++)
                std::fill_n(entry(g, h), lanes, laplacian_[g * k + h]);
            for (size_t a = 0; a < lanes; a++) {
                const size_t sum = group.value + a + 2;
                const uint64_t to_root = weight(edges, sum), size = tables_.number[group.size];
                entry(g, g)[a] = field.add(laplacian_[g * k + g], field.multiply(to_root, size));
                above[a] = field.scale(above[a], tables_.number[sum], edges * group.size);
                above[a] = field.scale(above[a], field.add(group.degree, to_root), group.size - 1);
            }
        }
        // Elimination without division. Pivot i multiplies every later row, so the determinant is
        // the last pivot over the product of pivot i to the power k - 2 - i.
        for (size_t i = 0; i + 1 < k; i++) {
            const uint64_t* pivot = entry(i, i);
            for (size_t row = i + 1; row < k; row++)
                for (size_t column = row; column < k; column++) {
                    uint64_t* target = entry(row, column);
                    const uint64_t *left = entry(i, row), *top = entry(i, column);
                    for (size_t a = 0; a < lanes; a++)
                        target[a] = field.dot(target[a], pivot[a], field.negate(left[a]), top[a]);
                }
            for (size_t a = 0; a < lanes && i + 2 < k; a++)
                below[a] =
                    field.multiply(below[a], pivots[a] = field.multiply(pivots[a], pivot[a]));
        }
        for (size_t a = 0; a < lanes; a++) {
            const uint64_t term = field.multiply(above[a], entry(k - 1, k - 1)[a]);
            numerator_ = field.dot(numerator_, below[a], term, denominator_);
            denominator_ = field.multiply(denominator_, below[a]);
        }
    }

    const TwinGraph& graph_;
    const DenseTables& tables_;
    const PrimeField field_;
    uint64_t numerator_ = 0, denominator_;
    std::vector<Group> groups_;
    std::vector<uint64_t> laplacian_, matrices_;
};

}  // namespace eulerzdd
