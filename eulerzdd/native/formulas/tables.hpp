// Computes the table of a part for one prime. layout.hpp says what its entries are.
#pragma once

#include <vector>

#include "formulas/layout.hpp"

namespace eulerzdd::dense {

// Plain arithmetic modulo a prime, for the work outside the loop over terms.
struct PrimeField {
    uint64_t prime;
    uint64_t primitive;  // a root of unity of order `Part::circle`

    uint64_t multiply(uint64_t a, uint64_t b) const { return uint64_t(Wide(a) * b % prime); }

    uint64_t power(uint64_t base, uint64_t exponent) const {
        uint64_t result = exponent & 1 ? base : 1;
        while (exponent >>= 1) {
            base = multiply(base, base);
            if (exponent & 1) result = multiply(result, base);
        }
        return result;
    }

    uint64_t invert(uint64_t a) const { return power(a, prime - 2); }

    // The inverse of each number, and 0 for 0, from a single inversion of their product.
    std::vector<uint64_t> invert(const std::vector<uint64_t>& numbers) const {
        std::vector<uint64_t> inverses;
        uint64_t product = 1;
        for (uint64_t a : numbers) {
            inverses.push_back(a ? product : 0);
            if (a) product = multiply(product, a);
        }
        product = invert(product);
        for (size_t i = numbers.size(); i--;) {
            inverses[i] = multiply(inverses[i], product);
            if (numbers[i]) product = multiply(product, numbers[i]);
        }
        return inverses;
    }

    // Convert a residue to a double between -prime/2 and prime/2, and any whole double back.
    double to_double(uint64_t a) const { return double(int64_t(a > prime / 2 ? a - prime : a)); }
    uint64_t from_double(double a) const { return (int64_t(a) % int64_t(prime) + prime) % prime; }
};

// Writes one lane of a table in which each entry has `lanes` doubles.
class TableWriter {
public:
    TableWriter(const Part& part, const TableIndex& index, PrimeField field, double* lane,
                size_t lanes)
        : part_(part), index_(index), field_(field), lane_(lane), lanes_(lanes) {}

    void write(Watch& watch) {
        std::vector<uint64_t> numbers;
        for (const TwinClass& twins : part_.classes) {
            values_.push_back(roots_of_unity(twins.order));
            while (numbers.size() <= size_t(twins.size) + 1) numbers.push_back(numbers.size());
        }
        reciprocals_ = field_.invert(numbers);
        for (size_t twins = 0; twins < part_.classes.size(); twins++) write_groups(twins, watch);
        for (const Link& link : index_.links) write_link(link, watch);
    }

private:
    void set(size_t entry, uint64_t residue) { lane_[entry * lanes_] = field_.to_double(residue); }

    std::vector<uint64_t> roots_of_unity(size_t order) const {
        if (!order) return {0};
        const uint64_t step = field_.power(field_.primitive, part_.circle / order);
        std::vector<uint64_t> roots{1};
        while (roots.size() < order) roots.push_back(field_.multiply(roots.back(), step));
        return roots;
    }

    void write_groups(size_t c, Watch& watch) {
        const TwinClass& twins = part_.classes[c];
        const std::vector<uint64_t>& values = values_[c];
        const uint64_t edges = part_.edges(c, c);
        const uint64_t half_edges = field_.multiply(edges, reciprocals_[2]);
        for (size_t value = 0; value < values.size(); value++) {
            // The inverse of value number x is value number -x. The value zero gets 1 instead.
            const uint64_t inverse = value ? values[values.size() - value] : 1;
            const uint64_t pair = field_.power(2 * values[value] % field_.prime, edges);
            uint64_t factor = 1, member = field_.power(inverse, twins.exponent);
            for (size_t size = 1; size <= size_t(twins.size); size++) {
                factor = field_.multiply(field_.multiply(factor, member), reciprocals_[size]);
                member = field_.multiply(member, pair);
                const uint64_t share = field_.multiply(inverse, size);
                const size_t at = index_.group(c, value, size);
                set(at + FACTOR, factor);
                set(at + ROOT_SHARE, c ? 0 : share);
                set(at + OWN_WEIGHT, field_.multiply(field_.multiply(share, size), half_edges));
                set(at + INVERSE_SIZE, field_.power(reciprocals_[size], size));
            }
            watch.tick(twins.size);
        }
    }

    void write_link(const Link& link, Watch& watch) {
        const uint64_t edges = part_.edges(link.first, link.second);
        std::vector<uint64_t> sums;
        for (uint64_t second : values_[link.second])
            for (uint64_t first : values_[link.first])
                sums.push_back((first + second) % field_.prime);
        const std::vector<uint64_t> inverses = field_.invert(sums);
        for (size_t i = 0, at = link.begin; i < sums.size(); i++) {
            set(at++, field_.multiply(inverses[i], edges));
            const uint64_t base = sums[i] ? field_.power(sums[i], edges) : 1;
            for (uint64_t power = 1, left = link.powers; left--;)
                set(at++, power = field_.multiply(power, base));
            watch.tick(link.powers);
        }
    }

    const Part& part_;
    const TableIndex& index_;
    PrimeField field_;
    double* lane_;
    size_t lanes_;
    std::vector<std::vector<uint64_t>> values_;  // by class
    std::vector<uint64_t> reciprocals_;          // of 0, 1, 2, ...
};

}  // namespace eulerzdd::dense
