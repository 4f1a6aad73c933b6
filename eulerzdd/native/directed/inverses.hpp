// A matrix's inverse and determinant modulo several primes, updated as its rows are replaced.
#pragma once

#include <algorithm>
#include <vector>

#include "common/core.hpp"

namespace eulerzdd {

class Inverses {
public:
    // Starts with the identity matrix. The primes are below 2^62.
    Inverses(size_t size, std::vector<uint64_t> primes)
        : size(size),
          primes(std::move(primes)),
          determinants(this->primes.size(), 1),
          entries_(this->primes.size() * size * size) {
        for (size_t p = 0; p < this->primes.size(); p++)
            for (size_t j = 0; j < size; j++) column(p, j)[j] = 1;
    }

    // Replaces a row of the matrix by one with `values` in `columns` and 0 elsewhere, as a rank-one
    // update. The inverse's columns before `first_kept` are not updated, and become invalid. If a
    // prime divides the new determinant, its entry of `determinants` stays 0 from then on.
    void replace_row(size_t row, Span<const int32_t> columns, Span<const int32_t> values,
                     size_t first_kept, Watch& watch) {
        for (size_t p = 0; p < primes.size(); p++) {
            const uint64_t prime = primes[p];
            const auto times_row = [&](const uint64_t* column) {
                __int128_t sum = 0;
                for (size_t i = 0; i < columns.size; i++)
                    sum += __int128_t(int64_t(column[columns[i]])) * values[i];
                const int64_t rest = int64_t(sum % prime);
                return rest < 0 ? rest + prime : uint64_t(rest);
            };
            const std::vector<uint64_t> changed(column(p, row), column(p, row) + size);
            const uint64_t pivot = times_row(changed.data());
            if (!(determinants[p] = multiply(determinants[p], pivot, prime))) continue;
            size_t height = size;  // rows that are still the identity's do not change
            while (!changed[height - 1]) height--;
            const uint64_t reciprocal = invert(pivot, prime);
            for (size_t j = first_kept; j < size; j++, watch.tick(size)) {
                const uint64_t excess = prime + (j == row) - times_row(column(p, j));
                if (const uint64_t factor = multiply(excess, reciprocal, prime))
                    add_multiple(column(p, j), changed.data(), height, factor, prime);
            }
        }
    }

    // Returns the adjugate's entries in column j and the given rows, with one residue per prime for
    // each. Row `size` and column `size` read as zeros.
    std::vector<uint64_t> adjugate(Span<const int32_t> rows, size_t j) {
        std::vector<uint64_t> residues;
        for (int32_t i : rows)
            for (size_t p = 0; p < primes.size(); p++)
                residues.push_back(size_t(i) < size && j < size
                                       ? multiply(column(p, j)[i], determinants[p], primes[p])
                                       : 0);
        return residues;
    }

    const size_t size;
    const std::vector<uint64_t> primes;
    std::vector<uint64_t> determinants;

private:
    uint64_t* column(size_t p, size_t j) { return &entries_[(p * size + j) * size]; }

    static uint64_t multiply(uint64_t a, uint64_t b, uint64_t prime) {
        return uint64_t(__uint128_t(a) * b % prime);
    }

    static uint64_t invert(uint64_t value, uint64_t prime) {
        uint64_t result = 1;
        for (uint64_t power = prime - 2; power; power >>= 1, value = multiply(value, value, prime))
            if (power & 1) result = multiply(result, value, prime);
        return result;
    }

    // Adds `factor` times `terms` to `sums`, modulo the prime. Shoup's multiplication computes
    // factor / prime once, in fixed point, so that no entry needs a division.
    static void add_multiple(uint64_t* sums, const uint64_t* terms, size_t size, uint64_t factor,
                             uint64_t prime) {
        const uint64_t fraction = uint64_t((__uint128_t(factor) << 64) / prime);
        for (size_t i = 0; i < size; i++) {
            const uint64_t quotient = uint64_t(__uint128_t(terms[i]) * fraction >> 64);
            uint64_t sum = sums[i] + terms[i] * factor - quotient * prime;  // below 3 primes
            sum = std::min(sum, sum - prime);
            sums[i] = std::min(sum, sum - prime);
        }
    }

    std::vector<uint64_t> entries_;
};

}  // namespace eulerzdd
