#include "common/binding.hpp"
#include "common/parallel.hpp"
#include "formulas/dense.hpp"

namespace eulerzdd {
namespace {

void bind(nb::module_ module) {
    using Longs = Array<int64_t>;
    using Slice = std::pair<std::vector<int64_t>, size_t>;
    module.def("sum_slices", [](const Longs& sizes, const Longs& tops, const Longs& edges,
                                uint64_t prime, const std::vector<Slice>& slices, size_t threads) {
        const TwinGraph graph{view(sizes), view(tops), view(edges)};
        return without_gil([&](Watch& watch) {
            const DenseTables tables(graph, prime);
            std::vector<std::pair<uint64_t, uint64_t>> fractions(slices.size());
            parallel_for(slices.size(), threads, watch, [&](size_t, size_t i) {
                DenseSum sum(graph, tables);
                sum.add(slices[i].first, slices[i].second);
                fractions[i] = sum.fraction();
            });
            return fractions;
        });
    });
}

const Submodule submodule("formulas", bind);

}  // namespace
}  // namespace eulerzdd
