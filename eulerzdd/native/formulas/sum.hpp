// Sums slices of a part on several threads, and estimates the work of that from a sample.
#pragma once

#include <memory>
#include <vector>

#include "common/parallel.hpp"
#include "common/random.hpp"
#include "formulas/kernels.hpp"
#include "formulas/tables.hpp"

namespace eulerzdd::dense {

// An array whose items have a double for each lane. It starts as zeros, aligned for any register.
class LaneArray {
public:
    LaneArray(size_t numbers, size_t lanes) : lanes_(lanes), lines_((numbers * lanes + 7) / 8) {}

    double* operator[](size_t number) {
        return reinterpret_cast<double*>(lines_.data()) + number * lanes_;
    }

private:
    struct alignas(64) CacheLine {
        double doubles[8];
    };

    size_t lanes_;
    std::vector<CacheLine> lines_;
};

// The sum of the slices that one thread takes.
class ThreadSum {
public:
    ThreadSum(const Part& part, const TableIndex& index, const double* table, Kernel kernel,
              const std::vector<PrimeField>& fields)
        : layout_(part, index),
          workspace_(Workspace::size(part.most_groups), kernel.lanes),
          search_(part, [=](const Term& term) {
              layout_.update(term);
              kernel.add_term(layout_, table, workspace_[0]);
          }) {
        for (size_t lane = 0; lane < kernel.lanes; lane++) {
            workspace_[Workspace::PRIME][lane] = double(fields[lane].prime);
            workspace_[Workspace::RECIPROCAL][lane] = 1 / double(fields[lane].prime);
            workspace_[Workspace::DENOMINATOR][lane] = workspace_[Workspace::PREFIXES][lane] = 1;
        }
    }

    void add(Slice slice) { search_.search(slice); }

    uint64_t residue(size_t lane, PrimeField field) {
        const uint64_t below = field.from_double(workspace_[Workspace::DENOMINATOR][lane]);
        const uint64_t above = field.from_double(workspace_[Workspace::NUMERATOR][lane]);
        return field.multiply(above, field.invert(below));
    }

private:
    TermLayout layout_;
    LaneArray workspace_;
    TermSearch search_;
};

// The sum of `count` slices from number `first` on, modulo each of at most `kernel.lanes` primes.
inline std::vector<uint64_t> sum_slices(const Part& part, uint64_t first, uint64_t count,
                                        std::vector<PrimeField> fields, Kernel kernel,
                                        size_t threads, Watch& watch) {
    const size_t primes = fields.size();
    const TableIndex index(part);
    LaneArray table(index.entries, kernel.lanes);
    for (size_t lane = 0; lane < primes; lane++)
        TableWriter(part, index, fields[lane], table[0] + lane, kernel.lanes).write(watch);
    // Spare lanes repeat the first, since zeros there would look like pivots that need mending.
    fields.resize(kernel.lanes, PrimeField(fields[0]));
    for (size_t entry = 0; entry < index.entries; entry++)
        std::fill(table[entry] + primes, table[entry + 1], table[entry][0]);

    std::vector<std::unique_ptr<ThreadSum>> sums(threads);
    parallel_for(count, threads, watch, [&](size_t thread, size_t slice) {
        auto& sum = sums[thread];
        if (!sum) sum = std::make_unique<ThreadSum>(part, index, table[0], kernel, fields);
        sum->add(part.slice(first + slice));
    });
    std::vector<uint64_t> residues(primes);
    for (const auto& sum : sums)
        for (size_t lane = 0; sum && lane < primes; lane++)
            residues[lane] =
                (residues[lane] + sum->residue(lane, fields[lane])) % fields[lane].prime;
    return residues;
}

// Estimates the work of summing a whole part. Each seeded sample is a few successive ranks, and all
// fields but `hits` are scaled up to the whole part.
struct Survey {
    size_t hits = 0;     // the samples that had a term
    double tried = 0;    // groups that the search tries
    double terms = 0;    // terms that need arithmetic
    double pairs = 0;    // pairs of groups with edges between them, over all those terms
    double updates = 0;  // cell updates, over all those terms' eliminations

    Survey(const Part& part, size_t samples) {
        const TableIndex index(part);
        TermLayout layout(part, index);
        TermSearch search(part, [&](const Term& term) {
            layout.update(term);
            terms++;
            pairs += layout.pairs_before(layout.groups);
            updates += triangle(layout.rows - 1) * (layout.rows - 2.0) / 3;
        });
        // Stratified sampling: cut the possible samples into equal ranges, and draw one from each.
        const uint64_t all = (part.ranks - 1) / SAMPLE_RANKS + 1;
        samples = std::min<uint64_t>(samples, all);
        Random random(0);
        for (size_t i = 0; i < samples; i++) {
            const uint64_t from = Wide(all) * i / samples, to = Wide(all) * (i + 1) / samples;
            const uint64_t begin = (from + random.below(to - from)) * SAMPLE_RANKS;
            const double before = terms;
            search.search({begin, std::min(begin + SAMPLE_RANKS, part.ranks)});
            hits += terms > before;
        }
        tried = search.tried;
        for (double* total : {&tried, &terms, &pairs, &updates}) *total *= double(all) / samples;
    }

private:
    static constexpr uint64_t SAMPLE_RANKS = 4;
};

}  // namespace eulerzdd::dense
