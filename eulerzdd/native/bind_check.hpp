#pragma once

#include "binding.hpp"
#include "check.hpp"

namespace eulerzdd {

inline void bind_check(py::module_ module) {
    module.def("is_euler_trail", [](const Array<int32_t>& ends, bool directed, int32_t start,
                                    const Array<int32_t>& darts) {
        return without_gil([&](Watch& watch) {
            return is_euler_trail(view(ends), directed, start, view(darts), watch);
        });
    });
}

}  // namespace eulerzdd
