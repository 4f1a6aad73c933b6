#pragma once

#include "binding.hpp"
#include "numbering.hpp"

namespace eulerzdd {

inline void bind_numbering(py::module_ module) {
    module.def("by_appearance", [](const Array<int64_t>& values, int64_t low, size_t range) {
        Numbering result = without_gil(
            [&](Watch& watch) { return by_appearance(view(values), low, range, watch); });
        return std::pair(to_array(std::move(result.numbers)), to_array(std::move(result.distinct)));
    });
    module.def("parallel_ranks", [](int32_t n, const Array<int32_t>& ends, bool directed) {
        return to_array(without_gil(
            [&](Watch& watch) { return parallel_ranks(n, view(ends), directed, watch); }));
    });
}

}  // namespace eulerzdd
